/* The route for values alone, through the public driver. */
#include "certify/counts/lanes/lanes.h"
#include "solve/enclose/counted_cases.h"

TEST_LOOP(auto_encloses_each_shape_and_selection, SHAPES)
{
    uint64_t seed = 40 + (uint64_t)_i;
    for (int round = 0; round < 4 * TEST_ENTRY_KINDS; round++) {
        eb_exact *a = random_shape(_i, round, &seed);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, ebi_random_range(&seed, 1, 60)));
        check_interval(a, &seed);
        const slong first = ebi_random_range(&seed, 0, a->rows - 1);
        const slong count = round % 4 == 3 ? a->rows - first : 1;
        eb_spectrum s = solve_values(a, &(eb_query){.select = EB_SELECT_INDEX, first, count});
        ck_assert(s.first == first && s.count == count);
        check_and_free(&s, a);
        solve_and_check(random_shape(_i, round, &seed));
    }
    ck_assert((eb_ctx_stage_count(ctx, "slice") > 0) == (_i != DIAGONAL));
    ck_assert((eb_ctx_stage_count(ctx, "sparse factor") > 0) == (_i == BAND));
}

TEST_LOOP(balls_hold_for_the_matrices_inside, SHAPES)
{
    uint64_t seed = 50 + (uint64_t)_i;
    for (int round = 0; round < 2 * TEST_ENTRY_KINDS; round++) {
        eb_exact *a = random_shape(_i, round, &seed);
        eb_exact *balls = test_blur(a);
        eb_spectrum s;
        eb_spectrum_init(&s);
        const eb_query query = {round % 2 ? EB_SELECT_INDEX : EB_SELECT_ALL, a->rows / 2,
                                .count = 1};
        REQUIRE_OK(eb_ctx_set_method(ctx, round % 5 == 4 ? EB_METHOD_QL : EB_METHOD_AUTO));
        const eb_status status = eb_spectrum_solve(&s, balls, &query, ctx);
        REQUIRE(status == EB_NOT_REACHED || (status == EB_OK && _i == DIAGONAL) || !balls->radius,
                "30 digits from 30 bits");
        for (slong k = 0; k < s.count; k++) {
            REQUIRE(mag_cmp_2exp_si(arb_radref(s.values + k), -25) < 0, "wider than the input");
        }
        ck_assert_int_gt(s.count, 0);
        check_and_free(&s, a);
        eb_exact_free(balls);
    }
}

/* A third of 2^exponent, 1 and 2^-exponent on the diagonal, alone or joined. */
static eb_exact *far_apart(slong exponent, bool joined)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, 3, 3, ctx));
    fmpq *entry = _fmpq_vec_init(1);
    for (slong i = 0; i < 3; i++) {
        for (slong j = ebi_max(i - joined, 0); j <= ebi_min(i + joined, 2); j++) {
            fmpq_set_si(entry, 1, i == j ? 3 : 7);
            fmpq_mul_2exp(entry, entry, (ulong)(exponent * (4 - i - j) / 2));
            fmpq_div_2exp(entry, entry, (ulong)exponent);
            REQUIRE_OK(eb_builder_add(builder, i, j, entry, NULL, NULL, ctx));
        }
    }
    _fmpq_vec_clear(entry, 1);
    return eb_builder_finish(builder);
}

TEST(diagonal_entries_need_one_attempt_at_any_size)
{
    eb_exact *a = far_apart(1000000, false);
    eb_spectrum s = solve_values(a, &ALL);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    for (slong k = 0; k < 3; k++) {
        ck_assert(arb_contains_fmpq(s.values + k, a->re + 2 - k));
    }
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    solve_and_check(far_apart(1500, true));
}

