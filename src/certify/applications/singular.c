#include "certify/applications/singular.h"

#include "certify/exact/multiplicity.h"

/* docs/proofs.md, "Singular values". */
static void take_roots(ebi_enclosure *enclosure, slong bits)
{
    const slong n = enclosure->count;
    arb_ptr values = enclosure->values;
    for (slong k = 0; k < n / 2; k++) {
        arb_swap(values + k, values + n - 1 - k);
    }
    for (slong k = 0; k < n; k++) {
        if (arb_is_finite(values + k)) {
            arb_sqrtpos(values + k, values + k, bits);
        }
    }
}

static void add_radii(ebi_enclosure *enclosure, const mag_t radii)
{
    for (slong k = 0; k < enclosure->count; k++) {
        arb_add_error_mag(enclosure->values + k, radii);
    }
    ebi_enclosure_group(enclosure);
}

/* Raises `out` to the radii of the roots of `count` eigenvalues, from the ascending index `first`.
 */
static void raise_to_widest(mag_t out, const ebi_enclosure *roots, slong first, slong count)
{
    for (slong k = first; k < first + count; k++) {
        mag_max(out, out, arb_radref(roots->values + roots->count - 1 - k));
    }
}

void ebi_certify_singular_values(ebi_enclosure *enclosure, mag_t rounding, const mag_t radii,
                                 slong bits)
{
    take_roots(enclosure, bits);
    mag_zero(rounding);
    raise_to_widest(rounding, enclosure, 0, enclosure->count);
    add_radii(enclosure, radii);
}

void ebi_certify_singular_parts(ebi_enclosure *enclosure, ebi_error *shares,
                                const ebi_enclosure *const *parts, int count,
                                const ebi_error *error, slong bits)
{
    const slong n = enclosure->count;
    EBI_MAGS(distance);
    ebi_enclosure_clear(enclosure);
    ebi_enclosure_init(enclosure, 0, n);
    for (int p = 0; p < count; p++) {
        for (slong k = 0; k < parts[p]->count; k++) {
            arb_ptr square = enclosure->values + parts[p]->first + k;
            if (error) {
                ebi_error_total(distance, error);
                arb_set(square, parts[p]->values + k);
                arb_add_error_mag(square, distance);
            } else if (arb_is_finite(parts[p]->values + k)) {
                arb_sqr(square, parts[p]->values + k, bits);
            }
        }
    }
    take_roots(enclosure, bits);
    mag_zero(shares->rounding);
    for (int p = 0; p < count; p++) {
        raise_to_widest(shares->rounding, enclosure, parts[p]->first, parts[p]->count);
    }
    add_radii(enclosure, shares->radii);
}

/* No singular value is negative, so the exact rank says which ones are zero. */
eb_status ebi_certify_singular_zeros(ebi_enclosure *enclosure, slong *zeros, const eb_exact *a,
                                     slong end, eb_ctx *ctx)
{
    if (*zeros < 0 && !a->radius && end > 0 && !arb_is_positive(enclosure->values + end - 1)) {
        const eb_status status = ebi_rank_deficiency(zeros, a, ctx);
        if (status != EB_OK) {
            return status;
        }
    }
    for (slong k = enclosure->count - *zeros; k < enclosure->count; k++) {
        arb_zero(enclosure->values + k);
    }
    ebi_enclosure_group(enclosure);
    return EB_OK;
}

void ebi_join_singular_ties(ebi_enclosure *enclosure, const eb_ctx *ctx)
{
    EBI_MAGS(norm);
    arb_get_mag_lower(norm, enclosure->values);
    for (slong k = 1; k < enclosure->count; k++) {
        arb_srcptr value = enclosure->values + k;
        const bool tie = arb_overlaps(value - 1, value) ||
                         (arb_is_positive(value) && ebi_values_tie(value, value - 1, norm, ctx));
        enclosure->cluster[k] = tie ? enclosure->cluster[k - 1] : k;
    }
}

static void bound_column(mag_t out, const eb_mat *a, slong j)
{
    const eb_mat column = ebi_mat_columns(a, j, 1);
    ebi_bound_unrounded(out, &column);
}

