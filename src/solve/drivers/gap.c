/* The driver for spectral gaps. */
#include "solve/enclose/gap.h"
#include "approximate/function.h"
#include "solve/loop/rounds.h"

typedef struct {
    ebi_gap_search search;
    eb_route route;
} task;

static eb_status prove(void *state, eb_ctx *ctx)
{
    task *t = state;
    const eb_status status = ebi_gap_find(&t->search, t->route, ctx);
    if (status != EB_NOT_REACHED || !ebi_problem_leave_selection(&t->search.problem)) {
        return status;
    }
    /* A fraction gets another chance to close the gap, since that narrows the midpoint. */
    t->search.closed = false;
    t->search.overlaps = 0;
    return ebi_gap_find(&t->search, t->route, ctx);
}

static eb_status run(void *state, eb_ctx *ctx)
{
    task *t = state;
    const eb_status status = ebi_problem_run(&t->search.problem, ctx);
    if (status == EB_OK) {
        ebi_gap_update(&t->search, ctx);
    }
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    return ebi_problem_refer(&((task *)state)->search.problem, ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    task *t = state;
    const eb_status status = ebi_problem_measure(&t->search.problem, ctx);
    *deficit = ebi_gap_update(&t->search, ctx);
    return status;
}

eb_status eb_gap(arb_t gap, arb_t midpoint, const eb_exact *a, const eb_exact *b, slong k,
                 eb_route route, eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(b)) {
        ebi_rounds r = {.given = {a, b}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_gap(gap, midpoint, r.input[0], r.input[1], k, route, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    const bool cap_is_stated = ctx->max_bits > 0;
    eb_ctx capped = ebi_ctx_for_input(ctx, a, b);
    ctx = &capped;
    task t = {.route = route};
    eb_status status = ebi_gap_init(&t.search, a, b, k, false, ctx);
    t.search.tireless = cap_is_stated;
    if (status == EB_OK) {
        status = ebi_route_choose(&t.route, ctx);
    }
    if (status == EB_OK && (k < 1 || k >= a->rows)) {
        status = ebi_fail(ctx, EB_ERR_INPUT,
                          "index %ld is out of range: a gap needs an eigenvalue on each side, and "
                          "the matrix has %ld",
                          k, a->rows);
    }
    if (status == EB_OK) {
        const ebi_driver driver = {prove, run, ebi_gap_guard_bits(&t.search, ctx), refer, measure};
        status = ebi_dispatch(&driver, &t, ctx);
    }
    arb_swap(gap, t.search.gap);
    arb_swap(midpoint, t.search.midpoint);
    ebi_gap_clear(&t.search);
    return ebi_leave(caller, status, ctx);
}
