/* The product as the library uses it. */
#ifndef EBI_MULTIPLY_MULTIPLY_H
#define EBI_MULTIPLY_MULTIPLY_H

#include <eigball/multiply.h>

#include "matrix/dense.h"

typedef enum { EBI_SET, EBI_ADD, EBI_SUB } ebi_update;

/* How to multiply. All zero bytes ask for C = A B at the precision of C. */
typedef struct {
    eb_op op_a, op_b;
    ebi_update update; /* C = P, C += P or C -= P, where P = op(A) op(B) */
    /* The fast product gets P(i, j) to 2^-accuracy times the largest entries of row i and column j
     * of its operands, times a small multiple of the inner dimension. 0 is the precision of C. */
    slong accuracy;
    bool lower; /* only entries with i >= j are needed; the others end up unspecified but finite */
    /* If not NULL, the fast product runs whatever the context says, and proves that the stored
     * C(i, j) is within row_error[i] col_error[j] of the exact result, in modulus, the last
     * rounding included. Needs EBI_SET. */
    mag_ptr row_error, col_error;
} ebi_product;

/* C shares no entry with A or B. Any dimension may be 0. */
void ebi_multiply(eb_mat *c, const eb_mat *a, const eb_mat *b, const ebi_product *how, eb_ctx *ctx);

static inline void ebi_mul(eb_mat *c, ebi_update update, eb_op op_a, const eb_mat *a, eb_op op_b,
                           const eb_mat *b, eb_ctx *ctx)
{
    const ebi_product how = {.op_a = op_a, .op_b = op_b, .update = update};
    ebi_multiply(c, a, b, &how, ctx);
}

/* C = op(A) op(B) by the fast product; `error` bounds the Frobenius norm of what C misses. */
void ebi_mul_bounded(eb_mat *c, mag_t error, eb_op op_a, const eb_mat *a, eb_op op_b,
                     const eb_mat *b, eb_ctx *ctx);
/* The same for any `how` with EBI_SET; the bound is on the entries that are needed. */
void ebi_multiply_bounded(eb_mat *c, mag_t error, const eb_mat *a, const eb_mat *b,
                          const ebi_product *how, eb_ctx *ctx);

#endif
