/* Cholesky's factorisation by recursion on the order, and its form with signs. */
#include "factor/dense/factor.h"
#include "matrix/scaled.h"

/* Without `negative`, a negative pivot fails. */
static slong take_root(eb_mat *pivot, bool *negative, const eb_ctx *ctx)
{
    if (!mpfr_regular_p(pivot->re) || (mpfr_sgn(pivot->re) < 0 && !negative)) {
        return 0;
    }
    if (negative) {
        *negative = mpfr_sgn(pivot->re) < 0;
        mpfr_abs(pivot->re, pivot->re, MPFR_RNDN);
    }
    ebi_fl_sqrt(pivot->re, pivot->re, ctx);
    if (pivot->im) {
        mpfr_set_zero(pivot->im, 1);
    }
    return EBI_NO_PIVOT_FAILED;
}

/* A21 is L21 J on entry and L21 on return, and A22 -= L21 J L21*. */
static void downdate(eb_mat *a22, eb_mat *a21, const bool *negative, eb_ctx *ctx)
{
    const ebi_product how = {.op_b = EB_ADJOINT, .update = EBI_SUB, .lower = true};
    const bool definite = !negative || !memchr(negative, true, (size_t)a21->cols);
    eb_mat signed_part = definite ? *a21 : ebi_mat_copy(a21, a21->bits, ctx);
    if (!definite) {
        ebi_mat_negate_columns(a21, negative);
    }
    ebi_multiply(a22, a21, &signed_part, &how, ctx);
    eb_mat_clear(&signed_part);
}

static slong factor(eb_mat *a, bool *negative, eb_ctx *ctx)
{
    if (a->rows == 0 || ebi_cancelled(ctx)) {
        return EBI_NO_PIVOT_FAILED;
    }
    if (a->rows == 1) {
        return take_root(a, negative, ctx);
    }
    const slong half = a->rows / 2;
    const slong rest = a->rows - half;
    eb_mat a11 = eb_mat_view(a, 0, 0, half, half);
    eb_mat a21 = eb_mat_view(a, half, 0, rest, half);
    eb_mat a22 = eb_mat_view(a, half, half, rest, rest);
    slong failed = factor(&a11, negative, ctx);
    if (failed != EBI_NO_PIVOT_FAILED) {
        return failed;
    }
    ebi_solve_triangular(&a21, EB_RIGHT, EB_LOWER, EB_ADJOINT, &a11, ctx);
    downdate(&a22, &a21, negative, ctx);
    failed = factor(&a22, negative ? negative + half : NULL, ctx);
    return failed == EBI_NO_PIVOT_FAILED ? failed : half + failed;
}

slong ebi_cholesky_signed(eb_mat *a, bool *negative, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong failed = factor(a, negative, ctx);
    ebi_keep_triangle(a, EB_LOWER);
    ebi_stage(ctx, "cholesky", start);
    return failed;
}

slong ebi_cholesky(eb_mat *a, eb_ctx *ctx)
{
    return ebi_cholesky_signed(a, NULL, ctx);
}
