/* Reading and writing the limbs of MPFR numbers. */
#include "limbs/fixed.h"
#include "limbs/numbers.h"
#include "limbs/truncate.h"

/* A regular number of any precision. Initialises x. */
static void random_number(mpfr_ptr x, uint64_t *seed)
{
    mp_limb_t limbs[LONGEST];
    mpz_t z;
    random_limbs(limbs, LONGEST, seed);
    limbs[0] |= 1;
    mpfr_init2(x, ebi_random_range(seed, 2, 64L * LONGEST));
    mpfr_set_z(x, mpz_roinit_n(z, limbs, ebi_random(seed) % 2 ? LONGEST : -LONGEST), MPFR_RNDN);
    mpfr_set_exp(x, ebi_random_range(seed, -200, 200));
}

/* out = x / 2^unit, toward zero. */
static void get_units(mpz_t out, mpfr_srcptr x, slong unit)
{
    MPFR_DECL_INIT(scaled, 64L * LONGEST);
    mpfr_mul_2si(scaled, x, -unit, MPFR_RNDN);
    mpfr_get_z(out, scaled, MPFR_RNDZ);
}

TEST(limbs_read_from_a_number_are_its_truncation)
{
    uint64_t seed = 7;
    mpz_t z;
    mpz_init(z);
    for (int round = 0; round < ROUNDS; round++) {
        mpfr_t x;
        random_number(x, &seed);
        const slong size = ebi_random_range(&seed, 1, LONGEST);
        const slong unit = mpfr_get_exp(x) - ebi_random_range(&seed, -70, 64 * size - 1);
        mp_limb_t out[LONGEST];
        ebi_fixed_load(out, size, unit, x, round % 2);
        get_units(z, x, unit);
        mpz_mul_si(z, z, round % 2 ? -1 : 1);
        REQUIRE(congruent(out, size, z), "load, round %d", round);

        mpfr_abs(x, x, MPFR_RNDN);
        const ebi_mantissa leading = ebi_mantissa_leading(x, size);
        get_units(z, x, mpfr_get_exp(x) - 64 * size);
        const slong zeros = (slong)mpz_scan1(z, 0) / 64;
        shift_down(z, 64 * zeros);
        REQUIRE(leading.size == size - zeros && congruent(leading.limb, leading.size, z),
                "leading limbs, round %d", round);
        get_units(z, x, mpfr_get_exp(x) - 64);
        REQUIRE(ebi_mantissa_top(x) == mpz_get_ui(z), "top limb, round %d", round);
        REQUIRE(ebi_mantissa_lowest_bit(x) == mpfr_get_exp(x) - mpfr_min_prec(x),
                "lowest bit, round %d", round);
        mpfr_clear(x);
    }
    mpz_clear(z);
}

TEST(a_fixed_sum_gains_the_truncated_term)
{
    uint64_t seed = 8;
    mpz_t expected, term;
    mpz_inits(expected, term, NULL);
    for (int round = 0; round < ROUNDS; round++) {
        const slong size = ebi_random_range(&seed, 1, LONGEST);
        const slong length = ebi_random_range(&seed, 1, LONGEST);
        const slong first = ebi_random_range(&seed, -200, 64 * length + 70);
        mp_limb_t sum[LONGEST], x[LONGEST];
        random_limbs(sum, size, &seed);
        random_limbs(x, LONGEST, &seed);
        get_unsigned(expected, sum, size);
        get_unsigned(term, x, length);
        shift_down(term, first);
        (round % 2 ? mpz_sub : mpz_add)(expected, expected, term);
        ebi_fixed_add(sum, size, x, length, first, round % 2);
        REQUIRE(congruent(sum, size, expected), "round %d", round);
    }
    mpz_clears(expected, term, NULL);
}

TEST(fixed_point_rounds_to_nearest_and_bounds_its_error)
{
    uint64_t seed = 9;
    MPFR_DECL_INIT(exact, 64L * LONGEST + 1);
    mpz_t z;
    mpz_init(z);
    for (int round = 0; round < ROUNDS; round++) {
        const slong size = ebi_random_range(&seed, 1, LONGEST);
        const slong unit = ebi_random_range(&seed, -500, 500);
        mp_limb_t x[LONGEST];
        mpfr_t c, expected;
        mpfr_inits2(ebi_random_range(&seed, 2, 64L * LONGEST), c, expected, NULL);
        random_limbs(x, size, &seed);
        get_signed(z, x, size);
        mpz_mul_si(z, z, round % 2 ? -1 : 1);
        mpfr_set_z_2exp(exact, z, unit, MPFR_RNDN);
        const bool tie = mpfr_min_prec(exact) == mpfr_get_prec(c) + 1;
        const int inexact = mpfr_set(expected, exact, tie ? MPFR_RNDA : MPFR_RNDN);
        const slong error = ebi_fixed_round(c, x, size, unit, round % 2);
        REQUIRE(mpfr_equal_p(c, expected) && !inexact == (error == EBI_EXACT), "round %d", round);
        mpfr_sub(exact, exact, c, MPFR_RNDA);
        mpfr_abs(exact, exact, MPFR_RNDN);
        REQUIRE(!inexact || mpfr_cmp_ui_2exp(exact, 1, error) <= 0, "error, round %d", round);
        mpfr_clears(c, expected, NULL);
    }
    mpz_clear(z);
}

TEST_LOOP(a_rounding_out_of_range_has_no_bound, 2)
{
    MPFR_DECL_INIT(c, 64);
    mp_limb_t one = 1;
    const slong unit = _i ? MPFR_EMAX_DEFAULT : MPFR_EMIN_DEFAULT - 2;
    ck_assert_int_eq(ebi_fixed_round(c, &one, 1, unit, false), EBI_UNBOUNDED);
}

TEST(the_truncated_product_is_mpfrs_toward_zero)
{
    uint64_t seed = 11;
    for (int round = 0; round < 5000; round++) {
        eb_mat x[3];
        for (int k = 0; k < 3; k++) {
            const slong bits =
                round % 5 ? ebi_random_range(&seed, 2, 520) : 64 * ebi_random_range(&seed, 1, 8);
            x[k] = test_random_mat(1, 1, EB_REAL, bits, &seed);
        }
        if (round % 50 == 0) {
            mpfr_set_si(x[0].re, round % 3 - 1, MPFR_RNDN);
        }
        eb_mat *out = round % 2 ? x : x + 2;
        eb_mat expected = ebi_mat_new(1, 1, EB_REAL, out->bits);
        mpfr_mul(expected.re, x[0].re, x[1].re, MPFR_RNDZ);
        ebi_mul_truncated(out->re, x[0].re, x[1].re);
        REQUIRE(test_mat_equal(out, &expected), "round %d", round);
        eb_mat_clear(&expected);
        for (int k = 0; k < 3; k++) {
            eb_mat_clear(x + k);
        }
    }
}
