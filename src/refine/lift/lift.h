/* Lifting: LAPACK's eigenpairs gain about 40 bits a step, all in double precision.
 * docs/algorithms.md, "Lifting", describes it. */
#ifndef EBI_REFINE_LIFT_LIFT_H
#define EBI_REFINE_LIFT_LIFT_H

#include "matrix/dense.h"

/* A step gains about 52 bits, less those by which a value's gap is below the norm. */
enum { EBI_LIFT_MOST_LOSS = 27 };

typedef struct {
    slong bits;   /* of the pairs */
    slong beyond; /* further bits that they get before they are rounded */
    double spare; /* bytes that the caller's estimate has set aside */
} ebi_lift_goal;

/* Replaces LAPACK's *d and *x, whose gaps must lose no more than that, by pairs of `a` with the
 * bits of the goal, or with fewer where refinement is the cheaper way to the rest. Changes nothing
 * if memory is short, and empties both if a step fails. Its sums are exact only with overwhelming
 * probability, so a certificate must follow. */
void ebi_lift(eb_mat *d, eb_mat *x, const eb_mat *a, const ebi_lift_goal *goal, eb_ctx *ctx);

#endif
