/* The driver of the reduction. */
#include "certify/reduction/input.h"
#include "matrix/scalars.h"
#include "solve/enclose/tridiagonal_form.h"
#include "solve/loop/mode.h"
#include "solve/loop/rounds.h"

/* For the bounds, which also cover Q and the printing. */
enum { GUARD_BITS = 8 };

/* Up to this order a run is measured through Q, whose bound is tighter than that of rotations. */
enum { MEASURED_ORDER = 128 };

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

static void begin(const problem *p, eb_ctx *ctx)
{
    eb_tridiagonalization_clear(p->result);
    p->result->digits = ebi_reduction_digits(p->a->rows, ctx->bits);
    ebi_used_method(ctx, eb_reduction_name(ebi_ctx_reduction(ctx)));
}

static eb_status solve_in_band(ebi_error *shares, const problem *p, eb_ctx *ctx)
{
    eb_tridiagonalization *r = p->result;
    EBI_MAGS(distance);
    const eb_status status = ebi_tridiagonal_form(&r->d, &r->e, distance, p->a, ctx);
    if (status == EB_OK) {
        ebi_certify_without_q(r, shares, p->a, distance);
    }
    return status;
}

static eb_status solve_with_q(ebi_error *shares, const problem *p, eb_ctx *ctx)
{
    eb_tridiagonalization *r = p->result;
    eb_ctx uncounted = ebi_ctx_certifier(ctx, ctx->bits);
    const eb_status status = ebi_reduce_exact_with_q(&r->d, &r->e, &r->q, p->a, true,
                                                     p->transform ? ctx : &uncounted, ctx);
    if (status == EB_OK) {
        eb_ctx certifier = ebi_reduction_certifier(p->a->rows, ctx);
        ebi_certify_with_q(r, shares, p->a, &certifier);
    }
    if (!p->transform) {
        eb_mat_clear(&r->q);
    }
    return status;
}

static eb_status solve(const problem *p, bool may_rotate, slong *deficit, eb_ctx *ctx)
{
    const eb_tridiagonalization *r = p->result;
    ebi_error shares = {0};
    begin(p, ctx);
    eb_status status = may_rotate && !p->transform && ebi_tridiagonal_form_is_banded(p->a, ctx)
                           ? solve_in_band(&shares, p, ctx)
                           : solve_with_q(&shares, p, ctx);
    if (status == EB_OK) {
        *deficit =
            ebi_max(ebi_deficit(r->residual, NULL, ctx), ebi_deficit(r->orthogonality, NULL, ctx));
        status = ebi_check_radii(*deficit, &shares, ctx);
    }
    ebi_error_clear(&shares);
    return status;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    return solve(state, true, deficit, ctx);
}

static slong guard_bits(const problem *p, const eb_ctx *ctx)
{
    return ebi_tridiagonal_form_guard_bits(p->a, ctx) + GUARD_BITS;
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    return ebi_raise_precision(attempt, state, guard_bits(state, ctx), ctx);
}

static eb_status run(void *state, eb_ctx *ctx)
{
    const problem *p = state;
    eb_tridiagonalization *r = p->result;
    begin(p, ctx);
    return ebi_reduce_exact_with_q(&r->d, &r->e, p->transform ? &r->q : NULL, p->a, false, ctx,
                                   ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    const problem *p = state;
    return solve(p, p->a->bandwidth <= 1 || p->a->rows > MEASURED_ORDER, deficit, ctx);
}

eb_status eb_tridiagonalize(eb_tridiagonalization *result, const eb_exact *a, bool transform,
                            eb_ctx *ctx)
{
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_tridiagonalize(result, r.input[0], transform, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    eb_tridiagonalization_clear(result);
    eb_status status = eb_exact_check_hermitian(a, ctx);
    if (status == EB_OK) {
        problem p = {result, a, transform};
        status =
            ebi_dispatch(&(ebi_driver){prove, run, guard_bits(&p, ctx), NULL, measure}, &p, ctx);
    }
    if (!ebi_answered(status)) {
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
    if (ebi_is_computed(a) || ebi_is_computed(q) || ebi_is_computed(t)) {
        ebi_rounds r = {.given = {a, q, t}, .once = true};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_verify_tridiagonalization(residual, orthogonality, r.input[0], r.input[1],
                                                    r.input[2], &r.ctx);
        }
        return r.status;
    }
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
        ebi_certify_given_reduction(residual, orthogonality, a, q, t, &certifier);
    }
    return ebi_leave(caller, status, ctx);
}
