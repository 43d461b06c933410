/* The driver of the reduction. docs/proofs.md, "A reduction with its transform". */
#include <eigball/reduce.h>

#include "certify/reduction/reduction.h"
#include "matrix/shape.h"
#include "solve/enclose/tridiagonal_form.h"
#include "solve/loop/precision.h"

/* For the bounds, which also cover Q and the printing. */
enum { GUARD_BITS = 8 };

typedef struct {
    eb_tridiagonalization *result;
    const eb_exact *a;
    bool transform;
} problem;

void eb_tridiagonalization_init(eb_tridiagonalization *result)
{
    *result = (eb_tridiagonalization){0};
    mag_inf(result->residual);
    mag_inf(result->orthogonality);
}

void eb_tridiagonalization_clear(eb_tridiagonalization *result)
{
    eb_mat_clear(&result->d);
    eb_mat_clear(&result->e);
    eb_mat_clear(&result->q);
    mag_clear(result->residual);
    mag_clear(result->orthogonality);
    eb_tridiagonalization_init(result);
}

/* With these digits, 10^(1 - digits) <= 2^-(b + 6) / n; 0.30103 exceeds log10(2). */
static slong printing_digits(slong n, slong bits)
{
    return (bits + 6 + ebi_log2_ceil(n)) * 30103 / 100000 + 2;
}

/* Bounds the norm of what printing moves in a matrix of order n whose numbers are below
 * 2^exponent: n sqrt(2) times the move of each number. */
static void bound_printing(mag_t out, slong exponent, slong bits)
{
    mag_set_ui_2exp_si(out, exponent != EBI_NO_EXPONENT, exponent - bits - 5);
}

/* out = residual / |A|, where |A| >= (1 - orthogonality) |T| - residual, and |T| >= `t_norm`. */
static void relate(mag_t out, const ebi_error *residual, const mag_t orthogonality,
                   const mag_t t_norm, const eb_exact *a)
{
    mag_ptr norm = ebi_mag_vec(2);
    mag_ptr other = norm + 1;
    ebi_error_total(out, residual);
    mag_one(other);
    mag_sub_lower(other, other, orthogonality);
    mag_mul_lower(other, other, t_norm);
    mag_sub_lower(other, other, out);
    ebi_exact_norm_lower(norm, a);
    mag_max(norm, norm, other);
    if (!mag_is_zero(out)) {
        mag_div(out, out, norm);
    }
    _mag_vec_clear(norm, 2);
}

/* A lower bound on the largest |entry| of a real vector, unless `out` is larger. */
static void raise_to_largest(mag_t out, const eb_mat *x)
{
    arb_t entry;
    mag_t size;
    arb_init(entry);
    mag_init(size);
    for (slong i = 0; i < x->rows; i++) {
        ebi_arb_set_mpfr(entry, eb_mat_re(x, i, 0));
        arb_get_mag_lower(size, entry);
        mag_max(out, out, size);
    }
    arb_clear(entry);
    mag_clear(size);
}

static slong t_exponent(const eb_tridiagonalization *r)
{
    return ebi_max(ebi_mat_exponent(&r->d), ebi_mat_exponent(&r->e));
}

static eb_status solve_in_band(ebi_error *residual, const problem *p, eb_ctx *ctx)
{
    eb_tridiagonalization *r = p->result;
    const eb_status status = ebi_tridiagonal_form(&r->d, &r->e, residual->rounding, p->a, ctx);
    if (status == EB_OK && ctx->certify) {
        mag_t printing;
        mag_init(printing);
        bound_printing(printing, t_exponent(r), ctx->bits);
        mag_add(residual->rounding, residual->rounding, printing);
        ebi_exact_bound_radii(residual->radii, p->a, EBI_HERMITIAN);
        mag_zero(r->orthogonality);
        mag_clear(printing);
    }
    return status;
}

static void certify(ebi_error *residual, const problem *p, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_tridiagonalization *r = p->result;
    eb_ctx certifier = ebi_reduction_certifier(p->a->rows, ctx);
    ebi_ball a = ebi_ball_from_exact(p->a, EBI_HERMITIAN, &certifier);
    ebi_ball q = {.mid = ebi_mat_columns(&r->q, 0, r->q.cols)};
    ebi_ball t = {.mid = ebi_mat_tridiagonal(&r->d, &r->e, ctx)};
    bound_printing(q.error.rounding, ebi_mat_exponent(&r->q), ctx->bits);
    bound_printing(t.error.rounding, t_exponent(r), ctx->bits);
    ebi_certify_similarity(residual, r->orthogonality, &a, &q, &t, &certifier);
    ebi_ball_clear(&a);
    ebi_ball_clear(&q);
    ebi_ball_clear(&t);
    ebi_stage(ctx, "certify reduction", start);
}

