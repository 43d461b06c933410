/* The search for a spectral gap, which the projector starts with too. */
#ifndef EBI_SOLVE_ENCLOSE_GAP_H
#define EBI_SOLVE_ENCLOSE_GAP_H

#include "certify/applications/derived.h"
#include "solve/enclose/problem.h"

typedef struct {
    ebi_problem problem;
    slong k;       /* the number of eigenvalues below the gap */
    bool whole;    /* enclose every eigenvalue, and measure each against the gap */
    bool tireless; /* its driver may set this: go to the cap to part two values, at any order */
    ebi_multiples multiples;
    ebi_point zero;
    fmpq_t fraction;    /* the latest guess at a multiple eigenvalue, */
    ebi_point at_guess; /* and its place */
    int overlaps;       /* attempts that could neither part the two values nor join them */
    bool closed;        /* the gap is proved to be 0 */
    arb_t gap, midpoint;
} ebi_gap_search;

/* Checks the matrices; k is the caller's business. `s` is to be cleared whatever the status. */
eb_status ebi_gap_init(ebi_gap_search *s, const eb_exact *a, const eb_exact *b, slong k, bool whole,
                       eb_ctx *ctx);
void ebi_gap_clear(ebi_gap_search *s);

slong ebi_gap_guard_bits(const ebi_gap_search *s, const eb_ctx *ctx);

/* Sets the gap and its midpoint from the problem's enclosure, and returns their deficit. */
slong ebi_gap_update(ebi_gap_search *s, const eb_ctx *ctx);

/* Proves both, for 0 < k < n, by a route that is not EB_ROUTE_AUTO. */
eb_status ebi_gap_find(ebi_gap_search *s, eb_route route, eb_ctx *ctx);

#endif
