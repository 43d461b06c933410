/* The computed entries of an exact matrix. Its arrays hold a first, rough ball for each, so code
 * that knows nothing of them is still right. */
#ifndef EBI_MATRIX_COMPUTED_H
#define EBI_MATRIX_COMPUTED_H

#include "expression/evaluate.h"
#include "matrix/exact.h"

/* A ball as the arrays hold it. All entries with one node borrow the numbers of one. */
typedef struct {
    fmpq re, im;
    mag_struct radius;
} ebi_entry_ball;

typedef struct ebi_computed {
    ebi_graph graph;
    int32_t *which; /* for each stored entry: 0, or its place in the next two, from 1 */
    ebi_node *node;
    ebi_entry_ball *ball;
    slong count;
} ebi_computed;

static inline ebi_node ebi_computed_node(const eb_exact *a, slong k)
{
    return a->computed && k >= 0 ? a->computed->node[a->computed->which[k]] : EBI_NO_NODE;
}

/* eb_builder_add for a node. It is evaluated, and refused unless it is finite. */
eb_status ebi_builder_put_node(eb_builder *builder, slong row, slong col, ebi_node node,
                               eb_ctx *ctx);
/* Whether there is memory to build a matrix without zeros, with so many bytes of limbs an entry. */
eb_status ebi_check_dense_input(slong rows, slong cols, double limbs, eb_ctx *ctx);

/* What a builder has of computed entries: the graph, and a finite ball for each of them. */
typedef struct {
    ebi_graph graph;
    ebi_evaluator first;
} ebi_draft;

ebi_draft *ebi_builder_draft(eb_builder *builder);

/* The graph in which ebi_builder_put_node expects its node. */
static inline ebi_graph *ebi_builder_graph(eb_builder *builder)
{
    return &ebi_builder_draft(builder)->graph;
}

ebi_draft *ebi_draft_new(void);
void ebi_draft_free(ebi_draft *draft);
/* Nodes with balls: for a sum of two that have them; for an entry that was given. */
ebi_node ebi_draft_sum(ebi_draft *draft, ebi_node x, ebi_node y);
ebi_node ebi_draft_given(ebi_draft *draft, const fmpq_t re, const fmpq_t im, mag_srcptr radius,
                         bool disc);

/* Makes each entry of A that has a node in `nodes` a computed one. It takes over that array, and
 * the draft's graph. */
void ebi_computed_attach(eb_exact *a, ebi_draft *draft, ebi_node *nodes);
/* Leaves zeros in place of the computed entries. */
void ebi_computed_detach(eb_exact *a);

/* A matrix at one precision. `matrix` has no computed entries, and borrows from the original. All
 * zero bytes are an empty one. */
typedef struct {
    eb_exact matrix;
    ebi_entry_ball *ball;
    slong count;
    /* The first entry whose radius, against the largest entry, misses the accuracy asked for;
     * or a row of -1. */
    slong wide_row, wide_col;
} ebi_snapshot;

/* Replaces the snapshot by one of a computed A to `bits` bits; while an entry is wide, to more, up
 * to `most`. Fails as ebi_evaluate does, or for memory. */
eb_status ebi_snapshot_take(ebi_snapshot *out, const eb_exact *a, slong bits, slong most,
                            eb_ctx *ctx);
/* The same for a kernel, which has no radius to show a wide entry by: EB_NOT_REACHED. */
eb_status ebi_snapshot_take_narrow(ebi_snapshot *out, const eb_exact *a, slong bits, eb_ctx *ctx);
void ebi_snapshot_clear(ebi_snapshot *snapshot);

#endif
