#include "refine/pairs.h"

static const char *const names[] = {"random",   "random-complex", "hilbert",  "glued-wilkinson",
                                    "hadamard", "graded",         "multiple", "clustered"};

TEST_LOOP(refinement_reaches_the_precision, 3 * COUNT_OF(names))
{
    const slong bits[] = {70, 200, 700};
    eb_mat a = from_gallery(names[_i / 3], 32, bits[_i % 3]), d = {0}, x = {0};
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

TEST(bits_double_each_step_and_values_need_half)
{
    eb_mat a = from_gallery("random", 20, 2000), d = {0}, x = {0};
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_VALUES, ctx));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine steps"), 5);
    ck_assert_int_lt(x.bits, 1030);
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "refine steps"), 7);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine clusters"), 0);
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

TEST(a_useless_start_is_replaced_and_clusters_are_solved)
{
    uint64_t seed = 1;
    eb_mat a = from_gallery("wilkinson", 41, 300);
    eb_mat d = test_random_mat(41, 1, EB_REAL, 100, &seed);
    eb_mat x = test_random_mat(41, 41, EB_REAL, 100, &seed);
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "refine clusters"), 0);
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}
