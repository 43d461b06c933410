#include "support/problems.h"

static eb_exact *with_singular_values(slong m, slong n, const char *values, test_setting *setting)
{
    eb_exact *u = test_unitary(m, setting->field, &setting->seed);
    eb_exact *v = test_unitary(n, setting->field, &setting->seed);
    eb_exact *a = test_sandwich(u, test_diagonal(m, n, values), v);
    eb_exact_free(u);
    eb_exact_free(v);
    return a;
}

/* Both sides are orthonormal and U Sigma V* is A, which is freed. Balls about a matrix with zero
 * values leave the longer side open. */
static void require_decomposition(eb_svd *svd, eb_exact *a, bool open)
{
    const slong k = svd->count;
    const char *ones = "1 1 1 1 1 1 1;";
    mag_t radius;
    mag_init(radius);
    for (int side = 0; side < 2; side++) {
        const acb_mat_struct *x = side ? svd->right : svd->left;
        test_largest_radius(radius, x);
        ck_assert(test_meets_goal(radius, 0) != (open && side == (a->rows < a->cols)));
        ck_assert(test_product_holds(EB_ADJOINT, x, EB_PLAIN, x, test_diagonal(k, k, ones)));
    }
    for (slong at = 0; at < a->rows * k; at++) {
        acb_ptr entry = acb_mat_entry(svd->left, at / k, at % k);
        acb_mul_arb(entry, entry, svd->values + at % k, TEST_ORACLE_BITS);
    }
    ck_assert(test_product_holds(EB_PLAIN, svd->left, EB_ADJOINT, svd->right, a));
    mag_clear(radius);
}

TEST_LOOP(svd_encloses_constructed_values_and_vectors, TEST_SETTINGS)
{
    static const slong shapes[][2] = {{6, 6}, {8, 6}, {6, 7}, {5, 3}, {1, 1}, {1, 4}, {4, 4}};
    const char *values = "3 2 2 1/1000 0 0;";
    test_setting setting = test_choose_setting(_i);
    const slong m = shapes[_i % 7][0];
    const slong n = shapes[_i % 7][1];
    test_setting again = setting;
    eb_exact *a = test_input(with_singular_values(m, n, values, &setting), &setting);
    eb_svd svd;
    eb_svd_init(&svd);
    const eb_svd_query query = {.vectors = setting.vectors, .route = setting.route};
    const bool open_zeros = setting.balls && ebi_min(m, n) > 4;
    const bool missed = open_zeros && (ctx->goal == EBI_GOAL_DIGITS ||
                                       (ctx->goal == EBI_GOAL_EPS && setting.vectors));
    REQUIRE_STATUS(eb_svd_solve(&svd, a, &query, ctx), missed ? EB_NOT_REACHED : EB_OK);
    ck_assert_int_eq(svd.count, ebi_min(m, n));
    for (slong k = 0; k < svd.count; k++) {
        ck_assert(test_holds_entry(svd.values + k, values, k));
        ck_assert(test_meets_goal(arb_radref(svd.values + k), 2));
        ck_assert_int_eq(svd.cluster[k], k == 2 || k == 5 ? k - 1 : k);
        if (k >= 4 && !setting.balls && ctx->goal != EBI_GOAL_BITS) {
            ck_assert(arb_is_zero(svd.values + k));
        }
    }
    ck_assert((eb_ctx_stage_count(ctx, "eps-rounds") > 0) ==
              (setting.paper && ctx->goal != EBI_GOAL_BITS));
    if (setting.vectors) {
        require_decomposition(&svd, with_singular_values(m, n, values, &again), open_zeros);
    } else {
        REQUIRE_STATUS(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true}, ctx),
                       EB_ERR_ARGUMENT);
    }
    eb_svd_clear(&svd);
    eb_exact_free(a);
}

TEST_LOOP(one_singular_value_and_cond_are_relative, TEST_SETTINGS)
{
    const char *values = "4 1 1/100000;";
    test_setting setting = test_choose_setting(_i);
    eb_exact *a = test_input(with_singular_values(3 + _i % 2, 3, values, &setting), &setting);
    arb_t x;
    arb_init(x);
    REQUIRE_OK(eb_singular_value(x, a, 2, setting.route, ctx));
    ck_assert(test_holds_entry(x, values, 2) && test_meets_goal(arb_radref(x), -16));
    REQUIRE_OK(eb_cond(x, a, setting.route, ctx));
    ck_assert(arb_contains_si(x, 400000) && test_meets_goal(arb_radref(x), 19));
    REQUIRE_STATUS(eb_singular_value(x, a, 3, setting.route, ctx), EB_ERR_INPUT);
    arb_clear(x);
    eb_exact_free(a);
}

TEST_LOOP(cond_of_hilbert_12, 2)
{
    fmpq_mat_t h;
    fmpq_mat_init(h, 12, 12);
    fmpq_mat_hilbert_matrix(h);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_fmpq_mat(&a, h, NULL, ctx));
    arb_ptr x = ebi_arb_vec(2);
    arb_set_str(x + 1, "[17132289046970049.625988196559 +/- 1e-12]", 200);
    REQUIRE_OK(eb_cond(x, a, _i ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT, ctx));
    ck_assert(arb_contains(x + 1, x) && arb_rel_accuracy_bits(x) >= 100);
    /* 100 + 2 log2(kappa) = 208 bits are passed in round 8, counted from 0. */
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "eps-rounds"), _i ? 9 : 0);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 90));
    REQUIRE_STATUS(eb_cond(x, a, EB_ROUTE_AUTO, ctx), EB_NOT_REACHED);
    ck_assert(arb_contains(x, x + 1));
    _arb_vec_clear(x, 2);
    eb_exact_free(a);
    fmpq_mat_clear(h);
}

