/* Cholesky's factorisation with signs and diagonal pivoting. */
#ifndef EBI_FACTOR_DENSE_PIVOTED_H
#define EBI_FACTOR_DENSE_PIVOTED_H

#include "multiply/multiply.h"

/* Factors the Hermitian matrix A, whose largest entries are near 1, as P G J G* P*. A becomes the
 * lower triangular G, the real vector `sign` the diagonal of J, and order[k] the row of A that
 * comes k-th. Each pivot is the largest as seen without the scaling diag(2^scale[i]), among those
 * above 2^least. Returns how many pivots there were; later columns of G are unspecified. */
slong ebi_pivoted_cholesky(eb_mat *a, eb_mat *sign, slong *order, const slong *scale, slong least,
                           eb_ctx *ctx);

#endif
