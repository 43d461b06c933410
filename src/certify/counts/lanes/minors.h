/* The recurrence for the leading minors, written once for every width of vector: docs/proofs.md,
 * "Sturm counts in lanes". A file that includes this has defined:
 *
 *   WIDTH, LANE_FUNCTION    the number of lanes, and the attributes of a function that uses them
 *   lanes, words, choice    a double, a uint64_t and a truth value in each lane
 *   splat, fused, larger    a constant, x y + z rounded once, and the maximum
 *   less, any, pick         x < y, whether that holds in some lane, and c ? x : y
 *
 * Every product outside `fused` is by a power of two and exact, so contraction changes nothing. */
#ifndef EBI_CERTIFY_COUNTS_LANES_MINORS_H
#define EBI_CERTIFY_COUNTS_LANES_MINORS_H

#include "certify/counts/lanes/batch.h"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
#error "the Sturm counts need IEEE arithmetic: compile without -ffast-math"
#endif

/* Clang has no macro for -funsafe-math-optimizations, but refuses this pragma under it. */
#if defined(__clang__) && __clang_major__ >= 14 && defined(__x86_64__)
#pragma float_control(except, on, push) /* needs IEEE arithmetic: compile without unsafe math */
#pragma float_control(pop)
#endif

/* Clang unrolls short loops unasked, and does worse when asked. */
#ifdef __clang__
#define EACH_DIGIT for
#else
#define EACH_DIGIT _Pragma("GCC unroll 8") for
#endif

/* Adding this to a number of size under 2^51 rounds it to an integer. */
static const double ROUNDER = 0x1.8p52;

enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023 };
static const uint64_t EXPONENT_FIELD = (uint64_t)0x7ff << FRACTION_BITS;

typedef struct {
    double base, inverse_base; /* 2^w and 2^-w */
    double stride;             /* the most that one pass may scale the sums of a product by */
    double bias;               /* of e^2 / g, in the last digit */
    uint64_t normal;           /* the exponent fields of 1/4 in ulps and of 1, added */
} format;

/* The counts in one vector. The larger of `minor` and `former` is about 1/4 to 1/2 in size. */
typedef struct {
    lanes size;      /* `minor` in ulps, with the right sign and nearly the right size */
    words below;     /* sign changes so far */
    words exponents; /* the sum of the exponent fields of the factors so far */
    lanes factor;    /* the power of two that makes the pair normal again after this row */
    lanes next[EBI_MOST_DIGITS]; /* this row's minor, before that */
    struct {
        lanes point;
        lanes minor;  /* the latest, times the factors */
        lanes former; /* the one before it, times the factors and the next row's weight */
    } digit[EBI_MOST_DIGITS];
} counts;