TEST_LOOP(singular_matrices_have_exact_zeros_and_infinite_cond, 4)
{
    eb_exact *a = test_exact(_i % 2 ? "0 0; 0 0; 0 0;" : "1/3 2/3 1; 1/7 2/7 3/7;");
    const eb_route route = _i / 2 ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    arb_t x;
    arb_init(x);
    REQUIRE_OK(eb_cond(x, a, route, ctx));
    ck_assert(arf_is_pos_inf(arb_midref(x)) && mag_is_zero(arb_radref(x)));
    REQUIRE_OK(eb_singular_value(x, a, 1, route, ctx));
    ck_assert(arb_is_zero(x));
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true, .route = route}, ctx));
    eb_exact *balls = test_blurred(a, -60);
    REQUIRE_STATUS(eb_cond(x, balls, route, ctx), EB_NOT_REACHED);
    ck_assert(!arb_is_finite(x) && !arf_is_pos_inf(arb_midref(x)));
    require_decomposition(&svd, a, false);
    eb_svd_clear(&svd);
    eb_exact_free(balls);
    arb_clear(x);
}

TEST_LOOP(repeated_singular_values, 5)
{
    const char *text = "1 0 0 0; 0 2 1 0; 0 1 2 0; 0 0 0 -1;";
    const test_setting setting = test_choose_setting(3 * _i);
    eb_exact *a = test_exact(text);
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = setting.vectors}, ctx));
    for (slong k = 0; k < 4; k++) {
        ck_assert(arb_contains_si(svd.values + k, k ? 1 : 3) && svd.cluster[k] == (k > 0));
    }
    if (setting.vectors) {
        require_decomposition(&svd, test_exact(text), false);
    }
    eb_svd_clear(&svd);
    eb_exact_free(a);
}

TEST(svd_selects_by_index_and_takes_empty_matrices)
{
    eb_exact *a =
        test_exact("0 0 5; 1/1000000000000000000000000000000000000000 0 0; 0 -2 0; 0 0 0;");
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){true, 2, 1, .vectors = true}, ctx));
    ck_assert(svd.first == 2 && svd.count == 1 && arb_rel_accuracy_bits(svd.values) >= 100);
    ck_assert(test_product_holds(EB_PLAIN, svd.left, EB_ADJOINT, svd.right,
                                 test_exact("0 0 0; 1 0 0; 0 0 0; 0 0 0;")));
    REQUIRE_STATUS(eb_svd_solve(&svd, a, &(eb_svd_query){true, 2, 2, .vectors = false}, ctx),
                   EB_ERR_INPUT);
    eb_exact *empty = test_diagonal(3, 0, "");
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100));
    REQUIRE_STATUS(eb_svd_solve(&svd, a, &(eb_svd_query){0}, ctx), EB_ERR_LIMIT);
    REQUIRE_OK(eb_svd_solve(&svd, empty, &(eb_svd_query){.vectors = true}, ctx));
    ck_assert(svd.count == 0 && acb_mat_nrows(svd.left) == 3);
    arb_t x;
    arb_init(x);
    REQUIRE_STATUS(eb_cond(x, empty, EB_ROUTE_AUTO, ctx), EB_ERR_INPUT);
    arb_clear(x);
    eb_svd_clear(&svd);
    eb_exact_free(a);
    eb_exact_free(empty);
}

TEST(svd_is_true_at_any_precision_and_bare_without_certificates)
{
    const char *values = "3 2 1/2 0;";
    test_setting setting = {.field = EB_COMPLEX, .seed = 5};
    eb_exact *a = with_singular_values(5, 4, values, &setting);
    eb_svd svd;
    eb_svd_init(&svd);
    for (slong bits = 2; bits < 40; bits += 1 + bits / 3) {
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true}, ctx));
        for (slong k = 0; k < 4; k++) {
            ck_assert(test_holds_entry(svd.values + k, values, k));
            ck_assert_int_le(arf_bits(arb_midref(svd.values + k)), bits);
        }
        ck_assert(test_product_holds(EB_ADJOINT, svd.left, EB_PLAIN, svd.left,
                                     test_diagonal(4, 4, "1 1 1 1;")));
    }
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_svdvals(svd.values, a, ctx));
    for (slong k = 0; k < 4; k++) {
        ck_assert(mag_is_inf(arb_radref(svd.values + k)));
        mag_set_d(arb_radref(svd.values + k), 1e-20);
        ck_assert(test_holds_entry(svd.values + k, values, k));
    }
    eb_svd_clear(&svd);
    eb_exact_free(a);
}

TEST_LOOP(svd_of_the_reference_matrices, 4)
{
    static const char *const files[][2] = {{"svd/Ragusa16.mtx", "svd/Ragusa16.ref"},
                                           {"svd/west0067.mtx", "svd/west0067.ref"},
                                           {"svd/ash219.mtx", "svd/ash219.ref"}};
    eb_exact *a = test_data_matrix(files[_i % 3][0]);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 50));
    REQUIRE_OK(eb_ctx_set_method(ctx, _i == 3 ? EB_METHOD_DC : EB_METHOD_AUTO));
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = _i % 3 == 0}, ctx));
    test_require_reference(svd.values, svd.count, true, files[_i % 3][1]);
    eb_svd_clear(&svd);
    eb_exact_free(a);
}
