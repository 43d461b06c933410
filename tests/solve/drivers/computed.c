/* Every driver on computed entries. */
#include "support/problems.h"

enum { N = 6, BITS = 5000 };

/* pi min(i, j), and its image under a diagonal unitary matrix. */
static const char *const minimum[] = {"pi*min(i,j)", "pi*min(i,j)*exp(I*(i-j))"};

static eb_exact *formula(slong n, const char *text)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_formula(&a, n, n, text, ctx));
    return a;
}

/* Value k of n, ascending from 0: pi / (4 sin^2((2 (n - k) - 1) pi / (4 n + 2))). */
static void true_value(arb_t out, slong k, slong n)
{
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, BITS);
    arb_set_si(out, 2 * (n - k) - 1);
    arb_div_si(out, out, 4 * n + 2, BITS);
    arb_sin_pi(out, out, BITS);
    arb_sqr(out, out, BITS);
    arb_div(out, pi, out, BITS);
    arb_mul_2exp_si(out, out, -2);
    arb_clear(pi);
}

static void require_value(const arb_t ball, slong k, slong n, slong accuracy)
{
    arb_t truth;
    arb_init(truth);
    true_value(truth, k, n);
    ck_assert(arb_contains(ball, truth));
    ck_assert_int_ge(arb_rel_accuracy_bits(ball), accuracy);
    arb_clear(truth);
}

TEST_LOOP(values_of_computed_entries_are_enclosed_under_every_setting, TEST_SETTINGS)
{
    const test_setting setting = test_choose_setting(_i);
    eb_exact *a = formula(N, minimum[setting.field == EB_COMPLEX]);
    arb_ptr values = _arb_vec_init(N);
    REQUIRE_OK(eb_eigvals(values, a, ctx));
    for (slong k = 0; k < N; k++) {
        require_value(values + k, k, N, 0);
        ck_assert(test_meets_goal(arb_radref(values + k), 6));
    }
    _arb_vec_clear(values, N);
    eb_exact_free(a);
}

TEST_LOOP(an_irrational_matrix_reaches_1000_digits_with_no_hint, 2)
{
    eb_exact *a = formula(N, minimum[_i]);
    arb_ptr values = _arb_vec_init(N);
    acb_mat_t vectors;
    acb_mat_init(vectors, N, N);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 1000));
    REQUIRE_OK(eb_eig(values, vectors, a, ctx));
    for (slong k = 0; k < N; k++) {
        require_value(values + k, k, N, 3322);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "evaluation"), 1);
    acb_mat_clear(vectors);
    _arb_vec_clear(values, N);
    eb_exact_free(a);
}

TEST_LOOP(singular_values_gaps_and_counts_hold_for_computed_entries, 2)
{
    eb_exact *a = formula(N, minimum[_i]);
    arb_ptr x = _arb_vec_init(N);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 100));
    REQUIRE_OK(eb_svdvals(x, a, ctx));
    require_value(x, N - 1, N, 332);
    REQUIRE_OK(eb_singular_value(x, a, N - 1, EB_ROUTE_DIRECT, ctx));
    require_value(x, 0, N, 332);
    REQUIRE_OK(eb_cond(x + 1, a, EB_ROUTE_DIRECT, ctx));
    arb_mul(x, x, x + 1, BITS);
    require_value(x, N - 1, N, 330);
    REQUIRE_OK(eb_gap(x, x + 1, a, NULL, 2, EB_ROUTE_DIRECT, ctx));
    arb_mul_2exp_si(x, x, -1);
    arb_add(x, x, x + 1, BITS);
    require_value(x, 2, N, 330);
    /* A shift that agrees with a value to 1200 bits takes a second round. */
    fmpq_t shift;
    fmpq_init(shift);
    true_value(x, 2, N);
    arf_set_round(arb_midref(x), arb_midref(x), 1200, ARF_RND_UP);
    arf_get_fmpq(shift, arb_midref(x));
    eb_inertia_counts counts;
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_inertia(&counts, a, NULL, shift, ctx));
    ck_assert(counts.below == 3 && counts.above == N - 3);
    ck_assert_uint_ge(eb_ctx_stage_count(ctx, "evaluation"), 2);
    fmpq_clear(shift);
    _arb_vec_clear(x, N);
    eb_exact_free(a);
}

