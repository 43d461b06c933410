/* One step of refinement. Private to refine/.
 *
 * Accuracy is counted in bits of the residual: q bits mean |A x - d x| <= 2^(scale - q) for every
 * column, where 2^scale is about |A|. For a pencil the same is said of B^(-1/2) A B^(-1/2).
 * Functions take B X as `bx`, which is `x` itself without B. */
#ifndef EBI_REFINE_STEP_H
#define EBI_REFINE_STEP_H

#include "refine/refine.h"

typedef struct {
    slong scale;
    slong known; /* the accuracy before the step */
    slong aim;   /* and after it */
    slong guard; /* bits that rounding in the products may cost */
    slong *end;  /* end[j]: one past the last column in the cluster of column j */
} ebi_refine_plan;

/* The exponent of d(j + 1) - d(j), rounded down; EBI_NO_EXPONENT if they are equal. */
slong ebi_refine_gap_exponent(const eb_mat *d, slong j);
/* The exponent of the least gap between neighbours in d that is at least 2^least; `none` if there
 * is no such gap. */
slong ebi_refine_least_gap(const eb_mat *d, slong least, slong none);

/* The length that refinement would give these vectors, if B costs `lost` bits. */
slong ebi_refine_bits(const eb_mat *d, const eb_mat *x, slong lost, ebi_refine_goal goal,
                      const eb_ctx *ctx);

/* Chooses clusters and aim for a step from plan->known towards `target`. */
void ebi_refine_plan_step(ebi_refine_plan *plan, const eb_mat *d, slong target);

/* Given R = B X D - A X, which it consumes, corrects d and x. Returns the accuracy reached. */
slong ebi_refine_correct(eb_mat *d, eb_mat *x, const eb_mat *bx, eb_mat *r,
                         const ebi_refine_plan *plan, eb_ctx *ctx);

/* For the columns `x` and values `d` of one cluster, with w = X* R. Replaces w by the correction
 * that orthonormalises x, and d by the Ritz values. Returns the rotation to the Ritz vectors, or an
 * empty matrix if x has converged within the cluster. */
eb_mat ebi_refine_cluster(eb_mat *d, eb_mat *w, const eb_mat *x, const eb_mat *bx,
                          const ebi_refine_plan *plan, eb_ctx *ctx);
/* Its last step, for the projected matrix diag(d) + m, where m has a zero diagonal. Destroys m. */
eb_mat ebi_refine_rotation(eb_mat *d, eb_mat *m, const ebi_refine_plan *plan, eb_ctx *ctx);
/* Multiplies the columns by the rotation, unless that is empty, and clears it. */
void ebi_refine_rotate(eb_mat *columns, eb_mat *rotation, eb_ctx *ctx);

/* f = (I - X* B X) / 2, to within 2^-bits. */
void ebi_half_defect(eb_mat *f, const eb_mat *x, const eb_mat *bx, slong bits, eb_ctx *ctx);

/* log2 of an upper bound on the norm, rounded up; EBI_NO_EXPONENT for zero. */
slong ebi_norm_exponent(const eb_mat *a);
/* The same for the longest column. */
slong ebi_column_exponent(const eb_mat *a, const eb_ctx *ctx);

#endif
