/* The route for pencils: a congruence M that takes B to about I, then the matrix M* A M. */
#include "solve/enclose/pencil.h"

#include <eigball/function.h>

#include "solve/enclose/point.h"
#include "solve/loop/mode.h"

static eb_field field_of(const ebi_problem *problem)
{
    return problem->a->im || problem->query.pencil->im ? EB_COMPLEX : EB_REAL;
}

/* The kernel's result, in problem->d and problem->x. */
static eb_status approximate(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const bool vectors = problem->query.vectors;
    ebi_ball a = ebi_ball_from_exact(problem->a, EBI_HERMITIAN, ctx);
    ebi_ball b = ebi_ball_from_exact(problem->query.pencil, EBI_HERMITIAN, ctx);
    problem->d = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    problem->x = ebi_mat_new(n, vectors ? n : 0, field_of(problem), ctx->bits);
    const eb_status status =
        eb_diagonalize_pencil(&problem->d, vectors ? &problem->x : NULL, &a.mid, &b.mid, ctx);
    ebi_ball_clear(&a);
    ebi_ball_clear(&b);
    return ebi_check_pencil_run(status, problem->query.pencil, ctx);
}

/* From the enclosure of C. The radii of B weigh on each value in proportion to it, so the least one
 * that is not exactly 0 is the last to settle. While a ball holds 0 they cannot be blamed. */
static void apportion(ebi_problem *problem, const ebi_ball *c, const ebi_error *defect,
                      const eb_ctx *ctx)
{
    const ebi_enclosure *e = &problem->enclosure;
    mag_ptr size = ebi_mag_vec(2);
    mag_ptr least = size + 1;
    mag_inf(least);
    for (slong k = 0; k < e->count; k++) {
        if (!arb_is_zero(e->values + k)) {
            arb_get_mag_lower(size, e->values + k);
            mag_min(least, least, size);
        }
    }
    eb_mat_bound_norm(size, &c->mid);
    if (mag_is_inf(least)) {
        /* A is 0, so only the vectors are uncertain, on a scale of their own. */
        mag_one(size);
        mag_one(least);
    }
    mag_set(problem->radii, c->error.radii);
    mag_addmul(problem->radii, defect->radii, least);
    mag_set_ui_2exp_si(least, (ulong)(16 * e->count), -ctx->bits);
    mag_add(least, least, defect->rounding);
    mag_set(problem->rounding, c->error.rounding);
    mag_addmul(problem->rounding, least, size);
    _mag_vec_clear(size, 2);
}

static ebi_certify_goal vector_goal(const ebi_problem *problem)
{
    if (!problem->query.vectors) {
        return EBI_CERTIFY_VALUES;
    }
    return problem->coarse ? EBI_CERTIFY_COARSE : EBI_CERTIFY_VECTORS;
}

/* With M = L^-*. */
static eb_status enclose(ebi_problem *problem, eb_ctx *ctx)
{
    eb_mat m;
    ebi_error defect = {0};
    eb_status status = EB_OK;
    if (ebi_definite_basis(&m, &defect, problem->query.pencil, ctx)) {
        ebi_ball c = ebi_congruence(problem->a, &m, ctx);
        status = ebi_enclose_ball(problem, &c, problem->query.vectors, vector_goal(problem), ctx);
        if (status == EB_OK && problem->query.pencil->radius) {
            /* The zeros are those of A, whatever B is, and `apportion` must know them. */
            status = ebi_settle(&(ebi_mark){.point = &(fmpq){0, 1}}, problem, ctx);
        }
        if (status != EB_OK || !problem->query.vectors) {
            eb_mat_clear(&problem->x);
        }
        apportion(problem, &c, &defect, ctx);
        ebi_certify_pencil(&problem->enclosure, &problem->x, &m, &defect, ctx);
        ebi_problem_set_norm(problem);
        ebi_ball_clear(&c);
    } else {
        status = ebi_check_definite(problem->query.pencil, EBI_PENCIL_B, ctx);
    }
    eb_mat_clear(&m);
    ebi_error_clear(&defect);
    return status;
}

/* With M the run's own vectors, so that the identity nearly diagonalizes M* A M. */
static eb_status certify_run(ebi_problem *problem, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx));
    eb_mat m = problem->x;
    ebi_error defect = {0};
    eb_status status = EB_OK;
    if (ebi_certify_definite(&defect, problem->query.pencil, &m, &certifier)) {
        ebi_ball c = ebi_congruence(problem->a, &m, &certifier);
        mag_t error;
        mag_init(error);
        ebi_error_total(error, &c.error);
        problem->x = ebi_mat_new(m.rows, m.rows, eb_mat_field(&m), ctx->bits);
        ebi_mat_identity(&problem->x);
        ebi_certify_pairs(&problem->enclosure, &c.mid, error, &problem->d, &problem->x,
                          vector_goal(problem), &certifier);
        ebi_certify_pencil(&problem->enclosure, &problem->x, &m, &defect, &certifier);
        ebi_problem_set_norm(problem);
        mag_clear(error);
        ebi_ball_clear(&c);
        eb_mat_clear(&m);
    } else {
        status = ebi_check_definite(problem->query.pencil, EBI_PENCIL_B, ctx);
    }
    ebi_error_clear(&defect);
    return status;
}

eb_status ebi_route_pencil(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const double bytes = 10 * ebi_mat_bytes(n, n, field_of(problem), ebi_certifier_bits(ctx));
    eb_status status = ebi_check_memory(ctx, bytes, "the pencil");
    if (status != EB_OK) {
        return status;
    }
    ebi_problem_clear(problem);
    *problem = (ebi_problem){.a = problem->a, .query = problem->query, .coarse = problem->coarse};
    ebi_enclosure_init(&problem->enclosure, 0, n);
    if (ctx->certify && ctx->goal != EBI_GOAL_BITS) {
        return enclose(problem, ctx);
    }
    status = approximate(problem, ctx);
    if (status == EB_OK && ctx->certify) {
        status = certify_run(problem, ctx);
    }
    ebi_recentre_values(&problem->enclosure, &problem->d);
    return status;
}
