#include "support/rounding.h"

#include "factor/dense/factor.h"

static void require_upper(const eb_mat *r)
{
    for (slong offset = 1; offset < r->rows; offset++) {
        const eb_mat diagonal = ebi_mat_diagonal(r, offset);
        REQUIRE(ebi_mat_exponent(&diagonal) == EBI_NO_EXPONENT, "R is not triangular");
    }
    for (slong i = 0; r->im && i < ebi_min(r->rows, r->cols); i++) {
        REQUIRE(mpfr_zero_p(eb_mat_im(r, i, i)), "the diagonal of R is not real");
    }
}

/* Factors A, and returns log2 of the relative residual and of the loss of orthogonality. */
static void measure(double error[2], const eb_mat *a, bool full)
{
    const slong k = full ? a->rows : ebi_min(a->rows, a->cols);
    eb_mat q = ebi_mat_new(a->rows, k, eb_mat_field(a), ctx->bits);
    eb_mat r = ebi_mat_new(k, a->cols, eb_mat_field(a), ctx->bits);
    REQUIRE_OK(eb_qr(&q, &r, a, ctx));
    require_upper(&r);
    error[0] =
        test_log2_product_error(a, EB_PLAIN, &q, EB_PLAIN, &r) - fmax(test_log2_norm(a), -1e8);
    error[1] = test_log2_orthogonality(&q);
    eb_mat_clear(&q);
    eb_mat_clear(&r);
}

TEST_LOOP(qr_error_follows_the_precision, TEST_SETTINGS)
{
    const eb_field field = test_use_setting(_i);
    uint64_t seed = (uint64_t)_i;
    eb_mat a = test_random_mat(17, 12, field, ctx->bits, &seed);
    double error[2];
    measure(error, &a, _i % 4 < 2);
    test_require_rounding("the residual", error[0], 17);
    test_require_rounding("Q*Q - I", error[1], 17);
    eb_mat_clear(&a);
}

TEST_LOOP(qr_takes_any_shape_and_rank, 6)
{
    const eb_field field = test_use_setting(12 + _i);
    uint64_t seed = 1;
    for (slong shape = 0; shape < 36; shape++) {
        eb_mat a = test_random_mat(shape / 6, shape % 6, field, ctx->bits, &seed);
        for (slong j = -1; j < a.cols; j++) {
            /* One more column turns to zero, or to a copy of the last one. */
            if (j >= 0) {
                eb_mat column = ebi_mat_columns(&a, j, 1);
                const eb_mat last = ebi_mat_columns(&a, a.cols - 1, 1);
                j % 2 ? ebi_mat_set(&column, &last, ctx) : ebi_mat_zero(&column);
            }
            double error[2];
            measure(error, &a, j % 2 != 0);
            REQUIRE(fmax(error[0], error[1]) < 6 - 53, "%ld x %ld fails", a.rows, a.cols);
        }
        eb_mat_clear(&a);
    }
}

TEST_LOOP(compact_form_applies_q, 2)
{
    const eb_field field = test_use_setting(22 + _i);
    uint64_t seed = 2;
    eb_mat a = test_random_mat(9, 5, field, 100, &seed);
    eb_mat v = ebi_mat_new(9, 5, field, 100);
    eb_mat t = ebi_mat_new(5, 5, field, 100);
    eb_mat r = ebi_mat_new(9, 5, field, 100);
    eb_mat c = ebi_mat_copy(&a, 100, ctx);
    REQUIRE_OK(eb_qr_compact(&v, &t, &r, &a, ctx));
    REQUIRE_OK(eb_qr_apply(&c, EB_ADJOINT, &v, &t, ctx));
    ebi_mat_sub(&c, &c, &r, ctx);
    REQUIRE_OK(eb_qr_apply(&r, EB_PLAIN, &v, &t, ctx));
    ebi_mat_sub(&r, &r, &a, ctx);
    ck_assert_int_lt(ebi_max(ebi_mat_exponent(&c), ebi_mat_exponent(&r)), 10 - 100);
    REQUIRE_STATUS(eb_qr_apply(&t, EB_PLAIN, &v, &t, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_qr(&t, &r, &a, ctx), EB_ERR_ARGUMENT);
    mpfr_set_ui_2exp(a.re, 1, 1 << 29, MPFR_RNDN);
    REQUIRE_STATUS(eb_qr(NULL, &r, &a, ctx), EB_ERR_LIMIT);
    mpfr_set_nan(eb_mat_re(&a, 2, 1));
    REQUIRE_STATUS(eb_qr(NULL, &r, &a, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("(3, 2)");
    eb_mat_clear(&a);
    eb_mat_clear(&v);
    eb_mat_clear(&t);
    eb_mat_clear(&r);
    eb_mat_clear(&c);
}

TEST(qr_on_strassen_is_below_cubic)
{
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_STRASSEN));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "strassen", 4));
    uint64_t seed = 3;
    double flops[2];
    for (int k = 0; k < 2; k++) {
        eb_mat a = test_random_mat(64 << k, 64 << k, EB_REAL, 53, &seed);
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_qr(NULL, &a, &a, ctx));
        flops[k] = (double)eb_ctx_flops(ctx);
        eb_mat_clear(&a);
    }
    ck_assert_double_gt(flops[1] / flops[0], 7);
    ck_assert_double_lt(flops[1] / flops[0], 7.8);
}
