/* The inside of a count. Private to this folder. */
#ifndef EBI_CERTIFY_SELECTION_PROOF_H
#define EBI_CERTIFY_SELECTION_PROOF_H

#include "certify/selection/count.h"

struct ebi_inertia_proof {
    ebi_form form; /* its shift is `shift` */
    fmpq_t shift;
    int side;
    slong negatives;
    slong *scale;
    mag_t clearance; /* side (S F S - W J W*) is at least this times I, which is positive */
};

/* NULL for a clearance of 0. */
ebi_inertia_proof *ebi_inertia_proof_new(const ebi_form *form, const slong *scale, int side,
                                         slong negatives, const mag_t clearance);

/* Whether its form is A - shift B for the pencil. */
bool ebi_is_count_of(const ebi_inertia_proof *proof, const ebi_fencing *fencing);

#endif
