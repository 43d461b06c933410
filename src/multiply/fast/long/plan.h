/* The dgemm kernel for long numbers. A number is cut into pieces, which are the coefficients of a
 * polynomial. Modulo each of a few primes that is evaluated at the roots of unity, and each point
 * takes one dgemm. docs/proofs.md, "Transforms in doubles", shows that every step is exact. */
#ifndef EBI_MULTIPLY_FAST_LONG_PLAN_H
#define EBI_MULTIPLY_FAST_LONG_PLAN_H

#include "multiply/fast/fast.h"

enum {
    EBI_LONG_PRIMES = 14,
    EBI_LONG_ROOT_LOG = 15,   /* each prime has a root of unity of order 2^this */
    EBI_LONG_PIECE = 6,       /* digits in a piece */
    EBI_LONG_LEAST_BITS = 12, /* of a digit */
    EBI_LONG_MOST_BITS = 24,
    EBI_LONG_MOST_DIGITS = 24, /* of the product of the primes */
    EBI_LONG_SLAB = 128,       /* terms that one dgemm sums */
    EBI_LONG_MOST_TERMS = 1 << 20
};

/* How a product is cut up. */
typedef struct {
    slong length; /* of the transforms: a power of two from 4 on, or 0 if no length will do */
    slong digit_bits;
    slong pieces[2]; /* of an entry of A, and of B */
    slong primes;
    slong digits; /* of M, the product of the primes */
} ebi_long_shape;

/* For entries below 2^a_bits and 2^b_bits in magnitude, and sums of that many terms. */
ebi_long_shape ebi_long_shape_for(slong a_bits, slong b_bits, slong terms);

typedef struct {
    double p, inverse;
} ebi_long_modulus;

/* Node n of a transform splits x^2m - root[n]^2 into x^m - root[n] and x^m + root[n], which are
 * its nodes 2n and 2n + 1. twice[n] is root[n] root[n / 2]. */
typedef struct {
    double *root, *twice;
} ebi_long_roots;

typedef struct {
    ebi_long_modulus modulus;
    ebi_long_roots forward, backward; /* each the inverse of the other */
    double place[2][EBI_LONG_PIECE];  /* of each digit in a piece; for A divided by length M/p */
} ebi_long_prime;

typedef struct {
    ebi_long_shape shape;
    ebi_long_prime prime[EBI_LONG_PRIMES];
    double cofactor[EBI_LONG_MOST_DIGITS + 1][EBI_LONG_PRIMES]; /* the digits of M/p, then 1/p */
    double modulus[EBI_LONG_MOST_DIGITS];                       /* the digits of M */
    double *tables;
} ebi_long_plan;

void ebi_long_plan_init(ebi_long_plan *plan, ebi_long_shape shape);
void ebi_long_plan_clear(ebi_long_plan *plan);

static inline slong ebi_long_table_doubles(const ebi_long_shape *shape)
{
    return 2 * shape->length * shape->primes;
}

#endif
