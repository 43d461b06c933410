/* Enclosures of eigenvalues without eigenvectors. Theorems: docs/proofs.md, "From counts to balls".
 * Each function fills in the values of an initialised enclosure, for its indices. */
#ifndef EBI_CERTIFY_COUNTS_COUNTS_H
#define EBI_CERTIFY_COUNTS_COUNTS_H

#include "certify/ball.h"
#include "certify/counts/slicers.h"
#include "certify/enclosure.h"

/* Balls centred on `values`, any finite real vector with an entry for each index. A radius is
 * about 2^(scale - bits), or at most three times the true error where that is larger, given
 * a slicer of accuracy bits + 4. Two cuts a value in the first case. */
eb_status ebi_certify_values(ebi_enclosure *out, const ebi_slicer *slicer, const eb_mat *values,
                             slong bits, eb_ctx *ctx);

/* All n values of a matrix of bandwidth 0, each to `bits` bits of its own size, with their
 * clusters. Sets `shares` to about those of the largest radius. */
void ebi_certify_diagonal(ebi_enclosure *out, ebi_error *shares, const eb_exact *a, slong bits);

/* For every matrix within `distance` of the slicer's and every point of the finite ball:
 * with side -1, the eigenvalues of smaller index than the result are under the point;
 * with side 1, those from that index on are above it. */
slong ebi_certify_index(const ebi_slicer *slicer, const arb_t point, const mag_t distance,
                        int side);

#endif
