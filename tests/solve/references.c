/* Public matrices against values from exact characteristic polynomials. */
#include "solve/spectra.h"

static eb_exact *read_data(const char *name)
{
    char file[128];
    (void)snprintf(file, sizeof file, "eigen/%s.mtx", name);
    const char *path = test_data_path(file);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_file(&a, path, 0, ctx));
    return a;
}

static const char *const with_references[] = {"LFAT5", "can_24", "karate", "bcsstk01", "nos4"};

static void require_references(const char *name, eb_method method, bool vectors)
{
    eb_exact *a = read_data(name);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 50));
    REQUIRE_OK(eb_ctx_set_method(ctx, method));
    eb_spectrum s = solve_to_goal(a, &(eb_query){.vectors = vectors});
    char file[128];
    (void)snprintf(file, sizeof file, "eigen/%s.ref", name);
    slong count = 0;
    arb_ptr expected = test_read_reference(test_data_path(file), &count);
    ck_assert_int_eq(s.count, count);
    for (slong k = 0; k < count; k++) {
        REQUIRE(arb_overlaps(s.values + k, expected + k), "%s, value %ld", name, k + 1);
        REQUIRE(arb_is_zero(s.values + k) == arb_is_zero(expected + k), "%s, zero %ld", name,
                k + 1);
    }
    _arb_vec_clear(expected, count);
    eb_spectrum_clear(&s);
}

/* Each matrix by auto, refine, ql and dc. */
TEST_LOOP(references_are_enclosed_to_50_digits, VECTOR_METHODS *COUNT_OF(with_references))
{
    require_references(with_references[_i / VECTOR_METHODS], (eb_method)(_i % VECTOR_METHODS),
                       false);
}

/* Values, then vectors; of the larger matrices only in a long run. */
TEST_LOOP(references_are_enclosed_with_the_fmm_at_every_level, 2 * COUNT_OF(with_references))
{
    if (_i >= 5 && !getenv("EIGBALL_LONG_TESTS")) {
        test_skip("it is long, and EIGBALL_LONG_TESTS is not set");
    }
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "fmm", 1));
    require_references(with_references[_i / 2], EB_METHOD_DC, _i % 2);
    ck_assert(eb_ctx_used_bits(ctx) == 0 || eb_ctx_stage_count(ctx, "fmm translations") > 0);
}

static const char *const without_references[] = {"nos1", "dwt_209", "ELSES_MATRIX_VCNT400std_A",
                                                 "494_bus"};

/* The sums of the values and of their squares are those of the diagonal and of all squares. */
TEST_LOOP(larger_matrices_have_the_right_moments, COUNT_OF(without_references))
{
    eb_exact *a = read_data(without_references[_i]);
    fmpq *exact = _fmpq_vec_init(2);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            if (a->row[k] == j) {
                fmpq_add(exact, exact, a->re + k);
            }
            fmpq_addmul(exact + 1, a->re + k, a->re + k);
        }
    }
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 50));
    eb_spectrum s = solve_to_goal(a, &(eb_query){0});
    arb_ptr sum = _arb_vec_init(2);
    for (slong k = 0; k < s.count; k++) {
        arb_add(sum, sum, s.values + k, 400);
        arb_addmul(sum + 1, s.values + k, s.values + k, 400);
    }
    ck_assert(arb_contains_fmpq(sum, exact) && arb_contains_fmpq(sum + 1, exact + 1));
    _arb_vec_clear(sum, 2);
    _fmpq_vec_clear(exact, 2);
    eb_spectrum_clear(&s);
}
