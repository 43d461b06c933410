/* The way for graded spectra, through the public driver. */
#include "matrix/scalars.h"
#include "solve/enclose/counted_cases.h"
#include "support/problems.h"

static bool went_graded(void)
{
    return strcmp(eb_ctx_used_method(ctx), "graded") == 0 &&
           eb_ctx_stage_count(ctx, "graded spectra") > 0;
}

static void times_power_of_ten(fmpq_t x, slong exponent)
{
    fmpq_t power;
    fmpq_init(power);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, exponent);
    fmpq_mul(x, x, power);
    fmpq_clear(power);
}

static int compare(const void *x, const void *y)
{
    return fmpq_cmp(x, y);
}

typedef enum { DEFINITE, INDEFINITE, OPPOSITE, MULTIPLE, CLUSTERED, SINGULAR, KINDS } kind;

/* Ascending values that fall from 10^top by about 7 digits each. */
static fmpq *graded_spectrum(slong n, kind what, slong top, uint64_t *seed)
{
    fmpq *values = _fmpq_vec_init(n);
    for (slong k = 0; k < (what == SINGULAR ? n - ebi_random_range(seed, 1, 2) : n); k++) {
        const bool negative = what != DEFINITE && ebi_random(seed) % 2;
        fmpq_set_si(values + k, ebi_random_range(seed, 1, 99) * (negative ? -1 : 1), 7);
        times_power_of_ten(values + k, top - 7 * k);
        if (k % 3 && what == MULTIPLE) {
            fmpq_set(values + k, values + k - 1);
        } else if (k % 3 == 1 && what == OPPOSITE) {
            fmpq_neg(values + k, values + k - 1);
        } else if (k % 3 && what == CLUSTERED) {
            fmpq_set(values + k, values + k - 1);
            times_power_of_ten(values + k, -ebi_random_range(seed, 3, 40));
            fmpq_add(values + k, values + k, values + k - 1);
        }
    }
    qsort(values, (size_t)n, sizeof *values, compare);
    return values;
}

static void require_spectrum(eb_spectrum *s, fmpq *values, slong n)
{
    ck_assert_int_eq(s->count, n);
    for (slong k = 0; k < n; k++) {
        REQUIRE(arb_contains_fmpq(s->values + k, values + k), "value %ld of %ld", k, n);
    }
    eb_spectrum_clear(s);
    _fmpq_vec_clear(values, n);
}

TEST_LOOP(known_graded_spectra_are_enclosed, KINDS)
{
    uint64_t seed = 300 + (uint64_t)_i;
    for (int round = 0; round < (getenv("EIGBALL_LONG_TESTS") ? 240 : 12); round++) {
        const slong n = ebi_random_range(&seed, 9, 14);
        const eb_field field = round % 2 ? EB_COMPLEX : EB_REAL;
        fmpq *values = graded_spectrum(n, (kind)_i, 1000 * (slong)(round % 3 - 1), &seed);
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, ebi_random_range(&seed, 1, 30)));
        eb_spectrum s = solve_to_goal(test_with_spectrum(NULL, values, n, field, &seed),
                                      &(eb_query){.vectors = round / 2 % 2});
        /* Now and then a reflection leaves a row uncoupled. */
        REQUIRE(went_graded() || strcmp(eb_ctx_used_method(ctx), "blocks") == 0,
                "round %d went by %s", round, eb_ctx_used_method(ctx));
        require_spectrum(&s, values, n);
    }
}

/* S M S, for a dense M of small integers and powers of ten S in any order. With `twin`, the last
 * row and column of M repeat the first. */
