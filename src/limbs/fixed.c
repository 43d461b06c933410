#include "limbs/fixed.h"

void ebi_fixed_load(mp_limb_t *out, slong size, slong unit, mpfr_srcptr x, bool negate)
{
    const bool regular = mpfr_regular_p(x);
    const slong length = regular ? ebi_limb_count(x) : 0;
    const slong first = regular ? unit - mpfr_get_exp(x) + length * FLINT_BITS : 0;
    ebi_limbs_extract(out, size, mpfr_custom_get_significand(x), length, first);
    ebi_limbs_negate_if(out, (mpfr_signbit(x) != 0) != negate, size);
}

void ebi_fixed_add(mp_limb_t *sum, slong size, const mp_limb_t *x, slong length, slong first,
                   bool negate)
{
    const slong start = first >> 6;
    const mp_limb_t flip = ebi_limb_mask(negate);
    mp_limb_t carry = negate;
    mp_limb_t low = ebi_limbs_at(x, length, start);
    for (slong l = 0; l < size; l++) {
        const mp_limb_t high = ebi_limbs_at(x, length, start + l + 1);
        const mp_limb_t limb = ebi_limb_shift_down(high, low, (int)(first & 63));
        carry = ebi_limb_add(sum + l, sum[l], limb ^ flip, carry);
        low = high;
    }
}

slong ebi_fixed_round(mpfr_ptr c, mp_limb_t *x, slong size, slong unit, bool negate)
{
    const bool negative = (slong)x[size - 1] < 0;
    ebi_limbs_negate_if(x, negative, size);
    while (size > 0 && x[size - 1] == 0) {
        size--;
    }
    if (size == 0) {
        mpfr_set_zero(c, 1);
        return EBI_EXACT;
    }
    const slong bits = mpfr_get_prec(c);
    const slong length = ebi_limb_count(c);
    const slong width = size * FLINT_BITS - __builtin_clzl(x[size - 1]);
    const slong half = width - bits - 1;
    const mp_limb_t ulp = (mp_limb_t)1 << (-bits & 63);
    mp_limb_t *out = mpfr_custom_get_significand(c);
    ebi_limbs_extract(out, length, x, size, width - length * FLINT_BITS);
    const mp_limb_t up = ebi_limbs_at(x, size, half >> 6) >> (half & 63) & 1;
    slong exponent = unit + width;
    if (__builtin_add_overflow(out[0] & -ulp, ulp & -up, out) &&
        (length == 1 || mpn_add_1(out + 1, out + 1, length - 1, 1))) {
        out[length - 1] = EBI_TOP_BIT;
        exponent++;
    }
    const int sign = 1 - 2 * (negative != negate);
    if (exponent < MPFR_EMIN_DEFAULT || exponent > MPFR_EMAX_DEFAULT) {
        (exponent < 0 ? mpfr_set_zero : mpfr_set_inf)(c, sign);
        return EBI_UNBOUNDED;
    }
    c->_mpfr_sign = sign;
    c->_mpfr_exp = exponent;
    return ebi_limbs_lowest_bit(x) > half ? EBI_EXACT : unit + half;
}
