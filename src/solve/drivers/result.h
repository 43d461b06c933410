/* What the drivers that return an n x n matrix check of it. */
#ifndef EBI_SOLVE_DRIVERS_RESULT_H
#define EBI_SOLVE_DRIVERS_RESULT_H

#include "matrix/dense.h"

/* Its shape, and the memory for it beside `copies` working matrices. */
static inline eb_status ebi_check_result(const acb_mat_t out, slong n, eb_field field,
                                         double copies, eb_ctx *ctx)
{
    if (acb_mat_nrows(out) != n || acb_mat_ncols(out) != n) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the result is %ld x %ld but must be %ld x %ld",
                        acb_mat_nrows(out), acb_mat_ncols(out), n, n);
    }
    return ebi_check_memory(ctx, (copies + 1) * ebi_mat_bytes(n, n, field, ctx->bits),
                            "the computation");
}

#endif
