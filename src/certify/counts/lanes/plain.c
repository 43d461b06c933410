/* One lane of plain C: the twin that the tests hold each vector variant against. */
#include "certify/counts/lanes/batch.h"

#define LANE_FUNCTION static inline

enum { WIDTH = 1 };
typedef double lanes;
typedef uint64_t words;
typedef bool choice;

LANE_FUNCTION lanes splat(double x)
{
    return x;
}

LANE_FUNCTION lanes fused(lanes x, lanes y, lanes z)
{
    return fma(x, y, z);
}

LANE_FUNCTION lanes larger(lanes x, lanes y)
{
    return x < y ? y : x;
}

LANE_FUNCTION choice less(lanes x, lanes y)
{
    return x < y;
}

LANE_FUNCTION bool any(choice c)
{
    return c;
}

LANE_FUNCTION lanes pick(choice c, lanes x, lanes y)
{
    return c ? x : y;
}

#include "certify/counts/lanes/minors.h"

void ebi_count_batch_plain(ebi_batch *batch, const ebi_digit_matrix *matrix)
{
    count_batch(batch, matrix);
}
