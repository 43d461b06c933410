/* Values alone by ql, dc and bini-pan, through the public driver. */
#include "matrix/shape.h"
#include "solve/enclose/counted_cases.h"

static const struct {
    eb_method method;
    const char *stage;
} NAMED[] = {
    {EB_METHOD_QL, "ql"}, {EB_METHOD_DC, "divide and conquer"}, {EB_METHOD_BINI_PAN, "bini-pan"}};

TEST_LOOP(named_methods_run_their_kernel_and_stay_true, COUNT_OF(NAMED))
{
    uint64_t seed = 60 + (uint64_t)_i;
    const slong precisions[] = {2, 3, 5, 11, 24, 53, 100};
    REQUIRE_OK(eb_ctx_set_method(ctx, NAMED[_i].method));
    for (int round = 0; round < 28; round++) {
        eb_ctx_reset(ctx);
        eb_exact *a = random_shape(round / 2 % SHAPES, round, &seed);
        const bool arrowhead =
            NAMED[_i].method == EB_METHOD_DC && a->bandwidth > 1 && ebi_exact_hub(a) != EBI_NO_HUB;
        if (round % 2) {
            REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
            check_interval(a, &seed);
            ck_assert(eb_ctx_stage_count(ctx, "sturm") && !eb_ctx_stage_count(ctx, "slice"));
        } else {
            REQUIRE_OK(eb_ctx_set_goal_bits(ctx, precisions[round / 2 % COUNT_OF(precisions)]));
        }
        solve_and_check(a);
        ck_assert_str_eq(eb_ctx_used_method(ctx), eb_method_name(NAMED[_i].method));
        ck_assert_uint_gt(eb_ctx_stage_count(ctx, arrowhead ? "arrowhead" : NAMED[_i].stage), 0);
    }
}

/* Each order takes one of the 16 kinds; EIGBALL_LONG_TESTS=1 runs them all, at 50 digits. */
TEST_LOOP(bini_pan_at_every_order, 40)
{
    const slong n = _i + 1;
    const bool full = getenv("EIGBALL_LONG_TESTS");
    const test_entries entries[] = {TEST_SMALL, TEST_REPEATED, TEST_FRACTION, TEST_SMALL};
    uint64_t seed = (uint64_t)n;
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, full ? 50 : 3));
    for (slong kind = full ? 0 : 7 * n % 16, left = full ? 16 : 1; left > 0; kind++, left--) {
        /* The last four are tridiagonal, where small entries make zero off-diagonals. */
        const slong width = kind >= 12 ? 1 : kind / 2 % 2 ? n : 2 + n % 4;
        test_pattern pattern = {n, width, -1, kind % 2 ? EB_COMPLEX : EB_REAL, entries[kind / 4]};
        if (kind >= 14) {
            pattern.entries = TEST_REPEATED;
        }
        solve_and_check(test_sparse(&pattern, &seed));
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan"), 0);
}

/* Dense, with every value of multiplicity three. */
TEST_LOOP(bini_pan_on_dense_multiples, 4)
{
    const slong n = getenv("EIGBALL_LONG_TESTS") ? 37 + _i : 7 + 3 * _i;
    uint64_t seed = 70;
    fmpq *values = _fmpq_vec_init(n);
    for (slong k = 0; k < n; k++) {
        fmpq_set_si(values + k, k / 3 - 1, 3);
    }
    eb_exact *a = test_with_spectrum(NULL, values, n, _i % 2 ? EB_COMPLEX : EB_REAL, &seed);
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    eb_spectrum s = solve_values(a, &ALL);
    for (slong k = 0; k < n; k++) {
        REQUIRE(arb_contains_fmpq(s.values + k, values + k), "value %ld", k);
    }
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    _fmpq_vec_clear(values, n);
}

TEST_LOOP(bini_pan_encloses_the_references, 4)
{
    const char *const names[] = {"bcsstk01", "LFAT5", "karate", "can_24"};
    char name[64];
    (void)snprintf(name, sizeof name, "eigen/%s.mtx", names[_i]);
    const char *path = test_data_path(name);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_file(&a, path, 0, ctx));
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 50));
    eb_spectrum s = solve_values(a, &ALL);
    memcpy(strrchr(name, '.'), ".ref", sizeof ".ref");
    slong count = 0;
    arb_ptr reference = test_read_reference(test_data_path(name), &count);
    ck_assert_int_eq(s.count, count);
    for (slong k = 0; k < count; k++) {
        REQUIRE(arb_overlaps(s.values + k, reference + k), "value %ld", k);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan rounds"), 0);
    _arb_vec_clear(reference, count);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST(bini_pan_takes_its_precision_from_n_and_eps)
{
    mag_t eps;
    mag_init(eps);
    mag_set_ui_2exp_si(eps, 1, -40);
    REQUIRE_OK(eb_ctx_set_goal_eps(ctx, eps));
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    uint64_t seed = 75;
    solve_and_check(test_sparse(&(test_pattern){16, 16, -1, EB_REAL, TEST_FRACTION}, &seed));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_int_eq(eb_ctx_used_bits(ctx), eb_bini_pan_bits(16, &ctx->tolerance));
}
