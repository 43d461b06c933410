#include "support/problems.h"

static const char *const values = "-3 0 1/7 1/7 2;";

/* The columns of one cluster, times their adjoint, do not depend on the basis. */
static void require_cluster(const eb_spectrum *s, const eb_exact *x, slong first, slong count,
                            const char *mask)
{
    acb_mat_t columns;
    acb_mat_window_init(columns, s->vectors, 0, first, x->rows, first + count);
    ck_assert(test_product_holds(EB_PLAIN, columns, EB_ADJOINT, columns,
                                 test_sandwich(x, test_diagonal(5, 5, mask), x)));
    acb_mat_window_clear(columns);
}

TEST_LOOP(pencil_encloses_constructed_values_and_vectors, 2 * TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i / 2);
    test_pencil p = test_pencil_new(5, values, true, &setting);
    p.a = test_input(p.a, &setting);
    p.b = test_input(p.b, &setting);
    const eb_query query = {.vectors = _i % 2, .pencil = p.b};
    eb_spectrum s;
    eb_spectrum_init(&s);
    const eb_status expected = query.vectors && !setting.vectors               ? EB_ERR_ARGUMENT
                               : setting.balls && ctx->goal == EBI_GOAL_DIGITS ? EB_NOT_REACHED
                                                                               : EB_OK;
    REQUIRE_STATUS(eb_spectrum_solve(&s, p.a, &query, ctx), expected);
    for (slong k = 0; expected != EB_ERR_ARGUMENT && k < 5; k++) {
        ck_assert(test_holds_entry(s.values + k, values, k));
        ck_assert(test_meets_goal(arb_radref(s.values + k), 2));
        ck_assert_int_eq(s.cluster[k], k == 3 ? 2 : k);
    }
    if (query.vectors && setting.vectors) {
        mag_t radius;
        mag_init(radius);
        test_largest_radius(radius, s.vectors);
        ck_assert(test_meets_goal(radius, 0));
        mag_clear(radius);
        require_cluster(&s, p.x, 1, 1, "0 1;");
        require_cluster(&s, p.x, 2, 2, "0 0 1 1;");
        require_cluster(&s, p.x, 0, 5, "1 1 1 1 1;");
    }
    eb_spectrum_clear(&s);
    test_pencil_clear(&p);
}

TEST(pencil_is_true_at_any_precision)
{
    test_setting setting = {.field = EB_REAL, .seed = 3};
    test_pencil p = test_pencil_new(5, values, true, &setting);
    eb_spectrum s;
    eb_spectrum_init(&s);
    for (slong bits = 2; bits < 50; bits += 1 + bits / 5) {
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        const eb_query query = {.vectors = bits % 2, .pencil = p.b};
        const eb_status status = eb_spectrum_solve(&s, p.a, &query, ctx);
        ck_assert(status == EB_OK || (status == EB_NOT_REACHED && bits < 30));
        ck_assert((status == EB_OK) == (bool)_arb_vec_is_finite(s.values, 5));
        for (slong k = 0; k < 5; k++) {
            ck_assert(test_holds_entry(s.values + k, values, k));
        }
        if (query.vectors) {
            require_cluster(&s, p.x, 0, 5, "1 1 1 1 1;");
        }
    }
    eb_spectrum_clear(&s);
    test_pencil_clear(&p);
}

static eb_status solve(eb_spectrum *s, const char *a_text, eb_exact *b)
{
    eb_exact *a = test_exact(a_text);
    const eb_status status = eb_spectrum_solve(s, a, &(eb_query){.pencil = b}, ctx);
    eb_exact_free(a);
    eb_exact_free(b);
    return status;
}

TEST_LOOP(nearly_singular_pencil, 5)
{
    const char *a = "1 0; 0 -1/1000000000;";
    test_choose_setting(3 * _i);
    eb_exact *b = test_exact("1 0; 0 1/1000000000;");
    eb_exact *wide = test_blurred(b, -28);
    eb_exact *narrow = test_blurred(b, -33);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(solve(&s, a, b));
    ck_assert(arb_contains_si(s.values, -1) && arb_contains_si(s.values + 1, 1));
    REQUIRE_STATUS(solve(&s, a, narrow), EB_NOT_REACHED);
    ck_assert(arb_contains_si(s.values, -1) && arb_is_negative(s.values));
    REQUIRE_STATUS(solve(&s, a, wide), EB_ERR_INPUT);
    REQUIRE_MESSAGE("not positive definite");
    eb_spectrum_clear(&s);
}

#define NEAR_ONE(last) "1000000000000000000000000000000000000000000000000000000000000" last
#define ONE "/10000000000000000000000000000000000000000000000000000000000000"

TEST_LOOP(a_pencil_is_refused_only_with_proof, 3)
{
    const char *a = "1 0; 0 1;";
    if (_i == 1) {
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 30));
    }
    eb_ctx_set_certify(ctx, _i < 2);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(solve(&s, a, test_exact("1 0,2; 0,-2 1;")), EB_ERR_INPUT);
    REQUIRE_STATUS(solve(&s, a, test_exact("1/3 1/7; 1/7 3/49;")), EB_ERR_INPUT);
    REQUIRE_MESSAGE("singular");
    const char *indefinite = "1 " NEAR_ONE("1") ONE "; " NEAR_ONE("1") ONE " 1;";
    const char *definite = "1 1; 1 " NEAR_ONE("1") ONE ";";
    REQUIRE_STATUS(solve(&s, a, test_exact(indefinite)), EB_ERR_INPUT);
    REQUIRE_STATUS(solve(&s, a, test_exact(definite)), _i ? EB_NOT_REACHED : EB_OK);
    eb_exact *singular = test_exact("1 1; 1 1;");
    if (_i < 2) {
        REQUIRE_STATUS(solve(&s, a, test_blurred(singular, -20)), EB_ERR_INPUT);
    }
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 120));
    REQUIRE_STATUS(solve(&s, a, test_exact(definite)), EB_NOT_REACHED);
    REQUIRE_MESSAGE("not proved positive definite");
    eb_exact_free(singular);
    eb_spectrum_clear(&s);
}

