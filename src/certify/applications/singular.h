/* Certificates of the SVD of an m x n matrix, m >= n. Their enclosures are descending. Theorems:
 * docs/proofs.md, "Singular values" and "Singular vectors". */
#ifndef EBI_CERTIFY_APPLICATIONS_SINGULAR_H
#define EBI_CERTIFY_APPLICATIONS_SINGULAR_H

#include "certify/ball.h"
#include "certify/enclosure.h"
#include "matrix/sparse/product.h"

/* Turns an enclosure of all eigenvalues of A* A into one of the singular values of every matrix
 * within `radii` of A. Sets `rounding` to the largest radius before `radii` is added. */
void ebi_certify_singular_values(ebi_enclosure *enclosure, mag_t rounding, const mag_t radii,
                                 slong bits);

/* Sets an enclosure of all singular values from `count` enclosures of some eigenvalues of a matrix
 * within `error` of A* A; or, if that is NULL, of a positive definite A itself. They hold for every
 * matrix within shares->radii of A, and shares->rounding is set to the largest of their radii
 * before that is added. The balls of the other indices are infinite. */
void ebi_certify_singular_parts(ebi_enclosure *enclosure, ebi_error *shares,
                                const ebi_enclosure *const *parts, int count,
                                const ebi_error *error, slong bits);

/* Makes the balls of the zero singular values of A exact. *zeros is their number, or -1 until that
 * is known. It is found only if A has no radii and the ball of index end - 1 may hold 0. */
eb_status ebi_certify_singular_zeros(ebi_enclosure *enclosure, slong *zeros, const eb_exact *a,
                                     slong end, eb_ctx *ctx);

/* Lets positive values that agree to within the goal share a cluster, so that their vectors need
 * not be told apart. */
void ebi_join_singular_ties(ebi_enclosure *enclosure, const eb_ctx *ctx);

/* Any approximations with sigma >= 0. Column j is for the index first + j. */
typedef struct {
    slong first;
    const eb_mat *sigma, *u, *v;
    const ebi_sparse *sparse; /* unless NULL, A and A*, which stand for the midpoint of its ball */
} ebi_triples;

/* Given an enclosure of all singular values of every matrix in the ball, in clusters, sets its
 * vector radii to those of U, and `v_radius` to those of V, which are no larger. They are infinite
 * in a cluster that lacks a triple. Raises `rounding` to the largest residual not due to the radii
 * of `a`. */
void ebi_certify_singular_vectors(ebi_enclosure *enclosure, mag_ptr v_radius, mag_t rounding,
                                  const ebi_ball *a, const ebi_triples *t, eb_ctx *ctx);

#endif
