/* The selection in sparse storage: when it serves, what memory it takes, and how it finds values.
 */
#include <stdio.h>

#include "core/process/memory.h"
#include "factor/sparse/layout.h"
#include "matrix/shape.h"
#include "solve/enclose/selected/state.h"
#include "solve/enclose/way.h"

enum { FILL_SHARE = 8 }; /* sparse factors pay while they hold at most n^2 over this */

static bool is_forced(const eb_ctx *ctx)
{
    return ctx->cutoff[EBI_CUTOFF_SPARSE] == 1;
}

bool ebi_sparse_suits(const eb_exact *a, const eb_ctx *ctx)
{
    return is_forced(ctx) ||
           (ebi_min(a->rows, a->cols) >= ctx->cutoff[EBI_CUTOFF_SPARSE] && ebi_exact_is_sparse(a));
}

static bool is_sparse(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_exact *b = problem->query.pencil;
    return ebi_sparse_suits(problem->a, ctx) && (!b || ebi_sparse_suits(b, ctx));
}

/* A band is reduced in about n^2 w steps, however many values are wanted. */
slong ebi_selection_most(const ebi_selection *s, const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_exact *a = problem->a;
    const slong most = ebi_selection_limit(a->rows, ctx);
    return (!s || s->layout) && ebi_way_sliced.applies(problem, ctx)
               ? ebi_min(most, a->rows * a->bandwidth / ctx->cutoff[EBI_CUTOFF_BAND_COUNTS] - 2)
               : most;
}

/* Sturm counts cost less than any factorization. */
bool ebi_sparse_applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    if (!ebi_way_selected.applies(problem, ctx) || !is_sparse(problem, ctx)) {
        return false;
    }
    const bool sturm = ebi_way_sliced.applies(problem, ctx) &&
                       (problem->a->bandwidth <= 1 || ebi_exact_hub(problem->a) != EBI_NO_HUB);
    return !sturm && (query->select == EB_SELECT_INDEX ? query->count : 1) <=
                         ebi_selection_most(NULL, problem, ctx);
}

/* The search keeps each vector, and the certificate a copy and two or five vectors of balls. */
static double vectors_bytes(const ebi_problem *problem, slong count, slong bits)
{
    const eb_exact *b = problem->query.pencil;
    const double planes = ebi_problem_field(problem) == EB_COMPLEX ? 2 : 1;
    const double number = ebi_mat_bytes(1, 1, ebi_problem_field(problem), bits);
    const double ball = sizeof(acb_struct) + planes * (16 + (double)bits / 8);
    const double each = b ? 4 * number + 5 * ball : 2 * number + 2 * ball;
    const double polishing = (double)problem->a->rows * (8 * number + 64);
    return fmax((double)problem->a->rows * (double)count * each, polishing) + polishing / 2 +
           ebi_sparse_bytes(problem->a, bits) + (b ? ebi_sparse_bytes(b, bits) : 0);
}

/* The vectors carry about half a limb beyond the attempt's bits. */
static slong vector_bits(slong bits)
{
    return (bits + FLINT_BITS / 2) | (FLINT_BITS - 1);
}

eb_status ebi_sparse_check_memory(const ebi_selection *s, const ebi_problem *problem, slong count,
                                  eb_ctx *ctx)
{
    const ebi_form form = {problem->a, problem->query.pencil, .layout = s->layout};
    const double of_b = s->b.factor ? ebi_layout_bytes(&s->b.factor->form, s->b.factor->bits) : 0;
    const double bytes = vectors_bytes(problem, count, vector_bits(ctx->bits)) +
                         ebi_layout_bytes(&form, EBI_DOUBLES);
    char what[64];
    (void)snprintf(what, sizeof what, "the selection of %ld value%s", count, count == 1 ? "" : "s");
    return ebi_check_memory(ctx, bytes + of_b, what);
}

