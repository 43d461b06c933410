/* Products of a sparse exact matrix with a few vectors, in time linear in its entries. */
#ifndef EBI_MATRIX_SPARSE_PRODUCT_H
#define EBI_MATRIX_SPARSE_PRODUCT_H

#include <eigball/multiply.h>

#include "matrix/dense.h"
#include "matrix/exact.h"

/* Whether so few entries are stored that a product should skip the others. */
static inline bool ebi_exact_is_sparse(const eb_exact *a)
{
    return 8 * ebi_exact_entries(a) <= a->rows * a->cols;
}

/* Rows of balls that hold the midpoints of a matrix. Row i has the positions start[i] ..
 * start[i + 1] - 1. All zero bytes may be cleared. */
typedef struct {
    slong rows, cols;
    slong *start, *col;
    arb_ptr re, im; /* the second is NULL in a real matrix */
    slong bits;
} ebi_sparse;

/* Of op(A); or of the Hermitian matrix that has the lower triangle of A. */
ebi_sparse ebi_sparse_new(const eb_exact *a, ebi_symmetry symmetry, eb_op op, slong bits);
void ebi_sparse_clear(ebi_sparse *a);
double ebi_sparse_bytes(const eb_exact *a, slong bits);

/* A = S A S, exactly, for S = diag(2^scale[i]). */
void ebi_sparse_scale(ebi_sparse *a, const slong *scale);

/* Balls for A x, where x is one column. */
void ebi_sparse_image(acb_ptr out, const ebi_sparse *a, const eb_mat *x, const eb_ctx *ctx);

/* out = A X, rounded into the field of `out`. Unless NULL, `error` bounds the Frobenius norm of
 * what that lost. */
void ebi_sparse_multiply(eb_mat *out, mag_t error, const ebi_sparse *a, const eb_mat *x,
                         const eb_ctx *ctx);

/* Exactly mid(A)* mid(A), or mid(A) mid(A)* if A is wide. EB_ERR_LIMIT if memory is short. */
eb_status ebi_exact_gramian(eb_exact **out, const eb_exact *a, eb_ctx *ctx);
/* An upper bound on the products that it takes, and so on its entries. */
double ebi_exact_gramian_work(const eb_exact *a);

#endif
