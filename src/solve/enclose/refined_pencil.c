/* The way for a pencil whose B is well conditioned: LAPACK's pairs are refined and proved as they
 * are, without a congruence. */
#include "approximate/diagonalize.h"
#include "certify/applications/pencil.h"
#include "certify/multiple.h"
#include "core/block.h"
#include "core/process/memory.h"
#include "solve/enclose/way.h"

/* The most bits that the condition of B may cost. LAPACK's start loses them too. */
enum { MOST_LOST = 16 };

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_exact *b = problem->query.pencil;
    return b && !b->radius && !problem->a->radius && ebi_takes_shortcuts(ctx) &&
           b->rows >= ctx->cutoff[EBI_CUTOFF_LIFT];
}

/* Lifts, and refines the rest of the way. */
static bool improve(ebi_problem *problem, const eb_mat *a, const eb_mat *b, eb_ctx *ctx)
{
    const ebi_refine_goal goal = problem->query.vectors ? EBI_REFINE_VECTORS : EBI_REFINE_VALUES;
    return ebi_refine_lift(&problem->d, &problem->x, a, b, goal, ctx) ||
           (problem->x.cols > 0 &&
            ebi_refine_pencil(&problem->d, &problem->x, a, b, goal, ctx) == EB_OK);
}

/* Whether the pairs of (A, B) are found and proved. */
static bool solve(ebi_problem *problem, const ebi_ball *a, const ebi_ball *b, eb_ctx *ctx)
{
    const double start = ebi_now();
    if (!ebi_refine_start_pencil(&problem->d, &problem->x, &a->mid, &b->mid, ctx)) {
        return false;
    }
    const slong lost = ebi_refine_pencil_loss(&problem->x, &b->mid, ctx);
    eb_ctx own = ebi_ctx_at(ctx, ctx->bits + lost);
    if (lost > MOST_LOST || !improve(problem, &a->mid, &b->mid, &own)) {
        return false;
    }
    ebi_stage(ctx, "refine", start);
    ebi_used_method(ctx, "refine");
    ebi_used_bits(ctx, own.bits);
    eb_ctx certifier = ebi_ctx_certifier(ctx, own.bits);
    ebi_certify_ball_pencil(&problem->enclosure, a, b, &problem->d, &problem->x,
                            ebi_problem_vector_goal(problem), &certifier);
    return _arb_vec_is_finite(problem->enclosure.values, problem->enclosure.count);
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_field field = ebi_problem_field(problem);
    const eb_ctx finer = ebi_ctx_at(ctx, ctx->bits + MOST_LOST);
    /* B and B X, beside an eigenproblem. The next way needs less. */
    const double bytes =
        2 * ebi_mat_bytes(n, n, field, finer.bits) + ebi_diagonalize_bytes(n, field, finer.bits);
    problem->declined = finer.bits > ebi_ctx_max_bits(ctx) || !ebi_memory_fits(ctx, bytes);
    const eb_status status = problem->declined ? EB_OK : ebi_check_memory(ctx, bytes, "the pencil");
    if (status != EB_OK || problem->declined) {
        return status;
    }
    ebi_block_expect(bytes);
    eb_mat_clear(&problem->x);
    eb_mat_clear(&problem->d);
    fmpz_t q, p;
    fmpz_init(q);
    fmpz_init(p);
    ebi_ball a = ebi_ball_of_multiple(q, problem->a, EBI_HERMITIAN, &finer);
    ebi_ball b = ebi_ball_of_multiple(p, problem->query.pencil, EBI_HERMITIAN, &finer);
    problem->declined = !solve(problem, &a, &b, ctx);
    if (!problem->query.vectors || problem->declined) {
        eb_mat_clear(&problem->x);
    }
    eb_mat_clear(&problem->d);
    if (!problem->declined) {
        ebi_pencil_divide(&problem->enclosure, &problem->x, q, p, &finer);
        ebi_tally(ctx, "refined pencils", 1);
    }
    ebi_ball_clear(&a);
    ebi_ball_clear(&b);
    fmpz_clear(q);
    fmpz_clear(p);
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    return ebi_way_pencil.run(problem, ctx);
}

const ebi_way ebi_way_refined_pencil = {applies, prove, run, NULL};
