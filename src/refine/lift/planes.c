#include "refine/lift/planes.h"

#include "limbs/fixed.h"

void ebi_planes_set(double *out, const ebi_planes *form, mpfr_srcptr x, mp_limb_t *scratch)
{
    const slong width = form->width;
    const slong base = WORD(1) << width;
    ebi_fixed_load(scratch, form->count * width / FLINT_BITS + 2, form->top - form->count * width,
                   x, false);
    slong carry = 0;
    for (slong l = form->count - 1, first = 0; l >= 0; l--, first += width) {
        const mp_limb_t *limb = scratch + (first >> 6);
        const slong rest = (slong)ebi_limb_shift_down(limb[1], limb[0], (int)(first & 63));
        const slong field = (l > 0 ? rest & (base - 1) : rest) + carry;
        carry = l > 0 && field >= base / 2;
        out[l * form->stride] = (double)(field - carry * base);
    }
}

void ebi_planes_get(mpfr_ptr x, const double *in, const ebi_planes *form, mp_limb_t *scratch)
{
    const int width = (int)form->width;
    const mp_limb_t mask = (UWORD(1) << width) - 1;
    const slong stride = form->stride;
    slong carry = 0;
    slong size = 0;
    int filled = 0;
    mp_limb_t limb = 0;
    for (slong l = form->count - 1; l >= 0; l--) {
        carry += (slong)in[l * stride];
        const mp_limb_t field = (mp_limb_t)carry & mask;
        carry >>= width;
        limb |= field << filled;
        filled += width;
        if (filled >= FLINT_BITS) {
            filled -= FLINT_BITS;
            scratch[size++] = limb;
            limb = field >> (width - filled);
        }
    }
    scratch[size++] = limb | (mp_limb_t)carry << filled;
    scratch[size++] = (mp_limb_t)(carry >> 1 >> (FLINT_BITS - 1 - filled));
    (void)ebi_fixed_round(x, scratch, size, form->top - form->count * width, false);
}
