/* Arrays of limbs for the tests, and their values in GMP. */
#ifndef TESTS_LIMBS_NUMBERS_H
#define TESTS_LIMBS_NUMBERS_H

#include "limbs/limbs.h"
#include "support/test.h"

enum { LONGEST = 10, ROUNDS = 20000 };

/* Most limbs are extreme, so that carries run far and bounds are nearly reached. */
static inline void random_limbs(mp_limb_t *x, slong length, uint64_t *seed)
{
    const mp_limb_t extreme[] = {0, 0, 1, EBI_TOP_BIT, ~UWORD(0), ~UWORD(0)};
    for (slong i = 0; i < length; i++) {
        const slong kind = ebi_random_range(seed, 0, COUNT_OF(extreme) + 2);
        x[i] = kind < COUNT_OF(extreme) ? extreme[kind] : ebi_random(seed);
    }
}

static inline void get_unsigned(mpz_t out, const mp_limb_t *x, slong length)
{
    mpz_import(out, (size_t)length, -1, sizeof *x, 0, 0, x);
}

static inline void get_signed(mpz_t out, const mp_limb_t *x, slong length)
{
    get_unsigned(out, x, length);
    if (x[length - 1] >= EBI_TOP_BIT) {
        mpz_cdiv_r_2exp(out, out, (ulong)(64 * length));
    }
}

/* z = floor(z / 2^shift), for any shift. */
static inline void shift_down(mpz_t z, slong shift)
{
    (shift >= 0 ? mpz_fdiv_q_2exp : mpz_mul_2exp)(z, z, (ulong)labs(shift));
}

/* Whether expected - x, modulo 2^(64 length), is below `bound`. Destroys `expected`. */
static inline bool falls_short_by_less(const mp_limb_t *x, slong length, mpz_t expected,
                                       slong bound)
{
    mpz_t view;
    mpz_sub(expected, expected, mpz_roinit_n(view, x, length));
    mpz_fdiv_r_2exp(expected, expected, (ulong)(64 * length));
    return mpz_cmp_si(expected, bound) < 0;
}

static inline bool congruent(const mp_limb_t *x, slong length, mpz_t expected)
{
    return falls_short_by_less(x, length, expected, 1);
}

#endif
