/* The parts of ebi_way_sliced that ebi_way_few_vectors shares. */
#ifndef EBI_SOLVE_ENCLOSE_SLICED_H
#define EBI_SOLVE_ENCLOSE_SLICED_H

#include "certify/counts/proxy.h"
#include "solve/enclose/way.h"

/* Moves the enclosure to the indices of the query. */
void ebi_select_by_proxy(ebi_problem *problem, const ebi_proxy *proxy);

/* Fills in a proxy of all zero bytes, fit for slicing to ctx->bits, with the cheapest slicer for a
 * tridiagonal, arrowhead or band matrix, and selects by it. Checks its memory, and never leaves
 * band storage. */
eb_status ebi_choose_proxy(ebi_proxy *proxy, ebi_problem *problem, eb_ctx *ctx);

#endif
