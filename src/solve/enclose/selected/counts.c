/* The shifts at which a selection counts: the ends of an interval, fences, and a metric. */
#include "solve/enclose/selected/state.h"

enum {
    COUNT_SPARE = 4,  /* a margin this far below the least singular value changes no count */
    FENCE_BITS = 3,   /* a fence stands 2^-FENCE_BITS of the gap outside the values, */
    RETREAT_BITS = 8, /* and this much closer each time that its count is wrong, */
    FENCE_TRIES = 3,
    USUAL_LOSS = 22, /* at a shift that knows nothing of the spectrum */
    END_TRIES = 6    /* doublings of the precision of the counts at the ends of an interval */
};

/* Counts at one end of the interval, at an accuracy of `lost` bits, or for 0 in doubles. Sets
 * *sharp to whether more bits would give the same count. */
static eb_status count_end(bool *sharp, ebi_selection *s, const ebi_problem *problem, int side,
                           slong lost, eb_ctx *ctx)
{
    const ebi_form form = {problem->a, problem->query.pencil,
                           .shift = side ? problem->query.high : problem->query.low,
                           .layout = s->layout};
    ebi_inertia_proof_free(s->end[side]);
    s->end[side] = NULL;
    if (!form.shift || (!side && s->end[1] && ebi_inertia_proof_count(s->end[1]) == 0)) {
        return EB_OK;
    }
    ebi_shifted *f = ebi_shifted_new(&form, side ? 1 : -1);
    ebi_shifted_for_count(f);
    eb_status status = lost == 0 ? ebi_shifted_in_doubles(f, USUAL_LOSS, COUNT_SPARE, false, ctx)
                                 : ebi_shifted_factor(f, lost, false, ctx);
    if (status == EB_OK) {
        s->end[side] = ebi_prove_count(f, ctx);
        *sharp = *sharp && f->lost + COUNT_SPARE <= f->accuracy;
        status = s->end[side] ? EB_OK : EB_NOT_REACHED;
    }
    ebi_shifted_free(f);
    return status;
}

/* Returns whether that settles the indices, or leaves so few that it may. */
static bool count_ends(eb_status *status, slong *before, ebi_selection *s, ebi_problem *problem,
                       slong lost, eb_ctx *ctx)
{
    bool sharp = true;
    *status = count_end(&sharp, s, problem, 1, lost, ctx);
    *status = *status == EB_OK ? count_end(&sharp, s, problem, 0, lost, ctx) : *status;
    const ebi_fencing fencing = ebi_selection_fencing(s->end, s, problem);
    ebi_fence_in(&problem->enclosure, &fencing);
    const slong count = problem->enclosure.count;
    const bool gained = count < *before;
    *before = count;
    return *status != EB_OK || sharp || problem->counts_only || !gained ||
           count <= ebi_selection_limit(problem->a->rows, ctx);
}

/* While the indices are many and the counts are not sharp, more bits may make them few. */
eb_status ebi_selection_count_interval(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    eb_status status = EB_OK;
    slong lost =
        (s->b.factor ? s->b.factor->lost : 0) + (problem->counts_only ? ctx->bits : MAG_BITS);
    slong before = problem->a->rows + 1;
    if (s->layout && s->passes > 0 && !problem->counts_only) {
        const ebi_fencing fencing = ebi_selection_fencing(s->end, s, problem);
        ebi_fence_in(&problem->enclosure, &fencing);
        return EB_OK;
    }
    if (s->layout && s->passes == 0) {
        if (count_ends(&status, &before, s, problem, 0, ctx) && status != EB_NOT_REACHED) {
            return status;
        }
        before = problem->a->rows + 1;
    } else if (problem->counts_only && s->passes == 0) {
        /* A definite form tells how many bits it needs. */
        ebi_definite definite = {0};
        status = ebi_prove_definite(
            &definite, &(ebi_form){problem->a, query->pencil, .shift = query->high}, 0, ctx);
        s->end[1] = definite.proof;
        definite.proof = NULL;
        ebi_definite_clear(&definite);
        if (status != EB_NOT_REACHED) {
            const ebi_fencing fencing = ebi_selection_fencing(s->end, s, problem);
            ebi_fence_in(&problem->enclosure, &fencing);
            return status;
        }
    }
    for (int tries = 0; tries < END_TRIES && !count_ends(&status, &before, s, problem, lost, ctx);
         tries++) {
        lost *= 2;
    }
    return status;
}

/* The number of eigenvalues below a point beside the cluster. */
static slong count_beside(const ebi_cluster *cluster, int side)
{
    return side ? ebi_cluster_stop(cluster) : cluster->first;
}

/* A point beside the cluster, `bits` bits of its gap away. */
static eb_mat beside(const ebi_cluster *cluster, int side, slong bits)
{
    eb_mat point = ebi_mat_new(1, 1, EB_REAL, cluster->theta.bits);
    ebi_step_aside(point.re, cluster->theta.re + (side ? cluster->theta.rows - 1 : 0),
                   side ? 1 : -1, cluster->gap - (double)bits);
    return point;
}

