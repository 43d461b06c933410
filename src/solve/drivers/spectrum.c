/* The driver for eigenvalues and eigenvectors. */
#include "solve/enclose/problem.h"

#include "solve/enclose/few_vectors.h"
#include "solve/enclose/point.h"

typedef struct {
    ebi_problem problem;
    ebi_mark zero, low, high;
    slong first, end; /* the selected indices */
} search;

/* The first index from `first` on that may be at or above the lower end, and one past the last that
 * may be at or below the upper end. */
static void select_interval(search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    arb_t ball;
    arb_init(ball);
    for (slong k = 0; k < enclosure->count; k++) {
        arb_set(ball, enclosure->values + k);
        if (!ctx->certify) {
            mag_zero(arb_radref(ball));
        }
        if (s->low.point && ebi_side(ball, s->low.point) < 0) {
            s->first = enclosure->first + k + 1;
        }
        if (s->high.point && ebi_side(ball, s->high.point) > 0) {
            s->end = ebi_min(s->end, enclosure->first + k);
        }
    }
    s->end = ebi_max(s->end, s->first);
    arb_clear(ball);
}

/* Sets the selected indices; *deficit is unknown while an end of the interval is undecided. */
static eb_status select_indices(search *s, slong *deficit, eb_ctx *ctx)
{
    const eb_query *query = &s->problem.query;
    s->first = s->problem.enclosure.first;
    s->end = s->first + s->problem.enclosure.count;
    *deficit = 0;
    if (query->select == EB_SELECT_INDEX) {
        s->first = query->first;
        s->end = query->first + query->count;
    }
    if (query->select != EB_SELECT_INTERVAL) {
        return EB_OK;
    }
    select_interval(s, ctx);
    ebi_mark *const ends[] = {&s->low, &s->high};
    eb_status status = EB_OK;
    for (int side = 0; side < 2 && status == EB_OK && ctx->certify; side++) {
        if (ends[side]->point) {
            status = ebi_settle(ends[side], &s->problem, ctx);
            *deficit = ends[side]->settled ? *deficit : EBI_DEFICIT_UNKNOWN;
        }
    }
    return status;
}

/* The selected values that a relative goal cannot be met for unless they are proved to be 0. */
static bool needs_zeros(const search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    const bool relative =
        ctx->goal == EBI_GOAL_DIGITS || (ctx->goal == EBI_GOAL_EPS && mag_is_zero(s->problem.norm));
    for (slong i = s->first; relative && i < s->end; i++) {
        arb_srcptr value = enclosure->values + i - enclosure->first;
        if (arb_contains_zero(value) && !arb_is_zero(value)) {
            return true;
        }
    }
    return false;
}

static slong measure_deficit(const search *s, const eb_ctx *ctx)
{
    const ebi_problem *problem = &s->problem;
    const ebi_enclosure *enclosure = &problem->enclosure;
    mag_t size;
    mag_init(size);
    slong deficit = 0;
    for (slong k = s->first - enclosure->first; k < s->end - enclosure->first; k++) {
        deficit = ebi_max(deficit, ebi_value_deficit(enclosure->values + k, problem->norm, ctx));
        if (problem->query.vectors) {
            mag_one(size);
            deficit = ebi_max(deficit, ebi_deficit(enclosure->vector_radius + k, size, ctx));
        }
    }
    mag_clear(size);
    return deficit;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    s->first = s->end = 0;
    eb_status status = ebi_problem_enclose(&s->problem, ctx);
    const slong count = s->problem.enclosure.count;
    if (status == EB_OK || (status == EB_NOT_REACHED && count > 0)) {
        const eb_status selected = select_indices(s, deficit, ctx);
        status = selected == EB_OK ? status : selected;
    }
    if (status == EB_OK && ctx->certify && needs_zeros(s, ctx)) {
        status = ebi_settle(&s->zero, &s->problem, ctx);
    }
    if (status != EB_OK || !ctx->certify) {
        return status;
    }
    *deficit = ebi_max(*deficit, measure_deficit(s, ctx));
    return *deficit > 0 ? ebi_check_radii(s->problem.rounding, s->problem.radii, ctx) : EB_OK;
}

void eb_spectrum_init(eb_spectrum *spectrum)
{
    *spectrum = (eb_spectrum){0};
    acb_mat_init(spectrum->vectors, 0, 0);
}

void eb_spectrum_clear(eb_spectrum *spectrum)
{
    _arb_vec_clear(spectrum->values, spectrum->count);
    flint_free(spectrum->cluster);
    acb_mat_clear(spectrum->vectors);
    eb_spectrum_init(spectrum);
}

