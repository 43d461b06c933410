#include "expression/rational.h"

#include <flint/arith.h>

enum { BERNOULLI_INDEX = 2000 };

bool ebi_rational_is_zero(const fmpq *x)
{
    return fmpq_is_zero(x) && fmpq_is_zero(x + 1);
}

bool ebi_rational_is_one(const fmpq *x)
{
    return fmpq_is_one(x) && fmpq_is_zero(x + 1);
}

bool ebi_rational_is_integer(const fmpq *x)
{
    return fmpz_is_one(fmpq_denref(x)) && fmpq_is_zero(x + 1);
}

void ebi_rational_set(fmpq *x, const fmpq *y)
{
    fmpq_set(x, y);
    fmpq_set(x + 1, y + 1);
}

void ebi_rational_set_si(fmpq *x, slong re, slong im)
{
    fmpq_set_si(x, re, 1);
    fmpq_set_si(x + 1, im, 1);
}

void ebi_rational_negate(fmpq *x)
{
    fmpq_neg(x, x);
    fmpq_neg(x + 1, x + 1);
}

slong ebi_rational_bits(const fmpq *x)
{
    return (slong)(fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x)) +
                   fmpz_bits(fmpq_numref(x + 1)) + fmpz_bits(fmpq_denref(x + 1)) - 1);
}

static ebi_outcome set_integer(fmpq *x, slong value)
{
    ebi_rational_set_si(x, value, 0);
    return EBI_RATIONAL;
}

/* |z|, or WORD_MAX if that is large. */
static slong magnitude(const fmpz_t z)
{
    return COEFF_IS_MPZ(*z) ? WORD_MAX : labs(*z);
}

/* y may be x. */
static void multiply(fmpq *x, const fmpq *y)
{
    if (fmpq_is_zero(x + 1) && fmpq_is_zero(y + 1)) {
        fmpq_mul(x, x, y);
        return;
    }
    fmpq *product = _fmpq_vec_init(2);
    fmpq_mul(product, x, y);
    fmpq_submul(product, x + 1, y + 1);
    fmpq_mul(product + 1, x, y + 1);
    fmpq_addmul(product + 1, x + 1, y);
    ebi_rational_set(x, product);
    _fmpq_vec_clear(product, 2);
}

static void square_modulus(fmpq_t out, const fmpq *x)
{
    fmpq_mul(out, x, x);
    fmpq_addmul(out, x + 1, x + 1);
}

static void invert(fmpq *x)
{
    if (fmpq_is_zero(x + 1)) {
        fmpq_inv(x, x);
        return;
    }
    fmpq_t square;
    fmpq_init(square);
    square_modulus(square, x);
    fmpq_div(x, x, square);
    fmpq_div(x + 1, x + 1, square);
    fmpq_neg(x + 1, x + 1);
    fmpq_clear(square);
}

static ebi_outcome divide(fmpq *x, const fmpq *y)
{
    if (ebi_rational_is_zero(y)) {
        return EBI_POLE;
    }
    fmpq *inverse = _fmpq_vec_init(2);
    ebi_rational_set(inverse, y);
    invert(inverse);
    multiply(x, inverse);
    _fmpq_vec_clear(inverse, 2);
    return EBI_RATIONAL;
}

/* Replaces a real q by its real root of that degree, if that is rational. */
static bool take_real_root(fmpq_t q, slong degree)
{
    if (degree > (slong)fmpq_height_bits(q)) {
        return fmpq_is_zero(q) || fmpq_is_pm1(q);
    }
    fmpq *root = _fmpq_vec_init(2);
    fmpz_root(fmpq_numref(root), fmpq_numref(q), degree);
    fmpz_root(fmpq_denref(root), fmpq_denref(q), degree);
    fmpq_pow_si(root + 1, root, degree);
    const bool exact = fmpq_equal(root + 1, q);
    if (exact) {
        fmpq_swap(q, root);
    }
    _fmpq_vec_clear(root, 2);
    return exact;
}

static bool take_modulus(fmpq_t out, const fmpq *x)
{
    if (fmpq_is_zero(x + 1)) {
        fmpq_abs(out, x);
        return true;
    }
    square_modulus(out, x);
    return take_real_root(out, 2);
}