/* 2 - 2 cos((k + 1) pi / (n + 1)). */
static void check_laplacian(const eb_spectrum *s, slong n)
{
    arb_t truth;
    arb_init(truth);
    for (slong k = 0; k < s->count; k++) {
        arb_set_si(truth, s->first + k + 1);
        arb_div_si(truth, truth, 2 * (n + 1), 400);
        arb_sin_pi(truth, truth, 400);
        arb_sqr(truth, truth, 400);
        arb_mul_2exp_si(truth, truth, 2);
        REQUIRE(arb_overlaps(s->values + k, truth), "value %ld", s->first + k);
    }
    arb_clear(truth);
}

TEST(selection_costs_a_few_cuts_a_value_in_linear_memory)
{
    const slong n = 20000;
    eb_exact *a = test_laplacian(n);
    const fmpq low = {1, 1};
    const fmpq high = {1001, 1000};
    const eb_query queries[] = {{.select = EB_SELECT_INDEX, 0, 5},
                                {EB_SELECT_INTERVAL, .low = &low, .high = &high}};
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1000 * (size_t)n));
    for (int q = 0; q < COUNT_OF(queries); q++) {
        eb_ctx_reset(ctx);
        eb_spectrum s = solve_values(a, queries + q);
        ck_assert_int_eq(s.count, q ? 4 : 5);
        check_laplacian(&s, n);
        ck_assert_uint_le(eb_ctx_stage_count(ctx, "cut"), 120);
        eb_spectrum_clear(&s);
    }
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, (size_t)n));
    eb_spectrum none;
    eb_spectrum_init(&none);
    REQUIRE_STATUS(eb_spectrum_solve(&none, a, queries, ctx), EB_ERR_LIMIT);
    eb_spectrum_clear(&none);
    eb_exact_free(a);
}

/* Two of a value's cuts are saved by the proved secant: without it there are 11.6. */
TEST(many_values_are_cut_in_lanes_and_few_are_not)
{
    const slong n = 500;
    eb_exact *a = test_laplacian(n);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 35));
    for (slong count = 5; count <= n; count *= 100) {
        eb_ctx_reset(ctx);
        eb_spectrum s = solve_values(a, &(eb_query){.select = EB_SELECT_INDEX, 0, count});
        check_laplacian(&s, n);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
        const uint64_t in_lanes = eb_ctx_stage_count(ctx, "cut in lanes");
        const uint64_t cuts = eb_ctx_stage_count(ctx, "cut");
        ck_assert(count == n && ebi_best_counter(ctx) ? in_lanes > cuts - 100 : in_lanes == 0);
        ck_assert(count < n || cuts < 11 * (uint64_t)n);
        eb_spectrum_clear(&s);
    }
    eb_exact_free(a);
}

/* One n x n matrix of numbers would pass the limit. */
TEST_LOOP(all_values_of_structured_input_need_no_square, SHAPES)
{
    const slong n = 256;
    const slong widths[SHAPES] = {0, 1, 0, 4};
    uint64_t seed = 55;
    eb_exact *a = test_sparse(
        &(test_pattern){n, widths[_i], _i == ARROWHEAD ? n - 1 : -1, EB_COMPLEX, TEST_DYADIC},
        &seed);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, (size_t)ebi_mat_bytes(n, n, EB_REAL, 2) / 2));
    eb_spectrum s = solve_values(a, &ALL);
    arb_t trace;
    arb_t entry;
    arb_init(trace);
    arb_init(entry);
    for (slong k = 0; k < n; k++) {
        arb_set_fmpq(entry, a->re + ebi_exact_find(a, k, k), 200);
        arb_sub(entry, entry, s.values + k, 200);
        arb_add(trace, trace, entry, 200);
    }
    ck_assert(arb_contains_zero(trace));
    arb_clear(trace);
    arb_clear(entry);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

static slong wilkinson(slong k, slong n)
{
    return labs(k - n / 2);
}

static slong one(slong k, slong n)
{
    return k < n;
}

