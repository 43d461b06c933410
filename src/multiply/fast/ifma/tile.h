/* The truncated product of two packed chunks, each eight lines by a run of inner indices.
 *
 * IFMA is unsigned, so an entry x is packed as x + beta, where beta is 2^51 in the leading digit.
 * With T the truncated product, T(x + beta, y + beta) - T(x + beta, beta) - T(beta, y + beta) +
 * T(beta, beta) is then close to x y, and is 0 if either is. Each chunk carries the sum of its own
 * share of the last three terms as a correction. */
#ifndef EBI_MULTIPLY_FAST_IFMA_TILE_H
#define EBI_MULTIPLY_FAST_IFMA_TILE_H

#include "multiply/fast/ifma/lanes.h"

#ifdef EBI_HAVE_IFMA

/* Operands have `a` and `b` digits; of their product's a + b the lowest `drop` are left out. */
typedef struct {
    slong a, b, drop;
} ebi_truncation;

static inline slong ebi_kept_digits(const ebi_truncation *t)
{
    return t->a + t->b - t->drop;
}

/* A chunk is its correction, one vector for each kept digit, and then one run of `length` vectors
 * for each digit: ascending in A and descending in B, so that the pairs of digits of one weight
 * form a single dot product. min(a, b) length must be at most 500.
 *
 * sum[8 d + j] is digit d of column j of the tile. There is one more digit than those kept. */
void ebi_tile_add(ebi_lanes *sum, const ebi_lanes *a, const ebi_lanes *b, slong length,
                  const ebi_truncation *t) EBI_IFMA;

#endif
#endif
