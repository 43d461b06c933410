/* Iterative refinement of a double-precision eigendecomposition, after Ogita and Aishima. */
#ifndef EBI_REFINE_REFINE_H
#define EBI_REFINE_REFINE_H

#include "matrix/dense.h"

typedef enum {
    /* Vectors just long enough for their Rayleigh quotients to have the full precision. */
    EBI_REFINE_VALUES,
    /* Residuals at the full precision. Vectors whose values are g apart, relative to the norm, may
     * fail to be orthogonal by 2^-b / g. */
    EBI_REFINE_VECTORS,
    /* The same, and orthonormal at the full precision. */
    EBI_REFINE_BASIS
} ebi_refine_goal;

/* Makes *d and *x, which must be empty, LAPACK's eigenvalues and eigenvectors of the Hermitian
 * matrix `a`. EB_NOT_REACHED if LAPACK fails. */
eb_status ebi_refine_start(eb_mat *d, eb_mat *x, const eb_mat *a, eb_ctx *ctx);

/* Refines eigenvalues *d (ascending) and eigenvectors *x of `a` to ctx->bits. Both own their
 * storage, which is replaced as they grow: empty ones start from ebi_refine_start, and others are
 * taken to be about as accurate as x is long. EB_NOT_REACHED if even LAPACK's start is too poor. */
eb_status ebi_refine(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal, eb_ctx *ctx);

/* Takes LAPACK's *d and *x, of a matrix or with `b` of a pencil, towards the goal by lifting,
 * unless their clusters are large. Returns whether it is met; else the rest is left to refinement.
 * Both are emptied if a step fails. A certificate must follow. */
bool ebi_refine_lift(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, ebi_refine_goal goal,
                     eb_ctx *ctx);

/* ebi_refine_start for a pencil, with vectors of length 1 in B. False if LAPACK cannot give them.
 */
bool ebi_refine_start_pencil(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, eb_ctx *ctx);
/* About log2 of the condition number of B, from those vectors. Refinement loses as many bits. */
slong ebi_refine_pencil_loss(const eb_mat *x, const eb_mat *b, const eb_ctx *ctx);
/* ebi_refine from that start, for values or vectors. EB_NOT_REACHED has no message. */
eb_status ebi_refine_pencil(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b,
                            ebi_refine_goal goal, eb_ctx *ctx);

/* Replaces nearly orthonormal columns, of at most ctx->bits bits, by the nearest orthonormal ones
 * at ctx->bits (Newton-Schulz). */
void ebi_orthonormalize(eb_mat *x, eb_ctx *ctx);

#endif
