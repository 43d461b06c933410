#include "certify/exact/multiplicity.h"
#include "certify/exact/rows.h"
#include "support/test.h"

static slong nullity_at(const eb_exact *a, slong numerator, ulong denominator, const eb_exact *b)
{
    fmpq_t shift;
    fmpq_init(shift);
    fmpq_set_si(shift, numerator, denominator);
    slong nullity = -1;
    REQUIRE_OK(ebi_nullity(&nullity, a, numerator ? shift : NULL, b, ctx));
    fmpq_clear(shift);
    return nullity;
}

TEST(nullity_of_small_matrices)
{
    static const struct {
        const char *a, *b;
        slong halves, nullity;
    } cases[] = {
        {"0 0; 0 0;", NULL, 0, 2},
        {"1/2;", NULL, 1, 1},
        {"1 2 3;", NULL, 0, 2},
        {"1 2; 2 4; 1/2 1;", NULL, 0, 1},
        {"1 0,1; 0,-1 1;", NULL, 0, 1},
        {"1 0,1; 0,1 1;", NULL, 0, 0},
        {"1 1 0; 0 0 1; 0 0 1;", NULL, 0, 1},
        {"1 0; 0 1;", "1 0,1; 0,-1 1;", 1, 1},
        {"3 3/2; 3/2 3;", "2 1; 1 2;", 3, 2},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        eb_exact *a = test_exact(cases[k].a);
        eb_exact *b = cases[k].b ? test_exact(cases[k].b) : NULL;
        REQUIRE(nullity_at(a, cases[k].halves, 2, b) == cases[k].nullity, "%s", cases[k].a);
        eb_exact_free(a);
        eb_exact_free(b);
    }
}

/* Products of sparse factors, against FLINT's rank. Some entries are multiples of the first prime,
 * so that the rank modulo it is too small. */
TEST(nullity_agrees_with_exact_elimination)
{
    uint64_t seed = 5;
    for (int trial = 0; trial < 600; trial++) {
        const slong rows = ebi_random_range(&seed, 0, 9);
        const slong cols = trial % 2 ? rows : ebi_random_range(&seed, 0, 9);
        const slong inner = ebi_random_range(&seed, 0, 9);
        fmpq_mat_t factor[2];
        fmpq_mat_t product;
        fmpq_mat_init(factor[0], rows, inner);
        fmpq_mat_init(factor[1], inner, cols);
        fmpq_mat_init(product, rows, cols);
        for (slong k = 0; k < inner * (rows + cols); k++) {
            const slong i = k / inner;
            fmpq *x = i < rows ? fmpq_mat_entry(factor[0], i, k % inner)
                               : fmpq_mat_entry(factor[1], k % inner, i - rows);
            const slong pick = ebi_random_range(&seed, 0, 3 + trial % 13);
            const slong values[] = {1, -3, trial % 3 ? 2 : (slong)ebi_next_prime(0)};
            fmpq_set_si(x, pick < 3 ? values[pick] : 0, 1 + ebi_random(&seed) % 3);
        }
        fmpq_mat_mul(product, factor[0], factor[1]);
        eb_exact *a = NULL;
        REQUIRE_OK(eb_exact_from_fmpq_mat(&a, product, NULL, ctx));
        const slong rank = fmpq_mat_rref(product, product);
        REQUIRE(nullity_at(a, 0, 1, NULL) == cols - rank, "trial %d", trial);
        eb_exact_free(a);
        fmpq_mat_clear(factor[0]);
        fmpq_mat_clear(factor[1]);
        fmpq_mat_clear(product);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "nullity lifts"), 0);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "nullity primes"), 600);
}

static void add_edge(eb_builder *builder, slong i, slong j, slong weight)
{
    fmpq_t x;
    fmpq_init(x);
    fmpq_set_si(x, weight, 1);
    REQUIRE_OK(eb_builder_add(builder, i, i, x, NULL, NULL, ctx));
    REQUIRE_OK(eb_builder_add(builder, j, j, x, NULL, NULL, ctx));
    fmpq_neg(x, x);
    REQUIRE_OK(eb_builder_add(builder, i, j, x, NULL, NULL, ctx));
    REQUIRE_OK(eb_builder_add(builder, j, i, x, NULL, NULL, ctx));
    fmpq_clear(x);
}

/* Laplacians, with a zero for each component: a cut path, three interleaved paths, and stars with
 * the centre first and last. Dense storage would be ten times the limit. */
TEST_LOOP(nullity_keeps_bands_and_arrowheads_sparse, 4)
{
    enum { N = 3000 };
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, N, N, ctx));
    for (slong i = 1; i < N; i++) {
        const slong from[] = {i - 1, i - 3, 0, N - 1};
        if (from[_i] >= 0 && (_i != 0 || i != N / 2)) {
            add_edge(builder, from[_i], _i == 3 ? i - 1 : i, 1 + i % 5);
        }
    }
    eb_exact *a = eb_builder_finish(builder);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, N * N * 8 / 10));
    const slong components[] = {2, 3, 1, 1};
    ck_assert_int_eq(nullity_at(a, 0, 1, NULL), components[_i]);
    ck_assert_int_eq(nullity_at(a, -1, 3, NULL), 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "nullity primes"), 2);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, _i ? "nullity lifts" : "nullity recurrence"), 1);
    slong nullity = 0;
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, N));
    REQUIRE_STATUS(ebi_nullity(&nullity, a, NULL, NULL, ctx), EB_ERR_LIMIT);
    eb_exact_free(a);
}