LANE_FUNCTION words bits_of(lanes x)
{
    words bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

LANE_FUNCTION lanes from_bits(words bits)
{
    lanes x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* sum += x y, rounded to an integer. Returns what that left out, exactly. */
LANE_FUNCTION lanes add_product(lanes *sum, lanes x, lanes y)
{
    const lanes before = *sum;
    *sum = fused(x, y, before);
    return fused(x, y, before - *sum);
}

/* next = (d - x) minor - (e^2 / g + bias) former + 1/2 ulp, which is never 0. No digit is carried.
 */
LANE_FUNCTION void next_minor(counts *c, const double *diagonal, const double *joint,
                              const format *f, slong length)
{
    lanes shifted[EBI_MOST_DIGITS];
    lanes left_out = splat(0);
    EACH_DIGIT(slong column = 0; column < length; column++)
    {
        const lanes from_above = left_out;
        left_out = splat(-0.0); /* which a compiler need not add */
        lanes kept = splat(ROUNDER);
        lanes lost = splat(-ROUNDER);
        shifted[column] = splat(diagonal[column]) - c->digit[column].point;
        EACH_DIGIT(slong i = 0; i <= column; i++)
        {
            const double square = i == length - 1 ? joint[i] - f->bias : joint[i];
            const lanes first = add_product(&lost, splat(square), c->digit[column - i].former);
            const lanes second = add_product(&kept, shifted[i], c->digit[column - i].minor);
            left_out += first + second;
        }
        c->next[column] = kept + lost;
        if (column > 0) {
            c->next[column] = fused(from_above, splat(f->base), c->next[column]);
        }
    }
    c->next[length - 1] += 0.5;
}

/* x in ulps. From the top down, sums are exact until no later digit can cancel them. */
LANE_FUNCTION lanes estimate(const lanes *x, const format *f, slong length)
{
    lanes size = x[0];
    EACH_DIGIT(slong i = 1; i < length; i++)
    {
        size = fused(size, splat(f->base), x[i]);
    }
    return size;
}

/* x *= factor, exactly, for a power of two from 1 on. Each digit keeps at most 2^(w-1) and carries
 * the rest one place up. */
LANE_FUNCTION void scale(lanes *x, lanes factor, const format *f, slong length)
{
    const lanes reduced = factor * f->inverse_base;
    lanes carry = splat(0);
    EACH_DIGIT(slong i = length - 1; i > 0; i--)
    {
        const lanes high = fused(x[i], reduced, splat(ROUNDER)) - ROUNDER;
        x[i] = fused(fused(x[i], reduced, -high), splat(f->base), carry);
        carry = high;
    }
    x[0] = fused(x[0], factor, carry);
}

/* Scales x until the rest of the factor, which it returns, is at most the stride. */
LANE_FUNCTION lanes scale_far_up(lanes *x, lanes factor, const format *f, slong length)
{
    for (choice far; any(far = less(splat(f->stride), factor));) {
        lanes scaled[EBI_MOST_DIGITS];
        EACH_DIGIT(slong i = 0; i < length; i++)
        {
            scaled[i] = x[i];
        }
        scale(scaled, splat(f->stride), f, length);
        EACH_DIGIT(slong i = 0; i < length; i++)
        {
            x[i] = pick(far, scaled[i], x[i]);
        }
        factor = pick(far, factor / f->stride, factor);
    }
    return factor;
}

/* Where the factor is under `least`, moves x down a digit and loses its last. Returns the rest of
 * the factor. */
LANE_FUNCTION lanes move_down(lanes *x, lanes factor, double least, const format *f, slong length)
{
    const choice small = less(factor, splat(least));
    EACH_DIGIT(slong i = length - 1; i >= 0; i--)
    {
        x[i] = pick(small, i > 0 ? x[i - 1] : splat(0), x[i]);
    }
    return pick(small, factor * f->base, factor);
}

/* x *= factor within 1 ulp, for a power of two from 2^-w to 2^(w-1). x has room for one more digit.
 */
LANE_FUNCTION void scale_either_way(lanes *x, lanes factor, const format *f, slong length)
{
    x[length] = splat(0);
    factor = move_down(x, factor, 1, f, length + 1);
    scale(x, factor, f, length + 1);
}

/* Counts the sign of the next minor, and chooses the factor. */
LANE_FUNCTION void measure(counts *c, double weight, const format *f, slong length)
{
    const lanes size = estimate(c->next, f, length);
    c->below += (bits_of(size) ^ bits_of(c->size)) >> 63;
    const lanes leading = larger(from_bits(bits_of(size) & EXPONENT_FIELD),
                                 from_bits(bits_of(c->size * weight) & EXPONENT_FIELD));
    c->factor = from_bits(f->normal - bits_of(leading));
    c->size = size * c->factor;
    c->exponents += bits_of(c->factor) >> FRACTION_BITS;
}

/* Makes the next minor the latest, and applies the factor. */
LANE_FUNCTION void move_on(counts *c, double weight, const format *f, slong length)
{
    lanes minor[EBI_MOST_DIGITS];
    lanes former[EBI_MOST_DIGITS + 1];
    lanes factor = c->factor;
    lanes weighted = factor * weight;
    if (length == 1) { /* A last digit need not be an integer. */
        c->digit[0].former = c->digit[0].minor * weighted;
        c->digit[0].minor = c->next[0] * factor;
        return;
    }
    EACH_DIGIT(slong i = 0; i < length; i++)
    {
        former[i] = c->digit[i].minor;
        minor[i] = c->next[i];
    }
    if (__builtin_expect(any(less(splat(f->stride), factor)) || weight < f->inverse_base, 0)) {
        factor = scale_far_up(minor, factor, f, length);
        weighted = scale_far_up(former, weighted, f, length);
        while (any(less(weighted, splat(f->inverse_base)))) {
            weighted = move_down(former, weighted, f->inverse_base, f, length);
        }
    }
    scale(minor, factor, f, length);
    scale_either_way(former, weighted, f, length);
    EACH_DIGIT(slong i = 0; i < length; i++)
    {
        c->digit[i].minor = minor[i];
        c->digit[i].former = former[i];
    }
}

/* The vectors take each step in turn, so that one computes while another waits. */
LANE_FUNCTION void take_rows(counts *c, slong vectors, const ebi_digit_matrix *matrix,
                             const format *f, slong length)
{
    const slong full = matrix->length;
    for (slong k = 0; k < matrix->n; k++) {
        const double *row = matrix->rows + k * (2 * full + 1);
        const double weight = row[2 * full];
        for (slong v = 0; v < vectors; v++) {
            next_minor(c + v, row, row + full, f, length);
        }
        for (slong v = 0; v < vectors; v++) {
            measure(c + v, weight, f, length);
        }
        for (slong v = 0; v < vectors; v++) {
            move_on(c + v, weight, f, length);
        }
    }
}

/* Short lengths are unrolled. */
LANE_FUNCTION void run(counts *c, slong vectors, const ebi_digit_matrix *matrix, const format *f,
                       slong length)
{
    switch (WIDTH > 1 ? length : 0) {
    case 1:
        take_rows(c, vectors, matrix, f, 1);
        break;
    case 2:
        take_rows(c, vectors, matrix, f, 2);
        break;
    case 3:
        take_rows(c, vectors, matrix, f, 3);
        break;
    case 4:
        take_rows(c, vectors, matrix, f, 4);
        break;
    case 5:
        take_rows(c, vectors, matrix, f, 5);
        break;
    case 6:
        take_rows(c, vectors, matrix, f, 6);
        break;
    case 7:
        take_rows(c, vectors, matrix, f, 7);
        break;
    case 8:
        take_rows(c, vectors, matrix, f, 8);
        break;
    default:
        take_rows(c, vectors, matrix, f, length);
    }
}

/* An ebi_batch_counter. */
LANE_FUNCTION void count_batch(ebi_batch *batch, const ebi_digit_matrix *matrix)
{
    const slong length = batch->length;
    if (length < 1) {
        return;
    }
    const slong vectors = (batch->points + WIDTH - 1) / WIDTH;
    const int w = matrix->digit_bits;
    const int quarter = w * (int)length - 2;
    const format f = {.base = ldexp(1, w),
                      .inverse_base = ldexp(1, -w),
                      .stride = ldexp(1, 2 * w - 56),
                      .bias = ldexp(8 * (double)length + 4, -w),
                      .normal = (uint64_t)(quarter + 2 * EXPONENT_BIAS) << FRACTION_BITS};
    counts c[EBI_BATCH_POINTS / WIDTH];
    for (slong v = 0; v < vectors; v++) {
        c[v].size = splat(ldexp(1, quarter));
        c[v].below = c[v].exponents = bits_of(splat(0));
        for (slong i = 0; i < length; i++) {
            memcpy(&c[v].digit[i].point, batch->point[i] + v * WIDTH, sizeof(lanes));
            c[v].digit[i].minor = splat(i == 0 ? f.base / 4 : 0);
            c[v].digit[i].former = splat(0);
        }
    }
    run(c, vectors, matrix, &f, length);
    for (slong v = 0; v < vectors; v++) {
        const words shift = c[v].exponents - (uint64_t)matrix->n * EXPONENT_BIAS;
        memcpy(batch->shift + v * WIDTH, &shift, sizeof shift);
        memcpy(batch->below + v * WIDTH, &c[v].below, sizeof(words));
        for (slong i = 0; i < length; i++) {
            memcpy(batch->minor[i] + v * WIDTH, &c[v].digit[i].minor, sizeof(lanes));
        }
    }
}

#endif
