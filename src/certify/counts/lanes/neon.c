/* Two lanes of NEON, which every aarch64 CPU has. */
#include "certify/counts/lanes/batch.h"
#include "core/vector.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define LANE_FUNCTION EBI_VECTOR_BODY

enum { WIDTH = 2 };
typedef float64x2_t lanes;
typedef uint64_t words __attribute__((vector_size(sizeof(lanes))));
typedef uint64x2_t choice;

LANE_FUNCTION lanes splat(double x)
{
    return vdupq_n_f64(x);
}

LANE_FUNCTION lanes fused(lanes x, lanes y, lanes z)
{
    return vfmaq_f64(z, x, y);
}

LANE_FUNCTION lanes larger(lanes x, lanes y)
{
    return vmaxq_f64(x, y);
}

LANE_FUNCTION choice less(lanes x, lanes y)
{
    return vcltq_f64(x, y);
}

LANE_FUNCTION bool any(choice c)
{
    return vmaxvq_u32(vreinterpretq_u32_u64(c)) != 0;
}

LANE_FUNCTION lanes pick(choice c, lanes x, lanes y)
{
    return vbslq_f64(c, x, y);
}

#include "certify/counts/lanes/minors.h"

void ebi_count_batch_neon(ebi_batch *batch, const ebi_digit_matrix *matrix)
{
    count_batch(batch, matrix);
}
#endif
