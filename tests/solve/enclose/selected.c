/* The way to a few eigenvalues, against exact inertia and exactly known eigenvectors. */
#include "support/inertia.h"

static int rounds(int usual)
{
    return getenv("EIGBALL_LONG_TESTS") ? 20 * usual : usual;
}

static bool selected(void)
{
    const bool sparse = eb_ctx_cutoff(ctx, "sparse") == 1;
    return strcmp(eb_ctx_used_method(ctx), sparse ? "sparse" : "selection") == 0;
}

/* Small dense matrices take the way too, with up to half of their values. Of a test's loop, the
 * first `cases` run in dense storage and the rest in sparse. Returns the case. */
static int force_selection(int loop, int cases)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", loop < cases ? 128 : 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", 2));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
    return loop % cases;
}

static eb_query random_selection(slong n, const eb_exact *b, bool vectors, uint64_t *seed)
{
    ck_assert_int_gt(n, 2);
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
TEST_LOOP(selections_hold_their_values_and_vectors, 12)
{
    _i = force_selection(_i, 6);
    static const slong b_bits[] = {-1, 3, 120};
    uint64_t seed = 100 + (uint64_t)_i;
    int taken = 0;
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
TEST_LOOP(scalings_by_a_thousand_digits_keep_every_index, 8)
{
    _i = force_selection(_i, 4);
    uint64_t seed = 200 + (uint64_t)_i;
    int taken = 0;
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

TEST_LOOP(shifts_and_ends_on_eigenvalues_are_counted_exactly, 8)
{
    _i = force_selection(_i, 4);
    uint64_t seed = 300 + (uint64_t)_i;
    int taken = 0;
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
TEST_LOOP(balls_hold_the_values_of_a_member, 8)
{
    _i = force_selection(_i, 4);
    uint64_t seed = 400 + (uint64_t)_i;
    int taken = 0;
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
TEST_LOOP(a_cap_that_suffices_for_the_whole_spectrum_suffices_for_a_selection, 8)
{
    _i = force_selection(_i, 4);
    static const uint64_t seeds[] = {500, 500, 9669287159001657417U, 17778258723896374148U};
    uint64_t seed = seeds[_i];
    int reached = 0;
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
