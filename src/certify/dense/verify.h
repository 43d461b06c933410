/* The certificate of eigenvalues that another program offers. Theorem: docs/proofs.md, "Offered
 * eigenpairs". */
#ifndef EBI_CERTIFY_DENSE_VERIFY_H
#define EBI_CERTIFY_DENSE_VERIFY_H

#include "certify/ball.h"
#include "certify/enclosure.h"

/* Some entries of a real row or column. For each, the functions below set errors[index[j]] to a
 * bound on its distance, as written, from an eigenvalue. These have distinct indices, which for n
 * entries are in the order of their midpoints. */
typedef struct {
    const eb_exact *values;
    slong count;
    slong *index;
} ebi_offer;

/* From an enclosure of all n eigenvalues, at any indices that are near. Of fewer than n entries,
 * the first `favoured` get their indices before the rest. */
void ebi_certify_by_spectrum(mag_ptr errors, const ebi_offer *offer, slong favoured,
                             arb_srcptr spectrum, slong n, slong bits);

/* From any approximations `d` of those entries and any nearly unit vectors `x`, one for each, which
 * are reordered. Returns whether no two pairs had to share a bound, and all bounds are finite. */
bool ebi_certify_by_vectors(mag_ptr errors, const ebi_offer *offer, const ebi_ball *a,
                            const eb_mat *d, eb_mat *x, eb_ctx *ctx);

#endif
