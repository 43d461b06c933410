/* The certificate of some eigenvectors of a tridiagonal matrix. Theorem: docs/proofs.md, "Vectors".
 */
#ifndef EBI_CERTIFY_COUNTS_VECTORS_H
#define EBI_CERTIFY_COUNTS_VECTORS_H

#include "certify/enclosure.h"
#include "matrix/exact.h"

/* Cuts the enclosure down to the indices first .. stop - 1, in the clusters of ebi_values_join. The
 * balls of the two neighbours go to `outside`. */
void ebi_enclosure_trim(ebi_enclosure *enclosure, arb_ptr outside, slong first, slong stop,
                        const mag_t norm, const eb_ctx *ctx);

/* Sets the vector radii of `out`, whose values and clusters are given, for every Hermitian matrix
 * within `a_error` of mid(A), which has bandwidth at most 1. For those matrices, `outside` holds
 * two balls, for the indices just before and just after those of `out`; each is read only if there
 * is such an index. `d` and `x` are any values and vectors, one for each index, and `x` is complex
 * if A is. `ctx` comes from ebi_ctx_certifier. A cluster of m vectors costs O(n m^2). */
eb_status ebi_certify_selected(ebi_enclosure *out, arb_srcptr outside, const eb_exact *a,
                               const mag_t a_error, const eb_mat *d, const eb_mat *x, eb_ctx *ctx);

/* Its storage, with at most `count` vectors in a cluster. */
double ebi_certify_selected_bytes(slong n, slong count, eb_field field, slong bits);

#endif
