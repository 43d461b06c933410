/* The driver for counts of eigenvalues about a shift. */
#include "certify/applications/derived.h"
#include "solve/enclose/problem.h"
#include "solve/loop/rounds.h"

/* With the guard bits, the first attempt is at about double precision. */
enum { START_BITS = 24 };

typedef struct {
    ebi_problem problem;
    ebi_point shift;
    eb_inertia_counts counts;
} search;

static eb_status count(search *s, slong *deficit, eb_ctx *ctx)
{
    const eb_status status = ebi_problem_place(&s->problem, &s->shift, ctx);
    s->counts = ebi_certify_inertia(&s->shift, s->problem.a->rows);
    *deficit = s->counts.undecided > 0 ? EBI_DEFICIT_UNKNOWN : 0;
    return status;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    eb_ctx finest = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
    eb_status status = ebi_problem_enclose(&s->problem, &finest);
    if (status == EB_OK) {
        status = count(s, deficit, ctx);
    }
    return status == EB_OK ? ebi_check_radii(*deficit, &s->problem.shares, ctx) : status;
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    search *s = state;
    s->problem.counts_only = true;
    eb_ctx rough = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, START_BITS);
    const slong guard_bits = ebi_problem_guard_bits(&s->problem, ctx);
    const eb_status status = ebi_raise_precision(attempt, s, guard_bits, &rough);
    return status == EB_NOT_REACHED && ebi_problem_leave_selection(&s->problem)
               ? ebi_raise_precision(attempt, s, guard_bits, &rough)
               : status;
}

static eb_status run(void *state, eb_ctx *ctx)
{
    search *s = state;
    const eb_status status = ebi_problem_run(&s->problem, ctx);
    if (status == EB_OK) {
        slong below = 0;
        slong end = 0;
        ebi_problem_bare_indices(&below, &end, &s->problem, s->shift.value);
        s->counts = (eb_inertia_counts){below, end - below, s->problem.a->rows - end, 0};
    }
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    return ebi_problem_refer(&((search *)state)->problem, ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    const eb_status status = ebi_problem_measure(&s->problem, ctx);
    return status == EB_OK ? count(s, deficit, ctx) : status;
}

eb_status eb_inertia(eb_inertia_counts *out, const eb_exact *a, const eb_exact *b,
                     const fmpq_t shift, eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(b)) {
        ebi_rounds r = {.given = {a, b}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_inertia(out, r.input[0], r.input[1], shift, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, b);
    ctx = &capped;
    const fmpq zero = {0, 1};
    const fmpq *point = shift ? shift : &zero;
    const eb_query query = {EB_SELECT_INTERVAL, .low = point, .high = point, .pencil = b};
    search s = {.shift.value = point, .counts.undecided = a->rows};
    eb_status status = ebi_problem_init(&s.problem, a, &query, ctx);
    if (status == EB_OK && a->rows > 0) {
        const slong guard_bits = ebi_problem_guard_bits(&s.problem, ctx);
        status = ebi_dispatch(&(ebi_driver){prove, run, guard_bits, refer, measure}, &s, ctx);
    }
    if (status == EB_NOT_REACHED) {
        status = ebi_fail(ctx, status, "%ld of the eigenvalues cannot be told from the shift; %s",
                          s.counts.undecided, eb_ctx_message(ctx));
    }
    *out = s.counts;
    ebi_problem_clear(&s.problem);
    return ebi_leave(caller, status, ctx);
}
