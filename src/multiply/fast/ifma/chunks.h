/* Operands packed for ebi_tile_add. */
#ifndef EBI_MULTIPLY_FAST_IFMA_CHUNKS_H
#define EBI_MULTIPLY_FAST_IFMA_CHUNKS_H

#include "multiply/fast/ifma/tile.h"

#ifdef EBI_HAVE_IFMA

typedef struct {
    ebi_truncation cut;
    slong headroom;       /* leading bits left free: the sign, and the carry of re + im */
    slong length, chunks; /* inner indices in a chunk, and chunks in a line */
    slong inner;
} ebi_chunking;

/* Panels first .. end - 1 of an operand; panel i is lines 8 i .. 8 i + 7. Plane p of its chunk c is
 * number ((i - first) chunks + c) planes + p. */
typedef struct {
    const ebi_operand *from;
    bool left; /* A, not B */
    slong digits, planes, chunk_size;
    slong first, end;
    ebi_lanes *chunk;
} ebi_panels;

static inline slong ebi_chunk_length(const ebi_chunking *p, slong c)
{
    return ebi_min(p->length, p->inner - c * p->length);
}

static inline ebi_lanes *ebi_chunk(const ebi_chunking *p, const ebi_panels *x, slong panel, slong c)
{
    return x->chunk + ((panel - x->first) * p->chunks + c) * x->planes * x->chunk_size;
}

/* Whether the spans of a panel's lines all miss chunk c; it is then neither packed nor used. */
static inline bool ebi_chunk_is_zero(const ebi_chunking *p, const ebi_panels *x, slong panel,
                                     slong c)
{
    const slong first = c * p->length;
    const slong end = ebi_min((panel + 1) * EBI_LANES, x->from->lines.rows);
    for (slong i = panel * EBI_LANES; i < end; i++) {
        if (x->from->line[i].last >= first && x->from->line[i].first < first + p->length) {
            return false;
        }
    }
    return true;
}

/* Packs chunk index % chunks of panel first + index / chunks. */
void ebi_pack_chunk(const ebi_chunking *p, const ebi_panels *x, slong index) EBI_IFMA;

#endif
#endif
