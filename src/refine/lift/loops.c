#include "refine/lift/loops.h"

EBI_VECTOR_BODY double largest(const double *x, slong count)
{
    double most = 0;
#pragma omp simd reduction(max : most)
    for (slong i = 0; i < count; i++) {
        const double size = fabs(x[i]);
        most = size > most ? size : most;
    }
    return most;
}

EBI_VECTOR_BODY void cut(double *restrict digit, double *restrict x, double factor, slong count)
{
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        digit[i] = ebi_round_to(x[i] * factor, 1);
        x[i] = x[i] * factor - digit[i];
    }
}

EBI_VECTOR_BODY void add(double *restrict sum, const double *restrict x, double factor, slong count)
{
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        sum[i] += x[i] * factor;
    }
}

/* In one order at every level, since its terms are not always integers. */
EBI_VECTOR_BODY double dot(const double *x, const double *y, slong count)
{
    enum { LANES = 16 };
    double lane[LANES] = {0};
    slong i = 0;
    for (; i + LANES <= count; i += LANES) {
#pragma omp simd
        for (int k = 0; k < LANES; k++) {
            lane[k] += x[i + k] * y[i + k];
        }
    }
    double sum = 0;
    for (; i < count; i++) {
        sum += x[i] * y[i];
    }
    for (int k = 0; k < LANES; k++) {
        sum += lane[k];
    }
    return sum;
}

EBI_VECTOR_BODY void carry(double *restrict high, double *restrict low, double base, slong count)
{
    const double unit = 1 / base;
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        const double excess = ebi_round_to(low[i], base);
        low[i] -= excess;
        high[i] += excess * unit;
    }
}

EBI_VECTOR_BODY double update(const ebi_plane_update *given, slong count)
{
    const ebi_plane_update u = *given;
    const double unit = 1 / u.base;
    const double passed = u.first ? 0 : u.factor;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (slong i = 0; i < count; i++) {
        const double excess = ebi_round_to(u.r[i] * passed, u.base);
        sum += u.digit[i] * u.y[i];
        u.r[i] = ((u.r[i] * u.factor - excess) + (u.image[i] - u.u[i] * u.h)) +
                 (u.carry[i] - u.y[i] * u.change);
        u.carry[i] = excess * unit;
    }
    return sum;
}

EBI_VECTOR_BODY void divide(double *restrict w, const double *restrict values, double value,
                            double factor, slong count)
{
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        w[i] = w[i] * factor / (value - values[i]);
    }
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define LOOPS(level, attribute)                                                                    \
    attribute static double largest_##level(const double *x, slong count)                          \
    {                                                                                              \
        return largest(x, count);                                                                  \
    }                                                                                              \
    attribute static void cut_##level(double *digit, double *x, double factor, slong count)        \
    {                                                                                              \
        cut(digit, x, factor, count);                                                              \
    }                                                                                              \
    attribute static void add_##level(double *sum, const double *x, double factor, slong count)    \
    {                                                                                              \
        add(sum, x, factor, count);                                                                \
    }                                                                                              \
    attribute static double dot_##level(const double *x, const double *y, slong count)             \
    {                                                                                              \
        return dot(x, y, count);                                                                   \
    }                                                                                              \
    attribute static void carry_##level(double *high, double *low, double base, slong count)       \
    {                                                                                              \
        carry(high, low, base, count);                                                             \
    }                                                                                              \
    attribute static double update_##level(const ebi_plane_update *u, slong count)                 \
    {                                                                                              \
        return update(u, count);                                                                   \
    }                                                                                              \
    attribute static void divide_##level(double *w, const double *values, double value,            \
                                         double factor, slong count)                               \
    {                                                                                              \
        divide(w, values, value, factor, count);                                                   \
    }

LOOPS(plain, )
LOOPS(avx2, EBI_AVX2)
LOOPS(avx512, EBI_AVX512)
/* NOLINTEND(bugprone-macro-parentheses) */

const ebi_lift_loops ebi_lift_loops_at[EBI_VECTOR_LEVELS] = {
    {largest_plain, cut_plain, add_plain, dot_plain, carry_plain, update_plain, divide_plain},
    {largest_avx2, cut_avx2, add_avx2, dot_avx2, carry_avx2, update_avx2, divide_avx2},
    {largest_avx512, cut_avx512, add_avx512, dot_avx512, carry_avx512, update_avx512,
     divide_avx512}};
