/* Eigenvalues by counting. The matrix becomes a slicer, directly or through a reduction, at a known
 * distance; then `auto` slices its spectrum, and a named method's values are checked against it. */
#include "solve/enclose/counted.h"

#include <eigball/arrowhead.h>
#include <eigball/tridiagonal.h>

#include "certify/counts/counts.h"
#include "certify/counts/slicers.h"
#include "matrix/shape.h"
#include "solve/enclose/counter.h"
#include "solve/enclose/problem.h"
#include "solve/enclose/tridiagonal_form.h"

enum { FEW_DIAGONALS = 4 };

/* A band that is narrow beside n, or that has a few diagonals and fills less than half of A. */
static bool is_banded(const eb_exact *a, const eb_ctx *ctx)
{
    const slong few = ebi_min(a->rows / 4, FEW_DIAGONALS);
    return a->bandwidth <= ebi_max(a->rows / ctx->cutoff[EBI_CUTOFF_BAND], ebi_max(few, 1));
}

bool ebi_route_values_applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    if (problem->query.vectors || problem->query.pencil || ctx->method == EB_METHOD_REFINE) {
        return false;
    }
    return ctx->method != EB_METHOD_AUTO || is_banded(problem->a, ctx) ||
           ebi_exact_hub(problem->a) != EBI_NO_HUB;
}

slong ebi_route_values_guard_bits(const ebi_problem *problem, const eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    if (ctx->method == EB_METHOD_AUTO || !ebi_route_values_applies(problem, ctx)) {
        return 0;
    }
    if (ctx->method == EB_METHOD_BINI_PAN) {
        return eb_bini_pan_bits(n, &ctx->tolerance) - ctx->goal_bits;
    }
    /* The least value of a typical spectrum is as small as |A| / n^2. */
    return ebi_tridiagonal_form_guard_bits(problem->a, ctx) + 2 * ebi_log2_ceil(n) + 8;
}

static eb_status enclose_by_slicing(ebi_model *m, ebi_problem *problem, eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    eb_status status = ebi_model_choose(m, problem, ctx);
    /* The rest of the last limb costs little, and often saves an attempt. */
    const slong target = ebi_min(m->slicer.accuracy - EBI_SLICE_GUARD,
                                 ebi_max(ebi_ctx_max_bits(ctx), ctx->bits) + EBI_SCALE_GUARD);
    const slong count = m->stop - m->first;
    if (status == EB_OK) {
        status = ebi_check_memory(ctx, ebi_slice_bytes(count, target), "the spectrum");
    }
    if (status != EB_OK) {
        return status;
    }
    ebi_enclosure_move(enclosure, m->first, m->stop);
    ebi_cut *cuts = ebi_cuts_new(2 * count);
    status = ebi_slice(cuts, &m->slicer, m->first, count, enclosure->values, target, ctx);
    ebi_certify_cuts(enclosure, cuts, target + EBI_ACCURACY_GUARD);
    ebi_cuts_free(cuts, 2 * count);
    return status;
}

static eb_status run_kernel(eb_mat *values, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    switch (ctx->method) {
    case EB_METHOD_DC:
        return eb_tridiagonal_dc(values, NULL, d, e, EB_SECULAR_RATIONAL, ctx);
    case EB_METHOD_BINI_PAN:
        return eb_tridiagonal_bini_pan(values, d, e, ctx);
    default:
        return eb_tridiagonal_ql(values, NULL, d, e, ctx);
    }
}

