/* The way to a few eigenvalues, against exact inertia and exactly known eigenvectors. */
#include "support/inertia.h"

static int rounds(int usual)
{
    return getenv("EIGBALL_LONG_TESTS") ? 20 * usual : usual;
}

static bool selected(void)
{
    return strcmp(eb_ctx_used_method(ctx), "selection") == 0;
}

/* Small dense matrices take the way too, with up to half of their values. */
static void force_selection(void)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", 2));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
}

static eb_query random_selection(slong n, const eb_exact *b, bool vectors, uint64_t *seed)
{
    const slong count = ebi_random_range(seed, 1, ebi_min(n / 2, 3));
    const slong place = ebi_random_range(seed, -1, n - count + 1);
    return (eb_query){EB_SELECT_INDEX, ebi_min(ebi_max(place, 0), n - count), count,
                      .vectors = vectors, .pencil = b};
}

static void require_values(const eb_spectrum *spectrum, const fmpq *values, int round)
{
    for (slong k = 0; k < spectrum->count; k++) {
        REQUIRE(arb_contains_fmpq(spectrum->values + k, values + spectrum->first + k),
                "round %d: a false ball for index %ld", round, spectrum->first + k);
    }
}

/* Multiple, clustered and graded spectra, cut anywhere; B is I, benign or ill-conditioned. */
TEST_LOOP(selections_hold_their_values_and_vectors, 6)
{
    static const slong b_bits[] = {-1, 3, 120};
    uint64_t seed = 100 + (uint64_t)_i;
    int taken = 0;
    force_selection();
    for (int round = 0; round < rounds(24); round++) {
        const slong n = ebi_random_range(&seed, 4, 9);
        fmpq *values = test_hard_spectrum(n, &seed);
        test_pencil p = test_pencil_with(values, n, b_bits[_i / 2], (eb_field)(_i % 2), &seed);
        const eb_query query = random_selection(n, p.b, round % 2, &seed);
        eb_spectrum spectrum;
        eb_spectrum_init(&spectrum);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, round % 3 ? 12 : 70));
        REQUIRE_OK(eb_spectrum_solve(&spectrum, p.a, &query, ctx));
        REQUIRE(spectrum.first == query.first && spectrum.count == query.count, "other indices");
        require_values(&spectrum, values, round);
        REQUIRE(!query.vectors || test_vectors_hold(&spectrum, &p), "round %d: false vectors",
                round);
        taken += selected();
        eb_spectrum_clear(&spectrum);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(taken, rounds(24) * 3 / 4);
}

