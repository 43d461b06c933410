/* Quantities that follow from balls for eigenvalues or singular values: docs/proofs.md, "Gaps" and
 * "Singular values". */
#ifndef EBI_CERTIFY_APPLICATIONS_DERIVED_H
#define EBI_CERTIFY_APPLICATIONS_DERIVED_H

#include <eigball/gap.h>

#include "certify/exact/multiplicity.h"
#include "certify/exact/point.h"

/* The difference and the mean of two neighbouring balls. With `equal`, which must be proved, the
 * gap is exactly 0. */
void ebi_certify_gap(arb_t gap, arb_t midpoint, arb_srcptr pair, bool equal, slong bits);

/* Whether the eigenvalues of indices k - 1 and k are both at the point. */
bool ebi_point_closes_gap(const ebi_point *point, slong k);

/* Sets *equal to whether they are proved equal, from an enclosure of the whole spectrum. */
eb_status ebi_multiples_close_gap(bool *equal, ebi_multiples *multiples, const ebi_enclosure *whole,
                                  slong k, eb_ctx *ctx);

/* The counts that ebi_point_place proved about the point. */
eb_inertia_counts ebi_certify_inertia(const ebi_point *point, slong n);

/* largest / least; infinite unless `least` is proved positive. */
void ebi_certify_ratio(arb_t out, const arb_t largest, const arb_t least, slong bits);

/* A lower bound on the largest |eigenvalue| of the pencil (A, B), where B may be NULL: from the
 * balls, and from the entries as well if the enclosure is partial. */
void ebi_bound_spectrum_below(mag_t out, const ebi_enclosure *enclosure, const eb_exact *a,
                              const eb_exact *b);

#endif
