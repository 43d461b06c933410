/* The way through uncoupled blocks. */
#include <eigball/gap.h>

#include "solve/known.h"
#include "solve/spectra.h"

enum { ROUNDS = 25 };

static void set_goal(int round)
{
    mag_t eps = {{0}};
    mag_set_ui_2exp_si(eps, 1, -60);
    REQUIRE_OK(round % 3 ? eb_ctx_set_goal_digits(ctx, 20) : eb_ctx_set_goal_eps(ctx, eps));
}

TEST_LOOP(selections_from_blocks_hold_the_known_pairs, 4)
{
    uint64_t seed = 100 + (uint64_t)_i;
    fmpq *ends = _fmpq_vec_init(2);
    eb_spectrum s;
    eb_spectrum_init(&s);
    for (int round = 0; round < ROUNDS; round++) {
        known_problem p = known_new((known_kind){2 + round % 5, _i % 2, _i / 2, false}, &seed);
        for (int k = 0; k < 6; k++) {
            slong first = 0, end = 0;
            const eb_query query = known_query(&first, &end, ends, &p, &seed);
            /* A low cap leaves wide balls, which must be true all the same. */
            const bool capped = k == 5;
            set_goal(round);
            REQUIRE_OK(eb_ctx_set_max_bits(ctx, capped ? 4 + round : 0));
            const eb_status status = eb_spectrum_solve(&s, p.a, &query, ctx);
            REQUIRE(status == EB_OK || (status == EB_NOT_REACHED && (capped || _i / 2)),
                    "round %d: %s", round, eb_ctx_message(ctx));
            REQUIRE(status == EB_OK
                        ? s.count == end - first && (!s.count || s.first == first)
                        : first == end || (s.first <= first && s.first + s.count >= end),
                    "round %d selects %ld from %ld", round, s.count, s.first);
            REQUIRE(eb_ctx_used_bits(ctx) < 4000, "round %d climbs on to the cap", round);
            known_require(&p, &s, query.vectors, status == EB_OK);
        }
        known_clear(&p);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "blocks"), 10 * (uint64_t)ROUNDS);
    eb_spectrum_clear(&s);
    _fmpq_vec_clear(ends, 2);
}

TEST_LOOP(inertia_and_gaps_of_blocks_are_the_known_ones, 2)
{
    uint64_t seed = 200 + (uint64_t)_i;
    arb_ptr gap = ebi_arb_vec(2);
    fmpq_t difference;
    fmpq_init(difference);
    for (int round = 0; round < ROUNDS; round++) {
        known_problem p = known_new((known_kind){2 + round % 5, _i, false, false}, &seed);
        const slong k = ebi_random_range(&seed, 1, p.n - 1);
        eb_inertia_counts counts, expected = {0};
        for (slong i = 0; i < p.n; i++) {
            const int side = fmpq_cmp(p.values + i, p.values + k);
            ++*(side < 0 ? &expected.below : side > 0 ? &expected.above : &expected.at);
        }
        REQUIRE_OK(eb_inertia(&counts, p.a, p.b, p.values + k, ctx));
        ck_assert(memcmp(&counts, &expected, sizeof counts) == 0);
        REQUIRE_OK(eb_gap(gap, gap + 1, p.a, p.b, k, EB_ROUTE_AUTO, ctx));
        fmpq_sub(difference, p.values + k, p.values + k - 1);
        ck_assert(arb_contains_fmpq(gap, difference) && arb_rel_accuracy_bits(gap) > 90);
        known_clear(&p);
    }
    fmpq_clear(difference);
    _arb_vec_clear(gap, 2);
}

/* Copies of tridiag(-1, 2, -1) of order m; row i belongs to copy i mod `copies`. */
static eb_exact *interleaved(slong m, slong copies)
{
    eb_builder *builder = NULL;
    const slong n = m * copies;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong i = 0; i < n; i++) {
        for (slong j = i < copies ? i : i - copies; j < ebi_min(i + copies + 1, n); j += copies) {
            REQUIRE_OK(eb_builder_add(builder, i, j, &(fmpq){i == j ? 2 : -1, 1}, NULL, NULL, ctx));
        }
    }
    return eb_builder_finish(builder);
}

