/* Selected eigenvalues by spectrum slicing: bisection, then secant steps on the determinant. */
#ifndef EBI_TRIDIAGONAL_SLICING_SLICE_H
#define EBI_TRIDIAGONAL_SLICING_SLICE_H

#include "matrix/slicer.h"

/* The slicer's accuracy must exceed the target by this much. */
enum { EBI_SLICE_GUARD = 4 };

/* Sets cuts[2k] and cuts[2k + 1] to cuts on either side of the eigenvalue of index first + k, for
 * k < count, less than 2^(scale - target) apart. It starts from the balls `guesses`, which may be
 * wrong or not finite. A value takes about a dozen cuts, and one more for each further factor 1.6
 * in the bits; the tally "cut" counts them. EB_CANCELLED leaves some cuts as they were. */
eb_status ebi_slice(ebi_cut *cuts, const ebi_slicer *slicer, slong first, slong count,
                    arb_srcptr guesses, slong target, eb_ctx *ctx);

/* Its storage and that of the cuts. */
double ebi_slice_bytes(slong count, slong target);

#endif
