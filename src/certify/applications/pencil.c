/* docs/proofs.md, "Pencils". */
#include "certify/applications/pencil.h"

#include "certify/radii.h"

ebi_ball ebi_congruence(const eb_exact *a, const eb_mat *m, eb_ctx *ctx)
{
    ebi_ball rounded = ebi_ball_from_exact(a, EBI_HERMITIAN, ctx);
    ebi_ball c = ebi_ball_congruence(&rounded, m, ctx);
    if (a->radius) {
        EBI_MAGS(by_entries);
        ebi_radii_congruence(by_entries, a, m);
        mag_min(c.error.radii, c.error.radii, by_entries);
    }
    ebi_ball_clear(&rounded);
    return c;
}

bool ebi_certify_definite(ebi_error *defect, const eb_exact *b, const eb_mat *m, eb_ctx *ctx)
{
    ebi_ball n = ebi_congruence(b, m, ctx);
    ebi_bound_difference(defect->rounding, &n.mid, NULL, ctx);
    ebi_error_add(defect, &n.error);
    ebi_ball_clear(&n);
    EBI_MAGS(delta);
    ebi_error_total(delta, defect);
    return mag_cmp_2exp_si(delta, 0) < 0;
}

/* out = 1 / (1 - defect). Times the defect it is tau, which bounds |N^-1 - I|, 2 |N^(-1/2) - I|,
 * and |N^(-1/2) Y N^(-1/2) - Y| / |Y| for every Y. */
static void magnification(mag_t out, const ebi_error *defect)
{
    EBI_MAGS(delta, margin);
    ebi_error_total(delta, defect);
    ebi_mag_complement(margin, delta);
    mag_inv(out, margin);
}

void ebi_pencil_widen(ebi_ball *c, const ebi_error *defect)
{
    EBI_MAGS(c_norm, factor);
    ebi_ball_bound_norm(c_norm, c);
    magnification(factor, defect);
    mag_mul(factor, factor, c_norm);
    ebi_error_addmul(&c->error, defect, factor);
}

/* Ostrowski: each eigenvalue moves by at most tau times its size. Sets `moved` to tau |C|. */
static void widen_values(ebi_enclosure *e, mag_t moved, const mag_t tau)
{
    EBI_MAGS(size, error);
    for (slong k = 0; k < e->count; k++) {
        arb_get_mag(size, e->values + k);
        mag_mul(error, size, tau);
        mag_max(moved, moved, error);
        arb_add_error_mag(e->values + k, error);
        const bool joined =
            k > 0 && (e->cluster[k] < k || arb_overlaps(e->values + k - 1, e->values + k));
        e->cluster[k] = joined ? e->cluster[k - 1] : k;
    }
}

/* Davis-Kahan from C to H: with s = moved / gap, each basis moves by at most s + s^2. */
static void widen_vectors(ebi_enclosure *e, const mag_t moved)
{
    EBI_MAGS(gap, s, change);
    for (slong first = 0, end = 0; first < e->count; first = end) {
        end = ebi_enclosure_cluster_end(e, first + 1);
        mag_inf(gap);
        if (first > 0) {
            ebi_narrow_gap(gap, e->values + first - 1, e->values + first);
        }
        if (end < e->count) {
            ebi_narrow_gap(gap, e->values + end - 1, e->values + end);
        }
        mag_div(s, moved, gap);
        mag_mul(change, s, s);
        mag_add(change, change, s);
        for (slong k = first; k < end; k++) {
            mag_add(e->vector_radius + k, e->vector_radius + k, change);
        }
    }
}

/* The exact basis is M N^(-1/2) Y, for an orthonormal Y within the radii of `x`. */
static void transform_vectors(ebi_enclosure *e, eb_mat *x, const eb_mat *m, const mag_t tau,
                              eb_ctx *ctx)
{
    ebi_ball product = ebi_ball_mul(&(ebi_ball){.mid = *m}, &(ebi_ball){.mid = *x}, ctx);
    eb_mat_clear(x);
    *x = product.mid;
    EBI_MAGS(m_norm);
    eb_mat_bound_norm(m_norm, m);
    for (mag_ptr radius = e->vector_radius; radius < e->vector_radius + e->count; radius++) {
        mag_add(radius, radius, tau);
        mag_mul(radius, radius, m_norm);
        mag_add(radius, radius, product.error.rounding);
    }
    ebi_error_clear(&product.error);
}

