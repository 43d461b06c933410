#include "solve/loop/precision.h"

#include "core/input/need.h"

/* Spare bits on top of a measured deficit, so that the next attempt is the last. */
enum { MARGIN = 12 };

static eb_status climb(ebi_attempt attempt, void *state, slong guard_bits, bool squaring,
                       eb_ctx *ctx)
{
    const slong cap = ebi_ctx_max_bits(ctx);
    const slong first = (squaring ? 1 : ctx->goal_bits) + guard_bits;
    slong bits = ebi_min(ebi_max(first, 2), cap);
    /* After two measured deficits the precision grows by half at least, which bounds the rounds. */
    for (int measured = 0;;) {
        eb_ctx run = ebi_ctx_at(ctx, bits);
        slong deficit = EBI_DEFICIT_UNKNOWN;
        const double start = ebi_now();
        ebi_used_bits(ctx, bits);
        const eb_status status = ebi_cancelled(ctx) ? EB_CANCELLED : attempt(state, &deficit, &run);
        ebi_stage(ctx, "attempt", start);
        if (squaring) {
            ebi_tally(ctx, "eps-rounds", 1);
        }
        if (ebi_cancelled(ctx)) {
            return EB_CANCELLED;
        }
        if (status != EB_OK || deficit == 0) {
            return status;
        }
        const slong limit = deficit < EBI_DEFICIT_UNKNOWN ? cap : ebi_need_patience(ctx);
        if (bits >= limit) {
            return ebi_fail(ctx, EB_NOT_REACHED,
                            "the goal is not reached at the precision cap of %ld bits", bits);
        }
        const slong step = deficit < EBI_DEFICIT_UNKNOWN ? deficit + MARGIN : bits;
        measured += deficit < EBI_DEFICIT_UNKNOWN;
        bits += squaring ? bits - guard_bits : ebi_max(step, measured <= 2 ? 0 : bits / 2);
        bits = ebi_min(bits, limit);
    }
}

eb_status ebi_raise_precision(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx)
{
    return climb(attempt, state, guard_bits, false, ctx);
}

eb_status ebi_square_eps(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx)
{
    return climb(attempt, state, guard_bits, true, ctx);
}
