/* A multiple of an exact matrix that is exact in binary. */
#ifndef EBI_MATRIX_EXACT_MULTIPLE_H
#define EBI_MATRIX_EXACT_MULTIPLE_H

#include "matrix/exact.h"

/* Sets q to the least common multiple of the odd parts of the denominators, and makes *out the
 * matrix q mid(A), exactly. False, with *out empty, if that might take more than ctx->bits bits. */
bool ebi_exact_multiple(eb_mat *out, fmpz_t q, const eb_exact *a, ebi_symmetry symmetry,
                        const eb_ctx *ctx);

/* The precision that this would give a Hermitian matrix at `most` bits; `most` if it would fail. */
slong ebi_exact_multiple_bits(const eb_exact *a, slong most);

#endif
