/* The way to a few eigenvectors of a tridiagonal matrix: values by slicing, vectors by inverse
 * iteration, and their proof from the gaps between the balls. It encloses the whole clusters of the
 * selected values, and declines where these are many or the iteration fails. */
#include "certify/applications/derived.h"
#include "certify/counts/vectors.h"
#include "matrix/partition.h"
#include "matrix/shape.h"
#include "solve/enclose/sliced.h"
#include "tridiagonal/slicing/inverse_iteration.h"

/* Indices first .. stop - 1. */
typedef struct {
    slong first, stop;
} window;

static bool are_few(slong count, const ebi_problem *problem, const eb_ctx *ctx)
{
    return count <= problem->a->rows / ctx->cutoff[EBI_CUTOFF_FEW_VECTORS];
}

/* How many vectors the clusters of a selection may come to. Uncoupled blocks need only the selected
 * ones, so there it is not many more. */
static slong most_vectors(window w, const ebi_problem *problem, const eb_ctx *ctx)
{
    enum { SPARE = 8 };
    const slong few = problem->a->rows / ctx->cutoff[EBI_CUTOFF_FEW_VECTORS];
    ebi_partition partition;
    const bool splits = problem->scattered && ebi_partition_find(&partition, problem->a, NULL);
    if (splits) {
        ebi_partition_clear(&partition);
    }
    return splits ? ebi_min(few, 2 * (w.stop - w.first) + SPARE) : few;
}

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    if (!query->vectors || query->pencil || problem->a->bandwidth > 1 ||
        ebi_ctx_method(ctx) != EB_METHOD_AUTO) {
        return false;
    }
    return query->select == EB_SELECT_INTERVAL ||
           (query->select == EB_SELECT_INDEX && are_few(query->count, problem, ctx));
}

static eb_status check_memory(const ebi_problem *problem, window w, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const slong count = w.stop - w.first;
    const slong bits = ctx->bits + EBI_ITERATION_GUARD;
    const eb_field field = ebi_exact_field(problem->a);
    const double bytes = ebi_mat_bytes(n, count, field, bits) +
                         fmax(ebi_mat_bytes(n, EBI_ITERATION_VECTORS + count, EB_REAL, bits),
                              ebi_certify_selected_bytes(n, count, field, bits));
    return ebi_check_memory(ctx, bytes, "the selected eigenvectors");
}

static eb_status find_selection(window *w, ebi_problem *problem, eb_ctx *ctx)
{
    if (problem->query.select == EB_SELECT_INDEX) {
        *w = (window){problem->query.first, problem->query.first + problem->query.count};
        return EB_OK;
    }
    ebi_proxy proxy = {0};
    const eb_status status = ebi_choose_proxy(&proxy, problem, ctx);
    *w = (window){problem->enclosure.first, problem->enclosure.first + problem->enclosure.count};
    ebi_proxy_clear(&proxy);
    return status;
}

static eb_status enclose_values(ebi_problem *problem, slong first, slong stop, eb_ctx *ctx)
{
    const eb_query query = problem->query;
    problem->query = (eb_query){.select = EB_SELECT_INDEX, .first = first, .count = stop - first};
    const eb_status status = ebi_way_sliced.prove(problem, ctx);
    ebi_bound_spectrum_below(problem->norm, &problem->enclosure, problem->a, NULL);
    problem->query = query;
    return status;
}

/* Whether the enclosed values of indices i - 1 and i share a cluster. */
static bool joined(const ebi_problem *problem, slong i, const eb_ctx *ctx)
{
    return ebi_values_join(&problem->enclosure, i, problem->coarse ? problem->norm : NULL, ctx);
}

/* Grows the window to whole clusters, and encloses it with a neighbour on each side. Gives up once
 * it holds many values, or their vectors would not fit in memory. */
static eb_status widen(window *w, slong most, ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    for (slong margin = 1; w->stop - w->first <= most; margin *= 2) {
        eb_status status = check_memory(problem, *w, ctx);
        if (status == EB_OK) {
            status = enclose_values(problem, ebi_max(w->first - margin, 0),
                                    ebi_min(w->stop + margin, n), ctx);
        }
        if (status != EB_OK) {
            return status;
        }
        const window known = {problem->enclosure.first,
                              problem->enclosure.first + problem->enclosure.count};
        while (w->first > known.first && joined(problem, w->first, ctx)) {
            w->first--;
        }
        while (w->stop < known.stop && joined(problem, w->stop, ctx)) {
            w->stop++;
        }
        if ((w->first == 0 || w->first > known.first) && (w->stop == n || w->stop < known.stop)) {
            break;
        }
    }
    return EB_OK;
}

