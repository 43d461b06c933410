/* Shared by the tests of the route for values alone. */
#ifndef TESTS_SOLVE_ENCLOSE_COUNTED_CASES_H
#define TESTS_SOLVE_ENCLOSE_COUNTED_CASES_H

#include "solve/spectra.h"
#include "support/sparse.h"

enum { DIAGONAL, TRIDIAGONAL, ARROWHEAD, BAND, SHAPES };

extern const eb_query ALL;

/* Requires that the goal is met, and without refinement. */
eb_spectrum solve_values(const eb_exact *a, const eb_query *query);
/* Checks the balls against the exact polynomial of `a`, and frees both. */
void check_and_free(eb_spectrum *s, eb_exact *a);
void solve_and_check(eb_exact *a);

eb_exact *random_shape(int shape, int round, uint64_t *seed);
/* The ends are integers, which the small matrices often have as eigenvalues. */
void check_interval(const eb_exact *a, uint64_t *seed);

#endif
