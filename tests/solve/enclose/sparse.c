/* Selections in sparse storage, on matrices whose spectra have closed forms. */
#include "support/sparse.h"
#include "matrix/scalars.h"
#include "matrix/sparse/product.h"
#include "support/inertia.h"

enum { BITS = 400 };

static eb_exact *gallery(const char *name, slong n)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_gallery(&a, name, n, 1, ctx));
    return a;
}

/* No dense solve fits in the memory that this allows. */
static eb_spectrum solve(const eb_exact *a, eb_query query)
{
    eb_spectrum out;
    eb_spectrum_init(&out);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100 * (size_t)(a->rows * a->rows)));
    REQUIRE_OK(eb_spectrum_solve(&out, a, &query, ctx));
    REQUIRE(eb_ctx_stage_count(ctx, "fill") > 0, "served by %s", eb_ctx_used_method(ctx));
    return out;
}

static eb_query lowest(slong count, bool vectors)
{
    return (eb_query){EB_SELECT_INDEX, .count = count, .vectors = vectors};
}

/* out += 2 - 2 cos(k pi / n), or with `mass` that over 4 + 2 cos(k pi / n). */
static void add_wave(arb_t out, slong k, slong n, bool mass)
{
    EBI_ARBS(cosine, over, under);
    arb_set_si(cosine, k);
    arb_div_si(cosine, cosine, n, BITS);
    arb_cos_pi(cosine, cosine, BITS);
    arb_mul_2exp_si(cosine, cosine, 1);
    arb_sub_ui(over, cosine, 2, BITS);
    arb_add_ui(under, cosine, 4, BITS);
    if (mass) {
        arb_div(over, over, under, BITS);
    }
    arb_sub(out, out, over, BITS);
}

static void require_waves(const arb_t ball, slong k, slong l, slong n, bool mass)
{
    EBI_ARBS(truth);
    add_wave(truth, k, n, mass);
    add_wave(truth, l, n, mass);
    REQUIRE(arb_contains(ball, truth) && arb_rel_accuracy_bits(ball) >= 100, "waves %ld and %ld", k,
            l);
}

/* Entry (i, j) moves to (m i, m j) modulo n, and is multiplied by sqrt(-1)^(i - j) if so asked. */
static eb_exact *shuffled(eb_exact *a, slong multiplier, bool complex)
{
    const slong n = a->rows;
    eb_builder *builder = NULL;
    fmpq *parts = _fmpq_vec_init(2);
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong j = 0; j < n; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong turns = complex ? (a->row[k] - j) & 3 : 0;
            fmpq_zero(parts + 1 - turns % 2);
            fmpq_mul_si(parts + turns % 2, a->re + k, turns < 2 ? 1 : -1);
            REQUIRE_OK(eb_builder_add(builder, multiplier * a->row[k] % n, multiplier * j % n,
                                      parts, parts + 1, NULL, ctx));
        }
    }
    _fmpq_vec_clear(parts, 2);
    eb_exact_free(a);
    return eb_builder_finish(builder);
}

TEST_LOOP(a_ring_and_a_shuffled_path_have_an_exact_zero_and_their_waves, 4)
{
    const slong n = 701;
    const bool ring = _i < 2;
    eb_exact *a = shuffled(gallery(ring ? "ring" : "grid:1", n), ring ? 1 : 263, _i % 2);
    eb_spectrum s = solve(a, lowest(3, false));
    ck_assert(arb_is_zero(s.values));
    require_waves(s.values + 1, ring ? 2 : 1, 0, n, false);
    require_waves(s.values + 2, 2, 0, n, false);
    ck_assert_int_eq(s.cluster[2], ring ? 1 : 2);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "nullity primes"), _i % 2);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

