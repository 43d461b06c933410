/* Proved singular values, singular vectors and condition numbers, for any shape and rank.
 *
 * All go through the eigenvalues of the smaller Gramian, so they need about 2 log2(condition
 * number) bits beyond the goal, except for a few values of a positive definite matrix. The direct
 * route starts at the precision of the goal. The paper's starts at eps = 1/2 and squares it, and
 * tallies its rounds as "eps-rounds". Statuses are those of eig.h; for ball input the results hold
 * for every matrix inside. */
#ifndef EIGBALL_SVD_H
#define EIGBALL_SVD_H

#include <eigball/function.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All min(m, n) singular values, descending, into initialised balls. */
eb_status eb_svdvals(arb_ptr values, const eb_exact *a, eb_ctx *ctx);

/* All zero bytes ask for every value and no vectors. */
typedef struct {
    bool by_index;      /* only indices first .. first + count - 1 */
    slong first, count; /* from 0, the largest value */
    bool vectors;       /* refused with EB_ERR_ARGUMENT by a method that yields none */
    eb_route route;
} eb_svd_query;

/* Some U and V with exactly orthonormal columns lie in the balls. Their columns span the left and
 * right singular subspaces of each cluster, and A v = sigma u for an isolated value or a cluster of
 * equal ones. The goal bounds the radii of the entries by 10^-digits, or by eps. So under any goal
 * it takes the precision that proves each value positive or exactly 0. A cluster that is proved
 * neither leaves its longer vectors (U, if A is square) open, and their radii are above 1. */
typedef struct {
    slong first, count; /* values[k] is the singular value of index first + k */
    arb_ptr values;
    slong *cluster;        /* cluster[k]: the least index that was not told apart from first + k */
    slong cluster_end;     /* one past the last cluster, which may go on past the selection */
    acb_mat_t left, right; /* m x count and n x count when asked for, else 0 x 0 */
} eb_svd;

void eb_svd_init(eb_svd *svd);
void eb_svd_clear(eb_svd *svd);

/* An index out of range gives EB_ERR_INPUT. Zeros of a matrix without radii are exact. */
eb_status eb_svd_solve(eb_svd *out, const eb_exact *a, const eb_svd_query *query, eb_ctx *ctx);

/* The singular value of index k, from 0, to relative accuracy under an eps goal too. */
eb_status eb_singular_value(arb_t out, const eb_exact *a, slong k, eb_route route, eb_ctx *ctx);

/* The largest singular value over the least, to relative accuracy under an eps goal too. For a
 * matrix proved rank deficient it is +infinity with radius 0, and the status is EB_OK. An empty
 * matrix gives EB_ERR_INPUT. */
eb_status eb_cond(arb_t out, const eb_exact *a, eb_route route, eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
