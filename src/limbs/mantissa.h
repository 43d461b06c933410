/* The limbs of an MPFR number, in place. A regular x is +-mantissa 2^exponent, and the mantissa is
 * a fraction in [1/2, 1). */
#ifndef EBI_LIMBS_MANTISSA_H
#define EBI_LIMBS_MANTISSA_H

#include "limbs/limbs.h"

static inline slong ebi_limb_count(mpfr_srcptr x)
{
    return (slong)((ulong)(mpfr_get_prec(x) - 1) / FLINT_BITS) + 1;
}

/* The mantissa of a regular x times 2^64, too small by less than 1. */
static inline mp_limb_t ebi_mantissa_top(mpfr_srcptr x)
{
    const mp_limb_t *limbs = mpfr_custom_get_significand(x);
    return limbs[ebi_limb_count(x) - 1];
}

typedef struct {
    mp_limb_t *limb;
    slong size;
} ebi_mantissa;

/* The mantissa of a regular x, cut to `most` >= 1 limbs and without its low zero limbs. It is too
 * small by less than 2^(-64 most). */
static inline ebi_mantissa ebi_mantissa_leading(mpfr_srcptr x, slong most)
{
    const slong size = ebi_limb_count(x);
    mp_limb_t *limbs = mpfr_custom_get_significand(x);
    slong first = ebi_max(size - most, 0);
    while (limbs[first] == 0) {
        first++;
    }
    return (ebi_mantissa){limbs + first, size - first};
}

/* The e for which a regular x is an odd multiple of 2^e. */
static inline slong ebi_mantissa_lowest_bit(mpfr_srcptr x)
{
    return mpfr_get_exp(x) - ebi_limb_count(x) * FLINT_BITS +
           ebi_limbs_lowest_bit(mpfr_custom_get_significand(x));
}

#endif