/* The parts of the principal square root are sqrt((|x| +- re x) / 2). */
static bool take_root(fmpq *x, slong degree)
{
    if (degree == 1 || (fmpq_is_zero(x + 1) && fmpq_sgn(x) >= 0)) {
        return degree == 1 || take_real_root(x, degree);
    }
    fmpq *root = _fmpq_vec_init(2);
    bool exact = degree == 2 && take_modulus(root, x);
    fmpq_sub(root + 1, root, x);
    fmpq_add(root, root, x);
    for (int k = 0; exact && k < 2; k++) {
        fmpq_div_2exp(root + k, root + k, 1);
        exact = take_real_root(root + k, 2);
    }
    if (exact && fmpq_sgn(x + 1) < 0) {
        fmpq_neg(root + 1, root + 1);
    }
    if (exact) {
        ebi_rational_set(x, root);
    }
    _fmpq_vec_clear(root, 2);
    return exact;
}

static bool is_unit(const fmpq *x)
{
    return (fmpq_is_pm1(x) && fmpq_is_zero(x + 1)) || (fmpq_is_zero(x) && fmpq_is_pm1(x + 1));
}

/* x = base^count; the base is used up. */
static void raise_to(fmpq *x, fmpq *base, slong count)
{
    set_integer(x, 1);
    if (fmpq_is_zero(base + 1)) {
        fmpq_pow_si(x, base, count);
        return;
    }
    for (; count > 0; count /= 2) {
        if (count % 2) {
            multiply(x, base);
        }
        if (count > 1) {
            multiply(base, base);
        }
    }
}

static ebi_outcome power(fmpq *x, const fmpq *y, slong room)
{
    if (ebi_rational_is_zero(y) || ebi_rational_is_one(x)) {
        return set_integer(x, 1);
    }
    if (ebi_rational_is_zero(x)) {
        return fmpq_sgn(y) > 0 ? EBI_RATIONAL : EBI_POLE;
    }
    fmpq *base = _fmpq_vec_init(2);
    ebi_rational_set(base, x);
    bool exact = fmpq_is_zero(y + 1) && take_root(base, magnitude(fmpq_denref(y)));
    const slong count =
        is_unit(base) ? (slong)fmpz_fdiv_ui(fmpq_numref(y), 4) : magnitude(fmpq_numref(y));
    const slong bits_each = (ebi_rational_bits(base) - 1) * (fmpq_is_zero(base + 1) ? 1 : 4);
    exact = exact && count <= room / bits_each;
    if (exact && fmpq_sgn(y) < 0 && !is_unit(base)) {
        invert(base);
    }
    if (exact) {
        raise_to(x, base, count);
    }
    _fmpq_vec_clear(base, 2);
    return exact ? EBI_RATIONAL : EBI_NOT_RATIONAL;
}

static ebi_outcome modulus(fmpq *x)
{
    fmpq *result = _fmpq_vec_init(2);
    const bool exact = take_modulus(result, x);
    if (exact) {
        ebi_rational_set(x, result);
    }
    _fmpq_vec_clear(result, 2);
    return exact ? EBI_RATIONAL : EBI_NOT_RATIONAL;
}

/* The logarithm of y to the base x, for a whole base and a whole power of it. */
static ebi_outcome log_base(fmpq *x, const fmpq *y)
{
    if (ebi_rational_is_zero(x) || ebi_rational_is_one(x) || ebi_rational_is_zero(y)) {
        return EBI_POLE;
    }
    const bool inverse = fmpz_is_one(fmpq_numref(y));
    if (!ebi_rational_is_integer(x) || fmpq_sgn(x) < 0 || !fmpq_is_zero(y + 1) ||
        !(inverse || ebi_rational_is_integer(y))) {
        return EBI_NOT_RATIONAL;
    }
    fmpz_t rest;
    fmpz_init(rest);
    const slong count =
        fmpz_remove(rest, inverse ? fmpq_denref(y) : fmpq_numref(y), fmpq_numref(x));
    const bool exact = fmpz_is_one(rest);
    fmpz_clear(rest);
    return exact ? set_integer(x, inverse ? -count : count) : EBI_NOT_RATIONAL;
}

static ebi_outcome gamma_of(fmpq *x, slong room)
{
    const slong n = magnitude(fmpq_numref(x));
    if (ebi_rational_is_integer(x) && fmpq_sgn(x) <= 0) {
        return EBI_POLE;
    }
    if (!ebi_rational_is_integer(x) || n > room / ebi_rational_bits(x)) {
        return EBI_NOT_RATIONAL;
    }
    fmpz_fac_ui(fmpq_numref(x), (ulong)n - 1);
    return EBI_RATIONAL;
}

