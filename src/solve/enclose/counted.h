/* The route to eigenvalues that forms no n x n eigenvectors. */
#ifndef EBI_SOLVE_ENCLOSE_COUNTED_H
#define EBI_SOLVE_ENCLOSE_COUNTED_H

#include "solve/enclose/way.h"

/* Whether the query asks for values alone, of no pencil, and either the method is ql, dc or
 * bini-pan, or it is auto and the matrix is diagonal, arrowhead, tridiagonal or banded. */
bool ebi_route_values_applies(const ebi_problem *problem, const eb_ctx *ctx);

/* The bits that a named method's first attempt needs beyond the goal's: for bini-pan, the paper's
 * choice from n and eps. 0 where the route does not apply, or has no wish of its own. */
slong ebi_route_values_guard_bits(const ebi_problem *problem, const eb_ctx *ctx);

eb_status ebi_route_values(ebi_problem *problem, eb_ctx *ctx);

#endif
