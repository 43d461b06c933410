/* Balls of matrices, norms, and the bounded product. */
#include "certify/sharp/sharp.h"

TEST(ball_arithmetic_reaches_the_ends_of_intervals)
{
    BALL(a, "[2 +/- 0.5]");
    BALL(b, "[3 +/- 0.25]");
    OWNED(ebi_ball_clear) ebi_ball product = ebi_ball_mul(&a, &b, ctx);
    OWNED(ebi_ball_clear) ebi_ball gramian = ebi_ball_gramian(&a, ctx);
    OWNED(ebi_ball_clear) ebi_ball congruence = ebi_ball_congruence(&a, &b.mid, ctx);
    REQUIRE_COVERS(total(&product.error), 2.5 * 3.25 - 6);
    REQUIRE_COVERS(total(&gramian.error), 2.5 * 2.5 - 4);
    REQUIRE_COVERS(total(&congruence.error), 4.5);
}

TEST(ball_arithmetic_covers_what_rounding_hides)
{
    /* At 10 bits A M comes out as 0, though M* A M is 2^-30. */
    REQUIRE_OK(eb_ctx_set_bits(ctx, 10));
    BALL(a, "[0x1.00000004p0 1; 1 1]");
    MAT(m, "[1; -1]");
    OWNED(ebi_ball_clear) ebi_ball c = ebi_ball_congruence(&a, &m, ctx);
    REQUIRE_COVERS(total(&c.error), fabs(mpfr_get_d(c.mid.re, MPFR_RNDN) - 0x1p-30));

    EBI_MAGS(bound);
    const eb_mat q = eb_mat_view(&a.mid, 0, 0, 1, 1);
    ebi_certify_orthogonality(bound, &q, ctx);
    REQUIRE_COVERS(bound, 0x1p-29);

    /* The exact sum is 1, and the classical one 0. */
    BALL(row, "[0x1p20 1 -0x1p20]");
    BALL(ones, "[1; 1; 1]");
    REQUIRE_OK(eb_ctx_set_bits(ctx, 19));
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_CLASSICAL));
    OWNED(ebi_ball_clear) ebi_ball sum = ebi_ball_mul(&row, &ones, ctx);
    ck_assert(mpfr_zero_p(sum.mid.re));
    REQUIRE_COVERS(total(&sum.error), 1);
}

TEST(a_tie_attains_the_bound_on_rounding)
{
    EXACT(a, "1.25");
    OWNED(eb_mat_clear) eb_mat x = ebi_mat_new(1, 1, EB_REAL, 2);
    EBI_MAGS(error, bound);
    ebi_exact_round(&x, error, a, EBI_GENERAL, ctx);
    ebi_bound_unrounded(bound, &x);
    ck_assert(mpfr_cmp_ui(x.re, 1) == 0);
    REQUIRE_COVERS(error, 0.25);
    REQUIRE_COVERS(bound, 1.25);
}

TEST(norm_bounds_are_attained_by_rank_one)
{
    EBI_MAGS(bound);
    MAT(row, "[3+4i, 3+4i, 3+4i, 3+4i]");
    eb_mat_bound_norm(bound, &row);
    REQUIRE_COVERS(bound, 10);
    EXACT(radii, "[0 +/- 1] [0 +/- 1]\n[0 +/- 1] [0 +/- 1]");
    ebi_exact_bound_radii(bound, radii, EBI_HERMITIAN);
    REQUIRE_COVERS(bound, 2);
}

TEST_LOOP(the_bound_of_a_product_adds_up_its_roundings, 2)
{
    /* Only the first entries are rounded, each by 1/4, and they are not in the last block. */
    REQUIRE_OK(eb_ctx_set_kernel(ctx, _i ? EB_KERNEL_FLINT : EB_KERNEL_SCALAR));
    MAT(one, "1");
    OWNED(eb_mat_clear) eb_mat row = ebi_mat_new(1, _i ? 600 : 16, EB_REAL, 3);
    OWNED(eb_mat_clear) eb_mat c = ebi_mat_new(1, row.cols, EB_REAL, 2);
    for (slong j = 0; j < row.cols; j++) {
        mpfr_set_d(eb_mat_re(&row, 0, j), j < 16 ? 1.25 : 1, MPFR_RNDN);
    }
    EBI_MAGS(error);
    REQUIRE_OK(eb_mul_bounded(&c, error, EB_PLAIN, &one, EB_PLAIN, &row, ctx));
    REQUIRE_COVERS(error, 1);
}

TEST_LOOP(the_bound_of_a_product_covers_its_truncations, 3)
{
    const eb_kernel kernels[] = {EB_KERNEL_DGEMM, EB_KERNEL_FLINT, EB_KERNEL_SCALAR};
    REQUIRE_OK(eb_ctx_set_kernel(ctx, kernels[_i]));
    uint64_t seed = 1;
    EBI_MAGS(error);
    EBI_ARBS(x, y, computed);
    for (int round = 0; round < 600; round++) {
        /* C is long enough to be exact. Some accuracies cut the operands at the end of a limb. */
        OWNED(eb_mat_clear) eb_mat a = test_random_mat(1, 1, EB_REAL, 130, &seed);
        OWNED(eb_mat_clear) eb_mat b = test_random_mat(1, 1, EB_REAL, 130, &seed);
        OWNED(eb_mat_clear) eb_mat c = ebi_mat_new(1, 1, EB_REAL, 300);
        ebi_multiply_bounded(&c, error, &a, &b, &(ebi_product){.accuracy = 58 + round % 4}, ctx);
        ebi_arb_set_mpfr(x, a.re);
        ebi_arb_set_mpfr(y, b.re);
        ebi_arb_set_mpfr(computed, c.re);
        arb_add_error_mag(computed, error);
        arb_mul(x, x, y, 300);
        REQUIRE(arb_contains(computed, x), "round %d", round);
    }
}
