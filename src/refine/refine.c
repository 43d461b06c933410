/* The refinement loop: measure the residual, plan, correct. */
#include <float.h>

#include "multiply/multiply.h"
#include "refine/step.h"

enum {
    MAX_STEPS = 64,
    LEAST_START = 20, /* bits of the poorest start that is sure to converge */
    OPTIMISM = 4      /* bits by which a step may turn out better than predicted */
};

/* The accuracy at which to stop. A Rayleigh quotient is off by residual^2 / gap. */
static slong target_for(ebi_refine_goal goal, const eb_mat *d, const ebi_refine_plan *plan,
                        const eb_ctx *ctx)
{
    const slong full = ctx->bits - plan->guard;
    if (goal != EBI_REFINE_VALUES) {
        return full;
    }
    const slong loss = plan->scale - ebi_refine_least_gap(d, EBI_NO_EXPONENT, plan->scale);
    const bool resolved = loss + 8 < plan->known;
    return resolved ? ebi_min((full + loss) / 2 + 1, full) : full;
}

/* The matrix, or the pencil. */
typedef struct {
    const eb_mat *a, *b;
    slong dual; /* about log2 |B^(-1/2)| */
    slong lost; /* about log2 of the condition number of B */
} problem;

/* r = B X D - A X; returns its accuracy. Makes *bx, unless there is no B. */
static slong measure(eb_mat *r, eb_mat *bx, const eb_mat *d, const eb_mat *x, const problem *p,
                     slong scale, eb_ctx *ctx)
{
    if (p->b) {
        *bx = ebi_mat_new_large(r->rows, r->cols, eb_mat_field(r), r->bits, ctx);
        ebi_mul(bx, EBI_SET, EB_PLAIN, p->b, EB_PLAIN, x, ctx);
    }
    ebi_mat_scale_columns_truncated(r, p->b ? bx : x, d, ctx);
    ebi_mul(r, EBI_SUB, EB_PLAIN, p->a, EB_PLAIN, x, ctx);
    return scale - p->dual - ebi_column_exponent(r, ctx);
}

static eb_status iterate(eb_mat *d, eb_mat *x, const problem *p, ebi_refine_goal goal,
                         ebi_refine_plan *plan, eb_ctx *ctx)
{
    for (int step = 0; step < MAX_STEPS; step++) {
        const slong target = target_for(goal, d, plan, ctx);
        if (plan->known >= target) {
            break;
        }
        if (ebi_poll(ctx, "refine", (double)plan->known / (double)target) != EB_OK) {
            return EB_CANCELLED;
        }
        /* The residual's length is chosen before its size is known, so plan twice. */
        plan->known += OPTIMISM;
        ebi_refine_plan_step(plan, d, target);
        eb_mat r =
            ebi_mat_new_large(x->rows, x->cols, eb_mat_field(x), plan->aim + plan->guard, ctx);
        eb_mat bx = {0};
        plan->known = ebi_min(plan->known, measure(&r, &bx, d, x, p, plan->scale, ctx));
        if (plan->known < LEAST_START) {
            eb_mat_clear(&r);
            eb_mat_clear(&bx);
            return EB_NOT_REACHED;
        }
        ebi_refine_plan_step(plan, d, plan->aim);
        plan->known = ebi_refine_correct(d, x, p->b ? &bx : x, &r, plan, ctx);
        eb_mat_clear(&bx);
        ebi_tally(ctx, "refine steps", 1);
    }
    return EB_OK;
}

static ebi_refine_plan first_plan(const eb_mat *d, const eb_mat *x, slong lost)
{
    const slong guard = ebi_log2_ceil(x->rows) + 2;
    return (ebi_refine_plan){.scale = ebi_mat_exponent(d),
                             .known = x->bits - (x->bits > DBL_MANT_DIG ? guard : OPTIMISM) - lost,
                             .guard = guard + lost};
}

static eb_status refine_from(eb_mat *d, eb_mat *x, const problem *p, ebi_refine_goal goal,
                             eb_ctx *ctx)
{
    ebi_refine_plan plan = first_plan(d, x, p->lost);
    if (plan.scale == EBI_NO_EXPONENT) {
        ebi_mat_identity(x);
        return !p->b && ebi_mat_exponent(p->a) == EBI_NO_EXPONENT ? EB_OK : EB_NOT_REACHED;
    }
    plan.end = ebi_alloc(x->rows, sizeof *plan.end);
    const eb_status status = ctx->bits > x->bits ? iterate(d, x, p, goal, &plan, ctx) : EB_OK;
    flint_free(plan.end);
    return status;
}

eb_status ebi_refine(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal, eb_ctx *ctx)
{
    const problem p = {.a = a};
    eb_status status = x->cols > 0 ? refine_from(d, x, &p, goal, ctx) : EB_NOT_REACHED;
    if (status == EB_NOT_REACHED) {
        eb_mat_clear(d);
        eb_mat_clear(x);
        status = ebi_refine_start(d, x, a, ctx);
        if (status == EB_OK && (status = refine_from(d, x, &p, goal, ctx)) == EB_NOT_REACHED) {
            (void)ebi_fail(ctx, status, "LAPACK's start is too poor to refine; try method ql");
        }
    }
    if (status == EB_OK && goal == EBI_REFINE_BASIS) {
        ebi_orthonormalize(x, ctx);
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

/* The columns of X have length 1 in B, so the longest tells about B's least eigenvalue. */
static problem pencil(const eb_mat *x, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx)
{
    const slong dual = ebi_column_exponent(x, ctx);
    return (problem){a, b, dual, ebi_max(2 * dual + ebi_mat_exponent(b), 0)};
}

slong ebi_refine_pencil_loss(const eb_mat *x, const eb_mat *b, const eb_ctx *ctx)
{
    return pencil(x, NULL, b, ctx).lost;
}

eb_status ebi_refine_pencil(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b,
                            ebi_refine_goal goal, eb_ctx *ctx)
{
    const problem p = pencil(x, a, b, ctx);
    const eb_status status = refine_from(d, x, &p, goal, ctx);
    return ebi_cancelled(ctx) ? EB_CANCELLED : status;
}

slong ebi_refine_bits(const eb_mat *d, const eb_mat *x, slong lost, ebi_refine_goal goal,
                      const eb_ctx *ctx)
{
    const ebi_refine_plan plan = first_plan(d, x, lost);
    return ebi_min(target_for(goal, d, &plan, ctx) + plan.guard, ctx->bits);
}
