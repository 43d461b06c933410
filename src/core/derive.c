/* Contexts and settings derived from the caller's. */
#include "core/context.h"

eb_ctx ebi_ctx_at(const eb_ctx *ctx, slong bits)
{
    eb_ctx copy = *ctx;
    copy.bits = bits;
    return copy;
}

eb_ctx ebi_ctx_certifier(const eb_ctx *ctx, slong bits)
{
    eb_ctx copy = ebi_ctx_at(ctx, bits);
    copy.multiply = EB_MULTIPLY_FAST;
    copy.rounding = EB_ROUNDING_NEAREST;
    copy.counters = NULL;
    if (copy.paper) {
        eb_ctx_set_paper(&copy, false);
    }
    return copy;
}

eb_ctx ebi_ctx_task(const eb_ctx *ctx, ebi_counters *local)
{
    eb_ctx copy = *ctx;
    *local = (ebi_counters){0};
    copy.threads = 1;
    copy.progress = NULL;
    copy.counters = ctx->counters ? local : NULL;
    return copy;
}

eb_method ebi_ctx_method(const eb_ctx *ctx)
{
    if (ctx->method == EB_METHOD_AUTO && ctx->paper) {
        return EB_METHOD_BINI_PAN;
    }
    return ctx->method == EB_METHOD_AUTO && ctx->goal == EBI_GOAL_BITS ? EB_METHOD_QL : ctx->method;
}

eb_multiply ebi_ctx_multiply(const eb_ctx *ctx)
{
    if (ctx->multiply != EB_MULTIPLY_AUTO) {
        return ctx->multiply;
    }
    if (ctx->paper) {
        return EB_MULTIPLY_STRASSEN;
    }
    return ctx->goal == EBI_GOAL_BITS ? EB_MULTIPLY_CLASSICAL : EB_MULTIPLY_FAST;
}

eb_reduction ebi_ctx_reduction(const eb_ctx *ctx)
{
    if (ctx->reduction != EB_REDUCTION_AUTO) {
        return ctx->reduction;
    }
    const bool paper =
        ctx->paper || ctx->method == EB_METHOD_DC || ctx->method == EB_METHOD_BINI_PAN;
    return paper ? EB_REDUCTION_SCHOENHAGE : EB_REDUCTION_HOUSEHOLDER;
}

slong ebi_ctx_max_bits(const eb_ctx *ctx)
{
    return ctx->max_bits ? ctx->max_bits : ebi_min(16384 + 8 * ctx->goal_bits, EB_MAX_BITS);
}

int ebi_threads_for(const eb_ctx *ctx, slong items, slong bits)
{
    if (ctx->rounding == EB_ROUNDING_STOCHASTIC) {
        return 1; /* its draws come from one stream, in order */
    }
    /* A thread pays for its wake-up after some thousand limb-sized steps. */
    const slong limbs = bits / FLINT_BITS + 1;
    const double shares = (double)items * (double)limbs / 4096;
    return shares >= ctx->threads ? ctx->threads : (int)ebi_max((slong)shares, 1);
}
