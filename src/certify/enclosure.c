#include "certify/enclosure.h"

void ebi_fence_set(ebi_fence *fence, const fmpq_t point)
{
    fence->known = point != NULL;
    if (point) {
        fmpq_set(fence->point, point);
    }
}

void ebi_enclosure_init(ebi_enclosure *enclosure, slong first, slong count)
{
    *enclosure = (ebi_enclosure){first, count, ebi_arb_vec(count), ebi_alloc(count, sizeof(slong)),
                                 .vector_radius = ebi_mag_vec(count)};
    for (slong k = 0; k < count; k++) {
        arb_zero_pm_inf(enclosure->values + k);
        enclosure->cluster[k] = first;
        mag_inf(enclosure->vector_radius + k);
    }
}

void ebi_enclosure_clear(ebi_enclosure *enclosure)
{
    _arb_vec_clear(enclosure->values, enclosure->count);
    _mag_vec_clear(enclosure->vector_radius, enclosure->count);
    flint_free(enclosure->cluster);
    fmpq_clear(enclosure->under.point);
    fmpq_clear(enclosure->over.point);
    *enclosure = (ebi_enclosure){0};
}

void ebi_enclosure_move(ebi_enclosure *enclosure, slong first, slong stop)
{
    ebi_enclosure former = *enclosure;
    ebi_enclosure_init(enclosure, first, stop - first);
    for (slong i = ebi_max(first, former.first); i < ebi_min(stop, former.first + former.count);
         i++) {
        arb_swap(enclosure->values + i - first, former.values + i - former.first);
    }
    ebi_enclosure_clear(&former);
}

void ebi_enclosure_set_ends(ebi_enclosure *enclosure, arf_ptr ends, slong bits)
{
    for (slong k = 0; k < enclosure->count; k++) {
        arf_ptr low = ends + k;
        arf_ptr high = ends + enclosure->count + k;
        if (arf_is_finite(low) && arf_is_finite(high)) {
            arb_set_interval_arf(enclosure->values + k, low, high, bits);
        } else {
            arb_zero_pm_inf(enclosure->values + k);
        }
        arf_clear(low);
        arf_clear(high);
    }
    flint_free(ends);
}

void ebi_enclosure_group(ebi_enclosure *enclosure)
{
    arb_srcptr values = enclosure->values;
    for (slong k = 0; k < enclosure->count; k++) {
        const bool joined = k > 0 && arb_overlaps(values + k - 1, values + k);
        enclosure->cluster[k] = joined ? enclosure->cluster[k - 1] : enclosure->first + k;
    }
}

slong ebi_enclosure_cluster_end(const ebi_enclosure *enclosure, slong end)
{
    slong k = end - enclosure->first;
    while (k > 0 && k < enclosure->count && enclosure->cluster[k] == enclosure->cluster[k - 1]) {
        k++;
    }
    return enclosure->first + k;
}

void ebi_narrow_gap(mag_t gap, const arb_t low, const arb_t high)
{
    EBI_ARBS(difference);
    EBI_MAGS(distance);
    arb_sub(difference, high, low, FLINT_BITS);
    if (arb_is_finite(difference) && arb_is_positive(difference)) {
        arb_get_mag_lower(distance, difference);
    }
    mag_min(gap, gap, distance);
}

bool ebi_values_tie(const arb_t lower, const arb_t upper, const mag_t norm, const eb_ctx *ctx)
{
    EBI_MAGS(allowed, gap);
    mag_set(allowed, norm);
    if (ctx->goal == EBI_GOAL_DIGITS) {
        arb_get_mag_lower(allowed, upper);
    }
    mag_mul(allowed, allowed, &ctx->tolerance);
    EBI_ARBS(difference);
    arb_sub(difference, upper, lower, MAG_BITS);
    arb_get_mag_lower(gap, difference);
    return mag_cmp(gap, allowed) <= 0;
}

bool ebi_values_join(const ebi_enclosure *enclosure, slong i, const mag_t norm, const eb_ctx *ctx)
{
    arb_srcptr value = enclosure->values + i - enclosure->first;
    return arb_overlaps(value - 1, value) || (norm && ebi_values_tie(value - 1, value, norm, ctx));
}