eb_status ebi_problem_advise(const ebi_problem *problem, eb_status status, eb_ctx *ctx)
{
    enum { MOST_ADVISED = 100, MEGABYTE = 1000000 };
    const eb_query *query = &problem->query;
    if (status != EB_ERR_LIMIT || problem->a->rows != problem->a->cols ||
        !is_sparse(problem, ctx) || (query->pencil && query->pencil->rows != problem->a->rows)) {
        return status;
    }
    eb_ctx automatic = *ctx;
    automatic.method = EB_METHOD_AUTO;
    const slong asked = query->select == EB_SELECT_INDEX ? query->count : problem->a->rows;
    const slong bits = vector_bits(ctx->goal_bits + FLINT_BITS);
    slong count = ebi_min(MOST_ADVISED, ebi_selection_limit(problem->a->rows, &automatic));
    while (count > 0 &&
           (count >= asked || !ebi_memory_fits(ctx, 2 * vectors_bytes(problem, count, bits)))) {
        count /= 2;
    }
    return count == 0 ? status
                      : ebi_fail(ctx, status,
                                 "%s; the matrix is sparse, and a selection such as --lowest %ld "
                                 "needs about %.0f MB beside a sparse factor",
                                 eb_ctx_message(ctx), count,
                                 ceil(vectors_bytes(problem, count, bits) / MEGABYTE));
}

static bool dense_fits(const ebi_problem *problem, const eb_ctx *ctx)
{
    enum { COPIES = 5 };
    const slong n = problem->a->rows;
    return ebi_memory_fits(
        ctx, COPIES * ebi_mat_bytes(n, n, ebi_problem_field(problem), vector_bits(ctx->bits)));
}

bool ebi_sparse_may_decline(const ebi_problem *problem, const eb_ctx *ctx)
{
    return ebi_way_sliced.applies(problem, ctx) || dense_fits(problem, ctx);
}

bool ebi_problem_is_small(const ebi_problem *problem)
{
    const ebi_selection *s = problem->kept;
    return !s || !s->layout || problem->a->rows <= EBI_SMALL_ORDER;
}

eb_status ebi_sparse_begin(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx)
{
    const eb_exact *b = problem->query.pencil;
    const double n = (double)problem->a->rows;
    eb_status status = ebi_layout_new(&s->layout, problem->a, b, ctx);
    if (status != EB_OK) {
        return status;
    }
    if (!is_forced(ctx) && FILL_SHARE * s->layout->order.fill > n * n && dense_fits(problem, ctx)) {
        return EB_NOT_REACHED;
    }
    ebi_tally(ctx, s->layout->order.nested ? "ordering by METIS" : "ordering by AMD", 1);
    ebi_tally(ctx, "fill", (uint64_t)s->layout->fill);
    status = ebi_layout_check(&(ebi_form){problem->a, b, .layout = s->layout}, EBI_DOUBLES, ctx);
    if (status == EB_OK && problem->query.select == EB_SELECT_INDEX) {
        status = ebi_sparse_check_memory(s, problem, problem->query.count, ctx);
    }
    return status == EB_OK && b ? ebi_layout_new(&s->b.layout, b, NULL, ctx) : status;
}

eb_status ebi_sparse_find(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx)
{
    ebi_landmark known[2] = {{0}};
    for (int side = 0; side < 2; side++) {
        if (s->end[side]) {
            known[side] = (ebi_landmark){side ? problem->query.high : problem->query.low,
                                         ebi_inertia_proof_count(s->end[side])};
        }
    }
    const eb_status status =
        ebi_sparse_check_memory(s, problem, s->search.stop - s->search.first, ctx);
    return status == EB_OK ? ebi_search_scan(&s->search, ebi_selection_range(s), known, ctx)
                           : status;
}

const ebi_range *ebi_selection_range(ebi_selection *s)
{
    if (s->range.bounds.rows == 0) {
        s->range = ebi_range_new(&s->search);
    }
    return &s->range;
}
