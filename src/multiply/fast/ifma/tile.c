#include "multiply/fast/ifma/tile.h"

#ifdef EBI_HAVE_IFMA

enum { AHEAD = 12 };

/* Sets high[j] as ebi_tile_dot would from zero. With half the multiplications, its nine loads a
 * step would set the pace, so this multiplies even and odd rows by pairs of columns, in five. */
EBI_IFMA_INLINE void dot_high(ebi_lanes *high, const ebi_lanes *a, const ebi_lanes *b, slong length)
{
    ebi_lanes even[EBI_LANES / 2] = {0};
    ebi_lanes odd[EBI_LANES / 2] = {0};
    for (slong l = 0; l < length; l++) {
        __builtin_prefetch(a + l + 2L * AHEAD);
#pragma GCC unroll 4
        for (int j = 0; j < EBI_LANES / 2; j++) {
            const ebi_lanes pair = _mm512_broadcast_i64x2(((const __m128i *)(b + l))[j]);
            even[j] = _mm512_madd52hi_epu64(even[j], _mm512_unpacklo_epi64(a[l], a[l]), pair);
            odd[j] = _mm512_madd52hi_epu64(odd[j], _mm512_unpackhi_epi64(a[l], a[l]), pair);
        }
    }
#pragma GCC unroll 4
    for (slong j = 0; j < EBI_LANES / 2; j++) {
        high[2 * j] = _mm512_unpacklo_epi64(even[j], odd[j]);
        high[2 * j + 1] = _mm512_unpackhi_epi64(even[j], odd[j]);
    }
}

/* All pairs of digits whose indices add up to `weight`; only their high halves if `low` is NULL. */
EBI_IFMA_INLINE void diagonal(ebi_lanes *low, ebi_lanes *high, const ebi_lanes *a,
                              const ebi_lanes *b, slong length, const ebi_truncation *t,
                              slong weight)
{
    const slong first = ebi_max(weight - t->b + 1, 0);
    const slong end = ebi_min(weight + 1, t->a);
    a += first * length;
    b += (t->b - 1 - weight + first) * length;
    if (low) {
        ebi_tile_dot(low, high, a, b, (end - first) * length, AHEAD);
    } else {
        dot_high(high, a, b, (end - first) * length);
    }
}

void ebi_tile_add(ebi_lanes *sum, const ebi_lanes *a, const ebi_lanes *b, slong length,
                  const ebi_truncation *t)
{
    const slong kept = ebi_kept_digits(t);
    ebi_lanes low[EBI_LANES];
    diagonal(NULL, low, a + kept, b + kept, length, t, t->drop - 1);
    for (slong d = 0; d < kept; d++, sum += EBI_LANES) {
        ebi_lanes high[EBI_LANES] = {0};
        diagonal(low, high, a + kept, b + kept, length, t, t->drop + d);
#pragma GCC unroll 8
        for (int j = 0; j < EBI_LANES; j++) {
            const ebi_lanes total = sum[j] - a[d] - b[d][j] + low[j];
            sum[j] = total & EBI_DIGIT_MASK;
            low[j] = high[j] + (total >> EBI_DIGIT);
        }
    }
#pragma GCC unroll 8
    for (int j = 0; j < EBI_LANES; j++) {
        sum[j] += low[j];
    }
}

#endif
