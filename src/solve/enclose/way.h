/* Routes: the ways from an exact Hermitian matrix to an enclosure at one precision. The driver in
 * spectrum.c picks one, and owns the precision loop, the selection and the exact zeros. */
#ifndef EBI_SOLVE_ENCLOSE_WAY_H
#define EBI_SOLVE_ENCLOSE_WAY_H

#include <eigball/eig.h>

#include "certify/enclosure.h"
#include "matrix/exact.h"

typedef struct {
    const eb_exact *a;
    eb_query query; /* checked already */
    bool coarse;    /* values that agree to within the goal may share a cluster of vectors */
    bool dense;     /* an attempt at a few vectors gave way to the dense route, for good */
    /* The result of the latest attempt, which the next may start from and then replaces. It covers
     * at least the selected indices: for an interval, each index not proved to lie outside. */
    ebi_enclosure enclosure;
    eb_mat x;       /* approximate eigenvectors in the same order; empty if the route has none */
    eb_mat d;       /* the solver's own values for them; may be empty */
    mag_t norm;     /* a lower bound on the largest |eigenvalue|: the scale of an eps goal */
    mag_t rounding; /* about how much of each radius more precision would remove */
    mag_t radii;    /* about how much of each radius is due to ball input */
} ebi_problem;

/* One attempt at ctx->bits. A route checks its memory first, and names its solver with
 * ebi_used_method. Without ctx->certify it leaves the radii infinite. */
typedef eb_status (*ebi_route)(ebi_problem *problem, eb_ctx *ctx);

/* Through n x n eigenvectors, for any method that yields them. */
eb_status ebi_route_dense(ebi_problem *problem, eb_ctx *ctx);

#endif
