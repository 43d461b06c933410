/* The choice of solver for a dense working matrix. */
#ifndef EBI_APPROXIMATE_DIAGONALIZE_H
#define EBI_APPROXIMATE_DIAGONALIZE_H

#include "refine/refine.h"

/* Eigenvalues *d and eigenvectors *x of the Hermitian matrix `a` by the context's method, at least
 * as good as `goal`. Both own their storage, which is replaced; refinement starts from them unless
 * they are empty. EB_ERR_ARGUMENT for a method that gives no vectors. */
eb_status ebi_diagonalize(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal, eb_ctx *ctx);

/* Its peak storage, with that of `a`, for ebi_check_memory. */
double ebi_diagonalize_bytes(slong n, eb_field field, slong bits);

#endif
