/* Public certificates, given numbers that only a widened exponent range of MPFR can hold. */
#include "matrix/scalars.h"
#include "support/test.h"

static const slong exponents[] = {WORD(1) << 61,       -(WORD(1) << 61), (WORD(1) << 62) - 2,
                                  2 - (WORD(1) << 62), WORD(1) << 31,    -(WORD(1) << 31)};

static eb_mat powers(slong rows, slong exponent)
{
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
    eb_mat x = ebi_mat_new(rows, 1, EB_REAL, 64);
    for (slong i = 0; i < rows; i++) {
        mpfr_set_si_2exp(x.re + i, 1, exponent, MPFR_RNDN);
    }
    return x;
}

TEST_LOOP(certificates_refuse_entries_past_their_range, COUNT_OF(exponents))
{
    eb_mat d = powers(2, exponents[_i]);
    eb_mat e = powers(1, -exponents[_i]);
    eb_mat ones = powers(2, 0);
    eb_mat one = eb_mat_view(&ones, 0, 0, 1, 1);
    slong below = 0;
    slong above = 0;
    REQUIRE_STATUS(eb_sturm_count(&below, &above, &d, &e, one.re, ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("exponent");
    REQUIRE_STATUS(eb_sturm_count(&below, &above, &ones, &e, one.re, ctx), EB_ERR_LIMIT);
    EBI_ARBS(ball);
    REQUIRE_STATUS(eb_sturm_certify(ball, &e, 0, &ones, &one, ctx), EB_ERR_LIMIT);
    ck_assert(!arb_is_finite(ball));
    EBI_MAGS(error);
    REQUIRE_STATUS(eb_mul_bounded(&ones, error, EB_PLAIN, &d, EB_PLAIN, &e, ctx), EB_ERR_LIMIT);
    ck_assert(mag_is_inf(error));
    REQUIRE_STATUS(eb_mul_bounded(&e, error, EB_ADJOINT, &ones, EB_PLAIN, &d, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_mat_set(&ones, &d, ctx), EB_ERR_LIMIT);
    eb_exact *a = NULL;
    REQUIRE_STATUS(eb_exact_from_mat(&a, &d, ctx), EB_ERR_LIMIT);
    ck_assert(mpfr_get_emax() == mpfr_get_emax_max());
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_mat_clear(&ones);
}

TEST_LOOP(norms_points_and_printed_balls_take_any_exponent, COUNT_OF(exponents))
{
    const slong exponent = exponents[_i];
    eb_mat x = powers(4, exponent);
    mpfr_set_si_2exp(x.re, 1, -labs(exponent), MPFR_RNDN);
    EBI_MAGS(frobenius, norm);
    eb_mat_bound_frobenius(frobenius, &x);
    eb_mat_bound_norm(norm, &x);
    mag_min(norm, norm, frobenius);
    mag_mul_2exp_si(norm, norm, -exponent);
    ck_assert(mag_get_d(norm) > 1.73);

    eb_mat d = powers(2, 1);
    eb_mat e = powers(1, 0);
    slong below = 0;
    slong above = 0;
    REQUIRE_OK(eb_sturm_count(&below, &above, &d, &e, x.re + 1, ctx));
    ck_assert(below == (exponent > 0 ? 2 : 0) && above == 2 - below);

    EBI_ARBS(ball, printed);
    ebi_arb_set_mpfr(ball, x.re + 1);
    eb_decimal decimal;
    REQUIRE_OK(eb_decimal_init(&decimal, ball, &(eb_accuracy){10, NULL}, ctx));
    ck_assert(arb_set_str(printed, decimal.text, 300) == 0 && arb_contains(printed, ball));
    eb_decimal_clear(&decimal);
    eb_mat_clear(&x);
    eb_mat_clear(&d);
    eb_mat_clear(&e);
}

TEST_LOOP(sturm_counts_and_products_hold_at_the_ends_of_their_range, 2)
{
    const slong far = _i ? MPFR_EMAX_DEFAULT - 1 : MPFR_EMIN_DEFAULT - 1;
    eb_mat d = powers(2, far);
    eb_mat e = powers(1, MPFR_EMIN_DEFAULT - 1);
    eb_mat c = ebi_mat_new(1, 1, EB_REAL, 64);
    slong below = 0;
    slong above = 0;
    REQUIRE_OK(eb_sturm_count(&below, &above, &d, &e, c.re, ctx));
    ck_assert(below == 0 && above == 1 + _i);
    EBI_MAGS(error);
    REQUIRE_OK(eb_mul_bounded(&c, error, EB_ADJOINT, &d, EB_PLAIN, &d, ctx));
    ck_assert(mag_is_inf(error));
    eb_mat_clear(&c);
    eb_mat_clear(&d);
    eb_mat_clear(&e);
}
