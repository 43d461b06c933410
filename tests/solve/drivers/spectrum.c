/* The spectrum driver on exactly known spectra. */
#include <pthread.h>

#include "solve/spectra.h"

enum { ROUNDS = 24 };

static slong rounds(slong quick)
{
    return getenv("EIGBALL_LONG_TESTS") ? 40 * quick : quick;
}

static void require_truth(const eb_spectrum *s, const fmpq *values, uint64_t seed)
{
    for (slong k = 0; k < s->count; k++) {
        REQUIRE(arb_contains_fmpq(s->values + k, values + s->first + k),
                "false ball at index %ld, seed %lu", s->first + k, seed);
    }
}

TEST_LOOP(every_goal_is_met_with_true_balls, METHODS)
{
    REQUIRE_OK(eb_ctx_set_method(ctx, (eb_method)_i));
    for (uint64_t round = 0; round < (uint64_t)rounds(ROUNDS); round++) {
        uint64_t seed = 1000 * round + (uint64_t)_i;
        const slong n = ebi_random_range(&seed, 1, _i <= EB_METHOD_REFINE ? 14 : 6);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *a = test_with_spectrum(NULL, values, n, (eb_field)(round % 2), &seed);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, ebi_random_range(&seed, 1, 70)));
        eb_spectrum s = solve_to_goal(a, &(eb_query){.vectors = round % 3 && _i < VECTOR_METHODS});
        ck_assert_int_eq(s.count, n);
        require_truth(&s, values, round);
        ck_assert_str_eq(eb_ctx_used_method(ctx),
                         _i ? eb_method_name(_i) : eb_ctx_used_method(ctx));
        eb_spectrum_clear(&s);
        _fmpq_vec_clear(values, n);
    }
}

TEST_LOOP(any_precision_gives_true_balls, METHODS)
{
    REQUIRE_OK(eb_ctx_set_method(ctx, (eb_method)_i));
    for (uint64_t round = 0; round < (uint64_t)rounds(2L * ROUNDS); round++) {
        uint64_t seed = 1000 * round + (uint64_t)_i;
        const slong n = ebi_random_range(&seed, 1, 8);
        const slong bits = round < 12 ? 2 + (slong)round : ebi_random_range(&seed, 2, 200);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *a = test_with_spectrum(NULL, values, n, (eb_field)(round % 2), &seed);
        const eb_query query = {.vectors = round % 3 == 0 && _i < VECTOR_METHODS};
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        REQUIRE_OK(eb_ctx_set_multiply(ctx, (eb_multiply)(round % 4)));
        eb_spectrum s;
        eb_spectrum_init(&s);
        const eb_status status = eb_spectrum_solve(&s, a, &query, ctx);
        REQUIRE(status == EB_OK || (status == EB_NOT_REACHED && query.vectors), "round %lu: %s",
                round, eb_ctx_message(ctx));
        ck_assert_int_eq(s.count, n);
        require_truth(&s, values, round);
        for (slong k = 0; k < n; k++) {
            REQUIRE(arb_is_finite(s.values + k), "round %lu: value %ld is not proved", round, k);
            REQUIRE(arb_bits(s.values + k) <= bits, "round %lu: hidden precision", round);
            REQUIRE(bits < 20 || mag_cmp_2exp_si(arb_radref(s.values + k), 18 - bits) < 0,
                    "round %lu: value %ld is wide at %ld bits", round, k, bits);
        }
        eb_spectrum_clear(&s);
        eb_exact_free(a);
        _fmpq_vec_clear(values, n);
    }
}

/* The ends are eigenvalues themselves, so only exact arithmetic can place them. */
TEST_LOOP(intervals_are_closed, METHODS)
{
    REQUIRE_OK(eb_ctx_set_method(ctx, (eb_method)_i));
    for (uint64_t round = 0; round < (uint64_t)rounds(8); round++) {
        uint64_t seed = round;
        const slong n = 6;
        fmpq *values = test_hard_spectrum(n, &seed);
        slong first = ebi_random_range(&seed, 0, n - 1);
        slong last = ebi_random_range(&seed, first, n - 1);
        const eb_query query = {
            .select = EB_SELECT_INTERVAL, .low = values + first, .high = values + last};
        eb_spectrum s = solve_to_goal(test_with_spectrum(NULL, values, n, EB_REAL, &seed), &query);
        while (first > 0 && fmpq_equal(values + first - 1, values + first)) {
            first--;
        }
        while (last + 1 < n && fmpq_equal(values + last + 1, values + last)) {
            last++;
        }
        REQUIRE(s.first == first && s.count == last - first + 1, "round %lu", round);
        require_truth(&s, values, round);
        eb_spectrum_clear(&s);
        _fmpq_vec_clear(values, n);
    }
}

TEST(a_zero_is_proved_when_it_alone_is_selected)
{
    const char *path = "1 -1 0 0; -1 1 0 0; 0 0 1 -1; 0 0 -1 1;";
    for (slong first = 0; first < 2; first++) {
        eb_spectrum s = solve_to_goal(
            test_exact(path), &(eb_query){.select = EB_SELECT_INDEX, .first = first, .count = 1});
        ck_assert(s.count == 1 && arb_is_zero(s.values));
        eb_spectrum_clear(&s);
    }
}

