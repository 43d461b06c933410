/* Lifting: LAPACK's eigenpairs gain about 40 bits a step, all in double precision.
 * docs/algorithms.md, "Lifting", describes it. Contrived input can make a sum inexact, which costs
 * accuracy, so a certificate must follow. */
#ifndef EBI_REFINE_LIFT_LIFT_H
#define EBI_REFINE_LIFT_LIFT_H

#include "matrix/dense.h"

enum {
    EBI_LIFT_GAIN = 52,       /* the bits of a step, less those by which a gap is below the norm */
    EBI_LIFT_LEAST_GAIN = 12, /* that is sure to leave progress */
    EBI_LIFT_MOST_SIZE = 32   /* of a cluster */
};

/* Neighbouring pairs that are lifted together, as an invariant subspace. */
typedef struct {
    slong first, size;
    slong gain;  /* of a step, by the distance to the other values */
    bool lifted; /* set by ebi_lift; false if a step failed */
} ebi_lift_cluster;

typedef struct {
    const eb_mat *a, *b;  /* Hermitian; B may be NULL */
    const eb_mat *values; /* all of LAPACK's */
    eb_mat *vectors;      /* with length 1 in B; cleared once they are read, unless a view */
    ebi_lift_cluster *clusters;
    slong count;
    slong bits;   /* of the results */
    slong beyond; /* further bits that they get before they are rounded */
    double spare; /* bytes that the caller's estimate has set aside */
} ebi_lift_task;

/* Makes *d and *x the Ritz pairs of the clusters, one cluster after another. False, with nothing
 * made or cleared, if memory is short. */
bool ebi_lift(eb_mat *d, eb_mat *x, const ebi_lift_task *task, eb_ctx *ctx);

/* About the planes of A and B together, to which the cost of a step is proportional. */
slong ebi_lift_slices(const eb_mat *a, const eb_mat *b, slong bits);

#endif
