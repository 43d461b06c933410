/* What a factorization at a shift offers in sparse storage alone. */
#ifndef EBI_FACTOR_SPARSE_SHIFTED_H
#define EBI_FACTOR_SPARSE_SHIFTED_H

#include "factor/shifted.h"
#include "factor/sparse/ldl.h"

/* Applies the operation to each column of X, in the rows' own order. */
void ebi_shifted_apply(eb_mat *x, ebi_ldl_operation operation, const ebi_shifted *f,
                       const eb_ctx *ctx);

/* The same for factors in doubles, and a vector as ebi_mat_get_doubles makes it. */
void ebi_shifted_apply_doubles(double *x, int planes, ebi_ldl_operation operation,
                               const ebi_shifted *f, const eb_ctx *ctx);

#endif
