/* Lanczos's method with full reorthogonalization, in *rounds*. Each starts from a random vector and
 * stays orthogonal to the pairs that earlier rounds have *locked*. A round finds one vector of a
 * multiple value, so that the next may find another. All run between ebi_blas_begin and its end. */
#ifndef EBI_APPROXIMATE_SPARSE_LANCZOS_H
#define EBI_APPROXIMATE_SPARSE_LANCZOS_H

#include "approximate/sparse/inverse.h"

typedef struct {
    double mu;
    double error; /* its residual */
    slong column; /* of its vector, among the locked ones or in the round's tridiagonal matrix */
} ebi_ritz_pair;

/* Start with `op`, `seed` and zeros. */
typedef struct {
    ebi_inverse *op;
    uint64_t *seed;
    double *vectors; /* the locked ones, then the round's */
    slong locked, steps, most_steps;
    ebi_ritz_pair *pairs; /* the locked ones, then the round's in ascending order */
    double *alpha, *beta, *rotation;
} ebi_lanczos;

void ebi_lanczos_clear(ebi_lanczos *l);

/* Begins a round, which may take `most_steps`, or fewer if the space is used up. */
eb_status ebi_lanczos_begin(ebi_lanczos *l, slong most_steps, eb_ctx *ctx);
/* Takes some steps and sets the round's pairs. Returns whether it can take more. */
bool ebi_lanczos_advance(ebi_lanczos *l, slong steps, const eb_ctx *ctx);

/* Ends the round, and locks those of its pairs that are marked. */
void ebi_lanczos_lock(ebi_lanczos *l, const bool *marked);

/* A bound on side * mu for the eigenvalues that are not locked. It fails only if the round's first
 * vector is unusually close to orthogonal to such an eigenvector. */
double ebi_lanczos_horizon(const ebi_lanczos *l, int side);

static inline const double *ebi_lanczos_vector(const ebi_lanczos *l, slong column)
{
    return l->vectors + column * l->op->length;
}

#endif
