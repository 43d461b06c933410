/* Hermitian eigenvalues and eigenvectors.
 *
 * The drivers return EB_OK when the context's goal is proved and EB_NOT_REACHED when the balls are
 * true but wider; a ball that is not finite proves nothing. A matrix that is not Hermitian gives
 * EB_ERR_INPUT. For ball input the results hold for every Hermitian matrix inside the balls of the
 * lower triangle. For a pencil an eps goal is measured against the largest |eigenvalue|. */
#ifndef EIGBALL_EIG_H
#define EIGBALL_EIG_H

#include <eigball/matrix.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All n eigenvalues, ascending and repeated by multiplicity, into n initialised balls. */
eb_status eb_eigvals(arb_ptr values, const eb_exact *a, eb_ctx *ctx);

/* The same, with eigenvectors as the columns of an n x n matrix. Some exactly orthonormal basis
 * lies in the balls; its columns are eigenvectors for isolated values, and span the invariant
 * subspace of each cluster (eb_spectrum_solve reports these). The goal bounds the radii of the
 * entries by 10^-digits, or by eps. */
eb_status eb_eig(arb_ptr values, acb_mat_t vectors, const eb_exact *a, eb_ctx *ctx);

typedef enum { EB_SELECT_ALL, EB_SELECT_INDEX, EB_SELECT_INTERVAL, EB_SELECT_HIGHEST } eb_select;

/* A question about a spectrum. All zero bytes ask for every value and no vectors. */
typedef struct {
    eb_select select;
    slong first, count;     /* INDEX: first .. first + count - 1, from 0; HIGHEST: count alone */
    const fmpq *low, *high; /* INTERVAL: closed; a NULL end is infinite */
    bool vectors;
    const eb_exact *pencil; /* B of A x = lambda B x, positive definite; NULL for B = I */
} eb_query;

typedef struct {
    slong first, count; /* values[k] is the eigenvalue of index first + k */
    arb_ptr values;
    slong *cluster;    /* cluster[k]: the least index that was not told apart from first + k */
    slong cluster_end; /* one past the last cluster, which may go on above the selection */
    acb_mat_t vectors; /* n x count when asked for, else 0 x 0; B-orthonormal for a pencil */
} eb_spectrum;

void eb_spectrum_init(eb_spectrum *spectrum);
void eb_spectrum_clear(eb_spectrum *spectrum);

/* The general driver. Where a selection cuts a cluster, the selected vectors are orthonormal and
 * lie in the cluster's subspace. A value that cannot be placed inside or outside an interval is
 * included, with EB_NOT_REACHED. An index out of range gives EB_ERR_INPUT. */
eb_status eb_spectrum_solve(eb_spectrum *out, const eb_exact *a, const eb_query *query,
                            eb_ctx *ctx);

/* The same for a pencil whose A is proved positive definite, or refused. query->pencil is any
 * Hermitian B. The finite values come first, ascending. An infinite one follows for each dimension
 * of B's null space, as the exact ball +inf. The vectors are A-orthonormal. An interval,
 * EB_SELECT_HIGHEST and an eps goal go by the finite values. The inertia of B is proved in every
 * mode; where its radii leave that open, no ball is finite and the status is EB_NOT_REACHED. */
eb_status eb_spectrum_solve_definite_a(eb_spectrum *out, const eb_exact *a, const eb_query *query,
                                       eb_ctx *ctx);

/* Checks k <= n eigenpairs from elsewhere: `values` is k x 1 or 1 x k and `vectors` n x k, in any
 * order and scaling. Proves that eigenvalues at distinct indices lie within errors[j] of values[j].
 * If k = n and all errors are finite, the j-th smallest value, by exact midpoints, goes with the
 * j-th smallest eigenvalue. A pair whose vector is zero, repeats others or is too far off for a
 * bound is left out: its error is infinite, and the status is EB_NOT_REACHED. In that case the
 * indices of the rest are distinct, but unknown. */
eb_status eb_verify(mag_ptr errors, const eb_exact *a, const eb_exact *values,
                    const eb_exact *vectors, eb_ctx *ctx);

/* The same for A x = lambda B x, where B may be NULL for the identity. B is proved positive
 * definite or refused, as by eb_spectrum_solve, and the cost is that of all the pencil's values.
 * The errors are close to the true ones, whatever the condition of B. */
eb_status eb_verify_pencil(mag_ptr errors, const eb_exact *a, const eb_exact *b,
                           const eb_exact *values, const eb_exact *vectors, eb_ctx *ctx);

/* Kernel: approximate eigenvalues (n x 1, real, ascending) and, unless NULL, eigenvectors (n x n)
 * of a Hermitian matrix given in full, by the context's method at its precision. */
eb_status eb_diagonalize(eb_mat *values, eb_mat *vectors, const eb_mat *a, eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
