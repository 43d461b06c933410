/* From digits to residues and back: number-theoretic transforms and Chinese remainders. */
#include "multiply/fast/ifma/modular.h"

#ifdef EBI_HAVE_IFMA

/* x w / R in (0, 2p), for x < R. */
EBI_IFMA_INLINE ebi_lanes times(ebi_lanes x, ebi_factor w, ebi_lanes p)
{
    const ebi_lanes quotient = _mm512_madd52lo_epu64(ebi_all(0), x, ebi_all(w.quotient));
    return _mm512_madd52hi_epu64(p, x, ebi_all(w.value)) -
           _mm512_madd52hi_epu64(ebi_all(0), quotient, p);
}

/* Coefficients to values in bit-reversed order, which lie in [0, 4p]. The first block of each level
 * has the root 1. */
EBI_IFMA_INLINE void evaluate(ebi_lanes *x, slong points, const ebi_prime *prime)
{
    const ebi_lanes p = ebi_all(prime->p);
    for (slong half = points / 2; half > 0; half /= 2) {
        const ebi_factor *root = prime->root;
        for (ebi_lanes *block = x; block < x + points; block += 2 * half, root++) {
            const ebi_factor w = *root;
            for (slong l = 0; l < half; l++) {
                const ebi_lanes u = ebi_mod_fold(block[l], p + p);
                const ebi_lanes v = block == x ? ebi_mod_fold(block[half + l], p + p)
                                               : times(block[half + l], w, p);
                block[l] = u + v;
                block[half + l] = u + (p + p) - v;
            }
        }
    }
}

/* The transpose of `evaluate`. It leaves `points` times coefficient q at index -q. */
EBI_IFMA_INLINE void interpolate(ebi_lanes *x, slong points, const ebi_prime *prime)
{
    const ebi_lanes p = ebi_all(prime->p);
    for (slong half = 1; half < points; half *= 2) {
        const ebi_factor *root = prime->root;
        for (ebi_lanes *block = x; block < x + points; block += 2 * half, root++) {
            const ebi_factor w = *root;
            for (slong l = 0; l < half; l++) {
                const ebi_lanes difference = block[l] + (p + p) - block[half + l];
                block[l] = ebi_mod_fold(block[l] + block[half + l], p + p);
                block[half + l] =
                    block == x ? ebi_mod_fold(difference, p + p) : times(difference, w, p);
            }
        }
    }
}

void ebi_modular_forward(ebi_lanes *out, slong stride, const ebi_lanes *digit, slong digits,
                         __mmask8 negative, const ebi_modular *t, ebi_lanes *spare)
{
    const slong points = t->points;
    const slong piece = t->piece;
    for (slong i = 0; i < t->primes; i++) {
        const ebi_prime prime = t->prime[i];
        const ebi_lanes twice_p = ebi_all(2 * prime.p);
        slong q = 0;
        for (slong first = 0; first < digits; first += piece) {
            ebi_lanes low = digit[first];
            ebi_lanes high = ebi_all(0);
            for (slong d = 1; d < ebi_min(piece, digits - first); d++) {
                low = _mm512_madd52lo_epu64(low, digit[first + d], ebi_all(prime.power[d]));
                high = _mm512_madd52hi_epu64(high, digit[first + d], ebi_all(prime.power[d]));
            }
            const ebi_lanes residue = ebi_mod_reduce(low, high, &prime);
            spare[q++] = _mm512_mask_sub_epi64(residue, negative, twice_p, residue);
        }
        for (; q < points; q++) {
            spare[q] = ebi_all(0);
        }
        evaluate(spare, points, &prime);
        for (q = 0; q < points; q++, out += stride) {
            *out = ebi_mod_fold(spare[q], twice_p);
        }
    }
}

/* Adds the integer of least magnitude with residues value[i points]. It is the sum of y_i M/p_i,
 * less M times the integer nearest to the sum of y_i/p_i. */
EBI_IFMA_INLINE void add_remainders(ebi_lanes *digit, const ebi_lanes *value, const ebi_modular *t)
{
    enum { FRACTION = 101 - EBI_DIGIT };
    const slong primes = t->primes;
    ebi_lanes y[EBI_PRIMES];
    ebi_lanes multiple = ebi_all(1LL << (FRACTION - 1));
    for (slong i = 0; i < primes; i++) {
        y[i] = times(value[i * t->points], t->prime[i].scale, ebi_all(t->prime[i].p));
        multiple += _mm512_madd52hi_epu64(ebi_all(0), y[i], ebi_all(t->prime[i].reciprocal));
    }
    multiple >>= FRACTION;
    for (slong first = 0; first < t->digits; first += EBI_DIGIT_GROUP) {
        ebi_lanes low[EBI_DIGIT_GROUP] = {0};
        ebi_lanes high[EBI_DIGIT_GROUP] = {0};
        for (slong i = 0; i < primes; i++) {
#pragma GCC unroll 4
            for (int d = 0; d < EBI_DIGIT_GROUP; d++) {
                const ebi_lanes cofactor = ebi_all(t->prime[i].cofactor[first + d]);
                low[d] = _mm512_madd52lo_epu64(low[d], y[i], cofactor);
                high[d] = _mm512_madd52hi_epu64(high[d], y[i], cofactor);
            }
        }
#pragma GCC unroll 4
        for (int d = 0; d < EBI_DIGIT_GROUP; d++) {
            digit[first + d] += low[d] - multiple * t->modulus[first + d];
            digit[first + d + 1] += high[d];
        }
    }
}

void ebi_modular_back(ebi_lanes *digit, ebi_lanes *value, slong pieces, const ebi_modular *t)
{
    for (slong i = 0; t->points > 1 && i < t->primes; i++) {
        interpolate(value + i * t->points, t->points, t->prime + i);
    }
    memset(digit, 0, (size_t)ebi_modular_size(t, pieces) * sizeof *digit);
    for (slong q = 0; q < pieces; q++) {
        add_remainders(digit + q * t->piece, value + (-q & (t->points - 1)), t);
    }
}

#endif
