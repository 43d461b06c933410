/* Drivers on computed entries. Each round evaluates them, and calls the driver again on the balls:
 *
 *     ebi_rounds r = {.given = {a, b}};
 *     while (ebi_next_round(&r, ctx)) {
 *         r.status = driver(out, r.input[0], r.input[1], &r.ctx);
 *     }
 *
 * A round keeps nothing from the one before, so no way needs to know of this. */
#ifndef EBI_SOLVE_LOOP_ROUNDS_H
#define EBI_SOLVE_LOOP_ROUNDS_H

#include "matrix/computed.h"

enum { EBI_MAX_INPUTS = 4 };

/* The caller sets `given`, of which any may be NULL, and perhaps `once` or `squares`. */
typedef struct {
    const eb_exact *given[EBI_MAX_INPUTS];
    bool once;    /* the driver has no goal that finer entries could help it to */
    bool squares; /* it may go through a Gramian, and lose twice the bits */
    const eb_exact *input[EBI_MAX_INPUTS];
    eb_ctx ctx;
    eb_status status;
    ebi_snapshot snapshot[EBI_MAX_INPUTS];
    slong bits; /* that steps may work at; the entries have a margin beyond */
    slong patience;
} ebi_rounds;

static inline bool ebi_is_computed(const eb_exact *a)
{
    return a && a->computed;
}

/* After false, r->status is that of the whole call, and nothing is left to clear. */
bool ebi_next_round(ebi_rounds *r, eb_ctx *ctx);

#endif
