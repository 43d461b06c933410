/* Arithmetic modulo a prime below 2^24, on integers held in doubles. Loops run over the lanes: the
 * same place in neighbouring entries of a matrix. */
#ifndef EBI_MULTIPLY_FAST_LONG_LANES_H
#define EBI_MULTIPLY_FAST_LONG_LANES_H

#include "core/vector.h"
#include "multiply/fast/long/plan.h"

enum { EBI_LONG_LANES = 16 };

/* Whether plain C has a fused multiply-add. The vector levels all have. */
#ifdef FP_FAST_FMA
#define EBI_LONG_PLAIN_FUSED true
#else
#define EBI_LONG_PLAIN_FUSED false
#endif

/* Adding this rounds a double below 2^51 to an integer, and leaves that in the low bits. */
#define EBI_LONG_ROUNDER 0x1.8p52

EBI_VECTOR_BODY double ebi_long_mul_add(double x, double y, double z, bool fused)
{
    return fused ? __builtin_fma(x, y, z) : x * y + z;
}

/* Congruent to x, and at most p/2 + 3 in magnitude, for |x| <= 2^53 - 2^24. A float holds that. */
EBI_VECTOR_BODY double ebi_long_reduce(double x, ebi_long_modulus m, bool fused)
{
    const double quotient =
        ebi_long_mul_add(x, m.inverse, EBI_LONG_ROUNDER, fused) - EBI_LONG_ROUNDER;
    return ebi_long_mul_add(quotient, -m.p, x, fused);
}

#endif
