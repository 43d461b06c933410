/* The operations on balls. A step that a ball leaves undecided gives the hull of its outcomes. */
#include "expression/operation.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

static void pi(acb_t out, acb_srcptr x, slong bits)
{
    (void)x;
    acb_const_pi(out, bits);
}

/* Results arrive as zeros, so a real one sets its real part alone. */
static void euler(acb_t out, acb_srcptr x, slong bits)
{
    (void)x;
    arb_const_euler(acb_realref(out), bits);
}

static void catalan(acb_t out, acb_srcptr x, slong bits)
{
    (void)x;
    arb_const_catalan(acb_realref(out), bits);
}

static void add(acb_t out, acb_srcptr x, slong bits)
{
    acb_add(out, x, x + 1, bits);
}

static void multiply(acb_t out, acb_srcptr x, slong bits)
{
    acb_mul(out, x, x + 1, bits);
}

static void divide(acb_t out, acb_srcptr x, slong bits)
{
    acb_div(out, x, x + 1, bits);
}

/* Arb takes the logarithm of the base, which fails near 0. There |x^y| = |x|^y grows with |x| for
 * a real y > 0. */
static void power(acb_t out, acb_srcptr x, slong bits)
{
    acb_srcptr exponent = x + 1;
    if (!acb_contains_zero(x) || acb_is_int(exponent) || !acb_is_real(exponent) ||
        !arb_is_positive(acb_realref(exponent))) {
        acb_pow(out, x, exponent, bits);
    } else if (!acb_is_zero(x)) {
        arb_t bound;
        arb_init(bound);
        acb_get_abs_ubound_arf(arb_midref(bound), x, bits);
        arb_pow(bound, bound, acb_realref(exponent), bits);
        arb_add_error(acb_realref(out), bound);
        arb_add_error(acb_imagref(out), bound);
        arb_clear(bound);
    }
}

static void cube_root(acb_t out, acb_srcptr x, slong bits)
{
    arb_ptr root = acb_realref(out);
    if (arb_contains_zero(acb_realref(x))) {
        arb_get_mag(arb_radref(root), acb_realref(x));
        mag_root(arb_radref(root), arb_radref(root), 3);
        return;
    }
    arb_abs(root, acb_realref(x));
    arb_root_ui(root, root, 3, bits);
    if (arb_is_negative(acb_realref(x))) {
        arb_neg(root, root);
    }
}

static void conjugate(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    acb_conj(out, x);
}

static void real_part(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    acb_set_arb(out, acb_realref(x));
}

static void imaginary_part(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    acb_set_arb(out, acb_imagref(x));
}

static void modulus(acb_t out, acb_srcptr x, slong bits)
{
    acb_abs(acb_realref(out), x, bits);
}

static void argument(acb_t out, acb_srcptr x, slong bits)
{
    acb_arg(acb_realref(out), x, bits);
}

static void spread(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    arb_add_error(acb_realref(out), acb_realref(x));
    arb_add_error(acb_imagref(out), acb_imagref(x));
}

static void set_truth(acb_t out, bool surely, bool possibly)
{
    if (surely) {
        acb_one(out);
    } else if (possibly) {
        arb_unit_interval(acb_realref(out));
    }
}

static void is_zero(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    set_truth(out, acb_is_zero(x), acb_contains_zero(x));
}

static void is_positive(acb_t out, acb_srcptr x, slong bits)
{
    (void)bits;
    set_truth(out, arb_is_positive(acb_realref(x)), arb_contains_positive(acb_realref(x)));
}

static void maximum(acb_t out, acb_srcptr x, slong bits)
{
    arb_srcptr one = acb_realref(x);
    arb_srcptr other = acb_realref(x + 1);
    if (arb_ge(one, other) || arb_ge(other, one)) {
        acb_set_arb(out, arb_ge(one, other) ? one : other);
    } else {
        arb_max(acb_realref(out), one, other, bits);
    }
}

static void round_down(acb_t out, acb_srcptr x, slong bits)
{
    arb_floor(acb_realref(out), acb_realref(x), bits);
}

static void log_base(acb_t out, acb_srcptr x, slong bits)
{
    acb_t divisor;
    acb_init(divisor);
    acb_log(divisor, x, bits);
    acb_log(out, x + 1, bits);
    acb_div(out, out, divisor, bits);
    acb_clear(divisor);
}

