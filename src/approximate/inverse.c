#include "approximate/function.h"
#include "factor/dense/factor.h"

/* A^-1 = U^-1 L^-1 P. */
static eb_status invert_by_lu(eb_mat *a, eb_ctx *ctx)
{
    const slong n = a->rows;
    slong *row = ebi_alloc(n, sizeof *row);
    eb_mat lu = ebi_mat_copy(a, ctx->bits, ctx);
    const bool regular = ebi_lu(&lu, row, ctx) == EBI_NO_PIVOT_FAILED && !ebi_cancelled(ctx);
    if (regular) {
        ebi_mat_zero(a);
        for (slong i = 0; i < n; i++) {
            mpfr_set_ui(eb_mat_re(a, i, row[i]), 1, MPFR_RNDN);
        }
        ebi_solve_triangular(a, EB_LEFT, EB_UNIT_LOWER, EB_PLAIN, &lu, ctx);
        ebi_solve_triangular(a, EB_LEFT, EB_UPPER, EB_PLAIN, &lu, ctx);
    }
    eb_mat_clear(&lu);
    flint_free(row);
    return regular ? EB_OK : EB_NOT_REACHED;
}

static eb_status invert(eb_mat *out, const eb_mat *a, eb_route route, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_mat y = ebi_mat_copy(a, ctx->bits, ctx);
    const eb_status status =
        route == EB_ROUTE_PAPER ? ebi_invert_by_reduction(&y, ctx) : invert_by_lu(&y, ctx);
    if (status == EB_OK) {
        ebi_mat_set(out, &y, ctx);
    }
    eb_mat_clear(&y);
    ebi_stage(ctx, "invert", start);
    return status == EB_NOT_REACHED
               ? ebi_fail(ctx, status, "the matrix is singular when held to %ld bits", ctx->bits)
               : status;
}

eb_status eb_invert(eb_mat *out, const eb_mat *a, eb_route route, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_route_choose(&route, ctx);
    if (status == EB_OK) {
        const double copies = route == EB_ROUTE_PAPER ? 12 : 4;
        status = ebi_check_operand(a, "the matrix", a->rows, eb_mat_field(a), copies, ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check(out, "the inverse", a->rows, a->rows, eb_mat_field(a), ctx);
    }
    if (status == EB_OK) {
        status = invert(out, a, route, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
