/* Singular values of matrices that are too large for a dense copy. */
#include "matrix/scalars.h"
#include "support/problems.h"

enum { N = 701, BITS = 400 };

/* Ones on the diagonal and beside it, with the columns shuffled, and i for 1 beside it if so asked.
 * With `extra` it has one more column, or if that is negative one more row. */
static eb_exact *bidiagonal(slong extra, bool complex)
{
    const fmpq one = {1, 1};
    const fmpq zero = {0, 1};
    const slong length = N + labs(extra);
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, extra < 0 ? length : N, extra < 0 ? N : length, ctx));
    for (slong i = 0; i < N; i++) {
        for (slong j = i; j < ebi_min(i + 2, length); j++) {
            const slong moved = 263 * j % length;
            const bool turned = complex && j > i;
            REQUIRE_OK(eb_builder_add(builder, extra < 0 ? moved : 263 * i % N,
                                      extra < 0 ? 263 * i % N : moved, turned ? &zero : &one,
                                      turned ? &one : NULL, NULL, ctx));
        }
    }
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 20 * (size_t)N * N));
    return eb_builder_finish(builder);
}

/* The k-th largest is 2 cos(k pi / (2 n + 1)), or with one more line 2 cos(k pi / (2 n + 2)). */
static void closed_form(arb_t out, slong k, slong extra)
{
    arb_set_si(out, k);
    arb_div_si(out, out, 2 * N + 1 + labs(extra), BITS);
    arb_cos_pi(out, out, BITS);
    arb_mul_2exp_si(out, out, 1);
}

/* Whether A v may be sigma u, and u a unit vector. */
static bool holds_triple(const eb_exact *a, const eb_svd *svd, slong column)
{
    acb_ptr rest = _acb_vec_init(a->rows + 1);
    acb_ptr entry = rest + a->rows;
    EBI_ARBS(length, size);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            acb_set_fmpq(entry, a->re + k, BITS);
            arb_set_fmpq(acb_imagref(entry), a->im ? a->im + k : &(fmpq){0, 1}, BITS);
            acb_addmul(rest + a->row[k], entry, acb_mat_entry(svd->right, j, column), BITS);
        }
    }
    bool holds = true;
    for (slong i = 0; i < a->rows; i++) {
        acb_submul_arb(rest + i, acb_mat_entry(svd->left, i, column), svd->values + column, BITS);
        holds = holds && acb_contains_zero(rest + i) &&
                mag_cmp_2exp_si(arb_radref(acb_realref(rest + i)), -90) < 0;
        acb_abs(size, acb_mat_entry(svd->left, i, column), BITS);
        arb_addmul(length, size, size, BITS);
    }
    _acb_vec_clear(rest, a->rows + 1);
    return holds && arb_contains_si(length, 1);
}

TEST_LOOP(a_sparse_matrix_has_its_least_singular_triples, 4)
{
    const slong extra = _i == 3 ? 0 : _i - 1;
    eb_exact *a = bidiagonal(extra, _i >= 2);
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){true, N - 2, 2, .vectors = true}, ctx));
    EBI_ARBS(truth);
    for (slong k = 0; k < 2; k++) {
        closed_form(truth, N - 1 + k, extra);
        ck_assert(arb_contains(svd.values + k, truth) && holds_triple(a, &svd, k));
    }
    ck_assert_str_eq(eb_ctx_used_method(ctx), "sparse");
    eb_svd_clear(&svd);
    eb_exact_free(a);
}

/* A = (1 + i t) R has a real Gramian. For a tiny t, real vectors are wrong by t, and no more. */
TEST_LOOP(a_real_gramian_leaves_the_vectors_complex, 3)
{
    const slong n = _i == 2 ? 40 : 200;
    fmpq_t part;
    fmpq_init(part);
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong k = 0; k < 2 * n; k++) {
        const fmpq entry = {k < n ? k + 2 : 1, 1};
        fmpq_div_2exp(part, &entry, _i == 1 ? 0 : 66);
        REQUIRE_OK(eb_builder_add(builder, k % n, (k + k / n) % n, &entry, part, NULL, ctx));
    }
    eb_exact *a = eb_builder_finish(builder);
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 80));
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){true, 0, 1, .vectors = true}, ctx));
    ck_assert(holds_triple(a, &svd, 0) && !acb_mat_is_real(svd.right));
    ck_assert_str_eq(eb_ctx_used_method(ctx), _i == 2 ? "selection" : "sparse");
    eb_svd_clear(&svd);
    eb_exact_free(a);
    fmpq_clear(part);
}

/* Upper bidiagonal with 2 above the diagonal in its first rows: the least value is near 2^-80. */
TEST_LOOP(radii_end_the_search_only_where_they_are_too_wide, 2)
{
    enum { STEEP = 80 };
    EBI_MAGS(radius);
    mag_set_ui_2exp_si(radius, 1, _i ? -120 : -700);
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, N, N, ctx));
    for (slong i = 0; i < N; i++) {
        const fmpq diagonal = {i <= STEEP ? 1 : i, 1};
        const fmpq above = {i < STEEP ? 2 : 1, 1};
        REQUIRE_OK(eb_builder_add(builder, i, i, &diagonal, NULL, i ? NULL : radius, ctx));
        if (i + 1 < N) {
            REQUIRE_OK(eb_builder_add(builder, i, i + 1, &above, NULL, NULL, ctx));
        }
    }
    eb_exact *a = eb_builder_finish(builder);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 20 * (size_t)N * N));
    EBI_ARBS(least);
    const eb_status status = eb_singular_value(least, a, N - 1, EB_ROUTE_AUTO, ctx);
    ck_assert_int_eq(status == EB_OK, _i == 0);
    ck_assert(_i || (arb_rel_accuracy_bits(least) >= 100 &&
                     arf_cmpabs_2exp_si(arb_midref(least), 2 - STEEP) < 0));
    eb_exact_free(a);
}

TEST(a_sparse_condition_number_comes_from_two_selections)
{
    eb_exact *a = bidiagonal(0, false);
    EBI_ARBS(found, truth, least);
    REQUIRE_OK(eb_cond(found, a, EB_ROUTE_AUTO, ctx));
    closed_form(truth, 1, 0);
    closed_form(least, N, 0);
    arb_div(truth, truth, least, BITS);
    ck_assert(arb_contains(found, truth));
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_cond(found, a, EB_ROUTE_AUTO, ctx));
    ck_assert(!arb_is_finite(found));
    ck_assert_double_eq_tol(arf_get_d(arb_midref(found), ARF_RND_NEAR),
                            arf_get_d(arb_midref(truth), ARF_RND_NEAR), 1e-9);
    eb_ctx_set_certify(ctx, true);
    eb_exact_free(a);
    REQUIRE_OK(eb_gallery(&a, "ring", N, 0, ctx));
    REQUIRE_OK(eb_cond(found, a, EB_ROUTE_AUTO, ctx));
    ck_assert(arf_is_pos_inf(arb_midref(found)));
    eb_exact_free(a);
}

/* The mesh is positive definite, and its second and third values are equal. */
TEST(a_cluster_of_singular_values_is_followed_to_its_end)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_gallery(&a, "mass:2", 625, 0, ctx));
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 10000000));
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){true, 1, 1, .vectors = true}, ctx));
    ck_assert(svd.cluster[0] == 1 && svd.cluster_end == 3 && holds_triple(a, &svd, 0));
    eb_svd_clear(&svd);
    eb_exact_free(a);
}
