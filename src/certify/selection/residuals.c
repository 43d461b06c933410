#include "certify/selection/residuals.h"

#include "certify/selection/proof.h"
#include "certify/selection/vectors.h"

void ebi_metric_forward(arb_t mu, const arb_t lambda, const ebi_inertia_proof *metric, slong bits)
{
    if (!metric) {
        arb_set(mu, lambda);
        return;
    }
    EBI_ARBS(shift, distance);
    arb_set_fmpq(shift, metric->shift, 2 * bits);
    arb_sub(distance, shift, lambda, bits);
    if (metric->form.negated ? arb_is_positive(distance) : arb_is_negative(distance)) {
        arb_inv(mu, distance, bits);
    } else {
        arb_indeterminate(mu);
    }
}

void ebi_metric_backward(arb_t lambda, const arb_t mu, const ebi_inertia_proof *metric, slong bits)
{
    EBI_ARBS(shift, distance);
    arb_set(lambda, mu);
    if (metric) {
        arb_set_fmpq(shift, metric->shift, 2 * bits);
        arb_inv(distance, mu, bits);
        arb_sub(lambda, shift, distance, bits);
    }
    if (!arb_is_finite(lambda)) {
        arb_zero_pm_inf(lambda);
    }
}

/* out = A X - weight B X, row by row, with the next weight for each row if `each`. */
static void combine(acb_mat_t out, const acb_mat_t ax, const acb_mat_t bx, arb_srcptr weight,
                    bool each, slong bits)
{
    acb_mat_init(out, acb_mat_nrows(ax), acb_mat_ncols(ax));
    acb_mat_set(out, ax);
    for (slong j = 0; j < acb_mat_nrows(ax); j++) {
        for (slong i = 0; i < acb_mat_ncols(ax); i++) {
            acb_submul_arb(acb_mat_entry(out, j, i), acb_mat_entry(bx, j, i),
                           weight + (each ? j : 0), bits);
        }
    }
}

/* out = G X, from A X and B X. The first is not read if G is B, nor the second if G is +-A. */
static void metric_image(acb_mat_t out, const acb_mat_t ax, const acb_mat_t bx,
                         const ebi_inertia_proof *metric, slong bits)
{
    EBI_ARBS(shift);
    if (metric) {
        arb_set_fmpq(shift, metric->shift, 2 * bits);
    }
    combine(out, metric ? ax : bx, bx, shift, false, bits);
    if (metric && metric->form.negated) {
        acb_mat_neg(out, out);
    }
}

/* The solver's guess at G^-1 R. */
static eb_mat guess_solution(const acb_mat_t r, const ebi_selection_claim *claim, eb_ctx *ctx)
{
    eb_mat z = ebi_mat_new(claim->x->rows, claim->x->cols, eb_mat_field(claim->x), ctx->bits);
    for (slong j = 0; j < z.cols; j++) {
        for (slong i = 0; i < z.rows; i++) {
            acb_srcptr entry = acb_mat_entry(r, j, i);
            arf_get_mpfr(eb_mat_re(&z, i, j), arb_midref(acb_realref(entry)), MPFR_RNDN);
            if (z.im) {
                arf_get_mpfr(eb_mat_im(&z, i, j), arb_midref(acb_imagref(entry)), MPFR_RNDN);
            }
        }
    }
    claim->solve(&z, claim->solver, ctx);
    return z;
}

/* For any z, |r| in the norm of G^-1 is at most sqrt(z* G z) + |S (r - G z)| / sqrt(beta), where
 * S G S is at least beta I. */
static void bound_dual_norms(mag_ptr norm, const acb_mat_t r, const ebi_selection_claim *claim,
                             eb_ctx *ctx)
{
    const slong n = claim->x->rows;
    const ebi_inertia_proof *metric = claim->metric;
    const ebi_inertia_proof *definite = metric ? metric : claim->fencing.b_definite;
    const bool needs_b = !metric || !fmpq_is_zero(metric->shift);
    eb_mat guess = guess_solution(r, claim, ctx);
    acb_mat_t z, az, bz, gz;
    ebi_vectors_set(z, &guess);
    ebi_vectors_image(az, metric ? claim->fencing.a : NULL, &guess, definite->scale, ctx);
    ebi_vectors_image(bz, needs_b ? claim->fencing.b : NULL, &guess, definite->scale, ctx);
    metric_image(gz, az, bz, metric, ctx->bits);
    EBI_MAGS(root_beta, explained, unexplained);
    acb_t energy;
    acb_init(energy);
    mag_sqrt_lower(root_beta, definite->clearance);
    for (slong j = 0; j < guess.cols; j++) {
        acb_ptr remainder = ebi_vector(gz, j);
        ebi_vectors_inner(energy, ebi_vector(z, j), ebi_vector(gz, j), n, ctx->bits);
        arb_get_mag(explained, acb_realref(energy));
        mag_sqrt(explained, explained);
        _acb_vec_sub(remainder, ebi_vector(r, j), ebi_vector(gz, j), n, ctx->bits);
        ebi_vectors_bound_scaled(unexplained, remainder, definite->scale, n);
        mag_div(unexplained, unexplained, root_beta);
        mag_add(norm + j, explained, unexplained);
    }
    acb_clear(energy);
    acb_mat_clear(z);
    acb_mat_clear(az);
    acb_mat_clear(bz);
    acb_mat_clear(gz);
    eb_mat_clear(&guess);
}

