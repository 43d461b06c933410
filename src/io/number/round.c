/* Rounding binary numbers to decimal ones. Scaling is ball arithmetic, so errors are proved. */
#include "io/number/print.h"

enum {
    SPARE_DIGITS = 20, /* that an exact value may take beyond the tolerance */
    GUARD_BITS = 64,
    MOST_BITS = 4 * EB_MAX_BITS, /* of a printed midpoint */
    RADIUS_DIGITS = 3
};

/* Numbers beyond 2^+-HUGE_EXPONENT print as their bounds: 0 with a radius. */
#define HUGE_EXPONENT (WORD(1) << 40)
#define DIGITS_PER_BIT 0.30102999566398120

void ebi_rounder_init(ebi_rounder *rounder)
{
    arb_init(rounder->scale);
    rounder->tens = rounder->bits = 0;
}

void ebi_rounder_clear(ebi_rounder *rounder)
{
    arb_clear(rounder->scale);
}

static void set_power_of_ten(arb_t out, slong exponent, slong bits)
{
    arb_ui_pow_ui(out, 10, (ulong)labs(exponent), bits);
    if (exponent < 0) {
        arb_inv(out, out, bits);
    }
}

/* out = x 10^-tens. */
static void scale(arb_t out, const arf_t x, slong tens, slong bits, ebi_rounder *rounder)
{
    if (tens != rounder->tens || bits > rounder->bits) {
        rounder->tens = tens;
        rounder->bits = bits + GUARD_BITS;
        set_power_of_ten(rounder->scale, -tens, rounder->bits);
    }
    arb_mul_arf(out, rounder->scale, x, bits);
}

/* A k with 10^k <= 0.998 x, and 10^(k + 1) > 0.997 x, for 2^-HUGE_EXPONENT <= x < 2^HUGE_EXPONENT.
 * The margin covers the rounding of doubles. */
static slong tens_below(const mag_t x)
{
    const double bits = (double)(MAG_EXP(x) - MAG_BITS) + log2((double)MAG_MAN(x));
    return (slong)floor(bits * DIGITS_PER_BIT - 0.001);
}

static bool is_moderate(const mag_t x)
{
    return mag_cmp_2exp_si(x, HUGE_EXPONENT) < 0 && mag_cmp_2exp_si(x, -HUGE_EXPONENT) >= 0;
}

eb_status ebi_check_accuracy(const eb_accuracy *accuracy, eb_ctx *ctx)
{
    if (accuracy && accuracy->digits < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "cannot print %ld digits", accuracy->digits);
    }
    return EB_OK;
}

void ebi_print_tolerance(mag_t out, const mag_t size, const mag_t radius,
                         const eb_accuracy *accuracy)
{
    mag_t other;
    mag_init(other);
    mag_zero(out);
    if (accuracy && accuracy->digits > 0) {
        mag_set_ui(other, 10);
        mag_pow_ui(other, other, (ulong)accuracy->digits);
        mag_div_lower(out, size, other);
    }
    if (accuracy && accuracy->absolute) {
        mag_max(out, out, accuracy->absolute);
    }
    if (mag_is_finite(radius)) {
        mag_mul_2exp_si(other, radius, -1);
        mag_max(out, out, other);
    }
    mag_mul_2exp_si(out, out, -2);
    mag_clear(other);
}

/* The count of bits from the tolerance up to x, for a moderate x. */
static slong bits_above(const arf_t x, const mag_t tolerance)
{
    if (!is_moderate(tolerance)) {
        return mag_cmp_2exp_si(tolerance, 0) > 0 ? 0 : MOST_BITS;
    }
    return ebi_min(ebi_max(ARF_EXP(x) - MAG_EXP(tolerance), 0), MOST_BITS);
}

bool ebi_print_exactly(ebi_text *text, const arf_t x, const mag_t tolerance)
{
    if (arf_is_zero(x)) {
        ebi_text_add(text, "0");
        return true;
    }
    if (!arf_is_finite(x) || COEFF_IS_MPZ(ARF_EXP(x))) {
        return false;
    }
    /* For x = m 2^e with m odd, the digits are those of m 5^-e, or of m 2^e less its fives. */
    const slong most = (slong)((double)bits_above(x, tolerance) * DIGITS_PER_BIT) + SPARE_DIGITS;
    const slong bits = arf_bits(x);
    const slong e = ARF_EXP(x) - bits;
    if (e < 0 ? -e > 2 * most : e > 4 * most + bits) {
        return false;
    }
    fmpq_t q;
    fmpz_t digits;
    fmpq_init(q);
    fmpz_init(digits);
    slong tens = 0;
    const fmpz ten = 10;
    arf_get_fmpq(q, x);
    ebi_fraction_to_decimal(digits, &tens, q);
    tens += fmpz_remove(digits, digits, &ten);
    const bool brief = (double)fmpz_bits(digits) * DIGITS_PER_BIT <= (double)most;
    if (brief) {
        ebi_text_add_decimal(text, digits, tens, true);
    }
    fmpq_clear(q);
    fmpz_clear(digits);
    return brief;
}

