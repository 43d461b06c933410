/* The primitives against GMP. */
#include "limbs/numbers.h"

TEST(single_limbs_add_and_shift_as_in_gmp)
{
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        mp_limb_t x[2], out[2], sum = 0;
        random_limbs(x, 2, &seed);
        const int shift = round % 63 + 1;
        mpn_rshift(out, x, 2, (unsigned)shift);
        REQUIRE(ebi_limb_shift_down(x[1], x[0], shift) == out[0], "down, round %d", round);
        mpn_lshift(out, x, 2, (unsigned)shift);
        REQUIRE(ebi_limb_shift_up(x[1], x[0], shift) == out[1], "up, round %d", round);
        REQUIRE(ebi_limb_shift_down(x[1], x[0], 0) == x[0] &&
                    ebi_limb_shift_up(x[1], x[0], 0) == x[1],
                "no shift, round %d", round);
        const mp_limb_t carry = (mp_limb_t)round % 2;
        out[1] = mpn_add_1(out, x, 1, x[1]);
        mpn_add_1(out, out, 2, carry);
        REQUIRE(ebi_limb_add(&sum, x[0], x[1], carry) == out[1] && sum == out[0], "round %d",
                round);
        REQUIRE(ebi_limb_top_mask(x[0]) == ebi_limb_mask((slong)x[0] < 0), "round %d", round);
    }
}

TEST(sums_flips_and_negation_are_exact)
{
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        const slong length = ebi_random_range(&seed, 1, LONGEST);
        const bool negate = round % 2;
        mp_limb_t x[LONGEST] = {0}, y[LONGEST] = {0}, out[LONGEST], expected[LONGEST];
        random_limbs(x, length, &seed);
        random_limbs(y, length, &seed);
        (negate ? mpn_sub_n : mpn_add_n)(expected, x, y, length);
        mpn_sub_1(expected, expected, length, negate);
        ebi_limbs_add_flipped(out, x, y, ebi_limb_mask(negate), length);
        REQUIRE(mpn_cmp(out, expected, length) == 0, "sum, round %d", round);
        (negate ? mpn_com : mpn_copyi)(expected, x, length);
        ebi_limbs_flip(x, ebi_limb_mask(negate), length);
        REQUIRE(mpn_cmp(x, expected, length) == 0, "flip, round %d", round);
        mpn_copyi(expected, y, length);
        if (negate) {
            mpn_neg(expected, y, length);
        }
        ebi_limbs_negate_if(y, negate, length);
        REQUIRE(mpn_cmp(y, expected, length) == 0, "negation, round %d", round);
        REQUIRE(mpn_zero_p(x, length) || ebi_limbs_lowest_bit(x) == (slong)mpn_scan1(x, 0),
                "lowest bit, round %d", round);
        ebi_limbs_set_half(x, length);
        REQUIRE((slong)mpn_scan1(x, 0) == 64 * length - 1, "half, round %d", round);
    }
}

TEST(extraction_rounds_down_at_any_shift)
{
    uint64_t seed = 3;
    mpz_t expected;
    mpz_init(expected);
    for (int round = 0; round < ROUNDS; round++) {
        const slong length = ebi_random_range(&seed, 1, LONGEST);
        const slong x_length = ebi_random_range(&seed, 0, LONGEST);
        const slong first = ebi_random_range(&seed, -64 * length - 70, 64 * x_length + 70);
        mp_limb_t x[LONGEST], out[LONGEST];
        random_limbs(x, LONGEST, &seed);
        ebi_limbs_extract(out, length, x, x_length, first);
        get_unsigned(expected, x, x_length);
        shift_down(expected, first);
        REQUIRE(congruent(out, length, expected), "round %d", round);
    }
    mpz_clear(expected);
}

TEST(short_products_are_too_small_by_less_than_their_bound)
{
    enum { MOST_TERMS = 4 };
    uint64_t seed = 4;
    mpz_t exact, u, v;
    mpz_inits(exact, u, v, NULL);
    for (int round = 0; round < ROUNDS; round++) {
        const slong length = ebi_random_range(&seed, 1, LONGEST);
        const slong terms = ebi_random_range(&seed, 1, MOST_TERMS);
        mp_limb_t x[MOST_TERMS][LONGEST], y[MOST_TERMS][LONGEST], flip[MOST_TERMS], out[LONGEST];
        mpz_set_ui(exact, 0);
        for (slong t = 0; t < terms; t++) {
            random_limbs(x[t], length, &seed);
            random_limbs(y[t], length, &seed);
            get_unsigned(u, x[t], length);
            get_unsigned(v, y[t], length);
            mpz_addmul(exact, u, v);
            mpz_mul(u, u, v);
            shift_down(u, 64 * length);
            ebi_limbs_short_product(out, x[t], y[t], length);
            REQUIRE(falls_short_by_less(out, length, u, length), "product, round %d", round);
            flip[t] = ebi_limb_mask(ebi_random(&seed) % 2);
            ebi_limbs_flip(y[t], flip[t], length);
        }
        ebi_column sum = {0, 0};
        for (slong c = 0; c <= length; c++) {
            for (slong t = 0; t < terms; t++) {
                ebi_column_add(&sum, x[t], y[t], flip[t], c, length);
            }
            ebi_column_end(out, &sum, c);
        }
        shift_down(exact, 64 * length);
        REQUIRE(falls_short_by_less(out, length, exact, terms * (length - 1) + 1), "sum, round %d",
                round);
    }
    mpz_clears(exact, u, v, NULL);
}
