/* The primes of the residue algorithm, and the tables that one product needs. */
#include "multiply/fast/ifma/modular.h"

#ifdef EBI_HAVE_IFMA

/* The largest primes 2^50 - 2^20 offset + 1, each with its least quadratic nonresidue. */
static const struct {
    uint16_t offset, nonresidue;
} table[EBI_PRIMES] = {
    {39, 3},   {43, 5},  {58, 5},  {69, 3},   {72, 3},  {81, 3},   {84, 3},  {102, 3},
    {109, 7},  {151, 7}, {154, 7}, {159, 3},  {172, 5}, {181, 11}, {204, 3}, {243, 3},
    {259, 7},  {261, 3}, {264, 3}, {313, 5},  {322, 5}, {348, 3},  {361, 7}, {393, 3},
    {408, 3},  {411, 3}, {414, 3}, {417, 3},  {424, 7}, {441, 3},  {448, 5}, {466, 7},
    {468, 3},  {477, 3}, {478, 5}, {481, 7},  {504, 3}, {517, 5},  {531, 3}, {576, 3},
    {583, 5},  {592, 5}, {597, 3}, {631, 13}, {657, 3}, {669, 3},  {676, 7}, {679, 7},
    {688, 5},  {702, 3}, {708, 3}, {718, 5},  {729, 3}, {754, 7},  {778, 5}, {798, 3},
    {799, 11}, {837, 3}, {846, 3}, {856, 17}, {867, 3}, {868, 5},  {889, 7}, {891, 3}};

typedef struct {
    ulong p, inverse;
} modulus;

static ulong times(ulong x, ulong y, modulus m)
{
    return n_mulmod2_preinv(x, y, m.p, m.inverse);
}

static ulong power(ulong x, ulong exponent, modulus m)
{
    return n_powmod2_ui_preinv(x, exponent, m.p, m.inverse);
}

static ebi_factor factor(ulong value, const ebi_prime *prime)
{
    return (ebi_factor){(slong)value, (slong)(value * (ulong)prime->inverse & EBI_DIGIT_MASK)};
}

/* x has a zero limb to spare. */
static void to_digits(slong *digit, slong count, const mp_limb_t *x)
{
    for (slong d = 0; d < count; d++) {
        uint64_t word = 0;
        memcpy(&word, (const char *)x + d * EBI_DIGIT / 8, sizeof word);
        digit[d] = (slong)(word >> (d * EBI_DIGIT % 8) & EBI_DIGIT_MASK);
    }
}

/* root[half + b] = root[b] times a root of order 4 half. */
static void set_roots(ebi_prime *prime, slong points, ulong nonresidue, ulong radix, modulus m)
{
    ulong of_order[EBI_ROOT_LOG + 1];
    const slong levels = ebi_log2_ceil(points);
    of_order[levels] = levels > 1 ? power(nonresidue, (m.p - 1) >> levels, m) : 0;
    for (slong level = levels; level > 2; level--) {
        of_order[level - 1] = times(of_order[level], of_order[level], m);
    }
    prime->root[0] = factor(radix, prime);
    for (slong level = 2, half = 1; level <= levels; level++, half *= 2) {
        for (slong b = 0; b < half; b++) {
            prime->root[half + b] =
                factor(times((ulong)prime->root[b].value, of_order[level], m), prime);
        }
    }
}

static void set_prime(ebi_modular *t, slong i, const mp_limb_t *product)
{
    ebi_prime *prime = t->prime + i;
    const modulus m = {(ulong)prime->p, n_preinvert_limb((ulong)prime->p)};
    const ulong radix = (UWORD(1) << EBI_DIGIT) % m.p;
    ulong inverse = 1; /* right to 20 bits, and Newton's step doubles that */
    for (int step = 0; step < 2; step++) {
        inverse *= 2 - m.p * inverse;
    }
    prime->inverse = (slong)(inverse & EBI_DIGIT_MASK);
    prime->reciprocal = (slong)(0x1p101 / (double)prime->p);
    prime->power[0] = 1;
    for (slong d = 1; d < t->piece; d++) {
        prime->power[d] = (slong)times((ulong)prime->power[d - 1], radix, m);
    }
    mp_limb_t cofactor[EBI_PRIMES + 1] = {0};
    const slong size = ebi_ceil_div(t->primes * EBI_PRIME_BITS, FLINT_BITS);
    mpn_divexact_1(cofactor, product, size, m.p);
    to_digits(prime->cofactor, t->digits, cofactor);
    const ulong divisor = times(mpn_mod_1(cofactor, size, m.p), (ulong)t->points, m);
    prime->scale = factor(times(power(radix, 7, m), n_invmod(divisor, m.p), m), prime);
    set_roots(prime, t->points, table[i].nonresidue, radix, m);
}

void ebi_modular_init(ebi_modular *t, slong primes, slong points, slong piece)
{
    t->primes = primes;
    t->points = points;
    t->piece = piece;
    t->digits =
        EBI_DIGIT_GROUP * ebi_ceil_div(primes * EBI_PRIME_BITS, (slong)EBI_DIGIT_GROUP * EBI_DIGIT);
    const slong each = piece + t->digits + points + 2;
    t->modulus = ebi_alloc(t->digits + primes * each, sizeof *t->modulus);
    mp_limb_t product[EBI_PRIMES + 1] = {1};
    for (slong i = 0; i < primes; i++) {
        ebi_prime *prime = t->prime + i;
        prime->p = (1L << EBI_PRIME_BITS) - ((slong)table[i].offset << EBI_ROOT_LOG) + 1;
        prime->power = t->modulus + t->digits + i * each;
        prime->cofactor = prime->power + piece;
        prime->root = (ebi_factor *)(prime->cofactor + t->digits);
        mpn_mul_1(product, product, i + 1, (ulong)prime->p);
    }
    to_digits(t->modulus, t->digits, product);
    for (slong i = 0; i < primes; i++) {
        set_prime(t, i, product);
    }
}

void ebi_modular_clear(ebi_modular *t)
{
    flint_free(t->modulus);
}

#endif
