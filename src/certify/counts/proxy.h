/* The matrix whose eigenvalues are counted in place of the input's, and Weyl's theorem from the one
 * to the other: docs/proofs.md, "From counts to balls". */
#ifndef EBI_CERTIFY_COUNTS_PROXY_H
#define EBI_CERTIFY_COUNTS_PROXY_H

#include "certify/ball.h"
#include "certify/counts/slicers.h"
#include "certify/enclosure.h"

typedef struct {
    ebi_slicer slicer;
    ebi_error distance; /* from its eigenvalues to those of every matrix inside the input */
} ebi_proxy;

/* Each of these fills in a proxy of all zero bytes, whose slicer offers at least `accuracy`.
 * For a tridiagonal A, with EBI_NO_HUB, or an arrowhead with that hub; and its storage: */
void ebi_proxy_rounded(ebi_proxy *proxy, const eb_exact *a, slong hub, slong accuracy);
double ebi_proxy_rounded_bytes(slong n, slong accuracy);
/* For a tridiagonal matrix whose eigenvalues are proved within `distance` of those of mid(A): */
void ebi_proxy_reduced(ebi_proxy *proxy, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                       const mag_t distance, slong accuracy);
void ebi_proxy_clear(ebi_proxy *proxy);

/* Moves the enclosure to the indices that are not proved to lie outside [low, high], and fences it
 * there. A NULL end is infinite. */
void ebi_proxy_select(ebi_enclosure *enclosure, const ebi_proxy *proxy, const fmpq_t low,
                      const fmpq_t high);

/* Turns balls for the proxy into balls for the input, with their clusters. Sets `shares` to those
 * of the largest radius. */
void ebi_proxy_transfer(ebi_enclosure *enclosure, ebi_error *shares, const ebi_proxy *proxy);

#endif