/* The fourth vector is cos(x) cos(y), at the centres of the cells, times 2 / side. */
TEST(a_grid_has_the_sums_of_two_waves_and_their_products_as_vectors)
{
    static const slong waves[][2] = {{0, 1}, {1, 0}, {1, 1}, {0, 2}, {2, 0}};
    const slong side = 24;
    eb_exact *a = gallery("grid", side * side);
    eb_spectrum s = solve(a, lowest(6, true));
    for (int k = 0; k < COUNT_OF(waves); k++) {
        require_waves(s.values + k + 1, waves[k][0], waves[k][1], side, false);
    }
    EBI_ARBS(truth, factor);
    for (slong i = 0; i < side * side; i++) {
        arb_set_si(truth, arb_is_positive(acb_realref(acb_mat_entry(s.vectors, 0, 3))) ? 2 : -2);
        arb_div_si(truth, truth, side, BITS);
        for (int d = 0; d < 2; d++) {
            arb_set_si(factor, 2 * (d ? i / side : i % side) + 1);
            arb_div_si(factor, factor, 2 * side, BITS);
            arb_cos_pi(factor, factor, BITS);
            arb_mul(truth, truth, factor, BITS);
        }
        arb_srcptr entry = acb_realref(acb_mat_entry(s.vectors, i, 3));
        REQUIRE(arb_contains(entry, truth) && mag_cmp_2exp_si(arb_radref(entry), -100) < 0,
                "entry %ld", i);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "sparse factor on MPFR"), 0);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST_LOOP(finite_elements_have_their_closed_form_at_both_ends_and_inside, 4)
{
    const slong n = 599;
    eb_exact *a = shuffled(gallery("stiffness", n), 1, _i == 3);
    eb_exact *b = shuffled(gallery("mass", n), 1, _i == 3);
    /* The value of index 299 is 1/2. */
    const eb_query queries[] = {
        {EB_SELECT_INDEX, 0, 5, .vectors = true, .pencil = b},
        {EB_SELECT_HIGHEST, .count = 2, .pencil = b},
        {EB_SELECT_INTERVAL, .low = &(fmpq){1, 2}, .high = &(fmpq){51, 100}, .pencil = b},
        {EB_SELECT_INDEX, 100, 30, .pencil = b}};
    static const slong expected[][2] = {{0, 5}, {597, 2}, {299, 3}, {100, 30}};
    eb_spectrum s = solve(a, queries[_i]);
    ck_assert(s.first == expected[_i][0] && s.count == expected[_i][1]);
    for (slong k = _i == 2; k < s.count; k++) {
        require_waves(s.values + k, s.first + k + 1, 0, n + 1, true);
    }
    ck_assert(_i != 2 || (arb_is_exact(s.values) && arb_contains_fmpq(s.values, queries[2].low)));
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(the_gallery_s_mesh_and_spin_chain_have_their_lowest_values)
{
    eb_exact *a = gallery("stiffness:2", 400);
    eb_exact *b = gallery("mass:2", 400);
    eb_spectrum s = solve(a, (eb_query){EB_SELECT_INDEX, 1, 1, .pencil = b});
    require_waves(s.values, 1, 2, 21, true);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
    a = gallery("ising", 512);
    s = solve(a, lowest(1, false));
    EBI_ARBS(truth);
    arb_sin_pi_fmpq(truth, &(fmpq){1, 4 * 9 + 2}, BITS);
    arb_inv(truth, truth, BITS);
    arb_sub_ui(truth, truth, 1, BITS);
    arb_neg(truth, truth);
    ck_assert(arb_contains(s.values, truth));
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

/* On a grid of side m, the value 4 has the multiplicity m - 1. */
TEST(a_value_of_high_multiplicity_needs_counts_but_no_vectors)
{
    const slong side = 28;
    eb_exact *a = gallery("grid", side * side);
    eb_inertia_counts counts;
    REQUIRE_OK(eb_inertia(&counts, a, NULL, &(fmpq){4, 1}, ctx));
    ck_assert(counts.below == side * (side + 1) / 2 && counts.at == side - 1);
    ck_assert_str_eq(eb_ctx_used_method(ctx), "sparse");
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 12));
    eb_spectrum s = solve(a, (eb_query){EB_SELECT_INDEX, counts.below + 3, .count = 2});
    ck_assert(arb_contains_si(s.values, 4) && arb_contains_si(s.values + 1, 4));
    ck_assert(s.cluster[0] == counts.below && s.cluster_end == counts.below + counts.at);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "balls between counts"), 1);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST(gaps_of_a_large_ring_are_measured_or_left_open)
{
    const slong n = 2100;
    eb_exact *a = gallery("ring", n);
    EBI_ARBS(gap, midpoint);
    REQUIRE_OK(eb_gap(gap, midpoint, a, NULL, 1, EB_ROUTE_AUTO, ctx));
    require_waves(gap, 2, 0, n, false);
    /* The indices 699 and 700, from 0, have the value 1. */
    REQUIRE_OK(eb_gap(gap, midpoint, a, NULL, 700, EB_ROUTE_AUTO, ctx));
    ck_assert(arb_is_zero(gap) && arb_contains_si(midpoint, 1));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 8));
    REQUIRE_STATUS(eb_gap(gap, midpoint, a, NULL, 2, EB_ROUTE_AUTO, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("too large to prove them equal");
    ck_assert(arb_contains_zero(gap) && mag_cmp_2exp_si(arb_radref(gap), -1000) < 0);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 2000));
    REQUIRE_STATUS(eb_gap(gap, midpoint, a, NULL, 2, EB_ROUTE_AUTO, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("cap of 2000 bits");
    eb_exact_free(a);
}

/* Adding e to one diagonal entry parts each double value by 2 e / n, to first order. */
TEST(a_gap_far_below_the_goal_is_measured_in_a_large_matrix)
{
    const slong n = 2100;
    eb_exact *a = gallery("ring", n);
    fmpq *corner = a->re + ebi_exact_find(a, 0, 0);
    fmpq_mul_2exp(corner, corner, 300);
    fmpq_add_si(corner, corner, 1);
    fmpq_div_2exp(corner, corner, 300);
    EBI_ARBS(gap, midpoint);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 8));
    REQUIRE_OK(eb_gap(gap, midpoint, a, NULL, 2, EB_ROUTE_AUTO, ctx));
    arb_mul_2exp_si(gap, gap, 300);
    ck_assert_double_eq_tol(arf_get_d(arb_midref(gap), ARF_RND_NEAR) * (double)n, 2, 1e-7);
    eb_exact_free(a);
}

