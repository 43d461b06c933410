#include "solve/loop/precision.h"

/* Spare bits on top of a measured deficit, so that the next attempt is the last. */
enum { MARGIN = 12 };

static eb_status climb(ebi_attempt attempt, void *state, slong guard_bits, bool squaring,
                       eb_ctx *ctx)
{
    const bool fixed = ctx->goal == EBI_GOAL_BITS;
    const slong cap = fixed ? ctx->goal_bits : ebi_ctx_max_bits(ctx);
    const slong first = (squaring ? 1 : ctx->goal_bits) + guard_bits;
    slong bits = fixed ? cap : ebi_min(ebi_max(first, 2), cap);
    /* After two measured deficits the precision grows by half at least, which bounds the rounds. */
    for (int measured = 0;;) {
        eb_ctx run = ebi_ctx_at(ctx, bits);
        slong deficit = EBI_DEFICIT_UNKNOWN;
        const double start = ebi_now();
        ebi_used_bits(ctx, bits);
        const eb_status status = attempt(state, &deficit, &run);
        ebi_stage(ctx, "attempt", start);
        if (squaring) {
            ebi_tally(ctx, "eps-rounds", 1);
        }
        if (ebi_cancelled(ctx)) {
            return EB_CANCELLED;
        }
        if (status != EB_OK || !ctx->certify || deficit == 0) {
            return status;
        }
        if (fixed) {
            return deficit < EBI_DEFICIT_UNKNOWN
                       ? EB_OK
                       : ebi_fail(ctx, EB_NOT_REACHED, "not proved by a run at %ld bits", bits);
        }
        if (bits >= cap) {
            return ebi_fail(ctx, EB_NOT_REACHED,
                            "the goal is not reached at the precision cap of %ld bits", cap);
        }
        const slong step = deficit < EBI_DEFICIT_UNKNOWN ? deficit + MARGIN : bits;
        measured += deficit < EBI_DEFICIT_UNKNOWN;
        bits += squaring ? bits - guard_bits : ebi_max(step, measured <= 2 ? 0 : bits / 2);
        bits = ebi_min(bits, cap);
    }
}

eb_status ebi_raise_precision(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx)
{
    return climb(attempt, state, guard_bits, false, ctx);
}

eb_status ebi_square_eps(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx)
{
    return climb(attempt, state, guard_bits, ctx->certify && ctx->goal != EBI_GOAL_BITS, ctx);
}

slong ebi_certifier_bits(const eb_ctx *ctx)
{
    return ctx->goal == EBI_GOAL_BITS ? ctx->bits + 64 : ctx->bits;
}

slong ebi_deficit(const mag_t radius, const mag_t scale, const eb_ctx *ctx)
{
    if (mag_is_inf(radius)) {
        return EBI_DEFICIT_UNKNOWN;
    }
    if (mag_is_zero(radius) || ctx->goal == EBI_GOAL_BITS) {
        return 0;
    }
    mag_t allowed;
    mag_init(allowed);
    mag_mul_lower(allowed, &ctx->tolerance, scale);
    slong deficit = 0;
    if (mag_cmp(radius, allowed) > 0) {
        mag_div(allowed, radius, allowed);
        deficit = mag_cmp_2exp_si(allowed, EB_MAX_BITS) < 0
                      ? ebi_max(fmpz_get_si(MAG_EXPREF(allowed)), 1)
                      : EBI_DEFICIT_UNKNOWN;
    }
    mag_clear(allowed);
    return deficit;
}

slong ebi_value_deficit(const arb_t value, const mag_t norm, const eb_ctx *ctx)
{
    if (!arb_is_finite(value)) {
        return EBI_DEFICIT_UNKNOWN;
    }
    if (ctx->goal != EBI_GOAL_DIGITS) {
        return ebi_deficit(arb_radref(value), norm, ctx);
    }
    mag_t size;
    mag_init(size);
    arb_get_mag_lower(size, value);
    const slong deficit = ebi_deficit(arb_radref(value), size, ctx);
    mag_clear(size);
    return deficit;
}

eb_status ebi_check_radii(const mag_t rounding, const mag_t radii, eb_ctx *ctx)
{
    mag_t negligible;
    mag_init(negligible);
    mag_mul_2exp_si(negligible, radii, -10);
    const bool hopeless = !mag_is_zero(radii) && mag_cmp(rounding, negligible) <= 0;
    mag_clear(negligible);
    return hopeless
               ? ebi_fail(ctx, EB_NOT_REACHED,
                          "the goal is not reached: the radii of the input are too wide for it")
               : EB_OK;
}
