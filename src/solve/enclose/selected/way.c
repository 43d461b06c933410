/* The way to a few eigenvalues and vectors of a matrix or pencil: a search finds them, counts at
 * two shifts fence them in, and their residuals prove them. It declines wherever one of these gives
 * up.
 */
#include "solve/enclose/way.h"
#include "certify/applications/derived.h"
#include "factor/sparse/layout.h"
#include "matrix/exact/multiple.h"
#include "solve/enclose/selected/state.h"

enum {
    BALL_PASSES = 2, /* after these, wide balls get the sharper bounds of the whole spectrum */
    SPARSE_BALL_PASSES = 6,
    BLIND_ROUNDS = 4, /* certificates in a row that may prove nothing */
    PENCIL_BITS = 32, /* that vectors lose to the margin by which a dense B is proved definite */
    SCANS = 3         /* a scan may miss an eigenvalue, which a fence then reveals */
};

static void release(void *kept)
{
    ebi_selection *s = kept;
    if (s->searching) {
        ebi_search_clear(&s->search);
    }
    for (int side = 0; side < 2; side++) {
        ebi_inertia_proof_free(s->fence[side]);
        ebi_inertia_proof_free(s->end[side]);
    }
    ebi_definite_clear(&s->b);
    ebi_definite_clear(&s->metric);
    ebi_range_clear(&s->range);
    ebi_layout_free(s->layout);
    flint_free(s);
}

static bool has_radii(const ebi_problem *problem)
{
    return ebi_exact_has_given_radii(problem->a) ||
           ebi_exact_has_given_radii(problem->query.pencil);
}

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    const slong most = ebi_selection_limit(problem->a->rows, ctx);
    return most > 0 && !problem->wholly &&
           (query->select == EB_SELECT_INTERVAL ||
            (query->select == EB_SELECT_INDEX && query->count > 0 && query->count <= most));
}

/* A definite +-A sees the values near 0 without feeling the large ones. */
static eb_status survey_at_zero(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    const bool negated = !ebi_search_may_be_definite(search, 1);
    const slong depth = negated ? problem->a->rows - search->first : search->stop;
    if (depth > ebi_min(search->most, 2 * ebi_selection_most_shifts(search, ctx))) {
        return EB_OK;
    }
    eb_status status = EB_OK;
    if (!s->tried_zero && (!negated || ebi_search_may_be_definite(search, -1))) {
        s->tried_zero = true;
        const ebi_form form = {problem->a, problem->query.pencil, .negated = negated};
        ebi_definite_clear(&s->metric);
        status = ebi_prove_definite(&s->metric, &form, EBI_SOLVING_SPARE, ctx);
        search->sign = status != EB_OK ? 0 : negated ? -1 : 1;
        if (status == EB_NOT_REACHED) {
            ebi_definite_clear(&s->metric);
            return EB_OK;
        }
    }
    return status == EB_OK && search->sign != 0
               ? ebi_search_survey(search, s->metric.factor, depth + depth / 4 + 2, ctx)
               : status;
}

static eb_status find_dense(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    eb_status status = ebi_search_start(search, ctx);
    if (status == EB_OK && ebi_search_missing(search) > 0) {
        /* Against the norm, tiny values cost less as one cluster of the whole spectrum. */
        const bool relative =
            ctx->goal == EBI_GOAL_DIGITS || problem->relative || problem->query.pencil;
        status = relative ? survey_at_zero(s, problem, ctx) : EB_NOT_REACHED;
    }
    if (status == EB_OK && ebi_search_missing(search) > 0) {
        status =
            ebi_selection_may_locate(search, ctx) ? ebi_search_locate(search, ctx) : EB_NOT_REACHED;
    }
    return status;
}

static void solve_with(eb_mat *r, const void *factor, eb_ctx *ctx)
{
    const ebi_shifted *f = factor;
    eb_mat z = ebi_mat_copy(r, f->bits, ctx);
    ebi_mat_scale_rows(&z, f->scale, 1);
    ebi_shifted_solve(&z, f, ctx);
    ebi_mat_scale_rows(&z, f->scale, 1);
    ebi_mat_set(r, &z, ctx);
    eb_mat_clear(&z);
}