/* The square of tridiag(-1, 2, -1). Doubles cannot part its lowest values. */
TEST(factors_on_mpfr_take_over_from_doubles)
{
    const slong n = 9000;
    eb_exact *root = test_laplacian(n);
    eb_exact *a = NULL;
    REQUIRE_OK(ebi_exact_gramian(&a, root, ctx));
    eb_spectrum s = solve(a, lowest(2, false));
    for (slong k = 0; k < 2; k++) {
        arb_sqrt(s.values + k, s.values + k, BITS);
        require_waves(s.values + k, k + 1, 0, n + 1, false);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "sparse factor on MPFR"), 0);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(root);
}

TEST(what_cannot_fit_is_refused_with_what_would)
{
    eb_exact *a = gallery("grid:3", 8000);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100000000));
    const eb_query queries[] = {{.vectors = true}, lowest(900, true)};
    for (int q = 0; q < COUNT_OF(queries); q++) {
        REQUIRE_STATUS(eb_spectrum_solve(&s, a, queries + q, ctx), EB_ERR_LIMIT);
        REQUIRE_MESSAGE("a selection such as --lowest");
    }
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 12000000));
    const eb_query one = lowest(1, true);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &one, ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("a sparse factor with");
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "shifted factors"), 0);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

TEST(a_b_that_is_not_definite_is_refused_in_sparse_storage)
{
    eb_exact *a = gallery("ring", 600);
    eb_exact *b = gallery("ring", 600);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 10000000));
    const eb_query query = {EB_SELECT_INDEX, .count = 1, .pencil = b};
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &query, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("singular");
    fmpq_set_si(b->re, 19, 10);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &query, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("an eigenvalue that is not positive");
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST_LOOP(public_matrices_agree_with_the_dense_way, 2)
{
    eb_exact *a = test_data_matrix(_i ? "pencil/bcsstk06.mtx" : "eigen/mhd1280b.mtx");
    eb_exact *b = _i ? test_data_matrix("pencil/bcsstm06.mtx") : NULL;
    const eb_query query = {EB_SELECT_INDEX, .count = 10, .pencil = b};
    eb_spectrum found[2];
    if (_i == 0 && !getenv("EIGBALL_LONG_TESTS")) {
        test_skip("it is long, and EIGBALL_LONG_TESTS is not set");
    }
    for (int dense = 0; dense < 2; dense++) {
        eb_spectrum_init(found + dense);
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", dense ? 10000 : 128));
        REQUIRE_OK(eb_spectrum_solve(found + dense, a, &query, ctx));
        ck_assert((eb_ctx_stage_count(ctx, "lanczos") == 0) == dense);
    }
    for (slong k = 0; k < query.count; k++) {
        ck_assert(arb_overlaps(found[0].values + k, found[1].values + k));
    }
    eb_spectrum_clear(found);
    eb_spectrum_clear(found + 1);
    eb_exact_free(a);
    eb_exact_free(b);
}
