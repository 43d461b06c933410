#include "solve/enclose/counted_cases.h"

#include "solve/loop/precision.h"

const eb_query ALL = {0};

eb_spectrum solve_values(const eb_exact *a, const eb_query *query)
{
    eb_spectrum out;
    eb_spectrum_init(&out);
    REQUIRE_OK(eb_spectrum_solve(&out, a, query, ctx));
    for (slong k = 0; k < out.count; k++) {
        REQUIRE(ctx->goal == EBI_GOAL_EPS || ebi_value_deficit(out.values + k, NULL, ctx) == 0,
                "value %ld is too wide", k);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "refine"), 0);
    return out;
}

void check_and_free(eb_spectrum *s, eb_exact *a)
{
    fmpz_poly_t polynomial;
    test_characteristic(polynomial, a);
    for (slong k = 0; k < s->count; k++) {
        REQUIRE(arb_is_finite(s->values + k) &&
                    test_encloses(s->values + k, s->first + k, polynomial, a->rows),
                "false ball %ld of %ld", s->first + k, a->rows);
    }
    fmpz_poly_clear(polynomial);
    eb_spectrum_clear(s);
    eb_exact_free(a);
}

void solve_and_check(eb_exact *a)
{
    eb_spectrum s = solve_values(a, &ALL);
    ck_assert_int_eq(s.count, a->rows);
    check_and_free(&s, a);
}

eb_exact *random_shape(int shape, int round, uint64_t *seed)
{
    const slong n = shape == BAND ? ebi_random_range(seed, 8, 11) : ebi_random_range(seed, 1, 9);
    const slong hubs[] = {0, n - 1, n / 2};
    const test_pattern pattern = {
        n, shape == BAND ? ebi_random_range(seed, 2, 3) : shape == TRIDIAGONAL,
        shape == ARROWHEAD ? hubs[ebi_random(seed) % 3] : -1,
        round / TEST_ENTRY_KINDS % 2 ? EB_COMPLEX : EB_REAL, round % TEST_ENTRY_KINDS};
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "band", 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "band-counts", 1));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", shape == BAND ? 1 : 128));
    return test_sparse(&pattern, seed);
}

void check_interval(const eb_exact *a, uint64_t *seed)
{
    const fmpq low = {ebi_random_range(seed, -2, 1), 1};
    const fmpq high = {low.num + ebi_random_range(seed, 0, 2), 1};
    eb_spectrum all = solve_values(a, &ALL);
    eb_spectrum part = solve_values(a, &(eb_query){EB_SELECT_INTERVAL, .low = &low, .high = &high});
    fmpz_poly_t polynomial;
    arb_t interval;
    test_characteristic(polynomial, a);
    arb_init(interval);
    arf_set_si_2exp_si(arb_midref(interval), low.num + high.num, -1);
    mag_set_ui_2exp_si(arb_radref(interval), (ulong)(high.num - low.num), -1);
    for (slong k = 0; k < a->rows; k++) {
        const bool listed = k >= part.first && k < part.first + part.count;
        REQUIRE(listed == test_encloses(interval, k, polynomial, a->rows), "index %ld", k);
        REQUIRE(!listed || arb_overlaps(all.values + k, part.values + k - part.first), "moved");
    }
    arb_clear(interval);
    fmpz_poly_clear(polynomial);
    eb_spectrum_clear(&all);
    eb_spectrum_clear(&part);
}
