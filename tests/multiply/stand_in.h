/* Plain C for the intrinsics of src/multiply/fast/ifma, after Intel's description of each. The
 * program test_ifma has this included ahead of every file, and so runs that code on any CPU. */
#ifndef TESTS_MULTIPLY_STAND_IN_H
#define TESTS_MULTIPLY_STAND_IN_H

#include <limits.h>
#include <stddef.h>
#include <string.h>

#define EBI_IFMA_STAND_IN 1
#define EBI_IFMA

typedef long long __m512i __attribute__((vector_size(64), aligned(64), may_alias));
typedef long long __m256i __attribute__((vector_size(32), may_alias));
typedef long long __m128i __attribute__((vector_size(16), may_alias));
typedef unsigned char __mmask8;
typedef unsigned long long __mmask64;

/* Inlined into unrolled loops, these are slow to compile and no faster. Those that touch no memory
 * need no sanitizer. */
#define INTRINSIC static __attribute__((noinline, unused))
#define PURE_INTRINSIC INTRINSIC __attribute__((no_sanitize("address", "undefined")))
#define UNSIGNED(x) ((unsigned long long)(x)[i])
#define SELECTED (k >> i & 1)

/* A vector whose lane i is `lane`. */
#define VECTOR(name, parameters, lane)                                                             \
    PURE_INTRINSIC __m512i name parameters                                                         \
    {                                                                                              \
        __m512i out = {0};                                                                         \
        _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++)                                        \
        {                                                                                          \
            out[i] = (long long)(lane);                                                            \
        }                                                                                          \
        return out;                                                                                \
    }

/* A mask whose bit i is `bit`. */
#define MASK(name, parameters, bit)                                                                \
    PURE_INTRINSIC __mmask8 name parameters                                                        \
    {                                                                                              \
        int out = 0;                                                                               \
        _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++)                                        \
        {                                                                                          \
            out |= (bit) << i;                                                                     \
        }                                                                                          \
        return (__mmask8)out;                                                                      \
    }

/* IFMA multiplies the low 52 bits of each lane. */
#define LOW_52(x) ((x) & ((1ULL << 52) - 1))
#define PRODUCT_52(a, b) ((unsigned __int128)LOW_52(UNSIGNED(a)) * LOW_52(UNSIGNED(b)))

/* clang-format off */
VECTOR(_mm512_madd52lo_epu64, (__m512i sum, __m512i a, __m512i b),
       UNSIGNED(sum) + LOW_52(PRODUCT_52(a, b)))
VECTOR(_mm512_madd52hi_epu64, (__m512i sum, __m512i a, __m512i b),
       UNSIGNED(sum) + (PRODUCT_52(a, b) >> 52))

VECTOR(_mm512_add_epi64, (__m512i a, __m512i b), UNSIGNED(a) + UNSIGNED(b))
VECTOR(_mm512_sub_epi64, (__m512i a, __m512i b), UNSIGNED(a) - UNSIGNED(b))
VECTOR(_mm512_mask_sub_epi64, (__m512i rest, __mmask8 k, __m512i a, __m512i b),
       SELECTED ? UNSIGNED(a) - UNSIGNED(b) : UNSIGNED(rest))
VECTOR(_mm512_maskz_sub_epi64, (__mmask8 k, __m512i a, __m512i b),
       SELECTED ? UNSIGNED(a) - UNSIGNED(b) : 0)
VECTOR(_mm512_abs_epi64, (__m512i a), a[i] < 0 ? -UNSIGNED(a) : UNSIGNED(a))
VECTOR(_mm512_max_epi64, (__m512i a, __m512i b), a[i] > b[i] ? a[i] : b[i])
VECTOR(_mm512_min_epi64, (__m512i a, __m512i b), a[i] < b[i] ? a[i] : b[i])
VECTOR(_mm512_min_epu64, (__m512i a, __m512i b), UNSIGNED(a) < UNSIGNED(b) ? a[i] : b[i])
VECTOR(_mm512_lzcnt_epi64, (__m512i a), a[i] ? __builtin_clzll(UNSIGNED(a)) : 64)

/* Counts are unsigned, and from 64 on they give zero. */
VECTOR(_mm512_sllv_epi64, (__m512i a, __m512i n), UNSIGNED(n) < 64 ? UNSIGNED(a) << n[i] : 0)
VECTOR(_mm512_srlv_epi64, (__m512i a, __m512i n), UNSIGNED(n) < 64 ? UNSIGNED(a) >> n[i] : 0)
VECTOR(_mm512_srli_epi64, (__m512i a, unsigned n), n < 64 ? UNSIGNED(a) >> n : 0)
VECTOR(_mm512_maskz_srli_epi64, (__mmask8 k, __m512i a, unsigned n),
       SELECTED && n < 64 ? UNSIGNED(a) >> n : 0)

