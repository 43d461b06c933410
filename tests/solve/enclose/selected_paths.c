/* Which steps a selection and a proof of definiteness take, on matrices of the gallery. */
#include "support/inertia.h"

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
    ck_assert_str_eq(eb_ctx_used_method(ctx), "selection");
    ck_assert_int_lt(eb_ctx_used_bits(ctx), _i ? 850 : 450);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "shifted factors"), 5);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
}

/* Selections of gallery matrices agree with their whole spectra, which take another way. */
TEST_LOOP(each_path_of_the_search_agrees_with_the_whole_spectrum, 9)
{
    static const struct {
        const char *a, *b;
        slong n, first, count;
        const char *stage;
        bool ran;
    } cases[] = {
        {"random", NULL, 48, 20, 3, "shifted factors", false},
        {"random-complex", NULL, 24, 23, 1, "shifted factors", false},
        {"random-complex", "random-definite", 32, 9, 3, "start", true},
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
    ck_assert_str_eq(eb_ctx_used_method(ctx), "selection");
    ck_assert((eb_ctx_stage_count(ctx, cases[_i].stage) > 0) == cases[_i].ran);
    const bool plain_b = cases[_i].b && strcmp(cases[_i].b, "random-definite") == 0;
    ck_assert(!plain_b || eb_ctx_stage_count(ctx, "shifted factors") == 1);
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
