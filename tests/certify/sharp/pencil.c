/* The dense certificate for pencils, and clearing denominators. */
#include "certify/applications/pencil.h"
#include "certify/multiple.h"
#include "certify/sharp/sharp.h"

static ebi_enclosure certify(const char *a_text, const char *b_text, const char *d_text,
                             const char *x_text)
{
    BALL(a, a_text);
    BALL(b, b_text);
    MAT(d, d_text);
    MAT(x, x_text);
    ebi_enclosure e = {0};
    eb_ctx certifier = ebi_ctx_certifier(ctx, SHARP_BITS);
    ebi_certify_ball_pencil(&e, &a, &b, &d, &x, EBI_CERTIFY_VECTORS, &certifier);
    return e;
}

TEST(each_term_of_a_pencil_bound_is_attained)
{
    static const struct {
        const char *a, *b, *d, *x;
        double greatest, vector_error;
    } cases[] = {
        {"[0 0.01; 0.01 0]", "[0.01 0; 0 0.01]", "[0; 0]", "[10 0; 0 10]", 1, 0},
        {"[0 0.01; 0.01 0]", "[0.01 0; 0 0.01]", "[0; 0]", "[5 0; 0 5]", 1, 5},
        {"[1 +/- 0.1]", "0.01", "100", "10", 109.99, 0},
        {"1", "[1 +/- 0.1]", "1", "1", 1.111, 0.054},
        {"1", "[1 +/- 0.1]", "0", "1", 1.111, 0.054},
        {"0.01", "0.01", "1", "10.5", 1, 0.5},
        {"[1 0.5; 0.5 1]", "[1 0.5; 0.5 1]", "[1; 1]", "[1 0; 0 1]", 1, 0.1},
        {"[12 0; 0 1]", "[4 0; 0 1]", "[3; 1]", "[0.5 0; 0 1]", 3, 0},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        OWNED(ebi_enclosure_clear)
        ebi_enclosure e = certify(cases[k].a, cases[k].b, cases[k].d, cases[k].x);
        arb_srcptr last = e.values + e.count - 1;
        REQUIRE(arb_is_finite(last) && holds(last, cases[k].greatest), "case %d", k);
        REQUIRE_COVERS(e.vector_radius, cases[k].vector_error);
    }
}

TEST(an_indefinite_b_proves_nothing)
{
    OWNED(ebi_enclosure_clear)
    ebi_enclosure e = certify("[1 4; 2 2]", "[1 2; 2 1]", "[1; 2]", "[1 0; 0 1]");
    ck_assert(!arb_is_finite(e.values) && !arb_is_finite(e.values + 1));
    ck_assert(mag_is_inf(e.vector_radius));
}

TEST(images_cover_the_ball_of_b_and_their_rounding)
{
    BALL(b, "[1 +/- 0.1]");
    MAT(one, "1");
    EBI_MAGS(defect);
    ebi_images images;
    eb_ctx certifier = ebi_ctx_certifier(ctx, 10);
    ebi_images_init(&images, &b, &one, &certifier);
    ebi_images_defect(defect, &images, &one, 0, 1, &certifier);
    REQUIRE_COVERS(defect, 0.1);
    REQUIRE_COVERS(images.dual, 1 / sqrt(0.9));
    ebi_images_clear(&images);

    BALL(longer, "0x1.002p0");
    ebi_images_init(&images, &longer, &one, &certifier);
    REQUIRE_COVERS(images.error, 0x1p-11);
    ebi_images_clear(&images);
}

TEST(a_multiple_is_exact_or_else_the_matrix_itself)
{
    static const struct {
        const char *text;
        slong bits, q, mid_bits;
    } cases[] = {
        {"1/10 -3/4; -3/4 7/25;", 200, 25, 64},
        {"1/3 0,1/7; 0,-1/7 5/8;", 200, 21, 64},
        {"3 1/1024; 1/1024 0;", 200, 1, 64},
        {"100000000000000000000000001/3 1/5; 1/5 1/36893488147419103232;", 200, 15, 128},
        {"1/3 1/1000003; 1/1000003 1;", 20, 1, 20},
        {"1/3 1/5; 1/5 1;", 20, 15, 20},
    };
    fmpz_t q;
    fmpq_t exact;
    fmpz_init(q);
    fmpq_init(exact);
    for (int k = 0; k < 2 * COUNT_OF(cases); k++) {
        OWNED(free_exact) eb_exact *a = test_exact(cases[k / 2].text);
        const eb_ctx own = ebi_ctx_at(ctx, cases[k / 2].bits);
        OWNED(ebi_ball_clear)
        ebi_ball ball = ebi_ball_of_multiple(q, a, k % 2 ? EBI_HERMITIAN : EBI_GENERAL, &own);
        REQUIRE(fmpz_equal_si(q, cases[k / 2].q) && ball.mid.bits == cases[k / 2].mid_bits,
                "case %d", k);
        ck_assert(mag_is_zero(ball.error.rounding) == (k / 2 != 4));
        for (slong e = 0; k / 2 != 4 && e < 4L * ebi_mat_planes(&ball.mid); e++) {
            const eb_mat plane = ebi_mat_plane(&ball.mid, e >= 4);
            EBI_ARBS(entry);
            eb_exact_get(e < 4 ? exact : NULL, e < 4 ? NULL : exact, NULL, a, e % 2, e / 2 % 2);
            fmpq_mul_fmpz(exact, exact, q);
            ebi_arb_set_mpfr(entry, eb_mat_re(&plane, e % 2, e / 2 % 2));
            REQUIRE(arb_contains_fmpq(entry, exact), "case %d, entry %ld", k, e);
        }
    }
    EXACT(balls, "[0.2 +/- 0.25]");
    OWNED(ebi_ball_clear) ebi_ball wide = ebi_ball_of_multiple(q, balls, EBI_HERMITIAN, ctx);
    REQUIRE_COVERS(wide.error.radii, 1.25);
    fmpz_clear(q);
    fmpq_clear(exact);
}

/* An empty matrix has no precision, and MPFR's root is undefined at 0 bits. */
TEST(dividing_a_pencil_without_vectors_takes_no_root)
{
    ENCLOSURE(e, 0, "3 6");
    eb_mat none = {0};
    mpfr_clear_flags();
    ebi_pencil_divide(&e, &none, &(fmpz){3}, &(fmpz){5}, ctx);
    ck_assert_uint_eq(mpfr_flags_save(), 0);
    ck_assert(holds(e.values, 5) && holds(e.values + 1, 10) && !holds(e.values + 1, 10.001));
}

TEST(dividing_a_pencil_stretches_its_vectors)
{
    ENCLOSURE(e, 0, "[3 +/- 0.75] 6");
    OWNED(eb_mat_clear) eb_mat x = read_mat("[1 1]", 10);
    mag_set_d(e.vector_radius, 0.5);
    mag_zero(e.vector_radius + 1);
    ebi_pencil_divide(&e, &x, &(fmpz){3}, &(fmpz){5}, ctx);
    ck_assert(holds(e.values, 6.25) && holds(e.values + 1, 10) && !holds(e.values + 1, 10.001));
    const double off = fabs(mpfr_get_d(eb_mat_re(&x, 0, 1), MPFR_RNDN) - sqrt(5));
    ck_assert(off > 0 && off < 0.01);
    REQUIRE_COVERS(e.vector_radius, 0.5 * sqrt(5));
    REQUIRE_COVERS(e.vector_radius + 1, off);
}
