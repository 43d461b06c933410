/* Residuals, groups, the quadratic bound, and the radii of vectors. */
#include "certify/counts/vectors.h"
#include "certify/dense/eigen.h"
#include "certify/sharp/sharp.h"

/* The bound on the last residual, after sorting. */
static void last_residual(mag_t out, const eb_mat *a, const eb_mat *d, eb_mat *x)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, 20);
    ebi_residual residual;
    ebi_residual_init(&residual, a, NULL, d, x, certifier.bits, &certifier);
    mag_set(out, residual.norm + x->cols - 1);
    ebi_residual_clear(&residual);
}

TEST(a_residual_that_rounds_to_zero_keeps_its_bound)
{
    EBI_MAGS(bound);
    MAT(a, "[1 -1; -1 1]");
    MAT(x, "[1 0x1p-100; 0x1.0000000001p0 0]");
    MAT(d, "[0x1p-200; 0]");
    last_residual(bound, &a, &d, &x);
    REQUIRE_COVERS(bound, 0x1p-40);

    /* d x is truncated to 1, by almost a whole unit. */
    MAT(one, "1");
    MAT(value, "0x1.00001fffffp0");
    last_residual(bound, &one, &value, &one);
    REQUIRE_COVERS(bound, 0x1.fffffp-20);

    const slong half = MPFR_EMIN_DEFAULT / 2 - 10;
    MAT(zero, "0");
    mpfr_set_ui_2exp(one.re, 1, half, MPFR_RNDN);
    last_residual(bound, &zero, &one, &one);
    ck_assert_int_ge(mag_cmp_2exp_si(bound, 2 * half), 0);
}

static ebi_enclosure certify(const eb_mat *a, const eb_mat *d, eb_mat *x, ebi_certify_goal goal)
{
    EBI_MAGS(exact);
    ebi_enclosure e = {0};
    eb_ctx certifier = ebi_ctx_certifier(ctx, SHARP_BITS);
    ebi_certify_pairs(&e, a, exact, NULL, d, x, goal, &certifier);
    return e;
}

TEST(parallel_residuals_attain_the_radius_of_their_group)
{
    MAT(a, "[1 1; 1 1]");
    MAT(d, "[0; 0]");
    MAT(x, "[1 0; 0 1]");
    OWNED(ebi_enclosure_clear) ebi_enclosure e = certify(&a, &d, &x, EBI_CERTIFY_VALUES);
    ck_assert(holds(e.values + 1, 2));

    ENCLOSURE(square, 0, "[1 +/- 0.75]");
    ebi_group group = {.first = 0, .end = 1};
    EBI_MAGS(exact);
    mag_one(&group.residual);
    ebi_group_set_radius(&group, square.values, exact);
    REQUIRE_COVERS(&group.radius, 2);
}

TEST(a_vector_repeated_at_the_top_of_a_group_joins_it)
{
    MAT(a, "[0 0 0; 0 1.9 0; 0 0 5]");
    MAT(d, "[0.55; 1.35; 1.9]");
    MAT(x, "[1 0 0; 0 1 1; 0 0 0]");
    OWNED(ebi_enclosure_clear) ebi_enclosure e = certify(&a, &d, &x, EBI_CERTIFY_VALUES);
    ck_assert(holds(e.values + 2, 5));
}

/* A mixture of two eigenvectors attains the quadratic bound. Its neighbour is the near end of a
 * group, whose values d lie beyond the true ones. */
TEST_LOOP(the_quadratic_bound_is_attained, 4)
{
    MAT(a, "[0 0 0 0; 0 1 0 0; 0 0 1.1 0; 0 0 0 1.2]");
    MAT(x, "[0.5 0 0 0; 0.05 1 0 0; 0 0 1 0; 0 0 0 1]");
    MAT(d, _i & 1 ? "[0.005; 1; 1.1; 1.2]" : "[0.01; 1.06; 1.16; 1.26]");
    if (_i & 2) {
        ebi_mat_neg(&a);
        ebi_mat_neg(&d);
    }
    OWNED(ebi_enclosure_clear) ebi_enclosure e = certify(&a, &d, &x, EBI_CERTIFY_VALUES);
    arb_srcptr value = e.values + (_i & 2 ? 3 : 0);
    ck_assert(holds(value, 0) && mag_get_d(arb_radref(value)) < 0.011);
}

TEST(a_cluster_leans_toward_the_value_next_to_its_end)
{
    MAT(a, "[0 0 0 0; 0 10 0 0; 0 0 20 0; 0 0 0 31]");
    MAT(x, "[1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0.001 1]");
    ctx->goal = EBI_GOAL_EPS;
    mag_set_d(&ctx->tolerance, 10.5 / 31);
    OWNED(ebi_enclosure_clear) ebi_enclosure e = certify(&a, NULL, &x, EBI_CERTIFY_COARSE);
    ck_assert(e.cluster[2] == 0 && e.cluster[3] == 3);
    REQUIRE_COVERS(e.vector_radius + 2, 0.001);
}

TEST(selected_vectors_cover_each_kind_of_error)
{
    static const struct {
        const char *x;
        double a_error, truth[2];
    } cases[] = {
        {"[0 0; 1 0.001; 0.001 1; 0 0]", 0, {0.001, 0.001}},
        {"[0.001 0; 1 0; 0 1; 0 0.001]", 0, {0.001, 0.001}},
        {"[0 0; 2 0; 0 0.5; 0 0]", 0, {1, 0.5}},
        {"[0 0; 1 0; 0 1; 0 0]", 0.001, {0.0039, 0.0039}},
    };
    EXACT(a, "[0 0 0 0; 0 1 0 0; 0 0 1.25 0; 0 0 0 5]");
    MAT(d, "[1; 1.25]");
    ENCLOSURE(outside, 0, "0 5");
    EBI_MAGS(a_error);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        MAT(x, cases[k].x);
        ENCLOSURE(e, 1, "1 1.25");
        mag_set_d(a_error, cases[k].a_error);
        REQUIRE_OK(ebi_certify_selected(&e, outside.values, a, a_error, &d, &x, ctx));
        REQUIRE_COVERS(e.vector_radius, cases[k].truth[0]);
        REQUIRE_COVERS(e.vector_radius + 1, cases[k].truth[1]);
    }
}

TEST(the_conjugate_of_a_selected_vector_is_far_from_it)
{
    EXACT(a, "[0, -0.001i; 0.001i, 1]");
    MAT(d, "1");
    MAT(x, "[0.001i; 1]");
    ENCLOSURE(outside, 0, "[0 +/- 0.00001] 0");
    ENCLOSURE(e, 1, "[1 +/- 0.00001]");
    EBI_MAGS(exact);
    REQUIRE_OK(ebi_certify_selected(&e, outside.values, a, exact, &d, &x, ctx));
    REQUIRE_COVERS(e.vector_radius, 0.0019);
}
