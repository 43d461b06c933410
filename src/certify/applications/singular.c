#include "certify/applications/singular.h"

#include "certify/order.h"
#include "certify/reduction/reduction.h"

/* docs/proofs.md, "Singular values". */
void ebi_certify_singular_values(ebi_enclosure *enclosure, mag_t rounding, const mag_t radii,
                                 slong bits)
{
    const slong n = enclosure->count;
    arb_ptr values = enclosure->values;
    for (slong k = 0; k < n / 2; k++) {
        arb_swap(values + k, values + n - 1 - k);
    }
    mag_zero(rounding);
    for (slong k = 0; k < n; k++) {
        if (arb_is_finite(values + k)) {
            arb_sqrtpos(values + k, values + k, bits);
        }
        mag_max(rounding, rounding, arb_radref(values + k));
        arb_add_error_mag(values + k, radii);
    }
    ebi_enclosure_group(enclosure);
}

static void bound_column(mag_t out, const eb_mat *a, slong j)
{
    const eb_mat column = ebi_mat_columns(a, j, 1);
    ebi_bound_unrounded(out, &column);
}

/* square[j] += |op(A) x(j) - sigma(j) y(j)|^2, for every matrix in the ball. */
static void add_residuals(mag_ptr square, mag_t rounding, eb_op op, const ebi_ball *a,
                          const eb_mat *x, const eb_mat *sigma, const eb_mat *y, eb_ctx *ctx)
{
    mag_ptr error = ebi_mag_vec(3);
    mag_ptr sum = error + 1;
    mag_ptr term = error + 2;
    const eb_field field = a->mid.im ? EB_COMPLEX : ebi_field_join(x, y);
    eb_mat r = ebi_mat_new(y->rows, y->cols, field, ctx->bits);
    eb_mat scaled = ebi_mat_new(y->rows, y->cols, field, ctx->bits);
    ebi_mul_bounded(&r, error, op, &a->mid, EB_PLAIN, x, ctx);
    ebi_mat_scale_columns(&scaled, y, sigma, ctx);
    ebi_mat_sub(&r, &r, &scaled, ctx);
    for (slong j = 0; j < y->cols; j++) {
        bound_column(sum, &r, j);
        mag_add(sum, sum, error);
        bound_column(term, &scaled, j);
        mag_mul_2exp_si(term, term, -ctx->bits);
        mag_add(sum, sum, term);
        bound_column(term, x, j);
        mag_addmul(sum, term, a->error.rounding);
        mag_max(rounding, rounding, sum);
        mag_addmul(sum, term, a->error.radii);
        mag_addmul(square + j, sum, sum);
    }
    eb_mat_clear(&r);
    eb_mat_clear(&scaled);
    _mag_vec_clear(error, 3);
}

/* A lower bound on the distance from `sigma` to the eigenvalues of [0 A; A* 0] outside the cluster
 * first .. end - 1. The last cluster has 0 for a neighbour, unless it may hold 0 itself. */
static void separation(mag_t out, const ebi_enclosure *e, slong first, slong end, mpfr_srcptr sigma)
{
    arb_ptr point = ebi_arb_vec(2);
    arb_srcptr zero = point + 1;
    mag_t below;
    mag_init(below);
    ebi_arb_set_mpfr(point, sigma);
    mag_inf(out);
    if (first > 0) {
        ebi_bound_excess(out, e->values + first - 1, point);
    }
    if (end < e->count || arb_is_positive(e->values + end - 1)) {
        ebi_bound_excess(below, point, end < e->count ? e->values + end : zero);
        mag_min(out, out, below);
    }
    mag_clear(below);
    _arb_vec_clear(point, 2);
}

/* out = s + 2 (defect + s^2), where s^2 is the sum of residual^2 / separation^2. */
static void cluster_radius(mag_t out, const ebi_enclosure *e, slong first, mag_srcptr square,
                           const eb_mat *sigma, const eb_mat *const sides[2], eb_ctx *ctx)
{
    const slong end = ebi_cluster_end(e, first);
    mag_ptr sum = ebi_mag_vec(3);
    mag_ptr defect = sum + 1;
    mag_ptr term = sum + 2;
    for (slong j = first; j < end; j++) {
        separation(term, e, first, end, eb_mat_re(sigma, j, 0));
        mag_mul_lower(term, term, term);
        mag_div(term, square + j, term);
        mag_add(sum, sum, term);
    }
    for (int side = 0; side < 2; side++) {
        const eb_mat columns = ebi_mat_columns(sides[side], first, end - first);
        ebi_certify_orthogonality(term, &columns, ctx);
        mag_max(defect, defect, term);
    }
    mag_add(defect, defect, sum);
    mag_mul_2exp_si(defect, defect, 1);
    mag_sqrt(out, sum);
    mag_add(out, out, defect);
    _mag_vec_clear(sum, 3);
}

/* docs/proofs.md, "Singular vectors". */
void ebi_certify_singular_vectors(ebi_enclosure *enclosure, mag_t rounding, const ebi_ball *a,
                                  const eb_mat *sigma, const eb_mat *u, const eb_mat *v,
                                  eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = enclosure->count;
    const eb_mat *const sides[2] = {u, v};
    mag_ptr square = ebi_mag_vec(n);
    add_residuals(square, rounding, EB_PLAIN, a, v, sigma, u, ctx);
    add_residuals(square, rounding, EB_ADJOINT, a, u, sigma, v, ctx);
    mag_ptr radius = enclosure->vector_radius;
    for (slong j = 0; j < n; j++) {
        if (enclosure->cluster[j] == j) {
            cluster_radius(radius + j, enclosure, j, square, sigma, sides, ctx);
        } else {
            mag_set(radius + j, radius + j - 1);
        }
    }
    _mag_vec_clear(square, n);
    ebi_stage(ctx, "certify", start);
}
