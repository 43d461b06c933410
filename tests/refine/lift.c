/* Lifting, with no certificate behind it to hide a fault. */
#include "multiply/multiply.h"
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
        const ebi_planes form = {EBI_WIDEST_PLANE - round % 5, count, 2, top};
        ebi_planes_set(planes, &form, x.re, scratch);
        ebi_planes_get(y.re, planes, &form, scratch);
        for (slong l = 1; l < count; l++) {
            REQUIRE(fabs(planes[2 * l]) <= ldexp(0.5, (int)form.width), "round %d", round);
        }
        mpfr_mul_2si(y.re + 1, x.re, count * form.width - top, MPFR_RNDN);
        mpfr_trunc(y.re + 1, y.re + 1);
        mpfr_mul_2si(y.re + 1, y.re + 1, top - count * form.width, MPFR_RNDN);
        REQUIRE(mpfr_equal_p(y.re, y.re + 1), "round %d", round);
        eb_mat_clear(&x);
        eb_mat_clear(&y);
    }
}

/* Beside the IFMA kernel, lifting would stop sooner. */
static bool lift_from(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, ebi_refine_goal goal)
{
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_DGEMM));
    return ebi_refine_lift(d, x, a, b, goal, ctx);
}

static bool lift(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal)
{
    REQUIRE_OK(ebi_refine_start(d, x, a, ctx));
    return lift_from(d, x, a, NULL, goal);
}

/* Long entries and short ones; vectors with few large entries; equal values and close ones. */
static const char *const names[] = {"random",    "random-complex",  "laplacian",
                                    "arrowhead", "random-definite", "random-tridiagonal",
                                    "multiple",  "clustered:9",     "wilkinson"};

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

/* The entries of these vectors repeat, so the terms of a sum do not cancel as random ones would. */
TEST_LOOP(repeated_entries_leave_the_sums_exact, 2)
{
    eb_mat a = from_gallery(_i ? "multiple" : "clustered", 128, 180), d = {0}, x = {0};
    ck_assert(lift(&d, &x, &a, EBI_REFINE_BASIS));
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}

/* With B = L L*, the pencil (L A L*, B) has the values of A, and L* X are its vectors. */
TEST_LOOP(a_pencil_is_lifted_as_its_matrix_would_be, 12)
{
    enum { N = 16, BITS = 260, ROOT_BITS = 5 };
    static const char *const matrices[] = {"random", "multiple", "clustered:9"};
    uint64_t seed = (uint64_t)_i;
    const eb_field field = _i % 2 ? EB_COMPLEX : EB_REAL;
    eb_mat a = from_gallery(matrices[_i / 4], N, BITS), d = {0}, x = {0};
    eb_mat l = test_random_mat(N, N, field, _i % 4 < 2 ? ROOT_BITS : BITS, &seed);
    for (slong i = 0; i < N; i++) {
        mpfr_set_ui(eb_mat_re(&l, i, i), 8, MPFR_RNDN);
    }
    ebi_mat_scale_2exp(&l, 7L * (_i - 6));
    eb_mat y = ebi_mat_new(N, N, field, BITS);
    eb_mat left = ebi_mat_copy(&y, BITS, ctx), right = ebi_mat_copy(&y, BITS, ctx);
    ebi_mul(&y, EBI_SET, EB_PLAIN, &l, EB_PLAIN, &a, ctx);
    ebi_mul(&left, EBI_SET, EB_PLAIN, &y, EB_ADJOINT, &l, ctx);
    ebi_mul(&right, EBI_SET, EB_PLAIN, &l, EB_ADJOINT, &l, ctx);
    ebi_mat_mirror_lower(&left, ctx);
    ebi_mat_mirror_lower(&right, ctx);
    ck_assert(ebi_refine_start_pencil(&d, &x, &left, &right, ctx));
    ck_assert(lift_from(&d, &x, &left, &right, EBI_REFINE_BASIS));
    ebi_mul(&y, EBI_SET, EB_ADJOINT, &l, EB_PLAIN, &x, ctx);
    require_decomposition(&a, &d, &y);
    clear_pairs(&a, &d, &x);
    clear_pairs(&left, &right, &y);
    eb_mat_clear(&l);
}

TEST(a_step_gains_forty_bits_and_values_need_half)
{
    eb_mat a = from_gallery("random", 20, 640), d = {0}, x = {0};
    ck_assert(lift(&d, &x, &a, EBI_REFINE_VALUES));
    ck_assert_int_lt(x.bits, 340);
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "lift steps"), 8);
    ck_assert_uint_gt(ctx->counters->count[EB_COUNT_MUL], 20UL * 20 * 20 * 6 * 6);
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

TEST(large_clusters_are_not_lifted)
{
    eb_mat a = from_gallery("hadamard", 32, 200), d = {0}, x = {0};
    ck_assert(!lift(&d, &x, &a, EBI_REFINE_VECTORS) && x.bits == 53);
    clear_pairs(&a, &d, &x);
}

TEST(a_step_that_gains_nothing_ends_the_lifting)
{
    eb_mat a = from_gallery("random", 12, 200), d = {0}, x = {0};
    REQUIRE_OK(ebi_refine_start(&d, &x, &a, ctx));
    ebi_mat_identity(&x);
    ck_assert(!lift_from(&d, &x, &a, NULL, EBI_REFINE_BASIS));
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
