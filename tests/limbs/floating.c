/* The arithmetic of the counts keeps the bounds that docs/proofs.md, "Sturm counts", assumes. */
#include "limbs/floating.h"
#include "limbs/numbers.h"

enum { EXACT_BITS = 4096 };

static void get_value(mpfr_ptr out, const ebi_floating *x, slong length)
{
    mpz_t view;
    mpfr_set_z_2exp(out, mpz_roinit_n(view, x->limb, x->sign ? -length : length),
                    x->exponent - 64 * length, MPFR_RNDN);
}

/* Whether x is within that many ulps, at the given exponent, of `exact`. */
static bool within(const ebi_floating *x, mpfr_srcptr exact, ulong ulps, slong exponent,
                   slong length)
{
    MPFR_DECL_INIT(error, EXACT_BITS);
    get_value(error, x, length);
    REQUIRE(mpfr_sub(error, error, exact, MPFR_RNDN) == 0, "the oracle rounded");
    mpfr_abs(error, error, MPFR_RNDN);
    return mpfr_cmp_ui_2exp(error, ulps, exponent - 64 * length) <= 0;
}

/* Fills in x, whose limbs are given, and sets `value` to it. */
static void draw(ebi_floating *x, mpfr_ptr value, slong length, uint64_t *seed)
{
    const slong spread = ebi_random(seed) % 2 ? 1 : 40 * length;
    random_limbs(x->limb, length, seed);
    x->exponent = ebi_random_range(seed, -spread, spread);
    x->sign = ebi_limb_mask(ebi_random(seed) % 2);
    get_value(value, x, length);
}

TEST_LOOP(floating_point_operations_keep_their_bounds, LONGEST)
{
    const slong length = _i + 1;
    uint64_t seed = 5;
    MPFR_DECL_INIT(u, EXACT_BITS);
    MPFR_DECL_INIT(v, EXACT_BITS);
    MPFR_DECL_INIT(exact, EXACT_BITS);
    for (int round = 0; round < ROUNDS / LONGEST; round++) {
        mp_limb_t room[3][2 * LONGEST] = {0};
        ebi_floating x = {room[0], 0, 0}, y = {room[1], 0, 0}, out = {room[2], 0, 0};
        draw(&x, u, length, &seed);
        draw(&y, v, length, &seed);
        if (round % 4 == 0) { /* all but the low limbs cancel */
            ebi_floating_set(&y, &x, length);
            random_limbs(y.limb, ebi_random_range(&seed, 0, length), &seed);
            get_value(v, &y, length);
        }
        mpfr_mul(exact, u, v, MPFR_RNDN);
        ebi_floating_multiply(&out, &x, &y, length);
        REQUIRE(within(&out, exact, 8, x.exponent + y.exponent, length), "product %d", round);

        ebi_floating_set(&out, &x, length);
        ebi_floating_normalise(&out, length);
        REQUIRE(within(&out, u, 1, x.exponent, length) && out.limb[length - 1] >= EBI_TOP_BIT,
                "normal form %d", round);

        const slong exponent = ebi_max(x.exponent, y.exponent) + 1;
        mpfr_sub(exact, u, v, MPFR_RNDN);
        ebi_floating_subtract(&out, &x, &y, length);
        REQUIRE(within(&out, exact, 4, exponent, length) && out.limb[length - 1] >= EBI_TOP_BIT,
                "subtraction %d", round);
    }
}

TEST(the_difference_of_fractions_is_within_an_ulp)
{
    uint64_t seed = 6;
    MPFR_DECL_INIT(exact, EXACT_BITS);
    mpz_t z;
    mpz_init(z);
    for (int round = 0; round < ROUNDS; round++) {
        const slong length = ebi_random_range(&seed, 1, LONGEST);
        mp_limb_t x[LONGEST], y[LONGEST], apart[LONGEST], room[LONGEST];
        ebi_floating out = {room, 1, 0};
        random_limbs(y, length, &seed);
        random_limbs(apart, length, &seed);
        apart[0] |= 1; /* not -1/2 */
        mpn_add_n(x, y, apart, length);
        get_signed(z, apart, length);
        mpfr_set_z_2exp(exact, z, -64 * length, MPFR_RNDN);
        ebi_floating_difference(&out, x, y, length);
        REQUIRE(within(&out, exact, 1, 0, length), "round %d", round);
    }
    mpz_clear(z);
}
