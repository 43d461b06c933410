/* A call on computed entries has them to some precision. When a step needs more, the call is
 * interrupted as by a cancellation, to be made again with finer entries. No bound rests on this: it
 * keeps the radii of the entries below the rounding errors, where they cost no time. */
#ifndef EBI_CORE_INPUT_NEED_H
#define EBI_CORE_INPUT_NEED_H

#include "core/context.h"

/* From now on, steps may work at up to `bits` bits, and loops that have no measure of what they
 * lack end at `patience`. */
void ebi_need_watch(const eb_ctx *ctx, slong bits, slong patience);
/* Ends that, and any interruption. Returns the bits that were needed in vain, or 0. */
slong ebi_need_end(const eb_ctx *ctx);

/* Said by a step that rounds the input to this precision, or works at it. */
void ebi_need_bits(const eb_ctx *ctx, slong bits);
/* The precision at which a loop without a measure ends: the cap, or less. */
slong ebi_need_patience(const eb_ctx *ctx);

#endif
