/* What a certificate proves about a spectrum. */
#ifndef EBI_CERTIFY_ENCLOSURE_H
#define EBI_CERTIFY_ENCLOSURE_H

#include "matrix/dense.h"
#include "matrix/scalars.h"

/* A point past which the eigenvalues on one side of an enclosure are known to lie. */
typedef struct {
    bool known;
    fmpq_t point;
} ebi_fence;

/* A NULL point is no fence. */
void ebi_fence_set(ebi_fence *fence, const fmpq_t point);

/* Entry k is about the eigenvalue of index first + k, counted in ascending order from 0. */
typedef struct {
    slong first, count;
    arb_ptr values;
    slong *cluster; /* the least index not told apart from this one */
    /* Some exactly orthonormal basis, whose columns span each cluster's invariant subspace, has
     * its column k within vector_radius[k], in the 2-norm, of the approximate one. */
    mag_ptr vector_radius;
    ebi_fence under; /* every earlier eigenvalue is less than it */
    ebi_fence over;  /* every later one is greater */
} ebi_enclosure;

/* Starts by proving nothing: one cluster, infinite radii. */
void ebi_enclosure_init(ebi_enclosure *enclosure, slong first, slong count);
void ebi_enclosure_clear(ebi_enclosure *enclosure);
/* Replaces the enclosure by one for these indices. It keeps the balls that it had for them, but
 * no fence. */
void ebi_enclosure_move(ebi_enclosure *enclosure, slong first, slong stop);

/* Makes balls of the lower ends ends[k] and the upper ends ends[count + k], and frees those. */
void ebi_enclosure_set_ends(ebi_enclosure *enclosure, arf_ptr ends, slong bits);

/* Sets the clusters from the balls alone: runs that overlap. */
void ebi_enclosure_group(ebi_enclosure *enclosure);
/* One past the last enclosed index in the cluster of index end - 1; `end` if that is not enclosed.
 */
slong ebi_enclosure_cluster_end(const ebi_enclosure *enclosure, slong end);

/* Lowers `gap` to a lower bound on high - low, or to 0 unless that is proved positive. */
void ebi_narrow_gap(mag_t gap, const arb_t low, const arb_t high);

/* Whether neighbouring values may agree to within the goal; `norm` is the scale of an eps goal. */
bool ebi_values_tie(const arb_t lower, const arb_t upper, const mag_t norm, const eb_ctx *ctx);

/* Whether the enclosed values of indices i - 1 and i share a cluster: their balls overlap or,
 * unless `norm` is NULL, they may agree to within the goal. */
bool ebi_values_join(const ebi_enclosure *enclosure, slong i, const mag_t norm, const eb_ctx *ctx);

#endif
