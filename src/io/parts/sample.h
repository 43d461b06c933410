/* A caller's function has no form. Two that agree in the digest of a job may still differ in the
 * bits that a share went on to ask for, so its part tells these too. */
#ifndef EBI_IO_PARTS_SAMPLE_H
#define EBI_IO_PARTS_SAMPLE_H

#include "io/parts/job.h"
#include "matrix/computed.h"

typedef struct {
    slong bits;        /* the most that were asked of a function; 0 if none was called */
    ebi_digest digest; /* of all that the functions give at those */
} ebi_sample;

/* Of the functions of A and B. It is incomplete once the context is cancelled. */
ebi_sample ebi_sample_take(const ebi_share_question *question, slong bits, eb_ctx *ctx);

/* A stand-in for a matrix, which borrows all from it. */
typedef struct {
    eb_exact matrix;
    ebi_computed computed;
    const ebi_graph *graph; /* the original's */
    slong *most_bits;
} ebi_watched;

/* The same matrix, whose function raises *most_bits to the bits of each call. A may be NULL. */
const eb_exact *ebi_watch_function(ebi_watched *room, const eb_exact *a, slong *most_bits);

#endif