static slong certify(ebi_selection *s, ebi_problem *problem, slong first, slong stop, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    const ebi_definite *metric = s->metric.proof ? &s->metric : &s->b;
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_search_bits(search, ctx));
    eb_mat theta;
    eb_mat x;
    ebi_search_collect(&theta, &x, search, first, stop, certifier.bits, ctx);
    const slong *scale = s->metric.proof ? metric->factor->scale : search->op.scale;
    if (s->layout) {
        ebi_operator_shed(&search->op);
    }
    const ebi_selection_claim claim = {ebi_selection_fencing(s->fence, s, problem),
                                       s->metric.proof,
                                       solve_with,
                                       metric->factor,
                                       scale,
                                       &theta,
                                       &x};
    ebi_used_bits(ctx, certifier.bits);
    ebi_enclosure_clear(&problem->enclosure);
    ebi_bound_spectrum_below(problem->norm, &problem->enclosure, problem->a, problem->query.pencil);
    const slong excess = ebi_certify_selection(
        &problem->enclosure, &claim, ebi_problem_vector_goal(problem), problem->norm, &certifier);
    eb_mat_clear(&theta);
    eb_mat_clear(&problem->x);
    if (problem->query.vectors) {
        problem->x = x;
    } else {
        eb_mat_clear(&x);
    }
    return excess;
}

static eb_status find_and_fence(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    for (int scans = 1;; scans++) {
        eb_status status = (s->layout ? ebi_sparse_find : find_dense)(s, problem, ctx);
        status = status == EB_OK ? ebi_search_polish(search, ctx) : status;
        if (status != EB_OK) {
            return status;
        }
        for (int side = 0; side < 2 && status == EB_OK; side++) {
            status = ebi_selection_fence(s, search->owner[side ? search->stop - 1 : search->first],
                                         side, ctx);
        }
        if (status != EB_NOT_REACHED || !s->layout || scans == SCANS || has_radii(problem)) {
            return status;
        }
        ebi_search_forget(search);
        ebi_tally(ctx, "rescans", 1);
    }
}

/* Sets *excess as ebi_certify_selection returns it. */
static eb_status find_and_certify(slong *excess, ebi_selection *s, ebi_problem *problem,
                                  eb_ctx *ctx)
{
    const ebi_search *search = &s->search;
    eb_status status = find_and_fence(s, problem, ctx);
    const ebi_cluster *const edge[] = {search->owner[search->first],
                                       search->owner[search->stop - 1]};
    if (status == EB_OK && !s->layout) {
        status = ebi_selection_choose_metric(s, edge, ctx);
    }
    if (status == EB_OK) {
        *excess = certify(s, problem, edge[0]->first, ebi_cluster_stop(edge[1]), ctx);
        const ebi_fencing ends = ebi_selection_fencing(s->end, s, problem);
        ebi_fence_also(&problem->enclosure, &ends);
    }
    return status;
}

/* In a graded matrix a vector's small errors may leave a residual that reaches past the fences. By
 * how much it does tells the accuracy that is missing. */
static eb_status enclose_by_pairs(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    for (int round = 0; round < BLIND_ROUNDS; round++) {
        slong excess = 0;
        const eb_status status = find_and_certify(&excess, s, problem, ctx);
        if (status != EB_OK || arb_is_finite(problem->enclosure.values)) {
            return status;
        }
        if (ebi_search_bits(search, ctx) >= ebi_ctx_max_bits(ctx) || has_radii(problem)) {
            break;
        }
        ebi_search_ask_more(search, excess);
    }
    return EB_NOT_REACHED;
}

static eb_status enclose(ebi_selection *s, ebi_problem *problem, slong first, slong stop,
                         eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    search->first = first;
    search->stop = stop;
    search->goal_bits = ctx->bits;
    search->vectors = problem->query.vectors;
    const eb_status status = s->between ? EB_NOT_REACHED : enclose_by_pairs(s, problem, ctx);
    s->between = status == EB_NOT_REACHED && s->layout && !search->vectors;
    search->extra = s->between ? 0 : search->extra;
    return s->between ? ebi_selection_enclose_between(s, problem, ctx) : status;
}

static eb_status select_and_enclose(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    if (query->select == EB_SELECT_INDEX) {
        return enclose(s, problem, query->first, query->first + query->count, ctx);
    }
    const ebi_enclosure *enclosure = &problem->enclosure;
    const eb_status status = ebi_selection_count_interval(s, problem, ctx);
    if (status != EB_OK || problem->counts_only || enclosure->count == 0) {
        eb_mat_clear(&problem->x);
        return status;
    }
    problem->declined = enclosure->count > ebi_selection_most(s, problem, ctx);
    return problem->declined
               ? EB_NOT_REACHED
               : enclose(s, problem, enclosure->first, enclosure->first + enclosure->count, ctx);
}

/* Square matrices have the working precision only where the entries are long. */
static eb_status check_dense_memory(const ebi_problem *problem, eb_ctx *ctx)
{
    enum { SQUARES = 4, VECTORS = 5 };
    const slong n = problem->a->rows;
    const eb_field field = ebi_problem_field(problem);
    const slong bits =
        problem->query.pencil ? ctx->bits : ebi_exact_multiple_bits(problem->a, ctx->bits);
    const slong count = problem->query.select == EB_SELECT_INDEX ? problem->query.count : 0;
    return ebi_check_memory(ctx,
                            SQUARES * ebi_mat_bytes(n, n, field, bits) +
                                VECTORS * ebi_mat_bytes(n, count, field, ctx->bits),
                            "the selection");
}