/* The columns are scaled to length 1, so X* G X - I has a zero diagonal. */
static void bound_defect(mag_t out, const acb_mat_t x, const acb_mat_t gx, mag_srcptr least_length,
                         slong bits)
{
    EBI_MAGS(cosine, lengths, squares);
    acb_t inner;
    acb_init(inner);
    for (slong j = 0; j < acb_mat_nrows(x); j++) {
        for (slong i = 0; i < j; i++) {
            ebi_vectors_inner(inner, ebi_vector(x, i), ebi_vector(gx, j), acb_mat_ncols(x), bits);
            acb_get_mag(cosine, inner);
            mag_mul_lower(lengths, least_length + i, least_length + j);
            mag_div(cosine, cosine, lengths);
            mag_addmul(squares, cosine, cosine);
        }
    }
    mag_mul_2exp_si(squares, squares, 1);
    mag_sqrt(out, squares);
    acb_clear(inner);
}

/* With r = A x - theta B x, the residual H x - d G x is `factor` r: r itself, or -s d r if
 * inverted. Turns out->norm + j from the norm of r into that of the residual. */
static void finish_column(ebi_residuals *out, mag_t least_length, slong j, acb_srcptr r,
                          acb_srcptr gx, const ebi_inertia_proof *metric, slong bits)
{
    const slong n = acb_mat_ncols(out->x);
    EBI_ARBS(factor, square, correction);
    EBI_MAGS(factor_size);
    acb_t inner;
    acb_init(inner);
    arb_one(factor);
    if (metric) {
        arb_mul_si(factor, out->d + j, metric->form.negated ? 1 : -1, bits);
    }
    ebi_vectors_inner(inner, ebi_vector(out->x, j), gx, n, bits);
    arb_set(square, acb_realref(inner));
    arb_get_mag(out->length + j, square);
    mag_sqrt(out->length + j, out->length + j);
    arb_get_mag_lower(least_length, square);
    mag_sqrt_lower(least_length, least_length);

    ebi_vectors_inner(inner, ebi_vector(out->x, j), r, n, bits);
    arb_mul(correction, acb_realref(inner), factor, bits);
    arb_div(correction, correction, square, bits);
    arb_add(out->quotient + j, out->d + j, correction, bits);

    arb_get_mag(factor_size, factor);
    mag_mul(out->norm + j, out->norm + j, factor_size);
    mag_div(out->norm + j, out->norm + j, least_length);
    acb_clear(inner);
}

void ebi_residuals_init(ebi_residuals *out, const ebi_selection_claim *claim, eb_ctx *ctx)
{
    const slong k = claim->x->cols;
    *out = (ebi_residuals){k, ebi_arb_vec(k), ebi_arb_vec(k), ebi_mag_vec(k),
                           .length = ebi_mag_vec(k)};
    arb_ptr theta = ebi_arb_vec(k);
    mag_ptr least_length = ebi_mag_vec(k);
    for (slong j = 0; j < k; j++) {
        ebi_arb_set_mpfr(theta + j, eb_mat_re(claim->theta, j, 0));
        ebi_metric_forward(out->d + j, theta + j, claim->metric, ctx->bits);
    }
    acb_mat_t ax, gx, r;
    ebi_vectors_set(out->x, claim->x);
    ebi_vectors_image(ax, claim->fencing.a, claim->x, claim->scale, ctx);
    ebi_vectors_image(out->bx, claim->fencing.b, claim->x, claim->scale, ctx);
    metric_image(gx, ax, out->bx, claim->metric, ctx->bits);
    combine(r, ax, out->bx, theta, true, ctx->bits);
    if (claim->metric || claim->fencing.b) {
        bound_dual_norms(out->norm, r, claim, ctx);
    } else {
        for (slong j = 0; j < k; j++) {
            ebi_vectors_bound_scaled(out->norm + j, ebi_vector(r, j), NULL, claim->x->rows);
        }
    }
    for (slong j = 0; j < k; j++) {
        finish_column(out, least_length + j, j, ebi_vector(r, j), ebi_vector(gx, j), claim->metric,
                      ctx->bits);
    }
    bound_defect(out->defect, out->x, gx, least_length, ctx->bits);
    acb_mat_clear(ax);
    acb_mat_clear(gx);
    acb_mat_clear(r);
    _arb_vec_clear(theta, k);
    _mag_vec_clear(least_length, k);
}

void ebi_residuals_clear(ebi_residuals *residuals)
{
    _arb_vec_clear(residuals->d, residuals->count);
    _arb_vec_clear(residuals->quotient, residuals->count);
    _mag_vec_clear(residuals->norm, residuals->count);
    _mag_vec_clear(residuals->length, residuals->count);
    mag_clear(residuals->defect);
    acb_mat_clear(residuals->x);
    acb_mat_clear(residuals->bx);
}
