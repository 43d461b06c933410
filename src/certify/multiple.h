/* Clearing denominators. A matrix of decimals fills every bit of a working precision, but a
 * multiple of it is short and exact, which halves the cost of a product. */
#ifndef EBI_CERTIFY_MULTIPLE_H
#define EBI_CERTIFY_MULTIPLE_H

#include "certify/ball.h"
#include "certify/enclosure.h"

/* The ball of q A, for an odd q > 0 that this sets. Its midpoint has at most ctx->bits bits, and
 * fewer if it is exact in fewer. */
ebi_ball ebi_ball_of_multiple(fmpz_t q, const eb_exact *a, ebi_symmetry symmetry,
                              const eb_ctx *ctx);

/* Turns what holds for q A into what holds for A. Values get somewhat more than `bits` bits. */
void ebi_enclosure_divide(ebi_enclosure *enclosure, const fmpz_t q, slong bits);
void ebi_error_divide(ebi_error *error, const fmpz_t q);

/* Likewise from the pencil (q A, p B) to (A, B), with the vectors in `x` unless that is empty. */
void ebi_pencil_divide(ebi_enclosure *enclosure, eb_mat *x, const fmpz_t q, const fmpz_t p,
                       const eb_ctx *ctx);

#endif
