#include "certify/dense/whole.h"

void ebi_certify_ball(ebi_enclosure *out, const ebi_ball *a, const eb_mat *d, eb_mat *x,
                      ebi_certify_goal goal, eb_ctx *ctx)
{
    EBI_MAGS(error);
    ebi_error_total(error, &a->error);
    ebi_certify_pairs(out, &a->mid, error, NULL, d, x, goal, ctx);
}

void ebi_widen_to_ball(ebi_enclosure *enclosure, const ebi_ball *a)
{
    EBI_MAGS(error);
    ebi_error_total(error, &a->error);
    for (slong k = 0; k < enclosure->count; k++) {
        arb_add_error_mag(enclosure->values + k, error);
    }
    ebi_enclosure_group(enclosure);
}

void ebi_ball_shares(ebi_error *shares, const ebi_ball *a, slong bits)
{
    mag_set(shares->radii, a->error.radii);
    if (!mag_is_zero(shares->radii)) {
        eb_mat_bound_norm(shares->rounding, &a->mid);
        mag_mul_ui(shares->rounding, shares->rounding, (ulong)(16 * a->mid.rows));
        mag_mul_2exp_si(shares->rounding, shares->rounding, -bits);
    }
}
