/* Merged shares against spectra that are known exactly. */
#include "io/parts/part.h"
#include "solve/known.h"
#include "solve/shares/folder.h"
#include "support/inertia.h"

static void require_goal_and_vectors(const eb_exact *a, const eb_spectrum *merged, bool vectors)
{
    for (slong k = 0; k < merged->count; k++) {
        REQUIRE(arb_rel_accuracy_bits(merged->values + k) >= ctx->goal_bits - 3, "%ld is wide", k);
    }
    if (vectors) {
        require_eigenvectors(a, merged, ctx->goal_bits - 2);
    }
}

TEST_LOOP(every_number_of_shares_encloses_a_clustered_spectrum, 6)
{
    static const char *const names[] = {"multiple", "clustered", "glued-wilkinson:3"};
    const slong n = 9;
    eb_exact *a = gallery(names[_i / 2], n);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, _i % 2 ? 25 : 12));
    for (slong count = 1; count <= n + 1; count++) {
        for (int vectors = 0; vectors < 2; vectors++) {
            const char *folder = empty_folder();
            eb_spectrum merged;
            REQUIRE_OK(solve_shares(folder, count, a, &(eb_query){.vectors = vectors}, 0));
            REQUIRE_OK(merge_folder(&merged, folder, vectors));
            REQUIRE(merged.first == 0 && merged.count == n, "%ld values", merged.count);
            for (slong k = 0; k < n; k++) {
                REQUIRE(test_ball_has_index(merged.values + k, k, a, NULL), "%ld is false", k);
                REQUIRE(_i > 1 || merged.cluster[k] == k - k % 4, "the cluster of %ld", k);
            }
            require_goal_and_vectors(a, &merged, vectors);
            eb_spectrum_clear(&merged);
        }
    }
    ck_assert_int_gt(eb_ctx_stage_count(ctx, "product dgemm"), 0);
    ck_assert_int_gt(eb_ctx_stage_count(ctx, "product flint"), 0);
    eb_exact_free(a);
}

/* Of matrices and pencils, exact or in balls, with either matrix definite, and under any method. */
TEST_LOOP(shares_of_any_selection_merge_to_its_values_and_one_basis, 6)
{
    uint64_t seed = (uint64_t)_i + 1;
    const known_kind kinds = {0, _i % 3 > 0, _i >= 3, _i % 3 == 2};
    for (int round = 0; round < 24; round++) {
        known_kind kind = kinds;
        kind.blocks = ebi_random_range(&seed, 1, 3);
        known_problem p = known_new(kind, &seed);
        fmpq *ends = _fmpq_vec_init(2);
        slong first = 0, end = 0;
        const eb_query query = known_query(&first, &end, ends, &p, &seed);
        const mag_struct eps = {-60, MAG_ONE_HALF};
        REQUIRE_OK(round % 3 ? eb_ctx_set_goal_digits(ctx, 20) : eb_ctx_set_goal_eps(ctx, &eps));
        REQUIRE_OK(eb_ctx_set_method(ctx, round % 4 ? EB_METHOD_AUTO : EB_METHOD_QL));
        const char *folder = empty_folder();
        const eb_status solved = solve_shares(folder, ebi_random_range(&seed, 1, 5), p.a, &query,
                                              kind.reversed ? EB_SHARE_DEFINITE_A : 0);
        eb_spectrum merged;
        const eb_status status = merge_folder(&merged, folder, query.vectors);
        REQUIRE(status == EB_OK || (status == solved && kind.balls), "round %d: %s%s", round,
                faults, eb_ctx_message(ctx));
        REQUIRE(status == EB_OK ? merged.count == end - first : merged.count >= end - first,
                "round %d has %ld values", round, merged.count);
        REQUIRE(first == end || merged.first <= first, "round %d starts late", round);
        known_require(&p, &merged, query.vectors, status == EB_OK);
        eb_spectrum_clear(&merged);
        _fmpq_vec_clear(ends, 2);
        known_clear(&p);
    }
}

static ebi_part_file read_head(const char *folder, slong index, slong count)
{
    char *path = ebi_part_path(folder, index, count);
    ebi_part_file part;
    ck_assert(ebi_part_read_head(&part, path, ctx) == EBI_PART_SOUND);
    flint_free(path);
    return part;
}

