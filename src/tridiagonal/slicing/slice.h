/* Selected eigenvalues by spectrum slicing: bisection, then secant steps on the determinant. */
#ifndef EBI_TRIDIAGONAL_SLICING_SLICE_H
#define EBI_TRIDIAGONAL_SLICING_SLICE_H

#include "matrix/probe.h"

/* The probe's accuracy must exceed the target by this much. */
enum { EBI_SLICE_GUARD = 4 };

/* A reading is in company if it serves at most one in so many of the values. */
enum { EBI_SLICE_PEERS = 16 };

/* Takes readings until they place the eigenvalue of index first + k within 2^(scale - target), for
 * each k < count: two on either side of it lie that close, or their secant is that accurate. It
 * starts from the balls `guesses`, which may be wrong or not finite. A value takes about ten
 * readings, and one more for each further factor 1.6 in the bits. The tally "cut" counts them, and
 * "cut in lanes" those that the probe took in vectors. */
eb_status ebi_slice(const ebi_probe *probe, slong first, slong count, arb_srcptr guesses,
                    slong target, eb_ctx *ctx);

/* Its storage and that of the ledger. */
double ebi_slice_bytes(slong count, slong target);

#endif
