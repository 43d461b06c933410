/* The shape of a long product, and its tables. */
#include "multiply/fast/long/plan.h"

#include "multiply/fast/long/lanes.h"

/* The largest primes below 2^24 that have such roots. */
static const struct {
    ulong p, root;
} primes[EBI_LONG_PRIMES] = {{16580609, 3624579},  {16515073, 4219947}, {16384001, 14248002},
                             {16121857, 6392771},  {15630337, 6588209}, {14942209, 12979300},
                             {14909441, 13247397}, {14155777, 8166869}, {14123009, 50132},
                             {13664257, 10683394}, {13631489, 4803320}, {13565953, 4132915},
                             {13336577, 4740770},  {13238273, 6876019}};

/* The product of the first n is between 2^(23.8 n) and 2^(24 n). */
enum { LEAST_TENTHS = 238, PRIME_BITS = 24 };

/* With room for the sign. */
static slong pieces(slong bits, slong digit_bits)
{
    return bits / (EBI_LONG_PIECE * digit_bits) + 1;
}

static slong coefficients(slong a_bits, slong b_bits, slong digit_bits)
{
    return pieces(a_bits, digit_bits) + pieces(b_bits, digit_bits) - 1;
}

/* The shortest transform, and then the narrowest digits, which take the fewest primes. */
ebi_long_shape ebi_long_shape_for(slong a_bits, slong b_bits, slong terms)
{
    const slong log = ebi_max(ebi_log2_ceil(coefficients(a_bits, b_bits, EBI_LONG_MOST_BITS)), 2);
    if (log > EBI_LONG_ROOT_LOG || terms > EBI_LONG_MOST_TERMS) {
        return (ebi_long_shape){0};
    }
    ebi_long_shape s = {.length = WORD(1) << log, .digit_bits = EBI_LONG_LEAST_BITS};
    while (coefficients(a_bits, b_bits, s.digit_bits) > s.length) {
        s.digit_bits++;
    }
    s.pieces[0] = pieces(a_bits, s.digit_bits);
    s.pieces[1] = pieces(b_bits, s.digit_bits);
    const slong piece_bits = EBI_LONG_PIECE * s.digit_bits;
    const slong sum_bits = ebi_log2_ceil(terms * ebi_min(s.pieces[0], s.pieces[1]));
    const slong modulus_bits = 2 * piece_bits + sum_bits + 2;
    s.primes = ebi_ceil_div(10 * modulus_bits, LEAST_TENTHS);
    s.digits = ebi_ceil_div(PRIME_BITS * s.primes, s.digit_bits);
    return s;
}

static double times(double x, double y, ebi_long_modulus m)
{
    return ebi_long_reduce(x * y, m, false);
}

/* root[2^j] has the order 2^(j + 2), and root[2^j + n] = root[2^j] root[n] for n < 2^j. */
static ebi_long_roots make_roots(double *table, double primitive, slong length, ebi_long_modulus m)
{
    const slong count = length / 2;
    const ebi_long_roots r = {table, table + count};
    double of_order[EBI_LONG_ROOT_LOG + 1];
    of_order[EBI_LONG_ROOT_LOG] = times(primitive, 1, m);
    for (int log = EBI_LONG_ROOT_LOG; log > 0; log--) {
        of_order[log - 1] = times(of_order[log], of_order[log], m);
    }
    table[0] = 1;
    for (slong known = 1, log = 2; known < count; known *= 2, log++) {
        for (slong n = 0; n < known; n++) {
            table[known + n] = times(of_order[log], table[n], m);
        }
    }
    for (slong n = 0; n < count; n++) {
        r.twice[n] = times(r.root[n], r.root[n / 2], m);
    }
    return r;
}

static void set_prime(ebi_long_plan *plan, slong i, ulong cofactor)
{
    const slong length = plan->shape.length;
    const ulong p = primes[i].p;
    const ebi_long_modulus m = {(double)p, 1 / (double)p};
    ebi_long_prime *prime = plan->prime + i;
    double *table = plan->tables + 2 * length * i;
    prime->modulus = m;
    prime->forward = make_roots(table, (double)primes[i].root, length, m);
    prime->backward = make_roots(table + length, (double)n_invmod(primes[i].root, p), length, m);
    const double base = (double)(WORD(1) << plan->shape.digit_bits);
    const double first[2] = {(double)n_invmod(cofactor * (ulong)length % p, p), 1};
    for (int side = 0; side < 2; side++) {
        prime->place[side][0] = times(first[side], 1, m);
        for (int d = 1; d < EBI_LONG_PIECE; d++) {
            prime->place[side][d] = times(prime->place[side][d - 1], base, m);
        }
    }
}

static double digit_of(const mp_limb_t *x, slong index, slong bits)
{
    const slong l = index * bits / FLINT_BITS;
    const mp_limb_t field = ebi_limb_shift_down(x[l + 1], x[l], (int)(index * bits % FLINT_BITS));
    return (double)(field & ((UWORD(1) << bits) - 1));
}

void ebi_long_plan_init(ebi_long_plan *plan, ebi_long_shape shape)
{
    enum { LIMBS = EBI_LONG_PRIMES * PRIME_BITS / FLINT_BITS + 2 };
    mp_limb_t modulus[LIMBS] = {1};
    mp_limb_t cofactor[LIMBS];
    plan->shape = shape;
    plan->tables = ebi_alloc(ebi_long_table_doubles(&shape), sizeof(double));
    for (slong i = 0; i < shape.primes; i++) {
        mpn_mul_1(modulus, modulus, LIMBS, primes[i].p);
    }
    for (slong d = 0; d < shape.digits; d++) {
        plan->modulus[d] = digit_of(modulus, d, shape.digit_bits);
    }
    for (slong i = 0; i < shape.primes; i++) {
        mpn_divexact_1(cofactor, modulus, LIMBS, primes[i].p);
        set_prime(plan, i, mpn_mod_1(cofactor, LIMBS, primes[i].p));
        for (slong d = 0; d < shape.digits; d++) {
            plan->cofactor[d][i] = digit_of(cofactor, d, shape.digit_bits);
        }
        plan->cofactor[shape.digits][i] = plan->prime[i].modulus.inverse;
    }
}

void ebi_long_plan_clear(ebi_long_plan *plan)
{
    flint_free(plan->tables);
}
