/* From the integers of a group to digits, and from residues back to integers. */
#include <cblas.h>

#include "multiply/fast/long/steps.h"

enum { LANES = EBI_LONG_LANES };

/* The entries of a group. */
typedef struct {
    mp_limb_t *limbs;
    slong count, size;
} entries;

static entries entries_of(const ebi_integers *a, slong group)
{
    const slong first = group * LANES;
    return (entries){a->limbs + first * a->size, ebi_min(LANES, a->rows * a->cols - first),
                     a->size};
}

/* Limb l of each entry, continued by its sign. */
EBI_VECTOR_BODY void load_limb(mp_limb_t *limb, entries x, slong l)
{
    if (l < x.size) {
        for (slong v = 0; v < x.count; v++) {
            limb[v] = x.limbs[l + v * x.size];
        }
    } else {
        for (slong v = 0; v < x.count; v++) {
            limb[v] = ebi_limb_top_mask(x.limbs[x.size - 1 + v * x.size]);
        }
    }
}

/* Only the last digit has a sign. */
EBI_VECTOR_BODY void cut(const ebi_long_work *w, slong group, const double *room, bool fused)
{
    (void)room;
    (void)fused;
    const int side = ebi_long_side(w, &group);
    const entries x = entries_of(&w->operand[side].integers, group);
    const slong count = ebi_long_group_digits(&w->plan->shape, side);
    const slong bits = w->plan->shape.digit_bits;
    const mp_limb_t mask = (UWORD(1) << bits) - 1;
    int32_t *digit = w->operand[side].digits + group * count;
    _Alignas(64) mp_limb_t limb[2][LANES] = {{0}};
    load_limb(limb[0], x, 0);
    load_limb(limb[1], x, 1);
    for (slong d = 0, l = 0, used = 0; d < count; d += LANES) {
        const mp_limb_t *low = limb[l & 1];
        const mp_limb_t *high = limb[~l & 1];
#pragma omp simd
        for (int v = 0; v < LANES; v++) {
            digit[d + v] = (int32_t)((low[v] >> used | high[v] << 1 << (63 - used)) & mask);
        }
        used += bits;
        if (used >= FLINT_BITS) {
            used -= FLINT_BITS;
            load_limb(limb[l & 1], x, l + 2);
            l++;
        }
    }
    const int32_t sign = 1 << (bits - 1);
    for (slong d = count - LANES; d < count; d++) {
        digit[d] = (digit[d] ^ sign) - sign;
    }
}

EBI_LONG_STEP(ebi_long_cut, cut);

/* The sum of the coefficients so far, each at its place: whole limbs have gone to the entries. */
enum { PENDING = 32 };
_Static_assert(PENDING - EBI_LONG_MOST_DIGITS >= 0, "a coefficient's digits are all pending");

typedef struct {
    _Alignas(64) int64_t digit[PENDING][LANES]; /* a ring, not yet carried */
    int64_t carry[LANES];
    mp_limb_t limb[LANES];
    slong first;        /* the place of the lowest pending digit */
    slong filled, done; /* bits of `limb`, and limbs of each entry */
} sum;

EBI_VECTOR_BODY int64_t to_integer(double x)
{
    const double shifted = x + EBI_LONG_ROUNDER;
    const double zero = EBI_LONG_ROUNDER;
    int64_t shifted_bits = 0;
    int64_t zero_bits = 0;
    memcpy(&shifted_bits, &shifted, sizeof shifted_bits);
    memcpy(&zero_bits, &zero, sizeof zero_bits);
    return shifted_bits - zero_bits;
}

/* A coefficient is the sum of y_i M/p_i, less M times the integer nearest to the sum of y_i/p_i.
 * `sums` has the digits of the first sum and then the second, EBI_LONG_SUMS apart. */
EBI_VECTOR_BODY void add_coefficient(sum *s, const double *sums, const ebi_long_plan *plan,
                                     bool fused)
{
    const slong digits = plan->shape.digits;
    _Alignas(64) double multiple[LANES];
#pragma omp simd
    for (int v = 0; v < LANES; v++) {
        multiple[v] = (sums[digits * EBI_LONG_SUMS + v] + EBI_LONG_ROUNDER) - EBI_LONG_ROUNDER;
    }
    for (slong d = 0; d < digits; d++, sums += EBI_LONG_SUMS) {
        int64_t *digit = s->digit[(s->first + d) & (PENDING - 1)];
        const double modulus = plan->modulus[d];
#pragma omp simd
        for (int v = 0; v < LANES; v++) {
            digit[v] += to_integer(ebi_long_mul_add(multiple[v], -modulus, sums[v], fused));
        }
    }
}

/* Moves the lowest pending digit into the limb, and that, once it is full, into the entries. */
EBI_VECTOR_BODY void settle_digit(sum *s, entries x, slong bits)
{
    const mp_limb_t mask = (UWORD(1) << bits) - 1;
    const slong filled = s->filled;
    int64_t *digit = s->digit[s->first++ & (PENDING - 1)];
    _Alignas(64) mp_limb_t field[LANES];
#pragma omp simd
    for (int v = 0; v < LANES; v++) {
        const int64_t total = digit[v] + s->carry[v];
        digit[v] = 0;
        field[v] = (mp_limb_t)total & mask;
        s->carry[v] = total >> bits;
        s->limb[v] |= field[v] << filled;
    }
    s->filled += bits;
    if (s->filled >= FLINT_BITS) {
        for (slong v = 0; v < x.count; v++) {
            x.limbs[s->done + v * x.size] = s->limb[v];
        }
#pragma omp simd
        for (int v = 0; v < LANES; v++) {
            s->limb[v] = field[v] >> (FLINT_BITS - filled);
        }
        s->filled -= FLINT_BITS;
        s->done++;
    }
}

EBI_VECTOR_BODY void join(const ebi_long_work *w, slong group, double *room, bool fused)
{
    const ebi_long_shape shape = w->plan->shape;
    const entries x = entries_of(&w->c.integers, group);
    const slong coefficients = shape.pieces[0] + shape.pieces[1] - 1;
    double *sums = room + shape.primes * ebi_long_prime_stride(&shape);
    sum s = {0};
    for (slong j = 0; s.done < x.size; j++) {
        if (j < coefficients && j % EBI_LONG_CHUNK == 0) {
            const slong count = ebi_min(EBI_LONG_CHUNK, coefficients - j) * LANES;
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)count,
                        (int)shape.digits + 1, (int)shape.primes, 1, room + j * LANES,
                        (int)ebi_long_prime_stride(&shape), w->plan->cofactor[0], EBI_LONG_PRIMES,
                        0, sums, EBI_LONG_SUMS);
        }
        if (j < coefficients) {
            add_coefficient(&s, sums + j % EBI_LONG_CHUNK * LANES, w->plan, fused);
        }
        for (int d = 0; d < EBI_LONG_PIECE && s.done < x.size; d++) {
            settle_digit(&s, x, shape.digit_bits);
        }
    }
}

EBI_LONG_STEP(ebi_long_join, join);
