/* The drivers for singular values and vectors. */
#include "solve/enclose/singular/search.h"
#include "solve/loop/rounds.h"

static eb_status refer(void *state, eb_ctx *ctx)
{
    return ebi_singular_refer(state, ebi_singular_prove, state, ctx);
}

static eb_status refer_relative(void *state, eb_ctx *ctx)
{
    return ebi_singular_refer(state, ebi_singular_prove_relative, state, ctx);
}

static eb_status solve(ebi_singular *s, ebi_phase prove, ebi_phase reference, eb_ctx *ctx)
{
    const ebi_driver driver = {prove, ebi_singular_run, ebi_singular_run_guard_bits(s, ctx),
                               reference, ebi_singular_measure};
    return ebi_dispatch(&driver, s, ctx);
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
    if (x->cols > 0 && s->u.cols > 0) {
        const eb_mat columns = ebi_mat_columns(x, s->first - s->from, s->end - s->first);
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
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}, .squares = true};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_svd_solve(out, r.input[0], query, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    ebi_singular s;
    eb_svd_clear(out);
    eb_status status = ebi_singular_init(&s, a, query, false, ctx);
    if (status == EB_OK && s.first < s.end) {
        status = solve(&s, ebi_singular_prove, refer, ctx);
    }
    if (ebi_answered(status)) {
        deliver(out, &s, ctx);
    }
    ebi_singular_clear(&s);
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
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}, .squares = true};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_singular_value(out, r.input[0], k, route, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    ebi_singular s;
    arb_zero_pm_inf(out);
    eb_status status =
        ebi_singular_init(&s, a, &(eb_svd_query){true, k, 1, .route = route}, false, ctx);
    if (status == EB_OK) {
        status = solve(&s, ebi_singular_prove_relative, refer_relative, ctx);
    }
    if (ebi_answered(status)) {
        arb_set(out, s.enclosure.values + k);
    }
    ebi_singular_clear(&s);
    return ebi_leave(caller, status, ctx);
}