/* Reduce, solve, count: with bini-pan, the paper's algorithm for Hermitian eigenvalues. */
static eb_status enclose_by_kernel(ebi_model *m, ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    ebi_enclosure *enclosure = &problem->enclosure;
    eb_mat d = {0};
    eb_mat e = {0};
    eb_mat values = {0};
    eb_status status = ebi_tridiagonal_form(&d, &e, m->distance, problem->a, ctx);
    if (status == EB_OK) {
        values = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
        status = run_kernel(&values, &d, &e, ctx);
    }
    if (status == EB_OK && ctx->certify) {
        ebi_slicer_tridiagonal(&m->slicer, &d, &e, ctx->bits + 4);
        ebi_model_select(m, problem);
        ebi_enclosure_move(enclosure, m->first, m->stop);
        const eb_mat selected = eb_mat_view(&values, m->first, 0, enclosure->count, 1);
        status = ebi_certify_values(enclosure, &m->slicer, &selected, ctx->bits, ctx);
    } else if (status == EB_OK) {
        ebi_enclosure_move(enclosure, 0, n);
        for (slong k = 0; k < n; k++) {
            ebi_arb_set_mpfr(enclosure->values + k, values.re + k);
        }
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_mat_clear(&values);
    return status;
}

static eb_status enclose_diagonal(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_status status =
        ebi_check_memory(ctx, ebi_mat_bytes(n, 5, EB_REAL, ctx->bits), "the spectrum");
    if (status == EB_OK) {
        ebi_enclosure_move(&problem->enclosure, 0, n);
        ebi_certify_diagonal(&problem->enclosure, problem->a, ctx->bits);
        ebi_problem_set_norm(problem);
        mag_mul_2exp_si(problem->rounding, problem->norm, -ctx->bits);
    }
    return status;
}

/* Carries balls for the model over to every matrix inside the input's balls, by Weyl's theorem. */
static void widen(ebi_problem *problem, const ebi_model *m)
{
    mag_zero(problem->rounding);
    for (slong k = 0; k < problem->enclosure.count; k++) {
        mag_ptr radius = arb_radref(problem->enclosure.values + k);
        mag_add(radius, radius, m->distance);
        mag_max(problem->rounding, problem->rounding, radius);
        mag_add(radius, radius, problem->radii);
    }
}

/* What the values outside a partial enclosure have to say: about the norm, and about where the
 * first cluster starts. */
static void look_outside(ebi_problem *problem, const ebi_model *m)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    mag_t size;
    mag_init(size);
    ebi_exact_norm_lower(size, problem->a);
    mag_max(problem->norm, problem->norm, size);
    if (enclosure->first > 0 && enclosure->count > 0 && arb_is_finite(enclosure->values)) {
        const slong start =
            ebi_certify_index(&m->slicer, enclosure->values, arb_radref(enclosure->values), -1);
        for (slong k = 0; k < enclosure->count && enclosure->cluster[k] == enclosure->first; k++) {
            enclosure->cluster[k] = ebi_min(start, enclosure->first);
        }
    }
    mag_clear(size);
}

eb_status ebi_route_values(ebi_problem *problem, eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    const bool named = ctx->method != EB_METHOD_AUTO;
    const bool diagonal = !named && problem->a->bandwidth == 0;
    ebi_used_method(ctx, named ? eb_method_name(ctx->method) : diagonal ? "diagonal" : "slice");
    ebi_exact_bound_radii(problem->radii, problem->a, EBI_HERMITIAN);
    eb_mat_clear(&problem->x);
    ebi_model m = {0};
    const eb_status status = diagonal ? enclose_diagonal(problem, ctx)
                             : named  ? enclose_by_kernel(&m, problem, ctx)
                                      : enclose_by_slicing(&m, problem, ctx);
    if (status == EB_OK && ctx->certify) {
        if (!diagonal) {
            widen(problem, &m);
        }
        ebi_enclosure_group(enclosure);
        ebi_problem_set_norm(problem);
        if (enclosure->count < problem->a->rows) {
            look_outside(problem, &m);
        }
    }
    for (slong k = 0; (status != EB_OK || !ctx->certify) && k < enclosure->count; k++) {
        mag_inf(arb_radref(enclosure->values + k));
    }
    ebi_slicer_clear(&m.slicer);
    mag_clear(m.distance);
    return status;
}
