/* Placing a rational point in the spectrum, exactly. */
#ifndef EBI_SOLVE_ENCLOSE_POINT_H
#define EBI_SOLVE_ENCLOSE_POINT_H

#include "solve/enclose/way.h"

/* Start with the point and zeros, and keep the mark from one attempt to the next. */
typedef struct {
    const fmpq *point;
    bool ranked; /* `nullity` is known; it is worked out only once a ball holds the point */
    slong nullity;
    /* Once settled, an index i of the enclosure is below the point if i < below, at the point if
     * i < below + at, and else above it. */
    bool settled;
    slong below, at;
} ebi_mark;

/* Tries to settle the mark from the problem's enclosure, and narrows the balls that it proves to be
 * at the point. More precision settles any mark, unless A has radii, or B has and the point is not
 * 0. */
eb_status ebi_settle(ebi_mark *mark, ebi_problem *problem, eb_ctx *ctx);

/* -1 or 1 if all of the ball is below or above the point, else 0. */
int ebi_side(const arb_t ball, const fmpq_t point);

#endif
