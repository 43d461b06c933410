/* Balls from counts alone. docs/proofs.md, "Balls between counts". */
#include "certify/selection/proof.h"

/* With side 1, the eigenvalues from index v on are above the shift. With side -1, those before it
 * are below. */
static void narrow(arf_ptr low, arf_ptr high, const ebi_enclosure *out,
                   const ebi_inertia_proof *proof, slong bits)
{
    EBI_ARBS(shift, end);
    arb_set_fmpq(shift, proof->shift, bits);
    (proof->side > 0 ? arb_get_lbound_arf : arb_get_ubound_arf)(arb_midref(end), shift, bits);
    for (slong k = 0; k < out->count; k++) {
        if (proof->side > 0 && out->first + k >= proof->negatives) {
            arf_max(low + k, low + k, arb_midref(end));
        }
        if (proof->side < 0 && out->first + k < proof->negatives) {
            arf_min(high + k, high + k, arb_midref(end));
        }
    }
}

void ebi_certify_between(ebi_enclosure *out, const ebi_fencing *fencing,
                         ebi_inertia_proof *const *proofs, slong count, slong bits)
{
    if (!ebi_fence_in(out, fencing)) {
        return;
    }
    arf_ptr ends = ebi_alloc(2 * out->count, sizeof *ends);
    for (slong k = 0; k < out->count; k++) {
        arf_neg_inf(ends + k);
        arf_pos_inf(ends + out->count + k);
    }
    for (slong p = 0; p < count; p++) {
        if (proofs[p] && ebi_is_count_of(proofs[p], fencing)) {
            narrow(ends, ends + out->count, out, proofs[p], bits);
        }
    }
    ebi_enclosure_set_ends(out, ends, bits);
    ebi_enclosure_group(out);
}