static eb_status begin(ebi_problem *problem, bool sparse, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_exact *b = problem->query.pencil;
    ebi_selection *s = ebi_alloc(1, sizeof *s);
    ebi_problem_keep(problem, s, release);
    eb_status status =
        sparse ? ebi_sparse_begin(s, problem, ctx) : check_dense_memory(problem, ctx);
    if (status == EB_OK && b) {
        status = ebi_decide_definite(&s->b, b, EBI_PENCIL_B, EBI_SOLVING_SPARE, ctx);
    }
    if (status != EB_OK || (b && !s->b.proof)) {
        return status == EB_OK ? EB_NOT_REACHED : status;
    }
    /* Clusters may take the selection beyond what was few. */
    ebi_search_init(&s->search, &(ebi_form){problem->a, b, .layout = s->layout}, s->b.factor,
                    ebi_min(2 * ebi_selection_limit(n, ctx), n));
    s->searching = true;
    s->search.extra = b && !sparse && problem->query.vectors ? PENCIL_BITS : 0;
    if (sparse || (b && problem->counts_only)) {
        return EB_OK;
    }
    status = ebi_search_look(&s->search, ctx);
    return status == EB_OK && !ebi_selection_pays(&s->search, problem, ctx) ? EB_NOT_REACHED
                                                                            : status;
}

/* The next way starts from LAPACK too. */
static void hand_over(ebi_start *start, ebi_problem *problem)
{
    eb_mat_clear(&problem->d);
    eb_mat_clear(&problem->x);
    problem->d = start->d;
    problem->x = start->u;
    start->d = start->u = (eb_mat){0};
    problem->started = true;
}

static eb_status pass(ebi_problem *problem, bool sparse, eb_ctx *ctx)
{
    eb_ctx thin = ebi_ctx_for_vectors(ctx);
    eb_status status = problem->release == release ? EB_OK : begin(problem, sparse, &thin);
    ebi_selection *s = problem->kept;
    if (status == EB_OK) {
        ebi_used_method(ctx, sparse ? "sparse" : "selection");
        status = has_radii(problem) && s->passes >= (sparse ? SPARSE_BALL_PASSES : BALL_PASSES)
                     ? EB_NOT_REACHED
                     : select_and_enclose(s, problem, &thin);
        s->passes++;
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

static eb_status prove_dense(ebi_problem *problem, eb_ctx *ctx)
{
    const eb_status status = pass(problem, false, ctx);
    ebi_selection *s = problem->kept;
    problem->declined = status == EB_NOT_REACHED || status == EB_ERR_LIMIT;
    if (problem->declined && !problem->query.pencil && s->search.start.entries) {
        hand_over(&s->search.start, problem);
    }
    return problem->declined ? EB_OK : status;
}

/* Where no other way has the memory, what is known of the selected values is the answer. */
static eb_status give_up(const ebi_selection *s, ebi_problem *problem, eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    if (query->select == EB_SELECT_INDEX) {
        ebi_enclosure_move(&problem->enclosure, query->first, query->first + query->count);
    } else {
        const ebi_fencing ends = ebi_selection_fencing(s->end, s, problem);
        ebi_fence_in(&problem->enclosure, &ends);
    }
    eb_mat_clear(&problem->x);
    if (!s->searching) {
        return EB_NOT_REACHED;
    }
    return ebi_fail(ctx, EB_NOT_REACHED,
                    "the selected eigenvalues are not told from their neighbours%s, and the matrix "
                    "is too large for its whole spectrum",
                    query->vectors ? " (without vectors, a cluster may have any size)" : "");
}

static eb_status prove_sparse(ebi_problem *problem, eb_ctx *ctx)
{
    const eb_status status = pass(problem, true, ctx);
    if (status == EB_OK && has_radii(problem)) {
        ebi_error_clear(&problem->shares);
        ebi_exact_bound_radii(problem->shares.radii, problem->a, EBI_HERMITIAN);
        ebi_bound_spectrum_below(problem->norm, &problem->enclosure, problem->a,
                                 problem->query.pencil);
        ebi_expect_rounding(&problem->shares, problem->norm, ctx->bits);
    }
    if (status != EB_NOT_REACHED && status != EB_ERR_LIMIT) {
        return status;
    }
    problem->declined = problem->declined || ebi_sparse_may_decline(problem, ctx);
    if (problem->declined) {
        return EB_OK;
    }
    return status == EB_NOT_REACHED ? give_up(problem->kept, problem, ctx) : status;
}

const ebi_way ebi_way_selected = {applies, .prove = prove_dense};
const ebi_way ebi_way_sparse = {ebi_sparse_applies, .prove = prove_sparse};
