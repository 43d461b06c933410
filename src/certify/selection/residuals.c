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

/* out -= weight B X, row by row, with the next weight for each row if `each`. */
static void subtract(acb_mat_t out, const acb_mat_t bx, arb_srcptr weight, bool each, slong bits)
{
    for (slong j = 0; j < acb_mat_nrows(out); j++) {
        for (slong i = 0; i < acb_mat_ncols(out); i++) {
            acb_submul_arb(acb_mat_entry(out, j, i), acb_mat_entry(bx, j, i),
                           weight + (each ? j : 0), bits);
        }
    }
}

/* A new G X for a metric, from A X and B X. The second is not read if G is +-A. */
static void metric_image(acb_mat_t out, const acb_mat_t ax, const acb_mat_t bx,
                         const ebi_inertia_proof *metric, slong bits)
{
    EBI_ARBS(shift);
    arb_set_fmpq(shift, metric->shift, 2 * bits);
    acb_mat_init(out, acb_mat_nrows(ax), acb_mat_ncols(ax));
    acb_mat_set(out, ax);
    subtract(out, bx, shift, false, bits);
    if (metric->form.negated) {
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

/* A new G Z. */
static void image_of_guess(acb_mat_t out, const eb_mat *z, const ebi_selection_claim *claim,
                           const slong *scale, eb_ctx *ctx)
{
    const ebi_inertia_proof *metric = claim->metric;
    if (!metric) {
        ebi_vectors_image(out, claim->fencing.b, z, scale, ctx);
        return;
    }
    acb_mat_t az, bz;
    ebi_vectors_image(az, claim->fencing.a, z, scale, ctx);
    ebi_vectors_image(bz, fmpq_is_zero(metric->shift) ? NULL : claim->fencing.b, z, scale, ctx);
    metric_image(out, az, bz, metric, ctx->bits);
    acb_mat_clear(az);
    acb_mat_clear(bz);
}

/* For any z, |r| in the norm of G^-1 is at most sqrt(z* G z) + |S (r - G z)| / sqrt(beta), where
 * S G S is at least beta I. */
static void bound_dual_norms(mag_ptr norm, const acb_mat_t r, const ebi_selection_claim *claim,
                             eb_ctx *ctx)
{
    const slong n = claim->x->rows;
    const ebi_inertia_proof *definite = claim->metric ? claim->metric : claim->fencing.b_definite;
    eb_mat guess = guess_solution(r, claim, ctx);
    acb_mat_t z, gz;
    ebi_vectors_set(z, &guess);
    image_of_guess(gz, &guess, claim, definite->scale, ctx);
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
    acb_mat_clear(gz);
    eb_mat_clear(&guess);
}

/* The columns are scaled to length 1, so X* G X - I has a zero diagonal. */
void ebi_residuals_defect(mag_t out, const ebi_residuals *residuals, slong first, slong end)
{
    const ebi_residuals *r = residuals;
    EBI_MAGS(cosine, lengths, squares);
    acb_t inner;
    acb_init(inner);
    for (slong j = first; j < end; j++) {
        mag_ptr sums = r->cosines + j * r->count;
        for (; r->known[j] > first; r->known[j]--) {
            const slong i = r->known[j] - 1;
            ebi_vectors_inner(inner, ebi_vector(r->x, i), ebi_vector(r->gx, j), acb_mat_ncols(r->x),
                              r->bits);
            acb_get_mag(cosine, inner);
            mag_mul_lower(lengths, r->least_length + i, r->least_length + j);
            mag_div(cosine, cosine, lengths);
            mag_set(sums + i, sums + i + 1);
            mag_addmul(sums + i, cosine, cosine);
        }
        mag_add(squares, squares, sums + first);
    }
    mag_mul_2exp_si(squares, squares, 1);
    mag_sqrt(out, squares);
    acb_clear(inner);
}

/* With r = A x - theta B x, the residual H x - d G x is `factor` r: r itself, or -s d r if
 * inverted. Turns out->norm + j from the norm of r into that of the residual. */
static void finish_column(ebi_residuals *out, slong j, acb_srcptr r,
                          const ebi_inertia_proof *metric)
{
    const slong bits = out->bits;
    mag_ptr least_length = out->least_length + j;
    const slong n = acb_mat_ncols(out->x);
    EBI_ARBS(factor, square, correction);
    EBI_MAGS(factor_size);
    acb_t inner;
    acb_init(inner);
    arb_one(factor);
    if (metric) {
        arb_mul_si(factor, out->d + j, metric->form.negated ? 1 : -1, bits);
    }
    ebi_vectors_inner(inner, ebi_vector(out->x, j), ebi_vector(out->gx, j), n, bits);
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

/* Sets x, bx and gx, and a new matrix A X. */
static void form_images(acb_mat_t ax, ebi_residuals *out, const ebi_selection_claim *claim,
                        eb_ctx *ctx)
{
    out->x = out->bx = ebi_alloc(3, sizeof *out->x);
    ebi_vectors_set(out->x, claim->x);
    ebi_vectors_image(ax, claim->fencing.a, claim->x, claim->scale, ctx);
    if (claim->fencing.b) {
        ebi_vectors_image(++out->bx, claim->fencing.b, claim->x, claim->scale, ctx);
    }
    out->gx = out->bx;
    if (claim->metric) {
        metric_image(++out->gx, ax, out->bx, claim->metric, ctx->bits);
    }
}

void ebi_residuals_init(ebi_residuals *out, const ebi_selection_claim *claim, eb_ctx *ctx)
{
    const slong k = claim->x->cols;
    *out = (ebi_residuals){k,
                           ebi_arb_vec(k),
                           ebi_arb_vec(k),
                           ebi_mag_vec(k),
                           ebi_mag_vec(k),
                           ebi_mag_vec(k),
                           .cosines = ebi_mag_vec(k * k),
                           .known = ebi_alloc(k, sizeof(slong)),
                           .bits = ctx->bits};
    arb_ptr theta = ebi_arb_vec(k);
    for (slong j = 0; j < k; j++) {
        ebi_arb_set_mpfr(theta + j, eb_mat_re(claim->theta, j, 0));
        ebi_metric_forward(out->d + j, theta + j, claim->metric, ctx->bits);
        out->known[j] = j;
    }
    acb_mat_t r;
    form_images(r, out, claim, ctx);
    subtract(r, out->bx, theta, true, ctx->bits);
    if (claim->metric || claim->fencing.b) {
        bound_dual_norms(out->norm, r, claim, ctx);
    } else {
        for (slong j = 0; j < k; j++) {
            ebi_vectors_bound_scaled(out->norm + j, ebi_vector(r, j), NULL, claim->x->rows);
        }
    }
    for (slong j = 0; j < k; j++) {
        finish_column(out, j, ebi_vector(r, j), claim->metric);
    }
    acb_mat_clear(r);
    _arb_vec_clear(theta, k);
}

void ebi_residuals_clear(ebi_residuals *residuals)
{
    const slong k = residuals->count;
    _arb_vec_clear(residuals->d, k);
    _arb_vec_clear(residuals->quotient, k);
    _mag_vec_clear(residuals->norm, k);
    _mag_vec_clear(residuals->length, k);
    _mag_vec_clear(residuals->least_length, k);
    _mag_vec_clear(residuals->cosines, k * k);
    flint_free(residuals->known);
    for (acb_mat_struct *own = residuals->x; own <= residuals->gx; own++) {
        acb_mat_clear(own);
    }
    flint_free(residuals->x);
}