static void print_nearest(ebi_text *text, mag_t error, const arf_t x, slong tens, slong bits,
                          ebi_rounder *rounder)
{
    arb_t scaled;
    fmpz_t digits;
    mag_t low;
    arb_init(scaled);
    fmpz_init(digits);
    mag_init(low);
    scale(scaled, x, tens, bits, rounder);
    arf_get_fmpz(digits, arb_midref(scaled), ARF_RND_NEAR);
    arb_sub_fmpz(scaled, scaled, digits, GUARD_BITS);
    arb_get_mag(error, scaled);
    arb_get_mag_lower(low, rounder->scale);
    mag_div(error, error, low);
    ebi_text_add_decimal(text, digits, tens, false);
    arb_clear(scaled);
    fmpz_clear(digits);
    mag_clear(low);
}

void ebi_print_rounded(ebi_text *text, mag_t error, const arf_t x, const mag_t tolerance,
                       ebi_rounder *rounder)
{
    mag_t unit;
    mag_init(unit);
    arf_get_mag(error, x);
    mag_mul_2exp_si(unit, error, -MOST_BITS);
    mag_max(unit, unit, tolerance);
    mag_mul_2exp_si(unit, unit, 1);
    if (is_moderate(error) && is_moderate(unit)) {
        print_nearest(text, error, x, tens_below(unit), bits_above(x, unit) + GUARD_BITS, rounder);
    } else {
        ebi_text_add(text, "0");
    }
    mag_clear(unit);
}

void ebi_print_midpoint(ebi_text *text, mag_t radius, const arb_t x, const eb_accuracy *accuracy,
                        ebi_rounder *rounder)
{
    const arf_struct *mid = arb_midref(x);
    if (!arf_is_finite(mid)) {
        ebi_text_add(text, "0");
        mag_inf(radius);
        return;
    }
    mag_t tolerance;
    mag_init(tolerance);
    arf_get_mag_lower(radius, mid);
    ebi_print_tolerance(tolerance, radius, arb_radref(x), accuracy);
    if (mag_is_inf(arb_radref(x)) && mag_is_zero(tolerance)) {
        /* A bare approximation gets the digits that its bits, or a double's, are worth. */
        mag_mul_2exp_si(tolerance, radius, -ebi_max(arf_bits(mid), 53) - 1);
    }
    mag_zero(radius);
    if (!arb_is_exact(x) || !ebi_print_exactly(text, mid, tolerance)) {
        ebi_print_rounded(text, radius, mid, tolerance, rounder);
        mag_add(radius, radius, arb_radref(x));
    }
    mag_clear(tolerance);
}

void ebi_print_radius(ebi_text *text, const mag_t radius)
{
    if (mag_is_zero(radius) || mag_cmp_2exp_si(radius, HUGE_EXPONENT) >= 0) {
        ebi_text_add(text, mag_is_zero(radius) ? "0" : "inf");
        return;
    }
    arb_t scaled;
    arf_t bound;
    fmpz_t digits;
    arb_init(scaled);
    arf_init(bound);
    fmpz_init(digits);
    mag_set_ui_2exp_si(arb_radref(scaled), 1, -HUGE_EXPONENT);
    mag_max(arb_radref(scaled), arb_radref(scaled), radius);
    const slong tens = tens_below(arb_radref(scaled)) - (RADIUS_DIGITS - 1);
    arf_set_mag(bound, arb_radref(scaled));
    set_power_of_ten(scaled, -tens, GUARD_BITS);
    arb_mul_arf(scaled, scaled, bound, GUARD_BITS);
    arb_get_ubound_arf(bound, scaled, GUARD_BITS);
    arf_get_fmpz(digits, bound, ARF_RND_CEIL);
    ebi_text_add_decimal(text, digits, tens, true);
    arb_clear(scaled);
    arf_clear(bound);
    fmpz_clear(digits);
}
