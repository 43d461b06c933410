/* Lifting, with no certificate behind it to hide a fault. */
#include "refine/lift/planes.h"
#include "refine/pairs.h"

TEST(planes_hold_a_number_to_their_last_bit)
{
    enum { MOST = 12 };
    uint64_t seed = 1;
    double planes[2 * MOST];
    mp_limb_t scratch[2 * MOST];
    for (int round = 0; round < 400; round++) {
        const slong count = 1 + round % MOST;
        const slong top = ebi_random_range(&seed, -19, 40);
        eb_mat x = test_random_mat(1, 1, EB_REAL, ebi_random_range(&seed, 2, 400), &seed);
        eb_mat y = ebi_mat_new(2, 1, EB_REAL, 500);
        ebi_planes_set(planes, 2, count, x.re, top, scratch);
        ebi_planes_get(y.re, planes, 2, count, top, scratch);
        for (slong l = 1; l < count; l++) {
            REQUIRE(fabs(planes[2 * l]) <= 0.5 / EBI_PLANE_UNIT, "round %d", round);
        }
        mpfr_mul_2si(y.re + 1, x.re, count * EBI_PLANE_BITS - top, MPFR_RNDN);
        mpfr_trunc(y.re + 1, y.re + 1);
        mpfr_mul_2si(y.re + 1, y.re + 1, top - count * EBI_PLANE_BITS, MPFR_RNDN);
        REQUIRE(mpfr_equal_p(y.re, y.re + 1), "round %d", round);
        eb_mat_clear(&x);
        eb_mat_clear(&y);
    }
}

static bool lift(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal)
{
    REQUIRE_OK(ebi_refine_start(d, x, a, ctx));
    return ebi_refine_lift(d, x, a, goal, ctx);
}

/* Long entries and short ones; small gaps; vectors with few large entries. */
static const char *const names[] = {"random",    "random-complex",  "laplacian",
                                    "arrowhead", "random-definite", "random-tridiagonal"};

TEST_LOOP(lifting_alone_reaches_the_precision, 3 * COUNT_OF(names))
{
    const slong bits[] = {70, 217, 600};
    const slong orders[] = {67, 19, 8};
    eb_mat a = from_gallery(names[_i / 3], orders[_i % 3], bits[_i % 3]), d = {0}, x = {0};
    ck_assert(lift(&d, &x, &a, EBI_REFINE_BASIS));
    ck_assert_int_eq(x.bits, a.bits);
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

TEST(a_step_gains_forty_bits_and_values_need_half)
{
    eb_mat a = from_gallery("random", 20, 640), d = {0}, x = {0};
    ck_assert(lift(&d, &x, &a, EBI_REFINE_VALUES));
    ck_assert_int_lt(x.bits, 340);
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "lift steps"), 8);
    clear_pairs(&a, &d, &x);
}

TEST(refinement_goes_on_from_many_lifted_bits)
{
    eb_mat a = from_gallery("random", 9, 9000), d = {0}, x = {0};
    ck_assert(!lift(&d, &x, &a, EBI_REFINE_BASIS) && x.bits > 300);
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

TEST(close_values_are_not_lifted)
{
    eb_mat a = from_gallery("wilkinson", 21, 200), d = {0}, x = {0};
    ck_assert(!lift(&d, &x, &a, EBI_REFINE_VECTORS) && x.bits == 53);
    clear_pairs(&a, &d, &x);
}

TEST(a_step_that_gains_nothing_ends_the_lifting)
{
    eb_mat a = from_gallery("random", 12, 200), d = {0}, x = {0};
    REQUIRE_OK(ebi_refine_start(&d, &x, &a, ctx));
    ebi_mat_identity(&x);
    ck_assert(!ebi_refine_lift(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "lift failed"), 1);
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

TEST_LOOP(threads_and_vector_instructions_change_no_bit, 2)
{
    eb_mat a = from_gallery(names[_i], 70, 200), d = {0}, x = {0};
    REQUIRE_OK(eb_ctx_set_threads(ctx, 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "vector-bits", 64));
    ck_assert(lift(&d, &x, &a, EBI_REFINE_VECTORS));
    for (int threads = 2; threads <= 3; threads++) {
        eb_mat values = {0}, vectors = {0};
        REQUIRE_OK(eb_ctx_set_threads(ctx, threads));
        REQUIRE_OK(eb_ctx_set_cutoff(ctx, "vector-bits", 64L << threads));
        ck_assert(lift(&values, &vectors, &a, EBI_REFINE_VECTORS));
        ck_assert(test_mat_equal(&values, &d) && test_mat_equal(&vectors, &x));
        eb_mat_clear(&values);
        eb_mat_clear(&vectors);
    }
    clear_pairs(&a, &d, &x);
}
