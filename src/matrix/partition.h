/* The uncoupled blocks of a square matrix or pencil. Rows i and j are coupled if A or B stores the
 * entry (i, j) or (j, i), be it only a ball around 0. */
#ifndef EBI_MATRIX_PARTITION_H
#define EBI_MATRIX_PARTITION_H

#include "matrix/exact.h"

/* Block k has the rows row[start[k]] .. row[start[k + 1] - 1], ascending, so that its lower
 * triangle is that of the whole. Row i is number place[i] in its block. */
typedef struct {
    slong count;
    slong *start, *row, *place;
} ebi_partition;

/* B may be NULL. Returns whether there are two blocks or more; if not, *out is all zero bytes. */
bool ebi_partition_find(ebi_partition *out, const eb_exact *a, const eb_exact *b);
void ebi_partition_clear(ebi_partition *partition);

static inline slong ebi_partition_size(const ebi_partition *partition, slong k)
{
    return partition->start[k + 1] - partition->start[k];
}

/* Block k of A, for ebi_exact_block_clear. It borrows its numbers from A. It is exact if its own
 * entries are, and real if A is or if they are exact and real. */
eb_exact ebi_exact_block(const eb_exact *a, const ebi_partition *partition, slong k);
void ebi_exact_block_clear(eb_exact *block);

#endif
