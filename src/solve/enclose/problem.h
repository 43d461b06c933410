/* The spectrum driver in parts, for drivers that ask other questions of the same enclosures. */
#ifndef EBI_SOLVE_ENCLOSE_PROBLEM_H
#define EBI_SOLVE_ENCLOSE_PROBLEM_H

#include "solve/enclose/way.h"
#include "solve/loop/precision.h"

/* Checks the matrices and the query. `problem` is to be cleared whatever the status. */
eb_status ebi_problem_init(ebi_problem *problem, const eb_exact *a, const eb_query *query,
                           eb_ctx *ctx);
void ebi_problem_clear(ebi_problem *problem);

/* The bits that a first attempt should carry beyond the goal's. */
slong ebi_problem_guard_bits(const ebi_problem *problem, const eb_ctx *ctx);

/* One attempt at ctx->bits, by the route that suits the problem and the context's method. Under a
 * bits goal the balls are centred on that run's values, and their radii are its errors. */
eb_status ebi_problem_enclose(ebi_problem *problem, eb_ctx *ctx);

/* Sets problem->norm from the balls at hand. */
void ebi_problem_set_norm(ebi_problem *problem);

/* Moves the midpoint of `ball` to that of `centre`, widening it to keep what it held. */
void ebi_recentre(arb_t ball, const arb_t centre);

#endif
