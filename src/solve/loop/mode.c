#include "solve/loop/mode.h"

#include "core/input/need.h"

/* How much finer than a run its reference aims, and the certificates of a run work. */
enum { REFERENCE_BITS = 32, CERTIFIER_BITS = 64 };

eb_ctx ebi_ctx_reference(const eb_ctx *ctx, slong bits)
{
    const eb_ctx certifier = ebi_ctx_certifier(ctx, bits);
    eb_ctx copy = ebi_ctx_aiming(&certifier, EBI_GOAL_EPS, bits);
    copy.method = EB_METHOD_AUTO;
    copy.reduction = EB_REDUCTION_AUTO;
    return copy;
}

slong ebi_certifier_bits(const eb_ctx *ctx)
{
    return ctx->goal == EBI_GOAL_BITS ? ctx->bits + CERTIFIER_BITS : ctx->bits;
}

static eb_status run_and_measure(const ebi_driver *driver, void *state, eb_ctx *ctx)
{
    eb_status status = driver->reference ? driver->run(state, ctx) : EB_OK;
    slong deficit = EBI_DEFICIT_UNKNOWN;
    if (status == EB_OK) {
        status = driver->measure(state, &deficit, ctx);
    }
    return status == EB_OK && deficit >= EBI_DEFICIT_UNKNOWN
               ? ebi_fail(ctx, EB_NOT_REACHED, "not proved by a run at %ld bits", ctx->bits)
               : status;
}

static eb_status run_once(const ebi_driver *driver, void *state, slong bits, eb_ctx *ctx)
{
    eb_ctx run = ebi_ctx_at(ctx, bits);
    const double start = ebi_now();
    ebi_need_bits(ctx, bits);
    const eb_status status =
        ctx->certify ? run_and_measure(driver, state, &run) : driver->run(state, &run);
    ebi_used_bits(ctx, bits);
    ebi_stage(ctx, "attempt", start);
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

eb_status ebi_dispatch(const ebi_driver *driver, void *state, eb_ctx *ctx)
{
    if (ctx->goal != EBI_GOAL_BITS) {
        const slong bits = ebi_min(ctx->goal_bits + driver->guard_bits, ebi_ctx_max_bits(ctx));
        return ctx->certify ? driver->prove(state, ctx)
                            : run_once(driver, state, ebi_max(bits, 2), ctx);
    }
    eb_status status = EB_OK;
    if (ctx->certify && driver->reference) {
        eb_ctx reference = ebi_ctx_reference(ctx, ctx->goal_bits + REFERENCE_BITS);
        reference.bits = ctx->goal_bits + CERTIFIER_BITS;
        status = driver->reference(state, &reference);
    }
    return ebi_answered(status) ? run_once(driver, state, ctx->goal_bits, ctx) : status;
}
