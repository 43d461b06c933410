/* Arithmetic in lanes modulo primes just below 2^50, after Montgomery with R = 2^52. Residues are
 * lazy: they lie in [0, 2p]. */
#ifndef EBI_MULTIPLY_FAST_IFMA_MODULAR_H
#define EBI_MULTIPLY_FAST_IFMA_MODULAR_H

#include "multiply/fast/ifma/lanes.h"

#ifdef EBI_HAVE_IFMA

/* Any t of the primes multiply to more than 2^(50 t - 1); all have roots of order 2^20. */
enum { EBI_PRIMES = 64, EBI_PRIME_BITS = 50, EBI_ROOT_LOG = 20 };

/* Digits that Chinese remaindering forms at once, to hide the latency of IFMA. */
enum { EBI_DIGIT_GROUP = 4 };

/* A constant factor, and itself over p modulo R. */
typedef struct {
    slong value, quotient;
} ebi_factor;

typedef struct {
    slong p, inverse; /* 1/p modulo R */
    slong reciprocal; /* 2^101 / p, to within 2 */
    slong *power;     /* R^d, for each digit d of a piece */
    slong *cofactor;  /* the digits of M/p */
    ebi_factor *root; /* R times the roots of unity, in bit-reversed order */
    ebi_factor scale; /* R^7 / (points M/p): undoes three reductions and the transforms */
} ebi_prime;

/* An integer is cut into pieces of `piece` digits, which are the coefficients of a polynomial. That
 * is evaluated at `points` roots of unity modulo each prime. With one point there is one piece. */
typedef struct {
    slong primes, points, piece;
    slong digits;   /* of the product M of the primes, in whole groups */
    slong *modulus; /* the digits of M */
    ebi_prime prime[EBI_PRIMES];
} ebi_modular;

void ebi_modular_init(ebi_modular *t, slong primes, slong points, slong piece);
void ebi_modular_clear(ebi_modular *t);

/* out[(prime points + point) stride] = the value there, over R^2, of the magnitudes in `digit`,
 * negated in the given lanes. `spare` has `points` vectors. */
void ebi_modular_forward(ebi_lanes *out, slong stride, const ebi_lanes *digit, slong digits,
                         __mmask8 negative, const ebi_modular *t, ebi_lanes *spare) EBI_IFMA;

/* The signed digits, ebi_modular_size of them, of the integer whose values over R^6 are given;
 * they are destroyed. Its `pieces` coefficients must be below M/4 in magnitude. */
void ebi_modular_back(ebi_lanes *digit, ebi_lanes *value, slong pieces,
                      const ebi_modular *t) EBI_IFMA;

static inline slong ebi_modular_size(const ebi_modular *t, slong pieces)
{
    return (pieces - 1) * t->piece + t->digits + 1;
}

/* From [0, 4p] to [0, 2p]. */
EBI_IFMA_INLINE ebi_lanes ebi_mod_fold(ebi_lanes x, ebi_lanes twice_p)
{
    return _mm512_min_epu64(x, x - twice_p);
}

/* (low + high R) / R^2, for unsigned low and high up to 2^63. */
EBI_IFMA_INLINE ebi_lanes ebi_mod_reduce(ebi_lanes low, ebi_lanes high, const ebi_prime *prime)
{
    const ebi_lanes p = ebi_all(prime->p);
    const ebi_lanes inverse = ebi_all(prime->inverse);
    ebi_lanes above = _mm512_add_epi64(high, p);
#pragma GCC unroll 2
    for (int pass = 0; pass < 2; pass++) {
        const ebi_lanes quotient = _mm512_madd52lo_epu64(ebi_all(0), low, inverse);
        low = _mm512_sub_epi64(_mm512_add_epi64(above, _mm512_srli_epi64(low, EBI_DIGIT)),
                               _mm512_madd52hi_epu64(ebi_all(0), quotient, p));
        above = p;
    }
    return low;
}

#endif
#endif
