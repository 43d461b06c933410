/* Checking a question about a spectrum, and the state that its attempts share. */
#include "solve/enclose/problem.h"

#include "matrix/balls/packed.h"
#include "solve/enclose/blocks.h"

static eb_status check_pencil(const eb_exact *a, const eb_exact *b, eb_ctx *ctx)
{
    if (eb_exact_check_hermitian(b, ctx) != EB_OK) {
        return ebi_fail(ctx, EB_ERR_INPUT, "B of the pencil: %s", eb_ctx_message(ctx));
    }
    if (b->rows != a->rows) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the pencil's A is %ld x %ld but its B is %ld x %ld",
                        a->rows, a->rows, b->rows, b->rows);
    }
    return EB_OK;
}

/* The highest values become a range of indices. */
static eb_status check_selection(eb_query *query, slong n, eb_ctx *ctx)
{
    switch (query->select) {
    case EB_SELECT_ALL:
        return EB_OK;
    case EB_SELECT_INDEX:
        if (query->first < 0 || query->count < 0 || query->first > n - query->count) {
            const slong last = (slong)((ulong)query->first + (ulong)query->count);
            return ebi_fail(ctx, EB_ERR_INPUT,
                            "index %ld is out of range: the matrix has %ld eigenvalues",
                            query->first < 0 ? query->first + 1 : last, n);
        }
        return EB_OK;
    case EB_SELECT_HIGHEST:
        if (query->count < 0 || query->count > n) {
            return ebi_fail(ctx, EB_ERR_INPUT,
                            "the %ld highest are out of range: the matrix has %ld eigenvalues",
                            query->count, n);
        }
        query->select = EB_SELECT_INDEX;
        query->first = n - query->count;
        return EB_OK;
    case EB_SELECT_INTERVAL:
        if (query->low && query->high && fmpq_cmp(query->low, query->high) > 0) {
            return ebi_fail(ctx, EB_ERR_INPUT, "the interval's lower end is above its upper end");
        }
        return EB_OK;
    default:
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no selection %d", (int)query->select);
    }
}

/* The lower triangle is what counts, so radii above it alone leave an exact matrix. */
static eb_status take_lower(const eb_exact **a, eb_exact **owned, eb_ctx *ctx)
{
    const eb_status status = ebi_exact_from_lower(owned, *a, ctx);
    *a = *owned ? *owned : *a;
    return status;
}

eb_status ebi_problem_init(ebi_problem *problem, const eb_exact *a, const eb_query *query,
                           eb_ctx *ctx)
{
    *problem = (ebi_problem){.a = a, .query = *query};
    eb_status status = eb_exact_check_hermitian(a, ctx);
    if (status == EB_OK && query->pencil) {
        status = check_pencil(a, query->pencil, ctx);
    }
    if (status == EB_OK) {
        status = take_lower(&problem->a, problem->owned, ctx);
    }
    if (status == EB_OK && query->pencil) {
        status = take_lower(&problem->query.pencil, problem->owned + 1, ctx);
    }
    return status == EB_OK ? check_selection(&problem->query, a->rows, ctx) : status;
}

void ebi_problem_keep(ebi_problem *problem, void *kept, void (*release)(void *))
{
    if (problem->kept) {
        problem->release(problem->kept);
    }
    problem->kept = kept;
    problem->release = release;
}

void ebi_problem_clear(ebi_problem *problem)
{
    ebi_problem_keep(problem, NULL, NULL);
    ebi_enclosure_clear(&problem->enclosure);
    ebi_enclosure_clear(&problem->reference);
    eb_mat_clear(&problem->x);
    eb_mat_clear(&problem->d);
    mag_clear(problem->norm);
    ebi_error_clear(&problem->shares);
    ebi_blocks_free(problem->blocks);
    eb_exact_free(problem->owned[0]);
    eb_exact_free(problem->owned[1]);
}

eb_status ebi_problem_place(ebi_problem *problem, ebi_point *point, eb_ctx *ctx)
{
    const eb_exact *b = problem->query.pencil;
    eb_status status = problem->blocks
                           ? ebi_blocks_place(problem, point, ctx)
                           : ebi_point_place(point, &problem->enclosure, problem->a, b, ctx);
    if (status == EB_OK && !problem->blocks && !point->placed && !point->covered &&
        point->nullity > 0) {
        ebi_problem about = {
            .a = problem->a,
            .counts_only = true,
            .query = {EB_SELECT_INTERVAL, .low = point->value, .high = point->value, .pencil = b}};
        status = ebi_problem_enclose(&about, ctx);
        if (status == EB_OK) {
            status = ebi_point_place(point, &about.enclosure, problem->a, b, ctx);
        }
        ebi_problem_clear(&about);
    }
    ebi_point_pin(&problem->enclosure, point, ctx->bits);
    return status;
}

static bool has_vectors(const ebi_problem *problem)
{
    return problem->x.cols == problem->enclosure.count && problem->x.rows == problem->a->rows;
}

void ebi_problem_get_vectors(acb_mat_t out, const ebi_problem *problem, slong first,
                             const eb_ctx *ctx)
{
    const slong offset = first - problem->enclosure.first;
    if (problem->blocks) {
        ebi_blocks_get_vectors(out, problem, first, ctx);
    } else if (has_vectors(problem)) {
        const eb_mat columns = ebi_mat_columns(&problem->x, offset, acb_mat_ncols(out));
        ebi_mat_get_balls(out, &columns, problem->enclosure.vector_radius + offset, ctx);
    } else {
        acb_mat_indeterminate(out);
    }
}

void ebi_problem_take_vectors(acb_mat_t out, ebi_problem *problem, slong first, slong count,
                              const eb_ctx *ctx)
{
    enum { MANY = 1 << 20 }; /* entries whose memory is worth a further copy */
    const slong offset = first - problem->enclosure.first;
    if (!problem->blocks && has_vectors(problem) && problem->x.rows * count >= MANY) {
        ebi_mat_become_balls(out, &problem->x, offset, count,
                             problem->enclosure.vector_radius + offset, ctx);
    } else {
        acb_mat_init(out, problem->a->rows, count);
        ebi_problem_get_vectors(out, problem, first, ctx);
    }
}

void ebi_problem_bare_indices(slong *below, slong *end, const ebi_problem *problem,
                              const fmpq_t point)
{
    ebi_enclosure midpoints;
    ebi_enclosure_init(&midpoints, problem->enclosure.first, problem->enclosure.count);
    for (slong k = 0; k < midpoints.count; k++) {
        arb_get_mid_arb(midpoints.values + k, problem->enclosure.values + k);
    }
    ebi_open_indices(below, end, &midpoints, point);
    *end = ebi_max(*end, *below);
    ebi_enclosure_clear(&midpoints);
}
