/* The primes of the dgemm kernel, and the tables that convert to and from residues. Private to this
 * folder. */
#ifndef EBI_MULTIPLY_FAST_DGEMM_BASIS_H
#define EBI_MULTIPLY_FAST_DGEMM_BASIS_H

#include "multiply/fast/integers.h"

typedef struct {
    slong primes, digits; /* the product M of the primes has fewer than `digits` digits */
    slong digit_bits;
    double *prime;
    double *power[2]; /* digits x primes: 2^(digit_bits d); for A divided by M/p */
    double *cofactor; /* (digits + 1) x primes: the digits of M/p, then 1/p */
    double *modulus;  /* the digits of M */
} ebi_basis;

/* Residues have one bit less, so they fit a float, and a sum of EBI_SLAB products a double. */
enum { EBI_PRIME_WIDTH = 23, EBI_SLAB = 256 };

/* At least the primes of a basis for results of `bits` bits. */
static inline slong ebi_most_primes(slong bits)
{
    return bits / (EBI_PRIME_WIDTH - 1) + 3;
}

/* A basis with its digits counted, and no primes yet. */
ebi_basis ebi_basis_shape(slong bits);

/* M is above 2^(bits + 2). Free with flint_free(basis.prime). */
ebi_basis ebi_basis_new(slong bits);

#endif
