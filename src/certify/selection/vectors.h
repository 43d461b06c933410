/* A few vectors in ball arithmetic, and their images under a matrix. Private to this folder. */
#ifndef EBI_CERTIFY_SELECTION_VECTORS_H
#define EBI_CERTIFY_SELECTION_VECTORS_H

#include "matrix/scaled.h"

/* Row j of each result is column j of X. They are initialised here, for acb_mat_clear. */

/* X itself. */
void ebi_vectors_set(acb_mat_t out, const eb_mat *x);

/* Holds A X for every Hermitian A inside the balls, where NULL stands for the identity. A dense
 * product runs on S A S and S^-1 X at the context's precision; any safe scale gives true balls. X
 * is complex if A is. */
void ebi_vectors_image(acb_mat_t out, const eb_exact *a, const eb_mat *x, const slong *scale,
                       eb_ctx *ctx);

static inline acb_ptr ebi_vector(const acb_mat_t vectors, slong j)
{
    return acb_mat_entry(vectors, j, 0);
}

/* out = x* y. */
void ebi_vectors_inner(acb_t out, acb_srcptr x, acb_srcptr y, slong n, slong bits);

/* Bounds |S x|_2. */
void ebi_vectors_bound_scaled(mag_t out, acb_srcptr x, const slong *scale, slong n);

#endif
