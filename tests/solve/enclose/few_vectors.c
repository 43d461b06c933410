/* A few eigenvectors of a tridiagonal matrix. */
#include "certify/counts/vectors.h"
#include "solve/spectra.h"
#include "support/sparse.h"
#include "tridiagonal/slicing/inverse_iteration.h"

enum { BITS = 600 };

static eb_query by_index(slong first, slong count)
{
    return (eb_query){.select = EB_SELECT_INDEX, .first = first, .count = count, .vectors = true};
}

static eb_spectrum solve(const eb_exact *a, eb_query query, eb_status expected)
{
    eb_spectrum out;
    eb_spectrum_init(&out);
    eb_ctx_reset(ctx);
    REQUIRE_STATUS(eb_spectrum_solve(&out, a, &query, ctx), expected);
    return out;
}

static bool went_dense(void)
{
    return eb_ctx_stage_count(ctx, "refine") > 0;
}

/* Entry i of the Laplacian's vector k is sqrt(2 / (n + 1)) sin((i + 1)(k + 1) pi / (n + 1)). */
static void laplacian_entry(arb_t out, slong n, slong i, slong k)
{
    arb_t scale;
    arb_init(scale);
    arb_set_si(out, (i + 1) * (k + 1));
    arb_div_si(out, out, n + 1, BITS / 2);
    arb_sin_pi(out, out, BITS / 2);
    arb_set_si(scale, n + 1);
    arb_mul_2exp_si(scale, scale, -1);
    arb_rsqrt(scale, scale, BITS / 2);
    arb_mul(out, out, scale, BITS / 2);
    arb_clear(scale);
}

/* Whether column j holds the Laplacian's vector k, with either sign. */
static bool holds_laplacian(const acb_mat_t x, slong j, slong k)
{
    bool holds[2] = {true, true};
    arb_t truth;
    arb_init(truth);
    for (slong i = 0; i < acb_mat_nrows(x); i++) {
        laplacian_entry(truth, acb_mat_nrows(x), i, k);
        for (int sign = 0; sign < 2; sign++) {
            holds[sign] = holds[sign] && arb_overlaps(acb_realref(acb_mat_entry(x, i, j)), truth);
            arb_neg(truth, truth);
        }
    }
    arb_clear(truth);
    return holds[0] || holds[1];
}

static void require_narrow(const eb_spectrum *s)
{
    for (slong j = 0; j < s->count; j++) {
        mag_srcptr radius = arb_radref(acb_realref(acb_mat_entry(s->vectors, 0, j)));
        REQUIRE(mag_cmp(radius, &ctx->tolerance) <= 0, "vector %ld is wide", j);
    }
}

TEST(selected_laplacian_vectors_in_linear_memory)
{
    const slong n = 2000;
    eb_exact *a = test_laplacian(n);
    const fmpq low = {1, 1}; /* the eigenvalue of index 666 */
    const fmpq high = {201, 200};
    const eb_query queries[] = {by_index(0, 3),
                                by_index(n - 1, 1),
                                {EB_SELECT_INTERVAL, .low = &low, .high = &high, .vectors = true}};
    const slong expected[][2] = {{0, 3}, {n - 1, 1}, {666, 2}};
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 2000 * (size_t)n));
    for (int q = 0; q < COUNT_OF(queries); q++) {
        eb_spectrum s = solve(a, queries[q], EB_OK);
        ck_assert(s.first == expected[q][0] && s.count == expected[q][1]);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "inverse iteration"), 1);
        require_narrow(&s);
        for (slong j = 0; j < s.count; j++) {
            REQUIRE(holds_laplacian(s.vectors, j, s.first + j), "vector %ld", s.first + j);
        }
        eb_spectrum_clear(&s);
    }
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 800 * (size_t)n));
    eb_spectrum s = solve(a, queries[0], EB_ERR_LIMIT);
    REQUIRE_MESSAGE("selected eigenvectors");
    eb_spectrum_clear(&s);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 2000 * (size_t)n));
    /* To one digit the upper values form one cluster, which is not followed to its end. */
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 1));
    s = solve(a, queries[1], EB_ERR_LIMIT);
    REQUIRE_MESSAGE("selected eigenvectors");
    ck_assert_uint_lt(eb_ctx_stage_count(ctx, "cut"), (uint64_t)n / 4);
    eb_spectrum_clear(&s);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "few-vectors", n));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", n + 1));
    s = solve(a, queries[2], EB_ERR_LIMIT);
    REQUIRE_MESSAGE("dense");
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

