/* Hard pencils, and their inertia in exact arithmetic. */
#ifndef TESTS_SUPPORT_INERTIA_H
#define TESTS_SUPPORT_INERTIA_H

#include "support/problems.h"

/* The negative and the zero eigenvalues of mid(A) - shift mid(B), where B may be NULL. */
typedef struct {
    slong below, at;
} test_inertia;

test_inertia test_exact_inertia(const eb_exact *a, const eb_exact *b, const fmpq_t shift);

/* Whether the ball holds the eigenvalue of that index of a definite pencil. */
bool test_ball_has_index(const arb_t ball, slong index, const eb_exact *a, const eb_exact *b);

/* The diagonal matrix of these values. */
eb_exact *test_diagonal_of(const fmpq *values, slong n);
/* S A S for S = diag(10^exponent[i]). A is freed. */
eb_exact *test_scaled(eb_exact *a, const slong *exponent);

/* A = W* diag(values) W and B = W* W with the B-orthonormal eigenvectors X = W^-1, where W has
 * singular values down to 2^-bits. For bits < 0, W is unitary and B is NULL. */
test_pencil test_pencil_with(const fmpq *values, slong n, slong bits, eb_field field,
                             uint64_t *seed);

/* Whether each vector is, within its balls, its own B-orthogonal projection on the exact
 * eigenvectors of its cluster, and the balls hold B-orthonormal vectors. */
bool test_vectors_hold(const eb_spectrum *spectrum, const test_pencil *pencil);

#endif
