/* The driver for counts of eigenvalues about a shift. */
#include <eigball/gap.h>

#include "solve/enclose/point.h"
#include "solve/loop/mode.h"

/* With the guard bits, the first attempt is at about double precision. */
enum { START_BITS = 24 };

typedef struct {
    ebi_problem problem;
    ebi_mark mark;
    eb_inertia_counts counts;
} search;

/* One ball on a side puts all the values beyond it there too. */
static void count_sides(search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *e = &s->problem.enclosure;
    const slong n = s->problem.a->rows;
    eb_inertia_counts *counts = &s->counts;
    *counts = (eb_inertia_counts){.below = e->first, .above = n - e->first - e->count};
    arb_t ball;
    arb_init(ball);
    for (slong k = 0; k < e->count; k++) {
        arb_set(ball, e->values + k);
        if (!ctx->certify) {
            mag_zero(arb_radref(ball));
        }
        const int side = ebi_side(ball, s->mark.point);
        if (side < 0) {
            counts->below = e->first + k + 1;
        } else if (side > 0) {
            counts->above = ebi_max(counts->above, n - e->first - k);
        }
    }
    arb_clear(ball);
    *(ctx->certify ? &counts->undecided : &counts->at) = n - counts->below - counts->above;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    const bool fixed = !ctx->certify || ctx->goal == EBI_GOAL_BITS;
    eb_ctx run = fixed ? *ctx : ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
    eb_status status = ebi_problem_enclose(&s->problem, &run);
    if (status != EB_OK) {
        return status;
    }
    count_sides(s, ctx);
    if (s->counts.undecided > 0) {
        status = ebi_settle(&s->mark, &s->problem, &run);
    }
    if (s->mark.settled) {
        const slong above = s->problem.a->rows - s->mark.below - s->mark.at;
        s->counts = (eb_inertia_counts){s->mark.below, s->mark.at, above, 0};
    }
    *deficit = s->counts.undecided > 0 ? EBI_DEFICIT_UNKNOWN : 0;
    if (status == EB_OK && *deficit > 0) {
        status = ebi_check_radii(s->problem.rounding, s->problem.radii, ctx);
    }
    return status;
}

eb_status eb_inertia(eb_inertia_counts *out, const eb_exact *a, const eb_exact *b,
                     const fmpq_t shift, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const fmpq zero = {0, 1};
    const fmpq *point = shift ? shift : &zero;
    const eb_query query = {EB_SELECT_INTERVAL, .low = point, .high = point, .pencil = b};
    search s = {.mark.point = point, .counts.undecided = a->rows};
    eb_status status = ebi_problem_init(&s.problem, a, &query, ctx);
    if (status == EB_OK && a->rows > 0) {
        const bool fixed = !ctx->certify || ctx->goal == EBI_GOAL_BITS;
        eb_ctx rough = fixed ? *ctx : ebi_ctx_aiming(ctx, EBI_GOAL_EPS, START_BITS);
        status = ebi_raise_precision(attempt, &s, ebi_problem_guard_bits(&s.problem, ctx), &rough);
    }
    if (status == EB_NOT_REACHED) {
        status = ebi_fail(ctx, status, "%ld of the eigenvalues cannot be told from the shift; %s",
                          s.counts.undecided, eb_ctx_message(ctx));
    }
    *out = s.counts;
    ebi_problem_clear(&s.problem);
    return ebi_leave(caller, status, ctx);
}
