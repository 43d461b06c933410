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
    arb_ptr d;            /* the mu of each theta */
    arb_ptr quotient;     /* x* H x */
    mag_ptr norm;         /* bounds |H x - d G x| in the norm of G^-1 */
    mag_ptr length;       /* bounds the length in G of x(j) as it was given */
    mag_ptr least_length; /* and from below */
    /* The vectors as given and their images, as rows. Equal matrices are one. */
    acb_mat_struct *x, *bx, *gx;
    mag_ptr cosines; /* entry j count + i bounds the sum of |x(l)* G x(j)|^2 over i <= l < j, */
    slong *known;    /* from i = known[j] on */
    slong bits;
} ebi_residuals;

void ebi_residuals_init(ebi_residuals *out, const ebi_selection_claim *claim, eb_ctx *ctx);
void ebi_residuals_clear(ebi_residuals *residuals);

/* Bounds |X* G X - I| for the columns first .. end - 1. */
void ebi_residuals_defect(mag_t out, const ebi_residuals *residuals, slong first, slong end);

/* From lambda to mu. It is not finite unless lambda is on the spectrum's side of the shift. */
void ebi_metric_forward(arb_t mu, const arb_t lambda, const ebi_inertia_proof *metric, slong bits);
/* From mu to lambda. */
void ebi_metric_backward(arb_t lambda, const arb_t mu, const ebi_inertia_proof *metric, slong bits);

#endif