/* Arb's complex versions of these leave a real result with a radius in its imaginary part. */
static void prefer_real(acb_t out, const acb_t x, slong bits,
                        void (*real)(arb_t, const arb_t, slong),
                        void (*general)(acb_t, const acb_t, slong))
{
    if (acb_is_real(x)) {
        real(acb_realref(out), acb_realref(x), bits);
    }
    if (!acb_is_real(x) || !acb_is_finite(out)) {
        general(out, x, bits);
    }
}

static void inverse_sinh(acb_t out, acb_srcptr x, slong bits)
{
    prefer_real(out, x, bits, arb_asinh, acb_asinh);
}

static void inverse_cosh(acb_t out, acb_srcptr x, slong bits)
{
    prefer_real(out, x, bits, arb_acosh, acb_acosh);
}

static void inverse_tanh(acb_t out, acb_srcptr x, slong bits)
{
    prefer_real(out, x, bits, arb_atanh, acb_atanh);
}

/* Gamma(n + 1) / (Gamma(k + 1) Gamma(n - k + 1)) */
static void binomial(acb_t out, acb_srcptr x, slong bits)
{
    acb_ptr shifted = _acb_vec_init(3);
    acb_add_ui(shifted, x, 1, bits);
    acb_add_ui(shifted + 1, x + 1, 1, bits);
    acb_sub(shifted + 2, shifted, x + 1, bits);
    acb_gamma(out, shifted, bits);
    for (int k = 1; k < 3; k++) {
        acb_rgamma(shifted + k, shifted + k, bits);
        acb_mul(out, out, shifted + k, bits);
    }
    _acb_vec_clear(shifted, 3);
}

static void bessel_j(acb_t out, acb_srcptr x, slong bits)
{
    acb_hypgeom_bessel_j(out, x, x + 1, bits);
}

static void bessel_y(acb_t out, acb_srcptr x, slong bits)
{
    acb_hypgeom_bessel_y(out, x, x + 1, bits);
}

static void bessel_i(acb_t out, acb_srcptr x, slong bits)
{
    acb_hypgeom_bessel_i(out, x, x + 1, bits);
}

static void bessel_k(acb_t out, acb_srcptr x, slong bits)
{
    acb_hypgeom_bessel_k(out, x, x + 1, bits);
}

enum { PLAIN = 10, ELEMENTARY = 200, SPECIAL = 5000, SLOW = 50000 };
enum { EXPONENT_BITS = 64, GAMMA_BITS = 32, SERIES_BITS = 14 };
enum {
    COMMUTES = EBI_OP_COMMUTES,
    ODD = EBI_OP_ODD,
    EVEN = EBI_OP_EVEN,
    REFLECTS = EBI_OP_REFLECTS,
    REAL = EBI_OP_REAL,
    TOTAL = EBI_OP_TOTAL
};

