/* The search for singular values and vectors that the SVD and the condition number share. */
#ifndef EBI_SOLVE_ENCLOSE_SINGULAR_H
#define EBI_SOLVE_ENCLOSE_SINGULAR_H

#include "solve/loop/mode.h"

typedef struct {
    const eb_exact *a;
    slong first, end; /* the indices that the goal applies to */
    bool vectors;
    slong zeros;             /* the number of zero singular values; -1 until known */
    ebi_enclosure enclosure; /* all values, descending */
    eb_mat u, v;             /* with vectors: those of A, or of A* if A is wide */
    mag_ptr v_radius;        /* the radii of V; the enclosure has those of U, which are no less */
    eb_mat d, x;             /* the Gramian's eigenpairs, from which the next attempt starts */
} ebi_singular;

/* Selects every value and no vectors. */
void ebi_singular_init(ebi_singular *s, const eb_exact *a);
void ebi_singular_clear(ebi_singular *s);

slong ebi_singular_guard_bits(const ebi_singular *s);

/* An ebi_attempt that solves and certifies, under a digits or an eps goal. */
eb_status ebi_singular_attempt(void *state, slong *deficit, eb_ctx *ctx);
/* The `run` of an ebi_driver. It certifies its own vectors, against the enclosure at hand. */
eb_status ebi_singular_run(void *state, slong *deficit, eb_ctx *ctx);

#endif
