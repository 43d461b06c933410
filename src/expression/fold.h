/* Carrying out operations as far as they are exact. What is not rational goes into a graph. */
#ifndef EBI_EXPRESSION_FOLD_H
#define EBI_EXPRESSION_FOLD_H

#include "expression/graph.h"
#include "expression/rational.h"

/* A complex rational, times a node unless that is EBI_NO_NODE. Keeping the factor apart lets
 * sin(-x) and -sin(x) have one form. */
typedef struct {
    fmpq factor[2];
    ebi_node node;
} ebi_value;

static inline void ebi_value_init(ebi_value *x)
{
    *x = (ebi_value){{{0, 1}, {0, 1}}, EBI_NO_NODE};
}

static inline void ebi_value_clear(ebi_value *x)
{
    fmpq_clear(x->factor);
    fmpq_clear(x->factor + 1);
}

static inline void ebi_value_set_si(ebi_value *x, slong re, slong im)
{
    ebi_rational_set_si(x->factor, re, im);
    x->node = EBI_NO_NODE;
}

static inline void ebi_value_set(ebi_value *x, const ebi_value *y)
{
    ebi_rational_set(x->factor, y->factor);
    x->node = y->node;
}

/* With `graph` set and all else zero bytes, it is ready. */
typedef struct {
    ebi_graph *graph;
    slong spent;    /* bits of exact numbers in this expression; past a bound, balls take over */
    bool remembers; /* long results, for a formula that meets them again */
    struct ebi_memo *memo;
    char cause[96]; /* empty, or why the expression has no value; later operations do nothing */
} ebi_folder;

void ebi_folder_clear(ebi_folder *f);

/* x[0] = op(x[0], x[1], ...). The other arguments are used up. */
void ebi_fold(ebi_folder *f, ebi_op op, ebi_value *x);

/* One node for the whole value. */
ebi_node ebi_value_node(ebi_graph *graph, const ebi_value *x);

#endif
