/* Which values a step treats as clusters, and how far it goes. */
#include "refine/step.h"

enum {
    LEAST_GAIN = 12, /* a larger correction than 2^-LEAST_GAIN is beyond a first-order step */
    SHORT_STEP = 400 /* below this many bits, fewer steps save more than shorter ones */
};

slong ebi_refine_gap_exponent(const eb_mat *d, slong j)
{
    MPFR_DECL_INIT(gap, 8);
    mpfr_sub(gap, eb_mat_re(d, j + 1, 0), eb_mat_re(d, j, 0), MPFR_RNDZ);
    return mpfr_regular_p(gap) ? mpfr_get_exp(gap) - 1 : EBI_NO_EXPONENT;
}

slong ebi_refine_least_gap(const eb_mat *d, slong least, slong none)
{
    slong result = none;
    for (slong j = 0; j + 1 < d->rows; j++) {
        const slong gap = ebi_refine_gap_exponent(d, j);
        result = gap >= least ? ebi_min(result, gap) : result;
    }
    return result;
}

/* A step gains log2(gap / residual) bits, for the least gap between clusters. Wider clusters gain
 * more but leave more to the recursion; asking for 3/5 of the known bits balances the two. */
void ebi_refine_plan_step(ebi_refine_plan *plan, const eb_mat *d, slong target)
{
    const slong n = d->rows;
    const slong gain = ebi_max(LEAST_GAIN, ebi_min(target - plan->known, 3 * plan->known / 5));
    const slong apart = plan->scale - plan->known + gain;
    for (slong j = n - 1; j >= 0; j--) {
        plan->end[j] =
            j + 1 < n && ebi_refine_gap_exponent(d, j) < apart ? plan->end[j + 1] : j + 1;
    }

    /* q bits become 2 q - loss; the residual spreads over n directions, which gives a few more.
     * Long steps halve down from the target, so that none is longer than the last one needs. */
    const slong loss = plan->scale - ebi_refine_least_gap(d, apart, plan->scale);
    const slong reach = 2 * plan->known - loss + ebi_log2_ceil(n) / 2;
    slong aim = target;
    while (aim > reach && aim > loss + SHORT_STEP) {
        aim = (aim + loss) / 2 + 2;
    }
    plan->aim = ebi_min(ebi_max(aim + 8, plan->known + gain), ebi_min(reach, target));
}
