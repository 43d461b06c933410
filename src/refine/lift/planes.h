/* Numbers as planes of doubles. Private to this folder.
 *
 * Plane l of a number holds an integer, which counts units of 2^(-EBI_PLANE_BITS (l + 1)). A vector
 * keeps each plane together, so that BLAS and vector instructions can work on it. */
#ifndef EBI_REFINE_LIFT_PLANES_H
#define EBI_REFINE_LIFT_PLANES_H

#include "matrix/dense.h"

enum { EBI_PLANE_BITS = 27 };

#define EBI_PLANE_UNIT 0x1p-27

static inline slong ebi_planes_for(slong bits)
{
    return (bits + EBI_PLANE_BITS - 1) / EBI_PLANE_BITS;
}

/* Limbs of scratch space for the two conversions. */
static inline slong ebi_planes_limbs(slong planes)
{
    return planes * EBI_PLANE_BITS / FLINT_BITS + 3;
}

/* The planes of x 2^-top, truncated, `stride` apart. All but the first are at most half a unit of
 * the one before; x 2^-top must be below 2^20. */
void ebi_planes_set(double *out, slong stride, slong planes, mpfr_srcptr x, slong top,
                    mp_limb_t *scratch);

/* x = 2^top times the number, rounded. */
void ebi_planes_get(mpfr_ptr x, const double *in, slong stride, slong planes, slong top,
                    mp_limb_t *scratch);

#endif