TEST_LOOP(multiplicities_of_a_known_spectrum, 2)
{
    const slong sevenths[] = {-5, 0, 0, 0, 2, 2, 3, 9};
    const slong n = COUNT_OF(sevenths);
    fmpq *values = _fmpq_vec_init(n);
    for (slong k = 0; k < n; k++) {
        fmpq_set_si(values + k, sevenths[k], 7);
    }
    uint64_t seed = 2;
    eb_exact *a = test_with_spectrum(NULL, values, n, _i ? EB_COMPLEX : EB_REAL, &seed);
    ck_assert_int_eq(nullity_at(a, 0, 1, NULL), 3);
    ck_assert_int_eq(nullity_at(a, 2, 7, NULL), 2);
    ck_assert_int_eq(nullity_at(a, 1, 7, NULL), 0);

    arb_ptr balls = _arb_vec_init(n);
    for (slong k = 0; k < n; k++) {
        arb_set_fmpq(balls + k, values + k, 60);
    }
    ebi_multiples multiples;
    ebi_multiples_init(&multiples, a, NULL);
    bool equal = false;
    fmpq_t guess;
    fmpq_init(guess);
    ck_assert(ebi_guess_fraction(guess, balls + 4, 2) && fmpq_equal(guess, values + 4));
    ck_assert(!ebi_guess_fraction(guess, balls + 4, 3));
    fmpq_clear(guess);
    REQUIRE_OK(ebi_multiples_equal(&equal, &multiples, balls + 4, 3, ctx));
    ck_assert(!equal);
    REQUIRE_OK(ebi_multiples_equal(&equal, &multiples, balls + 4, 2, ctx));
    ck_assert(equal);
    arb_indeterminate(balls + 4);
    REQUIRE_OK(ebi_multiples_equal(&equal, &multiples, balls + 4, 2, ctx));
    ck_assert(!equal);
    ck_assert_int_eq(multiples.distinct, 5);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "characteristic polynomial"), 1);
    ebi_multiples_clear(&multiples);
    _arb_vec_clear(balls, n);
    _fmpq_vec_clear(values, n);
    eb_exact_free(a);
}

#define TINY "1/1000000000000000000000000000000"

/* Each has two eigenvalues within 2^-50 of sqrt(square), and two near its negative. */
TEST(irrational_multiples_are_told_from_close_pairs)
{
    static const struct {
        const char *a, *b;
        ulong square;
        slong distinct;
    } cases[] = {
        {"1 1 0 0; 1 -1 0 0; 0 0 1 1; 0 0 1 -1;", NULL, 2, 2},
        {"1 1 0 0; 1 -1 " TINY " 0; 0 " TINY " 1 1; 0 0 1 -1;", NULL, 2, 4},
        {"1 0 1,1 0; 0 1 0 1,-1; 1,-1 0 -1 0; 0 1,1 0 -1;", NULL, 3, 2},
        {"0 1 0 0; 1 0 0 0; 0 0 0 1,1; 0 0 1,-1 0;", "1 0 0 0; 0 1/5 0 0; 0 0 2 0; 0 0 0 1/5;", 5,
         2},
        {"0 0 1 0; 0 0 0 2; 1 0 0 0; 0 2 0 0;", "1 0 0 0; 0 4 0 0; 0 0 1/7 0; 0 0 0 1/7;", 7, 2},
    };
    arb_ptr pair = _arb_vec_init(2);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        eb_exact *a = test_exact(cases[k].a);
        eb_exact *b = cases[k].b ? test_exact(cases[k].b) : NULL;
        arb_sqrt_ui(pair, cases[k].square, 80);
        arb_add_error_2exp_si(pair, -50);
        arb_set(pair + 1, pair);
        ebi_multiples multiples;
        ebi_multiples_init(&multiples, a, b);
        bool equal = false;
        slong distinct = 0;
        REQUIRE_OK(ebi_multiples_equal(&equal, &multiples, pair, 2, ctx));
        REQUIRE_OK(ebi_multiples_distinct(&distinct, &multiples, ctx));
        REQUIRE(distinct == cases[k].distinct && equal == (distinct == 2), "%s", cases[k].a);
        ebi_multiples_clear(&multiples);
        eb_exact_free(a);
        eb_exact_free(b);
    }
    _arb_vec_clear(pair, 2);
}

TEST(multiples_refuse_a_singular_pencil)
{
    eb_exact *a = test_exact("1 1; 1 1;");
    ebi_multiples multiples;
    ebi_multiples_init(&multiples, a, a);
    slong distinct = 0;
    REQUIRE_STATUS(ebi_multiples_distinct(&distinct, &multiples, ctx), EB_ERR_INPUT);
    ebi_multiples_clear(&multiples);
    eb_exact_free(a);
}