MASK(_mm512_cmpeq_epi64_mask, (__m512i a, __m512i b), a[i] == b[i])
MASK(_mm512_cmplt_epu64_mask, (__m512i a, __m512i b), UNSIGNED(a) < UNSIGNED(b))
MASK(_mm512_mask_cmpeq_epi64_mask, (__mmask8 k, __m512i a, __m512i b), SELECTED && a[i] == b[i])
MASK(_mm512_mask_cmpge_epi64_mask, (__mmask8 k, __m512i a, __m512i b), SELECTED && a[i] >= b[i])
MASK(_mm512_mask_cmpgt_epi64_mask, (__mmask8 k, __m512i a, __m512i b), SELECTED && a[i] > b[i])
MASK(_mm512_test_epi64_mask, (__m512i a, __m512i b), (a[i] & b[i]) != 0)
MASK(_mm512_movepi64_mask, (__m512i a), a[i] < 0)
VECTOR(_mm512_movm_epi64, (__mmask8 k), -SELECTED)

#define _mm512_setr_epi64(...) ((__m512i){__VA_ARGS__})
VECTOR(_mm512_set1_epi64, (long long x), x)
VECTOR(_mm512_mask_set1_epi64, (__m512i rest, __mmask8 k, long long x), SELECTED ? x : rest[i])
VECTOR(_mm512_maskz_set1_epi64, (__mmask8 k, long long x), SELECTED ? x : 0)
VECTOR(_mm512_mask_blend_epi64, (__mmask8 k, __m512i a, __m512i b), SELECTED ? b[i] : a[i])
VECTOR(_mm512_broadcast_i64x2, (__m128i a), a[i % 2])
VECTOR(_mm512_unpacklo_epi64, (__m512i a, __m512i b), i % 2 ? b[i - 1] : a[i])
VECTOR(_mm512_unpackhi_epi64, (__m512i a, __m512i b), i % 2 ? b[i] : a[i + 1])
VECTOR(_mm512_shuffle_i64x2, (__m512i a, __m512i b, int pairs),
       (i < 4 ? a : b)[(pairs >> (i & 6) & 3) * 2 + i % 2])
VECTOR(_mm512_permutex2var_epi64, (__m512i a, __m512i index, __m512i b),
       (index[i] & 8 ? b : a)[index[i] & 7])
VECTOR(_mm512_inserti64x4, (__m512i a, __m256i b, int half), i / 4 == half ? b[i % 4] : a[i])
/* The upper half is undefined, so it must not look like zero. */
VECTOR(_mm512_castsi256_si512, (__m256i a), i < 4 ? a[i] : 0x5555555555555555)
/* clang-format on */

INTRINSIC __m512i _mm512_maskz_compress_epi64(__mmask8 k, __m512i a)
{
    __m512i out = {0};
    for (int i = 0, filled = 0; i < 8; i++) {
        if (SELECTED) {
            out[filled++] = a[i];
        }
    }
    return out;
}

INTRINSIC long long _mm512_reduce_max_epi64(__m512i a)
{
    long long most = LLONG_MIN;
    for (int i = 0; i < 8; i++) {
        most = a[i] > most ? a[i] : most;
    }
    return most;
}

PURE_INTRINSIC __m512i _mm512_permutexvar_epi8(__m512i index, __m512i a)
{
    __m512i out;
    for (int i = 0; i < 64; i++) {
        ((char *)&out)[i] = ((const char *)&a)[((const char *)&index)[i] & 63];
    }
    return out;
}

INTRINSIC __m256i _mm256_loadu_si256(const void *from)
{
    __m256i out;
    memcpy(&out, from, sizeof out);
    return out;
}

/* Like the instructions, these two touch only the selected memory; AddressSanitizer checks it. */
INTRINSIC __m512i _mm512_maskz_loadu_epi8(__mmask64 k, const void *from)
{
    __m512i out = {0};
    for (int i = 0; i < 64; i++) {
        if (SELECTED) {
            ((char *)&out)[i] = ((const char *)from)[i];
        }
    }
    return out;
}

INTRINSIC void _mm512_mask_storeu_epi64(void *to, __mmask8 k, __m512i a)
{
    for (int i = 0; i < 8; i++) {
        if (SELECTED) {
            ((unsigned long *)to)[i] = UNSIGNED(a);
        }
    }
}

#endif
