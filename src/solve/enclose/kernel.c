/* The way to eigenvalues by a named method: reduce, run its kernel, and check the values by counts.
 * With bini-pan it is the paper's algorithm for Hermitian eigenvalues. */
#include <eigball/tridiagonal.h>

#include "approximate/arrowhead.h"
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
    if (ebi_ctx_method(ctx) == EB_METHOD_BINI_PAN) {
        return eb_bini_pan_bits(a->rows, &ctx->tolerance) - ctx->goal_bits;
    }
    /* The least value of a typical spectrum is as small as |A| / n^2. */
    return ebi_tridiagonal_form_guard_bits(a, ctx) + 2 * ebi_log2_ceil(a->rows) + 8;
}

/* What the kernel takes: a tridiagonal matrix, or with a hub an arrowhead. */
typedef struct {
    eb_mat d, e;
    slong hub;
} form;

static slong hub_for(const eb_exact *a, const eb_ctx *ctx)
{
    return a->bandwidth > 1 && ebi_takes_arrowheads(ebi_ctx_method(ctx), ctx) ? ebi_exact_hub(a)
                                                                              : EBI_NO_HUB;
}

/* Also checks the memory of its proxy. */
static eb_status take_arrowhead(form *f, const eb_exact *a, eb_ctx *ctx)
{
    const eb_status status =
        ebi_check_memory(ctx, ebi_proxy_rounded_bytes(a->rows, ctx->bits), "the arrowhead");
    if (status == EB_OK) {
        ebi_exact_split(&f->d, &f->e, a, f->hub, ctx->bits);
    }
    return status;
}

/* Replaces `values` by those of the form. */
static eb_status run_kernel(eb_mat *values, const form *f, eb_ctx *ctx)
{
    eb_mat_clear(values);
    *values = ebi_mat_new(f->d.rows, 1, EB_REAL, ctx->bits);
    ebi_used_method(ctx, eb_method_name(ebi_ctx_method(ctx)));
    if (f->hub != EBI_NO_HUB) {
        return eb_arrowhead_diagonalize(values, NULL, &f->d, &f->e, NULL, ebi_ctx_secular(ctx),
                                        ctx);
    }
    switch (ebi_ctx_method(ctx)) {
    case EB_METHOD_DC:
        return eb_tridiagonal_dc(values, NULL, &f->d, &f->e, ebi_ctx_secular(ctx), ctx);
    case EB_METHOD_BINI_PAN:
        return eb_tridiagonal_bini_pan(values, &f->d, &f->e, ctx);
    default:
        return eb_tridiagonal_ql(values, NULL, &f->d, &f->e, ctx);
    }
}

static eb_status check_by_counts(ebi_problem *problem, const form *f, const mag_t distance,
                                 eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    ebi_proxy proxy = {0};
    if (f->hub != EBI_NO_HUB) {
        ebi_proxy_rounded(&proxy, problem->a, f->hub, ctx->bits + 4);
    } else {
        ebi_proxy_reduced(&proxy, problem->a, &f->d, &f->e, distance, ctx->bits + 4);
    }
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
    form f = {.hub = hub_for(problem->a, ctx)};
    EBI_MAGS(distance);
    eb_status status = f.hub != EBI_NO_HUB
                           ? take_arrowhead(&f, problem->a, ctx)
                           : ebi_tridiagonal_form(&f.d, &f.e, distance, problem->a, ctx);
    if (status == EB_OK) {
        status = run_kernel(&problem->d, &f, ctx);
    }
    if (status == EB_OK) {
        status = check_by_counts(problem, &f, distance, ctx);
    }
    eb_mat_clear(&f.d);
    eb_mat_clear(&f.e);
    return status;
}

static eb_status run(ebi_problem *problem, eb_ctx *ctx)
{
    form f = {.hub = hub_for(problem->a, ctx)};
    eb_status status = f.hub != EBI_NO_HUB ? take_arrowhead(&f, problem->a, ctx)
                                           : ebi_reduce_exact(&f.d, &f.e, problem->a, ctx);
    if (status == EB_OK) {
        status = run_kernel(&problem->d, &f, ctx);
    }
    if (status == EB_OK) {
        ebi_enclosure_set_bare(&problem->enclosure, &problem->d);
    }
    eb_mat_clear(&f.d);
    eb_mat_clear(&f.e);
    return status;
}

const ebi_way ebi_way_kernel = {applies, prove, .run = run};
