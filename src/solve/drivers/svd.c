/* The drivers for singular values and vectors, and for the condition number. */
#include <eigball/svd.h>

#include "approximate/function.h"
#include "approximate/svd.h"
#include "solve/enclose/singular.h"

typedef struct {
    ebi_singular s;
    bool paper;     /* proofs take the paper's route */
    bool measuring; /* proofs only serve to measure a run, under a bits goal */
    arb_ptr ratio;  /* for the condition number alone */
} search;

/* The paper's route needs only the size of the least value before it sets the precision. */
enum { ROUGH_BITS = 2 };

/* About log2 of the largest value over the least selected one that is proved positive. */
static slong condition_bits(const ebi_singular *s)
{
    arb_srcptr values = s->enclosure.values;
    for (slong k = s->end - 1; k >= 0; k--) {
        if (arb_is_positive(values + k)) {
            return arf_abs_bound_lt_2exp_si(arb_midref(values)) -
                   arf_abs_bound_lt_2exp_si(arb_midref(values + k)) + 1;
        }
    }
    return 0;
}

/* The paper's route finds the condition number first, and adds twice its bits to the goal's. */
static eb_status prove_all(void *state, eb_ctx *ctx)
{
    search *t = state;
    ebi_singular *s = &t->s;
    const bool vectors = s->vectors;
    slong guard_bits = ebi_singular_guard_bits(s);
    eb_status status = EB_OK;
    s->vectors = false;
    if (t->paper) {
        eb_ctx rough = ebi_ctx_aiming(ctx, EBI_GOAL_DIGITS, ROUGH_BITS);
        status = ebi_square_eps(ebi_singular_attempt, s, guard_bits, &rough);
        guard_bits += 2 * condition_bits(s);
    }
    /* A bits goal certifies the vectors of its own run. */
    s->vectors = vectors && !t->measuring;
    if (ebi_answered(status)) {
        status = ebi_raise_precision(ebi_singular_attempt, s, guard_bits, ctx);
    }
    s->vectors = vectors;
    return status;
}

static eb_status prove_relative(void *state, eb_ctx *ctx)
{
    search *t = state;
    eb_ctx relative = *ctx;
    relative.goal = EBI_GOAL_DIGITS;
    const ebi_loop loop = t->paper ? ebi_square_eps : ebi_raise_precision;
    return loop(ebi_singular_attempt, &t->s, ebi_singular_guard_bits(&t->s), &relative);
}

/* An unchecked run cannot tell what the Gramian has lost, so it has twice the bits of the goal. */
static eb_status drive(search *t, eb_status (*prove)(void *, eb_ctx *), ebi_attempt run,
                       eb_ctx *ctx)
{
    const ebi_driver driver = {prove, run, ctx->goal_bits + ebi_singular_guard_bits(&t->s)};
    return ebi_drive(&driver, t, ctx);
}

static eb_status run_all(void *state, slong *deficit, eb_ctx *ctx)
{
    return ebi_singular_run(&((search *)state)->s, deficit, ctx);
}

/* `t` is to be cleared whatever the status. */
static eb_status begin(search *t, const eb_exact *a, const eb_svd_query *query, eb_ctx *ctx)
{
    const slong n = ebi_min(a->rows, a->cols);
    *t = (search){.measuring = ctx->goal == EBI_GOAL_BITS};
    if (query->by_index &&
        (query->first < 0 || query->count < 0 || query->first > n - query->count)) {
        const slong last = (slong)((ulong)query->first + (ulong)query->count);
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "index %ld is out of range: the matrix has %ld singular values",
                        query->first < 0 ? query->first + 1 : last, n);
    }
    if (query->vectors && ctx->method == EB_METHOD_BINI_PAN) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "method bini-pan finds values only; dc is the paper's method for singular "
                        "vectors");
    }
    eb_route route = query->route;
    eb_status status = ebi_route_choose(&route, ctx);
    t->paper = route == EB_ROUTE_PAPER && !t->measuring;
    if (status == EB_OK) {
        const double bytes = ebi_svd_bytes(a->rows, a->cols, ebi_exact_field(a), ctx->goal_bits);
        status = ebi_check_memory(ctx, bytes, "the SVD");
    }
    if (status == EB_OK) {
        ebi_singular_init(&t->s, a);
        t->s.vectors = query->vectors;
        t->s.first = query->by_index ? query->first : 0;
        t->s.end = query->by_index ? query->first + query->count : n;
    }
    return status;
}

void eb_svd_init(eb_svd *svd)
{
    *svd = (eb_svd){0};
    acb_mat_init(svd->left, 0, 0);
    acb_mat_init(svd->right, 0, 0);
}

void eb_svd_clear(eb_svd *svd)
{
    _arb_vec_clear(svd->values, svd->count);
    flint_free(svd->cluster);
    acb_mat_clear(svd->left);
    acb_mat_clear(svd->right);
    eb_svd_init(svd);
}

