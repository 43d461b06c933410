/* Certificates of definite pencils. Theorems: docs/proofs.md, "Pencils".
 *
 * Any square M turns (A, B) into (C, N) = (M* A M, M* B M). If N is within 1 of the identity then B
 * is positive definite, and H = N^(-1/2) C N^(-1/2) has the eigenvalues of the pencil. */
#ifndef EBI_CERTIFY_APPLICATIONS_PENCIL_H
#define EBI_CERTIFY_APPLICATIONS_PENCIL_H

#include "certify/ball.h"
#include "certify/dense/eigen.h"

/* Holds M* A M for every Hermitian matrix inside A. */
ebi_ball ebi_congruence(const eb_exact *a, const eb_mat *m, eb_ctx *ctx);

/* Sets `defect`, which starts at zero, to a bound on |N - I|. Returns whether that is below 1. */
bool ebi_certify_definite(ebi_error *defect, const eb_exact *b, const eb_mat *m, eb_ctx *ctx);

/* Widens a ball that holds C so that it holds H. */
void ebi_pencil_widen(ebi_ball *c, const ebi_error *defect);

/* Turns an enclosure of all eigenvalues of C into one for the pencil. Unless `x` is empty, it turns
 * from the enclosure's vectors into M times them, and the vector radii then refer to an exactly
 * B-orthonormal basis. */
void ebi_certify_pencil(ebi_enclosure *enclosure, eb_mat *x, const eb_mat *m,
                        const ebi_error *defect, eb_ctx *ctx);

/* About how the radii of the pencil's values divide, from an enclosure for C. No bound rests on it.
 */
void ebi_pencil_shares(ebi_error *shares, const ebi_enclosure *enclosure, const ebi_ball *c,
                       const ebi_error *defect);

/* From a ball that holds a spectral projector of H, one that holds the pencil's density matrix. */
ebi_ball ebi_pencil_density(const ebi_ball *projector, const eb_mat *m, const ebi_error *defect,
                            eb_ctx *ctx);

/* Without a congruence: ebi_certify_pairs for every pencil in the two balls, from any values `d`
 * and square `x`, which it sorts. Finite balls also prove every B positive definite. Vector radii
 * bound each column's distance from an exactly B-orthonormal basis. */
void ebi_certify_ball_pencil(ebi_enclosure *out, const ebi_ball *a, const ebi_ball *b, eb_mat *d,
                             eb_mat *x, ebi_certify_goal goal, eb_ctx *ctx);

#endif
