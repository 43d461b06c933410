/* Every product kernel against exact arithmetic. */
#include "multiply/oracle.h"

/* The stand-in changes only the IFMA kernel and what the automatic choice takes. The methods after
 * the kernels are the classical product and Strassen's. */
#ifdef EBI_IFMA_STAND_IN
enum { KERNELS = EB_KERNEL_IFMA + 1, METHODS = KERNELS };
#else
enum { KERNELS = EB_KERNEL_SCALAR + 1, METHODS = KERNELS + 2 };
#endif

enum { SLACK = 64 };

static uint64_t runs_of(int kernel)
{
    char stage[32];
    (void)snprintf(stage, sizeof stage, "product %s", eb_kernel_name((eb_kernel)kernel));
    return eb_ctx_stage_count(ctx, stage);
}

TEST_LOOP(kernels_agree_with_exact_products, KERNELS)
{
    uint64_t seed = (uint64_t)_i;
    test_use_kernel(_i);
    for (int trial = 0; trial < 400; trial++) {
        test_random_product(trial % 8 ? 5 : 19, trial % 3 ? 330 : 70, SLACK, &seed);
    }
    ck_assert(_i == EB_KERNEL_AUTO || runs_of(_i) > 200);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), 0);
}

TEST(residues_agree_with_exact_products)
{
    uint64_t seed = 1;
    test_use_kernel(EB_KERNEL_IFMA);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "ifma-digits", 1));
    for (int trial = 0; trial < 400; trial++) {
        test_random_product(trial % 8 ? 4 : 19, trial % 2 ? 2000 : 330, SLACK, &seed);
    }
    ck_assert(eb_ctx_stage_count(ctx, "product ifma residues") > 50);
}

TEST_LOOP(kernels_on_long_numbers, KERNELS)
{
    uint64_t seed = (uint64_t)_i;
    test_use_kernel(_i);
    for (int trial = 0; trial < (_i == EB_KERNEL_IFMA ? 150 : 12); trial++) {
        const slong longest = _i == EB_KERNEL_DGEMM ? 6000 : 30000;
        test_random_product(trial % 3 ? 3 : 10, trial % 3 ? longest : 4000, SLACK, &seed);
    }
    ck_assert(_i != EB_KERNEL_IFMA || eb_ctx_stage_count(ctx, "product ifma residues") > 10);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), 0);
}

typedef struct {
    slong m, k, n, bits;
    eb_field field;
    fill a, b;
    bool lower;
} shape;

static void test_shape(shape s, slong c_bits)
{
    uint64_t seed = 1;
    eb_mat a = test_operand(s.m, s.k, s.field, s.bits, s.a, &seed);
    eb_mat b = test_operand(s.k, s.n, s.field, s.bits, s.b, &seed);
    eb_mat c = ebi_mat_new(s.m, s.n, s.field, c_bits);
    test_product(&c, &a, &b, (ebi_product){.lower = s.lower}, SLACK);
    eb_mat_clear(&a);
    eb_mat_clear(&b);
    eb_mat_clear(&c);
}

TEST_LOOP(kernels_across_blocks, KERNELS - 1)
{
    static const shape shapes[] = {
        {2, 5000, 2, 256, EB_REAL, FILL_ONES, FILL_ONES, false},
        {1, 4500, 2, 102, EB_COMPLEX, FILL_ONES, FILL_NEGATIVE, false},
        {2, 5000, 1, 2, EB_REAL, FILL_NEGATIVE, FILL_NEGATIVE, false},
        {600, 2, 3, 60, EB_REAL, FILL_RANDOM, FILL_GRADED, false},
        {3, 2, 600, 60, EB_COMPLEX, FILL_GRADED, FILL_RANDOM, false},
        {260, 1, 140, 24, EB_REAL, FILL_RANDOM, FILL_RANDOM, true},
        {100, 100, 9, 256, EB_REAL, FILL_BANDED, FILL_RANDOM, false},
        {18, 70, 70, 256, EB_REAL, FILL_RANDOM, FILL_BANDED, false},
        {20, 70, 20, 256, EB_COMPLEX, FILL_RANDOM, FILL_SPARSE, true},
    };
    test_use_kernel(EB_KERNEL_AUTO + 1 + _i);
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        test_shape(shapes[s], shapes[s].bits);
    }
}

