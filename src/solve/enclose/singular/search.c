/* Singular values and vectors, through the Gramian. */
#include "solve/enclose/singular/search.h"

#include "approximate/svd.h"
#include "certify/applications/singular.h"
#include "certify/multiple.h"
#include "certify/recentre.h"
#include "solve/enclose/singular/few.h"
#include "solve/enclose/way.h"

/* The paper's route needs only the size of the least value before it sets the precision. */
enum { ROUGH_BITS = 2 };

/* A random square matrix has a condition number of about n, which the Gramian squares. */
static slong guard_bits(const ebi_singular *s)
{
    return (s->sparse ? 1 : s->vectors ? 5 : 4) * ebi_log2_ceil(s->enclosure.count) + 14;
}

/* Checks the memory, and forgets the vectors of the last attempt. */
static eb_status begin(ebi_singular *s, eb_ctx *ctx)
{
    eb_mat_clear(&s->u);
    eb_mat_clear(&s->v);
    return ebi_singular_check_memory(s, ebi_certifier_bits(ctx), ctx);
}

static ebi_ball tall_ball(const eb_exact *a, const eb_ctx *ctx)
{
    ebi_ball ball = ebi_ball_from_exact(a, EBI_GENERAL, ctx);
    ebi_make_tall(&ball.mid, ctx);
    return ball;
}

static eb_status enclose_all(ebi_singular *s, mag_t rounding, const ebi_ball *a, eb_ctx *ctx)
{
    const double start = ebi_now();
    ebi_ball gramian = ebi_ball_gramian(a, ctx);
    ebi_stage(ctx, "gramian", start);
    ebi_problem problem = {.enclosure = s->enclosure, .d = s->d, .x = s->x};
    const eb_status status =
        ebi_enclose_ball(&problem, &gramian, s->vectors, EBI_CERTIFY_VALUES, ctx);
    s->enclosure = problem.enclosure;
    s->d = problem.d;
    s->x = problem.x;
    ebi_certify_singular_values(&s->enclosure, rounding, a->error.radii, ctx->bits + 8);
    ebi_ball_clear(&gramian);
    if (status == EB_OK && s->vectors) {
        s->v = ebi_reversed_columns(&s->x, ctx->bits, ctx);
        s->from = 0;
    }
    return status;
}

static bool takes_few(const ebi_singular *s)
{
    return s->source == EBI_SINGULAR_GRAMIAN || s->source == EBI_SINGULAR_DEFINITE;
}

static eb_status enclose_values(ebi_singular *s, ebi_error *shares, const ebi_ball *a, eb_ctx *ctx)
{
    eb_status status = takes_few(s) ? ebi_singular_enclose_few(s, a, shares, ctx) : EB_OK;
    if (status == EB_OK && s->sparse && !takes_few(s)) {
        return EB_OK;
    }
    const bool all = !takes_few(s);
    if (status == EB_OK && all) {
        status = enclose_all(s, shares->rounding, a, ctx);
    }
    const slong end = s->vectors && all ? s->enclosure.count : s->end;
    return status == EB_OK ? ebi_certify_singular_zeros(&s->enclosure, &s->zeros,
                                                        ebi_singular_ranked(s), end, ctx)
                           : status;
}

/* Of the indices that the vectors are for. */
static eb_mat midpoints(arb_srcptr values, const ebi_singular *s, slong bits)
{
    eb_mat sigma = ebi_mat_new(s->v.cols, 1, EB_REAL, bits);
    for (slong k = 0; k < sigma.rows; k++) {
        arf_get_mpfr(sigma.re + k, arb_midref(values + s->from + k), MPFR_RNDN);
    }
    return sigma;
}

