/* docs/proofs.md, "Zeros and multiples". */
#include "solve/enclose/point.h"

#include "certify/exact/multiplicity.h"
#include "solve/enclose/problem.h"

int ebi_side(const arb_t ball, const fmpq_t point)
{
    if (!arb_is_finite(ball) || arb_contains_fmpq(ball, point)) {
        return 0;
    }
    arf_t scaled;
    arf_t numerator;
    arf_init(scaled);
    arf_init(numerator);
    arf_mul_fmpz(scaled, arb_midref(ball), fmpq_denref(point), ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_set_fmpz(numerator, fmpq_numref(point));
    const int side = arf_cmp(scaled, numerator) < 0 ? -1 : 1;
    arf_clear(scaled);
    arf_clear(numerator);
    return side;
}

/* The indices that the enclosure leaves open are below .. end - 1: one ball below the point puts
 * all earlier values there too. */
static void open_indices(slong *below, slong *end, const ebi_enclosure *enclosure,
                         const fmpq_t point)
{
    *below = enclosure->first;
    *end = enclosure->first + enclosure->count;
    for (slong k = 0; k < enclosure->count; k++) {
        const int side = ebi_side(enclosure->values + k, point);
        if (side < 0) {
            *below = enclosure->first + k + 1;
        } else if (side > 0) {
            *end = ebi_min(*end, enclosure->first + k);
        }
    }
}

/* Whether each index outside the enclosure is known not to be at the point. */
static bool covers(const ebi_problem *problem, slong below, slong end, const fmpq_t point)
{
    const eb_query *query = &problem->query;
    const ebi_enclosure *enclosure = &problem->enclosure;
    const slong last = enclosure->first + enclosure->count;
    if (query->select == EB_SELECT_INTERVAL && (!query->low || fmpq_cmp(query->low, point) <= 0) &&
        (!query->high || fmpq_cmp(point, query->high) <= 0)) {
        return true;
    }
    return (below > enclosure->first || below == 0) && (end < last || end == problem->a->rows);
}

/* The open indices of the whole spectrum, from a question about the point alone. */
static eb_status survey(slong *below, slong *end, const ebi_problem *problem, const fmpq_t point,
                        eb_ctx *ctx)
{
    ebi_problem around = {.a = problem->a,
                          .query = {EB_SELECT_INTERVAL, .low = point, .high = point,
                                    .pencil = problem->query.pencil}};
    const eb_status status = ebi_problem_enclose(&around, ctx);
    open_indices(below, end, &around.enclosure, point);
    ebi_problem_clear(&around);
    return status;
}

/* Whether the open balls, which hold the point, are that point alone. */
static bool all_exact(const ebi_enclosure *enclosure, slong below, slong end)
{
    for (slong i = below; i < end; i++) {
        if (!arb_is_exact(enclosure->values + i - enclosure->first)) {
            return false;
        }
    }
    return true;
}

static eb_status find_place(ebi_mark *mark, const ebi_problem *problem, eb_ctx *ctx)
{
    /* At 0 the nullity is that of A, so B may have radii. */
    const eb_exact *pencil = fmpq_is_zero(mark->point) ? NULL : problem->query.pencil;
    slong below = 0;
    slong end = 0;
    open_indices(&below, &end, &problem->enclosure, mark->point);
    if (below < end &&
        !(all_exact(&problem->enclosure, below, end) && covers(problem, below, end, mark->point))) {
        if (problem->a->radius || (pencil && pencil->radius)) {
            return EB_OK;
        }
        const double start = ebi_now();
        eb_status status = EB_OK;
        if (!mark->ranked) {
            eb_ctx exact = ebi_ctx_certifier(ctx, ctx->bits);
            status = ebi_nullity(&mark->nullity, problem->a, mark->point, pencil, &exact);
            mark->ranked = status == EB_OK;
            ebi_stage(ctx, "exact rank", start);
        }
        if (status == EB_OK && mark->nullity > 0 && !covers(problem, below, end, mark->point)) {
            status = survey(&below, &end, problem, mark->point, ctx);
        }
        if (status != EB_OK || mark->nullity == 0 || end - below != mark->nullity) {
            return status;
        }
    }
    mark->settled = true;
    mark->below = below;
    mark->at = ebi_max(end - below, 0);
    return EB_OK;
}

eb_status ebi_settle(ebi_mark *mark, ebi_problem *problem, eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    mark->settled = false;
    const eb_status status = find_place(mark, problem, ctx);
    /* Under a bits goal the balls show the run, not all that is known. */
    for (slong k = 0; mark->settled && ctx->goal != EBI_GOAL_BITS && k < enclosure->count; k++) {
        const slong index = enclosure->first + k;
        if (index >= mark->below && index < mark->below + mark->at) {
            arb_set_fmpq(enclosure->values + k, mark->point, ctx->bits);
        }
    }
    return status;
}