TEST_LOOP(each_ifma_algorithm_runs_and_is_right, 2)
{
    test_use_kernel(EB_KERNEL_IFMA);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "ifma-digits", _i ? 1 : 500));
    test_shape((shape){9, 9, 9, 256, EB_COMPLEX, FILL_RANDOM, FILL_RANDOM, false}, 256);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product ifma"), !_i);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product ifma residues"), _i);
}

/* Sums past 64 bits; one point and many; several slabs of A. */
TEST_LOOP(residues_across_blocks, 4)
{
    static const shape shapes[] = {
        {2, 4200, 1, 206, EB_COMPLEX, FILL_ONES, FILL_NEGATIVE, false},
        {70, 5, 70, 300, EB_REAL, FILL_RANDOM, FILL_NEGATIVE, true},
        {9, 9, 17, 5000, EB_COMPLEX, FILL_RANDOM, FILL_GRADED, false},
        {41, 24, 2, 65536, EB_REAL, FILL_RANDOM, FILL_ONES, false},
    };
    test_use_kernel(EB_KERNEL_IFMA);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "ifma-digits", 1));
    test_shape(shapes[_i], shapes[_i].bits);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product ifma residues"), 1);
}

/* The error is at most 64 k 2^-b, for entries below 1. */
TEST_LOOP(fast_error_at_each_precision, KERNELS)
{
    static const slong precisions[] = {2, 3, 11, 24, 51, 53, 100, 102, 256, 1000};
    test_use_kernel(_i);
    for (int p = 0; p < COUNT_OF(precisions); p++) {
        for (int kind = 0; kind < 4; kind++) {
            const fill entries = kind % 2 ? FILL_ONES : FILL_RANDOM;
            const eb_field field = kind / 2 ? EB_COMPLEX : EB_REAL;
            test_shape((shape){3, 12, 3, precisions[p] + 70, field, entries, entries, false},
                       precisions[p]);
        }
    }
}

static void require_nearest(mpfr_srcptr found, mpfr_srcptr exact)
{
    mpfr_t error;
    mpfr_init2(error, 40);
    mpfr_sub(error, found, exact, MPFR_RNDZ);
    mpfr_abs(error, error, MPFR_RNDN);
    REQUIRE(mpfr_zero_p(exact)
                ? mpfr_zero_p(found)
                : mpfr_number_p(found) && mpfr_min_prec(found) <= mpfr_get_prec(found) &&
                      mpfr_cmp_ui_2exp(error, 1, mpfr_get_exp(exact) - mpfr_get_prec(found) - 1) <=
                          0,
            "not the nearest number at %ld bits", mpfr_get_prec(found));
    mpfr_clear(error);
}

/* With nothing truncated, C +- P is rounded once: also where P cancels C or is far from it. */
TEST_LOOP(kernels_round_once, KERNELS)
{
    test_use_kernel(_i);
    uint64_t seed = 7;
    mpfr_t exact;
    mpfr_init2(exact, 4000);
    for (int trial = 0; trial < 600; trial++) {
        const slong bits = trial % 5 ? ebi_random_range(&seed, 2, 700) : 64L * (trial % 4 + 1);
        const ebi_product how = {.update = (ebi_update)(trial % 3), .accuracy = 2000};
        eb_mat a = test_operand(11, 1, EB_REAL, ebi_random_range(&seed, 2, 300),
                                (fill)(trial % FILL_COUNT), &seed);
        eb_mat b = test_operand(1, 1, EB_REAL, 70, trial % 4 ? FILL_INTEGERS : FILL_ONES, &seed);
        eb_mat old =
            test_operand(11, 1, EB_REAL, bits, (fill)(ebi_random(&seed) % FILL_COUNT), &seed);
        for (slong i = 0; trial % 11 < 3 && i < a.rows; i++) {
            mpfr_mul(old.re + i, a.re + i, b.re, MPFR_RNDN);
        }
        eb_mat c = ebi_mat_copy(&old, bits, ctx);
        ebi_multiply(&c, &a, &b, &how, ctx);
        for (slong i = 0; i < a.rows; i++) {
            mpfr_mul(exact, a.re + i, b.re, MPFR_RNDN);
            if (how.update != EBI_SET) {
                (how.update == EBI_ADD ? mpfr_add : mpfr_sub)(exact, old.re + i, exact, MPFR_RNDN);
            }
            require_nearest(c.re + i, exact);
        }
        eb_mat_clear(&a);
        eb_mat_clear(&b);
        eb_mat_clear(&c);
        eb_mat_clear(&old);
    }
    mpfr_clear(exact);
}