static void enclose_vectors(ebi_singular *s, mag_t rounding, const ebi_ball *a, eb_ctx *ctx)
{
    eb_mat sigma = midpoints(s->enclosure.values, s, ctx->bits);
    ebi_sparse sparse[2] = {{0}};
    for (int adjoint = 0; s->sparse && adjoint < 2; adjoint++) {
        const eb_op op = adjoint == (s->a->rows < s->a->cols) ? EB_PLAIN : EB_ADJOINT;
        sparse[adjoint] = ebi_sparse_new(s->a, EBI_GENERAL, op, ctx->bits);
    }
    if (s->source == EBI_SINGULAR_DEFINITE) {
        s->u = ebi_mat_copy(&s->v, ctx->bits, ctx);
    } else if (s->sparse) {
        s->u = ebi_mat_new(sparse->rows, s->v.cols, eb_mat_field(&s->v), ctx->bits);
        ebi_sparse_multiply(&s->u, NULL, sparse, &s->v, ctx);
        ebi_left_from_images(&s->u, &sigma, ctx);
    } else {
        s->u = ebi_left_vectors(&a->mid, &sigma, &s->v, ctx);
    }
    ebi_join_singular_ties(&s->enclosure, ctx);
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
    const ebi_triples triples = {s->from, &sigma, &s->u, &s->v, s->sparse ? sparse : NULL};
    ebi_certify_singular_vectors(&s->enclosure, s->v_radius, rounding, a, &triples, &certifier);
    ebi_sparse_clear(sparse);
    ebi_sparse_clear(sparse + 1);
    eb_mat_clear(&sigma);
}

static slong measure_deficit(const ebi_singular *s, const eb_ctx *ctx)
{
    const ebi_enclosure *e = &s->enclosure;
    EBI_MAGS(norm);
    arb_get_mag_lower(norm, e->values);
    slong deficit = 0;
    for (slong k = s->first; k < s->end; k++) {
        if (s->extremes && k > s->first && k < s->end - 1) {
            continue;
        }
        /* Near 0 the root of a ball narrows by only half a bit for each bit. */
        const slong rate = arb_is_positive(e->values + k) ? 1 : 2;
        deficit = ebi_max(deficit, rate * ebi_value_deficit(e->values + k, norm, ctx));
        if (s->vectors) {
            deficit = ebi_max(deficit, ebi_deficit(e->vector_radius + k, NULL, ctx));
        }
    }
    return ebi_min(deficit, EBI_DEFICIT_UNKNOWN);
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_singular *s = state;
    eb_status status = begin(s, ctx);
    status = status == EB_OK ? ebi_singular_choose_source(s, ctx) : status;
    if (status != EB_OK) {
        return status;
    }
    /* The whole decomposition is that of q A, until its values are divided. */
    fmpz_t q;
    fmpz_init_set_ui(q, 1);
    ebi_ball a = {0};
    if (!s->sparse) {
        a = takes_few(s) ? ebi_ball_from_exact(s->a, EBI_GENERAL, ctx)
                         : ebi_ball_to_solve(q, s->a, EBI_GENERAL, ctx);
        ebi_make_tall(&a.mid, ctx);
    }
    ebi_error shares = {0};
    if (s->sparse) {
        ebi_exact_bound_radii(a.error.radii, s->a, EBI_GENERAL);
    }
    mag_set(shares.radii, a.error.radii);
    status = enclose_values(s, &shares, &a, ctx);
    /* Dense storage takes over in the next attempt. */
    const bool left = status == EB_OK && s->sparse && !takes_few(s);
    if (left) {
        s->sparse = false;
        *deficit = 1;
    } else if (status == EB_OK && s->vectors) {
        enclose_vectors(s, shares.rounding, &a, ctx);
    }
    ebi_enclosure_divide(&s->enclosure, q, ctx->bits + 8);
    fmpz_clear(q);
    if (status == EB_OK && !left) {
        *deficit = measure_deficit(s, ctx);
        status = ebi_check_radii(*deficit, &shares, ctx);
    }
    ebi_ball_clear(&a);
    ebi_error_clear(&shares);
    return status;
}

