/* docs/proofs.md, "Shares". Positions count from the first index of the selection. */
#include "certify/shares/merge.h"

typedef struct {
    eb_spectrum *out;
    const ebi_share *shares;
    slong count;
    bool vectors;
    /* For each position up to out->count: the share of a run that ends there, and its start. */
    slong *giver, *start;
} merger;

/* The positions low .. high - 1. */
typedef struct {
    slong low, high;
} span;

static span held_by(const merger *m, slong share)
{
    const eb_spectrum *own = m->shares[share].spectrum;
    const slong low = ebi_max(own->first - m->out->first, 0);
    return (span){low, ebi_min(own->first + own->count - m->out->first, m->out->count)};
}

/* Each share's range holds the selection, so their intersection does. */
static void intersect_selections(eb_spectrum *out, const ebi_share *shares, slong count)
{
    slong stop = WORD_MAX;
    for (slong p = 0; p < count; p++) {
        out->first = ebi_max(out->first, shares[p].first);
        stop = ebi_min(stop, shares[p].stop);
    }
    out->count = ebi_max(stop - out->first, 0);
}

/* Each position gets the narrowest of its balls, and that ball's share as its source. Returns an
 * index whose balls miss each other or lie under an earlier one, or -1. */
static slong choose_values(slong *source, const merger *m)
{
    eb_spectrum *out = m->out;
    slong contradicted = -1;
    for (slong k = 0; k < out->count; k++) {
        arb_zero_pm_inf(out->values + k);
        source[k] = EBI_NO_SHARE;
    }
    for (slong p = 0; p < m->count; p++) {
        const eb_spectrum *own = m->shares[p].spectrum;
        const span held = held_by(m, p);
        for (slong k = held.low; k < held.high; k++) {
            arb_srcptr ball = own->values + (out->first + k - own->first);
            arb_ptr best = out->values + k;
            contradicted = arb_lt(ball, best) || arb_lt(best, ball) ? out->first + k : contradicted;
            if (source[k] == EBI_NO_SHARE || mag_cmp(arb_radref(ball), arb_radref(best)) < 0) {
                arb_set(best, ball);
                source[k] = p;
            }
        }
    }
    for (slong k = 1; k < out->count; k++) {
        contradicted = arb_lt(out->values + k, out->values + k - 1) ? out->first + k : contradicted;
    }
    return contradicted;
}

/* Whether the balls prove a gap before the position, which is not the first. */
static bool has_gap(const merger *m, slong k)
{
    return arb_lt(m->out->values + k - 1, m->out->values + k);
}

/* The least index of the cluster that the share has at a position that it holds. */
static slong cluster_at(const merger *m, slong share, slong k)
{
    const eb_spectrum *own = m->shares[share].spectrum;
    return own->cluster[m->out->first + k - own->first];
}

/* Whether no cluster of the share has members on both sides of the position. */
static bool parts_at(const merger *m, slong share, slong k)
{
    const eb_spectrum *own = m->shares[share].spectrum;
    const slong index = m->out->first + k;
    const bool past_its_values = index == own->first + own->count;
    return (past_its_values ? own->cluster_end : cluster_at(m, share, k)) == index;
}

/* Whether a run of the share's vectors may start or end at the position. */
static bool is_seam(const merger *m, slong share, slong k)
{
    const bool outer = k == 0 || k == m->out->count;
    return outer || !m->vectors || (parts_at(m, share, k) && has_gap(m, k));
}

/* Continues the runs so far by the share, from its first seam at which one ends to each later seam.
 * Returns whether there is such a first seam. */
static bool continue_runs(const merger *m, slong share)
{
    const span held = held_by(m, share);
    slong start = held.low;
    while (start < held.high &&
           !((start == 0 || m->giver[start] != EBI_NO_SHARE) && is_seam(m, share, start))) {
        start++;
    }
    for (slong end = start + 1; end <= held.high; end++) {
        if (m->giver[end] == EBI_NO_SHARE && is_seam(m, share, end)) {
            m->giver[end] = share;
            m->start[end] = start;
        }
    }
    return start < held.high;
}

