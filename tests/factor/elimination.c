#include "support/rounding.h"

#include "factor/dense/factor.h"

static eb_mat from_text(const char *text)
{
    eb_exact *exact = test_exact(text);
    eb_mat a = ebi_mat_new(exact->rows, exact->cols, ebi_exact_field(exact), ctx->bits);
    REQUIRE_OK(eb_mat_set_exact(&a, exact, ctx));
    eb_exact_free(exact);
    return a;
}

/* A random Hermitian matrix plus 2n times the identity. */
static eb_mat dominant(slong n, eb_field field, uint64_t *seed)
{
    eb_mat a = test_random_hermitian(n, field, ctx->bits, seed);
    for (slong i = 0; i < n; i++) {
        mpfr_add_si(eb_mat_re(&a, i, i), eb_mat_re(&a, i, i), 2 * n, MPFR_RNDN);
    }
    return a;
}

TEST_LOOP(cholesky_error_follows_the_precision, TEST_SETTINGS)
{
    const eb_field field = test_use_setting(_i);
    uint64_t seed = (uint64_t)_i;
    eb_mat a = dominant(13, field, &seed);
    eb_mat l = ebi_mat_copy(&a, ctx->bits, ctx);
    mpfr_set_nan(eb_mat_re(&l, 0, 1));
    REQUIRE_OK(eb_cholesky(&l, &l, ctx));
    const double error = test_log2_product_error(&a, EB_PLAIN, &l, EB_ADJOINT, &l);
    test_require_rounding("the residual", error - test_log2_norm(&a), 13);
    ck_assert(mpfr_zero_p(eb_mat_re(&l, 3, 12)) && mpfr_sgn(eb_mat_re(&l, 12, 12)) > 0);
    eb_mat_clear(&a);
    eb_mat_clear(&l);
}

TEST(cholesky_is_exact_on_integers_and_names_a_bad_pivot)
{
    eb_mat a = from_text("4 2,-2 0; 2,2 11 3; 0 3 2;");
    eb_mat expected = from_text("2 0 0; 1,1 3 0; 0 1 1;");
    eb_mat l = ebi_mat_new(3, 3, EB_COMPLEX, 53);
    REQUIRE_OK(eb_cholesky(&l, &a, ctx));
    ck_assert(test_mat_equal(&l, &expected));
    for (slong corner = 1; corner >= 0; corner--) {
        mpfr_set_si(eb_mat_re(&a, 2, 2), corner, MPFR_RNDN);
        REQUIRE_STATUS(eb_cholesky(&l, &a, ctx), EB_ERR_INPUT);
        REQUIRE_MESSAGE("pivot 3");
        ck_assert(test_mat_equal(&l, &expected));
    }
    eb_mat_clear(&a);
    eb_mat_clear(&expected);
    eb_mat_clear(&l);
}

/* Factors A, and returns log2 |P A - L U|. */
static double lu_error(const eb_mat *a, eb_status expected)
{
    const slong k = ebi_min(a->rows, a->cols);
    eb_mat l = ebi_mat_new(a->rows, k, eb_mat_field(a), ctx->bits);
    eb_mat u = ebi_mat_new(k, a->cols, eb_mat_field(a), ctx->bits);
    eb_mat permuted = ebi_mat_copy(a, a->bits, ctx);
    eb_mat rows = ebi_mat_transposed(&permuted);
    slong perm[16];
    REQUIRE_STATUS(eb_lu(&l, &u, perm, a, ctx), expected);
    REQUIRE(ebi_mat_exponent(&l) <= 1, "a multiplier is large");
    for (slong i = 0; i < k; i++) {
        REQUIRE(mpfr_cmp_ui(eb_mat_re(&l, i, i), 1) == 0, "the diagonal of L is not 1");
        REQUIRE(i == 0 || (mpfr_zero_p(eb_mat_re(&l, 0, i)) && mpfr_zero_p(eb_mat_re(&u, i, 0))),
                "a factor is not triangular");
    }
    ebi_mat_permute_columns(&rows, perm, ctx);
    const double error = test_log2_product_error(&permuted, EB_PLAIN, &l, EB_PLAIN, &u);
    eb_mat_clear(&l);
    eb_mat_clear(&u);
    eb_mat_clear(&permuted);
    return error;
}

TEST_LOOP(lu_error_follows_the_precision, TEST_SETTINGS)
{
    const eb_field field = test_use_setting(_i);
    uint64_t seed = (uint64_t)_i;
    eb_mat a = test_random_mat(11, 7 + 4 * (_i % 5 % 3), field, ctx->bits, &seed);
    mpfr_set_zero(a.re, 1);
    test_require_rounding("the residual", lu_error(&a, EB_OK) - test_log2_norm(&a), 15);
    eb_mat_clear(&a);
}

TEST(lu_completes_past_a_zero_pivot)
{
    eb_mat a = from_text("1 2 3; 2 4 1; 4 8 2;");
    ck_assert_double_lt(lu_error(&a, EB_ERR_INPUT), -1e8);
    REQUIRE_MESSAGE("pivot 2");
    for (slong shape = 0; shape < 3; shape++) {
        const eb_mat empty = eb_mat_view(&a, 0, 0, shape == 1 ? 3 : 0, shape == 2 ? 3 : 0);
        ck_assert_double_lt(lu_error(&empty, EB_OK), -1e8);
    }
    eb_mat_clear(&a);
}

TEST_LOOP(every_triangular_system_is_solved, 32)
{
    const eb_field field = test_use_setting(18 + _i % 6);
    const eb_side side = _i / 2 % 2 ? EB_RIGHT : EB_LEFT;
    const eb_op op = _i / 4 % 2 ? EB_ADJOINT : EB_PLAIN;
    const eb_triangle triangle = (eb_triangle)(_i / 8);
    uint64_t seed = (uint64_t)_i;
    eb_mat t = test_random_mat(7, 7, field, 100, &seed);
    eb_mat b =
        test_random_mat(side == EB_LEFT ? 7 : 3, side == EB_LEFT ? 3 : 7, EB_REAL, 100, &seed);
    eb_mat x = ebi_mat_new(b.rows, b.cols, field, 100);
    REQUIRE_OK(eb_solve_triangular(&x, side, triangle, op, &t, &b, ctx));
    ebi_keep_triangle(&t, triangle);
    const double error = side == EB_LEFT ? test_log2_product_error(&b, op, &t, EB_PLAIN, &x)
                                         : test_log2_product_error(&b, EB_PLAIN, &x, op, &t);
    ck_assert_double_lt(error - test_log2_norm(&x), 5 - 100);
    eb_mat last = ebi_mat_columns(&t, 6, 1);
    ebi_mat_zero(&last);
    REQUIRE_STATUS(eb_solve_triangular(&x, side, triangle, op, &t, &b, ctx),
                   ebi_triangle_is_unit(triangle) ? EB_OK : EB_ERR_INPUT);
    eb_mat_clear(&t);
    eb_mat_clear(&b);
    eb_mat_clear(&x);
}
