/* The factor of a matrix with a graded spectrum, at a predicted precision. */
#ifndef EBI_APPROXIMATE_GRADED_FACTOR_H
#define EBI_APPROXIMATE_GRADED_FACTOR_H

#include "matrix/scaled.h"

/* S (A - shift I) S is nearly G J G*, and S^-1 G is L diag(2^size[j]) for an L with columns of
 * size 1. Pivoting makes L well conditioned as a rule. */
typedef struct {
    fmpq_t shift; /* 0, unless A looks singular */
    slong *scale; /* S = diag(2^scale[i]) */
    eb_mat g;
    eb_mat sign; /* the diagonal of J */
    slong *size;
    slong *order;   /* the rows of G in the order that makes it lower triangular */
    slong loss;     /* about log2 of the condition number of G G* */
    slong bits;     /* at which G J G* is to be compared with the matrix */
    eb_mat inverse; /* roughly that of G; may be empty */
} ebi_graded_factor;

/* Factors A so accurately that its eigenvalues keep about ctx->bits bits each, beginning a little
 * above `first_bits`. False if the pivots span fewer than `least_range` bits, or if the limits or
 * the radii of A rule that accuracy out. `f` is to be cleared either way. */
bool ebi_graded_factor_init(ebi_graded_factor *f, const eb_exact *a, slong least_range,
                            slong first_bits, eb_ctx *ctx);
void ebi_graded_factor_clear(ebi_graded_factor *f);

/* L, at that many bits. */
eb_mat ebi_graded_factor_columns(const ebi_graded_factor *f, slong bits, const eb_ctx *ctx);

/* Sets `bits`, given the eigenvalues d. Where the least of them does not tell how large the inverse
 * of G is, it sets `inverse` to a rough one. */
void ebi_graded_factor_finish(ebi_graded_factor *f, const eb_mat *d, eb_ctx *ctx);

#endif
