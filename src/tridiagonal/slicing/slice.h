/* Selected eigenvalues by spectrum slicing: bisection, then secant steps on the determinant. */
#ifndef EBI_TRIDIAGONAL_SLICING_SLICE_H
#define EBI_TRIDIAGONAL_SLICING_SLICE_H

#include "matrix/probe.h"

/* The probe's accuracy must exceed the target by this much. */
enum { EBI_SLICE_GUARD = 4 };

/* Takes readings until two of them, less than 2^(scale - target) apart, lie on either side of the
 * eigenvalue of index first + k, for each k < count. It starts from the balls `guesses`, which may
 * be wrong or not finite. A value takes about a dozen readings, and one more for each further
 * factor 1.6 in the bits; the tally "cut" counts them. */
eb_status ebi_slice(const ebi_probe *probe, slong first, slong count, arb_srcptr guesses,
                    slong target, eb_ctx *ctx);

/* Its storage and that of the ledger. */
double ebi_slice_bytes(slong count, slong target);

#endif