static eb_exact *scaled_matrix(slong n, eb_field field, slong digits, bool twin, uint64_t *seed)
{
    enum { MOST = 8 };
    slong exponent[MOST];
    slong entry[MOST][MOST][2] = {0};
    for (slong i = 0; i < n; i++) {
        exponent[i] = digits * (2 * (3 * i % n) - n) / n;
        for (slong j = 0; j <= i; j++) {
            entry[i][j][0] = entry[j][i][0] = 2 * ebi_random_range(seed, -50, 50) + 1;
            entry[i][j][1] = field == EB_COMPLEX && i > j ? ebi_random_range(seed, -99, 99) : 0;
            entry[j][i][1] = -entry[i][j][1];
        }
    }
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    fmpq *part = _fmpq_vec_init(2);
    for (slong at = 0; at < n * n; at++) {
        const slong i = at / n;
        const slong j = at % n;
        for (int p = 0; p < 2; p++) {
            fmpq_set_si(part + p, entry[i % (n - twin)][j % (n - twin)][p], 1);
            times_power_of_ten(part + p, exponent[i] + exponent[j]);
        }
        REQUIRE_OK(eb_builder_add(builder, i, j, part, part + 1, NULL, ctx));
    }
    _fmpq_vec_clear(part, 2);
    return eb_builder_finish(builder);
}

TEST_LOOP(scaled_indefinite_matrices_agree_with_exact_inertia, 8)
{
    uint64_t seed = 400 + (uint64_t)_i;
    const bool singular = _i >= 6;
    const eb_field field = _i % 2 ? EB_COMPLEX : EB_REAL;
    const bool vast = _i == 0 || _i == 2;
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    eb_exact *a = scaled_matrix(vast ? 4 : 5, field, vast ? 1000 : 30, singular, &seed);
    eb_spectrum s = solve_values(a, &(eb_query){.vectors = true});
    ck_assert(went_graded());
    ck_assert(singular || eb_ctx_used_bits(ctx) < 200);
    require_eigenvectors(a, &s, 60);
    check_and_free(&s, a);
}

TEST(hilbert_takes_one_attempt_and_two_factorisations)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 30));
    eb_spectrum s = solve_to_goal(gallery("hilbert", 72), &ALL);
    ck_assert(went_graded());
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "pivoted cholesky"), 2);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "graded steps"), 1);
    /* The product of the values is the determinant, 1 / prod (2k + 1) binomial(2k, k)^2. */
    EBI_ARBS(product, binomial);
    arb_one(product);
    for (ulong k = 0; k < 72; k++) {
        arb_bin_uiui(binomial, 2 * k, k, TEST_ORACLE_BITS);
        arb_mul(product, product, binomial, TEST_ORACLE_BITS);
        arb_mul(product, product, binomial, TEST_ORACLE_BITS);
        arb_mul_ui(product, product, 2 * k + 1, TEST_ORACLE_BITS);
        arb_mul(product, product, s.values + k, TEST_ORACLE_BITS);
    }
    ck_assert(arb_contains_si(product, 1));
    eb_spectrum_clear(&s);
}

TEST(a_moment_matrix_needs_no_bits_for_its_scales)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 15));
    eb_spectrum s = solve_to_goal(gallery("moment:2", 100), &ALL);
    ck_assert(went_graded());
    ck_assert_int_lt(eb_ctx_used_bits(ctx), 1000);
    require_value(s.values, "0.2739730482242114 +/- 1e-16");
    eb_spectrum_clear(&s);
}

TEST(other_spectra_and_named_methods_are_not_factored)
{
    const char *const names[] = {"random", "multiple", "conditioned", "hilbert"};
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    for (int k = 0; k < COUNT_OF(names); k++) {
        REQUIRE_OK(eb_ctx_set_method(ctx, k == 3 ? EB_METHOD_REFINE : EB_METHOD_AUTO));
        eb_spectrum s = solve_to_goal(gallery(names[k], 32), &ALL);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "pivoted cholesky"), 0);
        eb_spectrum_clear(&s);
    }
}