/* square[j] += |op(A) x(j) - sigma(j) y(j)|^2, for every matrix in the ball. */
static void add_residuals(mag_ptr square, mag_t rounding, eb_op op, const ebi_ball *a,
                          const ebi_triples *t, eb_ctx *ctx)
{
    const eb_mat *x = op == EB_PLAIN ? t->v : t->u;
    const eb_mat *y = op == EB_PLAIN ? t->u : t->v;
    EBI_MAGS(product_error, scaling_error, length, residual);
    const bool complex = t->sparse ? t->sparse->im != NULL : a->mid.im != NULL;
    const eb_field field = complex ? EB_COMPLEX : ebi_field_join(x, y);
    eb_mat r = ebi_mat_new(y->rows, y->cols, field, ctx->bits);
    eb_mat scaled = ebi_mat_new(y->rows, y->cols, field, ctx->bits);
    if (t->sparse) {
        ebi_sparse_multiply(&r, product_error, t->sparse + (op == EB_ADJOINT), x, ctx);
    } else {
        ebi_mul_bounded(&r, product_error, op, &a->mid, EB_PLAIN, x, ctx);
    }
    ebi_mat_scale_columns(&scaled, y, t->sigma, ctx);
    ebi_mat_sub(&r, &r, &scaled, ctx);
    for (slong j = 0; j < y->cols; j++) {
        bound_column(residual, &r, j);
        mag_add(residual, residual, product_error);
        bound_column(scaling_error, &scaled, j);
        mag_mul_2exp_si(scaling_error, scaling_error, -ctx->bits);
        mag_add(residual, residual, scaling_error);
        bound_column(length, x, j);
        mag_addmul(residual, length, a->error.rounding);
        mag_max(rounding, rounding, residual);
        mag_addmul(residual, length, a->error.radii);
        mag_addmul(square + j, residual, residual);
    }
    eb_mat_clear(&r);
    eb_mat_clear(&scaled);
}

/* A lower bound on the distance from `sigma` to the eigenvalues of [0 A; A* 0] outside the cluster
 * first .. end - 1. The last cluster has 0 for a neighbour, unless it may hold 0 itself. */
static void separation(mag_t out, const ebi_enclosure *e, slong first, slong end, mpfr_srcptr sigma)
{
    EBI_ARBS(point, zero);
    ebi_arb_set_mpfr(point, sigma);
    mag_inf(out);
    if (first > 0) {
        ebi_narrow_gap(out, point, e->values + first - 1);
    }
    if (end < e->count || arb_is_positive(e->values + end - 1)) {
        ebi_narrow_gap(out, end < e->count ? e->values + end : zero, point);
    }
}

/* out = s + 2 (defect + s^2), where s^2 is the sum of residual^2 / gap^2. */
static void cluster_radius(mag_t out, const ebi_enclosure *e, slong first, slong end,
                           mag_srcptr square, const ebi_triples *t, eb_ctx *ctx)
{
    EBI_MAGS(gap, gap_squared, share, s, s_squared, left_defect, right_defect);
    for (slong j = first - t->first; j < end - t->first; j++) {
        separation(gap, e, first, end, eb_mat_re(t->sigma, j, 0));
        mag_mul_lower(gap_squared, gap, gap);
        mag_div(share, square + j, gap_squared);
        mag_add(s_squared, s_squared, share);
    }
    mag_sqrt(s, s_squared);
    const eb_mat left = ebi_mat_columns(t->u, first - t->first, end - first);
    const eb_mat right = ebi_mat_columns(t->v, first - t->first, end - first);
    ebi_certify_orthogonality(left_defect, &left, ctx);
    ebi_certify_orthogonality(right_defect, &right, ctx);
    mag_max(out, left_defect, right_defect);
    mag_add(out, out, s_squared);
    mag_mul_2exp_si(out, out, 1);
    mag_add(out, out, s);
}

/* docs/proofs.md, "Singular vectors". */
void ebi_certify_singular_vectors(ebi_enclosure *enclosure, mag_ptr v_radius, mag_t rounding,
                                  const ebi_ball *a, const ebi_triples *t, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = enclosure->count;
    mag_ptr u_radius = enclosure->vector_radius;
    mag_ptr square = ebi_mag_vec(n);
    add_residuals(square, rounding, EB_PLAIN, a, t, ctx);
    add_residuals(square, rounding, EB_ADJOINT, a, t, ctx);
    for (slong first = 0, end = 0; first < n; first = end) {
        end = ebi_enclosure_cluster_end(enclosure, first + 1);
        const bool covered = first >= t->first && end <= t->first + t->v->cols;
        mag_inf(v_radius + first);
        if (covered) {
            cluster_radius(v_radius + first, enclosure, first, end, square, t, ctx);
        }
        const bool decided =
            arb_is_positive(enclosure->values + end - 1) || arb_is_zero(enclosure->values + first);
        for (slong j = first; j < end; j++) {
            mag_set(v_radius + j, v_radius + first);
            mag_set(u_radius + j, v_radius + first);
            if (covered && !decided) { /* any unit vector may be the true one */
                bound_column(u_radius + j, t->u, j - t->first);
                mag_add_ui(u_radius + j, u_radius + j, 1);
                mag_max(u_radius + j, u_radius + j, v_radius + j);
            }
        }
    }
    _mag_vec_clear(square, n);
    ebi_stage(ctx, "certify", start);
}
