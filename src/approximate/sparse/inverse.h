/* The inverse of a sparse pencil at a shift, as an operator on doubles.
 *
 * With B = R R*, it is R* (A - shift B)^-1 R over a power of two. Its eigenvector y for the value
 * mu is R* x, for the pencil's x and the value shift + 2^-exponent / mu. Vectors are as
 * ebi_mat_get_doubles makes them. */
#ifndef EBI_APPROXIMATE_SPARSE_INVERSE_H
#define EBI_APPROXIMATE_SPARSE_INVERSE_H

#include "factor/shifted.h"

typedef struct {
    const ebi_shifted *f, *b; /* the second is NULL for the identity */
    slong length;
    int planes;
    slong *scale;   /* that of `f` over that of `b` */
    double *weight; /* the same in doubles; NULL if these cannot do all the work */
    slong exponent; /* EBI_NO_EXPONENT until the first product has set it */
} ebi_inverse;

/* The factorizations must outlive it. */
ebi_inverse ebi_inverse_new(const ebi_shifted *f, const ebi_shifted *b);
void ebi_inverse_clear(ebi_inverse *op);

void ebi_inverse_apply(double *y, ebi_inverse *op, const eb_ctx *ctx);

/* Sets column j of X to the x of y. */
void ebi_inverse_restore(eb_mat *x, slong j, const double *y, const ebi_inverse *op,
                         const eb_ctx *ctx);

/* out = the value of the pencil that belongs to mu. */
void ebi_inverse_value(mpfr_ptr out, double mu, const ebi_inverse *op);

#endif
