/* Number-theoretic transforms of a group, two levels at a time and depth first, so that the lower
 * levels stay in the cache. Points come in the order of the nodes. Values are reduced. */
#include "multiply/fast/long/steps.h"

enum { LANES = EBI_LONG_LANES, AHEAD = 16 /* points that are fetched early */ };

/* The factors of a node and its two children. */
typedef struct {
    double parent, left, right, left_twice, right_twice;
} factors;

typedef struct {
    double x[4];
} quarters;

EBI_VECTOR_BODY factors factors_of(ebi_long_roots r, slong n)
{
    return (factors){r.root[n], r.root[2 * n], r.root[2 * n + 1], r.twice[2 * n],
                     r.twice[2 * n + 1]};
}

/* A polynomial modulo a node, to its remainders modulo the four grandchildren. */
EBI_VECTOR_BODY quarters split(double x0, double x1, double x2, double x3, factors f,
                               ebi_long_modulus m, bool fused)
{
    const double left_low = ebi_long_mul_add(x2, f.parent, x0, fused);
    const double right_low = ebi_long_mul_add(x2, -f.parent, x0, fused);
    const double left_high = ebi_long_mul_add(x3, f.left_twice, x1 * f.left, fused);
    const double right_high = ebi_long_mul_add(x3, -f.right_twice, x1 * f.right, fused);
    return (quarters){{ebi_long_reduce(left_low + left_high, m, fused),
                       ebi_long_reduce(left_low - left_high, m, fused),
                       ebi_long_reduce(right_low + right_high, m, fused),
                       ebi_long_reduce(right_low - right_high, m, fused)}};
}

/* With the inverse factors, four times the inverse of split. */
EBI_VECTOR_BODY quarters merge(double y0, double y1, double y2, double y3, factors f,
                               ebi_long_modulus m, bool fused)
{
    const double left_low = y0 + y1;
    const double left_high = y0 - y1;
    const double right_low = y2 + y3;
    const double right_high = y2 - y3;
    const double x1 = ebi_long_mul_add(right_high, f.right, left_high * f.left, fused);
    const double x3 = ebi_long_mul_add(right_high, -f.right_twice, left_high * f.left_twice, fused);
    return (quarters){{ebi_long_reduce(left_low + right_low, m, fused),
                       ebi_long_reduce(x1, m, fused),
                       ebi_long_reduce((left_low - right_low) * f.parent, m, fused),
                       ebi_long_reduce(x3, m, fused)}};
}

/* Splits or merges the node whose 2^log coefficients start at `first`. */
EBI_VECTOR_BODY void four_way(double *all, slong first, slong log, const ebi_long_prime *prime,
                              bool forward, bool fused)
{
    const factors f = factors_of(forward ? prime->forward : prime->backward, first >> log);
    const ebi_long_modulus m = prime->modulus;
    const slong q = (slong)LANES << (log - 2);
    double *x = all + first * LANES;
#pragma omp simd
    for (slong v = 0; v < q; v++) {
        const quarters y = forward ? split(x[v], x[v + q], x[v + 2 * q], x[v + 3 * q], f, m, fused)
                                   : merge(x[v], x[v + q], x[v + 2 * q], x[v + 3 * q], f, m, fused);
        x[v] = y.x[0];
        x[v + q] = y.x[1];
        x[v + 2 * q] = y.x[2];
        x[v + 3 * q] = y.x[3];
    }
}

/* The root alone, whose factor is 1, where the number of levels is odd. */
EBI_VECTOR_BODY void two_way(double *x, slong length, ebi_long_modulus m, bool fused)
{
    const slong half = length / 2 * LANES;
#pragma omp simd
    for (slong v = 0; v < half; v++) {
        const double low = x[v];
        const double high = x[v + half];
        x[v] = ebi_long_reduce(low + high, m, fused);
        x[v + half] = ebi_long_reduce(low - high, m, fused);
    }
}

/* Fills the pieces up with zeros, and splits the root where that is not left to four_way: if the
 * number of levels is odd, or the upper half is zero. Returns the length of the nodes so made. */
EBI_VECTOR_BODY slong split_root(double *x, slong length, slong pieces, const ebi_long_prime *prime,
                                 bool fused)
{
    const bool odd = ebi_log2_ceil(length) % 2;
    const slong filled = length > 4 && pieces <= length / 2 ? length / 2 : length;
    const ebi_long_modulus m = prime->modulus;
    memset(x + pieces * LANES, 0, (size_t)((filled - pieces) * LANES) * sizeof *x);
    if (odd && filled == length) {
        two_way(x, length, m, fused);
    } else if (odd) {
        memcpy(x + filled * LANES, x, (size_t)(filled * LANES) * sizeof *x);
    } else if (filled < length) {
        const slong q = length / 4 * LANES;
        const double fourth_root = prime->forward.root[1];
#pragma omp simd
        for (slong v = 0; v < q; v++) {
            const double low = x[v];
            const double high = x[v + q];
            const double turned = ebi_long_reduce(high * fourth_root, m, fused);
            x[v] = low + high;
            x[v + q] = low - high;
            x[v + 2 * q] = low + turned;
            x[v + 3 * q] = low - turned;
        }
        return length / 4;
    }
    return odd ? length / 2 : length;
}

