/* Balls for the nodes of a graph. */
#ifndef EBI_EXPRESSION_EVALUATE_H
#define EBI_EXPRESSION_EVALUATE_H

#include "expression/graph.h"

/* The accuracy of the evaluation that admits an entry to a matrix, and where its work starts. */
enum { EBI_FIRST_BITS = 64, EBI_FIRST_WORKING_BITS = 88 };

/* With `graph` set and all else zero bytes, it is ready. The graph may grow meanwhile. */
typedef struct {
    const ebi_graph *graph;
    bool keeps_all; /* else it keeps the balls of nodes with several uses */
    struct ebi_known_ball **known;
    slong capacity;
    double bytes; /* that the kept balls take */
} ebi_evaluator;

void ebi_evaluator_clear(ebi_evaluator *e);

/* Sets `out` to a finite ball for the node. The working precision rises until the ball is accurate
 * to `bits` bits, or a bound is reached. EB_ERR_INPUT if no finite ball is found or the caller's
 * function fails, EB_ERR_LIMIT, EB_CANCELLED. The message is to follow a name for the number. */
eb_status ebi_evaluate(acb_t out, ebi_evaluator *e, ebi_node node, slong bits, eb_ctx *ctx);

/* The ball that is kept for the node, or NULL. */
acb_srcptr ebi_evaluator_known(const ebi_evaluator *e, ebi_node node);
/* Keeps a finite ball that was found at a working precision of `bits`. */
void ebi_evaluator_keep(ebi_evaluator *e, ebi_node node, const acb_t ball, slong bits);
/* The same for any ball that was found at EBI_FIRST_WORKING_BITS, if it is within the limits. */
void ebi_evaluator_offer(ebi_evaluator *e, ebi_node node, acb_t ball);

#endif
