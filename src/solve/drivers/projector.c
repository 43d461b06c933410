/* The driver for spectral projectors: find the gap roughly, then project at the precision that it
 * calls for. */
#include "approximate/projector.h"
#include "certify/applications/projector.h"
#include "certify/recentre.h"
#include "solve/drivers/result.h"
#include "solve/enclose/definite.h"
#include "solve/enclose/gap.h"
#include "solve/loop/rounds.h"

enum { WORKING_COPIES = 5 };

typedef struct {
    acb_mat_struct *out;
    const eb_exact *a, *b;
    slong k;
    eb_projection kind;
    eb_route route;
    ebi_gap_search search;
} task;

static eb_field field_of(const task *t)
{
    return t->a->im || (t->b && t->b->im) ? EB_COMPLEX : EB_REAL;
}

/* Makes `q` hold the projector of every matrix in `h`, and sets *proved. */
static eb_status project_ball(ebi_ball *q, bool *proved, const task *t, const ebi_ball *h,
                              eb_ctx *ctx)
{
    const slong n = t->a->rows;
    q->mid = ebi_mat_new(n, n, eb_mat_field(&h->mid), ctx->bits);
    *proved = t->k == n;
    if (*proved) {
        ebi_mat_identity(&q->mid);
        return EB_OK;
    }
    arb_srcptr values = t->search.problem.enclosure.values;
    const eb_status status = t->route == EB_ROUTE_PAPER
                                 ? ebi_project_by_sign(&q->mid, &h->mid, values + t->k - 1, ctx)
                                 : ebi_project_by_vectors(&q->mid, &h->mid, t->k, ctx);
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
    *proved = status == EB_OK && ebi_certify_projector(q, h, values, t->k, &certifier);
    /* More bits may make the sign iteration converge. */
    return status == EB_NOT_REACHED && t->route == EB_ROUTE_PAPER ? EB_OK : status;
}

static void replace(ebi_ball *ball, ebi_ball next)
{
    ebi_ball_clear(ball);
    *ball = next;
}

static eb_status project_pencil(ebi_ball *q, bool *proved, const task *t, eb_ctx *ctx)
{
    eb_mat m;
    ebi_error defect = {0};
    eb_status status = EB_OK;
    if (ebi_definite_basis(&m, &defect, t->b, ctx)) {
        ebi_ball h = ebi_congruence(t->a, &m, ctx);
        ebi_pencil_widen(&h, &defect);
        status = project_ball(q, proved, t, &h, ctx);
        ebi_ball_clear(&h);
    } else {
        status = ebi_check_definite(NULL, t->b, EBI_PENCIL_B, ctx);
    }
    if (*proved) {
        replace(q, ebi_pencil_density(q, &m, &defect, ctx));
    }
    if (*proved && t->kind == EB_PROJECTOR) {
        ebi_ball b = ebi_ball_from_exact(t->b, EBI_HERMITIAN, ctx);
        replace(q, ebi_ball_mul(q, &b, ctx));
        ebi_ball_clear(&b);
    }
    eb_mat_clear(&m);
    ebi_error_clear(&defect);
    return status;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    const task *t = state;
    eb_status status = ebi_check_result(t->out, t->a->rows, field_of(t), WORKING_COPIES, ctx);
    ebi_ball q = {0};
    bool proved = false;
    if (status == EB_OK && t->b) {
        status = project_pencil(&q, &proved, t, ctx);
    } else if (status == EB_OK) {
        ebi_ball a = ebi_ball_from_exact(t->a, EBI_HERMITIAN, ctx);
        status = project_ball(&q, &proved, t, &a, ctx);
        ebi_ball_clear(&a);
    }
    if (proved) {
        ebi_ball_get_acb_mat(t->out, &q, ctx);
        *deficit = ebi_matrix_deficit(t->out, ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_radii(*deficit, &q.error, ctx);
    }
    ebi_ball_clear(&q);
    return status;
}

/* The certificate adds up the errors of all eigenvalues, and the sum must be well below the gap.
 * Adds log2(norm / gap) to *guard_bits. */
static eb_status find_gap(slong *guard_bits, task *t, eb_ctx *ctx)
{
    ebi_gap_search *s = &t->search;
    eb_ctx rough = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ebi_log2_ceil(t->a->rows) + 4);
    eb_status status = ebi_gap_find(s, t->route, &rough);
    if (s->closed || arb_is_zero(s->gap)) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "there is no such projector: eigenvalues %ld and %ld are equal, so the gap "
                        "is zero",
                        t->k, t->k + 1);
    }
    if (ebi_answered(status) && arb_is_positive(s->gap)) {
        const slong norm = fmpz_get_si(MAG_EXPREF(s->problem.norm));
        *guard_bits += ebi_max(norm - arf_abs_bound_lt_2exp_si(arb_midref(s->gap)), 0);
        return EB_OK;
    }
    return status == EB_NOT_REACHED
               ? ebi_fail(ctx, status, "eigenvalues %ld and %ld are not told apart; %s", t->k,
                          t->k + 1, eb_ctx_message(ctx))
               : status;
}

