/* Gathering the entries of a file. Most files list short real numbers in order, by rows or by
 * columns; these go straight into columns, in half the builder's memory. All else is left to it. */
#ifndef EBI_IO_READ_COLLECT_H
#define EBI_IO_READ_COLLECT_H

#include "io/number/number.h"

/* How entry (j, i) follows from entry (i, j), if it does. */
typedef enum {
    EBI_MIRROR_NONE,
    EBI_MIRROR_SAME,
    EBI_MIRROR_NEGATED,
    EBI_MIRROR_CONJUGATE
} ebi_mirror;

/* All zero bytes are an empty one. */
typedef struct {
    slong rows, cols;
    ebi_mirror mirror;
    struct ebi_short_entry *shorts;
    slong count, capacity;
    slong built; /* entries given to the builder */
    eb_builder *builder;
} ebi_collector;

/* Drops what was collected before. */
eb_status ebi_collect_begin(ebi_collector *c, slong rows, slong cols, eb_ctx *ctx);
/* Adds x to entry (i, j), and its image to (j, i). It may change x. */
eb_status ebi_collect(ebi_collector *c, slong i, slong j, ebi_number *x, eb_ctx *ctx);
/* Empties the collector: into *out if `status` is EB_OK, else setting *out to NULL. */
eb_status ebi_collect_end(eb_exact **out, ebi_collector *c, eb_status status, eb_ctx *ctx);

#endif
