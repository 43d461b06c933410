/* The driver for eigenvalues and eigenvectors. */
#include "solve/drivers/spectrum.h"

#include "core/process/memory.h"
#include "matrix/exact/bytes.h"
#include "solve/enclose/problem.h"
#include "solve/loop/rounds.h"

typedef struct {
    ebi_problem problem;
    ebi_point zero, low, high;
    slong first, end;    /* the selected indices */
    const slong *within; /* unless NULL, they grow to whole clusters within these two */
} search;

/* Uncoupled blocks find no vector that is not selected. */
static void take_clusters(search *s)
{
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    if (s->within && s->problem.query.vectors && !s->problem.blocks && s->first < s->end) {
        const slong start = enclosure->cluster[s->first - enclosure->first];
        s->first = ebi_max(ebi_max(start, enclosure->first), s->within[0]);
        s->end = ebi_min(ebi_enclosure_cluster_end(enclosure, s->end), s->within[1]);
    }
}

/* Sets the selected indices. An interval takes all that may lie inside it: by their balls, or with
 * `bare` by their midpoints. */
static void select_indices(search *s, bool bare)
{
    const eb_query *query = &s->problem.query;
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    s->first = query->select == EB_SELECT_INDEX ? query->first : enclosure->first;
    s->end = s->first + (query->select == EB_SELECT_INDEX ? query->count : enclosure->count);
    for (int side = 0; side < 2; side++) {
        const fmpq *point = side ? s->high.value : s->low.value;
        slong below = s->first;
        slong end = s->end;
        if (point && bare) {
            ebi_problem_bare_indices(&below, &end, &s->problem, point);
        } else if (point) {
            ebi_open_indices(&below, &end, enclosure, point);
        }
        *(side ? &s->end : &s->first) = side ? ebi_max(end, s->first) : below;
    }
    take_clusters(s);
}

static bool ends_are_placed(const search *s)
{
    return (!s->low.value || s->low.placed) && (!s->high.value || s->high.placed);
}

/* With `pin`, the values at an end become exact. */
static eb_status place_ends(search *s, bool pin, eb_ctx *ctx)
{
    ebi_problem *problem = &s->problem;
    ebi_point *const ends[] = {&s->low, &s->high};
    eb_status status = EB_OK;
    for (int side = 0; side < 2 && status == EB_OK; side++) {
        if (ends[side]->value) {
            status = pin ? ebi_problem_place(problem, ends[side], ctx)
                         : ebi_point_place(ends[side], &problem->enclosure, problem->a,
                                           problem->query.pencil, ctx);
        }
    }
    return status;
}

/* The selected values that a relative goal cannot be met for unless they are proved to be 0. */
static bool needs_zeros(const search *s, const eb_ctx *ctx)
{
    const ebi_enclosure *enclosure = &s->problem.enclosure;
    const bool relative = ctx->goal == EBI_GOAL_DIGITS || mag_is_zero(s->problem.norm);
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
    slong deficit = ends_are_placed(s) ? 0 : EBI_DEFICIT_UNKNOWN;
    for (slong k = s->first - enclosure->first; k < s->end - enclosure->first; k++) {
        deficit = ebi_max(deficit, ebi_value_deficit(enclosure->values + k, problem->norm, ctx));
        if (problem->query.vectors) {
            deficit = ebi_max(deficit, ebi_deficit(enclosure->vector_radius + k, NULL, ctx));
        }
    }
    return deficit;
}

/* Whether a pass that ended so has left balls, if only infinite ones, to select from. */
static bool left_balls(const search *s, eb_status status)
{
    return status == EB_OK || (status == EB_NOT_REACHED && s->problem.enclosure.count > 0);
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    s->first = s->end = 0;
    eb_status status = ebi_problem_enclose(&s->problem, ctx);
    if (left_balls(s, status)) {
        select_indices(s, false);
    }
    if (status == EB_OK) {
        status = place_ends(s, true, ctx);
    }
    if (status == EB_OK && needs_zeros(s, ctx)) {
        status = ebi_problem_place(&s->problem, &s->zero, ctx);
    }
    if (status != EB_OK) {
        return status;
    }
    *deficit = measure_deficit(s, ctx);
    return ebi_check_radii(*deficit, &s->problem.shares, ctx);
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    search *s = state;
    const slong guard_bits = ebi_problem_guard_bits(&s->problem, ctx);
    const eb_status status = ebi_raise_precision(attempt, s, guard_bits, ctx);
    return status == EB_NOT_REACHED && ebi_problem_leave_selection(&s->problem)
               ? ebi_raise_precision(attempt, s, guard_bits, ctx)
               : status;
}