TEST_LOOP(bounds_at_the_extremes, KERNELS)
{
    test_use_kernel(_i);
    uint64_t seed = 3;
    eb_mat a = test_operand(9, 9, EB_COMPLEX, 100, FILL_INTEGERS, &seed);
    eb_mat c = ebi_mat_new(9, 9, EB_COMPLEX, 100);
    mag_t error;
    mag_init(error);
    REQUIRE_OK(eb_mul_bounded(&c, error, EB_ADJOINT, &a, EB_PLAIN, &a, ctx));
    ck_assert(mag_is_zero(error));

    for (int sign = -1; sign <= 1; sign += 2) {
        ebi_mat_scale_2exp(&a, sign * 600000000L);
        REQUIRE_OK(eb_mul_bounded(&c, error, EB_ADJOINT, &a, EB_PLAIN, &a, ctx));
        ck_assert(mag_is_inf(error) && (sign < 0 ? mpfr_zero_p(c.re) : mpfr_inf_p(c.re)));
        ebi_mat_scale_2exp(&a, sign * -600000000L);
    }

    mpfr_set_inf(eb_mat_im(&a, 2, 3), 1);
    REQUIRE_OK(eb_mul_bounded(&c, error, EB_PLAIN, &a, EB_PLAIN, &a, ctx));
    ck_assert(mag_is_inf(error) && mpfr_number_p(eb_mat_re(&c, 3, 2)));
    ck_assert(mpfr_nan_p(eb_mat_re(&c, 2, 8)) && mpfr_nan_p(eb_mat_im(&c, 0, 3)));

    mpfr_set_zero(eb_mat_im(&a, 2, 3), 1);
    eb_ctx_cancel(ctx);
    REQUIRE_STATUS(eb_mul_bounded(&c, error, EB_PLAIN, &a, EB_PLAIN, &a, ctx), EB_CANCELLED);
    ck_assert(mag_is_inf(error));
    mag_clear(error);
    eb_mat_clear(&a);
    eb_mat_clear(&c);
}

TEST_LOOP(threads_change_no_bit, METHODS)
{
    if (_i >= KERNELS) {
        REQUIRE_OK(
            eb_ctx_set_multiply(ctx, _i == KERNELS ? EB_MULTIPLY_CLASSICAL : EB_MULTIPLY_STRASSEN));
    } else {
        test_use_kernel(_i);
    }
    for (int wide = 0; wide < (_i <= EB_KERNEL_IFMA ? 2 : 1); wide++) {
        uint64_t seed = 5;
        const slong bits = wide ? 3000 : 256;
        const slong n = _i <= EB_KERNEL_IFMA && !wide ? 75 : 35;
        eb_mat a = test_random_mat(n, n, EB_COMPLEX, bits, &seed);
        eb_mat c[2];
        uint64_t flops[2];
        for (int run = 0; run < 2; run++) {
            c[run] = ebi_mat_new(n, n, EB_COMPLEX, bits);
            eb_ctx_reset(ctx);
            REQUIRE_OK(eb_ctx_set_threads(ctx, 1 + 2 * run));
            REQUIRE_OK(eb_mul(c + run, EB_PLAIN, &a, EB_ADJOINT, &a, ctx));
            flops[run] = eb_ctx_flops(ctx);
        }
        ck_assert(test_mat_equal(c, c + 1) && flops[0] == flops[1]);
        eb_mat_clear(&a);
        eb_mat_clear(c);
        eb_mat_clear(c + 1);
    }
}
