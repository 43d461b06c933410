#include "approximate/diagonalize.h"

#include <eigball/eig.h>
#include <eigball/tridiagonal.h>

#include "approximate/arrowhead.h"
#include "core/block.h"
#include "reduce/reduce.h"

double ebi_diagonalize_bytes(slong n, eb_field field, slong bits)
{
    /* A, X, the residual, and a correction of at most that length. */
    return 4 * ebi_mat_bytes(n, n, field, bits);
}

static eb_status solve_tridiagonal(eb_mat *d, eb_mat *x, const eb_mat *diagonal, const eb_mat *off,
                                   ebi_transform *transform, eb_method method, eb_ctx *ctx)
{
    if (method == EB_METHOD_BINI_PAN) {
        return eb_tridiagonal_bini_pan(d, diagonal, off, ctx);
    }
    if (method == EB_METHOD_QL) {
        if (x) {
            *x = ebi_transform_expand(transform, ctx);
        }
        return eb_tridiagonal_ql(d, x, diagonal, off, ctx);
    }
    if (!x) {
        return eb_tridiagonal_dc(d, NULL, diagonal, off, ebi_ctx_secular(ctx), ctx);
    }
    eb_mat z = ebi_mat_new(d->rows, d->rows, EB_REAL, ctx->bits);
    const eb_status status = eb_tridiagonal_dc(d, &z, diagonal, off, ebi_ctx_secular(ctx), ctx);
    *x = ebi_mat_new(d->rows, d->rows, eb_mat_field(&transform->q), ctx->bits);
    ebi_transform_apply(x, transform, &z, ctx);
    eb_mat_clear(&z);
    return status;
}

/* Reduction to tridiagonal form, then `method`. x may be NULL. */
static eb_status solve_directly(eb_mat *d, eb_mat *x, const eb_mat *a, eb_method method,
                                eb_ctx *ctx)
{
    const slong n = a->rows;
    if (x && ctx->paper && ctx->method == EB_METHOD_AUTO) {
        method = EB_METHOD_DC;
    }
    if (x && method == EB_METHOD_BINI_PAN) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "method bini-pan finds eigenvalues only; dc is the paper's method for "
                        "eigenvectors");
    }
    ebi_used_method(ctx, eb_method_name(method));
    eb_mat_clear(d);
    if (x) {
        eb_mat_clear(x);
    }
    *d = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    const slong hub = ebi_takes_arrowheads(method, ctx) ? ebi_mat_hub(a) : EBI_NO_HUB;
    if (hub != EBI_NO_HUB) {
        return ebi_diagonalize_arrowhead(d, x, a, hub, ctx);
    }
    eb_mat diagonal = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    eb_mat off = ebi_mat_new(ebi_max(n - 1, 0), 1, EB_REAL, ctx->bits);
    ebi_transform transform = {0};
    const eb_band band = eb_band_view(a);
    ebi_reduce(&diagonal, &off, &band, &(ebi_reduce_options){.transform = x ? &transform : NULL},
               ctx);
    const eb_status status =
        ebi_cancelled(ctx) ? EB_CANCELLED
                           : solve_tridiagonal(d, x, &diagonal, &off, &transform, method, ctx);
    ebi_transform_clear(&transform);
    eb_mat_clear(&diagonal);
    eb_mat_clear(&off);
    return status;
}

static bool refines(eb_method method)
{
    return method == EB_METHOD_AUTO || method == EB_METHOD_REFINE;
}

eb_status ebi_diagonalize(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal, eb_ctx *ctx)
{
    const eb_method method = ebi_ctx_method(ctx);
    ebi_block_expect(ebi_diagonalize_bytes(a->rows, eb_mat_field(a), ctx->bits));
    if (!refines(method)) {
        return solve_directly(d, x, a, method, ctx);
    }
    const double start = ebi_now();
    ebi_used_method(ctx, "refine");
    const eb_status status = ebi_refine(d, x, a, goal, ctx);
    ebi_stage(ctx, "refine", start);
    if (status == EB_NOT_REACHED && method == EB_METHOD_AUTO) {
        return solve_directly(d, x, a, EB_METHOD_QL, ctx);
    }
    return status;
}

bool ebi_diagonalize_start(eb_mat *d, eb_mat *x, const eb_mat *a, eb_ctx *ctx)
{
    if (d->rows == 0) {
        eb_mat_clear(x);
        if (ebi_refine_start(d, x, a, ctx) != EB_OK) {
            eb_mat_clear(d);
            eb_mat_clear(x);
        }
    }
    return d->rows > 0;
}

eb_status ebi_diagonalize_for_proof(eb_mat *d, eb_mat *x, const eb_mat *a, ebi_refine_goal goal,
                                    eb_ctx *ctx)
{
    const double start = ebi_now();
    if (ebi_takes_shortcuts(ctx) && a->rows >= ctx->cutoff[EBI_CUTOFF_LIFT] &&
        ebi_diagonalize_start(d, x, a, ctx) && x->cols > 0 &&
        ebi_refine_lift(d, x, a, NULL, goal, ctx)) {
        ebi_used_method(ctx, "refine");
        ebi_stage(ctx, "refine", start);
        return EB_OK;
    }
    return ebi_diagonalize(d, x, a, goal, ctx);
}

static eb_status check_shapes(const eb_mat *values, const eb_mat *vectors, const eb_mat *a,
                              eb_ctx *ctx)
{
    const slong n = a->rows;
    eb_status status = ebi_mat_check(a, "A", n, n, EB_REAL, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check(values, "the vector of eigenvalues", n, 1, EB_REAL, ctx);
    }
    if (status == EB_OK && vectors) {
        status = ebi_mat_check(vectors, "the matrix of eigenvectors", n, n, eb_mat_field(a), ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check_finite(a, "A", ctx);
    }
    return status != EB_OK
               ? status
               : ebi_check_memory(ctx, ebi_diagonalize_bytes(n, eb_mat_field(a), ctx->bits),
                                  "the eigendecomposition");
}

eb_status eb_diagonalize(eb_mat *values, eb_mat *vectors, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_mat d = {0};
    eb_mat x = {0};
    eb_status status = check_shapes(values, vectors, a, ctx);
    if (status == EB_OK && !vectors && !refines(ebi_ctx_method(ctx))) {
        status = solve_directly(&d, NULL, a, ebi_ctx_method(ctx), ctx);
    } else if (status == EB_OK) {
        status = ebi_diagonalize(&d, &x, a, vectors ? EBI_REFINE_BASIS : EBI_REFINE_VECTORS, ctx);
    }
    if (status == EB_OK) {
        ebi_mat_set(values, &d, ctx);
        if (vectors) {
            ebi_mat_set(vectors, &x, ctx);
        }
    }
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    return ebi_leave(caller, status, ctx);
}