/* S M S with a definite or an indefinite M, and the same scaling or none on B. */
TEST_LOOP(scalings_by_a_thousand_digits_keep_every_index, 4)
{
    uint64_t seed = 200 + (uint64_t)_i;
    int taken = 0;
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    for (int round = 0; round < rounds(6); round++) {
        const slong n = ebi_random_range(&seed, 4, 5);
        const slong range = round % 3 ? 40 : 500;
        slong exponent[5];
        fmpq *values = _fmpq_vec_init(n);
        for (slong i = 0; i < n; i++) {
            exponent[i] = i < 2 ? range * (2 * i - 1) : ebi_random_range(&seed, -range, range);
            fmpq_set_si(values + i, _i % 2 ? 2 * i - 3 : i + 1, 1);
        }
        const eb_field field = round % 3 == 1 ? EB_COMPLEX : EB_REAL;
        test_pencil p = test_pencil_with(values, n, _i < 2 ? -1 : 2, field, &seed);
        p.a = test_scaled(p.a, exponent);
        p.b = p.b && round % 2 ? test_scaled(p.b, exponent) : p.b;
        const eb_query query = random_selection(n, p.b, round % 4 == 2, &seed);
        eb_spectrum spectrum;
        eb_spectrum_init(&spectrum);
        REQUIRE_OK(eb_spectrum_solve(&spectrum, p.a, &query, ctx));
        for (slong k = 0; k < spectrum.count; k++) {
            REQUIRE(test_ball_has_index(spectrum.values + k, query.first + k, p.a, p.b),
                    "round %d: a false ball", round);
        }
        taken += selected();
        eb_spectrum_clear(&spectrum);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(taken, rounds(6) * 2 / 3);
}

TEST_LOOP(shifts_and_ends_on_eigenvalues_are_counted_exactly, 4)
{
    uint64_t seed = 300 + (uint64_t)_i;
    int taken = 0;
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    for (int round = 0; round < rounds(16); round++) {
        const slong n = ebi_random_range(&seed, 4, 8);
        fmpq *values = test_hard_spectrum(n, &seed);
        test_pencil p = test_pencil_with(values, n, _i < 2 ? -1 : 40, (eb_field)(_i % 2), &seed);
        const slong at = ebi_random_range(&seed, 0, n - 2);
        const fmpq *low = values + at;
        const fmpq *high = values + at + round % 2;
        const test_inertia under = test_exact_inertia(p.a, p.b, low);
        const test_inertia over = test_exact_inertia(p.a, p.b, high);
        eb_inertia_counts counts;
        REQUIRE_OK(eb_inertia(&counts, p.a, p.b, low, ctx));
        REQUIRE(counts.below == under.below && counts.at == under.at && counts.at > 0 &&
                    counts.above == n - under.below - under.at,
                "round %d: false counts", round);
        taken += selected();
        const eb_query query = {EB_SELECT_INTERVAL, .low = low, .high = high,
                                .vectors = round % 4 > 1, .pencil = p.b};
        eb_spectrum spectrum;
        eb_spectrum_init(&spectrum);
        REQUIRE_OK(eb_spectrum_solve(&spectrum, p.a, &query, ctx));
        REQUIRE(spectrum.first == under.below &&
                    spectrum.count == over.below + over.at - under.below,
                "round %d: other indices", round);
        require_values(&spectrum, values, round);
        REQUIRE(!query.vectors || test_vectors_hold(&spectrum, &p), "round %d: false vectors",
                round);
        taken += selected();
        eb_spectrum_clear(&spectrum);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(taken, rounds(16));
}

/* The exact pencil is inside the balls, and off their midpoints. */
TEST_LOOP(balls_hold_the_values_of_a_member, 4)
{
    uint64_t seed = 400 + (uint64_t)_i;
    int taken = 0;
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 8));
    for (int round = 0; round < rounds(16); round++) {
        const slong n = ebi_random_range(&seed, 4, 7);
        fmpq *values = _fmpq_vec_init(n);
        for (slong i = 0; i < n; i++) {
            fmpq_set_si(values + i, 1, 3);
            fmpq_mul_2exp(values + i, values + i, (ulong)(i * (round % 2 ? 1 : 20)));
        }
        test_pencil p = test_pencil_with(values, n, _i < 2 ? -1 : 5, (eb_field)(_i % 2), &seed);
        const slong radius = round % 4 == 3 ? -24 : -70;
        eb_exact *a = test_blurred(p.a, radius);
        eb_exact *b = p.b ? test_blurred(p.b, radius - (round % 2 ? 0 : 20 * n)) : NULL;
        const eb_query query = random_selection(n, b, round % 3 == 0, &seed);
        eb_spectrum spectrum;
        eb_spectrum_init(&spectrum);
        const eb_status status = eb_spectrum_solve(&spectrum, a, &query, ctx);
        REQUIRE(status == EB_OK || (status == EB_NOT_REACHED && radius == -24), "round %d: %s",
                round, eb_ctx_message(ctx));
        require_values(&spectrum, values, round);
        REQUIRE(!query.vectors || test_vectors_hold(&spectrum, &p), "round %d: false vectors",
                round);
        taken += selected();
        eb_spectrum_clear(&spectrum);
        eb_exact_free(a);
        eb_exact_free(b);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(taken, rounds(16) / 2);
}

/* A vector, the inertia at 2^-70 from a value, a gap, or a singular triple. */
static eb_status ask(int question, const test_pencil *p, const fmpq *values, slong k)
{
    eb_spectrum spectrum;
    eb_svd svd;
    eb_inertia_counts counts;
    arb_ptr gap = _arb_vec_init(2);
    fmpq_t shift;
    eb_spectrum_init(&spectrum);
    eb_svd_init(&svd);
    fmpq_init(shift);
    fmpq_one(shift);
    fmpq_div_2exp(shift, shift, 70);
    fmpq_add(shift, shift, values + k);
    const eb_query query = {EB_SELECT_INDEX, k, 1, .vectors = true, .pencil = p->b};
    const eb_status status =
        question == 0   ? eb_spectrum_solve(&spectrum, p->a, &query, ctx)
        : question == 1 ? eb_inertia(&counts, p->a, p->b, shift, ctx)
        : question == 2
            ? eb_gap(gap, gap + 1, p->a, p->b, k, EB_ROUTE_AUTO, ctx)
            : eb_svd_solve(&svd, p->a, &(eb_svd_query){true, k, 1, .vectors = true}, ctx);
    require_values(&spectrum, values, question);
    eb_spectrum_clear(&spectrum);
    eb_svd_clear(&svd);
    _arb_vec_clear(gap, 2);
    fmpq_clear(shift);
    return status;
}

/* The last two seeds start with a gap of 0, and a singular triple, that the selection misses. */
TEST_LOOP(a_cap_that_suffices_for_the_whole_spectrum_suffices_for_a_selection, 4)
{
    static const uint64_t seeds[] = {500, 500, 9669287159001657417U, 17778258723896374148U};
    uint64_t seed = seeds[_i];
    int reached = 0;
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    for (int round = 0; round < rounds(60); round++) {
        const slong n = ebi_random_range(&seed, 4, 6);
        const slong k = ebi_random_range(&seed, 1, n - 1);
        fmpq *values = test_hard_spectrum(n, &seed);
        test_pencil p =
            test_pencil_with(values, n, (round + (_i == 2)) % 2 ? 3 : -1, EB_REAL, &seed);
        REQUIRE_OK(eb_ctx_set_max_bits(ctx, ebi_random_range(&seed, 44, 130)));
        REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", n + 1));
        if (ask(_i, &p, values, k) == EB_OK) {
            REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", 1));
            REQUIRE(ask(_i, &p, values, k) == EB_OK, "round %d: %s", round, eb_ctx_message(ctx));
            reached++;
        }
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(reached, 10);
}

static void require_digits(const arb_t ball, const char *digits)
{
    arb_t reference;
    arb_init(reference);
    arb_set_str(reference, digits, 100);
    mag_set_d(arb_radref(reference), 1e-15 * fabs(arf_get_d(arb_midref(reference), ARF_RND_NEAR)));
    ck_assert(arb_contains(reference, ball));
    arb_clear(reference);
}

/* The least eigenvalues of H(1/2, 100) and H(1, 200), from inverse iteration on Arb. */
TEST_LOOP(a_moment_matrix_needs_only_the_bits_of_its_scaled_condition, 2)
{
    eb_exact *a = NULL;
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_gallery(&a, _i ? "moment:1" : "moment:2", _i ? 200 : 100, 1, ctx));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 17));
    REQUIRE_OK(eb_spectrum_solve(&spectrum, a, &(eb_query){EB_SELECT_INDEX, .count = 1}, ctx));
    require_digits(spectrum.values, _i ? "1.638787474645699e-22" : "0.2739730482242114");
    ck_assert(selected());
    ck_assert_int_lt(eb_ctx_used_bits(ctx), _i ? 850 : 450);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "shifted factors"), 5);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
}

