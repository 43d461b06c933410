/* The driver for a pencil whose A is the positive definite matrix. It solves B x = mu A x. */
#include "certify/applications/reciprocal.h"
#include "solve/enclose/definite.h"
#include "solve/enclose/problem.h"
#include "solve/loop/rounds.h"

/* The reciprocals keep the relative error of mu, and a little more. */
enum { SPARE_BITS = 4 };

/* The inertia of B is proved in every mode, starting at about double precision. */
enum { SIGN_BITS = 24 };

#define NAME_OF_A "A of the pencil"

typedef struct {
    eb_spectrum *out;
    const eb_exact *a;
    eb_query query; /* by index or by interval */
    eb_inertia_counts signs;
    bool decided; /* else `signs` stands in, and nothing is solved */
} task;

/* The solves know A as their B. */
static eb_status rename_matrix(eb_status status, eb_ctx *ctx)
{
    const char *message = eb_ctx_message(ctx);
    const size_t length = strlen(EBI_PENCIL_B);
    return status != EB_OK && strncmp(message, EBI_PENCIL_B, length) == 0
               ? ebi_fail(ctx, status, NAME_OF_A "%s", message + length)
               : status;
}

/* In the context's own mode. */
static eb_status solve(task *t, eb_ctx *ctx)
{
    ebi_reversal reversal;
    ebi_reversal_init(&reversal, t->a, &t->query, &t->signs);
    eb_status status = EB_OK;
    slong bits = 2;
    bool solved = false;
    for (int side = 0; side < 2 && t->decided && ebi_answered(status); side++) {
        if (ebi_reversal_asks(&reversal, side)) {
            const eb_status own = eb_spectrum_solve(reversal.found + side, t->query.pencil,
                                                    reversal.asked + side, ctx);
            status = own == EB_OK ? status : rename_matrix(own, ctx);
            bits = ebi_max(bits, eb_ctx_used_bits(ctx));
            solved = true;
        }
    }
    status = solved ? status : ebi_check_definite(NULL, t->a, NAME_OF_A, ctx);
    if (ebi_answered(status)) {
        ebi_certify_reciprocals(t->out, &reversal, &t->query, &t->signs, status == EB_OK, bits);
    }
    ebi_reversal_clear(&reversal);
    return status;
}

/* A relative goal for mu meets either goal for lambda. Where it is out of reach, the balls may
 * still meet the caller's; but an interval may also have failed to place an end. */
static eb_status prove(void *state, eb_ctx *ctx)
{
    task *t = state;
    eb_ctx relative = ebi_ctx_aiming(ctx, EBI_GOAL_DIGITS, ebi_max(ctx->goal_bits, 0) + SPARE_BITS);
    const eb_status status = solve(t, &relative);
    const bool met = ebi_answered(status) && ebi_spectrum_deficit(t->out, ctx) == 0;
    if (status == EB_OK && !met) {
        return ebi_fail(ctx, EB_NOT_REACHED, "the goal is not reached at the precision cap");
    }
    return met && t->out->count > 0 && t->query.select != EB_SELECT_INTERVAL ? EB_OK : status;
}

static eb_status run(void *state, eb_ctx *ctx)
{
    task *t = state;
    const eb_status status = solve(t, ctx);
    for (slong k = 0; status == EB_OK && k < t->out->count; k++) {
        if (arf_is_zero(arb_midref(t->out->values + k))) {
            return ebi_fail(ctx, EB_NOT_REACHED, "a large value is lost in a run at %ld bits",
                            ctx->bits);
        }
    }
    return status;
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    const eb_status status = solve(state, ctx);
    *deficit = ebi_spectrum_deficit(((task *)state)->out, ctx);
    return status;
}

/* Leaves a selection by index or by interval. Without the signs, that is all that it may mean. */
static eb_status resolve_selection(task *t, const eb_query *given, eb_ctx *ctx)
{
    const slong n = t->a->rows;
    const slong finite = n - t->signs.at;
    if (given->select == EB_SELECT_HIGHEST && given->count > finite) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the %ld highest are out of range: the pencil has %ld finite eigenvalues",
                        given->count, finite);
    }
    if (given->select == EB_SELECT_HIGHEST) {
        t->query.first = finite - given->count;
    } else if (given->select == EB_SELECT_ALL ||
               (given->select == EB_SELECT_INTERVAL && !t->decided)) {
        t->query =
            (eb_query){EB_SELECT_INDEX, 0, n, .vectors = given->vectors, .pencil = t->query.pencil};
    }
    const slong columns = given->vectors && t->query.select == EB_SELECT_INDEX ? t->query.count : 0;
    return ebi_check_memory(ctx, 2.0 * sizeof(acb_struct) * (double)n * (double)columns,
                            "the matrix of eigenvectors");
}

static eb_status find_signs(task *t, eb_ctx *ctx)
{
    eb_ctx aside = ebi_ctx_reference(ctx, SIGN_BITS);
    eb_ctx_set_certify(&aside, true);
    const eb_status status = eb_inertia(&t->signs, t->query.pencil, NULL, NULL, &aside);
    t->decided = status == EB_OK;
    if (!t->decided) {
        t->signs = (eb_inertia_counts){.above = t->a->rows};
    }
    return ebi_answered(status) ? EB_OK : status;
}

eb_status eb_spectrum_solve_definite_a(eb_spectrum *out, const eb_exact *a, const eb_query *query,
                                       eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(query->pencil)) {
        ebi_rounds r = {.given = {a, query->pencil}};
        while (ebi_next_round(&r, ctx)) {
            eb_query own = *query;
            own.pencil = r.input[1];
            r.status = eb_spectrum_solve_definite_a(out, r.input[0], &own, &r.ctx);
        }
        return r.status;
    }
    eb_spectrum_clear(out);
    if (!query->pencil) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the query lacks the B of the pencil");
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, query->pencil);
    ctx = &capped;
    ebi_problem checked;
    eb_status status = ebi_problem_init(&checked, a, query, ctx);
    task t = {out, checked.a, .query = checked.query};
    if (status == EB_OK && a->rows > 0) {
        status = find_signs(&t, ctx);
        status = status == EB_OK ? resolve_selection(&t, query, ctx) : status;
    }
    if (status == EB_OK && a->rows > 0 && t.decided) {
        const slong guard_bits = ebi_problem_guard_bits(&checked, ctx);
        status = ebi_dispatch(&(ebi_driver){prove, run, guard_bits, NULL, measure}, &t, ctx);
    } else if (status == EB_OK && a->rows > 0 && ebi_answered(status = solve(&t, ctx))) {
        status = ebi_fail(ctx, EB_NOT_REACHED,
                          "an eigenvalue of B cannot be told from 0, so the order of the pencil's "
                          "values is unknown");
    }
    if (!ebi_answered(status)) {
        eb_spectrum_clear(out);
    }
    ebi_problem_clear(&checked);
    return ebi_leave(caller, status, ctx);
}
