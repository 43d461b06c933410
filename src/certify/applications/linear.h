/* Certificates of inverses and factorizations. Theorems: docs/proofs.md. */
#ifndef EBI_CERTIFY_APPLICATIONS_LINEAR_H
#define EBI_CERTIFY_APPLICATIONS_LINEAR_H

#include <eigball/linear.h>

#include "certify/ball.h"

/* Encloses the inverse of every matrix inside A, from any approximation Y. Sets `residual`, which
 * starts at zero, to a bound on |A Y - I|, and returns whether that is below 1; if it is not, the
 * radii are infinite. */
bool ebi_certify_inverse(acb_mat_t out, ebi_error *residual, const eb_exact *a, const eb_mat *y,
                         eb_ctx *ctx);

/* Sets the bounds of `factors` from its matrices and permutation. Sets `shares`,
 * which starts at zero, to those of the residual before it is divided by |A|. */
void ebi_certify_factors(eb_factors *factors, ebi_error *shares, const eb_exact *a,
                         eb_factorization kind, eb_ctx *ctx);

/* The digits to which factors of that precision may be rounded within those bounds. */
slong ebi_factor_digits(slong bits);

#endif
