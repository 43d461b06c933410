/* What each uncoupled block is asked for, and whether that costs less than the whole. */
#include "matrix/partition.h"
#include "matrix/shape.h"
#include "solve/enclose/blocks.h"
#include "solve/enclose/way.h"

/* In rows of a Sturm count for one value: the cost of setting a block up, and a cost too small to
 * matter. A vector costs VECTOR_COST times its value. */
enum { BLOCK_COST = 256, SMALL_COST = 4096, VECTOR_COST = 16 };

enum { MOST_EXTRA = 128 };

/* Index j of a block of order m is one of j .. j + n - m in the whole. Vectors need a neighbour on
 * each side, which shows where their clusters end. */
eb_query ebi_blocks_share(const eb_query *whole, slong n, slong m)
{
    eb_query share = *whole;
    share.vectors = whole->vectors && (whole->select == EB_SELECT_ALL || 2 * m > n);
    if (whole->select == EB_SELECT_INDEX) {
        share.first = ebi_max(whole->first - (n - m) - whole->vectors, 0);
        share.count = ebi_min(whole->first + whole->count + whole->vectors, m) - share.first;
    }
    return share;
}

/* Of a selection from a band, by counts or after a reduction. */
static double band_cost(slong n, slong bandwidth, const eb_query *query)
{
    const double w = (double)ebi_min(bandwidth, n - 1);
    const slong count = query->select == EB_SELECT_INDEX ? query->count : 1;
    const double cuts = (double)(query->select == EB_SELECT_ALL ? n : count + 1);
    return (query->vectors ? VECTOR_COST : 1) * (double)n *
           fmin(cuts * w * w, (double)n * w + cuts);
}

/* Inside the spectrum, a large block may be asked for far more values than the whole is. */
static bool overburdens_a_block(const ebi_problem *problem, const ebi_partition *partition)
{
    for (slong k = 0; problem->query.select == EB_SELECT_INDEX && k < partition->count; k++) {
        const slong m = ebi_partition_size(partition, k);
        if (ebi_blocks_share(&problem->query, problem->a->rows, m).count >
            problem->query.count + MOST_EXTRA) {
            return true;
        }
    }
    return false;
}

/* Counts find a few values of a narrow band at once, where each block would be asked for all that
 * it might contribute. A diagonal matrix is merely sorted. */
static bool whole_is_cheaper(const ebi_problem *problem, const ebi_partition *partition,
                             const eb_ctx *ctx)
{
    const eb_exact *a = problem->a;
    if (ebi_way_sparse.applies(problem, ctx) && overburdens_a_block(problem, partition)) {
        return true;
    }
    if (problem->first_way > 0 ||
        !(ebi_way_sliced.applies(problem, ctx) || ebi_way_few_vectors.applies(problem, ctx))) {
        return false;
    }
    const slong bandwidth = ebi_exact_hub(a) == EBI_NO_HUB ? a->bandwidth : 1;
    double apart = 0;
    for (slong k = 0; k < partition->count; k++) {
        const slong m = ebi_partition_size(partition, k);
        const eb_query share = ebi_blocks_share(&problem->query, a->rows, m);
        apart += BLOCK_COST + band_cost(m, bandwidth, &share);
    }
    return bandwidth == 0 || apart > band_cost(a->rows, bandwidth, &problem->query) + SMALL_COST;
}

bool ebi_blocks_apply(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    if (problem->blocks) {
        return true;
    }
    ebi_partition partition;
    if (ebi_ctx_method(ctx) != EB_METHOD_AUTO || (query->vectors && !problem->scattered) ||
        (query->select == EB_SELECT_INDEX && query->count == 0) ||
        !ebi_partition_find(&partition, problem->a, query->pencil)) {
        return false;
    }
    const bool pays = !whole_is_cheaper(problem, &partition, ctx);
    ebi_partition_clear(&partition);
    return pays;
}
