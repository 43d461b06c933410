/* Balls about the results of a run: docs/proofs.md, "Runs at a fixed precision". A ball that moves
 * to a new centre widens to keep what it held, so an infinite one makes a bare approximation. */
#ifndef EBI_CERTIFY_RECENTRE_H
#define EBI_CERTIFY_RECENTRE_H

#include "certify/enclosure.h"

void ebi_recentre(arb_t ball, const arf_t centre);
/* For each value, from a real vector. */
void ebi_recentre_values(ebi_enclosure *enclosure, const eb_mat *centre);
/* For each entry. A real `centre` stands for a real answer. */
void ebi_recentre_matrix(acb_mat_t balls, const eb_mat *centre);

/* Replaces the enclosure by one with the real vector's values as midpoints, which proves nothing.
 */
void ebi_enclosure_set_bare(ebi_enclosure *enclosure, const eb_mat *values);
/* Keeps the midpoints alone. */
void ebi_enclosure_make_bare(ebi_enclosure *enclosure);

/* Moves the balls of `proved` to the midpoints that `run` has for their indices, and groups them.
 */
void ebi_recentre_on_run(ebi_enclosure *proved, const ebi_enclosure *run);
/* Takes each ball of `other`, an enclosure of the same indices, that is narrower. */
void ebi_enclosure_take_narrower(ebi_enclosure *enclosure, const ebi_enclosure *other);

#endif