/* A few values spend more of the cap on guard bits than all of them do. */
static eb_status reach_goal(ebi_loop loop, ebi_singular *s, slong guard, eb_ctx *ctx)
{
    const eb_status status = loop(attempt, s, guard, ctx);
    if (status != EB_NOT_REACHED || !takes_few(s) ||
        (s->sparse && s->enclosure.count > EBI_SMALL_ORDER)) {
        return status;
    }
    s->sparse = false;
    s->source = EBI_SINGULAR_ALL;
    return loop(attempt, s, guard, ctx);
}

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
eb_status ebi_singular_prove(void *state, eb_ctx *ctx)
{
    ebi_singular *s = state;
    slong guard = guard_bits(s);
    eb_status status = EB_OK;
    if (s->paper) {
        const bool vectors = s->vectors;
        eb_ctx rough = ebi_ctx_aiming(ctx, EBI_GOAL_DIGITS, ROUGH_BITS);
        s->vectors = false;
        status = ebi_square_eps(attempt, s, guard, &rough);
        s->vectors = vectors;
        guard += 2 * condition_bits(s);
    }
    return ebi_answered(status) ? reach_goal(ebi_raise_precision, s, guard, ctx) : status;
}

eb_status ebi_singular_prove_relative(void *state, eb_ctx *ctx)
{
    ebi_singular *s = state;
    eb_ctx relative = *ctx;
    relative.goal = EBI_GOAL_DIGITS;
    const ebi_loop loop = s->paper ? ebi_square_eps : ebi_raise_precision;
    return reach_goal(loop, s, guard_bits(s), &relative);
}

eb_status ebi_singular_refer(ebi_singular *s, ebi_phase prove, void *state, eb_ctx *ctx)
{
    const bool vectors = s->vectors;
    s->paper = s->vectors = s->sparse = false;
    s->source = EBI_SINGULAR_ALL;
    const eb_status status = prove(state, ctx);
    s->vectors = vectors;
    return status;
}

/* An unchecked run cannot tell what the Gramian has lost, so it has twice the bits of the goal. */
slong ebi_singular_run_guard_bits(const ebi_singular *s, const eb_ctx *ctx)
{
    return ctx->goal_bits + guard_bits(s);
}

/* The run's vectors, in its clusters, are judged against the proved values, which beat its own. */
static void certify_run(ebi_singular *s, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx));
    ebi_ball a = tall_ball(s->a, &certifier);
    ebi_enclosure e = s->enclosure;
    e.values = s->reference;
    eb_mat sigma = midpoints(e.values, s, certifier.bits);
    EBI_MAGS(rounding);
    ebi_certify_singular_vectors(&e, s->v_radius, rounding, &a,
                                 &(ebi_triples){0, &sigma, &s->u, &s->v, NULL}, &certifier);
    eb_mat_clear(&sigma);
    ebi_ball_clear(&a);
}

/* In sparse storage the proof steers the solver, so a run proves and forgets the radii. */
static eb_status run_sparse(ebi_singular *s, eb_ctx *ctx)
{
    slong deficit = 0;
    const eb_status status = attempt(s, &deficit, ctx);
    ebi_enclosure_make_bare(&s->enclosure);
    for (slong k = 0; k < s->enclosure.count; k++) {
        mag_inf(s->v_radius + k);
    }
    return status;
}

eb_status ebi_singular_run(void *state, eb_ctx *ctx)
{
    ebi_singular *s = state;
    if (s->sparse) {
        const eb_status status = run_sparse(s, ctx);
        if (s->sparse) {
            return status;
        }
    }
    eb_status status = begin(s, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_enclosure *e = &s->enclosure;
    ebi_ball a = tall_ball(s->a, ctx);
    eb_mat sigma = ebi_mat_new(e->count, 1, EB_REAL, ctx->bits);
    if (s->vectors) {
        s->u = ebi_mat_new(a.mid.rows, e->count, eb_mat_field(&a.mid), ctx->bits);
        s->v = ebi_mat_new(e->count, e->count, eb_mat_field(&a.mid), ctx->bits);
    }
    status =
        eb_gramian_svd(&sigma, s->vectors ? &s->u : NULL, s->vectors ? &s->v : NULL, &a.mid, ctx);
    s->reference = ebi_arb_vec(e->count);
    _arb_vec_set(s->reference, e->values, e->count);
    ebi_recentre_values(e, &sigma);
    ebi_enclosure_group(e);
    eb_mat_clear(&sigma);
    ebi_ball_clear(&a);
    return status;
}

eb_status ebi_singular_measure(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_singular *s = state;
    if (s->vectors) {
        certify_run(s, ctx);
    }
    *deficit = measure_deficit(s, ctx);
    return EB_OK;
}
