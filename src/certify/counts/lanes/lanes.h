/* Cuts of a tridiagonal slicer that are made side by side. Theorem: docs/proofs.md, "Sturm counts
 * in lanes". */
#ifndef EBI_CERTIFY_COUNTS_LANES_LANES_H
#define EBI_CERTIFY_COUNTS_LANES_LANES_H

#include "certify/counts/lanes/batch.h"
#include "certify/counts/slicers.h"

/* The widest variant that the cutoff `vector-bits` allows, or NULL on a CPU that has none but the
 * twin: limbs are faster there. */
ebi_batch_counter ebi_best_counter(const eb_ctx *ctx);

/* Lets a slicer of ebi_slicer_tridiagonal count with that variant, unless it is NULL. Does nothing
 * to an arrowhead's. */
void ebi_slicer_add_lanes(ebi_slicer *slicer, ebi_batch_counter counter);

/* The storage that this takes. */
double ebi_lanes_bytes(const ebi_slicer *slicer);

/* The arguments of one ebi_slicer_cut, whose result replaces `accuracy`. */
typedef struct {
    ebi_cut cut;
    arf_ptr determinant;
    slong accuracy;
    bool in_company; /* whether it may go in a lane: alone there, it would be slower */
} ebi_cut_request;

/* Makes each cut, in lanes where the slicer has them and they are accurate enough. No result
 * depends on the other requests, nor on the caller's rounding mode. Returns how many were made in
 * lanes. Safe from many threads. */
slong ebi_slicer_cut_many(ebi_cut_request *requests, slong count, const ebi_slicer *slicer);

#endif