static void deliver_side(acb_mat_t out, slong rows, const eb_mat *x, const ebi_singular *s,
                         const eb_ctx *ctx)
{
    acb_mat_clear(out);
    acb_mat_init(out, rows, s->end - s->first);
    if (x->cols > 0) {
        const eb_mat columns = ebi_mat_columns(x, s->first, s->end - s->first);
        mag_srcptr radius = x == &s->v ? s->v_radius : s->enclosure.vector_radius;
        ebi_mat_get_balls(out, &columns, radius + s->first, ctx);
    } else {
        acb_mat_indeterminate(out);
    }
}

static void deliver(eb_svd *out, const ebi_singular *s, const eb_ctx *ctx)
{
    out->first = s->first;
    out->count = s->end - s->first;
    out->values = ebi_arb_vec(out->count);
    out->cluster = ebi_alloc(out->count, sizeof *out->cluster);
    out->cluster_end = ebi_enclosure_cluster_end(&s->enclosure, s->end);
    for (slong k = 0; k < out->count; k++) {
        arb_set(out->values + k, s->enclosure.values + s->first + k);
        out->cluster[k] = s->enclosure.cluster[s->first + k];
    }
    if (s->vectors) {
        const bool wide = s->a->rows < s->a->cols;
        deliver_side(out->left, s->a->rows, wide ? &s->v : &s->u, s, ctx);
        deliver_side(out->right, s->a->cols, wide ? &s->u : &s->v, s, ctx);
    }
}

eb_status eb_svd_solve(eb_svd *out, const eb_exact *a, const eb_svd_query *query, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    search t;
    eb_svd_clear(out);
    eb_status status = begin(&t, a, query, ctx);
    if (status == EB_OK && t.s.first < t.s.end) {
        status = drive(&t, prove_all, run_all, ctx);
    }
    if (ebi_answered(status)) {
        deliver(out, &t.s, ctx);
    }
    ebi_singular_clear(&t.s);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_svdvals(arb_ptr values, const eb_exact *a, eb_ctx *ctx)
{
    eb_svd svd;
    eb_svd_init(&svd);
    const eb_status status = eb_svd_solve(&svd, a, &(eb_svd_query){0}, ctx);
    for (slong k = 0; k < ebi_min(a->rows, a->cols); k++) {
        arb_zero_pm_inf(values + k);
    }
    _arb_vec_set(values, svd.values, svd.count);
    eb_svd_clear(&svd);
    return status;
}

eb_status eb_singular_value(arb_t out, const eb_exact *a, slong k, eb_route route, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    search t;
    arb_zero_pm_inf(out);
    eb_status status = begin(&t, a, &(eb_svd_query){true, k, 1, .route = route}, ctx);
    if (status == EB_OK) {
        status = drive(&t, prove_relative, run_all, ctx);
    }
    if (ebi_answered(status)) {
        arb_set(out, t.s.enclosure.values + k);
    }
    ebi_singular_clear(&t.s);
    return ebi_leave(caller, status, ctx);
}

static eb_status prove_ratio(void *state, eb_ctx *ctx)
{
    search *t = state;
    /* The relative errors of the two values add up. */
    eb_ctx finer = ebi_ctx_aiming(ctx, ctx->goal, ctx->goal_bits + 2);
    const eb_status status = prove_relative(t, &finer);
    const ebi_enclosure *e = &t->s.enclosure;
    if (arb_is_positive(e->values + e->count - 1)) {
        arb_div(t->ratio, e->values, e->values + e->count - 1, finer.goal_bits + 8);
    }
    return status;
}

static eb_status run_ratio(void *state, slong *deficit, eb_ctx *ctx)
{
    search *t = state;
    const ebi_enclosure *e = &t->s.enclosure;
    eb_status status = ebi_singular_run(&t->s, deficit, ctx);
    const arf_struct *least = arb_midref(e->values + e->count - 1);
    if (status == EB_OK && arf_is_zero(least)) {
        status = ebi_fail(ctx, EB_NOT_REACHED,
                          "the least singular value is lost in a run at %ld bits", ctx->bits);
    }
    arb_t own;
    arb_init(own);
    if (status == EB_OK) {
        arf_div(arb_midref(own), arb_midref(e->values), least, ctx->bits, ARF_RND_NEAR);
        ebi_count(ctx, EB_COUNT_DIV, 1, ctx->bits);
        ebi_recentre(t->ratio, own);
    } else {
        arb_zero_pm_inf(t->ratio);
    }
    *deficit = arb_is_finite(t->ratio) ? 0 : EBI_DEFICIT_UNKNOWN;
    arb_clear(own);
    return status;
}

eb_status eb_cond(arb_t out, const eb_exact *a, eb_route route, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    search t;
    arb_zero_pm_inf(out);
    eb_status status = begin(&t, a, &(eb_svd_query){.route = route}, ctx);
    t.ratio = out;
    if (status == EB_OK && t.s.end == 0) {
        status = ebi_fail(ctx, EB_ERR_INPUT, "an empty matrix has no condition number");
    }
    if (status == EB_OK && !a->radius) {
        status = ebi_rank_deficiency(&t.s.zeros, a, ctx);
    }
    if (status == EB_OK && t.s.zeros > 0) {
        arb_pos_inf(out);
    } else if (status == EB_OK) {
        status = drive(&t, prove_ratio, run_ratio, ctx);
    }
    ebi_singular_clear(&t.s);
    return ebi_leave(caller, status, ctx);
}
