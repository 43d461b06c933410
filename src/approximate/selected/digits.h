/* Matrices in fixed point, as planes of signed digits that doubles hold exactly. BLAS multiplies
 * two planes without error, and with no conversion. Private to this folder. */
#ifndef EBI_APPROXIMATE_SELECTED_DIGITS_H
#define EBI_APPROXIMATE_SELECTED_DIGITS_H

#include <eigball/multiply.h>

#include "matrix/exact/cleared.h"
#include "matrix/scaled.h"

/* The sum over t of plane t times 2^(-width t). A plane is stored by columns, with real and
 * imaginary parts in turn. */
typedef struct {
    double *data;
    void *handle;
    slong rows, cols, count;
    slong parts; /* 1 for real numbers, 2 for complex ones */
    slong width;
} ebi_digits;

double ebi_digits_bytes(slong rows, slong cols, slong parts, slong count);
/* Zeros. */
ebi_digits ebi_digits_new(slong rows, slong cols, slong parts, slong count, slong width);
/* Harmless on all zero bytes. */
void ebi_digits_clear(ebi_digits *x);

/* Planes stand a cache line more than their size apart, or they would all meet in one cache set. */
static inline slong ebi_digits_stride(slong rows, slong cols, slong parts)
{
    return rows * cols * parts + 8;
}

/* Column j of plane t. */
static inline double *ebi_digits_at(const ebi_digits *x, slong t, slong j)
{
    return x->data + t * ebi_digits_stride(x->rows, x->cols, x->parts) + j * x->rows * x->parts;
}

/* The integer nearest to a number below 2^51 in size. */
static inline double ebi_nearest_digit(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* About log2 of the largest entry of S A S, where the scale may be NULL. */
slong ebi_scaled_exponent(const eb_exact *a, const slong *scale);
/* The planes that 2^exponent S A S takes, or `most` if it is not exact in fewer. */
slong ebi_digits_needed(const ebi_cleared *a, const slong *scale, slong exponent, slong width,
                        slong most);
/* out, which is zero, becomes 2^exponent S A S, for the Hermitian matrix of the lower triangle. */
void ebi_digits_set_exact(ebi_digits *out, const eb_exact *a, const slong *scale, slong exponent,
                          const eb_ctx *ctx);
/* out = the columns of x from `first` on. */
void ebi_digits_get(eb_mat *out, const ebi_digits *x, slong first);

/* For some columns, carries from plane `last` up to plane `head`. All after that get digits of at
 * most half the base. */
void ebi_digits_carry(const ebi_digits *x, slong head, slong last, slong first, slong count);

/* C += alpha op(A) B for arrays of doubles by columns, of real or complex numbers. `step` is the
 * distance between the columns of A and C, and those of B follow each other. */
typedef struct {
    slong parts, rows, inner, cols, step;
    eb_op op;
    double alpha;
} ebi_digits_product;

void ebi_digits_multiply(double *c, const double *a, const double *b,
                         const ebi_digits_product *how);

#endif
