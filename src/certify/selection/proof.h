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

#endif
