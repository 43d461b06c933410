/* The way for pencils: a congruence M that takes B to about I, then the matrix M* A M. */
#include "solve/enclose/definite.h"

#include <eigball/function.h>

#include "approximate/diagonalize.h"
#include "certify/dense/whole.h"
#include "certify/recentre.h"
#include "solve/enclose/way.h"

static bool applies(const ebi_problem *problem, __attribute__((unused)) const eb_ctx *ctx)
{
    return problem->query.pencil != NULL;
}

/* Checks the memory, and forgets the last attempt. */
static eb_status begin(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_field field = ebi_problem_field(problem);
    const slong bits = ebi_certifier_bits(ctx);
    /* M, beside the eigenproblem of M* A M. */
    const double bytes = ebi_mat_bytes(n, n, field, bits) + ebi_diagonalize_bytes(n, field, bits);
    const eb_status status = ebi_check_memory(ctx, bytes, "the pencil");
    if (status == EB_OK) {
        eb_mat_clear(&problem->x);
        eb_mat_clear(&problem->d);
        ebi_error_clear(&problem->shares);
        ebi_enclosure_clear(&problem->enclosure);
        ebi_enclosure_init(&problem->enclosure, 0, n);
    }
    return status;
}

static eb_status enclose_congruent(ebi_problem *problem, const eb_mat *m, const ebi_error *defect,
                                   eb_ctx *ctx)
{
    ebi_ball c = ebi_congruence(problem->a, m, ctx);
    eb_status status = ebi_enclose_ball(problem, &c, problem->query.vectors,
                                        ebi_problem_vector_goal(problem), ctx);
    if (status == EB_OK && problem->query.pencil->radius) {
        /* The zeros are those of A, whatever B is, and the shares must know them. */
        status = ebi_problem_place(problem, &(ebi_point){.value = &(fmpq){0, 1}}, ctx);
    }
    if (status != EB_OK || !problem->query.vectors) {
        eb_mat_clear(&problem->x);
    }
    ebi_pencil_shares(&problem->shares, &problem->enclosure, &c, defect);
    ebi_certify_pencil(&problem->enclosure, &problem->x, m, defect, ctx);
    ebi_ball_clear(&c);
    return status;
}

/* With M = L^-*, and the bits that B is known to cost. Sets *factored to whether those sufficed. */
static eb_status try_congruence(bool *factored, ebi_problem *problem, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_at(
        ctx, ebi_max(ebi_min(ctx->bits + problem->lost, ebi_ctx_max_bits(ctx)), ctx->bits));
    eb_status status = begin(problem, &own);
    if (status != EB_OK) {
        return status;
    }
    eb_mat m;
    ebi_error defect = {0};
    *factored = ebi_definite_basis(&m, &defect, problem->query.pencil, &own);
    if (*factored) {
        ebi_used_bits(ctx, own.bits);
        status = enclose_congruent(problem, &m, &defect, &own);
    }
    eb_mat_clear(&m);
    ebi_error_clear(&defect);
    return status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    bool factored = false;
    eb_status status = try_congruence(&factored, problem, ctx);
    if (status == EB_OK && !factored && problem->lost == 0) {
        status = ebi_check_definite(&problem->lost, problem->query.pencil, EBI_PENCIL_B, ctx);
        status = status == EB_OK ? try_congruence(&factored, problem, ctx) : status;
    }
    return status;
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    eb_status status = begin(problem, ctx);
    if (status != EB_OK) {
        return status;
    }
    const slong n = problem->a->rows;
    const bool vectors = problem->query.vectors;
    ebi_ball a = ebi_ball_from_exact(problem->a, EBI_HERMITIAN, ctx);
    ebi_ball b = ebi_ball_from_exact(problem->query.pencil, EBI_HERMITIAN, ctx);
    problem->d = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    problem->x = ebi_mat_new(n, vectors ? n : 0, ebi_problem_field(problem), ctx->bits);
    status = eb_diagonalize_pencil(&problem->d, vectors ? &problem->x : NULL, &a.mid, &b.mid, ctx);
    ebi_enclosure_set_bare(&problem->enclosure, &problem->d);
    ebi_ball_clear(&a);
    ebi_ball_clear(&b);
    return ebi_check_pencil_run(status, problem->query.pencil, ctx);
}

/* With M the run's own vectors, so that the identity nearly diagonalizes M* A M. */
static eb_status check(ebi_problem *problem, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx));
    eb_mat m = problem->x;
    ebi_error defect = {0};
    if (ebi_certify_definite(&defect, problem->query.pencil, &m, &certifier)) {
        ebi_ball c = ebi_congruence(problem->a, &m, &certifier);
        problem->x = ebi_mat_new(m.rows, m.rows, eb_mat_field(&m), ctx->bits);
        ebi_mat_identity(&problem->x);
        ebi_certify_ball(&problem->enclosure, &c, &problem->d, &problem->x,
                         ebi_problem_vector_goal(problem), &certifier);
        ebi_certify_pencil(&problem->enclosure, &problem->x, &m, &defect, &certifier);
        ebi_ball_clear(&c);
        eb_mat_clear(&m);
    }
    ebi_error_clear(&defect);
    return EB_OK;
}

const ebi_way ebi_way_pencil = {applies, prove, run, check};
