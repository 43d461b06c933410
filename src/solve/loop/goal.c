#include "solve/loop/goal.h"

#include "matrix/scalars.h"

/* Rounding is negligible at this many bits below the radii. */
enum { NEGLIGIBLE_BITS = 10 };

eb_ctx ebi_ctx_aiming(const eb_ctx *ctx, ebi_goal goal, slong bits)
{
    eb_ctx copy = *ctx;
    copy.max_bits = ebi_ctx_max_bits(ctx);
    copy.goal = goal;
    copy.goal_bits = bits;
    mag_set_ui_2exp_si(&copy.tolerance, 1, -bits);
    return copy;
}

slong ebi_deficit(const mag_t radius, const mag_t scale, const eb_ctx *ctx)
{
    if (mag_is_inf(radius)) {
        return EBI_DEFICIT_UNKNOWN;
    }
    EBI_MAGS(allowed, excess);
    mag_set(allowed, &ctx->tolerance);
    if (scale) {
        mag_mul_lower(allowed, allowed, scale);
    }
    if (ctx->goal == EBI_GOAL_BITS || mag_cmp(radius, allowed) <= 0) {
        return 0;
    }
    mag_div(excess, radius, allowed);
    return mag_cmp_2exp_si(excess, EB_MAX_BITS) < 0 ? ebi_max(fmpz_get_si(MAG_EXPREF(excess)), 1)
                                                    : EBI_DEFICIT_UNKNOWN;
}

slong ebi_value_deficit(const arb_t value, const mag_t norm, const eb_ctx *ctx)
{
    if (!arb_is_finite(value)) {
        return EBI_DEFICIT_UNKNOWN;
    }
    EBI_MAGS(size);
    arb_get_mag_lower(size, value);
    return ebi_deficit(arb_radref(value), ctx->goal == EBI_GOAL_DIGITS ? size : norm, ctx);
}

slong ebi_gap_deficit(arb_srcptr balls, slong count, const arb_t gap, const eb_ctx *ctx)
{
    EBI_MAGS(radius, half_gap);
    for (slong k = 0; k < count; k++) {
        mag_max(radius, radius, arb_radref(balls + k));
    }
    arb_get_mag_lower(half_gap, gap);
    mag_mul_2exp_si(half_gap, half_gap, -1);
    return ebi_deficit(radius, half_gap, ctx);
}

static void measure_entries(mag_t largest_radius, mag_t largest_size, const acb_mat_t balls)
{
    EBI_MAGS(radius, size);
    for (slong i = 0; i < acb_mat_nrows(balls); i++) {
        for (slong j = 0; j < acb_mat_ncols(balls); j++) {
            acb_srcptr entry = acb_mat_entry(balls, i, j);
            mag_add(radius, arb_radref(acb_realref(entry)), arb_radref(acb_imagref(entry)));
            mag_max(largest_radius, largest_radius, radius);
            acb_get_mag_lower(size, entry);
            mag_max(largest_size, largest_size, size);
        }
    }
}

slong ebi_matrix_deficit(const acb_mat_t balls, const eb_ctx *ctx)
{
    EBI_MAGS(largest_radius, largest_size);
    measure_entries(largest_radius, largest_size, balls);
    return ebi_deficit(largest_radius, largest_size, ctx);
}

slong ebi_spectrum_deficit(const eb_spectrum *spectrum, const eb_ctx *ctx)
{
    EBI_MAGS(largest_radius, largest_entry, size, norm);
    measure_entries(largest_radius, largest_entry, spectrum->vectors);
    slong deficit = ebi_deficit(largest_radius, NULL, ctx);
    arb_srcptr end = spectrum->values + spectrum->count;
    for (arb_srcptr x = spectrum->values; x < end && !arf_is_inf(arb_midref(x)); x++) {
        arb_get_mag_lower(size, x);
        mag_max(norm, norm, size);
    }
    for (arb_srcptr x = spectrum->values; x < end; x++) {
        deficit = ebi_max(deficit, arb_is_exact(x) ? 0 : ebi_value_deficit(x, norm, ctx));
    }
    return deficit;
}

bool ebi_radii_prevail(const ebi_error *shares)
{
    EBI_MAGS(negligible);
    mag_mul_2exp_si(negligible, shares->radii, -NEGLIGIBLE_BITS);
    return !mag_is_zero(negligible) && mag_cmp(shares->rounding, negligible) <= 0;
}

eb_status ebi_check_radii(slong deficit, const ebi_error *shares, eb_ctx *ctx)
{
    return deficit > 0 && ebi_radii_prevail(shares)
               ? ebi_fail(ctx, EB_NOT_REACHED, "the goal is not reached: " EBI_TOO_WIDE)
               : EB_OK;
}

void ebi_expect_rounding(ebi_error *shares, const mag_t scale, slong bits)
{
    EBI_MAGS(expected);
    mag_mul_2exp_si(expected, scale, -bits);
    mag_max(shares->rounding, shares->rounding, expected);
}
