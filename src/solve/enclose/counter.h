/* The matrix whose eigenvalues are counted in place of the input's. */
#ifndef EBI_SOLVE_ENCLOSE_COUNTER_H
#define EBI_SOLVE_ENCLOSE_COUNTER_H

#include "solve/enclose/way.h"
#include "tridiagonal/slicing/slice.h"

/* A slicer's 2^scale is up to four times its norm. */
enum { EBI_SCALE_GUARD = 2, EBI_ACCURACY_GUARD = EBI_SCALE_GUARD + EBI_SLICE_GUARD };

typedef struct {
    ebi_slicer slicer;
    mag_t distance;    /* from its eigenvalues to those of mid(A) */
    slong first, stop; /* the indices to enclose */
} ebi_model;

/* Fills in a model of all zero bytes, fit for slicing to ctx->bits, with the cheapest slicer for a
 * tridiagonal, arrowhead or band matrix. Checks its memory, and never leaves band storage. */
eb_status ebi_model_choose(ebi_model *m, const ebi_problem *problem, eb_ctx *ctx);

/* Sets the indices from the query: for an interval, all that are not proved to lie outside. */
void ebi_model_select(ebi_model *m, const ebi_problem *problem);

#endif
