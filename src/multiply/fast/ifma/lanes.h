/* AVX-512 IFMA: eight numbers side by side, in digits of 52 bits, least significant first. */
#ifndef EBI_MULTIPLY_FAST_IFMA_LANES_H
#define EBI_MULTIPLY_FAST_IFMA_LANES_H

#include "multiply/fast/fast.h"

#ifdef EBI_HAVE_IFMA
#ifndef EBI_IFMA_STAND_IN
#include <immintrin.h>
#define EBI_IFMA __attribute__((target("avx512bw,avx512dq,avx512cd,avx512vbmi,avx512ifma")))
#endif

#define EBI_IFMA_INLINE static inline __attribute__((always_inline)) EBI_IFMA
#define EBI_DIGIT_MASK ((1LL << EBI_DIGIT) - 1)

enum { EBI_LANES = 8, EBI_DIGIT = 52 };

/* C's operators act on it lane by lane, as on signed integers. */
typedef __m512i ebi_lanes;

EBI_IFMA_INLINE ebi_lanes ebi_all(slong x)
{
    return _mm512_set1_epi64(x);
}

/* The first `count` lanes, for any count. */
static inline __mmask8 ebi_first_lanes(slong count)
{
    return (__mmask8)((1U << ebi_max(ebi_min(count, EBI_LANES), 0)) - 1);
}

EBI_IFMA_INLINE ebi_lanes ebi_negate_lanes(ebi_lanes x, __mmask8 which)
{
    return _mm512_mask_sub_epi64(x, which, ebi_all(0), x);
}

/* The tops of lines first .. first + 7; 0 past the last line. */
EBI_IFMA_INLINE ebi_lanes ebi_line_tops(const ebi_operand *x, slong first)
{
    ebi_lanes tops = ebi_all(0);
    for (slong lane = 0; lane < ebi_min(x->lines.rows - first, EBI_LANES); lane++) {
        tops = _mm512_mask_set1_epi64(tops, (__mmask8)(1U << lane), x->line[first + lane].top);
    }
    return tops;
}

/* Transposes 8 x 8 words. With plain loads and stores this is much faster than gathers. */
EBI_IFMA_INLINE void ebi_transpose(ebi_lanes x[EBI_LANES])
{
    ebi_lanes y[EBI_LANES];
    ebi_lanes z[EBI_LANES];
#pragma GCC unroll 4
    for (slong p = 0; p < 4; p++) {
        y[p] = _mm512_unpacklo_epi64(x[2 * p], x[2 * p + 1]);
        y[p + 4] = _mm512_unpackhi_epi64(x[2 * p], x[2 * p + 1]);
    }
#pragma GCC unroll 4
    for (slong p = 0; p < 4; p++) {
        z[p] = _mm512_shuffle_i64x2(y[2 * p], y[2 * p + 1], 0x88);
        z[p + 4] = _mm512_shuffle_i64x2(y[2 * p], y[2 * p + 1], 0xdd);
    }
#pragma GCC unroll 4
    for (slong p = 0; p < 4; p++) {
        x[p] = _mm512_shuffle_i64x2(z[2 * p], z[2 * p + 1], 0x88);
        x[p + 4] = _mm512_shuffle_i64x2(z[2 * p], z[2 * p + 1], 0xdd);
    }
}

/* Eight MPFR numbers. Where `regular` is set, the magnitude is the integer of `bytes` bytes at
 * `address`, times 2^unit. */
typedef struct {
    ebi_lanes address, bytes, exponent, unit;
    __mmask8 regular, zero, negative;
} ebi_numbers;

_Static_assert(sizeof(__mpfr_struct) == 32 && offsetof(__mpfr_struct, _mpfr_sign) == 8 &&
                   offsetof(__mpfr_struct, _mpfr_exp) == 16,
               "an MPFR number is four words: precision, sign, exponent, limbs");

EBI_IFMA_INLINE ebi_lanes ebi_two_headers(mpfr_srcptr x, mpfr_srcptr y)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_si256((const void *)x)),
                              _mm256_loadu_si256((const void *)y), 1);
}

/* Reads x[0], x[step], ...; lanes from `count` > 0 on are neither regular nor zero. */
EBI_IFMA_INLINE ebi_numbers ebi_read_numbers(mpfr_srcptr x, slong step, slong count)
{
    ebi_lanes pair[4];
#pragma GCC unroll 4
    for (slong p = 0; p < 4; p++) {
        pair[p] = ebi_two_headers(x + ebi_min(2 * p, count - 1) * step,
                                  x + ebi_min(2 * p + 1, count - 1) * step);
    }
    const ebi_lanes front = _mm512_setr_epi64(0, 4, 8, 12, 1, 5, 9, 13);
    const ebi_lanes front_low = _mm512_permutex2var_epi64(pair[0], front, pair[1]);
    const ebi_lanes front_high = _mm512_permutex2var_epi64(pair[2], front, pair[3]);
    const ebi_lanes back_low = _mm512_permutex2var_epi64(pair[0], front + 2, pair[1]);
    const ebi_lanes back_high = _mm512_permutex2var_epi64(pair[2], front + 2, pair[3]);
    const ebi_lanes bits = (_mm512_shuffle_i64x2(front_low, front_high, 0x44) + 63) & -64;
    const ebi_lanes sign = _mm512_shuffle_i64x2(front_low, front_high, 0xee);
    const ebi_lanes exponent = _mm512_shuffle_i64x2(back_low, back_high, 0x44);
    const __mmask8 present = ebi_first_lanes(count);
    const __mmask8 regular =
        _mm512_mask_cmpgt_epi64_mask(present, exponent, ebi_all(__MPFR_EXP_INF));
    return (ebi_numbers){_mm512_shuffle_i64x2(back_low, back_high, 0xee),
                         _mm512_maskz_srli_epi64(regular, bits, 3),
                         exponent,
                         _mm512_maskz_sub_epi64(regular, exponent, bits),
                         regular,
                         _mm512_mask_cmpeq_epi64_mask(present, exponent, ebi_all(__MPFR_EXP_ZERO)),
                         _mm512_test_epi64_mask(sign, ebi_all(1LL << 31))};
}