/* The least end of a share that lies past the position. */
static slong next_end(const merger *m, slong k)
{
    slong end = m->out->count;
    for (slong p = 0; p < m->count; p++) {
        const span held = held_by(m, p);
        end = held.high > k && held.high > held.low ? ebi_min(end, held.high) : end;
    }
    return end;
}

/* Looks for runs from the first position to the last. Where they stop short, the share that got
 * furthest is to take over the next one's indices, and the search goes on as if it had. */
static bool find_runs(slong *extend, const merger *m)
{
    bool joined = true;
    slong leader = 0;
    slong reach = 0;
    for (;;) {
        for (slong p = 0; p < m->count; p++) {
            const slong high = held_by(m, p).high;
            if (continue_runs(m, p) && high > reach) {
                leader = p;
                reach = high;
            }
        }
        if (m->out->count == 0 || m->giver[m->out->count] != EBI_NO_SHARE) {
            return joined;
        }
        joined = false;
        reach = next_end(m, reach);
        m->giver[reach] = leader;
        extend[leader] = m->out->first + reach;
    }
}

static void follow_runs(slong *source, const merger *m)
{
    for (slong end = m->out->count; end > 0; end = m->start[end]) {
        for (slong k = m->start[end]; k < end; k++) {
            source[k] = m->giver[end];
        }
    }
}

/* Within a run the clusters are its share's. Two runs are apart where the balls prove a gap. */
static void set_clusters(const merger *m, const slong *source)
{
    eb_spectrum *out = m->out;
    out->cluster_end = out->first + out->count;
    for (slong k = 0; k < out->count; k++) {
        const slong p = source[k];
        if (k == 0) {
            out->cluster[0] = p == EBI_NO_SHARE ? out->first : cluster_at(m, p, 0);
        } else {
            const bool within_run = p != EBI_NO_SHARE && p == source[k - 1];
            const bool apart = within_run ? parts_at(m, p, k) : has_gap(m, k);
            out->cluster[k] = apart ? out->first + k : out->cluster[k - 1];
        }
    }
    const slong last = out->count > 0 ? source[out->count - 1] : EBI_NO_SHARE;
    if (last != EBI_NO_SHARE) {
        const eb_spectrum *own = m->shares[last].spectrum;
        const slong own_stop = own->first + own->count;
        while (out->cluster_end < own_stop && !parts_at(m, last, out->cluster_end - out->first)) {
            out->cluster_end++;
        }
        out->cluster_end = out->cluster_end < own_stop ? out->cluster_end : own->cluster_end;
    }
}

void ebi_merge_shares(eb_spectrum *out, ebi_share_plan *plan, const ebi_share *shares, slong count,
                      bool vectors)
{
    intersect_selections(out, shares, count);
    out->values = ebi_arb_vec(out->count);
    out->cluster = ebi_alloc(out->count, sizeof *out->cluster);
    *plan = (ebi_share_plan){.source = ebi_alloc(out->count, sizeof(slong)),
                             .extend = ebi_alloc(count, sizeof(slong))};
    const merger m = {out,
                      shares,
                      count,
                      vectors,
                      ebi_alloc(out->count + 1, sizeof(slong)),
                      ebi_alloc(out->count + 1, sizeof(slong))};
    for (slong k = 0; k <= out->count; k++) {
        m.giver[k] = EBI_NO_SHARE;
    }
    plan->contradicted = choose_values(plan->source, &m);
    plan->joined = find_runs(plan->extend, &m);
    if (plan->joined) {
        follow_runs(plan->source, &m);
    }
    set_clusters(&m, plan->source);
    flint_free(m.giver);
    flint_free(m.start);
}

void ebi_share_plan_clear(ebi_share_plan *plan)
{
    flint_free(plan->source);
    flint_free(plan->extend);
    *plan = (ebi_share_plan){0};
}

void ebi_merge_vectors(acb_mat_t vectors, const ebi_share_plan *plan)
{
    for (slong i = 0; !plan->joined && i < acb_mat_nrows(vectors); i++) {
        for (slong j = 0; j < acb_mat_ncols(vectors); j++) {
            mag_inf(arb_radref(acb_realref(acb_mat_entry(vectors, i, j))));
            mag_inf(arb_radref(acb_imagref(acb_mat_entry(vectors, i, j))));
        }
    }
}
