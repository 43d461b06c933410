/* Four lanes of AVX2 with FMA. */
#include "certify/counts/lanes/batch.h"
#include "core/vector.h"

#ifdef EBI_HAVE_AVX
#include <immintrin.h>

#define LANE_FUNCTION EBI_AVX2 EBI_VECTOR_BODY

enum { WIDTH = 4 };
typedef __m256d lanes;
typedef uint64_t words __attribute__((vector_size(sizeof(lanes))));
typedef __m256d choice;

LANE_FUNCTION lanes splat(double x)
{
    return _mm256_set1_pd(x);
}

LANE_FUNCTION lanes fused(lanes x, lanes y, lanes z)
{
    return _mm256_fmadd_pd(x, y, z);
}

LANE_FUNCTION lanes larger(lanes x, lanes y)
{
    return _mm256_max_pd(x, y);
}

LANE_FUNCTION choice less(lanes x, lanes y)
{
    return _mm256_cmp_pd(x, y, _CMP_LT_OQ);
}

LANE_FUNCTION bool any(choice c)
{
    return _mm256_movemask_pd(c) != 0;
}

LANE_FUNCTION lanes pick(choice c, lanes x, lanes y)
{
    return _mm256_blendv_pd(y, x, c);
}

#include "certify/counts/lanes/minors.h"

EBI_AVX2 void ebi_count_batch_avx2(ebi_batch *batch, const ebi_digit_matrix *matrix)
{
    count_batch(batch, matrix);
}
#endif
