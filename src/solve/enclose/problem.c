/* Checking a question about a spectrum, and the state that its attempts share. */
#include "solve/enclose/problem.h"
#include "solve/enclose/counted.h"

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

static eb_status check_selection(const eb_query *query, slong n, eb_ctx *ctx)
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
    case EB_SELECT_INTERVAL:
        if (query->low && query->high && fmpq_cmp(query->low, query->high) > 0) {
            return ebi_fail(ctx, EB_ERR_INPUT, "the interval's lower end is above its upper end");
        }
        return EB_OK;
    default:
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no selection %d", (int)query->select);
    }
}

eb_status ebi_problem_init(ebi_problem *problem, const eb_exact *a, const eb_query *query,
                           eb_ctx *ctx)
{
    *problem = (ebi_problem){.a = a, .query = *query};
    eb_status status = eb_exact_check_hermitian(a, ctx);
    if (status == EB_OK && query->pencil) {
        status = check_pencil(a, query->pencil, ctx);
    }
    return status == EB_OK ? check_selection(query, a->rows, ctx) : status;
}

void ebi_problem_clear(ebi_problem *problem)
{
    ebi_enclosure_clear(&problem->enclosure);
    eb_mat_clear(&problem->x);
    eb_mat_clear(&problem->d);
    mag_clear(problem->norm);
    mag_clear(problem->rounding);
    mag_clear(problem->radii);
}

/* One log n for the rounding errors of a product, and one for the gaps, or the least value, of a
 * typical spectrum. */
slong ebi_problem_guard_bits(const ebi_problem *problem, const eb_ctx *ctx)
{
    const slong size = ebi_log2_ceil(problem->a->rows);
    const bool schoenhage = ebi_ctx_reduction(ctx) == EB_REDUCTION_SCHOENHAGE;
    const slong usual = (problem->query.vectors || schoenhage ? 3 : 2) * size + 12;
    return ebi_max(usual, ebi_route_values_guard_bits(problem, ctx));
}

void ebi_problem_set_norm(ebi_problem *problem)
{
    mag_t size;
    mag_init(size);
    mag_zero(problem->norm);
    for (slong k = 0; k < problem->enclosure.count; k++) {
        arb_get_mag_lower(size, problem->enclosure.values + k);
        mag_max(problem->norm, problem->norm, size);
    }
    mag_clear(size);
}