static void require_path_value(const arb_t ball, slong k, slong m)
{
    arb_t x;
    arb_init(x);
    arb_cos_pi_fmpq(x, &(fmpq){k + 1, m + 1}, 300);
    arb_sub_ui(x, x, 1, 300);
    arb_mul_si(x, x, -2, 300);
    REQUIRE(arb_overlaps(ball, x), "value %ld of the path is false", k);
    arb_clear(x);
}

/* Each block encloses only a few of its values. Value 9 of a path of order 29 is exactly 1. */
TEST_LOOP(a_cluster_across_tridiagonal_blocks_is_reported_whole, 4)
{
    enum { M = 29, COPIES = 3 };
    const fmpq one = {1, 1};
    const eb_query queries[] = {{EB_SELECT_INDEX, 0, 2, .vectors = true},
                                {EB_SELECT_INDEX, M * COPIES - 2, 1, .vectors = true},
                                {EB_SELECT_INDEX, 4, 3, .vectors = true},
                                {EB_SELECT_INTERVAL, .low = &one, .high = &one, .vectors = true}};
    eb_spectrum s = solve_to_goal(interleaved(M, COPIES), queries + _i);
    ck_assert_int_eq(s.count, _i < 3 ? queries[_i].count : COPIES);
    for (slong k = 0; k < s.count; k++) {
        require_path_value(s.values + k, (s.first + k) / COPIES, M);
        ck_assert_int_eq(s.cluster[k], (s.first + k) / COPIES * COPIES);
    }
    ck_assert_int_eq(s.cluster_end, s.cluster[s.count - 1] + COPIES);
    ck_assert_str_eq(eb_ctx_used_method(ctx), "blocks");
    eb_spectrum_clear(&s);
}

TEST(a_few_vectors_of_many_blocks_need_no_square_matrix)
{
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 20000000));
    eb_exact *a = interleaved(1, 3000);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_spectrum_solve(&s, a, &(eb_query){EB_SELECT_INDEX, 0, 2, .vectors = true}, ctx));
    ck_assert(arb_contains_si(s.values, 2) && s.cluster_end == 3000);
    ck_assert(acb_is_one(acb_mat_entry(s.vectors, 1, 1)));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "blocks"), 3000 + 2);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

/* The block [1 1; 1 1 + 10^-90] needs many attempts, and the two others one. */
TEST(a_block_that_meets_the_goal_is_not_solved_again)
{
    char text[400];
    (void)snprintf(text, sizeof text,
                   "1 0 1 0 0; 0 2 0 1 0; 1 0 1%090d/1%090d 0 0; 0 1 0 3 0; 0 0 0 0 7;", 1, 0);
    eb_spectrum s = solve_to_goal(test_exact(text), &(eb_query){0});
    require_value(s.values, "[5e-91 +/- 1e-170]");
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "attempt"), 1);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "blocks"), eb_ctx_stage_count(ctx, "attempt") + 2);
    eb_spectrum_clear(&s);
}

static eb_exact *read_matrix(const char *text)
{
    eb_exact *a = NULL;
    FILE *stream = fmemopen((void *)text, strlen(text), "r");
    REQUIRE_OK(eb_read_stream(&a, stream, "text", 0, ctx));
    (void)fclose(stream);
    return a;
}

#define SINGULAR_BLOCK "[1/3 1/7 -10/21 0 0; 1/7 1 -8/7 0 0; -10/21 -8/7 34/21 0 0; "

/* The first ball for the block's 0 holds both of the tiny values beside it. */
TEST(an_exact_zero_gets_its_own_vector_among_tiny_values)
{
    eb_exact *a = read_matrix(SINGULAR_BLOCK "0 0 0 -1e-90 0; 0 0 0 0 1e-90]");
    eb_spectrum s = solve_to_goal(a, &(eb_query){EB_SELECT_INDEX, 1, 1, .vectors = true});
    ck_assert(arb_is_zero(s.values) && !acb_contains_zero(acb_mat_entry(s.vectors, 0, 0)));
    eb_spectrum_clear(&s);
}

