/* How far a result is from the goal. */
#ifndef EBI_SOLVE_LOOP_GOAL_H
#define EBI_SOLVE_LOOP_GOAL_H

#include <eigball/eig.h>

#include "certify/ball.h"

/* Whether a call with this status leaves true balls behind. */
static inline bool ebi_answered(eb_status status)
{
    return status == EB_OK || status == EB_NOT_REACHED;
}

/* A copy with the goal 2^-bits, of that kind, and the same cap on the precision. */
eb_ctx ebi_ctx_aiming(const eb_ctx *ctx, ebi_goal goal, slong bits);

/* A deficit is the number of bits by which a result misses its goal: 0 if it meets it, and
 * EBI_DEFICIT_UNKNOWN if the result does not tell, which doubles the precision (squares eps). */
enum { EBI_DEFICIT_UNKNOWN = 1 << 29 };

/* The deficit of `radius` against ctx->tolerance times `scale`, a lower bound; NULL stands for 1.
 * Under a bits goal any finite radius meets the goal. */
slong ebi_deficit(const mag_t radius, const mag_t scale, const eb_ctx *ctx);
/* The same for a value: measured against itself under a digits goal, else against `norm`. */
slong ebi_value_deficit(const arb_t value, const mag_t norm, const eb_ctx *ctx);
/* The same for the largest radius of `count` balls, against half of a gap. Half the gap is at most
 * the norm, so this meets an eps goal in both its senses. */
slong ebi_gap_deficit(arb_srcptr balls, slong count, const arb_t gap, const eb_ctx *ctx);
/* The same for the largest radius of a matrix, against its largest entry. */
slong ebi_matrix_deficit(const acb_mat_t balls, const eb_ctx *ctx);
/* The same for values, of which the last may be infinite, and their vectors. The largest finite
 * one stands for the norm. */
slong ebi_spectrum_deficit(const eb_spectrum *spectrum, const eb_ctx *ctx);

/* Whether the share of the error that precision removes is negligible beside the share that ball
 * input leaves. */
bool ebi_radii_prevail(const ebi_error *shares);
#define EBI_TOO_WIDE "the radii of the input are too wide for it"

/* EB_NOT_REACHED, with the reason, if there is a deficit and the radii prevail; else EB_OK. */
eb_status ebi_check_radii(slong deficit, const ebi_error *shares, eb_ctx *ctx);

/* Raises the share of rounding to 2^-bits times `scale`, if it is less. */
void ebi_expect_rounding(ebi_error *shares, const mag_t scale, slong bits);

#endif
