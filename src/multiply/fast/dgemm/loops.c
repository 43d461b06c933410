#include "multiply/fast/dgemm/loops.h"

/* AVX2 cannot convert between doubles and 64-bit integers. But adding an integer below 2^51 in size
 * to this double adds it to the double's bits. */
#define OFFSET 0x1.8p52
#define OFFSET_BITS INT64_C(0x4338000000000000)

typedef union {
    double value;
    int64_t bits;
} word;

/* Limb l of each integer; past the last limb, its sign. */
EBI_VECTOR_BODY void gather(mp_limb_t *restrict out, const mp_limb_t *restrict limbs, slong size,
                            slong count, slong l)
{
    if (l < size) {
        for (slong e = 0; e < count; e++) {
            out[e] = limbs[e * size + l];
        }
    } else {
        for (slong e = 0; e < count; e++) {
            out[e] = ebi_limb_top_mask(limbs[e * size + size - 1]);
        }
    }
}

EBI_VECTOR_BODY void split(double *restrict digit, slong digits, slong bits,
                           const mp_limb_t *restrict limbs, slong size, slong count)
{
    _Alignas(64) mp_limb_t window[2][EBI_BATCH];
    const mp_limb_t mask = (UWORD(1) << bits) - 1;
    slong gathered = 1;
    gather(window[0], limbs, size, count, 0);
    for (slong d = 0; d < digits; d++, digit += EBI_BATCH) {
        const slong l = d * bits / FLINT_BITS;
        const slong last = ((d + 1) * bits - 1) / FLINT_BITS;
        for (; gathered <= last; gathered++) {
            gather(window[gathered % 2], limbs, size, count, gathered);
        }
        const mp_limb_t *low = window[l % 2];
        const mp_limb_t *high = window[last % 2];
        const int shift = (int)(d * bits % FLINT_BITS);
        const int64_t sign = d == digits - 1 ? INT64_C(1) << (bits - 1) : 0;
#pragma omp simd
        for (slong e = 0; e < count; e++) {
            const int64_t field = (int64_t)(ebi_limb_shift_down(high[e], low[e], shift) & mask);
            digit[e] = (word){.bits = (field ^ sign) + (OFFSET_BITS - sign)}.value - OFFSET;
        }
    }
}

EBI_VECTOR_BODY void reduce(float *restrict out, const double *restrict in, slong count, double p)
{
    const double inverse = 1 / p;
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        out[i] = (float)ebi_residue(in[i], p, inverse);
    }
}

EBI_VECTOR_BODY void widen(double *restrict out, const float *restrict in, slong count)
{
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        out[i] = in[i];
    }
}

/* An entry is the sum of y(i) M/p(i), less M times the integer nearest to the sum of y(i)/p(i). */
EBI_VECTOR_BODY void join(mp_limb_t *restrict limbs, slong size, slong count,
                          const double *restrict sum, const ebi_basis *basis)
{
    static const double zeros[EBI_BATCH];
    _Alignas(64) int64_t carry[EBI_BATCH] = {0};
    _Alignas(64) mp_limb_t limb[EBI_BATCH] = {0};
    _Alignas(64) mp_limb_t next[EBI_BATCH];
    const int bits = (int)basis->digit_bits;
    const mp_limb_t mask = (UWORD(1) << bits) - 1;
    const double *restrict quotient = sum + basis->digits * EBI_BATCH;
    int filled = 0;
    for (slong d = 0, l = 0; l < size; d++) {
        const double *restrict digit = d < basis->digits ? sum + d * EBI_BATCH : zeros;
        const double modulus = d < basis->digits ? basis->modulus[d] : 0;
#pragma omp simd
        for (slong e = 0; e < count; e++) {
            const word term = {digit[e] - ebi_nearest(quotient[e]) * modulus + OFFSET};
            const int64_t total = carry[e] + (term.bits - OFFSET_BITS);
            const mp_limb_t field = (mp_limb_t)total & mask;
            carry[e] = total >> bits;
            limb[e] |= field << filled;
            next[e] = field >> 1 >> (FLINT_BITS - 1 - filled);
        }
        filled += bits;
        if (filled >= FLINT_BITS) {
            filled -= FLINT_BITS;
            for (slong e = 0; e < count; e++) {
                limbs[e * size + l] = limb[e];
            }
            memcpy(limb, next, (size_t)count * sizeof *limb);
            l++;
        }
    }
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define LOOPS(level, attribute)                                                                    \
    attribute static void split_##level(double *digit, slong digits, slong bits,                   \
                                        const mp_limb_t *limbs, slong size, slong count)           \
    {                                                                                              \
        split(digit, digits, bits, limbs, size, count);                                            \
    }                                                                                              \
    attribute static void reduce_##level(float *out, const double *in, slong count, double p)      \
    {                                                                                              \
        reduce(out, in, count, p);                                                                 \
    }                                                                                              \
    attribute static void widen_##level(double *out, const float *in, slong count)                 \
    {                                                                                              \
        widen(out, in, count);                                                                     \
    }                                                                                              \
    attribute static void join_##level(mp_limb_t *limbs, slong size, slong count,                  \
                                       const double *sum, const ebi_basis *basis)                  \
    {                                                                                              \
        join(limbs, size, count, sum, basis);                                                      \
    }

LOOPS(plain, )
LOOPS(avx2, EBI_AVX2)
LOOPS(avx512, EBI_AVX512)
/* NOLINTEND(bugprone-macro-parentheses) */

const ebi_dgemm_loops ebi_dgemm_loops_at[EBI_VECTOR_LEVELS] = {
    {split_plain, reduce_plain, widen_plain, join_plain},
    {split_avx2, reduce_avx2, widen_avx2, join_avx2},
    {split_avx512, reduce_avx512, widen_avx512, join_avx512}};
