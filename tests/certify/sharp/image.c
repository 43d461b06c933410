/* The product of a matrix with the vectors of a selection. */
#include "certify/selection/vectors.h"
#include "support/test.h"

/* The second matrix rounds to ones, whose product with (1, -1) is 0 without any error. The first is
 * cleared of its denominator. */
TEST_LOOP(an_image_holds_what_the_rounding_of_its_matrix_loses, 2)
{
    eb_exact *a =
        test_exact(_i ? "1 1; 1 1000000000000000000000000000001/1000000000000000000000000000000;"
                      : "1 1; 1 4/3;");
    eb_mat x = ebi_mat_new(2, 1, EB_REAL, 63);
    mpfr_set_si(x.re, 1, MPFR_RNDN);
    mpfr_set_si(x.re + 1, -1, MPFR_RNDN);
    eb_ctx certifier = ebi_ctx_certifier(ctx, x.bits);
    acb_mat_t image;
    ebi_vectors_image(image, a, &x, (const slong[]){1, 1}, &certifier);
    fmpq_t truth;
    fmpq_init(truth);
    fmpq_sub(truth, a->re + 1, a->re + 3);
    arb_srcptr entry = acb_realref(ebi_vector(image, 0) + 1);
    ck_assert(arb_contains_fmpq(entry, truth) && mag_cmp_2exp_si(arb_radref(entry), -55) < 0);
    fmpq_clear(truth);
    acb_mat_clear(image);
    eb_mat_clear(&x);
    eb_exact_free(a);
}