void ebi_certify_pencil(ebi_enclosure *enclosure, eb_mat *x, const eb_mat *m,
                        const ebi_error *defect, eb_ctx *ctx)
{
    EBI_MAGS(delta, tau, moved);
    ebi_error_total(delta, defect);
    magnification(tau, defect);
    mag_mul(tau, tau, delta);
    widen_values(enclosure, moved, tau);
    if (x->cols > 0) {
        widen_vectors(enclosure, moved);
        transform_vectors(enclosure, x, m, tau, ctx);
    }
}

/* The radii of B weigh on each value in proportion to it, so the least one that is not exactly 0 is
 * the last to settle. While a ball holds 0 they cannot be blamed. */
void ebi_pencil_shares(ebi_error *shares, const ebi_enclosure *enclosure, const ebi_ball *c,
                       const ebi_error *defect)
{
    EBI_MAGS(size, least, norm, relative_rounding);
    mag_inf(least);
    for (slong k = 0; k < enclosure->count; k++) {
        if (!arb_is_zero(enclosure->values + k)) {
            arb_get_mag_lower(size, enclosure->values + k);
            mag_min(least, least, size);
        }
    }
    eb_mat_bound_norm(norm, &c->mid);
    if (mag_is_inf(least)) {
        /* A is 0, so only the vectors are uncertain, on a scale of their own. */
        mag_one(norm);
        mag_one(least);
    }
    mag_set(shares->radii, c->error.radii);
    mag_addmul(shares->radii, defect->radii, least);
    mag_set_ui_2exp_si(relative_rounding, (ulong)(16 * enclosure->count), -c->mid.bits);
    mag_add(relative_rounding, relative_rounding, defect->rounding);
    mag_set(shares->rounding, c->error.rounding);
    mag_addmul(shares->rounding, relative_rounding, norm);
}

/* The density matrix is M N^(-1/2) P N^(-1/2) M*, and |P| <= 1. */
ebi_ball ebi_pencil_density(const ebi_ball *projector, const eb_mat *m, const ebi_error *defect,
                            eb_ctx *ctx)
{
    ebi_ball inner = {.mid = ebi_mat_columns(&projector->mid, 0, projector->mid.cols)};
    EBI_MAGS(factor);
    ebi_error_add(&inner.error, &projector->error);
    magnification(factor, defect);
    ebi_error_addmul(&inner.error, defect, factor);

    eb_mat adjoint = ebi_mat_new(m->cols, m->rows, eb_mat_field(m), m->bits);
    ebi_mat_adjoint(&adjoint, m, ctx);
    const ebi_ball density = ebi_ball_congruence(&inner, &adjoint, ctx);
    eb_mat_clear(&adjoint);
    ebi_ball_clear(&inner);
    return density;
}

/* docs/proofs.md, "The residual bound for a pencil". */
void ebi_certify_ball_pencil(ebi_enclosure *out, const ebi_ball *a, const ebi_ball *b, eb_mat *d,
                             eb_mat *x, ebi_certify_goal goal, eb_ctx *ctx)
{
    ebi_images images;
    ebi_mat_sort_pairs(d, x, ctx);
    ebi_images_init(&images, b, x, ctx);
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, 0, x->cols);
    if (mag_is_finite(images.dual)) {
        EBI_MAGS(error, inverse_norm);
        ebi_error_total(error, &a->error);
        mag_mul(inverse_norm, images.dual, images.dual);
        mag_mul(error, error, inverse_norm);
        ebi_certify_pairs(out, &a->mid, error, &images, d, x, goal, ctx);
        for (slong k = 0; k < out->count; k++) {
            mag_mul(out->vector_radius + k, out->vector_radius + k, images.dual);
        }
    }
    ebi_images_clear(&images);
}