static const ebi_op_facts operations[EBI_OP_COUNT] = {
    [EBI_OP_CONSTANT] = {"a number", 0, NULL, TOTAL, PLAIN, 0},
    [EBI_OP_CALL] = {"the function", 0, NULL, 0, ELEMENTARY, 0},
    [EBI_OP_PI] = {"pi", 0, pi, TOTAL, PLAIN, 0},
    [EBI_OP_EULER] = {"Euler's constant", 0, euler, TOTAL, ELEMENTARY, 0},
    [EBI_OP_CATALAN] = {"Catalan's constant", 0, catalan, TOTAL, ELEMENTARY, 0},
    [EBI_OP_ADD] = {"a sum", 2, add, COMMUTES | REFLECTS | TOTAL, PLAIN, 0},
    [EBI_OP_MUL] = {"a product", 2, multiply, COMMUTES | REFLECTS | TOTAL, PLAIN, 0},
    [EBI_OP_DIV] = {"a quotient", 2, divide, REFLECTS, PLAIN, 0},
    [EBI_OP_POW] = {"a power", 2, power, 0, ELEMENTARY, EXPONENT_BITS},
    [EBI_OP_SQRT] = {"sqrt", 1, acb_sqrt, TOTAL, PLAIN, 0},
    [EBI_OP_CBRT] = {"cbrt", 1, cube_root, ODD | REAL, ELEMENTARY, 0},
    [EBI_OP_CONJ] = {"conj", 1, conjugate, ODD | REFLECTS | TOTAL, PLAIN, 0},
    [EBI_OP_RE] = {"re", 1, real_part, ODD | REFLECTS | TOTAL, PLAIN, 0},
    [EBI_OP_IM] = {"im", 1, imaginary_part, ODD | TOTAL, PLAIN, 0},
    [EBI_OP_ABS] = {"abs", 1, modulus, EVEN | REFLECTS | TOTAL, PLAIN, 0},
    [EBI_OP_ARG] = {"arg", 1, argument, 0, ELEMENTARY, 0},
    [EBI_OP_SPREAD] = {"a radius", 1, spread, 0, PLAIN, 0},
    [EBI_OP_IS_ZERO] = {"a comparison", 1, is_zero, EVEN | REFLECTS, PLAIN, 0},
    [EBI_OP_IS_POSITIVE] = {"a comparison", 1, is_positive, REAL, PLAIN, 0},
    [EBI_OP_IF] = {"a choice", 3, NULL, REFLECTS, PLAIN, 0},
    [EBI_OP_MAX] = {"min or max", 2, maximum, COMMUTES | REAL, PLAIN, 0},
    [EBI_OP_FLOOR] = {"floor, ceil or mod", 1, round_down, REAL, PLAIN, 0},
    [EBI_OP_GCD] = {"gcd", 2, NULL, REAL, PLAIN, 0},
    [EBI_OP_EXP] = {"exp", 1, acb_exp, REFLECTS | TOTAL, ELEMENTARY, EXPONENT_BITS},
    [EBI_OP_LOG] = {"log", 1, acb_log, 0, ELEMENTARY, 0},
    [EBI_OP_LOG_BASE] = {"log", 2, log_base, 0, ELEMENTARY, 0},
    [EBI_OP_SIN] = {"sin", 1, acb_sin, ODD | REFLECTS | TOTAL, ELEMENTARY, 0},
    [EBI_OP_COS] = {"cos", 1, acb_cos, EVEN | REFLECTS | TOTAL, ELEMENTARY, 0},
    [EBI_OP_TAN] = {"tan", 1, acb_tan, ODD | REFLECTS, ELEMENTARY, 0},
    [EBI_OP_ASIN] = {"asin", 1, acb_asin, 0, ELEMENTARY, 0},
    [EBI_OP_ACOS] = {"acos", 1, acb_acos, 0, ELEMENTARY, 0},
    [EBI_OP_ATAN] = {"atan", 1, acb_atan, 0, ELEMENTARY, 0},
    [EBI_OP_SINH] = {"sinh", 1, acb_sinh, ODD | REFLECTS | TOTAL, ELEMENTARY, EXPONENT_BITS},
    [EBI_OP_COSH] = {"cosh", 1, acb_cosh, EVEN | REFLECTS | TOTAL, ELEMENTARY, EXPONENT_BITS},
    [EBI_OP_TANH] = {"tanh", 1, acb_tanh, ODD | REFLECTS, ELEMENTARY, EXPONENT_BITS},
    [EBI_OP_ASINH] = {"asinh", 1, inverse_sinh, 0, ELEMENTARY, 0},
    [EBI_OP_ACOSH] = {"acosh", 1, inverse_cosh, 0, ELEMENTARY, 0},
    [EBI_OP_ATANH] = {"atanh", 1, inverse_tanh, 0, ELEMENTARY, 0},
    [EBI_OP_ERF] = {"erf", 1, acb_hypgeom_erf, ODD | REFLECTS | TOTAL, SPECIAL, GAMMA_BITS},
    [EBI_OP_ERFC] = {"erfc", 1, acb_hypgeom_erfc, REFLECTS | TOTAL, SPECIAL, GAMMA_BITS},
    [EBI_OP_GAMMA] = {"gamma", 1, acb_gamma, REFLECTS, SPECIAL, GAMMA_BITS},
    [EBI_OP_BINOMIAL] = {"binomial", 2, binomial, REFLECTS, 3 * SPECIAL, GAMMA_BITS},
    [EBI_OP_ZETA] = {"zeta", 1, acb_zeta, REFLECTS, SLOW, SERIES_BITS},
    [EBI_OP_BESSEL_J] = {"besselj", 2, bessel_j, 0, SLOW, SERIES_BITS},
    [EBI_OP_BESSEL_Y] = {"bessely", 2, bessel_y, 0, SLOW, SERIES_BITS},
    [EBI_OP_BESSEL_I] = {"besseli", 2, bessel_i, 0, SLOW, SERIES_BITS},
    [EBI_OP_BESSEL_K] = {"besselk", 2, bessel_k, 0, SLOW, SERIES_BITS}};

const ebi_op_facts *ebi_facts_of(ebi_op op)
{
    return operations + op;
}
