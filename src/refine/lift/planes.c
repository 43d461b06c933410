#include "refine/lift/planes.h"

#include "limbs/fixed.h"

enum { HALF = 1 << (EBI_PLANE_BITS - 1), MASK = (1 << EBI_PLANE_BITS) - 1 };

void ebi_planes_set(double *out, slong stride, slong planes, mpfr_srcptr x, slong top,
                    mp_limb_t *scratch)
{
    ebi_fixed_load(scratch, ebi_planes_limbs(planes), top - planes * EBI_PLANE_BITS, x, false);
    slong carry = 0;
    for (slong l = planes - 1, first = 0; l >= 0; l--, first += EBI_PLANE_BITS) {
        const mp_limb_t *limb = scratch + (first >> 6);
        const slong rest = (slong)ebi_limb_shift_down(limb[1], limb[0], (int)(first & 63));
        const slong field = (l > 0 ? rest & MASK : rest) + carry;
        carry = l > 0 && field >= HALF;
        out[l * stride] = (double)(field - (carry << EBI_PLANE_BITS));
    }
}

void ebi_planes_get(mpfr_ptr x, const double *in, slong stride, slong planes, slong top,
                    mp_limb_t *scratch)
{
    slong carry = 0;
    slong size = 0;
    int filled = 0;
    mp_limb_t limb = 0;
    for (slong l = planes - 1; l >= 0; l--) {
        carry += (slong)in[l * stride];
        const mp_limb_t field = (mp_limb_t)carry & MASK;
        carry >>= EBI_PLANE_BITS;
        limb |= field << filled;
        filled += EBI_PLANE_BITS;
        if (filled >= FLINT_BITS) {
            filled -= FLINT_BITS;
            scratch[size++] = limb;
            limb = field >> (EBI_PLANE_BITS - filled);
        }
    }
    scratch[size++] = limb | (mp_limb_t)carry << filled;
    scratch[size++] = (mp_limb_t)(carry >> 1 >> (FLINT_BITS - 1 - filled));
    (void)ebi_fixed_round(x, scratch, size, top - planes * EBI_PLANE_BITS, false);
}
