/* The choice of route, and the measurement of a run at a fixed precision. */
#include "approximate/diagonalize.h"
#include "solve/enclose/counted.h"
#include "solve/enclose/few_vectors.h"
#include "solve/enclose/pencil.h"
#include "solve/enclose/problem.h"
#include "solve/loop/mode.h"

static eb_status follow_route(ebi_problem *problem, eb_ctx *ctx)
{
    if (problem->query.pencil) {
        return ebi_route_pencil(problem, ctx);
    }
    if (ebi_route_selected_applies(problem, ctx)) {
        return ebi_route_selected(problem, ctx);
    }
    return ebi_route_values_applies(problem, ctx) ? ebi_route_values(problem, ctx)
                                                  : ebi_route_dense(problem, ctx);
}

void ebi_recentre(arb_t ball, const arb_t centre)
{
    if (!arb_is_finite(ball)) {
        arb_zero_pm_inf(ball);
    }
    arb_sub_arf(ball, ball, arb_midref(centre), 2L * MAG_BITS);
    arb_get_mag(arb_radref(ball), ball);
    arf_set(arb_midref(ball), arb_midref(centre));
}

/* Runs the solver at b bits for the indices that `problem` encloses, and centres the balls there.
 */
static eb_status run_and_recentre(ebi_problem *problem, eb_ctx *ctx)
{
    ebi_enclosure *truth = &problem->enclosure;
    ebi_problem run = {.a = problem->a, .query = problem->query};
    if (run.query.select == EB_SELECT_INTERVAL) {
        run.query = (eb_query){EB_SELECT_INDEX, truth->first, truth->count,
                               .pencil = problem->query.pencil};
    }
    eb_ctx solver = *ctx;
    solver.certify = false;
    solver.method = ebi_chosen_method(ctx);
    const eb_status status = follow_route(&run, &solver);
    for (slong k = 0; status == EB_OK && k < truth->count; k++) {
        const slong own = truth->first + k - run.enclosure.first;
        if (own >= 0 && own < run.enclosure.count) {
            ebi_recentre(truth->values + k, run.enclosure.values + own);
        }
    }
    /* A run that broke down achieved nothing, whatever the reference knows. */
    for (slong k = 0; status == EB_NOT_REACHED && k < truth->count; k++) {
        arb_zero_pm_inf(truth->values + k);
    }
    ebi_enclosure_group(truth);
    ebi_problem_clear(&run);
    return status;
}

/* The certificate's own enclosure of the spectrum, for a run whose results carry no evidence. */
static eb_status enclose_for_reference(ebi_problem *problem, eb_ctx *ctx)
{
    eb_ctx reference = ebi_ctx_reference(ctx, ctx->bits + 32);
    reference.bits = ebi_certifier_bits(ctx);
    return follow_route(problem, &reference);
}

/* Vectors that are too poor to prove anything still leave values whose errors can be measured. */
static eb_status measure_values(ebi_problem *problem, eb_ctx *ctx)
{
    ebi_problem truth = {.a = problem->a};
    const eb_status status = enclose_for_reference(&truth, ctx);
    for (slong k = 0; status == EB_OK && k < truth.enclosure.count; k++) {
        ebi_recentre(truth.enclosure.values + k, problem->enclosure.values + k);
        arb_swap(truth.enclosure.values + k, problem->enclosure.values + k);
    }
    ebi_problem_clear(&truth);
    return status;
}

eb_status ebi_problem_enclose(ebi_problem *problem, eb_ctx *ctx)
{
    if (ctx->goal != EBI_GOAL_BITS) {
        return follow_route(problem, ctx);
    }
    if (ctx->certify && !problem->query.vectors) {
        const eb_status status = enclose_for_reference(problem, ctx);
        return status == EB_OK ? run_and_recentre(problem, ctx) : status;
    }
    eb_ctx solver = *ctx;
    solver.method = ebi_chosen_method(ctx);
    eb_status status = follow_route(problem, &solver);
    if (status == EB_OK && ctx->certify && !problem->query.pencil &&
        !_arb_vec_is_finite(problem->enclosure.values, problem->enclosure.count)) {
        const char *method = eb_ctx_used_method(ctx);
        status = measure_values(problem, ctx);
        ebi_used_method(ctx, method);
    }
    return status;
}