/* LAPACK's eigenvectors are a factorization at every shift, good enough for all but narrow gaps. */
static ebi_inertia_proof *count_by_start(const ebi_search *search, const ebi_cluster *cluster,
                                         int side, eb_ctx *ctx)
{
    eb_mat point = beside(cluster, side, 1);
    fmpq_t shift;
    fmpq_init(shift);
    ebi_fmpq_set_mpfr(shift, point.re);
    const int sign = side ? 1 : -1;
    const ebi_form form = {search->a, search->b, .shift = shift};
    ebi_start_claim found;
    ebi_inertia_proof *proof = NULL;
    if (ebi_start_factors(&found, search, &form, point.re, sign, cluster->gap - 1, ctx)) {
        const ebi_factor_claim claim = {&form,          found.scale, sign,
                                        found.accuracy, &found.w,    found.negative};
        proof = ebi_certify_count(&claim, ctx);
    }
    if (proof && ebi_inertia_proof_count(proof) != count_beside(cluster, side)) {
        ebi_inertia_proof_free(proof);
        proof = NULL;
    }
    fmpq_clear(shift);
    ebi_start_claim_clear(&found);
    eb_mat_clear(&point);
    return proof;
}

/* The margin may take up half of the gap. */
static eb_status count_in_doubles(ebi_selection *s, const ebi_cluster *cluster, int side,
                                  eb_ctx *ctx)
{
    eb_mat point = beside(cluster, side, FENCE_BITS - 1);
    ebi_shifted *f = ebi_search_shifted(&s->search, point.re, side ? 1 : -1);
    const eb_status status =
        f ? ebi_shifted_in_doubles(f, (slong)cluster->lost + COUNT_SPARE + 2, 0, false, ctx)
          : EB_NOT_REACHED;
    if (status == EB_OK && f->negatives == count_beside(cluster, side)) {
        s->fence[side] = ebi_prove_count(f, ctx);
    }
    /* A count that is wrong, with a margin far from any eigenvalue, is not the doubles' fault. */
    const bool missed = status == EB_OK && f->negatives != count_beside(cluster, side) &&
                        f->lost + COUNT_SPARE <= f->accuracy;
    ebi_shifted_free(f);
    eb_mat_clear(&point);
    s->search.lost_lately = ebi_max((slong)cluster->lost, 0);
    return missed ? EB_NOT_REACHED : status == EB_NOT_REACHED ? EB_OK : status;
}

eb_status ebi_selection_fence(ebi_selection *s, const ebi_cluster *cluster, int side, eb_ctx *ctx)
{
    const slong count = count_beside(cluster, side);
    if (s->fence[side] && ebi_inertia_proof_count(s->fence[side]) == count) {
        return EB_OK;
    }
    ebi_inertia_proof_free(s->fence[side]);
    s->fence[side] = NULL;
    if (count == (side ? s->search.a->rows : 0)) {
        return EB_OK;
    }
    if (cluster->started) {
        s->fence[side] = count_by_start(&s->search, cluster, side, ctx);
    }
    eb_status status = s->layout ? count_in_doubles(s, cluster, side, ctx) : EB_OK;
    for (slong tries = 0; tries < FENCE_TRIES && status == EB_OK && !s->fence[side]; tries++) {
        const slong bits = FENCE_BITS + RETREAT_BITS * tries;
        eb_mat point = beside(cluster, side, bits);
        ebi_shifted *f = NULL;
        status = ebi_search_factor(&f, &s->search, point.re, side ? 1 : -1, bits, COUNT_SPARE, ctx);
        if (status == EB_OK && f->negatives == count) {
            s->fence[side] = ebi_prove_count(f, ctx);
        }
        ebi_shifted_free(f);
        eb_mat_clear(&point);
    }
    return status == EB_OK && !s->fence[side] ? EB_NOT_REACHED : status;
}

/* Values that LAPACK could not see are dwarfed by the other end of the spectrum. At an end of it,
 * a shift just outside gives a metric in which that costs no bits. */
eb_status ebi_selection_choose_metric(ebi_selection *s, const ebi_cluster *const edge[2],
                                      eb_ctx *ctx)
{
    const ebi_search *search = &s->search;
    const int side = edge[0]->first == 0 ? 0 : 1;
    if (s->metric.proof || edge[side]->started ||
        (side && ebi_cluster_stop(edge[1]) < search->a->rows)) {
        return EB_OK;
    }
    eb_mat point = beside(edge[side], side, 0);
    fmpq_t shift;
    fmpq_init(shift);
    ebi_fmpq_set_mpfr(shift, point.re);
    const eb_status status = ebi_prove_definite(
        &s->metric, &(ebi_form){search->a, search->b, shift, .negated = side == 1},
        EBI_SOLVING_SPARE, ctx);
    if (status != EB_OK) {
        ebi_definite_clear(&s->metric);
    }
    fmpq_clear(shift);
    eb_mat_clear(&point);
    return status == EB_NOT_REACHED ? EB_OK : status;
}
