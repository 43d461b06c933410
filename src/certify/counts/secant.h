/* A proved secant step. Theorem: docs/proofs.md, "Balls from two determinants". */
#ifndef EBI_CERTIFY_COUNTS_SECANT_H
#define EBI_CERTIFY_COUNTS_SECANT_H

#include "certify/counts/slicers.h"

/* Cuts of one slicer, with the counts k and k + 1, at points that it did not move. */
typedef struct {
    ebi_cut cut[2];
    arf_t determinant[2];
} ebi_secant;

/* One that proves nothing. */
void ebi_secant_init(ebi_secant *secant);
void ebi_secant_clear(ebi_secant *secant);

/* A ball for eigenvalue k, given that all earlier ones are at most `under` and all later ones at
 * least `over`; either may be infinite. The ball is not finite if they are too close. */
void ebi_secant_enclose(arb_ptr value, const ebi_secant *secant, const arf_t under,
                        const arf_t over, const ebi_slicer *slicer, slong bits);

#endif
