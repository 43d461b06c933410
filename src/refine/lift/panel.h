/* Lifting a panel of clusters. Panels are independent. Private to this folder. */
#ifndef EBI_REFINE_LIFT_PANEL_H
#define EBI_REFINE_LIFT_PANEL_H

#include "refine/lift/block.h"
#include "refine/lift/lift.h"

/* The problem in doubles. A complex matrix P + iQ is the real one [P -Q; Q P], whose eigenvectors
 * are those of the columns and of i times them. */
typedef struct {
    ebi_lift_shape shape;
    slong b_top, value_top, vector_top; /* B, H and X are scaled by these powers of two */

    const double *a, *b;  /* column j is its planes, one after the other */
    const double *start;  /* LAPACK's vectors, `stride` apart */
    const double *values; /* and its values */
    const eb_mat *given;  /* the same values, not scaled */
} ebi_lift_problem;

typedef struct {
    ebi_lift_cluster *clusters;
    slong count, columns;
    /* The results: the clusters' columns of X, and from column 0 on the rows of their H. */
    eb_mat x, h;
    /* The fractions of all the work that are done, and that are this panel's. With a share of 0 it
     * reports no progress. */
    double before, share;
} ebi_lift_panel;

/* For so many columns, in clusters of at most that size. */
size_t ebi_lift_panel_bytes(const ebi_lift_shape *shape, slong columns, slong size);

/* Works in that many bytes of aligned `room`, and sets each cluster's `lifted`. Returns the
 * multiply-adds of its products. */
slong ebi_lift_panel_run(const ebi_lift_panel *panel, const ebi_lift_problem *problem, void *room,
                         eb_ctx *ctx);

#endif
