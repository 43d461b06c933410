/* The certificates of a reduction, from the input as written to the bounds that drivers return.
 * T is given by its diagonal d and off-diagonal e. `ctx` comes from ebi_ctx_certifier. Theorems:
 * docs/proofs.md, "Reductions". */
#ifndef EBI_CERTIFY_REDUCTION_INPUT_H
#define EBI_CERTIFY_REDUCTION_INPUT_H

#include <eigball/reduce.h>

#include "certify/reduction/reduction.h"

/* Both set a finite `distance` >= |lambda_k(mid(A)) - lambda_k(T)| for every k. The first takes any
 * square Q. The second clears the check of a reduction of `band`, which is within `rounding` of
 * mid(A); its distance also bounds |mid(A) - U T U*| for some exactly unitary U. */
void ebi_distance_through_q(mag_t distance, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                            const eb_mat *q, eb_ctx *ctx);
void ebi_distance_by_rotations(mag_t distance, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                               const eb_band *band, const mag_t rounding, ebi_rotation_check *check,
                               ulong plane_rotations);

/* The digits to which a result of order n and that precision may be rounded within its bounds. */
slong ebi_reduction_digits(slong n, slong bits);

/* Both set the bounds of `result`, and `shares`, which starts at zero, to those of the residual
 * before it is divided by |A|. The first goes by the result's Q, the second by the distance of a
 * reduction by rotations. */
void ebi_certify_with_q(eb_tridiagonalization *result, ebi_error *shares, const eb_exact *a,
                        eb_ctx *ctx);
void ebi_certify_without_q(eb_tridiagonalization *result, ebi_error *shares, const eb_exact *a,
                           const mag_t distance);

/* The same two bounds for a Q and a T from elsewhere. */
void ebi_certify_given_reduction(mag_t residual, mag_t orthogonality, const eb_exact *a,
                                 const eb_exact *q, const eb_exact *t, eb_ctx *ctx);

#endif
