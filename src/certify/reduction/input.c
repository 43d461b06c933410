#include "certify/reduction/input.h"

#include "matrix/scalars.h"
#include "matrix/shape.h"

/* distance = min(distance, |mid(A)| + |T|), which holds however the reduction went. */
static void cap_distance(mag_t distance, const eb_exact *a, const eb_mat *d, const eb_mat *e)
{
    EBI_MAGS(t_norm, off_norm, a_norm, a_rounding, cap);
    eb_mat_bound_frobenius(t_norm, d);
    eb_mat_bound_frobenius(off_norm, e);
    mag_mul_2exp_si(off_norm, off_norm, 1);
    mag_add(t_norm, t_norm, off_norm);
    if (mag_cmp(distance, t_norm) > 0) {
        eb_band coarse = ebi_band_new(a->rows, a->bandwidth, ebi_exact_field(a), MAG_BITS);
        ebi_band_round(&coarse, a_rounding, a);
        ebi_band_bound_norm(a_norm, &coarse);
        mag_add(cap, t_norm, a_rounding);
        mag_add(cap, cap, a_norm);
        mag_min(distance, distance, cap);
        eb_band_clear(&coarse);
    }
}

void ebi_distance_through_q(mag_t distance, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                            const eb_mat *q, eb_ctx *ctx)
{
    const double start = ebi_now();
    const eb_ctx own = ebi_ctx_at(ctx, d->bits);
    ebi_ball whole = ebi_ball_from_exact(a, EBI_HERMITIAN, ctx);
    eb_mat t = ebi_mat_tridiagonal(d, e, &own);
    ebi_certify_reduction(distance, &whole.mid, q, &t, ctx);
    mag_add(distance, distance, whole.error.rounding);
    cap_distance(distance, a, d, e);
    eb_mat_clear(&t);
    ebi_ball_clear(&whole);
    ebi_stage(ctx, "certify reduction", start);
}

void ebi_distance_by_rotations(mag_t distance, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                               const eb_band *band, const mag_t rounding, ebi_rotation_check *check,
                               ulong plane_rotations)
{
    ebi_certify_rotations(distance, check, band, plane_rotations);
    mag_add(distance, distance, rounding);
    cap_distance(distance, a, d, e);
}

/* With these digits, 10^(1 - digits) <= 2^-(b + 6) / n; 0.30103 exceeds log10(2). */
slong ebi_reduction_digits(slong n, slong bits)
{
    return (bits + 6 + ebi_log2_ceil(n)) * 30103 / 100000 + 2;
}

/* Bounds the norm of what printing moves in a matrix of order n whose numbers are below
 * 2^exponent: n sqrt(2) times the move of each number. */
static void bound_printing(mag_t out, slong exponent, slong bits)
{
    mag_set_ui_2exp_si(out, exponent != EBI_NO_EXPONENT, exponent - bits - 5);
}

static void bound_printing_of_t(mag_t out, const eb_tridiagonalization *result)
{
    bound_printing(out, ebi_max(ebi_mat_exponent(&result->d), ebi_mat_exponent(&result->e)),
                   result->d.bits);
}

/* out = residual / |A|, where |A| >= (1 - orthogonality) |T| - residual, and |T| >= `t_norm`. */
static void divide_by_norm(mag_ptr out, const ebi_error *shares, mag_srcptr orthogonality,
                           const mag_t t_norm, const eb_exact *a)
{
    EBI_MAGS(residual, norm_by_t, norm);
    ebi_error_total(residual, shares);
    ebi_mag_complement(norm_by_t, orthogonality);
    mag_mul_lower(norm_by_t, norm_by_t, t_norm);
    mag_sub_lower(norm_by_t, norm_by_t, residual);
    ebi_exact_norm_lower(norm, a);
    mag_max(norm, norm, norm_by_t);
    if (mag_is_zero(residual)) {
        mag_zero(out);
    } else {
        mag_div(out, residual, norm);
    }
}

/* A lower bound on the largest |entry| of a real vector, unless `out` is larger. */
static void raise_to_largest(mag_t out, const eb_mat *x)
{
    EBI_ARBS(entry);
    EBI_MAGS(size);
    for (slong i = 0; i < x->rows; i++) {
        ebi_arb_set_mpfr(entry, eb_mat_re(x, i, 0));
        arb_get_mag_lower(size, entry);
        mag_max(out, out, size);
    }
}

static void set_residual(eb_tridiagonalization *result, const ebi_error *shares, const eb_exact *a)
{
    EBI_MAGS(t_norm);
    raise_to_largest(t_norm, &result->d);
    raise_to_largest(t_norm, &result->e);
    divide_by_norm(result->residual, shares, result->orthogonality, t_norm, a);
}

void ebi_certify_with_q(eb_tridiagonalization *result, ebi_error *shares, const eb_exact *a,
                        eb_ctx *ctx)
{
    const double start = ebi_now();
    const eb_ctx own = ebi_ctx_at(ctx, result->d.bits);
    ebi_ball input = ebi_ball_from_exact(a, EBI_HERMITIAN, ctx);
    ebi_ball q = {.mid = ebi_mat_columns(&result->q, 0, result->q.cols)};
    ebi_ball t = {.mid = ebi_mat_tridiagonal(&result->d, &result->e, &own)};
    bound_printing(q.error.rounding, ebi_mat_exponent(&result->q), own.bits);
    bound_printing_of_t(t.error.rounding, result);
    ebi_certify_similarity(shares, result->orthogonality, &input, &q, &t, ctx);
    set_residual(result, shares, a);
    ebi_ball_clear(&input);
    ebi_ball_clear(&q);
    ebi_ball_clear(&t);
    ebi_stage(ctx, "certify reduction", start);
}

void ebi_certify_without_q(eb_tridiagonalization *result, ebi_error *shares, const eb_exact *a,
                           const mag_t distance)
{
    bound_printing_of_t(shares->rounding, result);
    mag_add(shares->rounding, shares->rounding, distance);
    ebi_exact_bound_radii(shares->radii, a, EBI_HERMITIAN);
    mag_zero(result->orthogonality);
    set_residual(result, shares, a);
}

void ebi_certify_given_reduction(mag_t residual, mag_t orthogonality, const eb_exact *a,
                                 const eb_exact *q, const eb_exact *t, eb_ctx *ctx)
{
    ebi_ball a_ball = ebi_ball_from_exact(a, EBI_HERMITIAN, ctx);
    ebi_ball q_ball = ebi_ball_from_exact(q, EBI_GENERAL, ctx);
    ebi_ball t_ball = ebi_ball_from_exact(t, EBI_HERMITIAN, ctx);
    ebi_error shares = {0};
    EBI_MAGS(t_norm);
    ebi_certify_similarity(&shares, orthogonality, &a_ball, &q_ball, &t_ball, ctx);
    ebi_exact_norm_lower(t_norm, t);
    divide_by_norm(residual, &shares, orthogonality, t_norm, a);
    ebi_error_clear(&shares);
    ebi_ball_clear(&a_ball);
    ebi_ball_clear(&q_ball);
    ebi_ball_clear(&t_ball);
}
