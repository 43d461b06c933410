/* The route through n x n eigenvectors. */
#include "approximate/diagonalize.h"
#include "certify/dense/eigen.h"
#include "solve/enclose/problem.h"

static void keep_approximations(ebi_problem *problem)
{
    for (slong k = 0; k < problem->d.rows; k++) {
        ebi_arb_set_mpfr(problem->enclosure.values + k, problem->d.re + k);
        mag_inf(arb_radref(problem->enclosure.values + k));
    }
}

static void certify(ebi_problem *problem, const eb_mat *a, mag_t error, eb_ctx *ctx)
{
    const ebi_certify_goal goal = !problem->query.vectors ? EBI_CERTIFY_VALUES
                                  : problem->coarse       ? EBI_CERTIFY_COARSE
                                                          : EBI_CERTIFY_VECTORS;
    eb_ctx certifier = ebi_ctx_certifier(ctx, a->bits);
    ebi_enclosure *enclosure = &problem->enclosure;
    ebi_exact_bound_radii(problem->radii, problem->a, EBI_HERMITIAN);
    mag_add(error, error, problem->radii);
    ebi_certify_pairs(enclosure, a, error, &problem->d, &problem->x, goal, &certifier);

    arb_t own;
    arb_init(own);
    for (slong k = 0; ctx->goal == EBI_GOAL_BITS && k < enclosure->count; k++) {
        ebi_arb_set_mpfr(own, problem->d.re + k);
        ebi_recentre(enclosure->values + k, own);
    }
    arb_clear(own);
    ebi_problem_set_norm(problem);
    if (problem->a->radius) {
        eb_mat_bound_norm(problem->rounding, a);
        mag_mul_ui(problem->rounding, problem->rounding, (ulong)(16 * a->rows));
        mag_mul_2exp_si(problem->rounding, problem->rounding, -ctx->bits);
    }
}

eb_status ebi_route_dense(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_field field = ebi_exact_field(problem->a);
    const slong bits = ebi_certifier_bits(ctx);
    eb_status status =
        ebi_check_memory(ctx, ebi_diagonalize_bytes(n, field, bits), "the dense eigenproblem");
    if (status != EB_OK) {
        return status;
    }
    mag_t error;
    mag_init(error);
    eb_mat a = ebi_mat_new_large(n, n, field, ctx->bits, ctx);
    ebi_exact_round(&a, error, problem->a, EBI_HERMITIAN, ctx);
    /* Only the certificate makes full-length values of half-length vectors. */
    const bool half = ctx->certify && !problem->query.vectors;
    const ebi_refine_goal goal = half                                      ? EBI_REFINE_VALUES
                                 : ctx->certify || !problem->query.vectors ? EBI_REFINE_VECTORS
                                                                           : EBI_REFINE_BASIS;
    status = ebi_diagonalize(&problem->d, &problem->x, &a, goal, ctx);

    ebi_enclosure_clear(&problem->enclosure);
    ebi_enclosure_init(&problem->enclosure, 0, n);
    if (status == EB_OK && ctx->certify) {
        if (bits != a.bits) {
            eb_mat_clear(&a);
            a = ebi_mat_new(n, n, field, bits);
            ebi_exact_round(&a, error, problem->a, EBI_HERMITIAN, ctx);
        }
        certify(problem, &a, error, ctx);
    } else if (status == EB_OK) {
        keep_approximations(problem);
    }
    eb_mat_clear(&a);
    mag_clear(error);
    return status;
}
