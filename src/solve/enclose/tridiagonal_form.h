/* From an exact Hermitian matrix to a real tridiagonal one with nearly the same eigenvalues, by the
 * context's reduction. Each function sets d, e and any q to new matrices at ctx->bits, to be
 * cleared whatever the status, and checks its memory. */
#ifndef EBI_SOLVE_ENCLOSE_TRIDIAGONAL_FORM_H
#define EBI_SOLVE_ENCLOSE_TRIDIAGONAL_FORM_H

#include "matrix/band.h"
#include "matrix/exact.h"

/* Proves nothing, and forms no Q. */
eb_status ebi_reduce_exact(eb_mat *d, eb_mat *e, const eb_exact *a, eb_ctx *ctx);

/* Proves nothing. `transform_ctx` does the work that only Q needs. With `certified`, the memory of
 * a certificate is allowed for. */
eb_status ebi_reduce_exact_with_q(eb_mat *d, eb_mat *e, eb_mat *q, const eb_exact *a,
                                  bool certified, eb_ctx *transform_ctx, eb_ctx *ctx);

/* Proves a finite distance >= |lambda_k(mid(A)) - lambda_k(T)| for every k. */
eb_status ebi_tridiagonal_form(eb_mat *d, eb_mat *e, mag_t distance, const eb_exact *a,
                               eb_ctx *ctx);

/* The distance is expected below 2^(guard - b) |A|. */
slong ebi_tridiagonal_form_guard_bits(const eb_exact *a, const eb_ctx *ctx);

/* Whether A stays in band storage. The distance then also bounds |mid(A) - U T U*| for some
 * exactly unitary U. */
bool ebi_tridiagonal_form_is_banded(const eb_exact *a, const eb_ctx *ctx);

/* The context for the certificate of a reduction of order n at ctx->bits. */
eb_ctx ebi_reduction_certifier(slong n, const eb_ctx *ctx);

#endif