TEST_LOOP(pencils_of_the_reference_data, 3)
{
    static const char *const files[][3] = {
        {"pencil/bcsstk02.mtx", "pencil/bcsstm02.mtx", "pencil/bcsstk02.ref"},
        {"pencil/ELSES_MATRIX_BNZ30_A.mtx", "pencil/ELSES_MATRIX_BNZ30_B.mtx",
         "pencil/ELSES_MATRIX_BNZ30_A.ref"},
        {"eigen/bcsstk01.mtx", "pencil/bcsstm01.mtx", NULL}};
    eb_exact *a = test_data_matrix(files[_i][0]);
    eb_exact *b = test_data_matrix(files[_i][1]);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 50));
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &(eb_query){.pencil = b}, ctx),
                   files[_i][2] ? EB_OK : EB_ERR_INPUT);
    if (files[_i][2]) {
        test_require_reference(s.values, s.count, false, files[_i][2]);
    }
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* B is near I, and A has the eigenvalues 0, 0 or 2^-400, and 2. */
TEST_LOOP(radii_of_b_hide_no_small_value, 8)
{
    const bool singular = _i % 2;
    uint64_t seed = (uint64_t)_i + 1;
    fmpq *exact = _fmpq_vec_init(3);
    fmpq_set_si(exact + 1, !singular, 1);
    fmpq_div_2exp(exact + 1, exact + 1, 400);
    fmpq_set_si(exact + 2, 2, 1);
    eb_exact *a = test_with_spectrum(NULL, exact, 3, _i % 4 < 2 ? EB_REAL : EB_COMPLEX, &seed);
    eb_exact *identity = test_diagonal(3, 3, "1 1 1;");
    eb_exact *b = test_blurred(identity, _i < 4 ? -170 : -20);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &(eb_query){.pencil = b}, ctx),
                   _i < 4 ? EB_OK : EB_NOT_REACHED);
    ck_assert_int_lt(eb_ctx_used_bits(ctx), 1200);
    ck_assert(arb_is_zero(s.values) && arb_is_zero(s.values + 1) == singular);
    ck_assert(arb_contains_fmpq(s.values + 1, exact + 1) && arb_contains_si(s.values + 2, 2));
    eb_inertia_counts c;
    REQUIRE_OK(eb_inertia(&c, a, b, NULL, ctx));
    ck_assert(c.below == 0 && c.at == 1 + singular && c.above == 2 - singular);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
    eb_exact_free(identity);
    _fmpq_vec_clear(exact, 3);
}

/* `text` with a radius on its last diagonal entry alone. */
static eb_exact *with_one_ball(const char *text)
{
    eb_exact *exact = test_exact(text);
    arb_mat_t balls;
    arb_mat_init(balls, exact->rows, exact->cols);
    fmpq_t x;
    fmpq_init(x);
    for (slong k = 0; k < exact->rows * exact->cols; k++) {
        eb_exact_get(x, NULL, NULL, exact, k / exact->cols, k % exact->cols);
        arb_set_fmpq(arb_mat_entry(balls, k / exact->cols, k % exact->cols), x, 64);
    }
    arb_add_error_2exp_si(arb_mat_entry(balls, exact->rows - 1, exact->cols - 1), -4);
    eb_exact_free(exact);
    REQUIRE_OK(eb_exact_from_arb_mat(&exact, balls, ctx));
    fmpq_clear(x);
    arb_mat_clear(balls);
    return exact;
}

TEST(a_radius_elsewhere_leaves_exact_questions_decided)
{
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(solve(&s, "1 0 0; 0 1 0; 0 0 1;", with_one_ball("49 21 0; 21 9 0; 0 0 1;")),
                   EB_ERR_INPUT);
    REQUIRE_MESSAGE("singular");
    eb_exact *a = with_one_ball("0 0; 0 1;");
    eb_inertia_counts c;
    REQUIRE_OK(eb_inertia(&c, a, NULL, NULL, ctx));
    ck_assert(c.below == 0 && c.at == 1 && c.above == 1);
    eb_exact_free(a);
    eb_spectrum_clear(&s);
}

/* Only certificates may force the fast product, and they are off the counters. Bini-Pan on a matrix
 * of order 2 multiplies no matrices itself. */
TEST_LOOP(the_gramian_and_the_congruence_take_the_named_product, 2)
{
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_STRASSEN));
    ctx->cutoff[EBI_CUTOFF_STRASSEN] = 1;
    eb_exact *a = test_exact("2/3 1/3; 1/3 2/3;");
    eb_exact *b = test_exact("1 0; 0 1;");
    eb_spectrum s;
    eb_spectrum_init(&s);
    arb_ptr sigma = ebi_arb_vec(2);
    REQUIRE_OK(_i ? eb_spectrum_solve(&s, a, &(eb_query){.pencil = b}, ctx)
                  : eb_svdvals(sigma, a, ctx));
    ck_assert(test_holds_entry(_i ? s.values : sigma + 1, "1/3;", 0));
    ck_assert_uint_ge(eb_ctx_stage_count(ctx, "product strassen"), _i ? 2 : 1);
    _arb_vec_clear(sigma, 2);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}
