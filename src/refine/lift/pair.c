#include "refine/lift/pair.h"

enum {
    MOST_SHIFT = EBI_PLANE_BITS - 3, /* so that a carry is at most 2^50 */
    ROUNDED_PLANES = 4               /* those that reach a double */
};

/* Adding and subtracting one of these rounds to an integer, or to a multiple of 2^EBI_PLANE_BITS.
 */
#define TO_INTEGER 0x1.8p52
#define TO_CARRY 0x1.8p79

/* Adds value 2^-place to a number, for an integer value and a place above 0. */
static void add_at(double *planes, double value, slong place)
{
    const slong l = (place - 1) / EBI_PLANE_BITS;
    double sum = planes[l] + ldexp(value, (int)((l + 1) * EBI_PLANE_BITS - place));
    if (l > 0) {
        const double carry = (sum + TO_CARRY) - TO_CARRY;
        planes[l - 1] += carry * EBI_PLANE_UNIT;
        sum -= carry;
    }
    planes[l] = sum;
}

double ebi_lift_round(const double *planes, slong count)
{
    double sum = 0;
    for (slong l = ebi_min(count, ROUNDED_PLANES) - 1; l >= 0; l--) {
        sum = (sum + planes[l]) * EBI_PLANE_UNIT;
    }
    return sum;
}

/* The largest entry of a digit. A product with a plane of A is a sum of `rows` terms with signs as
 * good as random, whose standard deviation this keeps below 2^49. The product with d is at most
 * 2^52. */
static double digit_limit(const ebi_lift_pair *pair, const ebi_lift_shape *shape)
{
    const double by_sums = 0x1p24 * sqrt(2 / (double)shape->rows);
    return fmin(fmin(by_sums, 0x1p23), 0x1p52 / fmax(fabs(pair->d[0]), 1));
}

EBI_VECTOR_BODY bool cut(ebi_lift_pair *pair, double *restrict change, double value_change,
                         const ebi_lift_shape *shape)
{
    const slong rows = shape->rows;
    const double limit = digit_limit(pair, shape);
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (slong i = 0; i < rows; i++) {
        const double size = fabs(change[i]);
        largest = size > largest ? size : largest;
    }
    slong place = pair->place;
    for (int k = 0; k < EBI_STEP_DIGITS; k++) {
        const double room = fmin(limit / largest, 0x1p23 / fabs(value_change));
        if (!(room >= 2)) {
            return false;
        }
        const slong fitting = room < 0x1p30 ? ilogb(room) : MOST_SHIFT;
        pair->shift[k] = ebi_min(ebi_min(fitting, MOST_SHIFT), shape->goal - place);
        place += pair->shift[k];
        const double factor = (double)(WORD(1) << pair->shift[k]);
        double *restrict digit = pair->digits + k * shape->stride;
#pragma omp simd
        for (slong i = 0; i < rows; i++) {
            digit[i] = (change[i] * factor + TO_INTEGER) - TO_INTEGER;
            change[i] = change[i] * factor - digit[i];
        }
        pair->value_digit[k] = (value_change * factor + TO_INTEGER) - TO_INTEGER;
        value_change = value_change * factor - pair->value_digit[k];
        largest = 0.5;
    }
    return true;
}

/* add_at for every entry of x. Returns |digit|^2. */
EBI_VECTOR_BODY double add_to_vector(ebi_lift_pair *pair, const double *restrict digit,
                                     const ebi_lift_shape *shape)
{
    const slong l = (pair->place - 1) / EBI_PLANE_BITS;
    const double factor = (double)(WORD(1) << ((l + 1) * EBI_PLANE_BITS - pair->place));
    double *restrict low = pair->x + l * shape->stride;
    double square = 0;
#pragma omp simd reduction(+ : square)
    for (slong i = 0; i < shape->stride; i++) {
        low[i] += digit[i] * factor;
        square += digit[i] * digit[i];
    }
    if (l > 0) {
        double *restrict high = low - shape->stride;
#pragma omp simd
        for (slong i = 0; i < shape->stride; i++) {
            const double carry = (low[i] + TO_CARRY) - TO_CARRY;
            low[i] -= carry;
            high[i] += carry * EBI_PLANE_UNIT;
        }
    }
    return square;
}

/* Shifts the residual and the defect to the new place, and adds what digit k changes:
 * A digit - digit d - x value_digit, and digit . x. Here x has the digit already, and d has not.
 * Each plane passes its excess to the one above, through `carry`. */
