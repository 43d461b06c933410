/* The certificate of a graded spectrum: docs/proofs.md, "Graded spectra". */
#ifndef EBI_CERTIFY_GRADED_GRADED_H
#define EBI_CERTIFY_GRADED_GRADED_H

#include "certify/dense/eigen.h"

/* What a solver offers. None of it is trusted but the shapes: n x n and of A's field, or real n
 * x 1.
 */
typedef struct {
    const fmpq *shift;
    const slong *scale;     /* S = diag(2^scale[i]) */
    const eb_mat *g, *sign; /* S (A - shift I) S is nearly G diag(sign) G* */
    slong bits;             /* at which to compare the two */
    const eb_mat *inverse;  /* roughly that of G; may be empty */
    const slong *size;      /* L is S^-1 G with column j divided by 2^size[j] */
    const eb_mat *d, *y;    /* eigenvalues of A - shift I, ascending, with the eigenvectors L Y */
} ebi_graded_offer;

/* Encloses all eigenvalues of every Hermitian matrix inside A, each to a relative accuracy of up to
 * ctx->bits before the shift is undone. `out` is replaced, and so is *x, by the vectors L Y. */
void ebi_certify_graded(ebi_enclosure *out, eb_mat *x, const eb_exact *a,
                        const ebi_graded_offer *offer, ebi_certify_goal goal, eb_ctx *ctx);

#endif
