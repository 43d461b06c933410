/* Lifting: the vectors of started clusters, one digit a step, all in doubles. docs/algorithms.md,
 * "A few eigenvalues". Private to this folder. */
#ifndef EBI_APPROXIMATE_SELECTED_LIFT_H
#define EBI_APPROXIMATE_SELECTED_LIFT_H

#include "approximate/selected/digits.h"
#include "approximate/selected/search.h"

/* The pencil (M, N): multiples of S A S and S B S, with N about 1 and the eigenvalues within a
 * digit. */
typedef struct {
    ebi_digits m, n;     /* the second has no planes for the identity */
    const double *basis; /* LAPACK's vectors V, with V* N V = I */
    double *values;      /* and its values */
    slong digits;        /* that the vectors are to get */
    slong planes;        /* of their residuals */
} ebi_lift_pencil;

/* A cluster among the columns that are lifted together. */
typedef struct {
    ebi_cluster *cluster;
    slong column, size;
    double length;  /* X starts as V times this */
    ebi_digits h;   /* M X = N X H */
    double *change; /* the latest digit of H */
    slong digits;   /* at which it stalled, or all */
} ebi_lift_cluster;

typedef struct {
    const ebi_lift_pencil *pencil;
    ebi_lift_cluster *clusters;
    slong count;
    ebi_digits x, nx; /* the second, N X, has no planes for the identity */
} ebi_lifted;

/* The bytes that it takes for so many columns. */
double ebi_lift_bytes(const ebi_lift_pencil *pencil, slong columns);
/* Sets x, nx and the rest of each cluster, given its first three fields. They are for
 * ebi_lifted_clear whatever the status. */
eb_status ebi_lift_clusters(ebi_lifted *l, eb_ctx *ctx);
void ebi_lifted_clear(ebi_lifted *l);

#endif
