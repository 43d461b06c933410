/* Eigenvectors of a real symmetric tridiagonal matrix T for known eigenvalues. */
#ifndef EBI_TRIDIAGONAL_SLICING_INVERSE_ITERATION_H
#define EBI_TRIDIAGONAL_SLICING_INVERSE_ITERATION_H

#include "matrix/dense.h"

enum {
    EBI_ITERATION_GUARD = 48, /* bits that the vectors carry beyond ctx->bits */
    EBI_ITERATION_SLACK = 10, /* bits that a residual may lose */
    EBI_ITERATION_VECTORS = 8 /* real vectors of working storage */
};

/* Sets the real n x k matrix `x` to unit eigenvectors of the nonzero T with diagonal d and
 * off-diagonal e. `values` ascend and are right to about 2^-b |T|, where b = ctx->bits. Neighbours
 * that are close, or that have the same number in `cluster`, get orthogonal vectors. Returns
 * whether each residual fell to about 2^(EBI_ITERATION_SLACK - b) |T|; false after a cancellation.
 * A step costs O(n), and O(n) more for each vector to stay orthogonal to. */
bool ebi_inverse_iteration(eb_mat *x, const eb_mat *d, const eb_mat *e, const eb_mat *values,
                           const slong *cluster, eb_ctx *ctx);

#endif
