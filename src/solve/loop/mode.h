/* What the drivers of the applications share. */
#ifndef EBI_SOLVE_LOOP_MODE_H
#define EBI_SOLVE_LOOP_MODE_H

#include "certify/ball.h"
#include "certify/dense/eigen.h"
#include "certify/exact/multiplicity.h"
#include "solve/enclose/problem.h"

/* Whether a call with this status leaves true balls behind. */
static inline bool ebi_answered(eb_status status)
{
    return status == EB_OK || status == EB_NOT_REACHED;
}

/* A copy with the goal 2^-bits, of that kind, and the same cap on the precision. */
eb_ctx ebi_ctx_aiming(const eb_ctx *ctx, ebi_goal goal, slong bits);

/* A copy for proofs on the side: the fastest way to the eps goal 2^-bits, off the counters. */
eb_ctx ebi_ctx_reference(const eb_ctx *ctx, slong bits);

/* A problem with a unique answer, which `state` holds in balls that start infinite. */
typedef struct {
    /* Encloses the answer to a digits or an eps goal, with a precision loop of its own. */
    eb_status (*prove)(void *state, eb_ctx *ctx);
    /* Runs the kernel at ctx->bits, and moves the balls onto its result with ebi_recentre. */
    ebi_attempt run;
    slong guard_bits; /* of a run without certificates */
} ebi_driver;

/* Proves under a digits or an eps goal, and only runs without certificates. Under a bits goal it
 * proves off the counters and then runs, so that the radii are the errors of that run. */
eb_status ebi_drive(const ebi_driver *driver, void *state, eb_ctx *ctx);

/* The shape of an n x n result, and the memory for it beside `copies` working matrices. */
eb_status ebi_check_result(const acb_mat_t out, slong n, eb_field field, double copies,
                           eb_ctx *ctx);

/* ebi_recentre for each entry. A real `centre` stands for a real answer. */
void ebi_recentre_values(ebi_enclosure *enclosure, const eb_mat *centre);
void ebi_recentre_matrix(acb_mat_t balls, const eb_mat *centre);

/* The deficit of the largest radius against the largest entry. */
slong ebi_matrix_deficit(const acb_mat_t balls, const eb_ctx *ctx);

/* Encloses the whole spectrum of every Hermitian matrix in the ball by the context's method, in
 * out->enclosure. out->x and out->d are replaced, after serving as a start; with `vectors` they are
 * full length and orthonormal. `goal` says which vector radii to prove. */
eb_status ebi_enclose_ball(ebi_problem *out, const ebi_ball *a, bool vectors, ebi_certify_goal goal,
                           eb_ctx *ctx);

#endif