TEST(an_undecided_end_of_an_interval_is_named)
{
    eb_exact *a = NULL;
    const char text[] = "[[[1 +/- 1e-40]]]";
    const fmpq one = {1, 1};
    REQUIRE_OK(eb_read_memory(&a, text, sizeof text - 1, "ball", 0, ctx));
    eb_spectrum s;
    eb_spectrum_init(&s);
    const eb_query query = {.select = EB_SELECT_INTERVAL, .low = &one};
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &query, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("outside the interval");
    ck_assert_int_eq(s.count, 1);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST(bad_questions_are_refused)
{
    eb_exact *a = gallery("random", 4);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(eb_spectrum_solve(
                       &s, a, &(eb_query){.select = EB_SELECT_INDEX, .first = 3, .count = 2}, ctx),
                   EB_ERR_INPUT);
    REQUIRE_MESSAGE("index 5 is out of range");
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &(eb_query){.vectors = true}, ctx), EB_ERR_ARGUMENT);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST(the_cap_leaves_true_wide_balls)
{
    eb_exact *a = gallery("hilbert", 12);
    arb_ptr values = _arb_vec_init(12);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 80));
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("80 bits");
    require_value(values, "1.0479463979622266919259947617966e-16 +/- 1e-47");
    ck_assert_int_gt(arb_rel_accuracy_bits(values + 11), 60);
    _arb_vec_clear(values, 12);
    eb_exact_free(a);
}

TEST_LOOP(bare_approximations_are_marked, METHODS)
{
    eb_exact *a = gallery("hadamard", 4);
    arb_ptr values = _arb_vec_init(4);
    REQUIRE_OK(eb_ctx_set_method(ctx, (eb_method)_i));
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_eigvals(values, a, ctx));
    ck_assert(mag_is_inf(arb_radref(values + 3)));
    mag_zero(arb_radref(values + 3));
    require_value(values + 3, "2 +/- 1e-30");
    _arb_vec_clear(values, 4);
    eb_exact_free(a);
}

static bool stop_after(const char *stage, double fraction, void *calls)
{
    ck_assert(stage && fraction >= 0 && fraction <= 1);
    return --*(int *)calls > 0;
}

TEST_LOOP(a_call_can_be_cancelled_at_any_point, METHODS)
{
    eb_exact *a = gallery("clustered", 8);
    REQUIRE_OK(eb_ctx_set_method(ctx, (eb_method)_i));
    const eb_query query = {.vectors = _i < VECTOR_METHODS};
    int cancelled = 0;
    for (int after = 1; after < 200; after += after / 3 + 1) {
        int calls = after;
        eb_ctx_reset(ctx);
        eb_ctx_set_progress(ctx, stop_after, &calls);
        eb_spectrum s;
        eb_spectrum_init(&s);
        const eb_status status = eb_spectrum_solve(&s, a, &query, ctx);
        ck_assert_int_eq(status, calls > 0 ? EB_OK : EB_CANCELLED);
        cancelled += status == EB_CANCELLED;
        eb_spectrum_clear(&s);
    }
    ck_assert_int_gt(cancelled, 0);
    eb_exact_free(a);
}

TEST(the_callers_mpfr_settings_stay)
{
    const mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_set_emin(-20);
    mpfr_set_emax(20);
    mpfr_clear_flags();
    eb_spectrum s = solve_to_goal(gallery("hilbert", 12), &(eb_query){0});
    ck_assert(mpfr_get_emin() == -20 && mpfr_get_emax() == 20 && mpfr_flags_save() == 0);
    mpfr_set_emin(emin);
    mpfr_set_emax(emax);
    require_value(s.values, "1.0479463979622266919259947617966e-16 +/- 1e-47");
    eb_spectrum_clear(&s);
}

typedef struct {
    const eb_exact *a;
    int threads;
    eb_spectrum result;
    eb_status status;
} job;

static void *run_job(void *data)
{
    job *j = data;
    eb_ctx *own = eb_ctx_new();
    eb_ctx_set_threads(own, j->threads);
    eb_spectrum_init(&j->result);
    j->status = eb_spectrum_solve(&j->result, j->a, &(eb_query){.vectors = true}, own);
    eb_ctx_free(own);
    flint_cleanup();
    return NULL;
}

TEST(concurrent_calls_and_thread_counts_agree_bit_for_bit)
{
    enum { JOBS = 3, N = 80 };
    eb_exact *a = gallery("random-complex", N);
    job jobs[JOBS];
    pthread_t threads[JOBS];
    for (int k = 0; k < JOBS; k++) {
        jobs[k] = (job){.a = a, .threads = k + 1};
        ck_assert_int_eq(pthread_create(threads + k, NULL, run_job, jobs + k), 0);
    }
    for (int k = 0; k < JOBS; k++) {
        pthread_join(threads[k], NULL);
        ck_assert_int_eq(jobs[k].status, EB_OK);
        ck_assert(acb_mat_equal(jobs[k].result.vectors, jobs[0].result.vectors));
        for (slong i = 0; i < N; i++) {
            REQUIRE(arb_equal(jobs[k].result.values + i, jobs[0].result.values + i), "%ld", i);
        }
    }
    for (int k = 0; k < JOBS; k++) {
        eb_spectrum_clear(&jobs[k].result);
    }
    eb_exact_free(a);
}
