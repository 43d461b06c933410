/* Singular vectors, pencils, refusals, projectors, inverses and factors. */
#include "certify/applications/definite.h"
#include "certify/applications/linear.h"
#include "certify/applications/pencil.h"
#include "certify/applications/projector.h"
#include "certify/applications/singular.h"
#include "certify/dense/eigen.h"
#include "certify/radii.h"
#include "certify/sharp/sharp.h"

TEST(balls_about_a_singular_matrix_have_no_exact_zero)
{
    EXACT(a, "1 1\n1 [1 +/- 0.1]");
    ENCLOSURE(e, 0, "[2 +/- 0.1] [0 +/- 0.1]");
    slong zeros = -1;
    REQUIRE_OK(ebi_certify_singular_zeros(&e, &zeros, a, 2, ctx));
    ck_assert(holds(e.values + 1, 0.04));
}

TEST(the_error_of_a_matrix_turns_its_singular_vectors)
{
    BALL(a, "2 [0 +/- 0.01]\n[0 +/- 0.01] 1");
    ENCLOSURE(e, 0, "[2 +/- 0.01] [1 +/- 0.01]");
    MAT(sigma, "[2; 1]");
    MAT(x, "[1 0; 0 1]");
    EBI_MAGS(rounding);
    ebi_certify_singular_vectors(&e, e.vector_radius, rounding, &a,
                                 &(ebi_triples){0, &sigma, &x, &x, NULL}, ctx);
    /* The true turn is about 0.01. The rest is the theorem's. */
    const double s = sqrt(2) * 0.01 / 0.99;
    REQUIRE_COVERS(e.vector_radius, s + 2 * s * s);
}

/* With M = I. */
static ebi_enclosure enclose_pencil(const char *a_text, const char *b_text, const char *identity)
{
    MAT(a, a_text);
    EXACT(b, b_text);
    MAT(m, identity);
    MAT(x, identity);
    SHARES(defect);
    EBI_MAGS(exact);
    ebi_enclosure e = {0};
    ck_assert(ebi_certify_definite(&defect, b, &m, ctx));
    ebi_certify_eigen(&e, &a, exact, &x, true, ctx);
    ebi_certify_pencil(&e, &x, &m, &defect, ctx);
    return e;
}

TEST(a_pencil_attains_the_bounds_from_its_defect)
{
    OWNED(ebi_enclosure_clear) ebi_enclosure scaled = enclose_pencil("1", "0.5", "1");
    ck_assert(holds(scaled.values, 2));
    REQUIRE_COVERS(scaled.vector_radius, sqrt(2) - 1);
    OWNED(ebi_enclosure_clear)
    ebi_enclosure turned = enclose_pencil("[1 0; 0 1.1]", "[1 0.001; 0.001 1]", "[1 0; 0 1]");
    REQUIRE_COVERS(turned.vector_radius, 0.0099);
    REQUIRE_COVERS(turned.vector_radius + 1, 0.0099);

    /* For A = M = 1 and B = 1/2, both H and the density are 2. */
    BALL(one, "1");
    SHARES(defect);
    mag_set_d(defect.rounding, 0.5);
    OWNED(ebi_ball_clear) ebi_ball density = ebi_pencil_density(&one, &one.mid, &defect, ctx);
    REQUIRE_COVERS(total(&density.error), 1);
    ebi_pencil_widen(&one, &defect);
    REQUIRE_COVERS(total(&one.error), 1);
}

TEST(definiteness_fails_just_where_it_ends)
{
    EXACT(zero, "0");
    MAT(one, "1");
    SHARES(defect);
    ck_assert(!ebi_certify_definite(&defect, zero, &one, ctx));

    EXACT(b, "0 [0 +/- 1]\n[0 +/- 1] 0");
    MAT(ones, "[1; 1]");
    EBI_MAGS(bound);
    ebi_radii_congruence(bound, b, &ones);
    REQUIRE_COVERS(bound, 2);
}

