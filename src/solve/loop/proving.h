/* For what serves proved results alone. */
#ifndef EBI_SOLVE_LOOP_PROVING_H
#define EBI_SOLVE_LOOP_PROVING_H

#include "core/context.h"

/* Whether drivers prove a digits or an eps goal under the context. */
static inline bool ebi_is_proving(const eb_ctx *ctx)
{
    return ctx->certify && ctx->goal != EBI_GOAL_BITS;
}

#endif
