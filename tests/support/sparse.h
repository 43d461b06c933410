/* Structured Hermitian matrices, and an oracle in exact arithmetic for their eigenvalues. */
#ifndef TESTS_SUPPORT_SPARSE_H
#define TESTS_SUPPORT_SPARSE_H

#include "support/test.h"

#include <flint/fmpz_poly.h>

typedef enum {
    TEST_SMALL,    /* integers from -2 to 2: zeros, ties and singular minors */
    TEST_DYADIC,   /* 60 random bits */
    TEST_FRACTION, /* quotients of small integers */
    TEST_GRADED,   /* sizes from 2^-40 to 2^40 */
    TEST_REPEATED, /* copies of one block, with no entry between them */
    TEST_CLOSE,    /* the identity plus entries near 2^-70 */
    TEST_ENTRY_KINDS
} test_entries;

typedef struct {
    slong n;
    slong width; /* the bandwidth; 0 if `hub` is to be used */
    slong hub;   /* the row of an arrowhead's shaft, or -1 */
    eb_field field;
    test_entries entries;
} test_pattern;

eb_exact *test_sparse(const test_pattern *pattern, uint64_t *seed);

/* Q diag(values) Q* for a rational unitary Q of few entries, which only n, the field and the seed
 * decide. Its pattern is random, and connected unless entries cancel. */
eb_exact *test_rotated(const fmpq *values, slong n, eb_field field, uint64_t seed);

/* The symmetric tridiagonal matrix with these integer entries. */
eb_exact *test_tridiagonal(slong n, slong (*diagonal)(slong k, slong n),
                           slong (*off)(slong k, slong n));
eb_exact *test_laplacian(slong n);

/* Balls of radius 2^-30 that hold the entries of `a` at their very edge. */
eb_exact *test_blur(const eb_exact *a);

/* A multiple of det(xI - mid(A)); of its square if A is complex. Initialises `out`. */
void test_characteristic(fmpz_poly_t out, const eb_exact *a);

/* Whether the ball contains the eigenvalue of that index of the n x n matrix with this polynomial.
 */
bool test_encloses(const arb_t ball, slong index, const fmpz_poly_t characteristic, slong n);

#endif
