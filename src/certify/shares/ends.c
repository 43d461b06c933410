#include "certify/shares/ends.h"

ebi_point ebi_point_from_counts(const fmpq *value, const eb_inertia_counts *counts)
{
    return (ebi_point){value, .below = counts->below, .at = counts->at + counts->undecided,
                       .covered = true, .placed = counts->undecided == 0};
}

/* On each side of 0 the reciprocal reverses the order. */
ebi_point ebi_point_from_reciprocal(const fmpq *value, const eb_inertia_counts *counts,
                                    const eb_inertia_counts *signs)
{
    const slong negative = signs->below;
    const slong finite = negative + signs->above;
    if (fmpq_is_zero(value)) {
        return ebi_point_from_counts(value, &(eb_inertia_counts){.below = negative});
    }
    const slong open = counts->at + counts->undecided;
    const bool positive = fmpq_sgn(value) > 0;
    const slong below = counts->above + (positive ? negative : -signs->at - signs->above);
    const slong end = ebi_min(below + open, finite);
    ebi_point point = ebi_point_from_counts(value, counts);
    point.below = ebi_max(below, 0);
    point.at = end - point.below;
    return point;
}

bool ebi_indices_between(slong *first, slong *stop, const ebi_point ends[2], bool open_below)
{
    const ebi_point *low = ends;
    const ebi_point *high = ends + 1;
    if (low->value) {
        *first = low->below + (open_below && low->placed ? low->at : 0);
    }
    if (high->value) {
        *stop = high->below + high->at;
    }
    *stop = ebi_max(*stop, *first);
    return (!low->value || low->placed) && (!high->value || high->placed);
}

void ebi_pin_ends(eb_spectrum *spectrum, const ebi_point ends[2], slong bits)
{
    ebi_enclosure values = {spectrum->first, spectrum->count, .values = spectrum->values};
    ebi_point_pin(&values, ends, bits);
    ebi_point_pin(&values, ends + 1, bits);
}
