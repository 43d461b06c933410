/* The Cholesky congruence of a definite pencil. */
#ifndef EBI_APPROXIMATE_PENCIL_H
#define EBI_APPROXIMATE_PENCIL_H

#include "matrix/dense.h"

/* B = L L* and C = L^-1 A L^-*, at the context's precision and in the field of the pencil. Both
 * outputs are for eb_mat_clear whatever the status; EB_NOT_REACHED if a pivot is not positive. */
eb_status ebi_reduce_pencil(eb_mat *c, eb_mat *l, const eb_mat *a, const eb_mat *b, eb_ctx *ctx);

#endif
