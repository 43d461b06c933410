/* Selections in sparse storage, on random patterns with known spectra. */
#include "solve/enclose/selected/state.h"
#include "support/inertia.h"
#include "support/sparse.h"

static int rounds(int usual)
{
    return getenv("EIGBALL_LONG_TESTS") ? 20 * usual : usual;
}

static void force_sparse(void)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "band-counts", 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", 2));
}

/* Q diag(values weights) Q* and Q diag(weights) Q*, with the weights 1, 4, 16, 64, 1, ... */
static void rotated_pencil(eb_exact **a, eb_exact **b, const fmpq *values, slong n, eb_field field,
                           uint64_t seed)
{
    fmpq *scaled = _fmpq_vec_init(2 * n);
    for (slong i = 0; i < n; i++) {
        fmpq_set_si(scaled + n + i, WORD(1) << (2 * (i % 4)), 1);
        fmpq_mul(scaled + i, scaled + n + i, values + i);
    }
    *a = test_rotated(scaled, n, field, seed);
    *b = test_rotated(scaled + n, n, field, seed);
    _fmpq_vec_clear(scaled, 2 * n);
}

/* Multiple, clustered and graded spectra, by index and by an interval that ends on values. */
TEST_LOOP(random_patterns_get_no_false_ball_or_index, 4)
{
    uint64_t seed = 700 + (uint64_t)_i;
    int taken = 0;
    force_sparse();
    for (int round = 0; round < rounds(10); round++) {
        const slong n = ebi_random_range(&seed, 12, getenv("EIGBALL_LONG_TESTS") ? 90 : 32);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *a = NULL;
        eb_exact *b = NULL;
        if (_i < 2) {
            a = test_rotated(values, n, (eb_field)(_i % 2), seed);
        } else {
            rotated_pencil(&a, &b, values, n, (eb_field)(_i % 2), seed);
        }
        const slong count = ebi_random_range(&seed, 1, 4);
        slong first = ebi_min(ebi_max(ebi_random_range(&seed, -n / 4, n), 0), n - count);
        slong stop = first + count;
        const eb_query query = {round % 3 ? EB_SELECT_INDEX : EB_SELECT_INTERVAL,
                                first,
                                count,
                                values + first,
                                values + stop - 1,
                                .vectors = round % 4 == 1,
                                .pencil = b};
        while (round % 3 == 0 && first > 0 && fmpq_equal(values + first - 1, values + first)) {
            first--;
        }
        while (round % 3 == 0 && stop < n && fmpq_equal(values + stop - 1, values + stop)) {
            stop++;
        }
        eb_spectrum s;
        eb_spectrum_init(&s);
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, round % 5 ? 10 : 50));
        REQUIRE_OK(eb_spectrum_solve(&s, a, &query, ctx));
        REQUIRE(s.first == first && s.count == stop - first, "round %d: other indices", round);
        for (slong k = 0; k < s.count; k++) {
            REQUIRE(arb_contains_fmpq(s.values + k, values + first + k), "round %d: a false ball",
                    round);
        }
        taken += strcmp(eb_ctx_used_method(ctx), "sparse") == 0;
        eb_spectrum_clear(&s);
        eb_exact_free(a);
        eb_exact_free(b);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(taken, rounds(10) * 3 / 4);
}

/* The search is made to have missed the value of one index: the later ones take its place. */
TEST_LOOP(a_start_that_misses_a_value_is_found_out_by_a_fence, 4)
{
    enum { N = 40, FIRST = 7, COUNT = 4 };
    const slong missed = FIRST + _i;
    fmpq *values = _fmpq_vec_init(N);
    for (slong i = 0; i < N; i++) {
        fmpq_set_si(values + i, i - 9, 3);
    }
    force_sparse();
    eb_exact *a = test_rotated(values, N, EB_REAL, 5);
    ebi_problem problem = {.a = a, .query = {EB_SELECT_INDEX, FIRST, .count = COUNT + 1}};
    eb_ctx run = ebi_ctx_at(ctx, 80);
    REQUIRE_OK(ebi_problem_enclose(&problem, &run));
    ebi_selection *s = problem.kept;
    ebi_cluster **owner = s->search.owner;
    ebi_search_drop(&s->search, owner[missed]);
    for (slong i = missed; i < FIRST + COUNT; i++) {
        owner[i] = owner[i + 1];
        owner[i]->first = i;
        owner[i + 1] = NULL;
    }
    problem.query.count = COUNT;
    REQUIRE_OK(ebi_problem_enclose(&problem, &run));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "rescans"), 1);
    ck_assert(problem.enclosure.first == FIRST && problem.enclosure.count == COUNT);
    for (slong k = 0; k < COUNT; k++) {
        arb_srcptr ball = problem.enclosure.values + k;
        ck_assert(arb_contains_fmpq(ball, values + FIRST + k) &&
                  mag_cmp_2exp_si(arb_radref(ball), -70) < 0);
    }
    ebi_problem_clear(&problem);
    eb_exact_free(a);
    _fmpq_vec_clear(values, N);
}

/* Radii far below the gaps, and radii that swamp them. */
TEST_LOOP(sparse_balls_hold_the_values_of_a_member, 2)
{
    enum { N = 2200 };
    eb_exact *exact = NULL;
    REQUIRE_OK(eb_gallery(&exact, "ring", N, 0, ctx));
    eb_exact balls = *exact;
    balls.radius = ebi_mag_vec(ebi_exact_entries(exact));
    for (slong k = 0; k < ebi_exact_entries(exact); k++) {
        mag_set_ui_2exp_si(balls.radius + k, 1, _i ? -14 : -70);
    }
    eb_spectrum s;
    eb_spectrum_init(&s);
    const eb_query query = {EB_SELECT_HIGHEST, .count = 1};
    REQUIRE_STATUS(eb_spectrum_solve(&s, &balls, &query, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("radii");
    ck_assert_str_eq(eb_ctx_used_method(ctx), "sparse");
    /* Each entry may move outward by its radius. */
    fmpq_t truth;
    fmpq_init(truth);
    for (slong sign = -1; sign <= 1; sign += 2) {
        fmpq_set_si(truth, 3 * sign, 1);
        fmpq_div_2exp(truth, truth, _i ? 14 : 70);
        fmpq_add_si(truth, truth, 4);
        ck_assert(arb_contains_fmpq(s.values, truth));
    }
    ck_assert(mag_cmp_2exp_si(arb_radref(s.values), _i ? -8 : -66) < 0);
    fmpq_clear(truth);
    eb_spectrum_clear(&s);
    _mag_vec_clear(balls.radius, ebi_exact_entries(exact));
    eb_exact_free(exact);
}
