/* Exact multiplicities, for input without radii. Theorems: docs/proofs.md, "Exact zeros" and
 * "Multiple eigenvalues". */
#ifndef EBI_CERTIFY_EXACT_MULTIPLICITY_H
#define EBI_CERTIFY_EXACT_MULTIPLICITY_H

#include "matrix/exact.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

/* The dimension of the null space of A - shift B, of any shape, in exact arithmetic. B may be NULL
 * for the identity, and `shift` NULL for 0. Band matrices stay in band storage. */
eb_status ebi_nullity(slong *out, const eb_exact *a, const fmpq_t shift, const eb_exact *b,
                      eb_ctx *ctx);

/* How far the midpoint of A is from the rank min(rows, cols). Exact, and off the counters. */
eb_status ebi_rank_deficiency(slong *out, const eb_exact *a, eb_ctx *ctx);

/* Questions about the multiple eigenvalues of a Hermitian A or a definite pencil (A, B). The
 * characteristic polynomial is computed when first needed and then kept, so one object should serve
 * all attempts of a precision loop. */
typedef struct {
    const eb_exact *a, *b;
    slong distinct;             /* the number of distinct eigenvalues; -1 until known */
    fmpz_poly_factor_t factors; /* square-free; empty if every eigenvalue is simple */
} ebi_multiples;

/* B may be NULL. The matrices must outlive the object. */
void ebi_multiples_init(ebi_multiples *multiples, const eb_exact *a, const eb_exact *b);
void ebi_multiples_clear(ebi_multiples *multiples);

eb_status ebi_multiples_distinct(slong *out, ebi_multiples *multiples, eb_ctx *ctx);

/* `cluster` holds `count` balls whose convex hull contains exactly `count` eigenvalues, counted by
 * multiplicity. Sets *equal to whether these are all equal; to false if a ball is not finite. */
eb_status ebi_multiples_equal(bool *equal, ebi_multiples *multiples, arb_srcptr cluster,
                              slong count, eb_ctx *ctx);

/* The simplest fraction in the hull of finite balls. Returns whether it is too simple to lie there
 * by chance. */
bool ebi_guess_fraction(fmpq_t out, arb_srcptr balls, slong count);

#endif
