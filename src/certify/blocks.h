/* The spectrum of uncoupled blocks, from an enclosure for each: docs/proofs.md, "Blocks". */
#ifndef EBI_CERTIFY_BLOCKS_H
#define EBI_CERTIFY_BLOCKS_H

#include <eigball/eig.h>

#include "certify/exact/point.h"

/* A block of order n. Its enclosure may be partial. */
typedef struct {
    ebi_enclosure *enclosure;
    slong n;
} ebi_part;

/* Which block stands for an index of the whole, and which entry of its enclosure; -1 for a value
 * that the enclosure leaves out. */
typedef struct {
    slong block, entry;
} ebi_origin;

/* Records what an enclosure for an interval promises: the values that it leaves out lie outside. */
void ebi_fence_interval(ebi_enclosure *enclosure, const eb_query *query);

/* Replaces `out` by an enclosure of at least the selected indices. If the query asks for vectors it
 * holds whole clusters, and the result, for flint_free, has an origin for each entry: that block's
 * vector, padded with zeros, is within the entry's vector radius. Otherwise the result is NULL.
 * Unless `norm` is NULL, values that tie on that scale share a cluster too. */
ebi_origin *ebi_merge_blocks(ebi_enclosure *out, const ebi_part *parts, slong count,
                             const eb_query *query, mag_srcptr norm, const eb_ctx *ctx);

/* The place of any point among no blocks, to which ebi_point_add adds that in each block. */
static inline ebi_point ebi_point_start(void)
{
    return (ebi_point){.covered = true, .placed = true};
}

void ebi_point_add(ebi_point *sum, const ebi_point *part);
/* Places the point in the merged enclosure, by the sum over all blocks. */
void ebi_point_merge(ebi_point *point, const ebi_point *sum, const ebi_enclosure *merged);

#endif
