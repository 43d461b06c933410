/* The driver for spectral gaps. */
#include "solve/drivers/gap.h"

#include "approximate/function.h"

/* Balls that still overlap at this precision are worth a question in exact arithmetic. */
enum { SUSPICIOUS_BITS = 48 };

static const fmpq origin = {0, 1};

eb_status ebi_gap_init(ebi_gap_search *s, const eb_exact *a, const eb_exact *b, slong k, bool whole,
                       eb_ctx *ctx)
{
    *s = (ebi_gap_search){.k = k, .whole = whole, .zero.point = &origin};
    arb_zero_pm_inf(s->gap);
    arb_zero_pm_inf(s->midpoint);
    ebi_multiples_init(&s->multiples, a, b);
    return ebi_problem_init(&s->problem, a, &(eb_query){.pencil = b}, ctx);
}

void ebi_gap_clear(ebi_gap_search *s)
{
    ebi_problem_clear(&s->problem);
    ebi_multiples_clear(&s->multiples);
    arb_clear(s->gap);
    arb_clear(s->midpoint);
}

/* The balls on both sides of the gap. */
static arb_srcptr pair(const ebi_gap_search *s)
{
    return s->problem.enclosure.values + s->k - 1 - s->problem.enclosure.first;
}

/* Grows the run of balls about the gap until its hull misses both neighbours. The eigenvalues are
 * sorted, so the hull then holds those of the run and no others. */
static slong isolate(slong *first, const ebi_gap_search *s, slong bits)
{
    const ebi_enclosure *e = &s->problem.enclosure;
    slong end = s->k + 1;
    *first = s->k - 1;
    arb_t hull;
    arb_init(hull);
    arb_union(hull, e->values + *first, e->values + s->k, bits);
    for (slong before = 0; before < end - *first;) {
        before = end - *first;
        if (*first > 0 && !arb_lt(e->values + *first - 1, hull)) {
            arb_union(hull, hull, e->values + --*first, bits);
        }
        if (end < e->count && !arb_gt(e->values + end, hull)) {
            arb_union(hull, hull, e->values + end++, bits);
        }
    }
    arb_clear(hull);
    return end - *first;
}

/* docs/proofs.md, "Gaps". Tries to prove that the gap is 0. */
static eb_status try_to_close(ebi_gap_search *s, eb_ctx *ctx)
{
    ebi_problem *problem = &s->problem;
    const eb_exact *b = problem->query.pencil;
    const bool early = ctx->bits < ebi_min(SUSPICIOUS_BITS, ebi_ctx_max_bits(ctx));
    if (early || problem->a->radius || (b && b->radius) || !_arb_vec_is_finite(pair(s), 2)) {
        return EB_OK;
    }
    eb_ctx exact = ebi_ctx_certifier(ctx, ctx->bits);
    slong distinct = 0;
    eb_status status = ebi_multiples_distinct(&distinct, &s->multiples, &exact);
    if (status != EB_OK || distinct == problem->a->rows) {
        return status;
    }
    problem->query.select = EB_SELECT_ALL;
    if (problem->enclosure.count < problem->a->rows) {
        status = ebi_problem_enclose(problem, ctx);
    }
    if (status == EB_OK) {
        slong first = 0;
        const slong count = isolate(&first, s, ctx->bits + FLINT_BITS);
        status = ebi_multiples_equal(&s->closed, &s->multiples, problem->enclosure.values + first,
                                     count, &exact);
    }
    return status;
}

/* A closed gap is no measure, so its midpoint is held to the goal of an eigenvalue. */
static eb_status finish_closed(ebi_gap_search *s, slong *deficit, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    if (!s->whole && arb_contains_zero(pair(s))) {
        status = ebi_settle(&s->zero, &s->problem, ctx);
    }
    arb_zero(s->gap);
    arb_set(s->midpoint, pair(s));
    *deficit = s->whole ? 0 : ebi_value_deficit(s->midpoint, s->problem.norm, ctx);
    return status;
}

static slong measure_deficit(const ebi_gap_search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *e = &s->problem.enclosure;
    mag_ptr radius = ebi_mag_vec(2);
    mag_ptr scale = radius + 1;
    mag_set(radius, arb_radref(s->gap));
    mag_max(radius, radius, arb_radref(s->midpoint));
    for (slong i = 0; s->whole && i < e->count; i++) {
        mag_max(radius, radius, arb_radref(e->values + i));
    }
    /* Half the gap is at most the norm, so this meets an eps goal in both its senses. */
    arb_get_mag_lower(scale, s->gap);
    mag_mul_2exp_si(scale, scale, -1);
    const slong deficit = ebi_deficit(radius, scale, ctx);
    _mag_vec_clear(radius, 2);
    return deficit;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_gap_search *s = state;
    const bool fixed = !ctx->certify || ctx->goal == EBI_GOAL_BITS;
    /* Routes may stop at the goal, which here is all that the precision can give. */
    eb_ctx run = fixed ? *ctx : ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
    eb_status status = ebi_problem_enclose(&s->problem, &run);
    if (status == EB_OK && !fixed && !s->closed && arb_overlaps(pair(s), pair(s) + 1)) {
        status = try_to_close(s, &run);
    }
    if (status != EB_OK) {
        return status;
    }
    if (s->closed) {
        return finish_closed(s, deficit, ctx);
    }
    arb_sub(s->gap, pair(s) + 1, pair(s), ctx->bits + FLINT_BITS);
    arb_add(s->midpoint, pair(s) + 1, pair(s), ctx->bits + FLINT_BITS);
    arb_mul_2exp_si(s->midpoint, s->midpoint, -1);
    *deficit = measure_deficit(s, ctx);
    return *deficit > 0 && !fixed ? ebi_check_radii(s->problem.rounding, s->problem.radii, ctx)
                                  : EB_OK;
}

eb_status ebi_gap_find(ebi_gap_search *s, eb_route route, eb_ctx *ctx)
{
    if (!s->whole) {
        s->problem.query.select = EB_SELECT_INDEX;
        s->problem.query.first = s->k - 1;
        s->problem.query.count = 2;
    }
    /* A typical gap is 1/n of the norm, or somewhat less. */
    const slong guard_bits =
        ebi_problem_guard_bits(&s->problem, ctx) + ebi_log2_ceil(s->problem.a->rows);
    const ebi_loop loop = route == EB_ROUTE_PAPER ? ebi_square_eps : ebi_raise_precision;
    return loop(attempt, s, guard_bits, ctx);
}

eb_status eb_gap(arb_t gap, arb_t midpoint, const eb_exact *a, const eb_exact *b, slong k,
                 eb_route route, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    ebi_gap_search s;
    eb_status status = ebi_gap_init(&s, a, b, k, false, ctx);
    if (status == EB_OK) {
        status = ebi_route_choose(&route, ctx);
    }
    if (status == EB_OK && (k < 1 || k >= a->rows)) {
        status = ebi_fail(ctx, EB_ERR_INPUT,
                          "index %ld is out of range: a gap needs an eigenvalue on each side, and "
                          "the matrix has %ld",
                          k, a->rows);
    }
    if (status == EB_OK) {
        status = ebi_gap_find(&s, route, ctx);
    }
    arb_swap(gap, s.gap);
    arb_swap(midpoint, s.midpoint);
    ebi_gap_clear(&s);
    return ebi_leave(caller, status, ctx);
}
