/* Fixed point, to and from MPFR: `size` limbs in two's complement that count units of 2^unit. */
#ifndef EBI_LIMBS_FIXED_H
#define EBI_LIMBS_FIXED_H

#include "limbs/mantissa.h"

/* Exponents of a rounding error that is zero, and of one that is unbounded. */
#define EBI_EXACT (-(WORD(1) << 60))
#define EBI_UNBOUNDED (WORD(1) << 60)

/* out = x, or -x, truncated toward zero by less than a unit; 0 if x is not finite. It must fit. */
void ebi_fixed_load(mp_limb_t *out, slong size, slong unit, mpfr_srcptr x, bool negate);

/* sum += x / 2^first, or -= it, for an unsigned x of `length` limbs and any `first`. The quotient
 * is truncated by less than a unit. */
void ebi_fixed_add(mp_limb_t *sum, slong size, const mp_limb_t *x, slong length, slong first,
                   bool negate);

/* c = x, or -x, to nearest with ties away from zero. Destroys x. Returns e with an error of at most
 * 2^e, or EBI_EXACT, or EBI_UNBOUNDED out of MPFR's default range. */
slong ebi_fixed_round(mpfr_ptr c, mp_limb_t *x, slong size, slong unit, bool negate);

#endif
