/* The way for graded spectra: docs/algorithms.md. It starts as ebi_way_all does, and goes on as
 * that unless the start shows a graded spectrum, so other matrices pay nothing for it. */
#include <float.h>

#include "approximate/graded/factor.h"
#include "certify/graded/graded.h"
#include "refine/graded.h"
#include "refine/refine.h"
#include "solve/enclose/way.h"

/* Values that are fewer bits than this above the last place of the largest are hidden by it. */
enum { NOISE = 9 };

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    return ctx->method == EB_METHOD_AUTO && ctx->goal == EBI_GOAL_DIGITS && !ctx->paper &&
           !problem->query.pencil && problem->a->rows > 1;
}

/* The bits that a spectrum must span for this way to pay. */
static slong least_range(const eb_ctx *ctx)
{
    enum { DOUBLED_AT = 384 };
    const slong cutoff = ebi_min(ctx->cutoff[EBI_CUTOFF_GRADED], EB_MAX_BITS);
    return cutoff + cutoff * ctx->bits / DOUBLED_AT;
}

/* Whether the selection goes deep into the hidden indices low .. high - 1, which lie about 0. */
static bool selects_hidden(const ebi_problem *problem, slong low, slong high)
{
    const eb_query *query = &problem->query;
    const slong shallow = (high - low) / 4;
    if (query->select == EB_SELECT_INDEX) {
        return query->first + query->count > low + (low > 0 ? shallow : 0) &&
               query->first < high - (high < problem->a->rows ? shallow : 0);
    }
    return query->select == EB_SELECT_ALL || ((!query->low || fmpq_sgn(query->low) <= 0) &&
                                              (!query->high || fmpq_sgn(query->high) >= 0));
}

/* Whether d hides a quarter of its values, and these would span enough bits if they fell as fast as
 * the others. */
static bool looks_graded(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_mat *d = &problem->d;
    const slong depth = d->bits - NOISE;
    const slong floor = ebi_mat_exponent(d) - depth;
    slong low = 0;
    slong hidden = 0;
    for (slong j = 0; j < d->rows; j++) {
        const bool visible = mpfr_regular_p(d->re + j) && mpfr_get_exp(d->re + j) > floor;
        low += visible && mpfr_signbit(d->re + j);
        hidden += !visible;
    }
    return 4 * hidden >= d->rows &&
           depth * d->rows / ebi_max(d->rows - hidden, 1) >= least_range(ctx) &&
           selects_hidden(problem, low, low + hidden);
}

/* More bits mend any finite ball, unless the input has radii or the precision is at its cap. */
static bool is_answered(const ebi_problem *problem, const eb_ctx *ctx)
{
    const ebi_enclosure *enclosure = &problem->enclosure;
    const bool last_chance =
        ebi_exact_has_given_radii(problem->a) || ctx->bits >= ebi_ctx_max_bits(ctx);
    for (slong k = 0; k < enclosure->count; k++) {
        const bool missed =
            ebi_value_deficit(enclosure->values + k, NULL, ctx) > 0 ||
            (problem->query.vectors && ebi_deficit(enclosure->vector_radius + k, NULL, ctx) > 0);
        if (!arb_is_finite(enclosure->values + k) || (last_chance && missed)) {
            return false;
        }
    }
    return true;
}

/* Leaves the balls infinite if the pairs do not converge. */
static void solve_factored(ebi_problem *problem, ebi_graded_factor *f, eb_ctx *ctx)
{
    /* The first attempt has 2 log n bits for the rounding of products, which refinement adds. */
    const slong target = ctx->bits - 2 * ebi_log2_ceil(f->g.rows) - 6;
    const bool vectors = problem->query.vectors;
    ebi_graded_pairs p = {ebi_graded_factor_columns(f, ctx->bits + FLINT_BITS, ctx), &f->sign,
                          .size = f->size};
    const bool converged = ebi_graded_start(&p, ctx) && ebi_graded_refine(&p, target, vectors, ctx);
    eb_mat_clear(&p.l);
    if (converged) {
        ebi_graded_factor_finish(f, &p.d, ctx);
        const ebi_graded_offer offer = {f->shift,    f->scale, &f->g, &f->sign, f->bits,
                                        &f->inverse, f->size,  &p.d,  &p.y};
        const slong growth = ebi_max(ebi_mat_exponent(&p.y), 0);
        eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_max(ctx->bits + 2 * growth, p.y.bits));
        ebi_certify_graded(&problem->enclosure, &problem->x, problem->a, &offer,
                           ebi_problem_vector_goal(problem), &certifier);
    }
    eb_mat_clear(&p.d);
    eb_mat_clear(&p.y);
}

/* An ebi_shortcut. */
static bool solve_graded(ebi_problem *problem, eb_ctx *ctx)
{
    if (!looks_graded(problem, ctx)) {
        return false;
    }
    /* Bits that refinement added in vain were for the range, which only the factor needs. */
    const slong usual = ctx->goal_bits + ebi_problem_guard_bits(problem, ctx);
    const bool refined = problem->d.bits > DBL_MANT_DIG;
    eb_ctx relative = ebi_ctx_at(ctx, refined ? ebi_min(usual, ctx->bits) : ctx->bits);
    ebi_graded_factor f;
    const bool factored =
        ebi_graded_factor_init(&f, problem->a, least_range(&relative), ctx->bits, &relative);
    if (factored) {
        eb_mat_clear(&problem->d);
        ebi_error_clear(&problem->shares);
        solve_factored(problem, &f, &relative);
        problem->declined = !is_answered(problem, ctx);
    }
    if (factored && !problem->declined) {
        ebi_used_method(ctx, "graded");
        ebi_used_bits(ctx, f.g.bits);
        ebi_tally(ctx, "graded spectra", 1);
    }
    ebi_graded_factor_clear(&f);
    return factored;
}

/* Vectors without values are from this way. If its answer for ball input was not enough, the next
 * way tells whether the radii are to blame. */
static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    problem->declined =
        ebi_exact_has_given_radii(problem->a) && problem->x.cols > 0 && problem->d.rows == 0;
    return problem->declined ? EB_OK : ebi_way_all_prove(problem, solve_graded, ctx);
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    return ebi_way_all.run(problem, ctx);
}

const ebi_way ebi_way_graded = {applies, prove, run, NULL};
