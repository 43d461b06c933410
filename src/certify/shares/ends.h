/* The indices of an interval, from counts at its ends: docs/proofs.md, "Shares". */
#ifndef EBI_CERTIFY_SHARES_ENDS_H
#define EBI_CERTIFY_SHARES_ENDS_H

#include <eigball/eig.h>
#include <eigball/gap.h>

#include "certify/exact/point.h"

/* The point, placed by the counts of the eigenvalues about it. */
ebi_point ebi_point_from_counts(const fmpq *value, const eb_inertia_counts *counts);

/* The same where A is the definite matrix. `signs` is the inertia of B, and `counts` are those of
 * the pencil (B, A) about 1/value; they are not read if the value is 0. */
ebi_point ebi_point_from_reciprocal(const fmpq *value, const eb_inertia_counts *counts,
                                    const eb_inertia_counts *signs);

/* Narrows first .. stop - 1 to the indices that may lie between the two ends. An end without a
 * value is infinite. Returns whether all of these do lie there. */
bool ebi_indices_between(slong *first, slong *stop, const ebi_point ends[2], bool open_below);

/* Makes the values at the ends the ends themselves, rounded to `bits`. */
void ebi_pin_ends(eb_spectrum *spectrum, const ebi_point ends[2], slong bits);

#endif
