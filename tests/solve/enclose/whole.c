/* The fast paths to a whole spectrum: lifting, cleared denominators, and refined pencils.
 * Beside the IFMA kernel lifting may not run, so tests that count on it name the dgemm kernel. */
#include "matrix/scalars.h"
#include "solve/known.h"
#include "solve/spectra.h"

TEST_LOOP(known_spectra_are_enclosed_on_the_fast_paths, 2)
{
    uint64_t seed = 11;
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_DGEMM));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "lift", 1));
    for (int round = 0; round < 60; round++) {
        known_problem p = known_new((known_kind){.blocks = 1, .pencil = _i}, &seed);
        const eb_query query = {.vectors = round % 3 > 0, .pencil = p.b};
        eb_spectrum s;
        eb_spectrum_init(&s);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, ebi_random_range(&seed, 1, 90)));
        REQUIRE_OK(eb_spectrum_solve(&s, p.a, &query, ctx));
        known_require(&p, &s, query.vectors, true);
        eb_spectrum_clear(&s);
        known_clear(&p);
    }
    ck_assert_uint_ge(eb_ctx_stage_count(ctx, _i ? "refined pencils" : "lift"), 10);
}

/* min(i, j) / 10 is the inverse of a tridiagonal matrix: its values are 1 / (40 sin^2 t), for t an
 * odd multiple of pi / (4 n + 2). Its singular values are the same, and so are the values of the
 * pencil with B = I / 3, times 3. */
TEST_LOOP(decimal_matrices_have_their_closed_form, 3)
{
    enum { N = 70, BITS = 1200 };
    eb_exact *a = NULL, *b = NULL;
    REQUIRE_OK(eb_exact_from_formula(&a, N, N, "min(i,j)/10", ctx));
    REQUIRE_OK(eb_exact_from_formula(&b, N, N, "(i==j)/3", ctx));
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_DGEMM));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 100));
    eb_spectrum s;
    eb_svd svd;
    eb_spectrum_init(&s);
    eb_svd_init(&svd);
    REQUIRE_OK(_i < 2 ? eb_spectrum_solve(
                            &s, a, &(eb_query){.vectors = true, .pencil = _i ? b : NULL}, ctx)
                      : eb_svd_solve(&svd, a, &(eb_svd_query){.first = 0}, ctx));
    EBI_ARBS(truth);
    for (slong k = 0; k < N; k++) {
        arb_sin_pi_fmpq(truth, &(fmpq){2 * k + 1, 4 * N + 2}, BITS);
        arb_sqr(truth, truth, BITS);
        arb_mul_ui(truth, truth, 40, BITS);
        arb_ui_div(truth, _i == 1 ? 3 : 1, truth, BITS);
        arb_srcptr value = _i < 2 ? s.values + N - 1 - k : svd.values + k;
        REQUIRE(arb_contains(value, truth) && arb_rel_accuracy_bits(value) > 332, "value %ld", k);
    }
    if (_i == 0) {
        require_eigenvectors(a, &s, 330);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "lift"), 1);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine steps"), 0);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refined pencils") > 0, _i == 1);
    eb_spectrum_clear(&s);
    eb_svd_clear(&svd);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(a_named_method_is_not_lifted)
{
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_REFINE));
    eb_spectrum s = solve_to_goal(gallery("random", 12), &(eb_query){.vectors = true});
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "lift"), 0);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "refine steps"), 0);
    eb_spectrum_clear(&s);
}

TEST(an_ill_conditioned_b_takes_the_congruence)
{
    eb_exact *b = gallery("conditioned:12", 10);
    eb_spectrum s = solve_to_goal(gallery("random", 10), &(eb_query){.pencil = b});
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refined pencils"), 0);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "congruence"), 0);
    eb_spectrum_clear(&s);
    eb_exact_free(b);
}
