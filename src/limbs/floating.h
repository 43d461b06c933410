/* Floating-point numbers for the recurrences that count eigenvalues. They give up correct rounding,
 * zero and special values for speed: with a constant length, every loop here unrolls and the limbs
 * stay in registers. Errors are in ulps, units of the last limb of the result. */
#ifndef EBI_LIMBS_FLOATING_H
#define EBI_LIMBS_FLOATING_H

#include "core/compat.h"

#define EBI_LIMB_FUNCTION static inline __attribute__((always_inline))
#define EBI_EACH_LIMB _Pragma("GCC unroll 6") for

/* Longer numbers go through GMP. */
enum { EBI_SHORT_LIMBS = 6 };

typedef unsigned __int128 ebi_double_limb;

/* +-mantissa 2^(exponent - 64 length). It is normal if the mantissa's top bit is set. */
typedef struct {
    mp_limb_t *limb;
    slong exponent;
    mp_limb_t sign; /* all ones if negative, else 0 */
} ebi_limbs;

EBI_LIMB_FUNCTION mp_limb_t ebi_limb_top_mask(mp_limb_t limb)
{
    return 0 - (limb >> 63);
}

EBI_LIMB_FUNCTION void ebi_limbs_set(ebi_limbs *out, const ebi_limbs *x, slong length)
{
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        out->limb[i] = x->limb[i];
    }
    out->exponent = x->exponent;
    out->sign = x->sign;
}

/* out = x + (y xor flip) modulo 2^(64 length); a flip of all ones gives x - y - 1. */
EBI_LIMB_FUNCTION void ebi_limbs_add_flipped(mp_limb_t *out, const mp_limb_t *x, const mp_limb_t *y,
                                             mp_limb_t flip, slong length)
{
    mp_limb_t carry = 0;
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        mp_limb_t sum = 0;
        const bool first = __builtin_add_overflow(x[i], y[i] ^ flip, &sum);
        const bool second = __builtin_add_overflow(sum, carry, &sum);
        out[i] = sum;
        carry = (mp_limb_t)first + (mp_limb_t)second;
    }
}

EBI_LIMB_FUNCTION void ebi_limbs_flip(mp_limb_t *x, mp_limb_t flip, slong length)
{
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        x[i] ^= flip;
    }
}

/* out = x - y within 1 ulp, with exponent 0, for two's complement fractions less than 1/2 apart. */
EBI_LIMB_FUNCTION void ebi_limbs_difference(ebi_limbs *out, const mp_limb_t *x, const mp_limb_t *y,
                                            slong length)
{
    ebi_limbs_add_flipped(out->limb, x, y, ~(mp_limb_t)0, length);
    out->sign = ebi_limb_top_mask(out->limb[length - 1]);
    out->exponent = 0;
    ebi_limbs_flip(out->limb, out->sign, length);
}

/* out = x y within 8 ulps, not normalised. `out` is no operand and has room for twice the length.
 * A short product leaves out the columns under length - 1, which add up to less than `length` ulps.
 */
EBI_LIMB_FUNCTION void ebi_limbs_multiply(ebi_limbs *out, const ebi_limbs *x, const ebi_limbs *y,
                                          slong length)
{
    out->exponent = x->exponent + y->exponent;
    out->sign = x->sign ^ y->sign;
    if (length > EBI_SHORT_LIMBS) {
        slong used = length;
        while (used > 1 && x->limb[length - used] == 0) {
            used--;
        }
        if (used == length) {
            mpn_mul_n(out->limb, y->limb, x->limb, length);
        } else {
            mpn_mul(out->limb, y->limb, length, x->limb + length - used, used);
        }
        memmove(out->limb, out->limb + used, (size_t)length * sizeof(mp_limb_t));
        return;
    }
    ebi_double_limb sum = 0;
    EBI_EACH_LIMB(slong column = 0; column < length; column++)
    {
        mp_limb_t overflow = 0;
        EBI_EACH_LIMB(slong i = column; i < length; i++)
        {
            const ebi_double_limb term =
                (ebi_double_limb)x->limb[i] * y->limb[length - 1 + column - i];
            overflow += __builtin_add_overflow(sum, term, &sum);
        }
        if (column > 0) {
            out->limb[column - 1] = (mp_limb_t)sum;
        }
        sum = sum >> 64 | (ebi_double_limb)overflow << 64;
    }
    out->limb[length - 1] = (mp_limb_t)sum;
}

/* Divides the mantissa by 2^shift, for shift >= 1, within 1 ulp. */
EBI_LIMB_FUNCTION void ebi_limbs_shift_down(mp_limb_t *x, slong shift, slong length)
{
    if (__builtin_expect(shift > 64, 0)) {
        const slong words = ebi_min((shift - 1) / 64, length);
        const slong stride = length > EBI_SHORT_LIMBS ? words : 1;
        for (slong moved = 0; moved < words; moved += stride) {
            EBI_EACH_LIMB(slong i = 0; i < length; i++)
            {
                x[i] = i + stride < length ? x[i + stride] : 0;
            }
        }
    }
    const int right = (int)((shift - 1) & 63);
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        x[i] = x[i] >> 1 >> right | (i + 1 < length ? x[i + 1] << (63 - right) : 0);
    }
}

/* Makes x normal after setting its last bit, which moves it by at most 1 ulp and rules out zero. */
EBI_LIMB_FUNCTION void ebi_limbs_normalise(ebi_limbs *x, slong length)
{
    mp_limb_t *limb = x->limb;
    limb[0] |= 1;
    while (__builtin_expect(limb[length - 1] == 0, 0)) {
        slong words = 1;
        while (length > EBI_SHORT_LIMBS && limb[length - 1 - words] == 0) {
            words++;
        }
        EBI_EACH_LIMB(slong i = length - 1; i >= 0; i--)
        {
            limb[i] = i >= words ? limb[i - words] : 0;
        }
        x->exponent -= 64 * words;
    }
    const int left = __builtin_clzl(limb[length - 1]);
    EBI_EACH_LIMB(slong i = length - 1; i >= 0; i--)
    {
        limb[i] = limb[i] << left | (i > 0 ? limb[i - 1] >> 1 >> (63 - left) : 0);
    }
    x->exponent -= left;
}

/* out = x - y, normal, within 4 ulps at one more than the larger exponent. Destroys x and y. */
EBI_LIMB_FUNCTION void ebi_limbs_subtract(ebi_limbs *out, ebi_limbs *x, ebi_limbs *y, slong length)
{
    out->exponent = ebi_max(x->exponent, y->exponent) + 1;
    ebi_limbs_shift_down(x->limb, out->exponent - x->exponent, length);
    ebi_limbs_shift_down(y->limb, out->exponent - y->exponent, length);
    const mp_limb_t cancels = ~(x->sign ^ y->sign);
    ebi_limbs_add_flipped(out->limb, x->limb, y->limb, cancels, length);
    const mp_limb_t reversed = cancels & ebi_limb_top_mask(out->limb[length - 1]);
    ebi_limbs_flip(out->limb, reversed, length);
    out->sign = x->sign ^ reversed;
    ebi_limbs_normalise(out, length);
}

#endif