/* The top pairs of W61+ agree to 200 bits; bisection would take 1000 cuts a value. */
TEST(clusters_take_few_cuts)
{
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 300));
    eb_exact *a = test_tridiagonal(61, wilkinson, one);
    eb_spectrum s = solve_values(a, &(eb_query){.select = EB_SELECT_INDEX, 51, 10});
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "cut"), 400);
    ck_assert_int_eq(s.cluster[9], 60);
    check_and_free(&s, a);
}

TEST(a_selection_knows_where_its_cluster_starts)
{
    eb_exact *a = test_exact("2 1 0 0 0 0; 1 2 0 0 0 0; 0 0 2 1 0 0; 0 0 1 2 0 0;"
                             "0 0 0 0 2 1; 0 0 0 0 1 2;");
    eb_spectrum s = solve_values(a, &(eb_query){.select = EB_SELECT_INDEX, 2, 3});
    ck_assert(s.cluster[0] == 0 && s.cluster[1] == 3 && s.cluster[2] == 3);
    check_and_free(&s, a);
}

TEST_LOOP(threads_change_no_bit, 7)
{
    const struct {
        test_pattern pattern;
        eb_method method;
        slong count;
    } cases[] = {{{200, 1, -1, EB_REAL, TEST_FRACTION}, EB_METHOD_AUTO, 200},
                 {{150, 0, 149, EB_COMPLEX, TEST_DYADIC}, EB_METHOD_AUTO, 150},
                 {{200, 2, -1, EB_REAL, TEST_DYADIC}, EB_METHOD_AUTO, 6},
                 {{96, 2, -1, EB_COMPLEX, TEST_DYADIC}, EB_METHOD_AUTO, 96},
                 {{80, 1, -1, EB_REAL, TEST_DYADIC}, EB_METHOD_QL, 80},
                 {{64, 3, -1, EB_REAL, TEST_DYADIC}, EB_METHOD_DC, 64},
                 {{32, 32, -1, EB_COMPLEX, TEST_DYADIC}, EB_METHOD_BINI_PAN, 32}};
    uint64_t seed = 80;
    eb_exact *a = test_sparse(&cases[_i].pattern, &seed);
    const eb_query query = {.select = EB_SELECT_INDEX, 0, cases[_i].count};
    REQUIRE_OK(eb_ctx_set_method(ctx, cases[_i].method));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 15));
    eb_spectrum alone = solve_values(a, &query);
    const uint64_t flops = eb_ctx_flops(ctx);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 3));
    eb_spectrum shared = solve_values(a, &query);
    ck_assert_uint_eq(eb_ctx_flops(ctx), 2 * flops);
    for (slong k = 0; k < query.count; k++) {
        REQUIRE(arb_equal(alone.values + k, shared.values + k), "value %ld differs", k);
    }
    eb_spectrum_clear(&alone);
    eb_spectrum_clear(&shared);
    eb_exact_free(a);
}

TEST(bare_values_and_cancellation)
{
    eb_exact *a = test_laplacian(30);
    arb_ptr values = ebi_arb_vec(30);
    char stages[][8] = {"slice", "sturm"};
    for (int k = 0; k < 2; k++) {
        REQUIRE_OK(eb_ctx_set_method(ctx, k ? EB_METHOD_QL : EB_METHOD_AUTO));
        eb_ctx_set_certify(ctx, false);
        REQUIRE_OK(eb_eigvals(values, a, ctx));
        for (slong i = 0; i < 30; i++) {
            ck_assert(mag_is_inf(arb_radref(values + i)));
            mag_set_ui_2exp_si(arb_radref(values + i), 1, -100);
        }
        check_laplacian(&(eb_spectrum){.count = 30, .values = values}, 30);
        eb_ctx_set_certify(ctx, true);
        eb_ctx_set_progress(ctx, refuse_stage, stages[k]);
        REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_CANCELLED);
        eb_ctx_reset(ctx);
    }
    _arb_vec_clear(values, 30);
    eb_exact_free(a);
}