static slong base_guard_bits(const task *t)
{
    return (t->b ? 4 : 3) * ebi_log2_ceil(t->a->rows) + 12;
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    task *t = state;
    slong guard_bits = base_guard_bits(t);
    const eb_status status = t->k < t->a->rows ? find_gap(&guard_bits, t, ctx) : EB_OK;
    return status == EB_OK ? ebi_raise_precision(attempt, t, guard_bits, ctx) : status;
}

static eb_status run(void *state, eb_ctx *ctx)
{
    const task *t = state;
    const slong n = t->a->rows;
    eb_status status = ebi_check_result(t->out, n, field_of(t), WORKING_COPIES, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_ball a = ebi_ball_from_exact(t->a, EBI_HERMITIAN, ctx);
    ebi_ball b = t->b ? ebi_ball_from_exact(t->b, EBI_HERMITIAN, ctx) : (ebi_ball){0};
    eb_mat q = ebi_mat_new(n, n, field_of(t), ctx->bits);
    status = eb_project(&q, &a.mid, t->b ? &b.mid : NULL, t->k, t->kind, t->route, ctx);
    if (t->b) {
        status = ebi_check_pencil_run(status, t->b, ctx);
    }
    ebi_recentre_matrix(t->out, &q);
    ebi_ball_clear(&a);
    ebi_ball_clear(&b);
    eb_mat_clear(&q);
    return status;
}

static eb_status refer(void *state, eb_ctx *ctx)
{
    task *t = state;
    const eb_route route = t->route;
    t->route = EB_ROUTE_DIRECT;
    const eb_status status = prove(t, ctx);
    t->route = route;
    return status;
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    *deficit = ebi_matrix_deficit(((const task *)state)->out, ctx);
    return EB_OK;
}

/* The projectors of nothing and of everything are exact. */
static eb_status solve(task *t, eb_ctx *ctx)
{
    if (t->k > 0 && (t->k < t->a->rows || (t->b && t->kind == EB_DENSITY))) {
        return ebi_dispatch(&(ebi_driver){prove, run, base_guard_bits(t), refer, measure}, t, ctx);
    }
    const eb_status status = t->b ? ebi_check_definite(NULL, t->b, EBI_PENCIL_B, ctx) : EB_OK;
    if (status == EB_OK) {
        (t->k == 0 ? acb_mat_zero : acb_mat_one)(t->out);
    }
    return status;
}

eb_status eb_projector(acb_mat_t out, const eb_exact *a, const eb_exact *b, slong k,
                       eb_projection kind, eb_route route, eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(b)) {
        ebi_rounds r = {.given = {a, b}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_projector(out, r.input[0], r.input[1], k, kind, route, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, b);
    ctx = &capped;
    task t = {out, a, b, k, kind, .route = route};
    eb_status status = ebi_gap_init(&t.search, a, b, k, true, ctx);
    if (status == EB_OK) {
        status = ebi_check_projection(k, a->rows, kind, ctx);
    }
    if (status == EB_OK) {
        status = ebi_route_choose(&t.route, ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_result(out, a->rows, field_of(&t), WORKING_COPIES, ctx);
    }
    if (status == EB_OK) {
        acb_mat_indeterminate(out);
        status = solve(&t, ctx);
    }
    ebi_gap_clear(&t.search);
    return ebi_leave(caller, status, ctx);
}