static eb_status run(void *state, eb_ctx *ctx)
{
    search *s = state;
    const eb_status status = ebi_problem_run(&s->problem, ctx);
    if (left_balls(s, status)) {
        select_indices(s, status == EB_OK);
    }
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    return ebi_problem_refer(&((search *)state)->problem, ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    search *s = state;
    eb_status status = ebi_problem_measure(&s->problem, ctx);
    select_indices(s, false);
    if (status == EB_OK) {
        status = place_ends(s, false, ctx);
    }
    *deficit = measure_deficit(s, ctx);
    return status;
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

/* The balls, and until they exist the vectors that they will come from. */
static eb_status check_output_memory(const ebi_problem *problem, slong columns, bool solved,
                                     eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_field field = ebi_problem_field(problem);
    const slong bits = ebi_max(problem->x.bits, ctx->goal_bits);
    const double vectors = solved ? 0 : ebi_mat_bytes(n, columns, field, bits);
    return ebi_check_further_memory(ctx, vectors + ebi_balls_bytes(n, columns, field, bits),
                                    "the matrix of eigenvectors");
}

/* The vectors to allow for at the start. An interval that may hold few is counted first. */
static slong expected_columns(const ebi_problem *problem, const eb_ctx *ctx)
{
    if (problem->query.select == EB_SELECT_INDEX) {
        return problem->query.count;
    }
    const bool all = problem->query.select == EB_SELECT_ALL || ebi_problem_takes_all(problem, ctx);
    return all ? problem->a->rows : 0;
}

/* `vectors` is the caller's matrix of the right shape, or NULL for out->vectors. */
static eb_status solve(eb_spectrum *out, acb_mat_struct *vectors, const eb_exact *a,
                       const eb_query *query, const slong *within, eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(query->pencil)) {
        ebi_rounds r = {.given = {a, query->pencil}};
        while (ebi_next_round(&r, ctx)) {
            eb_query own = *query;
            own.pencil = r.input[1];
            r.status = solve(out, vectors, r.input[0], &own, within, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, query->pencil);
    ctx = &capped;
    const fmpq zero = {0, 1};
    const bool interval = query->select == EB_SELECT_INTERVAL;
    search s = {.zero.value = &zero,
                .low.value = interval ? query->low : NULL,
                .high.value = interval ? query->high : NULL,
                .within = within};
    eb_spectrum_clear(out);
    eb_status status = ebi_problem_init(&s.problem, a, query, ctx);
    s.problem.coarse = s.problem.scattered = true;
    if (status == EB_OK && query->vectors) {
        status = check_output_memory(&s.problem, expected_columns(&s.problem, ctx), false, ctx);
    }
    if (status == EB_OK && a->rows > 0) {
        const slong guard_bits = ebi_problem_guard_bits(&s.problem, ctx);
        status = ebi_dispatch(&(ebi_driver){prove, run, guard_bits, refer, measure}, &s, ctx);
    }
    if (status == EB_NOT_REACHED && !ends_are_placed(&s)) {
        (void)ebi_fail(ctx, status, "%s; a value that may lie outside the interval is included",
                       eb_ctx_message(ctx));
    }
    if (ebi_answered(status) && query->vectors &&
        check_output_memory(&s.problem, s.end - s.first, true, ctx) != EB_OK) {
        status = EB_ERR_LIMIT;
    }
    if (ebi_answered(status)) {
        deliver(out, &s);
        if (query->vectors && !vectors) {
            acb_mat_clear(out->vectors);
            ebi_problem_take_vectors(out->vectors, &s.problem, s.first, out->count, ctx);
        } else if (query->vectors) {
            ebi_problem_get_vectors(vectors, &s.problem, s.first, ctx);
        }
    }
    status = ebi_problem_advise(&s.problem, status, ctx);
    ebi_problem_clear(&s.problem);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_spectrum_solve(eb_spectrum *out, const eb_exact *a, const eb_query *query, eb_ctx *ctx)
{
    return solve(out, NULL, a, query, NULL, ctx);
}

eb_status ebi_spectrum_solve_clusters(eb_spectrum *out, const eb_exact *a, const eb_query *query,
                                      const slong within[2], eb_ctx *ctx)
{
    return solve(out, NULL, a, query, within, ctx);
}

static eb_status solve_all(arb_ptr values, acb_mat_struct *vectors, const eb_exact *a, eb_ctx *ctx)
{
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    const eb_status status =
        solve(&spectrum, vectors, a, &(eb_query){.vectors = vectors}, NULL, ctx);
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
