/* Lifting a panel of columns. Panels are independent. Private to this folder. */
#ifndef EBI_REFINE_LIFT_PANEL_H
#define EBI_REFINE_LIFT_PANEL_H

#include "refine/lift/pair.h"

/* The problem in doubles. A complex matrix P + iQ is the real one [P -Q; Q P], whose eigenvectors
 * are those of the columns and of i times them. */
typedef struct {
    ebi_lift_shape shape;
    const ebi_lift_loops *loops;
    slong order, top;     /* 2^top is the scale of A */
    const double *slices; /* column j of A is its planes, one after the other */
    const double *start;  /* LAPACK's vectors, `stride` apart */
    const double *values; /* and its values, scaled */
    const eb_mat *given;  /* the same values, as they came */
} ebi_lift_problem;

size_t ebi_lift_panel_bytes(const ebi_lift_shape *shape, slong columns);

/* Lifts pairs first .. first + count - 1 into d and x, in that many bytes of aligned `room`. False
 * if a step fails, or the context is cancelled. */
bool ebi_lift_panel(const eb_mat *d, const eb_mat *x, slong first, slong count,
                    const ebi_lift_problem *problem, void *room, eb_ctx *ctx);

#endif
