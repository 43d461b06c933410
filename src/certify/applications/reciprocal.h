/* A x = lambda B x for a positive definite A, from B x = mu A x: docs/proofs.md, "A definite A".
 * `signs` is the inertia of B, with nothing undecided. */
#ifndef EBI_CERTIFY_APPLICATIONS_RECIPROCAL_H
#define EBI_CERTIFY_APPLICATIONS_RECIPROCAL_H

#include <eigball/eig.h>
#include <eigball/gap.h>

#include "core/context.h"

/* The questions about mu that a selection of lambda needs, for its negative values and then for the
 * rest, and their answers. One that is not needed selects no index. */
typedef struct {
    eb_query asked[2];
    eb_spectrum found[2];
    fmpq ends[2]; /* the reciprocals of an interval's ends */
} ebi_reversal;

/* `query` selects by index or by interval. */
void ebi_reversal_init(ebi_reversal *reversal, const eb_exact *a, const eb_query *query,
                       const eb_inertia_counts *signs);
void ebi_reversal_clear(ebi_reversal *reversal);

static inline bool ebi_reversal_asks(const ebi_reversal *reversal, int side)
{
    return reversal->asked[side].select != EB_SELECT_INDEX || reversal->asked[side].count > 0;
}

/* Sets the cleared `out` to the selection, with midpoints of `bits` bits, and uses up the vectors
 * found. What was not found is not finite; so are the infinite values, unless A is proved positive
 * definite, by `definite` or by a finite ball. */
void ebi_certify_reciprocals(eb_spectrum *out, ebi_reversal *reversal, const eb_query *query,
                             const eb_inertia_counts *signs, bool definite, slong bits);

#endif