/* Eight digits of each magnitude, from weight 2^unit upward; zeros where x is not regular. They lie
 * in 64 bytes, of which the load touches only those inside the number. */
EBI_IFMA_INLINE void ebi_read_digits(ebi_lanes digit[EBI_LANES], const ebi_numbers *x,
                                     ebi_lanes unit)
{
    const ebi_lanes bit = unit - x->unit;
    const ebi_lanes byte = _mm512_min_epi64(_mm512_max_epi64(bit >> 3, ebi_all(-64)), x->bytes);
    const ebi_lanes skipped = _mm512_max_epi64(-byte, ebi_all(0));
    const volatile ebi_lanes start = x->address + byte;
    const volatile ebi_lanes inside =
        _mm512_sllv_epi64(ebi_all(-1), skipped) & ~_mm512_sllv_epi64(ebi_all(-1), x->bytes - byte);
    /* Word d takes the eight bytes from byte floor(6.5 d). */
    const ebi_lanes spread =
        _mm512_setr_epi64(0, 6, 13, 19, 26, 32, 39, 45) * 0x0101010101010101 + 0x0706050403020100;
#pragma GCC unroll 8
    for (int lane = 0; lane < EBI_LANES; lane++) {
        digit[lane] = _mm512_permutexvar_epi8(
            spread, _mm512_maskz_loadu_epi8((__mmask64)inside[lane], (const void *)start[lane]));
    }
    ebi_transpose(digit);
#pragma GCC unroll 8
    for (slong d = 0; d < EBI_LANES; d++) {
        digit[d] = _mm512_srlv_epi64(digit[d], (bit & 7) + d % 2 * 4) & EBI_DIGIT_MASK;
    }
}

/* Entries that are far apart in memory defeat the processor's own prefetching. This asks for the
 * numbers of a later inner index, and for the limbs of a nearer one. */
EBI_IFMA_INLINE void ebi_prefetch_numbers(const eb_mat *a, slong i, slong l)
{
    enum { AHEAD = 4 };
    if (a->row_step == 1 && i + EBI_LANES <= a->rows && l + 2L * AHEAD < a->cols) {
#pragma GCC unroll 8
        for (slong lane = 0; lane < EBI_LANES; lane++) {
            __builtin_prefetch(eb_mat_re(a, i + lane, l + 2L * AHEAD));
            __builtin_prefetch(eb_mat_re(a, i + lane, l + AHEAD)->_mpfr_d);
        }
    }
}

/* The inner loop of every IFMA product, on a tile of 8 x 8 entries: for l < length, lane i of
 * low[j] and high[j] gains the low and high 52 bits of a[l][i] b[l][j]. It prefetches `ahead`
 * vectors ahead. */
EBI_IFMA_INLINE void ebi_tile_dot(ebi_lanes *low, ebi_lanes *high, const ebi_lanes *a,
                                  const ebi_lanes *b, slong length, slong ahead)
{
    for (slong l = 0; l < length; l++) {
        __builtin_prefetch(a + l + ahead);
        __builtin_prefetch(b + l + ahead);
#pragma GCC unroll 8
        for (int j = 0; j < EBI_LANES; j++) {
            const ebi_lanes factor = ebi_all(b[l][j]);
            low[j] = _mm512_madd52lo_epu64(low[j], a[l], factor);
            high[j] = _mm512_madd52hi_epu64(high[j], a[l], factor);
        }
    }
}

/* Updates one part of C(i .. i + 7, j), as far as it exists and is needed, by the sum of
 * digit[d stride] 2^(52 d - scale + tops[lane] + top of column j) over d < size. Digits are signed
 * and below 2^62, and the sum is below 2^(52 size - 1). Returns the rounding as in ebi_loss. */
typedef struct {
    const ebi_job *job;
    slong size, stride, scale;
} ebi_sums;

slong ebi_lanes_store(const ebi_sums *sums, const ebi_lanes *digit, ebi_lanes tops, slong i,
                      slong j, int part, ebi_lanes *spare) EBI_IFMA;

/* The vectors that `spare` must have. */
slong ebi_lanes_spare(const ebi_sums *sums);

#endif
#endif
