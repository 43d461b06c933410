/* What the drivers that return an n x n matrix check of it. */
#ifndef EBI_SOLVE_DRIVERS_RESULT_H
#define EBI_SOLVE_DRIVERS_RESULT_H

#include "core/process/memory.h"
#include "matrix/dense.h"
#include "matrix/exact/bytes.h"

/* Its shape, and the memory for it beside `copies` working matrices. */
static inline eb_status ebi_check_result(const acb_mat_t out, slong n, eb_field field,
                                         double copies, eb_ctx *ctx)
{
    if (acb_mat_nrows(out) != n || acb_mat_ncols(out) != n) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the result is %ld x %ld but must be %ld x %ld",
                        acb_mat_nrows(out), acb_mat_ncols(out), n, n);
    }
    /* The balls exist from the start, but their limbs come last, with two matrices left. */
    const double square = ebi_mat_bytes(n, n, field, ctx->bits);
    const double balls = ebi_balls_bytes(n, n, field, 0);
    const double limbs = ebi_balls_bytes(n, n, field, ctx->bits) - balls;
    eb_ctx beside = ebi_ctx_holding(ctx, balls);
    return ebi_check_memory(&beside, fmax(copies * square, 2 * square + limbs), "the computation");
}

#endif
