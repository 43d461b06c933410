/* docs/proofs.md, "Residual bound". */
#include "certify/dense/residual.h"
#include "certify/reduction/reduction.h"

/* sigma_min(X)^2 >= 1 - defect; for one column it is the squared norm itself. */
void ebi_group_set_radius(ebi_group *group, arb_srcptr square, const mag_t a_error)
{
    mag_ptr radius = &group->radius;
    if (square && group->end == group->first + 1) {
        arb_get_mag_lower(radius, square + group->first);
    } else {
        mag_one(radius);
        mag_sub_lower(radius, radius, &group->defect);
    }
    if (mag_is_zero(radius)) {
        mag_inf(radius);
        return;
    }
    mag_sqrt_lower(radius, radius);
    mag_div(radius, &group->residual, radius);
    mag_add(radius, radius, a_error);
}

static void start_group(ebi_group *group, slong j, const ebi_residual *residual,
                        const mag_t a_error)
{
    *group = (ebi_group){.first = j, .end = j + 1, .proved = true};
    arb_t defect;
    arb_init(defect);
    arb_sub_ui(defect, residual->square + j, 1, MAG_BITS);
    arb_get_mag(&group->defect, defect);
    arb_clear(defect);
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

void ebi_group_distance(mag_t out, const ebi_group *group, const eb_mat *d, const arb_t point)
{
    arb_ptr side = ebi_arb_vec(2);
    ebi_arb_set_mpfr(side, d->re + group->first);
    ebi_arb_set_mpfr(side + 1, d->re + group->end - 1);
    arb_sub(side, side, point, MAG_BITS);
    arb_sub(side + 1, point, side + 1, MAG_BITS);
    mag_zero(out);
    for (int s = 0; s < 2; s++) {
        arb_add_error_mag(side + s, &group->radius);
        if (arb_is_positive(side + s)) {
            arb_get_mag_lower(out, side + s);
        }
    }
    _arb_vec_clear(side, 2);
}

static bool touches(const ebi_group *left, const ebi_group *right, const eb_mat *d)
{
    arb_t edge;
    mag_t distance;
    arb_init(edge);
    mag_init(distance);
    ebi_arb_set_mpfr(edge, d->re + right->first);
    arb_add_error_mag(edge, &right->radius);
    ebi_group_distance(distance, left, d, edge);
    const bool result = mag_is_zero(distance);
    arb_clear(edge);
    mag_clear(distance);
    return result;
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
                const eb_mat columns = ebi_mat_columns(x, group->first, group->end - group->first);
                ebi_certify_orthogonality(&group->defect, &columns, &gram);
                ebi_group_set_radius(group, residual->square, a_error);
                group->proved = true;
            }
        }
    }
    return count;
}
