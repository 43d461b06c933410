/* Vector instructions, chosen at run time so that builds stay portable. */
#ifndef EBI_CORE_VECTOR_H
#define EBI_CORE_VECTOR_H

#include "core/context.h"

typedef enum {
    EBI_VECTOR_PLAIN,
    EBI_VECTOR_AVX2, /* with FMA and BMI2 */
    EBI_VECTOR_AVX512,
    EBI_VECTOR_LEVELS
} ebi_vector;

/* Attributes for a function that is called at that level only. Other CPUs compile it as plain C. */
#if defined(__x86_64__) && defined(__LP64__)
#define EBI_HAVE_AVX 1
#define EBI_AVX2 __attribute__((target("avx2,fma,bmi,bmi2")))
#ifdef __clang__
#define EBI_AVX512                                                                                 \
    __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,avx512cd,fma,bmi,bmi2"),             \
                   min_vector_width(512)))
#else
#define EBI_AVX512                                                                                 \
    __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,avx512cd,fma,bmi,bmi2,"              \
                          "prefer-vector-width=512")))
#endif
#else
#define EBI_AVX2
#define EBI_AVX512
#endif

/* A loop that is written once, and compiled into a function of each level. */
#define EBI_VECTOR_BODY static inline __attribute__((always_inline))

/* The widest vectors that this CPU has, and the cutoff `vector-bits` allows. */
static inline ebi_vector ebi_vector_level(const eb_ctx *ctx)
{
#ifdef EBI_HAVE_AVX
    const slong allowed = ctx->cutoff[EBI_CUTOFF_VECTOR_BITS];
    if (allowed < 256 || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2")) {
        return EBI_VECTOR_PLAIN;
    }
    return allowed >= 512 && __builtin_cpu_supports("avx512f") &&
                   __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                   __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")
               ? EBI_VECTOR_AVX512
               : EBI_VECTOR_AVX2;
#else
    (void)ctx;
    return EBI_VECTOR_PLAIN;
#endif
}

#endif
