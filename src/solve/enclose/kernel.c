/* The way to eigenvalues by a named method: reduce, run its kernel, and check the values by counts.
 * With bini-pan it is the paper's algorithm for Hermitian eigenvalues. */
#include <eigball/arrowhead.h>
#include <eigball/tridiagonal.h>

#include "certify/counts/counts.h"
#include "certify/recentre.h"
#include "solve/enclose/sliced.h"
#include "solve/enclose/tridiagonal_form.h"

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_method method = ebi_ctx_method(ctx);
    return !problem->query.vectors && !problem->query.pencil && method != EB_METHOD_AUTO &&
           method != EB_METHOD_REFINE;
}

slong ebi_way_kernel_guard_bits(const eb_exact *a, const eb_ctx *ctx)
{
    if (ctx->method == EB_METHOD_BINI_PAN) {
        return eb_bini_pan_bits(a->rows, &ctx->tolerance) - ctx->goal_bits;
    }
    /* The least value of a typical spectrum is as small as |A| / n^2. */
    return ebi_tridiagonal_form_guard_bits(a, ctx) + 2 * ebi_log2_ceil(a->rows) + 8;
}

/* Replaces `values` by those of the tridiagonal matrix. */
static eb_status run_kernel(eb_mat *values, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    eb_mat_clear(values);
    *values = ebi_mat_new(d->rows, 1, EB_REAL, ctx->bits);
    ebi_used_method(ctx, eb_method_name(ebi_ctx_method(ctx)));
    switch (ebi_ctx_method(ctx)) {
    case EB_METHOD_DC:
        return eb_tridiagonal_dc(values, NULL, d, e, EB_SECULAR_RATIONAL, ctx);
    case EB_METHOD_BINI_PAN:
        return eb_tridiagonal_bini_pan(values, d, e, ctx);
    default:
        return eb_tridiagonal_ql(values, NULL, d, e, ctx);
    }
}

static eb_status check_by_counts(ebi_problem *problem, const eb_mat *d, const eb_mat *e,
                                 const mag_t distance, eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    ebi_proxy proxy = {0};
    ebi_proxy_reduced(&proxy, problem->a, d, e, distance, ctx->bits + 4);
    ebi_select_by_proxy(problem, &proxy);
    const eb_mat selected = eb_mat_view(&problem->d, enclosure->first, 0, enclosure->count, 1);
    const eb_status status =
        ebi_certify_values(enclosure, &proxy.slicer, &selected, ctx->bits, ctx);
    ebi_proxy_transfer(enclosure, &problem->shares, &proxy);
    ebi_proxy_clear(&proxy);
    return status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    eb_mat d = {0};
    eb_mat e = {0};
    EBI_MAGS(distance);
    eb_status status = ebi_tridiagonal_form(&d, &e, distance, problem->a, ctx);
    if (status == EB_OK) {
        status = run_kernel(&problem->d, &d, &e, ctx);
    }
    if (status == EB_OK) {
        status = check_by_counts(problem, &d, &e, distance, ctx);
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    return status;
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    eb_mat d = {0};
    eb_mat e = {0};
    eb_status status = ebi_reduce_exact(&d, &e, problem->a, ctx);
    if (status == EB_OK) {
        status = run_kernel(&problem->d, &d, &e, ctx);
    }
    if (status == EB_OK) {
        ebi_enclosure_set_bare(&problem->enclosure, &problem->d);
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    return status;
}

const ebi_way ebi_way_kernel = {applies, prove, .run = run};
