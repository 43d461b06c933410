/* Kernels for real symmetric arrowhead matrices, and divide and conquer through them.
 *
 * An arrowhead H of order n is two real vectors: its diagonal d (n x 1), which is the corner
 * H(0, 0) followed by the poles, and its shaft z (max(n - 1, 0) x 1), with z(j) = H(j + 1, 0).
 * Sums run through the fast multipole method from the cutoff "fmm" on, and the costs below are for
 * that case; direct summation costs a factor n in place of the polylogarithm.
 *
 * All return EB_ERR_ARGUMENT for a wrong shape and EB_ERR_INPUT for an entry that is not finite.
 * Outputs share no entry with inputs. */
#ifndef EIGBALL_ARROWHEAD_H
#define EIGBALL_ARROWHEAD_H

#include <eigball/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

/* How the roots of the secular equation are found. */
typedef enum {
    EB_SECULAR_RATIONAL,  /* rational interpolation inside a bracket: a few steps a root */
    EB_SECULAR_BISECTION, /* the paper's: O(b) steps a root */
    /* Bisection and deflation to the tolerances of the paper's proof, for the eps at which the
     * least of them, eps^7 / (9408 n^8 (n + 1)^2), is 2^-b. Results are then good to about eps
     * only. */
    EB_SECULAR_TOLERANCES
} eb_secular;

/* T = Q diag(values) Q^T for the tridiagonal T with diagonal d (n x 1) and off-diagonal e
 * (max(n - 1, 0) x 1); values ascend. `vectors` is Q (n x n), for n^2 polylog operations, or NULL,
 * for n polylog operations and O(n) numbers of memory. The residual over the norm of T, and the
 * loss of orthogonality, are a small multiple of n 2^-b. */
eb_status eb_tridiagonal_dc(eb_mat *values, eb_mat *vectors, const eb_mat *d, const eb_mat *e,
                            eb_secular method, eb_ctx *ctx);
/* The same at the cost of values alone, with the first and last rows of Q in `ends` (2 x n). */
eb_status eb_tridiagonal_dc_ends(eb_mat *values, eb_mat *ends, const eb_mat *d, const eb_mat *e,
                                 eb_secular method, eb_ctx *ctx);

/* H = Q diag(values) Q^T, to the same accuracy, and out = Q^T B for an n x r matrix B, without
 * forming Q: n (r + 1) polylog operations. A NULL `b` is the identity; a NULL `out` asks for the
 * values alone. This is the four steps below in turn. */
eb_status eb_arrowhead_diagonalize(eb_mat *values, eb_mat *out, const eb_mat *d, const eb_mat *z,
                                   const eb_mat *b, eb_secular method, eb_ctx *ctx);

/* Deflation, in place: H becomes G^T H G + E and B, unless NULL, G^T B, with G orthogonal and
 * |E| <= n tolerance. The leading arrowhead of order *order is then *deflated*: its poles ascend
 * strictly and its shaft has no zero; here the gaps and the shaft exceed the tolerance. The rest of
 * z is zero, and the rest of d are eigenvalues. A NULL tolerance is two to four times 2^-b times
 * the largest entry. O(n log n + n r) operations. */
eb_status eb_arrowhead_deflate(slong *order, eb_mat *d, eb_mat *z, eb_mat *b, mpfr_srcptr tolerance,
                               eb_ctx *ctx);

/* The next three take a deflated arrowhead of order n >= 1 and roots that interlace its poles
 * strictly; EB_ERR_INPUT otherwise, and EB_ERR_LIMIT for an entry beyond 2^(+-2^24). */

/* The eigenvalues, ascending, as the rows of `roots` (n x 2): the nearest pole, and the offset
 * from it. `roots` must be precise enough to hold the poles exactly. n polylog operations. */
eb_status eb_arrowhead_roots(eb_mat *roots, const eb_mat *d, const eb_mat *z, eb_secular method,
                             eb_ctx *ctx);

/* The shaft, with the signs of z, and unless NULL the corner, of the arrowhead that has the poles
 * of d and exactly these eigenvalues. Each entry of the shaft has a relative error of a small
 * multiple of n 2^-b, however close the roots are to the poles. n polylog operations. */
eb_status eb_arrowhead_shaft(eb_mat *shaft, mpfr_ptr corner, const eb_mat *d, const eb_mat *z,
                             const eb_mat *roots, eb_ctx *ctx);

/* out = Q^T B, where column i of Q is (1, shaft(j) / (root(i) - pole(j))), normalised. Q is
 * orthogonal when the shaft is that of eb_arrowhead_shaft. n r polylog operations. */
eb_status eb_arrowhead_apply(eb_mat *out, const eb_mat *d, const eb_mat *shaft, const eb_mat *roots,
                             const eb_mat *b, eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
