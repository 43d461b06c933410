/* Sturm certificates for a real symmetric tridiagonal matrix T, given by its diagonal d (n x 1) and
 * its off-diagonal e (max(n - 1, 0) x 1), whose entries count as exact. They are not counted as
 * operations. Other shapes give EB_ERR_ARGUMENT, a number that is not finite EB_ERR_INPUT, and
 * an entry past MPFR's default exponent range EB_ERR_LIMIT. */
#ifndef EIGBALL_CERTIFY_H
#define EIGBALL_CERTIFY_H

#include <eigball/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Proves that *below eigenvalues are less than x and that *above are greater. The others lie
 * within 2^-b times three times the largest entry from x, for the context's b. O(n) operations. */
eb_status eb_sturm_count(slong *below, slong *above, const eb_mat *d, const eb_mat *e,
                         mpfr_srcptr x, eb_ctx *ctx);

/* Checks approximate eigenvalues from anywhere: for each row j of the real k x 1 matrix `values`,
 * balls[j] has that midpoint and contains the eigenvalue of index first + j, counted in ascending
 * order from 0. The radius is at most the larger of 2^(4 - b) |T| and three times the true error.
 * O(n) operations a value, times log b for a poor one. EB_ERR_INPUT for an index out of range. */
eb_status eb_sturm_certify(arb_ptr balls, const eb_mat *values, slong first, const eb_mat *d,
                           const eb_mat *e, eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
