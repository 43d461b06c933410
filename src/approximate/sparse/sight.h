/* The eigenvalues next to a shift, as Lanczos's method on the inverse sees them. */
#ifndef EBI_APPROXIMATE_SPARSE_SIGHT_H
#define EBI_APPROXIMATE_SPARSE_SIGHT_H

#include "approximate/sparse/lanczos.h"

/* The values on one side of the shift. Here every mu is multiplied by the side, -1 or 1. */
typedef struct {
    slong total;  /* that the pivots have counted */
    slong wanted; /* of the nearest, with any that tie with them */
    /* The result: locked pairs from the nearest on, and a bound on the other values. */
    ebi_ritz_pair *pairs;
    slong count;
    double horizon;
    double edge; /* the largest Ritz value that is not locked */
} ebi_view;

/* Start with the first three members, the totals and what is wanted, and zeros. */
typedef struct {
    ebi_lanczos lanczos;
    slong crowd; /* so many values that tie end the search */
    double cost; /* of another shift, in solves */
    ebi_view view[2];
    double top; /* the largest |mu| */
    bool crowded;
} ebi_sight;

eb_status ebi_sight_look(ebi_sight *s, eb_ctx *ctx);
void ebi_sight_clear(ebi_sight *s);

/* By how much the errors of the factors may have moved a value. */
double ebi_sight_noise(const ebi_sight *s, double mu);
/* Whether a value is too close to the next lower one to be told from it. */
bool ebi_sight_ties(const ebi_sight *s, double mu, double lower);

#endif