static void deliver_vectors(acb_mat_t out, const search *s, const eb_ctx *ctx)
{
    const ebi_problem *problem = &s->problem;
    const slong offset = s->first - problem->enclosure.first;
    if (problem->x.cols == problem->enclosure.count && problem->x.rows == problem->a->rows) {
        const eb_mat columns = ebi_mat_columns(&problem->x, offset, s->end - s->first);
        ebi_mat_get_balls(out, &columns, problem->enclosure.vector_radius + offset, ctx);
    } else {
        acb_mat_indeterminate(out);
    }
}

static void deliver(eb_spectrum *out, search *s)
{
    ebi_enclosure *enclosure = &s->problem.enclosure;
    out->first = s->first;
    out->count = s->end - s->first;
    out->values = ebi_arb_vec(out->count);
    out->cluster = ebi_alloc(out->count, sizeof *out->cluster);
    out->cluster_end = ebi_enclosure_cluster_end(enclosure, s->end);
    for (slong k = 0; k < out->count; k++) {
        arb_swap(out->values + k, enclosure->values + s->first - enclosure->first + k);
        out->cluster[k] = enclosure->cluster[s->first - enclosure->first + k];
    }
}

static eb_status check_output_memory(const eb_exact *a, slong columns, eb_ctx *ctx)
{
    const double entry = (double)sizeof(acb_struct) + (double)ctx->goal_bits / 4;
    return ebi_check_memory(ctx, (double)a->rows * (double)columns * entry,
                            "the matrix of eigenvectors");
}

/* The vectors to allow for at the start. An interval that may hold few is counted first. */
static slong expected_columns(const ebi_problem *problem, const eb_ctx *ctx)
{
    if (problem->query.select == EB_SELECT_INDEX) {
        return problem->query.count;
    }
    return ebi_route_selected_applies(problem, ctx) ? 0 : problem->a->rows;
}

/* `vectors` is the caller's matrix of the right shape, or NULL for out->vectors. */
static eb_status solve(eb_spectrum *out, acb_mat_struct *vectors, const eb_exact *a,
                       const eb_query *query, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const fmpq zero = {0, 1};
    search s = {.zero.point = &zero, .low.point = query->low, .high.point = query->high};
    eb_spectrum_clear(out);
    eb_status status = ebi_problem_init(&s.problem, a, query, ctx);
    s.problem.coarse = true;
    if (status == EB_OK && query->vectors) {
        status = check_output_memory(a, expected_columns(&s.problem, ctx), ctx);
    }
    if (status == EB_OK && a->rows > 0) {
        status = ebi_raise_precision(attempt, &s, ebi_problem_guard_bits(&s.problem, ctx), ctx);
    }
    const bool placed = (!s.low.point || s.low.settled) && (!s.high.point || s.high.settled);
    if (status == EB_NOT_REACHED && query->select == EB_SELECT_INTERVAL && !placed) {
        (void)ebi_fail(ctx, status, "%s; a value that may lie outside the interval is included",
                       eb_ctx_message(ctx));
    }
    if ((status == EB_OK || status == EB_NOT_REACHED) && query->vectors &&
        check_output_memory(a, s.end - s.first, ctx) != EB_OK) {
        status = EB_ERR_LIMIT;
    }
    if (status == EB_OK || status == EB_NOT_REACHED) {
        deliver(out, &s);
        if (query->vectors && !vectors) {
            acb_mat_clear(out->vectors);
            acb_mat_init(out->vectors, a->rows, out->count);
            vectors = out->vectors;
        }
        if (query->vectors) {
            deliver_vectors(vectors, &s, ctx);
        }
    }
    ebi_problem_clear(&s.problem);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_spectrum_solve(eb_spectrum *out, const eb_exact *a, const eb_query *query, eb_ctx *ctx)
{
    return solve(out, NULL, a, query, ctx);
}

static eb_status solve_all(arb_ptr values, acb_mat_struct *vectors, const eb_exact *a, eb_ctx *ctx)
{
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    const eb_status status = solve(&spectrum, vectors, a, &(eb_query){.vectors = vectors}, ctx);
    for (slong k = 0; k < a->rows && a->rows == a->cols; k++) {
        if (k < spectrum.count) {
            arb_swap(values + k, spectrum.values + k);
        } else {
            arb_zero_pm_inf(values + k);
        }
    }
    eb_spectrum_clear(&spectrum);
    return status;
}

eb_status eb_eigvals(arb_ptr values, const eb_exact *a, eb_ctx *ctx)
{
    return solve_all(values, NULL, a, ctx);
}

eb_status eb_eig(arb_ptr values, acb_mat_t vectors, const eb_exact *a, eb_ctx *ctx)
{
    if (acb_mat_nrows(vectors) != a->rows || acb_mat_ncols(vectors) != a->rows) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the matrix of eigenvectors must be %ld x %ld",
                        a->rows, a->rows);
    }
    return solve_all(values, vectors, a, ctx);
}
