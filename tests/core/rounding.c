#include "support/test.h"

enum { MODES = EB_ROUNDING_STOCHASTIC + 1, DRAWS = 4000 };

/* 1/3 lies between 10/32 and 11/32, two thirds of the way up. */
TEST_LOOP(a_directed_rounding_takes_its_neighbour, EB_ROUNDING_STOCHASTIC)
{
    static const int expected[][2] = {{11, -11}, {10, -10}, {11, -10}, {10, -11}};
    MPFR_DECL_INIT(three, 4);
    MPFR_DECL_INIT(r, 4);
    mpfr_set_ui(three, 3, MPFR_RNDN);
    REQUIRE_OK(eb_ctx_set_rounding(ctx, (eb_rounding)_i, 1));
    for (int side = 0; side < 2; side++) {
        ebi_rounded_si(mpfr_div, r, side ? -1 : 1, three, ctx);
        ck_assert_int_eq(mpfr_cmp_si_2exp(r, expected[_i][side], -5), 0);
    }
    REQUIRE_STATUS(eb_ctx_set_rounding(ctx, (eb_rounding)MODES, 1), EB_ERR_ARGUMENT);
}

/* At an even precision 1/3 is two thirds of the way up, and at an odd one a third. */
TEST_LOOP(stochastic_rounding_has_the_exact_mean, 7)
{
    static const slong precisions[] = {4, 32, 33, 53, 64, 97, 1000};
    const slong bits = precisions[_i];
    eb_mat x = ebi_mat_new(4, 1, EB_REAL, bits);
    mpfr_ptr three = x.re, below = x.re + 1, above = x.re + 2, r = x.re + 3;
    mpfr_set_ui(three, 3, MPFR_RNDN);
    mpfr_ui_div(below, 1, three, MPFR_RNDD);
    mpfr_ui_div(above, 1, three, MPFR_RNDU);
    REQUIRE_OK(eb_ctx_set_rounding(ctx, EB_ROUNDING_STOCHASTIC, 7));
    double ups = 0;
    for (int k = 0; k < DRAWS; k++) {
        ebi_rounded_si(mpfr_div, r, 1, three, ctx);
        REQUIRE(mpfr_equal_p(r, below) || mpfr_equal_p(r, above), "not a neighbour");
        ups += mpfr_equal_p(r, above);
        REQUIRE(ebi_rounded(mpfr_add, r, three, three, ctx) == 0 && mpfr_cmp_ui(r, 6) == 0,
                "an exact sum moved");
    }
    ck_assert_double_eq_tol(ups / DRAWS, bits % 2 ? 1.0 / 3 : 2.0 / 3, 0.03);
    eb_mat_clear(&x);
}

static eb_mat vectors_under(const eb_mat *a, eb_rounding mode, uint64_t seed, int threads)
{
    eb_mat values = ebi_mat_new(a->rows, 1, EB_REAL, a->bits);
    eb_mat vectors = ebi_mat_new(a->rows, a->rows, EB_REAL, a->bits);
    REQUIRE_OK(eb_ctx_set_rounding(ctx, mode, seed));
    REQUIRE_OK(eb_ctx_set_threads(ctx, threads));
    REQUIRE_OK(eb_diagonalize(&values, &vectors, a, ctx));
    eb_mat_clear(&values);
    return vectors;
}

TEST_LOOP(stochastic_results_depend_on_the_seed_and_not_on_threads, 2)
{
    uint64_t seed = 5;
    eb_mat a = test_random_hermitian(40, EB_REAL, 70, &seed);
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, a.bits));
    REQUIRE_OK(eb_ctx_set_method(ctx, _i ? EB_METHOD_DC : EB_METHOD_QL));
    eb_mat x[] = {vectors_under(&a, EB_ROUNDING_STOCHASTIC, 1, 1),
                  vectors_under(&a, EB_ROUNDING_STOCHASTIC, 1, 3),
                  vectors_under(&a, EB_ROUNDING_STOCHASTIC, 2, 1)};
    ck_assert(test_mat_equal(x, x + 1));
    ck_assert(!test_mat_equal(x, x + 2));
    for (int k = 0; k < COUNT_OF(x); k++) {
        eb_mat_clear(x + k);
    }
    eb_mat_clear(&a);
}

TEST_LOOP(balls_hold_the_truth_under_every_rounding, MODES * 12)
{
    static const eb_method methods[] = {EB_METHOD_QL, EB_METHOD_DC, EB_METHOD_BINI_PAN};
    uint64_t seed = (uint64_t)_i + 1;
    const slong n = ebi_random_range(&seed, 2, 12);
    const eb_query query = {.vectors = _i % 3 != 2 && _i % 2};
    fmpq *truth = test_hard_spectrum(n, &seed);
    eb_exact *a = test_with_spectrum(NULL, truth, n, _i % 4 < 2 ? EB_REAL : EB_COMPLEX, &seed);
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    eb_ctx_set_paper(ctx, _i % 12 >= 6);
    REQUIRE_OK(eb_ctx_set_rounding(ctx, (eb_rounding)(_i / 12), seed));
    REQUIRE_OK(eb_ctx_set_method(ctx, methods[_i % 3]));
    for (slong bits = 2; bits < 100; bits += bits / 2 + 1) {
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        const eb_status status = eb_spectrum_solve(&spectrum, a, &query, ctx);
        REQUIRE(status == EB_OK || (status == EB_NOT_REACHED && bits < 20), "%s at %ld bits",
                eb_ctx_message(ctx), bits);
        for (slong k = 0; k < n; k++) {
            REQUIRE(arb_contains_fmpq(spectrum.values + k, truth + k), "value %ld, %ld bits", k,
                    bits);
        }
    }
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
    _fmpq_vec_clear(truth, n);
}

/* A long band is certified by the bound on plane rotations, which rests on their arithmetic. */
TEST_LOOP(the_bound_on_plane_rotations_follows_the_rounding, MODES - 1)
{
    eb_exact *a = NULL;
    eb_tridiagonalization form;
    eb_tridiagonalization_init(&form);
    REQUIRE_OK(eb_gallery(&a, "random-banded:3", 130, 1, ctx));
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 40));
    REQUIRE_OK(eb_tridiagonalize(&form, a, false, ctx));
    const double nearest = mag_get_d(form.residual);
    REQUIRE_OK(eb_ctx_set_rounding(ctx, (eb_rounding)(_i + 1), 1));
    REQUIRE_OK(eb_tridiagonalize(&form, a, false, ctx));
    ck_assert_double_eq_tol(mag_get_d(form.residual) / nearest, 2, 0.01);
    eb_tridiagonalization_clear(&form);
    eb_exact_free(a);
}
