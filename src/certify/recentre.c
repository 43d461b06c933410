#include "certify/recentre.h"

void ebi_recentre(arb_t ball, const arf_t centre)
{
    if (!arb_is_finite(ball)) {
        arb_zero_pm_inf(ball);
    }
    arb_sub_arf(ball, ball, centre, 2L * MAG_BITS);
    arb_get_mag(arb_radref(ball), ball);
    arf_set(arb_midref(ball), centre);
}

static void recentre_on(arb_t ball, mpfr_srcptr centre)
{
    EBI_ARBS(point);
    ebi_arb_set_mpfr(point, centre);
    ebi_recentre(ball, arb_midref(point));
}

void ebi_recentre_values(ebi_enclosure *enclosure, const eb_mat *centre)
{
    for (slong k = 0; k < enclosure->count; k++) {
        recentre_on(enclosure->values + k, eb_mat_re(centre, k, 0));
    }
}

void ebi_recentre_matrix(acb_mat_t balls, const eb_mat *centre)
{
    for (slong i = 0; i < centre->rows; i++) {
        for (slong j = 0; j < centre->cols; j++) {
            acb_ptr entry = acb_mat_entry(balls, i, j);
            recentre_on(acb_realref(entry), eb_mat_re(centre, i, j));
            if (centre->im) {
                recentre_on(acb_imagref(entry), eb_mat_im(centre, i, j));
            } else {
                arb_zero(acb_imagref(entry));
            }
        }
    }
}

void ebi_enclosure_set_bare(ebi_enclosure *enclosure, const eb_mat *values)
{
    ebi_enclosure_clear(enclosure);
    ebi_enclosure_init(enclosure, 0, values->rows);
    ebi_recentre_values(enclosure, values);
}

void ebi_enclosure_make_bare(ebi_enclosure *enclosure)
{
    for (slong k = 0; k < enclosure->count; k++) {
        mag_inf(arb_radref(enclosure->values + k));
        mag_inf(enclosure->vector_radius + k);
        enclosure->cluster[k] = enclosure->first;
    }
}

void ebi_recentre_on_run(ebi_enclosure *proved, const ebi_enclosure *run)
{
    for (slong k = 0; k < proved->count; k++) {
        const slong own = proved->first + k - run->first;
        if (own >= 0 && own < run->count) {
            ebi_recentre(proved->values + k, arb_midref(run->values + own));
        }
    }
    ebi_enclosure_group(proved);
}

void ebi_enclosure_take_narrower(ebi_enclosure *enclosure, const ebi_enclosure *other)
{
    for (slong k = 0; k < enclosure->count; k++) {
        if (mag_cmp(arb_radref(other->values + k), arb_radref(enclosure->values + k)) < 0) {
            arb_set(enclosure->values + k, other->values + k);
        }
    }
}