TEST(no_vector_is_a_witness_against_definite_matrices)
{
    static const char *const cases[][2] = {
        {"1 [0 +/- 0.1]\n[0 +/- 1.5] 1", "[1; -1]"},
        {"%%MatrixMarket matrix array complex general\n% radius: 0.45\n2 2\n1 0\n0 0\n0 0\n1 0\n",
         "[1; 0.7+0.7i]"},
        {"[1 1/3; 1/3 0.11111111111111111112]", "[1; -3]"},
        {"1 [2 +/- 1.6]\n[0.5 +/- 0.1] 1", "[2; -1]"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        EXACT(b, cases[k][0]);
        MAT(x, cases[k][1]);
        REQUIRE_OK(eb_exact_check_hermitian(b, ctx));
        REQUIRE_OK(ebi_refuse_definite_exactly(b, "B", ctx));
        REQUIRE_OK(ebi_refuse_definite_by_witness(b, "B", &x, 30, ctx));
    }
    EXACT(touching, "0 [1 +/- 0.5]\n[0 +/- 0.5] 0");
    REQUIRE_OK(eb_exact_check_hermitian(touching, ctx));
}

TEST(a_projector_covers_each_kind_of_error)
{
    static const struct {
        const char *h, *values, *q;
        slong bits;
        double truth;
    } cases[] = {
        {"[0 0; 0 1]", "0 1", "[1 0; 0 0.05]", 53, 0.05},
        {"[0 0; 0 1]", "0 1", "[0.9 0.3; 0.3 0.1]", 53, 0.316},
        /* H Q is exactly 0, and at 10 bits the square of Q is Q. */
        {"[2 -1 -1; -1 2 -1; -1 -1 2]", "0 3 3",
         "[683/2048 683/2048 683/2048; 683/2048 683/2048 683/2048; 683/2048 683/2048 683/2048]", 10,
         1.0 / 2048},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        BALL(h, cases[k].h);
        BALL(q, cases[k].q);
        ENCLOSURE(e, 0, cases[k].values);
        eb_ctx certifier = ebi_ctx_certifier(ctx, cases[k].bits);
        ck_assert(ebi_certify_projector(&q, &h, e.values, 1, &certifier));
        REQUIRE_COVERS(total(&q.error), cases[k].truth);
    }
}

TEST(half_an_inverse_attains_its_bound)
{
    EXACT(a, "1");
    MAT(y, "0.5");
    SHARES(residual);
    acb_mat_t inverse;
    acb_mat_init(inverse, 1, 1);
    ck_assert(ebi_certify_inverse(inverse, &residual, a, &y, ctx));
    ck_assert(holds(acb_realref(acb_mat_entry(inverse, 0, 0)), 1));
    acb_mat_clear(inverse);
}

static void bound_lu(mag_t out, const char *a_text, const char *left, slong bits, slong checked)
{
    EXACT(a, a_text);
    OWNED(eb_factors_clear)
    eb_factors f = {read_mat(left, bits), read_mat("1", bits), .row = ebi_alloc(1, sizeof(slong))};
    SHARES(shares);
    eb_ctx certifier = ebi_ctx_certifier(ctx, checked);
    ebi_certify_factors(&f, &shares, a, EB_FACTOR_LU, &certifier);
    mag_set(out, f.residual);
}

TEST(factors_cover_radii_rounding_and_printing)
{
    EBI_MAGS(residual);
    bound_lu(residual, "[4 +/- 1]", "4", 53, 53);
    REQUIRE_COVERS(residual, 1.0 / 3);
    bound_lu(residual, "1", "0x1.00000004p0", 53, 10);
    REQUIRE_COVERS(residual, 0x1p-30);
    for (slong bits = 10; bits < 30; bits++) {
        /* Each factor may move by half a unit in its last digit. */
        bound_lu(residual, "1", "1", bits, 53);
        REQUIRE_COVERS(residual, pow(10, 1 - (double)ebi_factor_digits(bits)));
    }
}
