/* A few singular values of a sparse matrix or of one without radii, as a selection of eigenvalues.
 */
#ifndef EBI_SOLVE_ENCLOSE_SINGULAR_FEW_H
#define EBI_SOLVE_ENCLOSE_SINGULAR_FEW_H

#include "solve/enclose/singular/search.h"

/* Sets s->sparse, and if it is true the source too. */
eb_status ebi_singular_choose_storage(ebi_singular *s, eb_ctx *ctx);

/* Sets s->source, once: whether the values are few, and of which matrix they are eigenvalues. It
 * may leave that to the next attempt. */
eb_status ebi_singular_choose_source(ebi_singular *s, eb_ctx *ctx);

/* Encloses the wanted values of the tall ball `a` and their neighbours; the other balls are
 * infinite. It adds shares->radii to them, and sets shares->rounding. With vectors it sets s->v and
 * s->from. Where that cannot serve the goal, it changes s->source to EBI_SINGULAR_ALL. */
eb_status ebi_singular_enclose_few(ebi_singular *s, const ebi_ball *a, ebi_error *shares,
                                   eb_ctx *ctx);

#endif
