#include "tridiagonal/bini_pan/bini_pan.h"
#include "tridiagonal/cases.h"

static void require_within(case_kind kind, slong n, slong u)
{
    tridiagonal_case t = case_new(kind, n);
    fmpq *values = _fmpq_vec_init(n + 1);
    fmpq *radius = values + n;
    fmpq_one(radius);
    fmpq_div_2exp(radius, radius, (ulong)u);
    REQUIRE_OK(eb_bini_pan(values, t.d, t.e, n, u, ctx));
    for (slong i = 0; i < n; i++) {
        const fmpz *denominator = fmpq_denref(values + i);
        REQUIRE(fmpz_val2(denominator) + 1 == fmpz_bits(denominator), "not dyadic");
        REQUIRE(i == 0 || fmpq_cmp(values + i - 1, values + i) <= 0, "not ascending");
        REQUIRE(case_encloses(&t, i, values + i, radius), "value %ld of %ld at u = %ld", i, n, u);
    }
    _fmpq_vec_clear(values, n + 1);
    case_clear(&t);
}

TEST_LOOP(bini_pan_solves_every_kind_and_order, CASE_KINDS)
{
    const slong accuracies[] = {0, 1, 7, 32, 90};
    for (slong n = 0; n <= 40; n += n < 17 || _i == CASE_RANDOM ? 1 : 7) {
        require_within((case_kind)_i, n, accuracies[n % COUNT_OF(accuracies)]);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan"), 0);
    ck_assert_uint_gt(eb_ctx_count(ctx, EB_COUNT_INTEGER), 0);
    ck_assert_uint_eq(eb_ctx_flops(ctx), 0);
}

TEST_LOOP(bini_pan_runs_its_trees_down_to_single_points, CASE_ZERO)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "horner", 1));
    require_within((case_kind)_i, 13, 60);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan remainders"), 0);
}

/* Bisection would take 4096 rounds; here a doubling of u adds a few. */
TEST_LOOP(bini_pan_rounds_grow_with_log_u, CASE_ZERO)
{
    for (slong u = 32; u <= 4096; u *= u == 32 ? 8 : 16) {
        eb_ctx_reset(ctx);
        require_within((case_kind)_i, 9, u);
        const uint64_t most = eb_ctx_stage_count(ctx, "bini-pan max rounds");
        ck_assert_uint_le(most, 12 + 2 * ebi_log2_ceil(u + 150));
        ck_assert_uint_le(eb_ctx_stage_count(ctx, "bini-pan root rounds"),
                          most * eb_ctx_stage_count(ctx, "bini-pan roots"));
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan exponent"), 0);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan bisect"), 0);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "bini-pan newton"), 0);
}

TEST(multipoint_evaluation_agrees_with_flint)
{
    enum { POINTS = 19 };
    uint64_t seed = 3;
    fmpz *points = _fmpz_vec_init(POINTS + 1);
    fmpz *values = _fmpz_vec_init(POINTS);
    fmpz_poly_t p;
    fmpz_poly_init(p);
    for (slong length = 0; length < 45; length++) {
        for (slong i = 0; i < POINTS; i++) {
            fmpz_set_si(points + i, ebi_random_range(&seed, -length, length));
        }
        REQUIRE_OK(eb_ctx_set_cutoff(ctx, "horner", 1 + length % 4));
        ebi_poly_evaluate(values, p, 1, points, POINTS, ctx);
        for (slong i = 0; i < POINTS; i++) {
            fmpz_poly_evaluate_horner_fmpz(points + POINTS, p, points + i);
            REQUIRE(fmpz_equal(points + POINTS, values + i), "length %ld, point %ld", length, i);
        }
        fmpz_poly_set_coeff_si(p, length, ebi_random_range(&seed, -2, 2));
    }
    fmpz_poly_clear(p);
    _fmpz_vec_clear(points, POINTS + 1);
    _fmpz_vec_clear(values, POINTS);
}

TEST_LOOP(bini_pan_takes_floating_entries, CASE_KINDS)
{
    const slong bits[] = {2, 11, 53, 200};
    for (slong n = 0; n < 16; n++) {
        const slong b = bits[n % COUNT_OF(bits)];
        tridiagonal_case t = case_new((case_kind)_i, n);
        eb_mat values = ebi_mat_new(n, 1, EB_REAL, b);
        REQUIRE_OK(eb_ctx_set_bits(ctx, b));
        REQUIRE_OK(eb_tridiagonal_bini_pan(&values, &t.float_d, &t.float_e, ctx));
        case_require_values(&t, &values, 4, b, false);
        eb_mat_clear(&values);
        case_clear(&t);
    }
}

TEST(bini_pan_chooses_bits)
{
    mag_t eps;
    mag_init(eps);
    ck_assert_int_eq(eb_bini_pan_bits(4, eps), EB_MAX_BITS + 1);
    mag_set_ui_2exp_si(eps, 1, -100);
    ck_assert_int_eq(eb_bini_pan_bits(256, eps), 100 + 40 + 8);
    mag_inf(eps);
    ck_assert_int_eq(eb_bini_pan_bits(1, eps), 8);
    mag_clear(eps);
}

TEST(bini_pan_refuses_what_it_cannot_do)
{
    tridiagonal_case t = case_new(CASE_RANDOM, 8);
    fmpq *values = _fmpq_vec_init(8);
    REQUIRE_STATUS(eb_bini_pan(values, t.d, t.e, 8, -1, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_bini_pan(values, t.d, t.e, 8, WORD_MAX, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_tridiagonal_bini_pan(&t.float_e, &t.float_d, &t.float_e, ctx),
                   EB_ERR_ARGUMENT);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1 << 20));
    REQUIRE_STATUS(eb_bini_pan(values, t.d, t.e, 8, 100000, ctx), EB_ERR_LIMIT);
    eb_ctx_cancel(ctx);
    REQUIRE_STATUS(eb_bini_pan(values, t.d, t.e, 8, 32, ctx), EB_CANCELLED);
    _fmpq_vec_clear(values, 8);
    case_clear(&t);
}
