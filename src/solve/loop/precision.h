/* The one loop that raises precision. */
#ifndef EBI_SOLVE_LOOP_PRECISION_H
#define EBI_SOLVE_LOOP_PRECISION_H

#include "solve/loop/goal.h"

/* About log2 of the largest over the least nonzero real or imaginary part; 0 for NULL. */
slong ebi_range_bits(const eb_exact *a);

/* The copy that a driver works with. Unless the caller has set the cap on the precision, it grows
 * with the range of the entries of A and of B, which may be NULL. */
eb_ctx ebi_ctx_for_input(const eb_ctx *ctx, const eb_exact *a, const eb_exact *b);

/* Solves and certifies once at ctx->bits, keeps the result in `state`, and sets *deficit. Any
 * status but EB_OK ends the loop; EB_NOT_REACHED, with a message, says that more bits cannot help.
 */
typedef eb_status (*ebi_attempt)(void *state, slong *deficit, eb_ctx *ctx);

/* Runs `attempt` from ctx->goal_bits + guard_bits upward until its deficit is 0; EB_NOT_REACHED at
 * the cap. Each round counts in the stage "attempt". */
eb_status ebi_raise_precision(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

/* The same on the paper's schedule: round t has 2^t + guard_bits bits, so eps starts at 1/2 and is
 * squared. The rounds are tallied as "eps-rounds". guard_bits is positive. */
eb_status ebi_square_eps(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

typedef eb_status (*ebi_loop)(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

#endif
