/* Implicit QL, and what the tridiagonal kernels share. */
#ifndef EBI_TRIDIAGONAL_QL_QL_H
#define EBI_TRIDIAGONAL_QL_QL_H

#include <eigball/tridiagonal.h>

#include "matrix/dense.h"

/* The checks of a public kernel: shapes, real fields and finite entries. */
eb_status ebi_tridiagonal_check(const eb_mat *values, const eb_mat *d, const eb_mat *e,
                                eb_ctx *ctx);

/* eb_tridiagonal_ql without its checks. */
void ebi_ql(eb_mat *values, eb_mat *z, const eb_mat *d, const eb_mat *e, eb_ctx *ctx);

#endif