/* x (x - 1) ... (x - count + 1), by halves. */
static void falling(fmpq_t out, const fmpq_t x, slong first, slong count)
{
    if (count == 1) {
        fmpq_sub_si(out, x, first);
        return;
    }
    fmpq_t rest;
    fmpq_init(rest);
    falling(out, x, first, count / 2);
    falling(rest, x, first + count / 2, count - count / 2);
    fmpq_mul(out, out, rest);
    fmpq_clear(rest);
}

/* Systems disagree where both arguments are negative integers, and the gammas have poles there. */
static ebi_outcome binomial(fmpq *x, const fmpq *y, slong room)
{
    const bool whole = ebi_rational_is_integer(x);
    const bool natural = whole && fmpq_sgn(x) >= 0;
    if (!ebi_rational_is_integer(y) || !fmpq_is_zero(x + 1)) {
        return whole && !natural ? EBI_POLE : EBI_NOT_RATIONAL;
    }
    if (fmpq_sgn(y) < 0 || (natural && fmpq_cmp(y, x) > 0)) {
        return whole && !natural ? EBI_POLE : set_integer(x, 0);
    }
    fmpq *scratch = _fmpq_vec_init(2);
    fmpq_sub(scratch, x, y);
    const slong count =
        ebi_min(magnitude(fmpq_numref(y)), natural ? magnitude(fmpq_numref(scratch)) : WORD_MAX);
    const bool affordable = count <= room / (2 * (ebi_rational_bits(x) + ebi_rational_bits(y)));
    if (affordable && count == 0) {
        set_integer(x, 1);
    } else if (affordable && natural && !COEFF_IS_MPZ(*fmpq_numref(x))) {
        fmpz_bin_uiui(fmpq_numref(x), fmpz_get_ui(fmpq_numref(x)), (ulong)count);
    } else if (affordable) {
        falling(scratch, x, 0, count);
        fmpz_fac_ui(fmpq_numref(scratch + 1), (ulong)count);
        fmpq_div(x, scratch, scratch + 1);
    }
    _fmpq_vec_clear(scratch, 2);
    return affordable ? EBI_RATIONAL : EBI_NOT_RATIONAL;
}

/* zeta(-n) = (-1)^n B(n + 1) / (n + 1) */
static ebi_outcome zeta(fmpq *x, slong room)
{
    const slong n = magnitude(fmpq_numref(x));
    if (!ebi_rational_is_integer(x) || fmpq_sgn(x) > 0 || n > BERNOULLI_INDEX ||
        n * ebi_rational_bits(x) > room) {
        return ebi_rational_is_one(x) ? EBI_POLE : EBI_NOT_RATIONAL;
    }
    const fmpz divisor = n % 2 ? -(n + 1) : n + 1;
    arith_bernoulli_number(x, (ulong)n + 1);
    fmpq_div_fmpz(x, x, &divisor);
    return EBI_RATIONAL;
}

/* The transcendental functions at 0 and at 1. */
static ebi_outcome special_value(fmpq *x, ebi_op op, const fmpq *y)
{
    const bool zero = ebi_rational_is_zero(x);
    const bool one = ebi_rational_is_one(x);
    switch (op) {
    case EBI_OP_EXP:
    case EBI_OP_COS:
    case EBI_OP_COSH:
    case EBI_OP_ERFC:
        return zero ? set_integer(x, 1) : EBI_NOT_RATIONAL;
    case EBI_OP_LOG:
        return zero ? EBI_POLE : one ? set_integer(x, 0) : EBI_NOT_RATIONAL;
    case EBI_OP_ACOS:
    case EBI_OP_ACOSH:
        return one ? set_integer(x, 0) : EBI_NOT_RATIONAL;
    case EBI_OP_BESSEL_J:
    case EBI_OP_BESSEL_I:
        return ebi_rational_is_zero(y) && ebi_rational_is_integer(x) ? set_integer(x, zero)
                                                                     : EBI_NOT_RATIONAL;
    case EBI_OP_BESSEL_Y:
    case EBI_OP_BESSEL_K:
        return ebi_rational_is_zero(y) && ebi_rational_is_integer(x) ? EBI_POLE : EBI_NOT_RATIONAL;
    case EBI_OP_ASIN:
    case EBI_OP_ATAN:
    case EBI_OP_ASINH:
    case EBI_OP_ATANH:
        return zero ? EBI_RATIONAL : EBI_NOT_RATIONAL;
    default:
        return zero && (ebi_facts_of(op)->traits & EBI_OP_ODD) ? EBI_RATIONAL : EBI_NOT_RATIONAL;
    }
}

