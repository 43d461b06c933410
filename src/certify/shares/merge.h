/* One spectrum from those of its shares. Theorem: docs/proofs.md, "Shares". */
#ifndef EBI_CERTIFY_SHARES_MERGE_H
#define EBI_CERTIFY_SHARES_MERGE_H

#include <eigball/eig.h>

#include "core/context.h"

/* What one share has proved. */
typedef struct {
    slong first, stop;           /* the selection lies among these indices */
    const eb_spectrum *spectrum; /* of any indices; its vectors are not read */
} ebi_share;

enum { EBI_NO_SHARE = -1 };

typedef struct {
    slong *source; /* for each merged value, the share whose vector it gets, or EBI_NO_SHARE */
    bool joined;   /* every index has a share, and their vectors are of one basis */
    /* Otherwise, for each share: unless it is 0, the index up to which that share should go. */
    slong *extend;
    slong contradicted; /* an index at which the shares cannot all be true, or -1 */
} ebi_share_plan;

/* Sets all of an empty `out` but the vectors. Without `vectors`, clusters say only which values are
 * told apart. Unless an index is contradicted, the values and clusters are true. */
void ebi_merge_shares(eb_spectrum *out, ebi_share_plan *plan, const ebi_share *shares, slong count,
                      bool vectors);
void ebi_share_plan_clear(ebi_share_plan *plan);

/* For the columns that the sources gave: unless they are joined, no radius stays finite. */
void ebi_merge_vectors(acb_mat_t vectors, const ebi_share_plan *plan);

#endif
