/* The driver for inverses. */
#include "approximate/function.h"
#include "certify/applications/linear.h"
#include "certify/exact/multiplicity.h"
#include "certify/recentre.h"
#include "solve/drivers/result.h"
#include "solve/loop/mode.h"
#include "solve/loop/rounds.h"

enum { WORKING_COPIES = 4 }; /* A, the inverse, and its working copies or its residual */

typedef struct {
    acb_mat_struct *out;
    const eb_exact *a;
    eb_route route;
} task;

/* *y is for eb_mat_clear whatever the status. */
static eb_status approximate(eb_mat *y, const task *t, eb_ctx *ctx)
{
    const slong n = t->a->rows;
    *y = (eb_mat){0};
    eb_status status = ebi_check_result(t->out, n, ebi_exact_field(t->a), WORKING_COPIES, ctx);
    if (status == EB_OK) {
        ebi_ball a = ebi_ball_from_exact(t->a, EBI_GENERAL, ctx);
        *y = ebi_mat_new(n, n, ebi_exact_field(t->a), ctx->bits);
        status = eb_invert(y, &a.mid, t->route, ctx);
        ebi_used_method(ctx, t->route == EB_ROUTE_PAPER ? "reduction" : "lu");
        ebi_ball_clear(&a);
    }
    return status;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    const task *t = state;
    eb_mat y;
    eb_status status = approximate(&y, t, ctx);
    if (status == EB_OK) {
        eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
        ebi_error residual = {0};
        ebi_certify_inverse(t->out, &residual, t->a, &y, &certifier);
        *deficit = ebi_matrix_deficit(t->out, ctx);
        status = ebi_check_radii(*deficit, &residual, ctx);
        ebi_error_clear(&residual);
    } else if (status == EB_NOT_REACHED) {
        status = EB_OK; /* A is not singular, so more bits get past the zero pivot */
    }
    eb_mat_clear(&y);
    return status;
}

static slong guard_bits(const task *t)
{
    return 4 * ebi_log2_ceil(t->a->rows) + 12;
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    return ebi_raise_precision(attempt, state, guard_bits(state), ctx);
}

static eb_status run(void *state, eb_ctx *ctx)
{
    const task *t = state;
    eb_mat y;
    const eb_status status = approximate(&y, t, ctx);
    ebi_recentre_matrix(t->out, &y);
    eb_mat_clear(&y);
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    const task *t = state;
    return prove(&(task){t->out, t->a, EB_ROUTE_DIRECT}, ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    *deficit = ebi_matrix_deficit(((const task *)state)->out, ctx);
    return EB_OK;
}

static eb_status check(task *t, eb_ctx *ctx)
{
    const eb_exact *a = t->a;
    if (a->rows != a->cols) {
        return ebi_fail(ctx, EB_ERR_INPUT, "a matrix of %ld x %ld is not square, so has no inverse",
                        a->rows, a->cols);
    }
    eb_status status = ebi_route_choose(&t->route, ctx);
    if (status == EB_OK) {
        status = ebi_check_result(t->out, a->rows, ebi_exact_field(a), WORKING_COPIES, ctx);
    }
    slong nullity = 0;
    /* The midpoints of computed entries are not meant. */
    if (status == EB_OK && a->origin == EBI_RADII_GIVEN) {
        status = ebi_rank_deficiency(&nullity, a, ctx);
    }
    if (nullity > 0) {
        return ebi_fail(ctx, EB_ERR_INPUT, "%s is singular: its rank is %ld, not %ld",
                        a->radius ? "the matrix of midpoints" : "the matrix", a->rows - nullity,
                        a->rows);
    }
    return status;
}

eb_status eb_inverse(acb_mat_t out, const eb_exact *a, eb_route route, eb_ctx *ctx)
{
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_inverse(out, r.input[0], route, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    task t = {out, a, .route = route};
    eb_status status = check(&t, ctx);
    if (status == EB_OK && a->rows > 0) {
        acb_mat_indeterminate(out);
        status = ebi_dispatch(&(ebi_driver){prove, run, guard_bits(&t), refer, measure}, &t, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
