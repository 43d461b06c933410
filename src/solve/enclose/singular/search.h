/* The search for singular values and vectors that the SVD and the condition number share. */
#ifndef EBI_SOLVE_ENCLOSE_SINGULAR_SEARCH_H
#define EBI_SOLVE_ENCLOSE_SINGULAR_SEARCH_H

#include <eigball/svd.h>

#include "matrix/sparse/product.h"
#include "solve/enclose/problem.h"

/* The eigenvalues from which the singular values come. */
typedef enum {
    EBI_SINGULAR_UNCHOSEN,
    EBI_SINGULAR_ALL,     /* all of the Gramian's */
    EBI_SINGULAR_GRAMIAN, /* a few of those */
    EBI_SINGULAR_DEFINITE /* a few of A's own, since it is positive definite */
} ebi_singular_source;

typedef struct {
    const eb_exact *a;
    slong first, end; /* the indices that the goal applies to */
    bool extremes;    /* of those, only the first and the last */
    bool vectors;
    bool paper;              /* proofs take the paper's route */
    slong zeros;             /* the number of zero singular values; -1 until known */
    ebi_enclosure enclosure; /* all values, descending */
    eb_mat u, v;             /* with vectors: those of A, or of A* if A is wide */
    slong from;              /* the index of their first column */
    mag_ptr v_radius;        /* the radii of V; the enclosure has those of U, which are no less */
    eb_mat d, x;             /* the Gramian's eigenpairs, from which the next attempt starts */
    arb_ptr reference;       /* the balls before a run moved them; NULL until then */
    ebi_singular_source source;
    ebi_problem parts[2]; /* the selections, where the values are few */
    bool sparse;          /* they are, and no dense copy of A is made */
    eb_exact *gramian;    /* of the midpoints, if that is the source of sparse ones */
    slong before, after;  /* how many neighbours of the wanted values are found too */
} ebi_singular;

/* Checks the query and the memory; `extremes` is as above. `s` is to be cleared whatever the
 * status. */
eb_status ebi_singular_init(ebi_singular *s, const eb_exact *a, const eb_svd_query *query,
                            bool extremes, eb_ctx *ctx);
void ebi_singular_clear(ebi_singular *s);
eb_status ebi_singular_check_memory(const ebi_singular *s, slong bits, eb_ctx *ctx);

/* The phases of an ebi_driver, whose state is an ebi_singular. `prove` follows the goal, and
 * `prove_relative` measures each value against itself under an eps goal too. */
eb_status ebi_singular_prove(void *state, eb_ctx *ctx);
eb_status ebi_singular_prove_relative(void *state, eb_ctx *ctx);
eb_status ebi_singular_run(void *state, eb_ctx *ctx);
eb_status ebi_singular_measure(void *state, slong *deficit, eb_ctx *ctx);
slong ebi_singular_run_guard_bits(const ebi_singular *s, const eb_ctx *ctx);

/* A matrix that lacks as much of its full rank as A does, and is no harder to eliminate. */
static inline const eb_exact *ebi_singular_ranked(const ebi_singular *s)
{
    return s->gramian && !s->a->radius ? s->gramian : s->a;
}

/* Calls `prove` for a reference: by the direct route, and for the values alone. */
eb_status ebi_singular_refer(ebi_singular *s, ebi_phase prove, void *state, eb_ctx *ctx);

#endif
