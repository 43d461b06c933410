/* The characteristic polynomial of a Hermitian matrix or pencil, from its images modulo primes. */
#ifndef EBI_CERTIFY_EXACT_CHARPOLY_H
#define EBI_CERTIFY_EXACT_CHARPOLY_H

#include "matrix/exact.h"

#include <flint/fmpz_poly.h>

/* out = a nonzero multiple of det(x B - A), for B nonsingular or NULL. If its first image has no
 * multiple root then neither has it: *simple is set, and `out` is left as it was. */
eb_status ebi_charpoly_unless_simple(fmpz_poly_t out, bool *simple, const eb_exact *a,
                                     const eb_exact *b, eb_ctx *ctx);

#endif
