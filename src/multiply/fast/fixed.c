/* From a sum in fixed point to an entry of C. */
#include "multiply/fast/fast.h"

slong ebi_fixed_store(mpfr_ptr c, ebi_update update, mp_limb_t *x, slong size, slong unit,
                      mp_limb_t *spare)
{
    const bool subtract = update == EBI_SUB;
    if (update == EBI_SET || mpfr_zero_p(c)) {
        return ebi_fixed_round(c, x, size, unit, subtract);
    }
    const mp_limb_t sign = ebi_limb_top_mask(x[size - 1]);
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
        carry = ebi_limb_add(spare + (l - first), spare[l - first], l < size ? x[l] : sign, carry);
    }
    return ebi_fixed_round(c, spare, end - first, unit + first * FLINT_BITS, subtract);
}