/* The selected value is exactly 0 at once, and the radii of B keep its vector from the goal. */
TEST(wide_radii_end_the_attempts_though_another_block_has_a_zero)
{
    eb_exact *a = read_matrix(SINGULAR_BLOCK "0 0 0 0 0; 0 0 0 0 0]");
    eb_exact *b = read_matrix("[1 0 0 0 0; 0 1 0 0 0; 0 0 1 0 0; "
                              "0 0 0 [1 +/- 1e-9] 0; 0 0 0 0 [1 +/- 1e-9]]");
    eb_spectrum s;
    eb_spectrum_init(&s);
    const eb_query query = {EB_SELECT_INDEX, 1, 1, .vectors = true, .pencil = b};
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &query, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("too wide");
    ck_assert_uint_le(eb_ctx_stage_count(ctx, "blocks"), 10);
    ck_assert_int_lt(eb_ctx_used_bits(ctx), 1000);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

#define DISCS "[2, [1 +/- 1e-8] + [0 +/- 1e-8]i, 0; [1 +/- 1e-8] + [0 +/- 1e-8]i, 3, 0; 0, 0, 1]"

/* Inside the discs are matrices for which no multiple of the vector is real. */
TEST_LOOP(discs_around_real_midpoints_give_a_block_complex_vectors, 2)
{
    eb_exact *a = read_matrix(_i ? "[1 0 0; 0 1 0; 0 0 9]" : DISCS);
    eb_exact *b = _i ? read_matrix(DISCS) : NULL;
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 4));
    REQUIRE_OK(eb_spectrum_solve(&s, a, &(eb_query){.vectors = true, .pencil = b}, ctx));
    ck_assert_str_eq(eb_ctx_used_method(ctx), "blocks");
    ck_assert_double_gt(mag_get_d(arb_radref(acb_imagref(acb_mat_entry(s.vectors, 1, 1)))), 1e-9);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

static const struct {
    const char *a, *b;
    eb_status status;
    const char *lowest; /* or the message */
} patterns[] = {
    {"[1, [0 +/- 0.5]; [0 +/- 0.5], 1]", NULL, EB_NOT_REACHED, "0.5"},
    {"[3 0 0; 0 3 0; 0 0 9]", "[2 1 0; 1 2 0; 0 0 1]", EB_OK, "1"},
    {"[2 1 0; 1 2 0; 0 0 9]", "[1 0 0; 0 1 0; 0 0 1]", EB_OK, "1"},
    {"[1 1 0; 1 1 0; 0 0 [3 +/- 1e-50]]", NULL, EB_OK, "0"},
    {"[1 0 0; 0 2 1; 0 1 2]", "[1 0 0; 0 1 0; 0 0 -1]", EB_ERR_INPUT, "entry (3, 3)"},
    {"[1 0 0; 0 2 1; 0 1 2]", "[1 0 0; 0 1 2; 0 2 1]", EB_ERR_INPUT, "not positive definite"},
};

TEST_LOOP(the_pattern_is_that_of_a_and_b_with_their_balls, COUNT_OF(patterns))
{
    eb_exact *a = read_matrix(patterns[_i].a);
    eb_exact *b = patterns[_i].b ? read_matrix(patterns[_i].b) : NULL;
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &(eb_query){.pencil = b}, ctx), patterns[_i].status);
    if (patterns[_i].status == EB_ERR_INPUT) {
        REQUIRE_MESSAGE(patterns[_i].lowest);
    } else {
        require_value(s.values, patterns[_i].lowest);
    }
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST_LOOP(runs_on_blocks_are_near_the_known_values, 2)
{
    uint64_t seed = 300 + (uint64_t)_i;
    eb_spectrum s;
    eb_spectrum_init(&s);
    eb_ctx_set_certify(ctx, false);
    for (int round = 0; round < 8; round++) {
        known_problem p = known_new((known_kind){4, _i, false, false}, &seed);
        const eb_query query = {EB_SELECT_INDEX, 1, 2, .vectors = round % 2, .pencil = p.b};
        REQUIRE_OK(eb_spectrum_solve(&s, p.a, &query, ctx));
        for (slong k = 0; k < 2; k++) {
            ck_assert(!arb_is_finite(s.values + k));
            ck_assert_double_eq_tol(arf_get_d(arb_midref(s.values + k), ARF_RND_NEAR),
                                    fmpq_get_d(p.values + 1 + k), 1e-12);
        }
        known_clear(&p);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "blocks"), 0);
    eb_spectrum_clear(&s);
}