TEST(inverses_projectors_and_factors_hold_for_computed_entries)
{
    eb_exact *a = formula(N, minimum[0]);
    acb_mat_t out;
    acb_t x;
    acb_mat_init(out, N, N);
    acb_init(x);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 100));
    REQUIRE_OK(eb_inverse(out, a, EB_ROUTE_DIRECT, ctx));
    acb_const_pi(x, BITS);
    acb_mul(x, x, acb_mat_entry(out, 1, 0), BITS);
    ck_assert(arb_contains_si(acb_realref(x), -1) && acb_rel_accuracy_bits(x) > 330);
    REQUIRE_OK(eb_projector(out, a, NULL, 2, EB_PROJECTOR, EB_ROUTE_DIRECT, ctx));
    acb_mat_trace(x, out, BITS);
    ck_assert(arb_contains_si(acb_realref(x), 2) && acb_rel_accuracy_bits(x) > 320);
    /* The factor of pi min(i, j) is a triangle of sqrt(pi). */
    eb_factors factors;
    eb_factors_init(&factors);
    REQUIRE_OK(eb_factor(&factors, a, EB_FACTOR_CHOLESKY, ctx));
    MPFR_DECL_INIT(root, 330);
    mpfr_const_pi(root, MPFR_RNDN);
    mpfr_sqrt(root, root, MPFR_RNDN);
    mpfr_sub(root, root, eb_mat_re(&factors.left, 4, 2), MPFR_RNDN);
    ck_assert(mpfr_zero_p(root) || mpfr_get_exp(root) < -320);
    eb_tridiagonalization t;
    eb_tridiagonalization_init(&t);
    REQUIRE_OK(eb_tridiagonalize(&t, a, true, ctx));
    ck_assert_int_lt(mag_cmp_2exp_si(t.residual, -332), 0);
    eb_tridiagonalization_clear(&t);
    eb_factors_clear(&factors);
    acb_clear(x);
    acb_mat_clear(out);
    eb_exact_free(a);
}

TEST_LOOP(a_computed_b_is_evaluated_with_a, 2)
{
    eb_exact *a = formula(N, "min(i,j)");
    eb_exact *b = formula(N, "(i==j)/pi");
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 100));
    REQUIRE_OK((_i ? eb_spectrum_solve_definite_a
                   : eb_spectrum_solve)(&spectrum, a, &(eb_query){.pencil = b}, ctx));
    require_value(spectrum.values + 1, 1, N, 332);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* The pairs of [1 r; r 0], for r = sqrt(2), are -1 and 2 with these vectors. */
TEST(offered_pairs_and_reductions_may_be_computed)
{
    eb_exact *a = formula(2, "pi * if(i==j, 2-i, sqrt(2))");
    eb_exact *vectors = formula(2, "if(i==j, 1, sqrt(2)*(j-i))");
    eb_exact *identity = formula(2, "i==j");
    eb_exact *values = NULL;
    mag_ptr errors = _mag_vec_init(2);
    REQUIRE_OK(eb_exact_from_formula(&values, 2, 1, "pi*(3*i-4)", ctx));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 100));
    REQUIRE_OK(eb_verify(errors, a, values, vectors, ctx));
    ck_assert(mag_cmp_2exp_si(errors, -332) < 0 && mag_cmp_2exp_si(errors + 1, -332) < 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "evaluation"), 3);
    REQUIRE_OK(eb_verify_tridiagonalization(errors, errors + 1, a, identity, a, ctx));
    ck_assert_int_lt(mag_cmp_2exp_si(errors, -332), 0);
    _mag_vec_clear(errors, 2);
    eb_exact_free(a);
    eb_exact_free(vectors);
    eb_exact_free(identity);
    eb_exact_free(values);
}

/* The value is mpmath's, at 200 digits. */
TEST_LOOP(a_graded_computed_matrix_takes_the_ways_of_an_exact_one, 2)
{
    eb_exact *a = formula(40, "gamma((i+j-1)*4/7)");
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    arb_t truth;
    arb_init(truth);
    arb_set_str(truth, "2.01354173992870410858757870616577137165e-22 +/- 1e-60", BITS);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
    REQUIRE_OK(eb_spectrum_solve(
        &spectrum, a, &(eb_query){_i ? EB_SELECT_INDEX : EB_SELECT_ALL, .count = 1}, ctx));
    ck_assert(arb_overlaps(spectrum.values, truth));
    ck_assert_str_eq(eb_ctx_used_method(ctx), _i ? "selection" : "graded");
    arb_clear(truth);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
}

/* The first balls of these hold singular and indefinite matrices, or have such midpoints. */
static const struct {
    const char *formula;
    eb_status status;
} barely[] = {
    {"1 + (i+j==4)*exp(-200)", EB_OK},         {"1 + (i+j==4)*exp(-2000)", EB_OK},
    {"pi + (i+j==4)*exp(-2000)", EB_OK},       {"if(i+j==2, 1, (i==j)*(exp(exp(-2000))-1))", EB_OK},
    {"1 - (i+j==4)*exp(-2000)", EB_ERR_INPUT}, {"pi", EB_NOT_REACHED}};

TEST_LOOP(a_refusal_holds_for_the_computed_number_itself, COUNT_OF(barely))
{
    eb_exact *b = formula(2, barely[_i].formula);
    eb_factors factors;
    eb_factors_init(&factors);
    acb_mat_t inverse;
    acb_mat_init(inverse, 2, 2);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 7000));
    REQUIRE_STATUS(eb_factor(&factors, b, EB_FACTOR_CHOLESKY, ctx), barely[_i].status);
    REQUIRE_STATUS(eb_inverse(inverse, b, EB_ROUTE_DIRECT, ctx),
                   barely[_i].status == EB_NOT_REACHED ? EB_NOT_REACHED : EB_OK);
    ck_assert_ptr_null(strstr(eb_ctx_message(ctx), "radii"));
    acb_mat_clear(inverse);
    eb_factors_clear(&factors);
    eb_exact_free(b);
}

