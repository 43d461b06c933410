/* The residuals of a few pairs, as those of a pencil H x = mu G x. Private to this folder.
 *
 * With the metric G = B it is the pencil itself: H = A, and mu = lambda. With G = s (A - shift B)
 * for s = +-1 it is *inverted*: H = -s B, and mu = 1 / (shift - lambda). Either way mu ascends with
 * lambda. */
#ifndef EBI_CERTIFY_SELECTION_RESIDUALS_H
#define EBI_CERTIFY_SELECTION_RESIDUALS_H

#include "certify/selection/pairs.h"

/* Each holds for every A and B inside the balls, and for x(j) scaled to length 1 in their G. */
typedef struct {
    slong count;
    arb_ptr d;        /* the mu of each theta */
    arb_ptr quotient; /* x* H x */
    mag_ptr norm;     /* bounds |H x - d G x| in the norm of G^-1 */
    mag_t defect;     /* bounds |X* G X - I| */
    mag_ptr length;   /* bounds the length in G of x(j) as it was given */
    acb_mat_t x, bx;  /* the vectors as given and their images, as rows */
} ebi_residuals;

void ebi_residuals_init(ebi_residuals *out, const ebi_selection_claim *claim, eb_ctx *ctx);
void ebi_residuals_clear(ebi_residuals *residuals);

/* From lambda to mu. It is not finite unless lambda is on the spectrum's side of the shift. */
void ebi_metric_forward(arb_t mu, const arb_t lambda, const ebi_inertia_proof *metric, slong bits);
/* From mu to lambda. */
void ebi_metric_backward(arb_t lambda, const arb_t mu, const ebi_inertia_proof *metric, slong bits);

#endif
