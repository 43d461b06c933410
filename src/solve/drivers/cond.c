/* The driver for the condition number. */
#include "certify/applications/derived.h"
#include "certify/recentre.h"
#include "solve/enclose/singular/search.h"
#include "solve/loop/rounds.h"

typedef struct {
    ebi_singular s;
    arb_ptr ratio;
} search;

static eb_status prove(void *state, eb_ctx *ctx)
{
    search *t = state;
    /* The relative errors of the two values add up. */
    eb_ctx finer = ebi_ctx_aiming(ctx, ctx->goal, ctx->goal_bits + 2);
    const eb_status status = ebi_singular_prove_relative(&t->s, &finer);
    const ebi_enclosure *e = &t->s.enclosure;
    ebi_certify_ratio(t->ratio, e->values, e->values + e->count - 1, finer.goal_bits + 8);
    return status;
}

static eb_status run(void *state, eb_ctx *ctx)
{
    search *t = state;
    const ebi_enclosure *e = &t->s.enclosure;
    eb_status status = ebi_singular_run(&t->s, ctx);
    const arf_struct *least = arb_midref(e->values + e->count - 1);
    if (status == EB_OK && arf_is_zero(least)) {
        status = ebi_fail(ctx, EB_NOT_REACHED,
                          "the least singular value is lost in a run at %ld bits", ctx->bits);
    }
    if (status == EB_OK) {
        EBI_ARBS(own);
        arf_div(arb_midref(own), arb_midref(e->values), least, ctx->bits, ARF_RND_NEAR);
        ebi_count(ctx, EB_COUNT_DIV, 1, ctx->bits);
        ebi_recentre(t->ratio, arb_midref(own));
    } else {
        arb_zero_pm_inf(t->ratio);
    }
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    return ebi_singular_refer(&((search *)state)->s, prove, state, ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    *deficit = ebi_value_deficit(((search *)state)->ratio, NULL, ctx);
    return EB_OK;
}

eb_status eb_cond(arb_t out, const eb_exact *a, eb_route route, eb_ctx *ctx)
{
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}, .squares = true};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_cond(out, r.input[0], route, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    search t = {.ratio = out};
    arb_zero_pm_inf(out);
    eb_status status = ebi_singular_init(&t.s, a, &(eb_svd_query){.route = route}, true, ctx);
    if (status == EB_OK && t.s.end == 0) {
        status = ebi_fail(ctx, EB_ERR_INPUT, "an empty matrix has no condition number");
    }
    if (status == EB_OK && !a->radius && t.s.zeros < 0) {
        status = ebi_rank_deficiency(&t.s.zeros, ebi_singular_ranked(&t.s), ctx);
    }
    if (status == EB_OK && t.s.zeros > 0) {
        arb_pos_inf(out);
    } else if (status == EB_OK) {
        const slong guard_bits = ebi_singular_run_guard_bits(&t.s, ctx);
        status = ebi_dispatch(&(ebi_driver){prove, run, guard_bits, refer, measure}, &t, ctx);
    }
    ebi_singular_clear(&t.s);
    return ebi_leave(caller, status, ctx);
}
