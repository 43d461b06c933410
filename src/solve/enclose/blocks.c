/* The way through uncoupled blocks. Each is a problem of its own, which is asked for the values
 * that it can contribute, then for vectors if it does, and again only while it misses the goal. */
#include "solve/enclose/blocks.h"

#include "certify/applications/definite.h"
#include "certify/blocks.h"
#include "matrix/partition.h"
#include "solve/enclose/definite.h"
#include "solve/enclose/way.h"

/* Spare bits on top of a block's measured deficit. */
enum { MARGIN = 12 };

/* The points whose ranks a block keeps: 0 and the ends of an interval. */
enum { ZERO, LOW, HIGH, POINTS };

typedef struct {
    eb_exact a, b;
    ebi_problem problem;
    ebi_point points[POINTS];
    slong bits;           /* of its latest pass */
    slong deficit;        /* of its balls near the selection; -1 if it has none there */
    bool wanted, crowded; /* for its vectors; by a cluster that runs past its enclosure */
} block;

struct ebi_blocks {
    ebi_partition partition;
    block *block;
    ebi_part *parts;
    ebi_origin *origin;
    eb_select select; /* that the blocks were asked for */
};

static eb_status split(ebi_problem *problem, eb_ctx *ctx)
{
    static const fmpq zero = {0, 1};
    const eb_exact *a = problem->a;
    const eb_exact *b = problem->query.pencil;
    /* A block would name the entry by its own row. */
    if (b && ebi_refuse_definite_by_diagonal(b, EBI_PENCIL_B, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    ebi_partition partition;
    ebi_partition_find(&partition, a, b);
    const double entries = (double)(ebi_exact_entries(a) + (b ? ebi_exact_entries(b) : 0));
    const double bytes = 2.0 * sizeof(block) * (double)partition.count + 4 * sizeof(fmpq) * entries;
    const eb_status status = ebi_check_memory(ctx, bytes, "the list of blocks");
    if (status != EB_OK) {
        ebi_partition_clear(&partition);
        return status;
    }
    ebi_blocks *all = problem->blocks = ebi_alloc(1, sizeof *all);
    *all = (ebi_blocks){partition, ebi_alloc(partition.count, sizeof(block)),
                        .parts = ebi_alloc(partition.count, sizeof(ebi_part))};
    for (slong k = 0; k < partition.count; k++) {
        block *one = all->block + k;
        one->a = ebi_exact_block(a, &partition, k);
        one->b = b ? ebi_exact_block(b, &partition, k) : (eb_exact){0};
        one->points[ZERO].value = &zero;
        if (problem->query.select == EB_SELECT_INTERVAL) {
            one->points[LOW].value = problem->query.low;
            one->points[HIGH].value = problem->query.high;
        }
        all->parts[k] = (ebi_part){&one->problem.enclosure, one->a.rows};
    }
    return EB_OK;
}

void ebi_blocks_free(ebi_blocks *blocks)
{
    if (!blocks) {
        return;
    }
    for (slong k = 0; k < blocks->partition.count; k++) {
        ebi_problem_clear(&blocks->block[k].problem);
        ebi_exact_block_clear(&blocks->block[k].a);
        ebi_exact_block_clear(&blocks->block[k].b);
    }
    ebi_partition_clear(&blocks->partition);
    flint_free(blocks->block);
    flint_free(blocks->parts);
    flint_free(blocks->origin);
    flint_free(blocks);
}

/* One pass over a block at its own bits. With a `query`, it starts afresh on that. */
static eb_status solve(block *one, const eb_query *query, const ebi_problem *whole, bool proving,
                       eb_ctx *ctx)
{
    ebi_problem *problem = &one->problem;
    eb_ctx own = ebi_ctx_at(ctx, one->bits);
    eb_status status = ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
    if (status == EB_OK && query) {
        eb_query asked = *query;
        asked.pencil = whole->query.pencil ? &one->b : NULL;
        ebi_problem_clear(problem);
        status = ebi_problem_init(problem, &one->a, &asked, ctx);
        problem->coarse = whole->coarse;
        problem->relative = whole->relative;
    }
    if (status == EB_OK) {
        status = (proving ? ebi_problem_enclose : ebi_problem_run)(problem, &own);
        ebi_tally(ctx, "blocks", 1);
    }
    if (!proving) {
        /* A run merges its midpoints, and forgets the radii afterwards. */
        for (slong k = 0; k < problem->enclosure.count; k++) {
            arb_get_mid_arb(problem->enclosure.values + k, problem->enclosure.values + k);
        }
        ebi_enclosure_group(&problem->enclosure);
    }
    if (!problem->query.vectors && 2 * one->a.rows <= whole->a->rows) {
        eb_mat_clear(&problem->x);
        eb_mat_clear(&problem->d);
    }
    ebi_fence_interval(&problem->enclosure, &whole->query);
    /* Exact values are pinned before they are sorted. A first pass for values alone leaves the
     * zeros to the caller, who may not need them. */
    const bool zeros = ctx->goal == EBI_GOAL_DIGITS && (whole->query.vectors || !query);
    for (int p = zeros ? ZERO : LOW; proving && status == EB_OK && p < POINTS; p++) {
        status = one->points[p].value ? ebi_problem_place(problem, one->points + p, ctx) : EB_OK;
    }
    return status;
}

/* The selected entries of the merged enclosure. */
static void select_entries(slong *first, slong *end, const ebi_problem *problem)
{
    const eb_query *query = &problem->query;
    const bool interval = query->select == EB_SELECT_INTERVAL;
    ebi_indices_within(first, end, &problem->enclosure, interval ? query->low : NULL,
                       interval ? query->high : NULL);
    if (query->select == EB_SELECT_INDEX) {
        *first = query->first;
        *end = query->first + query->count;
    }
    *first -= problem->enclosure.first;
    *end -= problem->enclosure.first;
}

static slong entry_deficit(const block *one, slong k, const eb_ctx *ctx)
{
    const ebi_enclosure *own = &one->problem.enclosure;
    slong deficit = ebi_value_deficit(own->values + k, one->problem.norm, ctx);
    for (const ebi_point *end = one->points + LOW; end <= one->points + HIGH; end++) {
        if (end->value && ebi_side(own->values + k, end->value) == 0) {
            deficit = end->placed && deficit < EBI_DEFICIT_UNKNOWN ? 0 : EBI_DEFICIT_UNKNOWN;
        }
    }
    const bool vectors = one->problem.query.vectors;
    return ebi_max(deficit, vectors ? ebi_deficit(own->vector_radius + k, NULL, ctx) : 0);
}

static void raise_to(mag_t bound, const mag_t x)
{
    if (mag_cmp(x, bound) > 0) {
        mag_set(bound, x);
    }
}

/* Sets the deficits of the blocks, and the shares of those that have one. */
static void assess(ebi_problem *problem, const eb_ctx *ctx)
{
    const ebi_blocks *all = problem->blocks;
    arb_srcptr merged = problem->enclosure.values;
    slong first = 0;
    slong end = 0;
    select_entries(&first, &end, problem);
    bool any = false;
    for (block *one = all->block; one < all->block + all->partition.count; one++) {
        one->deficit = -1;
        for (slong k = 0; first < end && k < one->problem.enclosure.count; k++) {
            arb_srcptr ball = one->problem.enclosure.values + k;
            if (!arb_lt(ball, merged + first) && !arb_gt(ball, merged + end - 1)) {
                one->deficit = ebi_max(one->deficit, entry_deficit(one, k, ctx));
            }
        }
        any = any || one->deficit > 0;
    }
    /* A caller that wants all that the bits can give may stop once the rounding is negligible. */
    const bool open_ended = ctx->goal_bits >= ctx->bits;
    ebi_error_clear(&problem->shares);
    for (block *one = all->block; one < all->block + all->partition.count; one++) {
        const ebi_problem *own = &one->problem;
        /* Where each block meets the goal but the whole does not, all near the selection go on. */
        one->deficit = !any && one->deficit == 0 ? EBI_DEFICIT_UNKNOWN : one->deficit;
        if (one->deficit > 0 && ebi_radii_prevail(&own->shares)) {
            raise_to(problem->shares.radii, own->shares.radii);
            one->deficit = 0;
        } else if (one->deficit > 0 && ((any && !open_ended) || mag_is_zero(own->norm))) {
            mag_inf(problem->shares.rounding);
        } else if (one->deficit > 0) {
            raise_to(problem->shares.rounding, own->shares.rounding);
            ebi_expect_rounding(&problem->shares, own->norm, one->bits);
        }
    }
}

/* The first pass asks every block; a later one adds the bits that each lacks. */
static eb_status solve_values(ebi_problem *problem, bool proving, eb_ctx *ctx)
{
    ebi_blocks *all = problem->blocks;
    const bool fresh = all->block->bits == 0 || all->select != problem->query.select;
    if (!fresh) {
        assess(problem, ctx);
    }
    all->select = problem->query.select;
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < all->partition.count; k++) {
        block *one = all->block + k;
        const eb_query share = ebi_blocks_share(&problem->query, problem->a->rows, one->a.rows);
        if (fresh || (one->deficit > 0 && one->bits < ctx->bits)) {
            const bool last = ctx->bits >= ebi_ctx_max_bits(ctx);
            const slong step =
                one->deficit < EBI_DEFICIT_UNKNOWN ? one->deficit + MARGIN : one->bits;
            one->bits = fresh || last ? ctx->bits : ebi_min(one->bits + step, ctx->bits);
            status = solve(one, fresh ? &share : NULL, problem, proving, ctx);
        }
    }
    return status;
}

static void merge(ebi_problem *problem, const eb_ctx *ctx)
{
    ebi_blocks *all = problem->blocks;
    EBI_MAGS(norm);
    for (slong k = 0; k < all->partition.count; k++) {
        raise_to(norm, all->block[k].problem.norm);
    }
    flint_free(all->origin);
    all->origin = ebi_merge_blocks(&problem->enclosure, all->parts, all->partition.count,
                                   &problem->query, problem->coarse ? norm : NULL, ctx);
}

/* Marks the blocks that owe a selected vector, or with `widely` one in a selected cluster, and
 * those whose enclosure ends within such a cluster. False while a ball there is not finite. */
static bool mark(const ebi_problem *problem, bool widely)
{
    const ebi_blocks *all = problem->blocks;
    const ebi_enclosure *merged = &problem->enclosure;
    slong first = 0;
    slong end = 0;
    select_entries(&first, &end, problem);
    const slong start = first < end ? merged->cluster[first] - merged->first : end;
    const slong stop = ebi_enclosure_cluster_end(merged, merged->first + end) - merged->first;
    for (slong k = start; first < end && k < stop; k++) {
        block *one = all->block + all->origin[k].block;
        const slong entry = all->origin[k].entry;
        if (entry >= 0 && !arb_is_finite(one->problem.enclosure.values + entry)) {
            return false;
        }
        one->crowded = one->crowded || entry < 0;
        one->wanted = one->wanted || (entry >= 0 && (widely || (k >= first && k < end)));
    }
    return true;
}

/* New balls may change which members of a cut cluster are selected, so from the third round on all
 * its members get vectors. An enclosure that grows at least doubles. */
static eb_status solve_vectors(ebi_problem *problem, bool proving, eb_ctx *ctx)
{
    const ebi_blocks *all = problem->blocks;
    eb_status status = EB_OK;
    for (int round = 0; status == EB_OK; round++) {
        const bool finite = mark(problem, round >= 2);
        bool changed = false;
        for (block *one = all->block; one < all->block + all->partition.count; one++) {
            const ebi_enclosure *own = &one->problem.enclosure;
            eb_query query = one->problem.query;
            if (one->crowded) {
                query.select = EB_SELECT_INDEX;
                query.first = ebi_max(own->first - own->count - 1, 0);
                query.count = ebi_min(own->first + 2 * own->count + 1, one->a.rows) - query.first;
            }
            if (status == EB_OK && finite && (one->crowded || (one->wanted && !query.vectors))) {
                query.vectors = query.vectors || one->wanted;
                status = solve(one, &query, problem, proving, ctx);
                changed = true;
            }
            one->wanted = one->crowded = false;
        }
        if (!changed || status != EB_OK) {
            break;
        }
        merge(problem, ctx);
    }
    return status;
}

static eb_status pass(ebi_problem *problem, bool proving, eb_ctx *ctx)
{
    eb_status status = problem->blocks ? EB_OK : split(problem, ctx);
    if (status == EB_OK) {
        status = solve_values(problem, proving, ctx);
    }
    if (status == EB_OK) {
        merge(problem, ctx);
    }
    if (status == EB_OK && problem->query.vectors) {
        status = solve_vectors(problem, proving, ctx);
    }
    ebi_used_method(ctx, "blocks");
    if (status == EB_OK) {
        assess(problem, ctx);
        return status;
    }
    /* Nothing holds for the whole: a block of B may not be positive definite. */
    ebi_blocks_free(problem->blocks);
    problem->blocks = NULL;
    ebi_enclosure_clear(&problem->enclosure);
    ebi_enclosure_init(&problem->enclosure, 0, problem->a->rows);
    return status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    return pass(problem, true, ctx);
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    return pass(problem, false, ctx);
}

const ebi_way ebi_way_blocks = {ebi_blocks_apply, prove, .run = run};

eb_status ebi_blocks_place(ebi_problem *problem, ebi_point *point, eb_ctx *ctx)
{
    const ebi_blocks *all = problem->blocks;
    ebi_point sum = ebi_point_start();
    for (block *one = all->block; one < all->block + all->partition.count; one++) {
        ebi_point own = {.value = point->value};
        for (const ebi_point *kept = one->points; kept < one->points + POINTS; kept++) {
            own = kept->value && fmpq_equal(kept->value, point->value) ? *kept : own;
        }
        const eb_status status = ebi_problem_place(&one->problem, &own, ctx);
        if (status != EB_OK) {
            return status;
        }
        for (ebi_point *kept = one->points; kept < one->points + POINTS; kept++) {
            *kept = kept->value && fmpq_equal(kept->value, point->value) ? own : *kept;
        }
        ebi_point_add(&sum, &own);
    }
    ebi_point_merge(point, &sum, &problem->enclosure);
    return EB_OK;
}

void ebi_blocks_get_vectors(acb_mat_t out, const ebi_problem *problem, slong first,
                            const eb_ctx *ctx)
{
    const ebi_blocks *all = problem->blocks;
    acb_mat_zero(out);
    for (slong j = 0; j < acb_mat_ncols(out); j++) {
        const ebi_origin origin = all->origin[first + j - problem->enclosure.first];
        const ebi_problem *own = &all->block[origin.block].problem;
        const slong *rows = all->partition.row + all->partition.start[origin.block];
        if (origin.entry < 0 || !own->query.vectors) {
            acb_mat_indeterminate(out);
            return;
        }
        acb_mat_t column;
        acb_mat_init(column, own->a->rows, 1);
        ebi_problem_get_vectors(column, own, own->enclosure.first + origin.entry, ctx);
        for (slong i = 0; i < own->a->rows; i++) {
            acb_swap(acb_mat_entry(out, rows[i], j), acb_mat_entry(column, i, 0));
        }
        acb_mat_clear(column);
    }
}
