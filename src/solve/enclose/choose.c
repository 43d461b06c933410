/* The choice of a way, and its passes. */
#include "certify/applications/derived.h"
#include "certify/recentre.h"
#include "solve/enclose/way.h"

/* The last one always applies and never declines. Blocks stand again after
 * few_vectors, to which they may leave a problem that it then declines. */
static const ebi_way *const ways[] = {
    &ebi_way_blocks, &ebi_way_few_vectors, &ebi_way_blocks,   &ebi_way_sparse,
    &ebi_way_sliced, &ebi_way_kernel,      &ebi_way_selected, &ebi_way_refined_pencil,
    &ebi_way_pencil, &ebi_way_graded,      &ebi_way_all};

/* The sparse selection measures errors against gaps, so it needs no guard bits for the order. Only
 * the entries of a pencil's vectors lose the root of the margin by which B is proved definite. */
enum { SPARSE_GUARD = 8, PENCIL_GUARD = 24 };

static size_t choose(const ebi_problem *problem, const eb_ctx *ctx)
{
    size_t index = problem->first_way;
    while (!ways[index]->applies(problem, ctx)) {
        index++;
    }
    return index;
}

bool ebi_problem_takes_all(const ebi_problem *problem, const eb_ctx *ctx)
{
    const ebi_way *way = ways[choose(problem, ctx)];
    return way == &ebi_way_refined_pencil || way == &ebi_way_pencil || way == &ebi_way_graded ||
           way == &ebi_way_all;
}

/* One log n for the rounding errors of a product, and one for the gaps, or the least value, of a
 * typical spectrum. */
slong ebi_problem_guard_bits(const ebi_problem *problem, const eb_ctx *ctx)
{
    const slong size = ebi_log2_ceil(problem->a->rows);
    if (ebi_way_sparse.applies(problem, ctx) && !ebi_way_few_vectors.applies(problem, ctx)) {
        return problem->query.vectors && problem->query.pencil ? SPARSE_GUARD + PENCIL_GUARD
                                                               : SPARSE_GUARD;
    }
    const bool schoenhage = ebi_ctx_reduction(ctx) == EB_REDUCTION_SCHOENHAGE;
    const slong usual = (problem->query.vectors || schoenhage ? 3 : 2) * size + 12;
    return ebi_way_kernel.applies(problem, ctx)
               ? ebi_max(usual, ebi_way_kernel_guard_bits(problem->a, ctx))
               : usual;
}

/* Leaves the problem to the ways after this one, for good. */
static void leave_way(ebi_problem *problem, size_t index)
{
    problem->declined = false;
    problem->first_way = index + 1;
    ebi_problem_keep(problem, NULL, NULL);
    if (!problem->started) {
        eb_mat_clear(&problem->x);
        eb_mat_clear(&problem->d);
    }
    problem->started = false;
    ebi_error_clear(&problem->shares);
}

static eb_status pass(ebi_problem *problem, bool proving, eb_ctx *ctx)
{
    for (;;) {
        const size_t index = choose(problem, ctx);
        const ebi_way *way = ways[index];
        const eb_status status = (proving || !way->run ? way->prove : way->run)(problem, ctx);
        if (status != EB_OK || !problem->declined) {
            return status;
        }
        leave_way(problem, index);
    }
}

static size_t position(const ebi_way *way)
{
    size_t index = 0;
    while (ways[index] != way) {
        index++;
    }
    return index;
}

/* No other way keeps a state. A band goes on to its reduction. */
bool ebi_problem_leave_selection(ebi_problem *problem)
{
    if (!problem->kept || !ebi_problem_is_small(problem)) {
        return false;
    }
    leave_way(problem, position(&ebi_way_sparse));
    problem->wholly = true;
    return true;
}

eb_status ebi_problem_enclose(ebi_problem *problem, eb_ctx *ctx)
{
    const eb_status status = pass(problem, true, ctx);
    ebi_bound_spectrum_below(problem->norm, &problem->enclosure, problem->a, problem->query.pencil);
    return status;
}

eb_status ebi_problem_run(ebi_problem *problem, eb_ctx *ctx)
{
    const eb_status status = pass(problem, false, ctx);
    ebi_enclosure_make_bare(&problem->enclosure);
    return status;
}

/* With vectors the certificate covers all indices, and so must the reference. */
eb_status ebi_problem_refer(ebi_problem *problem, eb_ctx *ctx)
{
    ebi_problem finer = {.a = problem->a, .query = problem->query};
    if (problem->query.vectors) {
        finer.query = (eb_query){.pencil = problem->query.pencil};
    }
    const eb_status status = ebi_problem_enclose(&finer, ctx);
    problem->reference = finer.enclosure;
    finer.enclosure = (ebi_enclosure){0};
    ebi_problem_clear(&finer);
    return status;
}

eb_status ebi_problem_measure(ebi_problem *problem, eb_ctx *ctx)
{
    ebi_recentre_on_run(&problem->reference, &problem->enclosure);
    if (!problem->query.vectors) {
        ebi_enclosure_clear(&problem->enclosure);
        problem->enclosure = problem->reference;
        problem->reference = (ebi_enclosure){0};
        return EB_OK;
    }
    const eb_status status = ways[choose(problem, ctx)]->check(problem, ctx);
    ebi_recentre_values(&problem->enclosure, &problem->d);
    ebi_enclosure_take_narrower(&problem->enclosure, &problem->reference);
    return status;
}
