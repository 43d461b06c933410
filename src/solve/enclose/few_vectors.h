/* The route to a few eigenvectors of a tridiagonal matrix, in O(n) memory for each. */
#ifndef EBI_SOLVE_ENCLOSE_FEW_VECTORS_H
#define EBI_SOLVE_ENCLOSE_FEW_VECTORS_H

#include "solve/enclose/way.h"

/* Whether the query selects values with their vectors, of no pencil, from a matrix of bandwidth at
 * most 1, by method auto for a digits or eps goal, and they are not known to be many. */
bool ebi_route_selected_applies(const ebi_problem *problem, const eb_ctx *ctx);

/* Encloses the whole clusters of the selected values. Where these are many, or inverse iteration
 * fails, this attempt and the later ones take the dense route. */
eb_status ebi_route_selected(ebi_problem *problem, eb_ctx *ctx);

#endif