/* Selections of gallery matrices agree with their whole spectra, which take another way. */
TEST_LOOP(each_path_of_the_search_agrees_with_the_whole_spectrum, 8)
{
    static const struct {
        const char *a, *b;
        slong n, first, count;
        const char *stage;
        bool ran;
    } cases[] = {
        {"random", NULL, 48, 20, 3, "shifted factors", false},
        {"random-complex", NULL, 24, 23, 1, "shifted factors", false},
        {"random", "conditioned:60", 40, 0, 5, "survey", false},
        {"hilbert", NULL, 32, 0, 4, "survey", true},
        {"hilbert", NULL, 32, 12, 2, "survey", true},
        {"moment:2", NULL, 24, 21, 3, "survey", true},
        {"hydrogen", "hydrogen-overlap", 32, 0, 3, "definiteness", true},
        {"hydrogen", "hydrogen-overlap", 80, 1, 2, "zoom", true},
    };
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
    const slong n = cases[_i].n;
    eb_exact *a = NULL;
    eb_exact *b = NULL;
    REQUIRE_OK(eb_gallery(&a, cases[_i].a, n, 1, ctx));
    REQUIRE_OK(cases[_i].b ? eb_gallery(&b, cases[_i].b, n, 2, ctx) : EB_OK);
    eb_spectrum part, whole;
    eb_spectrum_init(&part);
    eb_spectrum_init(&whole);
    const eb_query query = {EB_SELECT_INDEX, cases[_i].first, cases[_i].count, .vectors = true,
                            .pencil = b};
    REQUIRE_OK(eb_spectrum_solve(&part, a, &query, ctx));
    ck_assert(selected());
    ck_assert((eb_ctx_stage_count(ctx, cases[_i].stage) > 0) == cases[_i].ran);
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_REFINE));
    REQUIRE_OK(eb_spectrum_solve(&whole, a, &(eb_query){.vectors = true, .pencil = b}, ctx));
    arb_t size, other;
    arb_init(size);
    arb_init(other);
    for (slong k = 0; k < part.count; k++) {
        ck_assert(arb_overlaps(part.values + k, whole.values + part.first + k));
        for (slong i = 0; i < n; i++) {
            acb_abs(size, acb_mat_entry(part.vectors, i, k), 400);
            acb_abs(other, acb_mat_entry(whole.vectors, i, part.first + k), 400);
            REQUIRE(arb_overlaps(size, other), "entry (%ld, %ld) differs", i, k);
        }
    }
    arb_clear(size);
    arb_clear(other);
    eb_spectrum_clear(&part);
    eb_spectrum_clear(&whole);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* The last case is a control: at more digits the same question is a selection. */
