/* A few singular values as a selection, against matrices with exactly known triples. */
#include "matrix/scalars.h"
#include "support/problems.h"

enum { N = 10 };

#define Z "000"

static const char *const spectra[] = {"9 8 7 6 5 4 3 2 1 1/2;", "9 9 9 6 5 5 3 2 2 2;",
                                      "1 1/1" Z " 1/1" Z Z " 1/1" Z Z Z " 1/1" Z Z Z Z
                                      " 1/1" Z Z Z Z Z " 1/1" Z Z Z Z Z Z " 1/1" Z Z Z Z Z Z Z
                                      " 1/1" Z Z Z Z Z Z Z Z " 1/1" Z Z Z Z Z Z Z Z Z ";",
                                      "9 8 7 6 5 4 3 0 0 0;"};

static void force_selection(void)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection", 2));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "selection-bits", 1));
}

/* Kind 0 is positive semidefinite, 1 is square, 2 is tall and 3 is wide. */
typedef struct {
    eb_exact *a, *p, *q;
} triples;

static triples triples_new(const char *values, int kind, uint64_t seed)
{
    const eb_field field = ebi_random(&seed) % 2 ? EB_COMPLEX : EB_REAL;
    uint64_t same = seed;
    triples t = {.p = test_unitary(kind == 2 ? N + 2 : N, field, &seed)};
    t.q = test_unitary(kind == 3 ? N + 1 : N, field, kind == 0 ? &same : &seed);
    t.a = test_sandwich(t.p, test_diagonal(t.p->rows, t.q->rows, values), t.q);
    return t;
}

static void triples_clear(triples *t)
{
    eb_exact_free(t->a);
    eb_exact_free(t->p);
    eb_exact_free(t->q);
}

static bool holds_triple(const eb_svd *svd, const triples *t)
{
    char mask[] = "0 0 0 0 0 0 0 0 0 0;";
    mask[2 * svd->first] = '1';
    return test_product_holds(
        EB_PLAIN, svd->left, EB_ADJOINT, svd->right,
        test_sandwich(t->p, test_diagonal(t->p->rows, t->q->rows, mask), t->q));
}

/* The whole spectrum tells which clusters there are. */
TEST_LOOP(one_singular_value_has_its_ball_cluster_and_vectors, 16)
{
    const char *values = spectra[_i % 4];
    triples t = triples_new(values, _i / 4, (uint64_t)_i);
    eb_svd svd, all;
    eb_svd_init(&svd);
    eb_svd_init(&all);
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 20));
    REQUIRE_OK(eb_svd_solve(&all, t.a, &(eb_svd_query){0}, ctx));
    int selected = 0;
    for (slong k = 0; k < N; k++) {
        const bool vectors = (k + _i / 4) % 2;
        REQUIRE_OK(eb_svd_solve(&svd, t.a, &(eb_svd_query){true, k, 1, .vectors = vectors}, ctx));
        selected += strcmp(eb_ctx_used_method(ctx), "selection") == 0;
        REQUIRE(test_holds_entry(svd.values, values, k), "a false ball for index %ld", k);
        ck_assert(arb_is_zero(svd.values) || arb_rel_accuracy_bits(svd.values) >= 64);
        ck_assert_int_eq(svd.cluster[0], all.cluster[k]);
        slong end = k + 1;
        while (end < N && all.cluster[end] == all.cluster[k]) {
            end++;
        }
        ck_assert_int_eq(svd.cluster_end, end);
        if (vectors && all.cluster[k] + 1 == end) {
            EBI_MAGS(radius);
            test_largest_radius(radius, svd.left);
            REQUIRE(mag_cmp_2exp_si(radius, -64) < 0 && holds_triple(&svd, &t),
                    "false or wide vectors for index %ld", k);
        }
    }
    ck_assert_int_ge(selected, _i % 4 == 0 ? N : 1);
    eb_svd_clear(&svd);
    eb_svd_clear(&all);
    triples_clear(&t);
}

TEST_LOOP(the_condition_number_takes_the_two_ends, 12)
{
    triples t = triples_new(spectra[_i % 3], _i / 3, (uint64_t)_i);
    EBI_ARBS(ratio);
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 30));
    REQUIRE_OK(eb_cond(ratio, t.a, EB_ROUTE_AUTO, ctx));
    ck_assert(test_holds_entry(ratio, "18 9/2 1" Z Z Z Z Z Z Z Z Z ";", _i % 3));
    ck_assert_int_ge(arb_rel_accuracy_bits(ratio), 98);
    ck_assert_str_eq(eb_ctx_used_method(ctx), "selection");
    triples_clear(&t);
}

/* Under an eps goal the largest value is the scale, so a tiny one costs no more bits. */
TEST_LOOP(an_eps_goal_is_against_the_largest_value, 2)
{
    triples t = triples_new(spectra[2], _i, 5);
    EBI_MAGS(eps);
    mag_set_ui_2exp_si(eps, 1, -20);
    eb_svd svd;
    eb_svd_init(&svd);
    force_selection();
    REQUIRE_OK(eb_ctx_set_goal_eps(ctx, eps));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 128));
    REQUIRE_OK(eb_svd_solve(&svd, t.a, &(eb_svd_query){true, N - 1, .count = 1}, ctx));
    ck_assert(test_holds_entry(svd.values, spectra[2], N - 1));
    ck_assert(mag_cmp(arb_radref(svd.values), eps) <= 0);
    eb_svd_clear(&svd);
    triples_clear(&t);
}

/* At few digits the whole Gramian comes first. It loses the least value of a Hilbert matrix. */
TEST_LOOP(only_an_ill_conditioned_matrix_is_selected_from_at_few_digits, 2)
{
    eb_exact *a = NULL;
    EBI_ARBS(ratio, whole);
    REQUIRE_OK(eb_gallery(&a, _i ? "hilbert" : "random-definite", 32, 1, ctx));
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    REQUIRE_OK(eb_cond(ratio, a, EB_ROUTE_AUTO, ctx));
    ck_assert((eb_ctx_stage_count(ctx, "shifted factors") > 0) == _i);
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_REFINE));
    REQUIRE_OK(eb_cond(whole, a, EB_ROUTE_AUTO, ctx));
    ck_assert(arb_overlaps(ratio, whole));
    eb_exact_free(a);
}

/* Its singular values are not its eigenvalues in their order. */
TEST(an_indefinite_matrix_goes_through_its_gramian)
{
    triples t = triples_new("-9 8 7 6 5 4 3 2 1 -1/2;", 0, 1);
    EBI_ARBS(ratio);
    force_selection();
    REQUIRE_OK(eb_cond(ratio, t.a, EB_ROUTE_AUTO, ctx));
    ck_assert(arb_contains_si(ratio, 18));
    triples_clear(&t);
}