/* Requires that the balls of `part` can hold orthonormal vectors, each orthogonal to those of `all`
 * outside its cluster, and that the values and clusters agree. */
static void require_agreement(const eb_spectrum *part, const eb_spectrum *all)
{
    const slong n = all->count;
    acb_mat_t adjoint, cross, gram;
    acb_mat_init(adjoint, part->count, n);
    acb_mat_init(cross, part->count, n);
    acb_mat_init(gram, part->count, part->count);
    acb_mat_conjugate_transpose(adjoint, part->vectors);
    acb_mat_mul(cross, adjoint, all->vectors, BITS);
    acb_mat_mul(gram, adjoint, part->vectors, BITS);
    for (slong j = 0; j < part->count; j++) {
        REQUIRE(arb_overlaps(part->values + j, all->values + part->first + j), "value %ld", j);
        REQUIRE(part->cluster[j] == all->cluster[part->first + j], "cluster of %ld", j);
        acb_sub_ui(acb_mat_entry(gram, j, j), acb_mat_entry(gram, j, j), 1, BITS);
        for (slong i = 0; i < n; i++) {
            const bool inside = all->cluster[i] == part->cluster[j];
            REQUIRE(inside || acb_contains_zero(acb_mat_entry(cross, j, i)), "%ld leans to %ld", j,
                    i);
            REQUIRE(i >= part->count || acb_contains_zero(acb_mat_entry(gram, j, i)), "X*X");
            REQUIRE(j + 1 < part->count || i < part->first + j || inside == (i < part->cluster_end),
                    "the last cluster ends at %ld", part->cluster_end);
        }
    }
    acb_mat_clear(adjoint);
    acb_mat_clear(cross);
    acb_mat_clear(gram);
}

/* Compares selections at both ends and in between with the dense route, and frees `a`. */
static void compare_with_dense(eb_exact *a, uint64_t *seed)
{
    const slong n = a->rows;
    eb_spectrum all = solve(a, (eb_query){.vectors = true}, EB_OK);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "few-vectors", 1));
    for (int round = 0; round < 4; round++) {
        const slong first = round == 0 ? 0 : round == 1 ? n - 1 : ebi_random_range(seed, 0, n - 1);
        const slong count = ebi_random_range(seed, 1, ebi_min(n - first, 5));
        eb_spectrum part = solve(a, by_index(first, count), EB_OK);
        REQUIRE(!went_dense() && part.first == first && part.count == count, "another route");
        require_narrow(&part);
        require_agreement(&part, &all);
        eb_spectrum_clear(&part);
    }
    eb_spectrum_clear(&all);
    eb_exact_free(a);
}

TEST_LOOP(selected_vectors_of_close_values_agree_with_dense, 4)
{
    uint64_t seed = 70 + (uint64_t)_i;
    const slong digits[] = {3, 12, 30, 50};
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, digits[_i]));
    compare_with_dense(gallery("wilkinson", 41), &seed);
    compare_with_dense(gallery("glued-wilkinson", 63), &seed);
    compare_with_dense(gallery("glued-wilkinson:5", 40), &seed);
}

TEST_LOOP(selected_vectors_of_each_kind_agree_with_dense, TEST_ENTRY_KINDS)
{
    uint64_t seed = 80 + (uint64_t)_i;
    for (int round = 0; round < 12; round++) {
        const test_pattern pattern = {ebi_random_range(&seed, 1, 16), round % 3 > 0, -1,
                                      round % 2 ? EB_COMPLEX : EB_REAL, _i};
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, ebi_random_range(&seed, 2, 50)));
        compare_with_dense(test_sparse(&pattern, &seed), &seed);
    }
}

static slong one(__attribute__((unused)) slong k, __attribute__((unused)) slong n)
{
    return 1;
}

