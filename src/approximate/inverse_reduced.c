/* The paper's inverse. With [0 A*; A 0] = Q T Q*, the upper right block of Q T^-1 Q* is A^-1, and
 * each system in T costs O(n) by Givens rotations. */
#include <eigball/reduce.h>

#include "approximate/function.h"

/* T = G R. Row i of `r` holds R(i, i .. i + 2), and row i of `g` the rotation of rows i, i + 1. */
typedef struct {
    eb_mat r, g, scratch;
} tridiagonal_qr;

/* (x, y) <- (c x + s y, c y - s x) */
static void rotate(mpfr_ptr x, mpfr_ptr y, const tridiagonal_qr *qr, slong i, const eb_ctx *ctx)
{
    mpfr_srcptr c = eb_mat_re(&qr->g, i, 0);
    mpfr_srcptr s = eb_mat_re(&qr->g, i, 1);
    mpfr_ptr t = qr->scratch.re;
    ebi_fl_mul(t, s, x, ctx);
    ebi_fl_mul(t + 1, s, y, ctx);
    ebi_fl_mul(x, c, x, ctx);
    ebi_fl_mul(y, c, y, ctx);
    ebi_fl_add(x, x, t + 1, ctx);
    ebi_fl_sub(y, y, t, ctx);
}

/* Returns false if R is singular. `r` starts as the upper triangle of T. */
static bool factor(tridiagonal_qr *qr, const eb_mat *e, const eb_ctx *ctx)
{
    const eb_mat *r = &qr->r;
    mpfr_ptr t = qr->scratch.re;
    for (slong i = 0; i < e->rows; i++) {
        mpfr_ptr pivot = eb_mat_re(r, i, 0);
        ebi_fl_mul(t, pivot, pivot, ctx);
        ebi_fl_mul(t + 1, e->re + i, e->re + i, ctx);
        ebi_fl_add(t, t, t + 1, ctx);
        if (mpfr_zero_p(t)) {
            return false;
        }
        ebi_fl_sqrt(t, t, ctx);
        ebi_fl_div(eb_mat_re(&qr->g, i, 0), pivot, t, ctx);
        ebi_fl_div(eb_mat_re(&qr->g, i, 1), e->re + i, t, ctx);
        mpfr_set(pivot, t, MPFR_RNDN);
        rotate(eb_mat_re(r, i, 1), eb_mat_re(r, i + 1, 0), qr, i, ctx);
        rotate(eb_mat_re(r, i, 2), eb_mat_re(r, i + 1, 1), qr, i, ctx);
    }
    return !mpfr_zero_p(eb_mat_re(r, e->rows, 0));
}

/* z = T^-1 z, for a contiguous real vector. */
static void solve(mpfr_ptr z, const tridiagonal_qr *qr, const eb_ctx *ctx)
{
    const slong order = qr->r.rows;
    for (slong i = 0; i + 1 < order; i++) {
        rotate(z + i, z + i + 1, qr, i, ctx);
    }
    for (slong i = order - 1; i >= 0; i--) {
        for (slong k = 1; k <= 2 && i + k < order; k++) {
            ebi_fl_mul(qr->scratch.re, eb_mat_re(&qr->r, i, k), z + i + k, ctx);
            ebi_fl_sub(z + i, z + i, qr->scratch.re, ctx);
        }
        ebi_fl_div(z + i, z + i, eb_mat_re(&qr->r, i, 0), ctx);
    }
}

static void assemble(eb_mat *out, const eb_mat *q, const tridiagonal_qr *qr, eb_ctx *ctx)
{
    const slong n = out->rows;
    const eb_mat top = eb_mat_view(q, 0, 0, n, 2 * n);
    const eb_mat bottom = eb_mat_view(q, n, 0, n, 2 * n);
    eb_mat z = ebi_mat_new(2 * n, n, eb_mat_field(q), ctx->bits);
    ebi_mat_adjoint(&z, &bottom, ctx);
    for (slong j = 0; j < n && ebi_poll(ctx, "invert", (double)j / (double)n) == EB_OK; j++) {
        solve(eb_mat_re(&z, 0, j), qr, ctx);
        if (z.im) {
            solve(eb_mat_im(&z, 0, j), qr, ctx);
        }
    }
    ebi_mul(out, EBI_SET, EB_PLAIN, &top, EB_PLAIN, &z, ctx);
    eb_mat_clear(&z);
}

/* Reduces the matrix whose lower left block is A, by Schoenhage's algorithm unless told otherwise.
 */
static eb_status reduce(eb_mat *d, eb_mat *e, eb_mat *q, const eb_mat *a, const eb_ctx *ctx)
{
    const slong n = a->rows;
    eb_ctx run = *ctx;
    if (run.reduction == EB_REDUCTION_AUTO) {
        run.reduction = EB_REDUCTION_SCHOENHAGE;
    }
    eb_mat augmented = ebi_mat_new(2 * n, 2 * n, eb_mat_field(a), ctx->bits);
    eb_mat corner = eb_mat_view(&augmented, n, 0, n, n);
    ebi_mat_set(&corner, a, ctx);
    const eb_status status = eb_reduce(d, e, q, &augmented, &run);
    eb_mat_clear(&augmented);
    return status;
}

eb_status ebi_invert_by_reduction(eb_mat *a, eb_ctx *ctx)
{
    const slong order = 2 * a->rows;
    if (order == 0) {
        return EB_OK;
    }
    tridiagonal_qr qr = {ebi_mat_new(order, 3, EB_REAL, ctx->bits),
                         ebi_mat_new(order - 1, 2, EB_REAL, ctx->bits),
                         ebi_mat_new(2, 1, EB_REAL, ctx->bits)};
    eb_mat d = ebi_mat_columns(&qr.r, 0, 1);
    eb_mat e = ebi_mat_new(order - 1, 1, EB_REAL, ctx->bits);
    eb_mat q = ebi_mat_new(order, order, eb_mat_field(a), ctx->bits);
    eb_status status = reduce(&d, &e, &q, a, ctx);
    if (status == EB_OK) {
        eb_mat upper = eb_mat_view(&qr.r, 0, 1, order - 1, 1);
        ebi_mat_set(&upper, &e, ctx);
        status = factor(&qr, &e, ctx) ? EB_OK : EB_NOT_REACHED;
    }
    if (status == EB_OK) {
        assemble(a, &q, &qr, ctx);
    }
    eb_mat_clear(&qr.r);
    eb_mat_clear(&qr.g);
    eb_mat_clear(&qr.scratch);
    eb_mat_clear(&e);
    eb_mat_clear(&q);
    return status;
}
