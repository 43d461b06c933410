/* docs/proofs.md, "Residual bound". */
#include "certify/ball.h"
#include "certify/dense/residual.h"

/* sigma_min(X)^2 >= 1 - defect; for one column it is the squared norm itself. */
void ebi_group_set_radius(ebi_group *group, arb_srcptr square, const mag_t a_error)
{
    EBI_MAGS(sigma_squared, sigma);
    if (square && group->end == group->first + 1) {
        arb_get_mag_lower(sigma_squared, square + group->first);
    } else {
        ebi_mag_complement(sigma_squared, &group->defect);
    }
    mag_sqrt_lower(sigma, sigma_squared);
    mag_div(&group->radius, &group->residual, sigma); /* infinite if sigma is 0 */
    mag_add(&group->radius, &group->radius, a_error);
}

static void start_group(ebi_group *group, slong j, const ebi_residual *residual,
                        const mag_t a_error)
{
    *group = (ebi_group){.first = j, .end = j + 1, .proved = true};
    EBI_ARBS(defect);
    arb_sub_ui(defect, residual->square + j, 1, MAG_BITS);
    arb_get_mag(&group->defect, defect);
    mag_set(&group->residual, residual->norm + j);
    ebi_group_set_radius(group, residual->square, a_error);
}

void ebi_group_clear(ebi_group *group)
{
    mag_clear(&group->residual);
    mag_clear(&group->defect);
    mag_clear(&group->radius);
}

void ebi_groups_free(ebi_group *groups, slong count)
{
    for (slong g = 0; g < count; g++) {
        ebi_group_clear(groups + g);
    }
    flint_free(groups);
}

void ebi_group_bottom(arb_t out, const ebi_group *group, const eb_mat *d)
{
    ebi_arb_set_mpfr(out, d->re + group->first);
    arb_add_error_mag(out, &group->radius);
}

void ebi_group_top(arb_t out, const ebi_group *group, const eb_mat *d)
{
    ebi_arb_set_mpfr(out, d->re + group->end - 1);
    arb_add_error_mag(out, &group->radius);
}

static bool touches(const ebi_group *left, const ebi_group *right, const eb_mat *d)
{
    EBI_ARBS(top, bottom, gap);
    ebi_group_top(top, left, d);
    ebi_group_bottom(bottom, right, d);
    arb_sub(gap, bottom, top, MAG_BITS);
    return !arb_is_positive(gap);
}

/* Merges until neighbours are disjoint. A merged group gets a new radius from all its columns,
 * at first with a guess for its defect. */
static slong merge(ebi_group *groups, slong count, const ebi_residual *residual,
                   const mag_t a_error, const bool *tie)
{
    slong kept = 0;
    for (slong g = 0; g < count; g++) {
        groups[kept++] = groups[g];
        while (kept > 1) {
            ebi_group *left = groups + kept - 2;
            ebi_group *right = left + 1;
            if (!(tie && tie[right->first]) && !touches(left, right, &residual->d)) {
                break;
            }
            left->end = right->end;
            left->proved = false;
            mag_hypot(&left->residual, &left->residual, &right->residual);
            mag_max(&left->defect, &left->defect, &right->defect);
            ebi_group_set_radius(left, residual->square, a_error);
            ebi_group_clear(right);
            kept--;
        }
    }
    return kept;
}

static void bound_defect(ebi_group *group, const ebi_residual *residual, const eb_mat *x,
                         eb_ctx *ctx)
{
    const eb_mat columns = ebi_mat_columns(x, group->first, group->end - group->first);
    if (residual->b) {
        ebi_images_defect(&group->defect, residual->b, x, group->first, columns.cols, ctx);
    } else {
        ebi_certify_orthogonality(&group->defect, &columns, ctx);
    }
}

slong ebi_find_groups(ebi_group **groups, const ebi_residual *residual, const eb_mat *x,
                      const mag_t a_error, const bool *tie, slong defect_bits, eb_ctx *ctx)
{
    eb_ctx gram = ebi_ctx_at(ctx, defect_bits);
    slong count = x->cols;
    *groups = ebi_alloc(count, sizeof **groups);
    for (slong j = 0; j < count; j++) {
        start_group(*groups + j, j, residual, a_error);
    }
    /* Ends at the first round without a merge: all groups are then proved and disjoint. */
    for (slong before = count + 1; count < before;) {
        before = count;
        count = merge(*groups, count, residual, a_error, tie);
        for (ebi_group *group = *groups; group < *groups + count; group++) {
            if (!group->proved) {
                bound_defect(group, residual, x, &gram);
                ebi_group_set_radius(group, residual->square, a_error);
                group->proved = true;
            }
        }
    }
    return count;
}
