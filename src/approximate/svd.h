/* The steps of the Gramian SVD of a tall matrix, at the context's precision. */
#ifndef EBI_APPROXIMATE_SVD_H
#define EBI_APPROXIMATE_SVD_H

#include "approximate/function.h"

/* The storage of an SVD of an m x n matrix, for ebi_check_memory. */
double ebi_svd_bytes(slong m, slong n, eb_field field, slong bits);

/* Replaces a wide matrix, which owns its storage, by its adjoint. */
void ebi_make_tall(eb_mat *a, const eb_ctx *ctx);

/* The columns of `x`, last first. */
eb_mat ebi_reversed_columns(const eb_mat *x, slong bits, const eb_ctx *ctx);

/* U = A V / sigma for descending values, completed orthonormally from the first one that is lost in
 * rounding. */
eb_mat ebi_left_vectors(const eb_mat *a, const eb_mat *sigma, const eb_mat *v, eb_ctx *ctx);

/* The same in place, from U = A V. */
void ebi_left_from_images(eb_mat *u, const eb_mat *sigma, eb_ctx *ctx);

#endif