EBI_VECTOR_BODY void update(ebi_lift_pair *pair, int k, const double *images,
                            double *restrict carry, const ebi_lift_shape *shape)
{
    const slong stride = shape->stride;
    const slong kept = ebi_lift_planes(shape, pair->place);
    const double factor = (double)(WORD(1) << pair->shift[k]);
    const double *restrict digit = pair->digits + k * stride;
    const double value_digit = pair->value_digit[k];
    double defect_carry = 0;
    memset(carry, 0, (size_t)stride * sizeof *carry);
    for (slong l = ebi_lift_planes(shape, pair->place - pair->shift[k]) - 1; l >= 0; l--) {
        const bool has_x = l * EBI_PLANE_BITS < pair->place;
        const double *restrict x = has_x ? pair->x + l * stride : shape->zeros;
        const double *restrict image =
            l < ebi_min(shape->slices, kept) ? images + l * stride : shape->zeros;
        double *restrict r = pair->residual + l * stride;
        const double d = pair->d[l];
        const double passed = l > 0 ? 1 : 0;
        double dot = 0;
#pragma omp simd reduction(+ : dot)
        for (slong i = 0; i < stride; i++) {
            const double shifted = r[i] * factor;
            const double excess = (shifted * passed + TO_CARRY) - TO_CARRY;
            r[i] =
                ((shifted - excess) + (image[i] - digit[i] * d)) + (carry[i] - x[i] * value_digit);
            carry[i] = excess * EBI_PLANE_UNIT;
            dot += digit[i] * x[i];
        }
        const double shifted = pair->defect[l] * factor;
        const double excess = (shifted * passed + TO_CARRY) - TO_CARRY;
        pair->defect[l] = (shifted - excess) + dot + defect_carry;
        defect_carry = excess * EBI_PLANE_UNIT;
    }
}

EBI_VECTOR_BODY void round_residual(double *restrict rounded, const ebi_lift_pair *pair,
                                    const ebi_lift_shape *shape)
{
    memset(rounded, 0, (size_t)shape->stride * sizeof *rounded);
    for (slong l = ebi_min(ebi_lift_planes(shape, pair->place), ROUNDED_PLANES) - 1; l >= 0; l--) {
        const double *restrict r = pair->residual + l * shape->stride;
#pragma omp simd
        for (slong i = 0; i < shape->stride; i++) {
            rounded[i] = (rounded[i] + r[i]) * EBI_PLANE_UNIT;
        }
    }
}

/* The defect has counted |digit|^2 2^-place twice. That may be long, so it goes in two halves. */
static void take_square(ebi_lift_pair *pair, double square, const ebi_lift_shape *shape)
{
    const double high = (square + TO_CARRY) - TO_CARRY;
    const slong place = pair->place + 1;
    const slong end = ebi_lift_planes(shape, pair->place) * EBI_PLANE_BITS;
    if (place <= end) {
        add_at(pair->defect, high - square, place);
    }
    if (place <= EBI_PLANE_BITS) {
        add_at(pair->defect, -high, place);
    } else if (place - EBI_PLANE_BITS <= end) {
        add_at(pair->defect, -high * EBI_PLANE_UNIT, place - EBI_PLANE_BITS);
    }
}

EBI_VECTOR_BODY void add(ebi_lift_pair *pair, double *rounded, const double *images,
                         slong image_stride, const ebi_lift_shape *shape)
{
    for (int k = 0; k < EBI_STEP_DIGITS; k++) {
        pair->place += pair->shift[k];
        const double square = add_to_vector(pair, pair->digits + k * shape->stride, shape);
        if (images) {
            update(pair, k, images + k * image_stride, rounded, shape);
            take_square(pair, square, shape);
        }
        add_at(pair->d, pair->value_digit[k], pair->place);
    }
    if (images) {
        round_residual(rounded, pair, shape);
    }
}

EBI_VECTOR_BODY void divide(double *restrict w, const double *restrict values, double value,
                            slong count)
{
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        w[i] /= value - values[i];
    }
}

#define LOOPS(level, attribute)                                                                    \
    attribute static bool cut_##level(ebi_lift_pair *pair, double *change, double value_change,    \
                                      const ebi_lift_shape *shape)                                 \
    {                                                                                              \
        return cut(pair, change, value_change, shape);                                             \
    }                                                                                              \
    attribute static void add_##level(ebi_lift_pair *pair, double *rounded, const double *images,  \
                                      slong image_stride, const ebi_lift_shape *shape)             \
    {                                                                                              \
        add(pair, rounded, images, image_stride, shape);                                           \
    }                                                                                              \
    attribute static void divide_##level(double *w, const double *values, double value,            \
                                         slong count)                                              \
    {                                                                                              \
        divide(w, values, value, count);                                                           \
    }

/* NOLINTBEGIN(bugprone-macro-parentheses) */
LOOPS(plain, )
LOOPS(avx2, EBI_AVX2)
LOOPS(avx512, EBI_AVX512)
/* NOLINTEND(bugprone-macro-parentheses) */

const ebi_lift_loops ebi_lift_loops_at[EBI_VECTOR_LEVELS] = {
    {cut_plain, add_plain, divide_plain},
    {cut_avx2, add_avx2, divide_avx2},
    {cut_avx512, add_avx512, divide_avx512}};