TEST(only_a_selection_of_small_values_is_factored)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    for (slong first = 20; first >= 0; first -= 20) {
        const eb_query query = {EB_SELECT_INDEX, .first = first, .count = 16};
        eb_spectrum s = solve_to_goal(gallery("hilbert", 36), &query);
        ck_assert(went_graded() == (first == 0));
        eb_spectrum_clear(&s);
    }
}

/* The first attempts see one value, and take the matrix to be of rank 1. */
TEST(a_steep_spectrum_goes_graded_at_a_later_attempt)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    eb_spectrum s = solve_to_goal(gallery("conditioned:600", 7), &ALL);
    ck_assert(went_graded() && eb_ctx_stage_count(ctx, "attempt") > 1);
    require_value(s.values, "1e-600");
    require_value(s.values + 3, "1e-300");
    eb_spectrum_clear(&s);
}

/* Of low rank; and with a zero diagonal, which gives no pivot. */
TEST_LOOP(matrices_without_graded_pivots_are_refined, 2)
{
    eb_exact *a = test_exact(_i ? "0 1 1/1000000000000000000000 0; 1 0 0 0;"
                                  "1/1000000000000000000000 0 0 1/1000000000000000000000;"
                                  "0 0 1/1000000000000000000000 0;"
                                : "1 2 3 4; 2 4 6 8; 3 6 9 12; 4 8 12 16;");
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 15));
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_spectrum_solve(&s, a, &(eb_query){.vectors = true}, ctx));
    ck_assert(eb_ctx_stage_count(ctx, "pivoted cholesky") > 0 && !went_graded());
    check_and_free(&s, a);
}

/* The least value is near 2^-255, and the goal takes 68 bits more. */
TEST(ball_input_goes_graded_only_where_that_meets_the_goal)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    for (slong exponent = -360; exponent < -200; exponent += 10) {
        uint64_t seed = 500;
        fmpq *values = graded_spectrum(12, INDEFINITE, 0, &seed);
        eb_exact *a = test_with_spectrum(NULL, values, 12, EB_REAL, &seed);
        eb_exact *balls = test_blurred(a, exponent);
        eb_spectrum s;
        eb_spectrum_init(&s);
        REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_REFINE));
        const eb_status refined = eb_spectrum_solve(&s, balls, &ALL, ctx);
        REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_AUTO));
        const eb_status status = eb_spectrum_solve(&s, balls, &ALL, ctx);
        ck_assert(status == EB_OK || (status == refined && !went_graded()));
        ck_assert(exponent > -350 || went_graded());
        require_spectrum(&s, values, 12);
        eb_exact_free(a);
        eb_exact_free(balls);
    }
}

TEST(an_interval_that_ends_inside_a_graded_ball_blames_the_radii)
{
    uint64_t seed = 501;
    fmpq *values = graded_spectrum(12, DEFINITE, 0, &seed);
    eb_exact *a = test_with_spectrum(NULL, values, 12, EB_REAL, &seed);
    eb_exact *balls = test_blurred(a, -400);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    const eb_query query = {EB_SELECT_INTERVAL, .high = values + 9};
    REQUIRE_STATUS(eb_spectrum_solve(&s, balls, &query, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("radii");
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "graded spectra"), 1);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(balls);
    _fmpq_vec_clear(values, 12);
}

TEST(the_graded_way_obeys_the_cap_and_the_cutoff)
{
    eb_exact *a = gallery("hilbert", 40);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 200));
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &ALL, ctx), EB_NOT_REACHED);
    ck_assert(eb_ctx_used_bits(ctx) == 200 && !went_graded());
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 1000));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "graded", 1000));
    REQUIRE_OK(eb_spectrum_solve(&s, a, &ALL, ctx));
    ck_assert(!went_graded());
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST_LOOP(the_graded_way_can_be_cancelled, 3)
{
    static char stages[][8] = {"factor", "jacobi", "refine"};
    eb_exact *a = gallery("hilbert", 32);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    eb_ctx_set_progress(ctx, refuse_stage, stages[_i]);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &ALL, ctx), EB_CANCELLED);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}
