/* Certificates of a reduction A = Q T Q*. All norms are 2-norms, and `ctx` comes from
 * ebi_ctx_certifier. Theorems: docs/proofs.md. */
#ifndef EBI_CERTIFY_REDUCTION_REDUCTION_H
#define EBI_CERTIFY_REDUCTION_REDUCTION_H

#include "certify/ball.h"
#include "matrix/band.h"

/* The full matrices that a certificate holds at once, its inputs and packed operands included. */
enum { EBI_REDUCTION_MATRICES = 5 };

/* Bounds |A Q - Q T| for square matrices. */
void ebi_bound_residual(mag_t out, const eb_mat *a, const eb_mat *q, const eb_mat *t, eb_ctx *ctx);

/* For Hermitian A and T, given in full, and any square Q: |lambda_k(A) - lambda_k(T)| <= distance
 * for every k, from |A Q - Q T| / sigma_min(Q). Infinite unless |Q* Q - I| < 1. */
void ebi_certify_reduction(mag_t distance, const eb_mat *a, const eb_mat *q, const eb_mat *t,
                           eb_ctx *ctx);

/* Bounds |A - Q T Q*| and |Q* Q - I| for all square matrices in the balls. `residual` starts at
 * zero. */
void ebi_certify_similarity(ebi_error *residual, mag_t orthogonality, const ebi_ball *a,
                            const ebi_ball *q, const ebi_ball *t, eb_ctx *ctx);

/* The check of a reduction by rotations, which needs no Q. It starts as all zero bytes but `ctx`;
 * the functions that take it as `user` are those of the reduction's observer. */
typedef struct {
    eb_ctx *ctx;
    mag_t sum;                 /* of the errors so far */
    bool finished;             /* the tridiagonal result was seen */
    eb_mat left, block, below; /* the window before its rotation */
} ebi_rotation_check;

void ebi_check_before(void *user, const eb_band *a, ebi_window window);
void ebi_check_after(void *user, const eb_band *a, ebi_window window, const eb_mat *q);
void ebi_check_fixed(void *user, const eb_band *a, slong limbs, slong unit, ulong rotations);
void ebi_check_finish(void *user, const eb_band *a, const eb_mat *d, const eb_mat *e);

/* Bounds |A - U T U*| for some exactly unitary U, where A is the band that was reduced at its own
 * precision, by the rotations that were shown and `plane_rotations` others. Clears the
 * check. */
void ebi_certify_rotations(mag_t distance, ebi_rotation_check *check, const eb_band *a,
                           ulong plane_rotations);

#endif
