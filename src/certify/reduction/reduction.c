/* docs/proofs.md, "A reduction with its transform". */
#include "certify/reduction/reduction.h"

/* sigma_min(Q) matters to a few bits only. */
enum { DEFECT_BITS = 50 };

void ebi_bound_residual(mag_t out, const eb_mat *a, const eb_mat *q, const eb_mat *t, eb_ctx *ctx)
{
    const eb_field field = a->im || q->im || t->im ? EB_COMPLEX : EB_REAL;
    eb_mat aq = ebi_mat_new(q->rows, q->cols, field, ctx->bits);
    eb_mat qt = ebi_mat_new(q->rows, q->cols, field, ctx->bits);
    EBI_MAGS(aq_error, qt_error);
    ebi_mul_bounded(&aq, aq_error, EB_PLAIN, a, EB_PLAIN, q, ctx);
    ebi_mul_bounded(&qt, qt_error, EB_PLAIN, q, EB_PLAIN, t, ctx);
    ebi_bound_difference(out, &aq, &qt, ctx);
    mag_add(out, out, aq_error);
    mag_add(out, out, qt_error);
    eb_mat_clear(&aq);
    eb_mat_clear(&qt);
}

void ebi_certify_reduction(mag_t distance, const eb_mat *a, const eb_mat *q, const eb_mat *t,
                           eb_ctx *ctx)
{
    eb_ctx coarse = ebi_ctx_at(ctx, DEFECT_BITS);
    EBI_MAGS(defect, sigma, residual);
    ebi_certify_orthogonality(defect, q, &coarse);
    ebi_mag_complement(sigma, defect);
    mag_sqrt_lower(sigma, sigma);
    if (!mag_is_zero(sigma)) {
        ebi_bound_residual(residual, a, q, t, ctx);
    }
    mag_div(distance, residual, sigma); /* infinite if sigma is 0 */
}

/* Widens a bound on |Q* Q - I| to every Q + E with |E| <= `error`. That adds (2 |Q| + |E|) |E|, and
 * |Q|^2 <= 1 + the bound. */
static void widen_orthogonality(mag_t bound, const ebi_error *error)
{
    EBI_MAGS(distance, q_norm, factor);
    ebi_error_total(distance, error);
    mag_add_ui(q_norm, bound, 1);
    mag_sqrt(q_norm, q_norm);
    mag_mul_2exp_si(factor, q_norm, 1);
    mag_add(factor, factor, distance);
    mag_addmul(bound, factor, distance);
}

void ebi_certify_similarity(ebi_error *residual, mag_t orthogonality, const ebi_ball *a,
                            const ebi_ball *q, const ebi_ball *t, eb_ctx *ctx)
{
    ebi_certify_orthogonality(orthogonality, &q->mid, ctx);
    widen_orthogonality(orthogonality, &q->error);

    const slong n = q->mid.rows;
    /* The adjoint borrows the bounds of Q. */
    ebi_ball adjoint = {ebi_mat_new(n, n, eb_mat_field(&q->mid), q->mid.bits), q->error};
    ebi_mat_adjoint(&adjoint.mid, &q->mid, ctx);
    ebi_ball qt = ebi_ball_mul(q, t, ctx);
    ebi_ball product = ebi_ball_mul(&qt, &adjoint, ctx);
    ebi_ball_clear(&qt);
    eb_mat_clear(&adjoint.mid);

    eb_mat difference = ebi_mat_new(n, n, ebi_field_join(&a->mid, &product.mid), ctx->bits);
    ebi_mat_sub(&difference, &a->mid, &product.mid, ctx);
    ebi_bound_unrounded(residual->rounding, &difference);
    ebi_error_add(residual, &a->error);
    ebi_error_add(residual, &product.error);
    eb_mat_clear(&difference);
    ebi_ball_clear(&product);
}
