/* Floating-point numbers for the recurrences that count eigenvalues. They give up correct rounding,
 * zero and special values for speed. Errors are in ulps, units of the last limb of the result. */
#ifndef EBI_LIMBS_FLOATING_H
#define EBI_LIMBS_FLOATING_H

#include "limbs/limbs.h"

/* Longer numbers go through GMP. */
enum { EBI_SHORT_LIMBS = 6 };

/* +-mantissa 2^(exponent - 64 length). It is normal if the mantissa's top bit is set. */
typedef struct {
    mp_limb_t *limb;
    slong exponent;
    mp_limb_t sign; /* all ones if negative, else 0 */
} ebi_floating;

EBI_LIMB_FUNCTION void ebi_floating_set(ebi_floating *out, const ebi_floating *x, slong length)
{
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        out->limb[i] = x->limb[i];
    }
    out->exponent = x->exponent;
    out->sign = x->sign;
}

/* out = x - y within 1 ulp, with exponent 0, for two's complement fractions less than 1/2 apart. */
EBI_LIMB_FUNCTION void ebi_floating_difference(ebi_floating *out, const mp_limb_t *x,
                                               const mp_limb_t *y, slong length)
{
    ebi_limbs_add_flipped(out->limb, x, y, ~(mp_limb_t)0, length);
    out->sign = ebi_limb_top_mask(out->limb[length - 1]);
    out->exponent = 0;
    ebi_limbs_flip(out->limb, out->sign, length);
}

/* out = x y within 8 ulps, not normalised. `out` is no operand and has room for twice the length.
 */
EBI_LIMB_FUNCTION void ebi_floating_multiply(ebi_floating *out, const ebi_floating *x,
                                             const ebi_floating *y, slong length)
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
    ebi_limbs_short_product(out->limb, x->limb, y->limb, length);
}

/* Divides the mantissa by 2^shift, for shift >= 1, within 1 ulp. */
EBI_LIMB_FUNCTION void ebi_floating_align(mp_limb_t *x, slong shift, slong length)
{
    if (__builtin_expect(shift >= 64, 0)) {
        const slong words = ebi_min(shift / 64, length);
        const slong stride = length > EBI_SHORT_LIMBS ? words : 1;
        for (slong moved = 0; moved < words; moved += stride) {
            EBI_EACH_LIMB(slong i = 0; i < length; i++)
            {
                x[i] = i + stride < length ? x[i + stride] : 0;
            }
        }
    }
    const int right = (int)(shift & 63);
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        x[i] = ebi_limb_shift_down(i + 1 < length ? x[i + 1] : 0, x[i], right);
    }
}

/* Makes x normal after setting its last bit, which moves it by at most 1 ulp and rules out zero. */
EBI_LIMB_FUNCTION void ebi_floating_normalise(ebi_floating *x, slong length)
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
        limb[i] = ebi_limb_shift_up(limb[i], i > 0 ? limb[i - 1] : 0, left);
    }
    x->exponent -= left;
}

/* out = x - y, normal, within 4 ulps at one more than the larger exponent. Destroys x and y. */
EBI_LIMB_FUNCTION void ebi_floating_subtract(ebi_floating *out, ebi_floating *x, ebi_floating *y,
                                             slong length)
{
    out->exponent = ebi_max(x->exponent, y->exponent) + 1;
    ebi_floating_align(x->limb, out->exponent - x->exponent, length);
    ebi_floating_align(y->limb, out->exponent - y->exponent, length);
    const mp_limb_t cancels = ~(x->sign ^ y->sign);
    ebi_limbs_add_flipped(out->limb, x->limb, y->limb, cancels, length);
    const mp_limb_t reversed = cancels & ebi_limb_top_mask(out->limb[length - 1]);
    ebi_limbs_flip(out->limb, reversed, length);
    out->sign = x->sign ^ reversed;
    ebi_floating_normalise(out, length);
}

#endif
