/* Operations on complex rationals, where the result is one too. A number is two fmpq in a row. */
#ifndef EBI_EXPRESSION_RATIONAL_H
#define EBI_EXPRESSION_RATIONAL_H

#include "expression/operation.h"

typedef enum {
    EBI_RATIONAL,     /* x holds the result */
    EBI_NOT_RATIONAL, /* or not known to be, or too long; x is as it was */
    EBI_POLE
} ebi_outcome;

bool ebi_rational_is_zero(const fmpq *x);
bool ebi_rational_is_one(const fmpq *x);
bool ebi_rational_is_integer(const fmpq *x);
void ebi_rational_set(fmpq *x, const fmpq *y);
void ebi_rational_set_si(fmpq *x, slong re, slong im);
void ebi_rational_negate(fmpq *x);

/* The bits of all numerators and denominators. */
slong ebi_rational_bits(const fmpq *x);

/* x = op(x) or op(x, y), if the result is sure to have about `room` bits at most. The arguments of
 * an EBI_OP_REAL are real. */
ebi_outcome ebi_rational_apply(fmpq *x, ebi_op op, const fmpq *y, slong room);

/* x = op(pi x), for a trigonometric function or exp. */
ebi_outcome ebi_rational_apply_at_pi(fmpq *x, ebi_op op);

#endif
