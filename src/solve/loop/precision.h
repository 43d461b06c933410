/* The one loop that raises precision, and the goal that ends it. */
#ifndef EBI_SOLVE_LOOP_PRECISION_H
#define EBI_SOLVE_LOOP_PRECISION_H

#include "core/context.h"

/* A deficit is the number of bits by which a result misses its goal: 0 if it meets it, and
 * EBI_DEFICIT_UNKNOWN if the result does not tell, which doubles the precision (squares eps). */
enum { EBI_DEFICIT_UNKNOWN = 1 << 29 };

/* Solves and certifies once at ctx->bits, keeps the result in `state`, and sets *deficit. Any
 * status but EB_OK ends the loop; EB_NOT_REACHED, with a message, says that more bits cannot help.
 */
typedef eb_status (*ebi_attempt)(void *state, slong *deficit, eb_ctx *ctx);

/* Runs `attempt` from ctx->goal_bits + guard_bits upward until its deficit is 0; EB_NOT_REACHED at
 * the cap. Under a bits goal, or without certificates, it runs once. Each round counts in the stage
 * "attempt". Under a bits goal only EBI_DEFICIT_UNKNOWN, "not proved", gives EB_NOT_REACHED. */
eb_status ebi_raise_precision(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

/* The same on the paper's schedule: round t has 2^t + guard_bits bits, so eps starts at 1/2 and is
 * squared. The rounds are tallied as "eps-rounds". guard_bits is positive. */
eb_status ebi_square_eps(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

typedef eb_status (*ebi_loop)(ebi_attempt attempt, void *state, slong guard_bits, eb_ctx *ctx);

/* The precision for a certificate of a run at ctx->bits: that, or more under a bits goal. */
slong ebi_certifier_bits(const eb_ctx *ctx);

/* The deficit of `radius` against ctx->tolerance times `scale`, a lower bound. Under a bits goal
 * any finite radius meets the goal. */
slong ebi_deficit(const mag_t radius, const mag_t scale, const eb_ctx *ctx);
/* The same for a value: measured against itself under a digits goal, else against `norm`. */
slong ebi_value_deficit(const arb_t value, const mag_t norm, const eb_ctx *ctx);

/* EB_NOT_REACHED, with the reason, once `rounding`, the share of the error that precision removes,
 * is negligible beside `radii`, the share that ball input leaves; else EB_OK. For an attempt that
 * missed its goal. */
eb_status ebi_check_radii(const mag_t rounding, const mag_t radii, eb_ctx *ctx);

#endif
