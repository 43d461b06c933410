/* The data of a tridiagonal or arrowhead slicer. */
#ifndef EBI_CERTIFY_COUNTS_PACKED_H
#define EBI_CERTIFY_COUNTS_PACKED_H

#include "core/compat.h"

/* The matrix in units of 2^(scale + 2). Row k is 2 length + 1 limbs: d_k as a two's complement
 * fraction, then the normal mantissa and the exponent of the squared entry that joins row k to an
 * earlier one. Their leading limbs serve a shorter count. */
typedef struct {
    bool arrowhead;
    slong guard;
    slong length;
    mp_limb_t rows[];
} ebi_packed_matrix;

/* The limbs of floor(x 2^(64 length - exponent)), in two's complement. */
void ebi_pack_fraction(mp_limb_t *out, const arf_t x, slong exponent, slong length);

#endif