TEST_LOOP(the_whole_spectrum_takes_over_where_it_costs_less, 5)
{
    static const struct {
        const char *a, *method;
        slong first, count, digits;
    } cases[] = {{"random", "refine", 7, 1, 10},
                 {"hilbert", "graded", 20, 1, 10},
                 {"hilbert", "graded", 0, 6, 10},
                 {"random", "refine", -1, 0, 100},
                 {"random", "selection", 7, 1, 50}};
    eb_exact *a = NULL;
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_gallery(&a, cases[_i].a, 48, 1, ctx));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, cases[_i].digits));
    const eb_query negative = {EB_SELECT_INTERVAL, .high = &(fmpq){0, 1}};
    const eb_query some = {EB_SELECT_INDEX, cases[_i].first, .count = cases[_i].count};
    REQUIRE_OK(eb_spectrum_solve(&spectrum, a, some.first < 0 ? &negative : &some, ctx));
    ck_assert_str_eq(eb_ctx_used_method(ctx), cases[_i].method);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "shifted factors"), 0);
    ck_assert(test_ball_has_index(spectrum.values, spectrum.first, a, NULL));
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
}

TEST(a_gap_and_an_inertia_of_a_graded_matrix_need_no_whole_spectrum)
{
    eb_exact *a = NULL;
    arb_ptr out = _arb_vec_init(2);
    eb_inertia_counts counts;
    fmpq_t shift;
    fmpq_init(shift);
    REQUIRE_OK(eb_gallery(&a, "moment:2", 20, 1, ctx));
    REQUIRE_OK(eb_gap(out, out + 1, a, NULL, 2, EB_ROUTE_AUTO, ctx));
    arf_get_fmpq(shift, arb_midref(out + 1));
    ck_assert_int_eq(test_exact_inertia(a, NULL, shift).below, 2);
    REQUIRE_OK(eb_inertia(&counts, a, NULL, shift, ctx));
    ck_assert(counts.below == 2 && counts.above == 18);
    REQUIRE_OK(eb_inertia(&counts, a, NULL, NULL, ctx));
    ck_assert(counts.below == 0 && counts.above == 20);
    arb_mul_2exp_si(out, out, -1);
    arb_add(out, out + 1, out, 200);
    ck_assert(test_ball_has_index(out, 2, a, NULL));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    fmpq_clear(shift);
    _arb_vec_clear(out, 2);
    eb_exact_free(a);
}

TEST(a_selection_does_not_depend_on_the_threads)
{
    eb_exact *a = NULL;
    eb_spectrum spectrum[2];
    REQUIRE_OK(eb_gallery(&a, "moment:1", 64, 1, ctx));
    for (int k = 0; k < 2; k++) {
        eb_spectrum_init(spectrum + k);
        REQUIRE_OK(eb_ctx_set_threads(ctx, 1 + 2 * k));
        REQUIRE_OK(eb_spectrum_solve(spectrum + k, a,
                                     &(eb_query){EB_SELECT_INDEX, 0, 2, .vectors = true}, ctx));
    }
    ck_assert(arb_equal(spectrum[0].values + 1, spectrum[1].values + 1));
    ck_assert(acb_mat_equal(spectrum[0].vectors, spectrum[1].vectors));
    eb_spectrum_clear(spectrum);
    eb_spectrum_clear(spectrum + 1);
    eb_exact_free(a);
}

TEST(definiteness_is_decided_by_factoring)
{
    static const char *const refused[] = {"1 1 1; 1 1 2; 1 2 1;", "1 2; 2 1;", "1 1; 1 1;"};
    eb_factors factors;
    eb_factors_init(&factors);
    for (int k = 0; k < COUNT_OF(refused); k++) {
        eb_exact *a = test_exact(refused[k]);
        REQUIRE_STATUS(eb_factor(&factors, a, EB_FACTOR_CHOLESKY, ctx), EB_ERR_INPUT);
        REQUIRE_MESSAGE("not positive definite");
        eb_exact_free(a);
    }
    eb_exact *a = NULL;
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_gallery(&a, "hilbert", 100, 1, ctx));
    REQUIRE_OK(eb_factor(&factors, a, EB_FACTOR_CHOLESKY, ctx));
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "shifted factors"), 3);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    eb_factors_clear(&factors);
    eb_exact_free(a);
}

TEST(all_values_of_an_ill_conditioned_pencil_take_few_attempts)
{
    eb_exact *a = NULL;
    eb_exact *b = NULL;
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_gallery(&a, "random", 20, 1, ctx));
    REQUIRE_OK(eb_gallery(&b, "conditioned:200", 20, 1, ctx));
    REQUIRE_OK(eb_spectrum_solve(&spectrum, a, &(eb_query){.pencil = b}, ctx));
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "attempt"), 2);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
    eb_exact_free(b);
}
