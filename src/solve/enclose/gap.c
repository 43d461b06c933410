#include "solve/enclose/gap.h"

/* Balls that still overlap at this precision are worth a question in exact arithmetic. */
enum { SUSPICIOUS_BITS = 48 };

/* Without a cap from the caller, the least that is tried to part two values of a large matrix. */
enum { LARGE_OVERLAPS = 3, LARGE_BITS = 1024 };

static const fmpq origin = {0, 1};

eb_status ebi_gap_init(ebi_gap_search *s, const eb_exact *a, const eb_exact *b, slong k, bool whole,
                       eb_ctx *ctx)
{
    *s = (ebi_gap_search){.k = k, .whole = whole, .zero.value = &origin};
    arb_zero_pm_inf(s->gap);
    arb_zero_pm_inf(s->midpoint);
    fmpq_init(s->fraction);
    const eb_status status = ebi_problem_init(&s->problem, a, &(eb_query){.pencil = b}, ctx);
    s->problem.relative = true;
    ebi_multiples_init(&s->multiples, s->problem.a, s->problem.query.pencil);
    if (!whole && k > 0) {
        s->problem.query = (eb_query){EB_SELECT_INDEX, k - 1, 2, .pencil = s->problem.query.pencil};
    }
    return status;
}

void ebi_gap_clear(ebi_gap_search *s)
{
    ebi_multiples_clear(&s->multiples);
    ebi_problem_clear(&s->problem);
    fmpq_clear(s->fraction);
    arb_clear(s->gap);
    arb_clear(s->midpoint);
}

/* The balls on both sides of the gap. */
static arb_srcptr pair(const ebi_gap_search *s)
{
    return s->problem.enclosure.values + s->k - 1 - s->problem.enclosure.first;
}

/* Most multiple eigenvalues are simple fractions, and one rank costs far less than the
 * characteristic polynomial. Sets *promising if the fraction is a multiple eigenvalue. */
static eb_status try_fraction(bool *promising, ebi_gap_search *s, eb_ctx *ctx)
{
    fmpq_t guess;
    fmpq_init(guess);
    const bool simple = ebi_guess_fraction(guess, pair(s), 2);
    if (simple && !(s->at_guess.value && fmpq_equal(guess, s->fraction))) {
        fmpq_swap(guess, s->fraction);
        s->at_guess = (ebi_point){.value = s->fraction};
    }
    fmpq_clear(guess);
    const eb_status status = simple ? ebi_problem_place(&s->problem, &s->at_guess, ctx) : EB_OK;
    s->closed = simple && status == EB_OK && ebi_point_closes_gap(&s->at_guess, s->k);
    *promising = simple && s->at_guess.nullity > 1;
    return status;
}

static eb_status try_polynomial(ebi_gap_search *s, eb_ctx *ctx)
{
    ebi_problem *problem = &s->problem;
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
    return status == EB_OK ? ebi_multiples_close_gap(&s->closed, &s->multiples, &problem->enclosure,
                                                     s->k, &exact)
                           : status;
}

/* docs/proofs.md, "Gaps". Tries to prove that the gap is 0: by a fraction, and by the polynomial
 * only once twice the precision has failed to part the values. */
static eb_status try_to_close(ebi_gap_search *s, eb_ctx *ctx)
{
    const eb_exact *b = s->problem.query.pencil;
    const bool last = ctx->bits >= ebi_ctx_max_bits(ctx);
    if ((ctx->bits < SUSPICIOUS_BITS && !last) || s->problem.a->radius || (b && b->radius) ||
        !_arb_vec_is_finite(pair(s), 2)) {
        return EB_OK;
    }
    bool promising = false;
    const eb_status status = try_fraction(&promising, s, ctx);
    if (status != EB_OK || s->closed || promising) {
        return status;
    }
    if (!ebi_problem_is_small(&s->problem) && ++s->overlaps >= LARGE_OVERLAPS &&
        ctx->bits >= LARGE_BITS && !s->tireless) {
        ebi_gap_update(s, ctx);
        return ebi_fail(
            ctx, EB_NOT_REACHED,
            "the two values agree at %ld bits and are no simple fraction; the matrix is "
            "too large to prove them equal by its characteristic polynomial, and only a stated cap "
            "on the precision looks further",
            ctx->bits);
    }
    return ebi_problem_is_small(&s->problem) && (s->overlaps++ > 0 || last) ? try_polynomial(s, ctx)
                                                                            : EB_OK;
}

slong ebi_gap_update(ebi_gap_search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    ebi_certify_gap(s->gap, s->midpoint, pair(s), s->closed, ctx->bits + FLINT_BITS);
    if (s->closed) {
        /* A closed gap is no measure, so its midpoint is held to the goal of an eigenvalue. */
        return s->whole ? 0 : ebi_value_deficit(s->midpoint, s->problem.norm, ctx);
    }
    return ebi_max(
        ebi_max(ebi_gap_deficit(s->gap, 1, s->gap, ctx),
                ebi_gap_deficit(s->midpoint, 1, s->gap, ctx)),
        ebi_gap_deficit(enclosure->values, s->whole ? enclosure->count : 0, s->gap, ctx));
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_gap_search *s = state;
    /* Ways may stop at the goal, which here is all that the precision can give. */
    eb_ctx finest = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
    eb_status status = ebi_problem_enclose(&s->problem, &finest);
    if (status == EB_OK && !s->closed && arb_overlaps(pair(s), pair(s) + 1)) {
        status = try_to_close(s, &finest);
    }
    if (status == EB_OK && s->closed && !s->whole && arb_contains_zero(pair(s))) {
        status = ebi_problem_place(&s->problem, &s->zero, ctx);
    }
    if (status != EB_OK) {
        return status;
    }
    *deficit = ebi_gap_update(s, ctx);
    return ebi_check_radii(*deficit, &s->problem.shares, ctx);
}

/* A typical gap is 1/n of the norm, or somewhat less. */
slong ebi_gap_guard_bits(const ebi_gap_search *s, const eb_ctx *ctx)
{
    return ebi_problem_guard_bits(&s->problem, ctx) + ebi_log2_ceil(s->problem.a->rows);
}

eb_status ebi_gap_find(ebi_gap_search *s, eb_route route, eb_ctx *ctx)
{
    const ebi_loop loop = route == EB_ROUTE_PAPER ? ebi_square_eps : ebi_raise_precision;
    return loop(attempt, s, ebi_gap_guard_bits(s, ctx), ctx);
}