/* In each, a cluster lies across a cut. */
TEST_LOOP(a_share_finds_only_the_clusters_that_it_touches, 4)
{
    static const struct {
        const char *name, *method;
        slong n, count, shares, largest;
    } cases[] = {{"multiple:3", "selection", 64, 64, 8, 12},
                 {"glued-wilkinson:11", "inverse-iteration", 44, 44, 8, 12},
                 {"ring", "sparse", 200, 12, 3, 6},
                 {"hadamard", "selection", 8, 8, 4, 4}};
    eb_exact *a = gallery(cases[_i].name, cases[_i].n);
    const eb_query query = {EB_SELECT_INDEX, 0, cases[_i].count, .vectors = true};
    const char *folder = empty_folder();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    REQUIRE_OK(solve_shares(folder, cases[_i].shares, a, &query, 0));
    ck_assert_str_eq(eb_ctx_used_method(ctx), cases[_i].method);
    for (slong p = 0; p < cases[_i].shares; p++) {
        ebi_part_file part = read_head(folder, p, cases[_i].shares);
        ck_assert_int_le(part.spectrum.count, cases[_i].largest);
        ebi_part_file_clear(&part);
    }
    eb_spectrum merged;
    REQUIRE_OK(merge_folder(&merged, folder, true));
    ck_assert_int_eq(merged.count, query.count);
    require_goal_and_vectors(a, &merged, true);
    eb_spectrum_clear(&merged);
    eb_exact_free(a);
}

/* Stores the share anew, with the indices first .. stop - 1 as one cluster. That is true too. */
static void coarsen(const char *folder, slong index, const eb_exact *a, slong first, slong stop)
{
    ebi_part_file part = read_head(folder, index, 2);
    const slong start = index ? first : 0;
    const eb_query query = {EB_SELECT_INDEX, start, (index ? a->rows : stop) - start,
                            .vectors = true};
    REQUIRE_OK(eb_spectrum_solve(&part.spectrum, a, &query, ctx));
    for (slong i = first; i < stop; i++) {
        part.spectrum.cluster[i - start] = first;
    }
    char *path = ebi_part_path(folder, index, 2);
    REQUIRE_OK(ebi_part_write(path, &part, ctx));
    flint_free(path);
    ebi_part_file_clear(&part);
}

TEST(clusters_that_overlap_prove_no_vector_until_the_named_share_has_run_again)
{
    eb_exact *a = gallery("random", 8);
    const eb_query query = {.vectors = true};
    const char *folder = empty_folder();
    REQUIRE_OK(solve_shares(folder, 2, a, &query, 0));
    coarsen(folder, 0, a, 2, 5);
    coarsen(folder, 1, a, 3, 6);
    eb_spectrum merged;
    REQUIRE_OK(merge_folder(&merged, folder, false));
    eb_spectrum_clear(&merged);
    REQUIRE_STATUS(merge_folder(&merged, folder, true), EB_NOT_REACHED);
    REQUIRE(strstr(faults, "1-of-2.part does not fit") && !strstr(faults, "2-of-2"), "%s", faults);
    ck_assert(!acb_is_finite(acb_mat_entry(merged.vectors, 0, 4)));
    require_goal_and_vectors(a, &merged, false);
    eb_spectrum_clear(&merged);

    REQUIRE_OK(solve_shares(folder, 2, a, &query, 0));
    ck_assert_int_eq(eb_ctx_stage_count(ctx, "parts kept"), 1);
    REQUIRE_OK(merge_folder(&merged, folder, true));
    require_goal_and_vectors(a, &merged, true);
    eb_spectrum_clear(&merged);
    eb_exact_free(a);
}

TEST(a_part_that_missed_the_goal_is_merged_as_such_and_is_not_finished)
{
    eb_exact *a = gallery("random", 6);
    const char *folder = empty_folder();
    eb_spectrum merged;
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 40));
    REQUIRE_STATUS(eb_share_solve(folder, 1, 2, a, &(eb_query){0}, 0, NULL, ctx), EB_NOT_REACHED);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 0));
    REQUIRE_OK(eb_share_solve(folder, 0, 2, a, &(eb_query){0}, 0, NULL, ctx));
    REQUIRE_STATUS(merge_folder(&merged, folder, false), EB_NOT_REACHED);
    REQUIRE_MESSAGE("cap of 40 bits (share 2 of 2)");
    ck_assert(test_ball_has_index(merged.values + 5, 5, a, NULL));
    eb_spectrum_clear(&merged);
    REQUIRE_OK(solve_shares(folder, 2, a, &(eb_query){0}, 0));
    REQUIRE_OK(merge_folder(&merged, folder, false));
    eb_spectrum_clear(&merged);
    eb_exact_free(a);
}