static eb_status solve_with_q(ebi_error *residual, const problem *p, eb_ctx *ctx)
{
    eb_tridiagonalization *r = p->result;
    eb_ctx uncounted = ebi_ctx_certifier(ctx, ctx->bits);
    eb_mat *q = p->transform || ctx->certify ? &r->q : NULL;
    const eb_status status =
        ebi_reduce_exact(&r->d, &r->e, q, p->a, p->transform ? ctx : &uncounted, ctx);
    if (status == EB_OK && ctx->certify) {
        certify(residual, p, ctx);
    }
    if (!p->transform) {
        eb_mat_clear(&r->q);
    }
    return status;
}

/* Sets the relative residual, and returns the deficit of both bounds. */
static slong judge(const problem *p, const ebi_error *residual, const eb_ctx *ctx)
{
    eb_tridiagonalization *r = p->result;
    mag_ptr size = ebi_mag_vec(2);
    mag_ptr one = size + 1;
    raise_to_largest(size, &r->d);
    raise_to_largest(size, &r->e);
    relate(r->residual, residual, r->orthogonality, size, p->a);
    mag_max(size, r->residual, r->orthogonality);
    mag_one(one);
    const slong deficit = ebi_deficit(size, one, ctx);
    _mag_vec_clear(size, 2);
    return deficit;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    const problem *p = state;
    eb_tridiagonalization_clear(p->result);
    p->result->digits = printing_digits(p->a->rows, ctx->bits);
    ebi_used_method(ctx, eb_reduction_name(ebi_ctx_reduction(ctx)));
    ebi_error residual = {0};
    eb_status status = !p->transform && ebi_tridiagonal_form_is_banded(p->a, ctx)
                           ? solve_in_band(&residual, p, ctx)
                           : solve_with_q(&residual, p, ctx);
    if (status == EB_OK && ctx->certify) {
        *deficit = judge(p, &residual, ctx);
        status = *deficit > 0 ? ebi_check_radii(residual.rounding, residual.radii, ctx) : EB_OK;
    }
    ebi_error_clear(&residual);
    return status;
}

eb_status eb_tridiagonalize(eb_tridiagonalization *result, const eb_exact *a, bool transform,
                            eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_tridiagonalization_clear(result);
    eb_status status = eb_exact_check_hermitian(a, ctx);
    if (status == EB_OK) {
        problem p = {result, a, transform};
        const slong guard = ebi_tridiagonal_form_guard_bits(a, ctx) + GUARD_BITS;
        status = ebi_raise_precision(attempt, &p, guard, ctx);
    }
    if (status != EB_OK && status != EB_NOT_REACHED) {
        eb_tridiagonalization_clear(result);
    }
    return ebi_leave(caller, status, ctx);
}

static eb_status check_offer(const eb_exact *a, const eb_exact *q, const eb_exact *t, eb_ctx *ctx)
{
    const slong n = a->rows;
    if (q->rows != n || q->cols != n || t->rows != n || t->cols != n) {
        return ebi_fail(ctx, EB_ERR_INPUT, "A is %ld x %ld, but Q is %ld x %ld and T is %ld x %ld",
                        n, a->cols, q->rows, q->cols, t->rows, t->cols);
    }
    if (t->im || t->bandwidth > 1 || eb_exact_check_hermitian(t, ctx) != EB_OK) {
        return ebi_fail(ctx, EB_ERR_INPUT, "T is not real, symmetric and tridiagonal");
    }
    return eb_exact_check_hermitian(a, ctx);
}

eb_status eb_verify_tridiagonalization(mag_t residual, mag_t orthogonality, const eb_exact *a,
                                       const eb_exact *q, const eb_exact *t, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->goal_bits + 64);
    mag_inf(residual);
    mag_inf(orthogonality);
    eb_status status = check_offer(a, q, t, ctx);
    if (status == EB_OK) {
        const eb_field field = a->im || q->im ? EB_COMPLEX : EB_REAL;
        const double square = ebi_mat_bytes(a->rows, a->rows, field, certifier.bits);
        status = ebi_check_memory(ctx, EBI_REDUCTION_MATRICES * square, "the certificate");
    }
    if (status == EB_OK) {
        ebi_ball ball[] = {ebi_ball_from_exact(a, EBI_HERMITIAN, &certifier),
                           ebi_ball_from_exact(q, EBI_GENERAL, &certifier),
                           ebi_ball_from_exact(t, EBI_HERMITIAN, &certifier)};
        ebi_error error = {0};
        mag_t t_norm;
        mag_init(t_norm);
        ebi_certify_similarity(&error, orthogonality, ball, ball + 1, ball + 2, &certifier);
        ebi_exact_norm_lower(t_norm, t);
        relate(residual, &error, orthogonality, t_norm, a);
        mag_clear(t_norm);
        ebi_error_clear(&error);
        for (size_t k = 0; k < sizeof ball / sizeof ball[0]; k++) {
            ebi_ball_clear(ball + k);
        }
    }
    return ebi_leave(caller, status, ctx);
}
