/* The dense certificate for a ball of matrices: docs/proofs.md, "Ball input". */
#ifndef EBI_CERTIFY_DENSE_WHOLE_H
#define EBI_CERTIFY_DENSE_WHOLE_H

#include "certify/ball.h"
#include "certify/dense/eigen.h"

/* ebi_certify_pairs for every Hermitian matrix in the ball. */
void ebi_certify_ball(ebi_enclosure *out, const ebi_ball *a, const eb_mat *d, eb_mat *x,
                      ebi_certify_goal goal, eb_ctx *ctx);

/* Carries an enclosure for the midpoint over to the ball, by Weyl's theorem. */
void ebi_widen_to_ball(ebi_enclosure *enclosure, const ebi_ball *a);

/* About how the radii of a solve at `bits` divide. No bound rests on it. */
void ebi_ball_shares(ebi_error *shares, const ebi_ball *a, slong bits);

#endif
