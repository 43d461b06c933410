/* The way through n x n eigenvectors, for an exact matrix and for a ball. */
#include "approximate/diagonalize.h"
#include "certify/dense/whole.h"
#include "certify/multiple.h"
#include "certify/recentre.h"
#include "core/block.h"
#include "solve/enclose/way.h"

static bool applies(__attribute__((unused)) const ebi_problem *problem,
                    __attribute__((unused)) const eb_ctx *ctx)
{
    return true;
}

/* Checks the memory, and forgets the last enclosure. */
static eb_status prepare(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const double bytes =
        ebi_diagonalize_bytes(n, ebi_exact_field(problem->a), ebi_certifier_bits(ctx));
    const eb_status status = ebi_check_memory(ctx, bytes, "the dense eigenproblem");
    if (status == EB_OK) {
        ebi_block_expect(bytes);
        ebi_enclosure_clear(&problem->enclosure);
        ebi_enclosure_init(&problem->enclosure, 0, n);
    }
    return status;
}

static void certify(ebi_problem *problem, const ebi_ball *a, slong bits, const eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, bits);
    ebi_certify_ball(&problem->enclosure, a, &problem->d, &problem->x,
                     ebi_problem_vector_goal(problem), &certifier);
    ebi_ball_shares(&problem->shares, a, ctx->bits);
}

ebi_ball ebi_ball_to_solve(fmpz_t q, const eb_exact *a, ebi_symmetry symmetry, const eb_ctx *ctx)
{
    fmpz_one(q);
    return ebi_takes_shortcuts(ctx) ? ebi_ball_of_multiple(q, a, symmetry, ctx)
                                    : ebi_ball_from_exact(a, symmetry, ctx);
}

/* Between attempts the solver's values are those of A itself. */
static void rescale(eb_mat *d, int (*scale)(mpfr_ptr, mpfr_srcptr, mpz_srcptr, mpfr_rnd_t),
                    const fmpz_t q)
{
    mpz_t factor;
    mpz_init(factor);
    fmpz_get_mpz(factor, q);
    for (slong j = 0; j < d->rows; j++) {
        scale(d->re + j, d->re + j, factor, MPFR_RNDN);
    }
    mpz_clear(factor);
}

/* The certificate makes full-length values of half-length vectors. */
eb_status ebi_way_all_prove(ebi_problem *problem, ebi_shortcut shortcut, eb_ctx *ctx)
{
    const ebi_refine_goal goal = problem->query.vectors ? EBI_REFINE_VECTORS : EBI_REFINE_VALUES;
    eb_status status = prepare(problem, ctx);
    if (status != EB_OK) {
        return status;
    }
    fmpz_t q;
    fmpz_init(q);
    ebi_ball a = ebi_ball_to_solve(q, problem->a, EBI_HERMITIAN, ctx);
    rescale(&problem->d, mpfr_mul_z, q);
    if (!(shortcut && ebi_diagonalize_start(&problem->d, &problem->x, &a.mid, ctx) &&
          shortcut(problem, ctx))) {
        status = ebi_diagonalize_for_proof(&problem->d, &problem->x, &a.mid, goal, ctx);
        if (status == EB_OK) {
            certify(problem, &a, ctx->bits, ctx);
            ebi_enclosure_divide(&problem->enclosure, q, ctx->bits);
            ebi_error_divide(&problem->shares, q);
        }
    }
    rescale(&problem->d, mpfr_div_z, q);
    ebi_ball_clear(&a);
    fmpz_clear(q);
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    return ebi_way_all_prove(problem, NULL, ctx);
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    const ebi_refine_goal goal = problem->query.vectors ? EBI_REFINE_BASIS : EBI_REFINE_VECTORS;
    eb_status status = prepare(problem, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_ball a = ebi_ball_from_exact(problem->a, EBI_HERMITIAN, ctx);
    status = ebi_diagonalize(&problem->d, &problem->x, &a.mid, goal, ctx);
    if (status == EB_OK) {
        ebi_enclosure_set_bare(&problem->enclosure, &problem->d);
    }
    ebi_ball_clear(&a);
    return status;
}

static eb_status check(ebi_problem *problem, eb_ctx *ctx)
{
    const eb_ctx finer = ebi_ctx_at(ctx, ebi_certifier_bits(ctx));
    ebi_ball a = ebi_ball_from_exact(problem->a, EBI_HERMITIAN, &finer);
    certify(problem, &a, finer.bits, ctx);
    ebi_ball_clear(&a);
    return EB_OK;
}

const ebi_way ebi_way_all = {applies, prove, run, check};

/* Methods that need no eigenvectors have their own certificates, which take exact input. */
static eb_status enclose_values(ebi_enclosure *out, const ebi_ball *a, eb_ctx *ctx)
{
    ebi_problem problem = {0};
    eb_status status = ebi_exact_from_working(problem.owned, &a->mid, ctx);
    if (status == EB_OK) {
        eb_ctx finest = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
        problem.a = problem.owned[0];
        status = ebi_problem_enclose(&problem, &finest);
    }
    if (status == EB_OK) {
        _arb_vec_swap(out->values, problem.enclosure.values, out->count);
        ebi_widen_to_ball(out, a);
    }
    ebi_problem_clear(&problem);
    return status;
}

eb_status ebi_enclose_ball(ebi_problem *out, const ebi_ball *a, bool vectors, ebi_certify_goal goal,
                           eb_ctx *ctx)
{
    ebi_enclosure_clear(&out->enclosure);
    ebi_enclosure_init(&out->enclosure, 0, a->mid.rows);
    if (!vectors && (ctx->paper || ctx->method != EB_METHOD_AUTO) &&
        ctx->method != EB_METHOD_REFINE) {
        return enclose_values(&out->enclosure, a, ctx);
    }
    const eb_status status = ebi_diagonalize_for_proof(
        &out->d, &out->x, &a->mid, vectors ? EBI_REFINE_BASIS : EBI_REFINE_VALUES, ctx);
    if (status == EB_OK) {
        eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
        ebi_certify_ball(&out->enclosure, a, &out->d, &out->x, goal, &certifier);
    }
    return status;
}
