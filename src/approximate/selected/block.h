/* A few approximate eigenpairs of a pencil, and the steps that improve them. Private to this
 * folder.
 *
 * Everything here is scaled: it holds S A S, S B S and S^-1 X, so that the fast product, which is
 * accurate against the largest entries of a row and a column, loses nothing on graded input. */
#ifndef EBI_APPROXIMATE_SELECTED_BLOCK_H
#define EBI_APPROXIMATE_SELECTED_BLOCK_H

#include "factor/shifted.h"
#include "matrix/sparse/product.h"

/* One of the two, or neither for the identity. */
typedef struct {
    eb_mat dense;
    ebi_sparse sparse;
} ebi_scaled_matrix;

typedef struct {
    ebi_scaled_matrix a, b;
    slong *scale;
    slong bits;
} ebi_operator;

/* Makes the operator, which may be all zero bytes, that of (A, B) under this scale and at the
 * context's precision. B may be NULL, and a NULL scale is no scaling. */
void ebi_operator_prepare(ebi_operator *op, const eb_exact *a, const eb_exact *b,
                          const slong *scale, const eb_ctx *ctx);
/* Frees the matrices, but keeps the scale. */
void ebi_operator_shed(ebi_operator *op);
/* The same, but it keeps this scale, of n rows. */
void ebi_operator_reset(ebi_operator *op, const slong *scale, slong n);
void ebi_operator_clear(ebi_operator *op);

typedef struct {
    eb_mat x, ax, bx;
    eb_mat theta;
} ebi_block;

/* Takes over X, which has the context's precision. */
ebi_block ebi_block_from(eb_mat x, const ebi_operator *op, eb_ctx *ctx);
void ebi_block_clear(ebi_block *block);
/* Some columns, sharing the block's storage. */
ebi_block ebi_block_columns(const ebi_block *block, slong first, slong count);

/* Rayleigh-Ritz: B-orthonormal columns with ascending values. The first column that nearly depends
 * on the earlier ones is left out with all the later. Returns how many are left. */
slong ebi_block_ritz(ebi_block *block, eb_ctx *ctx);

/* Sets each value to the Rayleigh quotient of its column, which costs far less. */
void ebi_block_quotients(ebi_block *block);

/* Z, about K^-1 R for the residuals R and a shifted matrix K. X - Z is then a step of inverse
 * iteration, in which the errors of K matter only in proportion to the residuals. */
typedef struct {
    eb_mat r, z, bz;
    double *error; /* log2 of each column's length in B: about its angle from an eigenvector */
} ebi_correction;

/* Replaces R by a new matrix Z, which may be short. */
typedef eb_mat (*ebi_corrector)(const eb_mat *r, const eb_mat *theta, const void *data,
                                eb_ctx *ctx);
/* The one whose data is an ebi_shifted of the operator's scale. */
eb_mat ebi_correct_by_shift(const eb_mat *r, const eb_mat *theta, const void *data, eb_ctx *ctx);

ebi_correction ebi_correction_new(const ebi_block *block, const ebi_operator *op,
                                  ebi_corrector corrector, const void *data, eb_ctx *ctx);
void ebi_correction_clear(ebi_correction *correction);
/* X -= Z, with its images. Rayleigh-Ritz is the caller's business. */
void ebi_block_correct(ebi_block *block, const ebi_correction *correction, const ebi_operator *op,
                       eb_ctx *ctx);

/* Sizes are kept as logarithms to the base 2, in doubles; 0 has -HUGE_VAL. */
double ebi_log2_mpfr(mpfr_srcptr x);
double ebi_log2_distance(mpfr_srcptr x, mpfr_srcptr y);
/* Of the real part of x(j)* y(j). */
double ebi_log2_inner(const eb_mat *x, const eb_mat *y, slong j);

#endif
