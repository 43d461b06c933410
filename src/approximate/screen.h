/* Telling bad approximate eigenpairs from good ones. Nothing that is proved depends on the choice.
 */
#ifndef EBI_APPROXIMATE_SCREEN_H
#define EBI_APPROXIMATE_SCREEN_H

#include "matrix/dense.h"

/* Scales the columns to unit length, but for those that are zero. */
void ebi_normalize_columns(eb_mat *x, const eb_ctx *ctx);

/* Lists, in ascending order, the pairs (d[j], column j of x) of the Hermitian A, or of the definite
 * pencil (A, B), that are not bad, and returns how many there are. B may be NULL. A pair is bad if
 * its vector is zero, or if its residual reaches the value of better pairs and it nearly depends
 * on their vectors or is far worse than one of them and than most. */
slong ebi_screen_pairs(slong *good, const eb_mat *a, const eb_mat *b, const eb_mat *d,
                       const eb_mat *x, eb_ctx *ctx);

#endif