ebi_outcome ebi_rational_apply(fmpq *x, ebi_op op, const fmpq *y, slong room)
{
    static const fmpq none[2] = {{0, 1}, {0, 1}};
    y = y ? y : none;
    if (ebi_rational_bits(x) + ebi_rational_bits(y) > room) {
        return EBI_NOT_RATIONAL;
    }
    switch (op) {
    case EBI_OP_ADD:
        fmpq_add(x, x, y);
        fmpq_add(x + 1, x + 1, y + 1);
        return EBI_RATIONAL;
    case EBI_OP_MUL:
        multiply(x, y);
        return EBI_RATIONAL;
    case EBI_OP_DIV:
        return divide(x, y);
    case EBI_OP_POW:
        return power(x, y, room);
    case EBI_OP_SQRT:
        return take_root(x, 2) ? EBI_RATIONAL : EBI_NOT_RATIONAL;
    case EBI_OP_CBRT:
        return take_real_root(x, 3) ? EBI_RATIONAL : EBI_NOT_RATIONAL;
    case EBI_OP_CONJ:
        fmpq_neg(x + 1, x + 1);
        return EBI_RATIONAL;
    case EBI_OP_IM:
        fmpq_swap(x, x + 1);
        fmpq_zero(x + 1);
        return EBI_RATIONAL;
    case EBI_OP_RE:
        fmpq_zero(x + 1);
        return EBI_RATIONAL;
    case EBI_OP_ABS:
        return modulus(x);
    case EBI_OP_IS_ZERO:
        return set_integer(x, ebi_rational_is_zero(x));
    case EBI_OP_IS_POSITIVE:
        return set_integer(x, fmpq_sgn(x) > 0);
    case EBI_OP_MAX:
        fmpq_set(x, fmpq_cmp(x, y) < 0 ? y : x);
        return EBI_RATIONAL;
    case EBI_OP_FLOOR:
        fmpz_fdiv_q(fmpq_numref(x), fmpq_numref(x), fmpq_denref(x));
        fmpz_one(fmpq_denref(x));
        return EBI_RATIONAL;
    case EBI_OP_GCD:
        fmpq_gcd(x, x, y);
        return EBI_RATIONAL;
    case EBI_OP_LOG_BASE:
        return log_base(x, y);
    case EBI_OP_GAMMA:
        return gamma_of(x, room);
    case EBI_OP_BINOMIAL:
        return binomial(x, y, room);
    case EBI_OP_ZETA:
        return zeta(x, room);
    default:
        return special_value(x, op, y);
    }
}

ebi_outcome ebi_rational_apply_at_pi(fmpq *x, ebi_op op)
{
    enum { STEPS = 24, NO = 9 };
    /* Twice the sine of k pi / 12, where that is rational. */
    static const int sines[STEPS] = {0, NO, 1,  NO, NO, NO, 2,  NO, NO, NO, 1,  NO,
                                     0, NO, -1, NO, NO, NO, -2, NO, NO, NO, -1, NO};
    const fmpq *angle = op == EBI_OP_EXP ? x + 1 : x;
    const slong parts = magnitude(fmpq_denref(angle));
    if (!fmpq_is_zero(op == EBI_OP_EXP ? x : x + 1) || (STEPS / 2) % parts != 0) {
        return EBI_NOT_RATIONAL;
    }
    const slong k = (slong)fmpz_fdiv_ui(fmpq_numref(angle), STEPS) * (STEPS / 2 / parts) % STEPS;
    const int sine = sines[k];
    const int cosine = sines[(k + STEPS / 4) % STEPS];
    if ((op == EBI_OP_SIN && sine != NO) || (op == EBI_OP_COS && cosine != NO)) {
        fmpq_set_si(x, op == EBI_OP_SIN ? sine : cosine, 2);
        return EBI_RATIONAL;
    }
    if (op == EBI_OP_TAN && k % 3 == 0) {
        return cosine == 0 ? EBI_POLE : set_integer(x, sine == 0 ? 0 : k % 12 == 3 ? 1 : -1);
    }
    if (op == EBI_OP_EXP && k % 6 == 0) {
        ebi_rational_set_si(x, cosine / 2, sine / 2);
        return EBI_RATIONAL;
    }
    return EBI_NOT_RATIONAL;
}
