#include "certify/applications/reciprocal.h"

#include "certify/recentre.h"

static slong order_of(const eb_inertia_counts *signs)
{
    return signs->below + signs->at + signs->above;
}

/* The index of mu for that of lambda, and back. */
static slong reversed(slong k, const eb_inertia_counts *signs)
{
    return signs->below - 1 - k + (k < signs->below ? 0 : order_of(signs));
}

static void ask_indices(eb_query asked[2], slong first, slong end, const eb_inertia_counts *signs)
{
    const slong cuts[3] = {first, ebi_max(first, ebi_min(signs->below, end)), end};
    for (int side = 0; side < 2; side++) {
        asked[side].count = ebi_max(cuts[side + 1] - cuts[side], 0);
        asked[side].first = asked[side].count > 0 ? reversed(cuts[side + 1] - 1, signs) : 0;
    }
    /* Together they would need every value that is not 0. */
    if (first == 0 && end >= signs->below + signs->above && asked[0].count && asked[1].count) {
        asked[0].select = EB_SELECT_ALL;
        asked[1].count = 0;
    }
}

/* On each side of 0 the reciprocal reverses the order. */
static void ask_interval(ebi_reversal *r, const eb_query *query, const eb_inertia_counts *signs)
{
    const int low = query->low ? fmpq_sgn(query->low) : -1;
    const int high = query->high ? fmpq_sgn(query->high) : 1;
    fmpq *under = r->ends;
    fmpq *over = r->ends + 1;
    if (query->high && high != 0) {
        fmpq_inv(under, query->high);
    }
    if (query->low && low != 0) {
        fmpq_inv(over, query->low);
    }
    if (low < 0 && signs->below > 0) {
        r->asked[0].select = EB_SELECT_INTERVAL;
        r->asked[0].low = high < 0 ? under : NULL;
        r->asked[0].high = over;
    }
    if (high > 0 && signs->above > 0) {
        r->asked[1].select = EB_SELECT_INTERVAL;
        r->asked[1].low = under;
        r->asked[1].high = low > 0 ? over : NULL;
    }
}

void ebi_reversal_init(ebi_reversal *reversal, const eb_exact *a, const eb_query *query,
                       const eb_inertia_counts *signs)
{
    for (int side = 0; side < 2; side++) {
        reversal->asked[side] = (eb_query){EB_SELECT_INDEX, .vectors = query->vectors, .pencil = a};
        reversal->found[side] = (eb_spectrum){0};
        acb_mat_init(reversal->found[side].vectors, 0, 0);
        fmpq_init(reversal->ends + side);
    }
    const slong end = query->first + query->count;
    const slong finite = signs->below + signs->above;
    if (query->select == EB_SELECT_INTERVAL) {
        ask_interval(reversal, query, signs);
    } else {
        ask_indices(reversal->asked, query->first, query->vectors ? end : ebi_min(end, finite),
                    signs);
    }
}

void ebi_reversal_clear(ebi_reversal *reversal)
{
    for (int side = 0; side < 2; side++) {
        eb_spectrum_clear(reversal->found + side);
        fmpq_clear(reversal->ends + side);
    }
}

/* The indices of the finite values whose reciprocals were found, with their own sign. */
static void select_found(eb_spectrum *out, const ebi_reversal *r, const eb_inertia_counts *signs)
{
    const slong n = order_of(signs);
    bool any = false;
    for (int side = 0; side < 2; side++) {
        const eb_spectrum *found = r->found + side;
        const slong start = ebi_max(found->first, side ? n - signs->above : 0);
        const slong stop = ebi_min(found->first + found->count, side ? n : signs->below);
        if (start < stop) {
            out->first = any ? out->first : reversed(stop - 1, signs);
            out->count = reversed(start, signs) + 1 - out->first;
            any = true;
        }
    }
}

/* An infinite ball keeps the reciprocal of its midpoint. */
static void invert(arb_t out, const arb_t mu, slong bits)
{
    EBI_ARBS(centre);
    if (!arf_is_zero(arb_midref(mu))) {
        arf_ui_div(arb_midref(centre), 1, arb_midref(mu), bits, ARF_RND_NEAR);
    }
    arb_inv(out, mu, bits + FLINT_BITS);
    ebi_recentre(out, arb_midref(centre));
}

