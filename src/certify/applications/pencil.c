/* docs/proofs.md, "Pencils". */
#include "certify/applications/pencil.h"

#include "certify/order.h"
#include "certify/radii.h"

ebi_ball ebi_congruence(const eb_exact *a, const eb_mat *m, eb_ctx *ctx)
{
    ebi_ball rounded = ebi_ball_from_exact(a, EBI_HERMITIAN, ctx);
    ebi_ball c = ebi_ball_congruence(&rounded, m, ctx);
    if (a->radius) {
        ebi_radii_congruence(rounded.error.radii, a, m);
        mag_min(c.error.radii, c.error.radii, rounded.error.radii);
    }
    ebi_ball_clear(&rounded);
    return c;
}

bool ebi_certify_definite(ebi_error *defect, const eb_exact *b, const eb_mat *m, eb_ctx *ctx)
{
    ebi_ball n = ebi_congruence(b, m, ctx);
    ebi_bound_difference(defect->rounding, &n.mid, NULL, ctx);
    mag_add(defect->rounding, defect->rounding, n.error.rounding);
    mag_set(defect->radii, n.error.radii);
    ebi_error_total(n.error.rounding, defect);
    const bool proved = mag_cmp_2exp_si(n.error.rounding, 0) < 0;
    ebi_ball_clear(&n);
    return proved;
}

/* out = 1 / (1 - defect). Times the defect it is tau, which bounds |N^-1 - I|, 2 |N^(-1/2) - I|,
 * and |N^(-1/2) Y N^(-1/2) - Y| / |Y| for every Y. */
static void magnification(mag_t out, const ebi_error *defect)
{
    mag_t one;
    mag_init(one);
    mag_one(one);
    ebi_error_total(out, defect);
    mag_sub_lower(out, one, out);
    mag_inv(out, out);
    mag_clear(one);
}

void ebi_pencil_widen(ebi_ball *c, const ebi_error *defect)
{
    mag_ptr factor = ebi_mag_vec(2);
    eb_mat_bound_norm(factor, &c->mid);
    ebi_error_total(factor + 1, &c->error);
    mag_add(factor, factor, factor + 1);
    magnification(factor + 1, defect);
    mag_mul(factor, factor, factor + 1);
    ebi_error_addmul(&c->error, defect, factor);
    _mag_vec_clear(factor, 2);
}

/* Ostrowski: each eigenvalue moves by at most tau times its size. Sets `moved` to tau |C|. */
static void widen_values(ebi_enclosure *e, mag_t moved, const mag_t tau)
{
    mag_t error;
    mag_init(error);
    for (slong k = 0; k < e->count; k++) {
        arb_get_mag(error, e->values + k);
        mag_mul(error, error, tau);
        mag_max(moved, moved, error);
        arb_add_error_mag(e->values + k, error);
        const bool joined =
            k > 0 && (e->cluster[k] < k || arb_overlaps(e->values + k - 1, e->values + k));
        e->cluster[k] = joined ? e->cluster[k - 1] : k;
    }
    mag_clear(error);
}

/* Davis-Kahan from C to H: with s = moved / gap, each basis moves by at most s + s^2. */
static void widen_vectors(ebi_enclosure *e, const mag_t moved)
{
    mag_ptr s = ebi_mag_vec(2);
    for (slong first = 0, end = 0; first < e->count; first = end) {
        end = ebi_cluster_end(e, first);
        mag_inf(s);
        if (first > 0) {
            ebi_bound_excess(s, e->values + first, e->values + first - 1);
        }
        if (end < e->count) {
            ebi_bound_excess(s + 1, e->values + end, e->values + end - 1);
            mag_min(s, s, s + 1);
        }
        mag_div(s, moved, s);
        mag_mul(s + 1, s, s);
        mag_add(s, s, s + 1);
        for (slong k = first; k < end; k++) {
            mag_add(e->vector_radius + k, e->vector_radius + k, s);
        }
    }
    _mag_vec_clear(s, 2);
}

/* The exact basis is M N^(-1/2) Y, for an orthonormal Y within the radii of `x`. */
static void transform_vectors(ebi_enclosure *e, eb_mat *x, const eb_mat *m, const mag_t tau,
                              eb_ctx *ctx)
{
    ebi_ball product = ebi_ball_mul(&(ebi_ball){.mid = *m}, &(ebi_ball){.mid = *x}, ctx);
    eb_mat_clear(x);
    *x = product.mid;
    mag_t norm;
    mag_init(norm);
    eb_mat_bound_norm(norm, m);
    for (mag_ptr radius = e->vector_radius; radius < e->vector_radius + e->count; radius++) {
        mag_add(radius, radius, tau);
        mag_mul(radius, radius, norm);
        mag_add(radius, radius, product.error.rounding);
    }
    mag_clear(norm);
    ebi_error_clear(&product.error);
}

void ebi_certify_pencil(ebi_enclosure *enclosure, eb_mat *x, const eb_mat *m,
                        const ebi_error *defect, eb_ctx *ctx)
{
    mag_ptr tau = ebi_mag_vec(3);
    mag_ptr moved = tau + 1;
    magnification(tau, defect);
    ebi_error_total(tau + 2, defect);
    mag_mul(tau, tau, tau + 2);
    widen_values(enclosure, moved, tau);
    if (x->cols > 0) {
        widen_vectors(enclosure, moved);
        transform_vectors(enclosure, x, m, tau, ctx);
    }
    _mag_vec_clear(tau, 3);
}

/* The density matrix is M N^(-1/2) P N^(-1/2) M*, and |P| <= 1. */
ebi_ball ebi_pencil_density(const ebi_ball *projector, const eb_mat *m, const ebi_error *defect,
                            eb_ctx *ctx)
{
    ebi_ball inner = {.mid = ebi_mat_columns(&projector->mid, 0, projector->mid.cols)};
    mag_t factor;
    mag_init(factor);
    mag_one(factor);
    ebi_error_addmul(&inner.error, &projector->error, factor);
    magnification(factor, defect);
    ebi_error_addmul(&inner.error, defect, factor);

    eb_mat adjoint = ebi_mat_new(m->cols, m->rows, eb_mat_field(m), m->bits);
    ebi_mat_adjoint(&adjoint, m, ctx);
    const ebi_ball density = ebi_ball_congruence(&inner, &adjoint, ctx);
    eb_mat_clear(&adjoint);
    ebi_ball_clear(&inner);
    mag_clear(factor);
    return density;
}
