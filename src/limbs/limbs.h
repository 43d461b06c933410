/* The primitives of every hand-written arithmetic on limbs.
 *
 * A number is an array of 64-bit limbs, lowest first. An ulp is one unit of its lowest limb, and a
 * function is exact unless it states an error. A mask or a flip is 0 or all ones; x xor a flip of
 * all ones is -x - 1 ulp. With a constant length the loops unroll, and limbs stay in registers. */
#ifndef EBI_LIMBS_LIMBS_H
#define EBI_LIMBS_LIMBS_H

#include "core/compat.h"

#define EBI_LIMB_FUNCTION static inline __attribute__((always_inline))
#define EBI_EACH_LIMB _Pragma("GCC unroll 6") for
#define EBI_TOP_BIT ((mp_limb_t)1 << 63)

_Static_assert(GMP_NUMB_BITS == 64, "limbs have 64 bits");

__extension__ typedef unsigned __int128 ebi_double_limb;

/* Single limbs. */

EBI_LIMB_FUNCTION mp_limb_t ebi_limb_mask(bool set)
{
    return 0 - (mp_limb_t)set;
}

/* The top bit as a mask: what extends a number in two's complement. */
EBI_LIMB_FUNCTION mp_limb_t ebi_limb_top_mask(mp_limb_t limb)
{
    return 0 - (limb >> 63);
}

/* The low limb of (high, low) / 2^shift, for 0 <= shift < 64. */
EBI_LIMB_FUNCTION mp_limb_t ebi_limb_shift_down(mp_limb_t high, mp_limb_t low, int shift)
{
    return low >> shift | high << 1 << (63 - shift);
}

/* The high limb of (high, low) 2^shift, for 0 <= shift < 64. */
EBI_LIMB_FUNCTION mp_limb_t ebi_limb_shift_up(mp_limb_t high, mp_limb_t low, int shift)
{
    return high << shift | low >> 1 >> (63 - shift);
}

/* *out = x + y + carry, for a carry of 0 or 1. Returns the next carry. */
EBI_LIMB_FUNCTION mp_limb_t ebi_limb_add(mp_limb_t *out, mp_limb_t x, mp_limb_t y, mp_limb_t carry)
{
    mp_limb_t sum = 0;
    const bool first = __builtin_add_overflow(x, y, &sum);
    const bool second = __builtin_add_overflow(sum, carry, &sum);
    *out = sum;
    return (mp_limb_t)first + (mp_limb_t)second;
}

/* Arrays of limbs. Results are modulo 2^(64 length). */

/* Limb i of x, and 0 for any i outside it. */
EBI_LIMB_FUNCTION mp_limb_t ebi_limbs_at(const mp_limb_t *x, slong length, slong i)
{
    return (ulong)i < (ulong)length ? x[i] : 0;
}

/* The place of the lowest set bit of x, which is not zero. */
EBI_LIMB_FUNCTION slong ebi_limbs_lowest_bit(const mp_limb_t *x)
{
    slong i = 0;
    while (x[i] == 0) {
        i++;
    }
    return 64 * i + __builtin_ctzl(x[i]);
}

/* x = its top bit alone: the fraction 1/2. */
EBI_LIMB_FUNCTION void ebi_limbs_set_half(mp_limb_t *x, slong length)
{
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        x[i] = i + 1 < length ? 0 : EBI_TOP_BIT;
    }
}

EBI_LIMB_FUNCTION void ebi_limbs_flip(mp_limb_t *x, mp_limb_t flip, slong length)
{
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        x[i] ^= flip;
    }
}

/* x = -x if asked, without a branch, as signs are unpredictable. */
EBI_LIMB_FUNCTION void ebi_limbs_negate_if(mp_limb_t *x, bool negate, slong length)
{
    const mp_limb_t flip = ebi_limb_mask(negate);
    mp_limb_t carry = negate;
    for (slong i = 0; i < length; i++) {
        carry = __builtin_add_overflow(x[i] ^ flip, carry, x + i);
    }
}

/* out = x + (y xor flip): the sum, or the difference less 1 ulp. */
EBI_LIMB_FUNCTION void ebi_limbs_add_flipped(mp_limb_t *out, const mp_limb_t *x, const mp_limb_t *y,
                                             mp_limb_t flip, slong length)
{
    mp_limb_t carry = 0;
    EBI_EACH_LIMB(slong i = 0; i < length; i++)
    {
        carry = ebi_limb_add(out + i, x[i], y[i] ^ flip, carry);
    }
}

/* out = x / 2^first for an unsigned x and any `first`, too small by less than 1 ulp. */
EBI_LIMB_FUNCTION void ebi_limbs_extract(mp_limb_t *out, slong length, const mp_limb_t *x,
                                         slong x_length, slong first)
{
    const slong start = first >> 6;
    mp_limb_t low = ebi_limbs_at(x, x_length, start);
    for (slong i = 0; i < length; i++) {
        const mp_limb_t high = ebi_limbs_at(x, x_length, start + i + 1);
        out[i] = ebi_limb_shift_down(high, low, (int)(first & 63));
        low = high;
    }
}

/* Short products of unsigned fractions, or sums of them, column by column.
 *
 * Column c holds the products x[i] y[j] with i + j = length - 1 + c, and gives limb c - 1 of the
 * result; the carry out of the last column is the top limb. What lies under column 0 is left out,
 * which costs less than 1 ulp for each x[i] but the top one. Dropping the limb of column 0 costs
 * less than 1 more. So a sum of p products is too small by less than p (length - 1) + 1 ulps. */
typedef struct {
    ebi_double_limb low;
    mp_limb_t high;
} ebi_column;

/* sum += column c of x (y xor flip). */
EBI_LIMB_FUNCTION void ebi_column_add(ebi_column *sum, const mp_limb_t *x, const mp_limb_t *y,
                                      mp_limb_t flip, slong c, slong length)
{
    EBI_EACH_LIMB(slong i = c; i < length; i++)
    {
        const ebi_double_limb term = (ebi_double_limb)x[i] * (y[length - 1 + c - i] ^ flip);
        sum->low += term;
        sum->high += sum->low < term;
    }
}

/* Ends column c <= length: stores its limb, and keeps the carry for the next. */
EBI_LIMB_FUNCTION void ebi_column_end(mp_limb_t *out, ebi_column *sum, slong c)
{
    if (c > 0) {
        out[c - 1] = (mp_limb_t)sum->low;
    }
    sum->low = sum->low >> 64 | (ebi_double_limb)sum->high << 64;
    sum->high = 0;
}

/* out = x y, too small by less than `length` ulps. `out` is no factor. */
EBI_LIMB_FUNCTION void ebi_limbs_short_product(mp_limb_t *out, const mp_limb_t *x,
                                               const mp_limb_t *y, slong length)
{
    ebi_column sum = {0, 0};
    EBI_EACH_LIMB(slong c = 0; c < length; c++)
    {
        ebi_column_add(&sum, x, y, 0, c, length);
        ebi_column_end(out, &sum, c);
    }
    ebi_column_end(out, &sum, length);
}

#endif
