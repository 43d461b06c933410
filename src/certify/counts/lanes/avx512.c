/* Eight lanes of AVX-512. */
#include "certify/counts/lanes/batch.h"
#include "core/vector.h"

#ifdef EBI_HAVE_AVX
#include <immintrin.h>

#define LANE_FUNCTION EBI_AVX512 EBI_VECTOR_BODY

enum { WIDTH = 8 };
typedef __m512d lanes;
typedef uint64_t words __attribute__((vector_size(sizeof(lanes))));
typedef __mmask8 choice;

LANE_FUNCTION lanes splat(double x)
{
    return _mm512_set1_pd(x);
}

LANE_FUNCTION lanes fused(lanes x, lanes y, lanes z)
{
    return _mm512_fmadd_pd(x, y, z);
}

LANE_FUNCTION lanes larger(lanes x, lanes y)
{
    return _mm512_max_pd(x, y);
}

LANE_FUNCTION choice less(lanes x, lanes y)
{
    return _mm512_cmp_pd_mask(x, y, _CMP_LT_OQ);
}

LANE_FUNCTION bool any(choice c)
{
    return c != 0;
}

LANE_FUNCTION lanes pick(choice c, lanes x, lanes y)
{
    return _mm512_mask_blend_pd(c, y, x);
}

#include "certify/counts/lanes/minors.h"

EBI_AVX512 void ebi_count_batch_avx512(ebi_batch *batch, const ebi_digit_matrix *matrix)
{
    count_batch(batch, matrix);
}
#endif