/* The eigenvectors of a diagonal matrix are columns of the identity. */
static void pick_units(ebi_problem *problem, const eb_mat *diagonal)
{
    slong *order = ebi_alloc(diagonal->rows, sizeof *order);
    ebi_mat_sort_order(order, diagonal);
    for (slong k = 0; k < problem->enclosure.count; k++) {
        const slong i = order[problem->enclosure.first + k];
        mpfr_set(problem->d.re + k, diagonal->re + i, MPFR_RNDN);
        mpfr_set_ui(eb_mat_re(&problem->x, i, k), 1, MPFR_RNDN);
    }
    flint_free(order);
}

/* Sets problem->d and problem->x for the enclosure's indices; false if that fails. */
static bool find_vectors(ebi_problem *problem, eb_ctx *ctx)
{
    const slong bits = ctx->bits + EBI_ITERATION_GUARD;
    const eb_exact *a = problem->a;
    const ebi_enclosure *enclosure = &problem->enclosure;
    problem->d = ebi_mat_new(enclosure->count, 1, EB_REAL, bits);
    problem->x = ebi_mat_new_large(a->rows, enclosure->count, ebi_exact_field(a), bits, ctx);
    eb_mat d;
    eb_mat e;
    ebi_exact_split(&d, &e, a, EBI_NO_HUB, bits);
    bool found = true;
    if (ebi_mat_exponent(&e) == EBI_NO_EXPONENT) {
        pick_units(problem, &d);
    } else {
        for (slong k = 0; k < enclosure->count; k++) {
            arf_get_mpfr(problem->d.re + k, arb_midref(enclosure->values + k), MPFR_RNDN);
        }
        eb_mat real = ebi_mat_plane(&problem->x, 0);
        ebi_used_method(ctx, "inverse-iteration");
        found = ebi_inverse_iteration(&real, &d, &e, &problem->d, enclosure->cluster, ctx);
        if (found && a->im) {
            ebi_exact_restore_phases(&problem->x, a);
        }
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    return found;
}

static eb_status prove_vectors(ebi_problem *problem, arb_srcptr outside, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, problem->x.bits);
    ebi_expect_rounding(&problem->shares, problem->norm, ctx->bits - EBI_ITERATION_SLACK);
    return ebi_certify_selected(&problem->enclosure, outside, problem->a, problem->shares.radii,
                                &problem->d, &problem->x, &certifier);
}

static eb_status enclose_vectors(ebi_problem *problem, window w, bool proving, eb_ctx *ctx)
{
    eb_status status = check_memory(problem, w, ctx);
    if (status != EB_OK) {
        return status;
    }
    arb_ptr outside = ebi_arb_vec(2);
    ebi_enclosure_trim(&problem->enclosure, outside, w.first, w.stop,
                       problem->coarse ? problem->norm : NULL, ctx);
    problem->declined = !find_vectors(problem, ctx);
    if (!problem->declined && proving) {
        status = prove_vectors(problem, outside, ctx);
    }
    _arb_vec_clear(outside, 2);
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

/* A run proves the values too, since the iteration needs their clusters. */
static eb_status solve(ebi_problem *problem, bool proving, eb_ctx *ctx)
{
    eb_mat_clear(&problem->x);
    eb_mat_clear(&problem->d);
    window w;
    eb_status status = find_selection(&w, problem, ctx);
    if (status != EB_OK) {
        return status;
    }
    if (w.first == w.stop) {
        return enclose_values(problem, w.first, w.stop, ctx);
    }
    const slong most = most_vectors(w, problem, ctx);
    status = widen(&w, most, problem, ctx);
    problem->declined = w.stop - w.first > most;
    return status == EB_OK && !problem->declined ? enclose_vectors(problem, w, proving, ctx)
                                                 : status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    return solve(problem, true, ctx);
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    return solve(problem, false, ctx);
}

const ebi_way ebi_way_few_vectors = {applies, prove, .run = run};
