/* The certificate of a spectral projector. Theorem: docs/proofs.md, "Projectors". */
#ifndef EBI_CERTIFY_APPLICATIONS_PROJECTOR_H
#define EBI_CERTIFY_APPLICATIONS_PROJECTOR_H

#include "certify/ball.h"

/* Takes any Hermitian q->mid, and sets q->error so that the ball holds the projector of the k
 * lowest eigenvalues, 0 < k < n, of each Hermitian matrix in `h` whose ascending eigenvalues lie in
 * `values`. If that is not proved it returns false, and the shares only tell what is to blame. */
bool ebi_certify_projector(ebi_ball *q, const ebi_ball *h, arb_srcptr values, slong k, eb_ctx *ctx);

#endif
