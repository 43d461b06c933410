#include "certify/counts/secant.h"

#include "certify/ball.h"

enum { LEFT, RIGHT };

void ebi_secant_init(ebi_secant *secant)
{
    for (int side = LEFT; side <= RIGHT; side++) {
        ebi_cut_init(secant->cut + side);
        arf_init(secant->determinant[side]);
    }
}

void ebi_secant_clear(ebi_secant *secant)
{
    for (int side = LEFT; side <= RIGHT; side++) {
        ebi_cut_clear(secant->cut + side);
        arf_clear(secant->determinant[side]);
    }
}

/* gap = min(gap, high - low), and 0 if that is negative. */
static void limit_gap(mag_t gap, const arf_t low, const arf_t high)
{
    EBI_MAGS(distance);
    if (arf_cmp(low, high) < 0) {
        arf_t difference;
        arf_init(difference);
        arf_sub(difference, high, low, MAG_BITS, ARF_RND_DOWN);
        arf_get_mag_lower(distance, difference);
        arf_clear(difference);
    }
    mag_min(gap, gap, distance);
}

void ebi_secant_enclose(arb_ptr value, const ebi_secant *secant, const arf_t under,
                        const arf_t over, const ebi_slicer *slicer, slong bits)
{
    const ebi_cut *cut = secant->cut;
    EBI_ARBS(span, ratio, bend, reach);
    EBI_MAGS(gap, drift);
    arb_indeterminate(value);
    if (arf_cmp(cut[LEFT].x, cut[RIGHT].x) >= 0) {
        return;
    }
    /* The sum of the distances from each point to eigenvalue k of its own matrix. */
    arb_set_arf(span, cut[RIGHT].x);
    arb_sub_arf(span, span, cut[LEFT].x, bits);
    arb_add_error_mag(span, cut[LEFT].error);
    arb_add_error_mag(span, cut[RIGHT].error);

    /* How much the other factors of the determinant can differ between the cuts. */
    mag_set_ui_2exp_si(gap, 1, slicer->scale + 1);
    limit_gap(gap, under, cut[LEFT].x);
    limit_gap(gap, cut[RIGHT].x, over);
    arb_get_mag(drift, span);
    mag_div(drift, drift, gap);
    mag_mul_ui(drift, drift, (ulong)slicer->n);
    if (mag_cmp_2exp_si(drift, -1) > 0) {
        return;
    }
    arb_one(bend);
    mag_mul_2exp_si(arb_radref(bend), drift, 1);

    const int near = arf_cmp(secant->determinant[LEFT], secant->determinant[RIGHT]) > 0;
    arb_set_arf(ratio, secant->determinant[1 - near]);
    arb_div_arf(ratio, ratio, secant->determinant[near], bits);
    arb_mul(ratio, ratio, bend, bits);
    arb_add_ui(ratio, ratio, 1, bits);
    arb_div(reach, span, ratio, bits);
    arb_mul_si(reach, reach, near == LEFT ? 1 : -1, bits);
    arb_add_error_mag(reach, cut[near].error);
    arb_add_arf(value, reach, cut[near].x, bits);
}
