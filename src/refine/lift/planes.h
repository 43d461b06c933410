/* Numbers as planes of doubles. Private to this folder.
 *
 * For planes of `width` bits, plane l of a number holds an integer, which counts units of
 * 2^(-width (l + 1)). A vector keeps each plane together, so that BLAS and vector instructions can
 * work on it. */
#ifndef EBI_REFINE_LIFT_PLANES_H
#define EBI_REFINE_LIFT_PLANES_H

#include "matrix/dense.h"

enum { EBI_WIDEST_PLANE = 27 };

/* `count` planes, `stride` apart, of a number over 2^top. */
typedef struct {
    slong width, count, stride, top;
} ebi_planes;

static inline slong ebi_planes_for(slong bits, slong width)
{
    return (bits + width - 1) / width;
}

/* Limbs of scratch space for the two conversions. */
static inline slong ebi_planes_limbs(slong count)
{
    return count * EBI_WIDEST_PLANE / FLINT_BITS + 3;
}

/* Truncates x, which must be below 2^(top + 20). All planes but the first are at most half a unit
 * of the one before. */
void ebi_planes_set(double *out, const ebi_planes *form, mpfr_srcptr x, mp_limb_t *scratch);

/* Rounds to the precision of x. */
void ebi_planes_get(mpfr_ptr x, const double *in, const ebi_planes *form, mp_limb_t *scratch);

#endif
