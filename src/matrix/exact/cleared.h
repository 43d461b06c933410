/* Matrices whose entries have a short common denominator, such as decimals. Cleared of it, they are
 * exact in far fewer bits than a working precision. */
#ifndef EBI_MATRIX_EXACT_CLEARED_H
#define EBI_MATRIX_EXACT_CLEARED_H

#include "matrix/exact.h"

/* The midpoints of A are those of `matrix` over `denominator`. */
typedef struct {
    eb_exact matrix; /* it borrows from A, and has no radii */
    fmpz_t denominator;
    slong bits; /* its entries are integers of at most so many bits; 0 if they are A's own */
} ebi_cleared;

/* Clears the denominators, unless that takes integers of more than `most_bits` bits. */
void ebi_cleared_init(ebi_cleared *out, const eb_exact *a, slong most_bits);
void ebi_cleared_clear(ebi_cleared *cleared);

/* The `bits` that this would set, or a little more; without the memory for the integers. */
slong ebi_cleared_bits(const eb_exact *a, slong most_bits);

#endif