static slong every_other(slong k, __attribute__((unused)) slong n)
{
    return k % 2 == 0;
}

static slong huge(__attribute__((unused)) slong k, __attribute__((unused)) slong n)
{
    return WORD(1) << 60;
}

/* All 24 values agree to 17 digits. */
TEST(large_clusters_go_dense)
{
    eb_exact *a = test_tridiagonal(24, huge, one);
    for (slong digits = 30; digits >= 10; digits -= 20) {
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, digits));
        eb_spectrum s = solve(a, by_index(5, 2), EB_OK);
        ck_assert(went_dense() == (digits == 10));
        ck_assert_int_eq(s.cluster_end, digits == 10 ? 24 : 7);
        eb_spectrum_clear(&s);
    }
    eb_exact_free(a);
}

/* Blocks [1 1; 1 1]: half of the values are 0, and half are 2. */
TEST(selected_zeros_are_exact)
{
    eb_exact *a = test_tridiagonal(24, one, every_other);
    for (slong cutoff = 2; cutoff <= 3; cutoff++) {
        REQUIRE_OK(eb_ctx_set_cutoff(ctx, "few-vectors", cutoff));
        eb_spectrum s = solve(a, by_index(5, 2), EB_OK);
        ck_assert(arb_is_zero(s.values) && arb_is_zero(s.values + 1));
        ck_assert(s.cluster[0] == 0 && s.cluster[1] == 0 && s.cluster_end == 12);
        require_eigenvectors(a, &s, ctx->goal_bits - 2);
        eb_spectrum_clear(&s);
    }
    const fmpq point = {1, 1};
    eb_spectrum s = solve(
        a, (eb_query){EB_SELECT_INTERVAL, .low = &point, .high = &point, .vectors = true}, EB_OK);
    ck_assert(s.count == 0 && acb_mat_ncols(s.vectors) == 0 && !went_dense());
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST_LOOP(selected_vectors_hold_for_the_matrices_inside_balls, 2)
{
    uint64_t seed = 90;
    eb_exact *a =
        test_sparse(&(test_pattern){16, 1, -1, _i ? EB_COMPLEX : EB_REAL, TEST_DYADIC}, &seed);
    eb_exact *balls = test_blur(a);
    eb_spectrum all = solve(a, (eb_query){.vectors = true}, EB_OK);
    for (int reached = 0; reached < 2; reached++) {
        if (reached) {
            REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 4));
        }
        eb_spectrum part = solve(balls, by_index(1, 2), reached ? EB_OK : EB_NOT_REACHED);
        ck_assert(!went_dense() && eb_ctx_stage_count(ctx, "attempt") <= 2);
        ck_assert(mag_cmp_2exp_si(arb_radref(acb_realref(acb_mat_entry(part.vectors, 0, 0))), -15) <
                  0);
        require_agreement(&part, &all);
        eb_spectrum_clear(&part);
    }
    eb_spectrum_clear(&all);
    eb_exact_free(balls);
    eb_exact_free(a);
}

TEST(selected_vectors_bare_threaded_and_cancelled)
{
    eb_exact *a = gallery("glued-wilkinson", 420);
    const eb_query query = by_index(415, 2);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 1));
    eb_spectrum single = solve(a, query, EB_OK);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 3));
    eb_spectrum s = solve(a, query, EB_OK);
    ck_assert(acb_mat_equal(s.vectors, single.vectors) && arb_equal(s.values, single.values));
    eb_spectrum_clear(&s);
    eb_spectrum_clear(&single);
    eb_exact_free(a);

    a = test_laplacian(40);
    eb_ctx_set_certify(ctx, false);
    s = solve(a, by_index(7, 1), EB_OK);
    ck_assert(mag_is_inf(arb_radref(s.values)) && eb_ctx_stage_count(ctx, "certify") == 0);
    for (slong i = 0; i < a->rows; i++) {
        mag_ptr radius = arb_radref(acb_realref(acb_mat_entry(s.vectors, i, 0)));
        ck_assert(mag_is_inf(radius));
        mag_set(radius, &ctx->tolerance);
    }
    ck_assert(holds_laplacian(s.vectors, 0, 7) && !went_dense());
    eb_spectrum_clear(&s);
    eb_ctx_set_certify(ctx, true);
    char stages[][20] = {"slice", "inverse iteration", "certify"};
    for (int k = 0; k < COUNT_OF(stages); k++) {
        eb_ctx_set_progress(ctx, refuse_stage, stages[k]);
        s = solve(a, by_index(7, 2), EB_CANCELLED);
        ck_assert(!went_dense());
        eb_spectrum_clear(&s);
    }
    eb_exact_free(a);
}