/* What was found for index j of mu, or NULL. An interval on one side may reach into the other. */
static eb_spectrum *source_of(ebi_reversal *r, slong j, const eb_inertia_counts *signs)
{
    eb_spectrum *found = r->found + (j >= signs->below && r->asked[0].select != EB_SELECT_ALL);
    return j >= found->first && j < found->first + found->count ? found : NULL;
}

/* Sets the clusters. Returns false if one holds values of mu on both sides of the last negative
 * one, which are at opposite ends among those of lambda. */
static bool reverse_clusters(eb_spectrum *out, ebi_reversal *r, const eb_inertia_counts *signs)
{
    bool apart = true;
    slong start = -1; /* the cluster of mu is start .. stop - 1 */
    slong stop = 0;
    for (slong k = 0; k < out->count; k++) {
        const slong j = reversed(out->first + k, signs);
        const eb_spectrum *found = source_of(r, j, signs);
        if (found && (j < start || j >= stop)) {
            slong end = j - found->first;
            start = found->cluster[end];
            while (end < found->count && found->cluster[end] == start) {
                end++;
            }
            stop = end < found->count ? found->first + end : found->cluster_end;
        } else if (!found && (j < start || j >= stop)) {
            const bool infinite = j >= signs->below && j < signs->below + signs->at;
            start = signs->below;
            stop = signs->below + signs->at;
            apart = apart && infinite;
        }
        apart = apart && (stop <= signs->below || start >= signs->below);
        out->cluster[k] = reversed(stop - 1, signs);
        out->cluster_end = reversed(start, signs) + 1;
    }
    return apart;
}

static void take_vector(acb_mat_t out, slong k, eb_spectrum *found, slong j, bool proved)
{
    for (slong i = 0; i < acb_mat_nrows(out); i++) {
        acb_ptr entry = acb_mat_entry(out, i, k);
        if (!found) {
            acb_indeterminate(entry);
            continue;
        }
        acb_swap(entry, acb_mat_entry(found->vectors, i, j - found->first));
        if (!proved) {
            mag_inf(arb_radref(acb_realref(entry)));
            mag_inf(arb_radref(acb_imagref(entry)));
        }
    }
}

void ebi_certify_reciprocals(eb_spectrum *out, ebi_reversal *reversal, const eb_query *query,
                             const eb_inertia_counts *signs, bool definite, slong bits)
{
    if (query->select == EB_SELECT_INTERVAL) {
        select_found(out, reversal, signs);
    } else {
        out->first = query->first;
        out->count = query->count;
    }
    out->values = ebi_arb_vec(out->count);
    out->cluster = ebi_alloc(out->count, sizeof *out->cluster);
    out->cluster_end = out->first;
    const bool apart = reverse_clusters(out, reversal, signs);
    /* Two solves agree on one basis only if no cluster belongs to both. */
    const bool one_basis =
        apart || !(ebi_reversal_asks(reversal, 0) && ebi_reversal_asks(reversal, 1));
    if (query->vectors) {
        acb_mat_clear(out->vectors);
        acb_mat_init(out->vectors, order_of(signs), out->count);
    }
    for (slong k = 0; k < out->count; k++) {
        const slong j = reversed(out->first + k, signs);
        eb_spectrum *found = source_of(reversal, j, signs);
        arb_srcptr mu = found ? found->values + j - found->first : NULL;
        const bool finite = out->first + k < signs->below + signs->above;
        definite = definite || (mu && arb_is_finite(mu));
        if (finite && mu) {
            invert(out->values + k, mu, bits);
        } else {
            (!finite && definite ? arb_pos_inf : arb_zero_pm_inf)(out->values + k);
        }
        if (query->vectors) {
            take_vector(out->vectors, k, found, j, one_basis);
        }
        out->cluster[k] = apart ? out->cluster[k] : 0;
    }
    out->cluster_end = apart ? out->cluster_end : order_of(signs);
}
