/* The one place that knows of a bits goal and of running without certificates. Everything above it
 * either proves or merely runs. */
#ifndef EBI_SOLVE_LOOP_MODE_H
#define EBI_SOLVE_LOOP_MODE_H

#include "solve/loop/precision.h"

typedef eb_status (*ebi_phase)(void *state, eb_ctx *ctx);

/* What a driver can do with its `state`. */
typedef struct {
    /* Proves the answer to a digits or an eps goal, with a precision loop of its own. */
    ebi_phase prove;
    /* Runs the solver once at ctx->bits and proves nothing. It leaves a bare answer. */
    ebi_phase run;
    slong guard_bits; /* that a run without certificates has beyond the goal's */
    /* Under a bits goal, `reference` first proves the answer more finely than a run can find it, by
     * the fastest method and off the counters. After the run, `measure` makes the balls tell the
     * run's errors. Where the answer is not unique, `reference` is NULL, and `measure` is an
     * attempt that runs and certifies by itself. */
    ebi_phase reference;
    ebi_attempt measure;
} ebi_driver;

/* Takes the phases that the context asks for. A measured run gives EB_NOT_REACHED only for a
 * deficit that is unknown. */
eb_status ebi_dispatch(const ebi_driver *driver, void *state, eb_ctx *ctx);

/* A copy for proofs on the side: the fastest way to the eps goal 2^-bits, off the counters. */
eb_ctx ebi_ctx_reference(const eb_ctx *ctx, slong bits);

/* The precision for a certificate of a run at ctx->bits: that, or more under a bits goal. */
slong ebi_certifier_bits(const eb_ctx *ctx);

#endif