enum { INTACT, NUDGED, SCALED, NEIGHBOUR, NEIGHBOUR_AND_VALUE, ZERO, NOT_FINITE, DAMAGES };

TEST_LOOP(selected_certificate_sees_damage, DAMAGES)
{
    const slong n = 12, index = 4;
    const slong taken = _i == NEIGHBOUR || _i == NEIGHBOUR_AND_VALUE ? index + 1 : index;
    eb_exact *a = test_laplacian(n);
    eb_spectrum all = solve(a, (eb_query){0}, EB_OK);
    eb_mat d = ebi_mat_new(1, 1, EB_REAL, 128);
    eb_mat x = ebi_mat_new(n, 1, EB_REAL, 128);
    arb_ptr outside = ebi_arb_vec(2);
    for (slong i = 0; i < n && _i != ZERO; i++) {
        laplacian_entry(outside, n, i, taken);
        arf_get_mpfr(x.re + i, arb_midref(outside), MPFR_RNDN);
        mpfr_mul_d(x.re + i, x.re + i, _i == SCALED ? 1.001 : 1, MPFR_RNDN);
    }
    mpfr_add_d(x.re + n - 1, x.re + n - 1,
               _i == NUDGED       ? 1e-9
               : _i == NOT_FINITE ? NAN
                                  : 0,
               MPFR_RNDN);
    arf_get_mpfr(d.re, arb_midref(all.values + (_i == NEIGHBOUR ? index : taken)), MPFR_RNDN);
    arb_set(outside, all.values + index - 1);
    arb_set(outside + 1, all.values + index + 1);

    ebi_enclosure out;
    ebi_enclosure_init(&out, index, 1);
    const mag_t exact = {{0, 0}};
    eb_ctx certifier = ebi_ctx_certifier(ctx, 128);
    REQUIRE_OK(ebi_certify_selected(&out, outside, a, exact, &d, &x, &certifier));
    acb_mat_t balls;
    acb_mat_init(balls, n, 1);
    ebi_mat_get_balls(balls, &x, out.vector_radius, ctx);
    ck_assert(holds_laplacian(balls, 0, index));
    const slong within[DAMAGES] = {[INTACT] = -90, [NUDGED] = -25, [SCALED] = -8};
    ck_assert((mag_cmp_2exp_si(out.vector_radius, within[_i]) < 0) == (_i <= SCALED));
    acb_mat_clear(balls);
    ebi_enclosure_clear(&out);
    _arb_vec_clear(outside, 2);
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    eb_spectrum_clear(&all);
    eb_exact_free(a);
}

/* [0 1; 1 0] has the value 1 once, and not the value 0. */
TEST(selected_iteration_reports_values_that_have_no_vector)
{
    eb_ctx run = ebi_ctx_at(ctx, 64);
    eb_mat d = ebi_mat_new(2, 1, EB_REAL, 112);
    eb_mat e = ebi_mat_new(1, 1, EB_REAL, 112);
    eb_mat values = ebi_mat_new(2, 1, EB_REAL, 112);
    eb_mat x = ebi_mat_new(2, 2, EB_REAL, 112);
    mpfr_set_si(e.re, 1, MPFR_RNDN);
    mpfr_set_si(values.re + 1, 1, MPFR_RNDN);
    for (slong lowest = -1; lowest <= 1; lowest++) {
        mpfr_set_si(values.re, lowest, MPFR_RNDN);
        ck_assert(ebi_inverse_iteration(&x, &d, &e, &values, (slong[]){0, 1}, &run) ==
                  (lowest < 0));
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_mat_clear(&values);
    eb_mat_clear(&x);
}
