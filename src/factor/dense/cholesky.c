/* Cholesky's factorisation by recursion on the order. */
#include "factor/dense/factor.h"

static slong take_root(eb_mat *pivot, const eb_ctx *ctx)
{
    if (!mpfr_regular_p(pivot->re) || mpfr_sgn(pivot->re) < 0) {
        return 0;
    }
    ebi_fl_sqrt(pivot->re, pivot->re, ctx);
    if (pivot->im) {
        mpfr_set_zero(pivot->im, 1);
    }
    return EBI_NO_PIVOT_FAILED;
}

static slong factor(eb_mat *a, eb_ctx *ctx)
{
    if (a->rows == 0 || ebi_cancelled(ctx)) {
        return EBI_NO_PIVOT_FAILED;
    }
    if (a->rows == 1) {
        return take_root(a, ctx);
    }
    const slong half = a->rows / 2;
    const slong rest = a->rows - half;
    eb_mat a11 = eb_mat_view(a, 0, 0, half, half);
    eb_mat a21 = eb_mat_view(a, half, 0, rest, half);
    eb_mat a22 = eb_mat_view(a, half, half, rest, rest);
    slong failed = factor(&a11, ctx);
    if (failed != EBI_NO_PIVOT_FAILED) {
        return failed;
    }
    const ebi_product downdate = {.op_b = EB_ADJOINT, .update = EBI_SUB, .lower = true};
    ebi_solve_triangular(&a21, EB_RIGHT, EB_LOWER, EB_ADJOINT, &a11, ctx);
    ebi_multiply(&a22, &a21, &a21, &downdate, ctx);
    failed = factor(&a22, ctx);
    return failed == EBI_NO_PIVOT_FAILED ? failed : half + failed;
}

slong ebi_cholesky(eb_mat *a, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong failed = factor(a, ctx);
    ebi_keep_triangle(a, EB_LOWER);
    ebi_stage(ctx, "cholesky", start);
    return failed;
}
