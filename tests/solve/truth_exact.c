/* Exact answers that must come by the cheap argument, and goals that the manual promises. */
#include "support/test.h"

static void add(eb_builder *builder, slong i, slong j, slong numerator, ulong denominator)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, numerator, denominator);
    REQUIRE_OK(eb_builder_add(builder, i, j, value, NULL, NULL, ctx));
    fmpq_clear(value);
}

/* The identity or a star's Laplacian, over `denominator`. The star has 1 as an eigenvalue n - 2
 * times, between 0 and n. */
static eb_exact *multiple_one(bool star, slong n, ulong denominator)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong i = 0; i < n; i++) {
        add(builder, i, i, star && i == 0 ? n - 1 : 1, denominator);
        if (star && i > 0) {
            add(builder, i, 0, -1, denominator);
            add(builder, 0, i, -1, denominator);
        }
    }
    return eb_builder_finish(builder);
}

TEST_LOOP(a_rational_multiple_closes_a_gap_without_the_polynomial, 4)
{
    const bool star = _i % 2;
    const ulong denominator = _i < 2 ? 1 : 7;
    eb_exact *a = multiple_one(star, star ? 1000 : 20000, denominator);
    arb_ptr out = _arb_vec_init(2);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, (size_t)32 << 20));
    REQUIRE_OK(eb_gap(out, out + 1, a, NULL, star ? 2 : 1, EB_ROUTE_AUTO, ctx));
    ck_assert(arb_is_zero(out));
    arb_mul_ui(out + 1, out + 1, denominator, 200);
    ck_assert(arb_contains_si(out + 1, 1) && arb_rel_accuracy_bits(out + 1) > 100);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "characteristic polynomial"), 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    _arb_vec_clear(out, 2);
    eb_exact_free(a);
}

/* 1 is a double eigenvalue, and 1 + 2^-200 lies just above it. */
TEST(a_multiple_fraction_does_not_close_the_gap_beside_it)
{
    fmpq *values = _fmpq_vec_init(4);
    for (slong k = 0; k < 4; k++) {
        fmpq_one(values + k);
    }
    fmpq_div_2exp(values + 2, values + 2, 200);
    fmpq_add_si(values + 2, values + 2, 1);
    fmpq_set_si(values + 3, 5, 1);
    uint64_t seed = 5;
    eb_exact *a = test_with_spectrum(NULL, values, 4, EB_REAL, &seed);
    arb_ptr out = _arb_vec_init(2);
    REQUIRE_OK(eb_gap(out, out + 1, a, NULL, 1, EB_ROUTE_AUTO, ctx));
    ck_assert(arb_is_zero(out));
    REQUIRE_OK(eb_gap(out, out + 1, a, NULL, 2, EB_ROUTE_AUTO, ctx));
    arb_mul_2exp_si(out, out, 200);
    ck_assert(arb_contains_si(out, 1) && arb_is_positive(out));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "characteristic polynomial"), 0);
    _arb_vec_clear(out, 2);
    _fmpq_vec_clear(values, 4);
    eb_exact_free(a);
}

/* [1 1; 1 1] with the radius 1 on one side of the diagonal. */
static eb_exact *ones_with_a_ball(bool above)
{
    arb_mat_t balls;
    arb_mat_init(balls, 2, 2);
    arb_mat_ones(balls);
    mag_one(arb_radref(arb_mat_entry(balls, !above, above)));
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_arb_mat(&a, balls, ctx));
    arb_mat_clear(balls);
    return a;
}

TEST_LOOP(radii_above_the_diagonal_alone_leave_an_exact_matrix, 2)
{
    eb_exact *a = ones_with_a_ball(_i == 0);
    const eb_status expected = _i == 0 ? EB_OK : EB_NOT_REACHED;
    eb_inertia_counts counts;
    arb_ptr values = _arb_vec_init(2);
    REQUIRE_STATUS(eb_inertia(&counts, a, NULL, NULL, ctx), expected);
    ck_assert(counts.below == 0 && counts.at == (_i == 0) && counts.above == 1);
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), expected);
    ck_assert(arb_is_zero(values) == (_i == 0) && arb_contains_si(values + 1, 2));
    _arb_vec_clear(values, 2);
    eb_exact_free(a);
}

/* The eigenvalues are 1.5e20 +- sqrt(7 / 12) 1e20, far above |A|. */
TEST(eps_of_a_pencil_is_measured_against_its_largest_eigenvalue)
{
    eb_exact *a = test_exact("2 1; 1 3;");
    eb_exact *b = test_exact("1/100000000000000000000 0; 0 3/100000000000000000000;");
    mag_t eps;
    arb_t truth;
    mag_init(eps);
    arb_init(truth);
    mag_set_d(eps, 1e-10);
    REQUIRE_OK(eb_ctx_set_goal_eps(ctx, eps));
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_spectrum_solve(&spectrum, a, &(eb_query){.pencil = b}, ctx));
    for (slong k = 0; k < 2; k++) {
        arb_sqrt_ui(truth, 21, 200);
        arb_mul_si(truth, truth, 2 * k - 1, 200);
        arb_add_ui(truth, truth, 9, 200);
        arb_div_ui(truth, truth, 6, 200);
        arb_mul_ui(truth, truth, 10000000000, 200);
        arb_mul_ui(truth, truth, 10000000000, 200);
        ck_assert(arb_contains(spectrum.values + k, truth));
        ck_assert(mag_get_d(arb_radref(spectrum.values + k)) <= 1e-10 * 2.27e20 / 4);
    }
    eb_spectrum_clear(&spectrum);
    mag_clear(eps);
    arb_clear(truth);
    eb_exact_free(a);
    eb_exact_free(b);
}
