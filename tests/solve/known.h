/* Problems in shuffled, uncoupled blocks whose eigenpairs are known exactly. */
#ifndef TESTS_SOLVE_KNOWN_H
#define TESTS_SOLVE_KNOWN_H

#include "support/problems.h"

typedef struct {
    slong blocks;
    bool pencil;
    bool balls;    /* in some blocks; narrow, or at times too wide for a goal of 20 digits */
    bool reversed; /* A and B change places, and the values go by their reciprocals */
} known_kind;

typedef struct {
    slong n, finite;
    eb_exact *a, *b;
    fmpq *values;   /* in the order of output; 0 for an infinite one */
    acb_mat_t dual; /* row k gives a vector's coefficient along eigenvector k */
} known_problem;

/* The blocks draw their values from one short list, so that these meet and nearly meet. */
known_problem known_new(known_kind kind, uint64_t *seed);
void known_clear(known_problem *p);

/* A selection of any kind. The ends of an interval go to `ends`, and are often eigenvalues unless
 * the input has radii. Sets the indices that it must give. */
eb_query known_query(slong *first, slong *end, fmpq ends[2], const known_problem *p,
                     uint64_t *seed);

/* Requires true values, clusters that are parted by gaps, and orthonormal vectors in their
 * clusters' subspaces. With `tight`, also the context's goal. */
void known_require(const known_problem *p, const eb_spectrum *s, bool vectors, bool tight);

#endif