TEST(mirrors_that_differ_are_refused_at_the_precision_that_shows_it)
{
    eb_exact *a = formula(2, "sqrt(i+j) + (i<j)*exp(-1000)");
    arb_ptr values = _arb_vec_init(2);
    REQUIRE_OK(eb_eigvals(values, a, ctx));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 500));
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("not Hermitian");
    _arb_vec_clear(values, 2);
    eb_exact_free(a);
}

/* The entry above the diagonal is 1, but its ball also holds its mirror, 0. */
TEST(singular_values_do_not_take_overlapping_mirrors_for_equal)
{
    enum { ORDER = 16 };
    eb_exact *a = formula(ORDER, "if(i==1 and j==2, sqrt(2)*sqrt(3)==sqrt(6), (i==j)*(1+9*(i>2)))");
    arb_ptr x = _arb_vec_init(2);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 300));
    REQUIRE_STATUS(eb_singular_value(x, a, ORDER - 1, EB_ROUTE_DIRECT, ctx), EB_NOT_REACHED);
    arb_set_str(x + 1, "0.6180339887 +/- 1e-10", BITS);
    ck_assert(arb_contains(x, x + 1));
    _arb_vec_clear(x, 2);
    eb_exact_free(a);
}

/* The block [2 h; h 2] has h = 1, but its balls also hold h = 0. Each way must allow for both. */
TEST_LOOP(no_way_takes_the_midpoint_of_a_computed_entry_for_its_value, 4)
{
    enum { ORDER = 16 };
    eb_exact *a =
        formula(ORDER, "if(i+j==3, sqrt(2)*sqrt(3)==sqrt(6), (i==j)*(2+9*(i>2)) + 2^-99)");
    eb_exact *b = formula(ORDER, "i==j");
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    arb_ptr x = _arb_vec_init(2);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 300));
    const eb_query query = {EB_SELECT_INDEX, 0, 1, .vectors = _i == 1,
                            .pencil = _i == 2 ? b : NULL};
    REQUIRE_STATUS(_i == 3 ? eb_singular_value(x, a, ORDER - 1, EB_ROUTE_DIRECT, ctx)
                           : eb_spectrum_solve(&spectrum, a, &query, ctx),
                   EB_NOT_REACHED);
    arb_set_str(x + 1, "1.5 +/- 0.49", BITS);
    ck_assert(arb_contains(_i == 3 ? x : spectrum.values, x + 1));
    _arb_vec_clear(x, 2);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(a_computed_zero_is_given_up_early_and_an_eps_goal_does_without_it)
{
    enum { ORDER = 24 };
    eb_exact *a = formula(ORDER, "cos(i-j)");
    arb_ptr values = _arb_vec_init(ORDER);
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("cannot be decided");
    ck_assert(arb_contains_zero(values) && arb_is_positive(values + ORDER - 2));
    ck_assert_int_lt(eb_ctx_used_bits(ctx), 4000);
    mag_t eps;
    mag_init(eps);
    mag_set_ui_2exp_si(eps, 1, -200);
    REQUIRE_OK(eb_ctx_set_goal_eps(ctx, eps));
    REQUIRE_OK(eb_eigvals(values, a, ctx));
    _arb_vec_clear(values, ORDER);
    eb_exact_free(a);
}

TEST(an_undecided_entry_is_named_and_both_outcomes_are_enclosed)
{
    eb_exact *a = formula(1, "2 + (sqrt(2)*sqrt(3) == sqrt(6))");
    arb_t value;
    arb_init(value);
    REQUIRE_STATUS(eb_eigvals(value, a, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("computed entry (1, 1) stays wide");
    ck_assert_ptr_null(strstr(eb_ctx_message(ctx), "radii"));
    ck_assert(arb_contains_si(value, 2) && arb_contains_si(value, 3));
    arb_clear(value);
    eb_exact_free(a);
}

static bool cancel_later(const char *stage, double fraction, void *user)
{
    (void)stage;
    (void)fraction;
    return --*(int *)user > 0;
}

TEST_LOOP(a_cancellation_is_not_taken_for_a_need_of_bits, 6)
{
    enum { ORDER = 12 };
    eb_exact *a = formula(ORDER, "sqrt(i+1/2)*sqrt(j+1/2)");
    arb_ptr values = _arb_vec_init(ORDER);
    int polls = _i;
    eb_ctx_set_progress(ctx, cancel_later, &polls);
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_CANCELLED);
    _arb_vec_clear(values, ORDER);
    eb_exact_free(a);
}
