/* docs/proofs.md, "A reduction with its transform". */
#include "certify/reduction/reduction.h"

/* sigma_min(Q) matters to a few bits only. */
enum { DEFECT_BITS = 50 };

void ebi_certify_orthogonality(mag_t out, const eb_mat *q, eb_ctx *ctx)
{
    ebi_ball gram = ebi_ball_gramian(&(ebi_ball){.mid = *q}, ctx);
    ebi_bound_difference(out, &gram.mid, NULL, ctx);
    mag_add(out, out, gram.error.rounding);
    ebi_ball_clear(&gram);
}

void ebi_bound_residual(mag_t out, const eb_mat *a, const eb_mat *q, const eb_mat *t, eb_ctx *ctx)
{
    const eb_field field = a->im || q->im || t->im ? EB_COMPLEX : EB_REAL;
    eb_mat aq = ebi_mat_new(q->rows, q->cols, field, ctx->bits);
    eb_mat qt = ebi_mat_new(q->rows, q->cols, field, ctx->bits);
    mag_ptr error = ebi_mag_vec(2);
    ebi_mul_bounded(&aq, error, EB_PLAIN, a, EB_PLAIN, q, ctx);
    ebi_mul_bounded(&qt, error + 1, EB_PLAIN, q, EB_PLAIN, t, ctx);
    ebi_bound_difference(out, &aq, &qt, ctx);
    mag_add(out, out, error);
    mag_add(out, out, error + 1);
    _mag_vec_clear(error, 2);
    eb_mat_clear(&aq);
    eb_mat_clear(&qt);
}

void ebi_certify_reduction(mag_t distance, const eb_mat *a, const eb_mat *q, const eb_mat *t,
                           eb_ctx *ctx)
{
    eb_ctx coarse = ebi_ctx_at(ctx, DEFECT_BITS);
    mag_ptr sigma = ebi_mag_vec(2);
    mag_ptr defect = sigma + 1;
    ebi_certify_orthogonality(defect, q, &coarse);
    mag_one(sigma);
    mag_sub_lower(sigma, sigma, defect);
    mag_sqrt_lower(sigma, sigma);
    if (mag_is_zero(sigma)) {
        mag_inf(distance);
    } else {
        ebi_bound_residual(distance, a, q, t, ctx);
        mag_div(distance, distance, sigma);
    }
    _mag_vec_clear(sigma, 2);
}

/* Widens a bound on |Q* Q - I| to every matrix within `error` of Q, as |Q|^2 <= 1 + the bound. */
static void widen_orthogonality(mag_t bound, const ebi_error *error)
{
    mag_ptr distance = ebi_mag_vec(2);
    mag_ptr factor = distance + 1;
    ebi_error_total(distance, error);
    mag_add_ui(factor, bound, 1);
    mag_sqrt(factor, factor);
    mag_mul_2exp_si(factor, factor, 1);
    mag_add(factor, factor, distance);
    mag_addmul(bound, factor, distance);
    _mag_vec_clear(distance, 2);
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
    mag_t one;
    mag_init(one);
    mag_one(one);
    ebi_mat_sub(&difference, &a->mid, &product.mid, ctx);
    ebi_bound_unrounded(residual->rounding, &difference);
    ebi_error_addmul(residual, &a->error, one);
    ebi_error_addmul(residual, &product.error, one);
    mag_clear(one);
    eb_mat_clear(&difference);
    ebi_ball_clear(&product);
}
