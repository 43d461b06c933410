/* The merging of blocks, from enclosures that are partial, lopsided and wide. */
#include "certify/blocks.h"
#include "support/test.h"

enum { BLOCKS = 3, ORDER = 4, N = BLOCKS * ORDER };

static int compare(const void *x, const void *y)
{
    return (int)(*(const slong *)x - *(const slong *)y);
}

/* True balls for some of the ascending values, with any clusters, and sometimes fences. */
static void draw_enclosure(ebi_enclosure *e, const slong *values, uint64_t *seed)
{
    const slong first = ebi_random(seed) % 2 ? 0 : ebi_random_range(seed, 0, ORDER);
    const slong end = ebi_random(seed) % 2 ? ORDER : ebi_random_range(seed, first, ORDER);
    ebi_enclosure_init(e, first, end - first);
    for (slong k = 0; k < e->count; k++) {
        const slong reach = ebi_random(seed) % 4 ? 0 : ebi_random_range(seed, 1, 5);
        arb_set_si(e->values + k, values[first + k] + ebi_random_range(seed, -1, 1) * reach);
        mag_set_ui(arb_radref(e->values + k), (ulong)reach);
        e->cluster[k] = k > 0 && ebi_random(seed) % 4 == 0 ? e->cluster[k - 1] : first + k;
        mag_set_ui(e->vector_radius + k, ebi_random(seed) % 1000);
    }
    if (first > 0 && ebi_random(seed) % 2) {
        ebi_fence_set(&e->under, &(fmpq){3 * values[first - 1] + 1, 3});
    }
    if (end < ORDER && ebi_random(seed) % 2) {
        ebi_fence_set(&e->over, &(fmpq){3 * values[end] - 1, 3});
    }
}

static void require_clusters(const ebi_enclosure *merged, const ebi_origin *origin,
                             const ebi_enclosure *own, slong values[][ORDER], const slong *sorted)
{
    for (slong k = 0; k < merged->count; k++) {
        const slong start = merged->cluster[k];
        const slong stop = ebi_enclosure_cluster_end(merged, merged->first + k + 1);
        REQUIRE(start >= merged->first && (start == 0 || sorted[start - 1] < sorted[start]) &&
                    (stop == N || sorted[stop - 1] < sorted[stop]),
                "a cluster is not parted from the rest");
        const ebi_enclosure *e = own + origin[k].block;
        const slong entry = origin[k].entry;
        REQUIRE(entry < 0 ? mag_is_inf(merged->vector_radius + k)
                          : mag_equal(merged->vector_radius + k, e->vector_radius + entry),
                "a vector has the wrong radius");
        REQUIRE(entry < 0 || arb_contains(merged->values + k, e->values + entry),
                "a ball does not hold the value of its vector");
        for (slong j = 0; entry >= 0 && j < e->count; j++) {
            const slong value = values[origin[k].block][e->first + j];
            REQUIRE(e->cluster[j] != e->cluster[entry] ||
                        (value >= sorted[start] && value <= sorted[stop - 1]),
                    "a block's cluster is torn apart");
        }
    }
}

TEST(merged_balls_and_clusters_are_true_whatever_the_blocks_enclose)
{
    uint64_t seed = 12;
    int exact = 0, parted = 0;
    for (int round = 0; round < 3000; round++) {
        slong values[BLOCKS][ORDER], sorted[N];
        ebi_enclosure own[BLOCKS], merged = {0};
        ebi_part parts[BLOCKS];
        for (slong b = 0; b < BLOCKS; b++) {
            for (slong k = 0; k < ORDER; k++) {
                sorted[b * ORDER + k] = values[b][k] = ebi_random_range(&seed, -12, 12);
            }
            qsort(values[b], ORDER, sizeof(slong), compare);
            draw_enclosure(own + b, values[b], &seed);
            parts[b] = (ebi_part){own + b, ORDER};
        }
        qsort(sorted, N, sizeof(slong), compare);
        const eb_query query = {EB_SELECT_INDEX, ebi_random_range(&seed, 0, N - 2), 2,
                                .vectors = round % 2};
        ebi_origin *origin = ebi_merge_blocks(&merged, parts, BLOCKS, &query, NULL, ctx);
        ck_assert(merged.first <= query.first && merged.first + merged.count >= query.first + 2);
        for (slong k = 0; k < merged.count; k++) {
            REQUIRE(arb_contains_si(merged.values + k, sorted[merged.first + k]), "a false ball");
            exact += arb_is_exact(merged.values + k);
            parted += origin && merged.cluster[k] > merged.first;
        }
        if (origin) {
            require_clusters(&merged, origin, own, values, sorted);
        }
        flint_free(origin);
        ebi_enclosure_clear(&merged);
        for (slong b = 0; b < BLOCKS; b++) {
            ebi_enclosure_clear(own + b);
        }
    }
    ck_assert_int_gt(exact, 500);
    ck_assert_int_gt(parted, 100);
}

TEST(a_point_is_placed_only_if_every_block_and_the_merged_balls_agree)
{
    const ebi_point placed = {.below = 1, .at = 1, .covered = true, .placed = true};
    const ebi_point others[] = {{.covered = true, .placed = true},
                                {.covered = true},
                                {.placed = true},
                                {.covered = true, .placed = true}};
    for (int k = 0; k < COUNT_OF(others); k++) {
        ebi_enclosure merged;
        ebi_enclosure_init(&merged, 0, 3);
        for (slong i = 0; i < 3; i++) {
            arb_set_si(merged.values + i, i - 1);
        }
        mag_set_ui(arb_radref(merged.values), k == 3);
        ebi_point sum = ebi_point_start(), point = {.value = &(fmpq){0, 1}};
        ebi_point_add(&sum, others + k);
        ebi_point_add(&sum, &placed);
        ebi_point_merge(&point, &sum, &merged);
        ck_assert(point.placed == (k == 0) && point.covered == (k != 2));
        ebi_enclosure_clear(&merged);
    }
}
