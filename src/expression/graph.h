/* Computed numbers, as a graph of operations in which equal forms are one node. The entries of a
 * Hankel matrix thus take 2n - 1 evaluations, and equal mirrors are seen to be equal. */
#ifndef EBI_EXPRESSION_GRAPH_H
#define EBI_EXPRESSION_GRAPH_H

#include <eigball/computed.h>

#include "expression/operation.h"

/* The number of a node, from 1. */
typedef int32_t ebi_node;

enum { EBI_NO_NODE = 0, EBI_MAX_NODES = 1 << 28 };

typedef struct {
    /* The arguments. A constant has the index of its value; a call has its row and column. */
    ebi_node of[EBI_MAX_ARITY];
    uint8_t op;
    uint8_t uses; /* as an argument; it stops at 2 */
    bool real;    /* proved so by an evaluation */
    bool defined; /* its form shows that it has a value */
} ebi_vertex;

/* All zero bytes are an empty one. */
typedef struct {
    ebi_vertex *vertex; /* from 1 to count */
    slong count, capacity;
    ebi_node *table; /* for finding a vertex by its hash; 2 capacity slots */
    fmpq *parts;     /* of the constants: real, imaginary, real, ... */
    slong constants, constant_capacity;
    double limb_bytes;
    eb_entry_function function;
    void *user;
} ebi_graph;

void ebi_graph_clear(ebi_graph *graph);
double ebi_graph_bytes(const ebi_graph *graph);

/* `im` may be NULL. */
ebi_node ebi_graph_constant(ebi_graph *graph, const fmpq_t re, const fmpq_t im);
/* Arguments past the operation's are EBI_NO_NODE. */
ebi_node ebi_graph_node(ebi_graph *graph, ebi_op op, ebi_node x, ebi_node y, ebi_node z);

/* The node of `to` for that of `from`. `copies` has from->count + 1 nodes, at first none, and
 * remembers the answers. */
ebi_node ebi_graph_import(ebi_graph *to, const ebi_graph *from, ebi_node node, ebi_node *copies);

/* Whether their forms prove that x = conj(y). */
bool ebi_graph_conjugates(const ebi_graph *graph, ebi_node x, ebi_node y);

/* The two parts of a constant; NULL for any other node. */
static inline const fmpq *ebi_graph_parts(const ebi_graph *graph, ebi_node node)
{
    const ebi_vertex *vertex = graph->vertex + node;
    return vertex->op == EBI_OP_CONSTANT ? graph->parts + 2 * (slong)vertex->of[0] : NULL;
}

#endif
