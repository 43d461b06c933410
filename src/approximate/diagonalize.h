/* The choice of solver for a dense working matrix. */
#ifndef EBI_APPROXIMATE_DIAGONALIZE_H
#define EBI_APPROXIMATE_DIAGONALIZE_H

#include "refine/refine.h"

/* Eigenvalues *d and eigenvectors *x of the Hermitian matrix `a` by the context's method, at least
 * as good as `goal`. Both own their storage, which is replaced; refinement starts from them unless
 * they are empty. EB_ERR_ARGUMENT for a method that gives no vectors. */
eb_status ebi_diagonalize(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal, eb_ctx *ctx);

/* The same where a certificate follows, which lets `auto` lift. */
eb_status ebi_diagonalize_for_proof(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal,
                                    eb_ctx *ctx);

/* Whether the context names no method or product, whose arithmetic would have to be followed. */
static inline bool ebi_takes_shortcuts(const eb_ctx *ctx)
{
    return ebi_ctx_method(ctx) == EB_METHOD_AUTO && ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST;
}

/* Whether *d holds values: those that it had, or else LAPACK's, with their vectors in *x. */
bool ebi_diagonalize_start(eb_mat *d, eb_mat *x, const eb_mat *a, eb_ctx *ctx);

/* Its peak storage, with that of `a`, for ebi_check_memory. */
double ebi_diagonalize_bytes(slong n, eb_field field, slong bits);

#endif
