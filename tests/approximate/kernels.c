/* The b-bit kernels of the applications, against exactly constructed answers. */
#include "support/problems.h"

enum { BITS = 120 };

static test_setting begin(int index)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, BITS));
    REQUIRE_OK(eb_ctx_set_multiply(ctx, (eb_multiply)(1 + index % 3)));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "strassen", 2));
    return (test_setting){.field = index % 2 ? EB_COMPLEX : EB_REAL, .seed = (uint64_t)index};
}

static eb_mat rounded(const eb_exact *a)
{
    eb_mat x = ebi_mat_new(a->rows, a->cols, ebi_exact_field(a), ctx->bits);
    REQUIRE_OK(eb_mat_set_exact(&x, a, ctx));
    return x;
}

/* X is within 2^(lost - BITS) of the exact matrix, which is freed. */
static void require_near(const eb_mat *x, eb_exact *exact, slong lost)
{
    acb_mat_t computed, truth;
    test_acb_from_mat(computed, x);
    test_acb_from_exact(truth, exact, TEST_ORACLE_BITS);
    ck_assert_double_lt(test_log2_distance(computed, truth), (double)(lost - BITS));
    acb_mat_clear(computed);
    acb_mat_clear(truth);
    eb_exact_free(exact);
}

TEST_LOOP(sign_converges_in_the_stated_steps, 6)
{
    test_setting setting = begin(_i);
    test_pencil p = test_pencil_new(5, "-1000 -1/1000 1/500 1 999;", false, &setting);
    eb_mat a = rounded(p.a);
    eb_mat s = ebi_mat_new(5, 5, setting.field, BITS);
    mag_t least;
    mag_init(least);
    mag_set_d(least, 0.0009);
    for (int hint = 0; hint < 2; hint++) {
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_sign(&s, &a, hint ? least : NULL, ctx));
        require_near(&s, test_sandwich(p.x, test_diagonal(5, 5, "-1 -1 1 1 1;"), p.x), 30);
        /* log2 of the condition number is 20, and that of the precision 7. */
        ck_assert_uint_le(eb_ctx_stage_count(ctx, "sign-steps"), hint ? 17 + 7 + 1 : 34 + 7 + 4);
        ck_assert_uint_ge(eb_ctx_stage_count(ctx, "sign-steps"), hint ? 17 : 34);
    }
    mag_clear(least);
    eb_mat_clear(&a);
    eb_mat_clear(&s);
    test_pencil_clear(&p);
}

TEST(kernels_end_on_singular_input_at_any_precision)
{
    eb_exact *singular = test_exact("1 0 2; 0 0 0; 2 0 -1;");
    uint64_t seed = 1;
    for (slong bits = 2; bits < 40; bits += 1 + bits / 4) {
        REQUIRE_OK(eb_ctx_set_bits(ctx, bits));
        eb_mat a = rounded(singular);
        eb_mat random = test_random_hermitian(3, EB_REAL, bits, &seed);
        eb_mat out = ebi_mat_new(3, 3, EB_REAL, bits);
        eb_mat values = ebi_mat_new(3, 1, EB_REAL, bits);
        REQUIRE_STATUS(eb_sign(&out, &a, NULL, ctx), EB_NOT_REACHED);
        REQUIRE_STATUS(eb_invert(&out, &a, EB_ROUTE_DIRECT, ctx), EB_NOT_REACHED);
        REQUIRE_STATUS(eb_diagonalize_pencil(&values, NULL, &a, &a, ctx), EB_NOT_REACHED);
        REQUIRE_STATUS(eb_sign(&values, &a, NULL, ctx), EB_ERR_ARGUMENT);
        const eb_status status = eb_sign(&out, &random, NULL, ctx);
        ck_assert(status == EB_OK || (status == EB_NOT_REACHED && bits < 12));
        REQUIRE_OK(ebi_mat_check_finite(&out, "the sign", ctx));
        ebi_mat_zero(&a);
        REQUIRE_STATUS(eb_invert(&out, &a, EB_ROUTE_PAPER, ctx), EB_NOT_REACHED);
        mpfr_set_nan(a.re);
        REQUIRE_STATUS(eb_project(&out, &a, NULL, 1, EB_DENSITY, EB_ROUTE_AUTO, ctx), EB_ERR_INPUT);
        eb_mat_clear(&a);
        eb_mat_clear(&random);
        eb_mat_clear(&out);
        eb_mat_clear(&values);
    }
    eb_exact_free(singular);
}

TEST_LOOP(kernels_are_accurate_by_both_routes, 12)
{
    const char *ones = "1 1 1 1 1;";
    test_setting setting = begin(_i);
    const eb_route route = _i / 6 ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    REQUIRE_OK(eb_ctx_set_method(ctx, _i / 6 ? EB_METHOD_DC : EB_METHOD_AUTO));
    test_pencil p = test_pencil_new(5, "-2 -1/2 1 2 4;", true, &setting);
    eb_mat a = rounded(p.a);
    eb_mat b = rounded(p.b);
    eb_mat out = ebi_mat_new(5, 5, setting.field, BITS);
    eb_mat x = ebi_mat_new(5, 5, setting.field, BITS);
    eb_mat values = ebi_mat_new(5, 1, EB_REAL, BITS);

    REQUIRE_OK(eb_invert(&out, &a, route, ctx));
    require_near(&out, test_sandwich(p.x, test_diagonal(5, 5, "-1/2 -2 1 1/2 1/4;"), p.x), 30);
    ck_assert((eb_ctx_stage_count(ctx, "halve") > 0) == (route == EB_ROUTE_PAPER));
    REQUIRE_OK(eb_project(&out, &a, &b, 2, EB_DENSITY, route, ctx));
    require_near(&out, test_sandwich(p.x, test_diagonal(5, 5, "1 1;"), p.x), 30);
    REQUIRE_OK(eb_diagonalize_pencil(&values, &x, &a, &b, ctx));
    require_near(&values, test_exact("-2; -1/2; 1; 2; 4;"), 24);
    REQUIRE_OK(eb_mul(&out, EB_PLAIN, &x, EB_ADJOINT, &x, ctx));
    require_near(&out, test_sandwich(p.x, test_diagonal(5, 5, ones), p.x), 30);

    /* The singular values of B are its eigenvalues, and U V* is then the identity. */
    REQUIRE_OK(eb_gramian_svd(&values, &a, &x, &b, ctx));
    require_near(&values, test_exact("100; 9; 1; 1/4; 1/100;"), 28);
    REQUIRE_OK(eb_mul(&out, EB_PLAIN, &a, EB_ADJOINT, &x, ctx));
    require_near(&out, test_diagonal(5, 5, ones), 34);
    ck_assert_uint_gt(eb_ctx_flops(ctx), 0);
    eb_mat_clear(&a);
    eb_mat_clear(&b);
    eb_mat_clear(&out);
    eb_mat_clear(&x);
    eb_mat_clear(&values);
    test_pencil_clear(&p);
}
