/* Between MPFR numbers and fixed point, by direct access to limbs. */
#include "limbs/truncate.h"
#include "multiply/fast/fast.h"

static inline mp_limb_t limb_or_zero(const mp_limb_t *x, slong size, slong l)
{
    return (ulong)l < (ulong)size ? x[l] : 0;
}

/* The limb that starts at bit `shift` < 64 of `low`. */
static inline mp_limb_t funnel(mp_limb_t low, mp_limb_t high, int shift)
{
    return low >> shift | high << 1 << (FLINT_BITS - 1 - shift);
}

/* out = x / 2^first, modulo its size. */
static inline void extract(mp_limb_t *out, slong size, const mp_limb_t *x, slong length,
                           slong first)
{
    const slong start = first >> 6;
    mp_limb_t low = limb_or_zero(x, length, start);
    for (slong l = 0; l < size; l++) {
        const mp_limb_t high = limb_or_zero(x, length, start + l + 1);
        out[l] = funnel(low, high, (int)(first & 63));
        low = high;
    }
}

static inline mp_limb_t add_with_carry(mp_limb_t *sum, mp_limb_t x, mp_limb_t carry)
{
    mp_limb_t partial = 0;
    const bool wrapped = __builtin_add_overflow(*sum, x, &partial);
    return (mp_limb_t)wrapped + __builtin_add_overflow(partial, carry, sum);
}

/* Signs are unpredictable, so this does not branch. */
static inline void negate_if(mp_limb_t *x, slong size, bool negate)
{
    const mp_limb_t flip = -(mp_limb_t)negate;
    mp_limb_t carry = negate;
    for (slong l = 0; l < size; l++) {
        carry = __builtin_add_overflow(x[l] ^ flip, carry, x + l);
    }
}

void ebi_fixed_load(mp_limb_t *out, slong size, slong unit, mpfr_srcptr x, bool negate)
{
    const bool regular = mpfr_regular_p(x);
    const slong length = regular ? ebi_limb_count(x) : 0;
    const slong first = regular ? unit - mpfr_get_exp(x) + length * FLINT_BITS : 0;
    extract(out, size, mpfr_custom_get_significand(x), length, first);
    negate_if(out, size, (mpfr_signbit(x) != 0) != negate);
}

void ebi_fixed_add(mp_limb_t *sum, slong size, const mp_limb_t *x, slong length, slong first,
                   bool negate)
{
    const slong start = first >> 6;
    const mp_limb_t flip = -(mp_limb_t)negate;
    mp_limb_t carry = negate;
    mp_limb_t low = limb_or_zero(x, length, start);
    for (slong l = 0; l < size; l++) {
        const mp_limb_t high = limb_or_zero(x, length, start + l + 1);
        carry = add_with_carry(sum + l, funnel(low, high, (int)(first & 63)) ^ flip, carry);
        low = high;
    }
}

/* c = x or -x, to nearest with ties away from zero. */
static slong round_into(mpfr_ptr c, mp_limb_t *x, slong size, slong unit, bool negate)
{
    const bool negative = (slong)x[size - 1] < 0;
    negate_if(x, size, negative);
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
    extract(out, length, x, size, width - length * FLINT_BITS);
    const mp_limb_t up = limb_or_zero(x, size, half >> 6) >> (half & 63) & 1;
    slong exponent = unit + width;
    if (__builtin_add_overflow(out[0] & -ulp, ulp & -up, out) &&
        (length == 1 || mpn_add_1(out + 1, out + 1, length - 1, 1))) {
        out[length - 1] = (mp_limb_t)1 << (FLINT_BITS - 1);
        exponent++;
    }
    const int sign = 1 - 2 * (negative != negate);
    if (exponent < MPFR_EMIN_DEFAULT || exponent > MPFR_EMAX_DEFAULT) {
        (exponent < 0 ? mpfr_set_zero : mpfr_set_inf)(c, sign);
        return EBI_UNBOUNDED;
    }
    c->_mpfr_sign = sign;
    c->_mpfr_exp = exponent;
    slong l = 0;
    while (x[l] == 0) {
        l++;
    }
    return l * FLINT_BITS + __builtin_ctzl(x[l]) > half ? EBI_EXACT : unit + half;
}

slong ebi_fixed_store(mpfr_ptr c, ebi_update update, mp_limb_t *x, slong size, slong unit,
                      mp_limb_t *spare)
{
    const bool subtract = update == EBI_SUB;
    if (update == EBI_SET || mpfr_zero_p(c)) {
        return round_into(c, x, size, unit, subtract);
    }
    const mp_limb_t sign = (mp_limb_t)((slong)x[size - 1] >> (FLINT_BITS - 1));
    while (size > 0 && x[size - 1] == sign) {
        size--;
    }
    if (!mpfr_regular_p(c) || (size == 0 && sign == 0)) {
        return EBI_EXACT;
    }
    /* c - x = -(x - c). The sum is formed in limbs first .. end - 1 of x. They hold the larger
     * term whole, and the smaller too unless that is far too small to cancel it. */
    const slong length = ebi_limb_count(c);
    const slong c_end = ((mpfr_get_exp(c) - unit) >> 6) + 1;
    const slong end = ebi_max(size, c_end) + 1;
    const slong first = ebi_max(ebi_min(0, c_end - length - 1), end - ebi_max(size, length) - 3);
    ebi_fixed_load(spare, end - first, unit + first * FLINT_BITS, c, subtract);
    mp_limb_t carry = 0;
    for (slong l = ebi_max(first, 0); l < end; l++) {
        carry = add_with_carry(spare + (l - first), l < size ? x[l] : sign, carry);
    }
    return round_into(c, spare, end - first, unit + first * FLINT_BITS, subtract);
}