/* The logarithm of the largest node that starts or ends at this point, among those whose length is
 * a power of four and at most `length`. */
static inline slong largest_node(slong point, slong length)
{
    return __builtin_ctzl((ulong)(point | length)) & ~1;
}

EBI_VECTOR_BODY void reduce_pieces(double *x, const int32_t *digit, slong pieces,
                                   const double *places, ebi_long_modulus m, bool fused)
{
    double place[EBI_LONG_PIECE];
    memcpy(place, places, sizeof place);
    for (slong j = 0; j < pieces; j++, x += LANES, digit += (slong)EBI_LONG_PIECE * LANES) {
#pragma omp simd
        for (int v = 0; v < LANES; v++) {
            double piece = digit[v] * place[0];
#pragma GCC unroll 8
            for (int d = 1; d < EBI_LONG_PIECE; d++) {
                piece = ebi_long_mul_add(digit[v + d * LANES], place[d], piece, fused);
            }
            x[v] = ebi_long_reduce(piece, m, fused);
        }
    }
}

EBI_VECTOR_BODY void evaluate(const ebi_long_work *w, slong group, double *x, bool fused)
{
    const int side = ebi_long_side(w, &group);
    const ebi_long_matrix *a = w->operand + side;
    const ebi_long_prime *prime = w->plan->prime + w->prime;
    const ebi_long_modulus m = prime->modulus;
    const slong length = w->plan->shape.length;
    const slong pieces = w->plan->shape.pieces[side];
    const slong stride = a->stride;
    const slong digits = ebi_long_group_digits(&w->plan->shape, side);
    reduce_pieces(x, a->digits + group * digits, pieces, prime->place[side], m, fused);
    const slong node = split_root(x, length, pieces, prime, fused);
    /* The next group's digits come from memory while this one is transformed. */
    const slong end = ebi_min(group + 2, ebi_long_groups(&a->integers)) * digits;
    const slong share = ebi_ceil_div(digits, length / 4 * LANES);
    slong fetched = (group + 1) * digits;
    for (slong first = 0; first < length; first += 4) {
        for (slong log = largest_node(first, node); log > 2; log -= 2) {
            four_way(x, first, log, prime, true, fused);
        }
        for (slong k = 0; k < share && fetched < end; k++, fetched += LANES) {
            __builtin_prefetch(a->digits + fetched, 0, 2);
        }
        const factors f = factors_of(prime->forward, first / 4);
        const double *in = x + first * LANES;
        float *out = a->values + first * stride + group * LANES;
        for (slong k = 0; k < 4 && first + AHEAD < length; k++) {
            __builtin_prefetch(out + (AHEAD + k) * stride, 1, 2);
        }
#pragma omp simd
        for (int v = 0; v < LANES; v++) {
            const quarters y =
                split(in[v], in[v + LANES], in[v + 2 * LANES], in[v + 3 * LANES], f, m, fused);
            out[v] = (float)y.x[0];
            out[v + stride] = (float)y.x[1];
            out[v + 2 * stride] = (float)y.x[2];
            out[v + 3 * stride] = (float)y.x[3];
        }
    }
}

EBI_LONG_STEP(ebi_long_evaluate, evaluate);

EBI_VECTOR_BODY void interpolate(const ebi_long_work *w, slong group, double *x, bool fused)
{
    const ebi_long_shape shape = w->plan->shape;
    const slong stride = w->c.stride;
    for (slong i = 0; i < shape.primes; i++, x += ebi_long_prime_stride(&shape)) {
        const ebi_long_prime *prime = w->plan->prime + i;
        const ebi_long_modulus m = prime->modulus;
        for (slong first = 0; first < shape.length; first += 4) {
            const factors f = factors_of(prime->backward, first / 4);
            const slong point = i * shape.length + first;
            const float *in = w->c.values + point * stride + group * LANES;
            double *out = x + first * LANES;
            for (slong k = 0; k < 4 && point + AHEAD < shape.primes * shape.length; k++) {
                __builtin_prefetch(in + (AHEAD + k) * stride, 0, 2);
            }
#pragma omp simd
            for (int v = 0; v < LANES; v++) {
                const quarters y = merge(in[v], in[v + stride], in[v + 2 * stride],
                                         in[v + 3 * stride], f, m, fused);
                out[v] = y.x[0];
                out[v + LANES] = y.x[1];
                out[v + 2 * LANES] = y.x[2];
                out[v + 3 * LANES] = y.x[3];
            }
            const slong end = first + 4;
            for (slong log = 4; log <= largest_node(end, shape.length); log += 2) {
                four_way(x, end - (WORD(1) << log), log, prime, false, fused);
            }
        }
        if (ebi_log2_ceil(shape.length) % 2) {
            two_way(x, shape.length, m, fused);
        }
    }
}

EBI_LONG_STEP(ebi_long_interpolate, interpolate);
