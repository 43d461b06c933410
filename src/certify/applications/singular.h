/* Certificates of the SVD of an m x n matrix, m >= n. Their enclosures are descending. Theorems:
 * docs/proofs.md, "Singular values" and "Singular vectors". */
#ifndef EBI_CERTIFY_APPLICATIONS_SINGULAR_H
#define EBI_CERTIFY_APPLICATIONS_SINGULAR_H

#include "certify/ball.h"
#include "certify/enclosure.h"

/* Turns an enclosure of all eigenvalues of A* A into one of the singular values of every matrix
 * within `radii` of A. Sets `rounding` to the largest radius before `radii` is added. */
void ebi_certify_singular_values(ebi_enclosure *enclosure, mag_t rounding, const mag_t radii,
                                 slong bits);

/* Given an enclosure of all singular values of every matrix in the ball, in clusters, and any
 * approximations with sigma >= 0, sets the vector radii. They hold for U and V alike. Raises
 * `rounding` to the largest residual that is not due to the radii of `a`. */
void ebi_certify_singular_vectors(ebi_enclosure *enclosure, mag_t rounding, const ebi_ball *a,
                                  const eb_mat *sigma, const eb_mat *u, const eb_mat *v,
                                  eb_ctx *ctx);

#endif
