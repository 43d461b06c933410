/* The paper's SVD: A* A = V Sigma^2 V*, and U = A V Sigma^-1. */
#include "approximate/svd.h"

#include <eigball/eig.h>

#include "approximate/diagonalize.h"
#include "factor/dense/factor.h"

double ebi_svd_bytes(slong m, slong n, eb_field field, slong bits)
{
    /* A, and the eigenproblem of its Gramian. */
    return ebi_mat_bytes(m, n, field, bits) + ebi_diagonalize_bytes(ebi_min(m, n), field, bits);
}

void ebi_make_tall(eb_mat *a, const eb_ctx *ctx)
{
    if (a->rows < a->cols) {
        eb_mat adjoint = ebi_mat_new(a->cols, a->rows, eb_mat_field(a), a->bits);
        ebi_mat_adjoint(&adjoint, a, ctx);
        eb_mat_clear(a);
        *a = adjoint;
    }
}

eb_mat ebi_reversed_columns(const eb_mat *x, slong bits, const eb_ctx *ctx)
{
    eb_mat reversed = ebi_mat_new(x->rows, x->cols, eb_mat_field(x), bits);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat from = ebi_mat_columns(x, x->cols - 1 - j, 1);
        eb_mat to = ebi_mat_columns(&reversed, j, 1);
        ebi_mat_set(&to, &from, ctx);
    }
    return reversed;
}

/* Divides A v by sigma. Returns false if the two disagree, for then sigma is rounding noise. */
static bool normalize(eb_mat *column, mpfr_srcptr sigma, const eb_ctx *ctx)
{
    if (mpfr_zero_p(sigma)) {
        return false;
    }
    eb_mat reciprocal = ebi_mat_new(1, 1, EB_REAL, ctx->bits);
    ebi_mat_identity(&reciprocal);
    ebi_fl_div(reciprocal.re, reciprocal.re, sigma, ctx);
    ebi_mat_scale_columns(column, column, &reciprocal, ctx);
    eb_mat_clear(&reciprocal);
    mag_t length;
    mag_init(length);
    eb_mat_bound_frobenius(length, column);
    const bool unit = mag_cmp_2exp_si(length, -1) > 0 && mag_cmp_2exp_si(length, 1) < 0;
    mag_clear(length);
    return unit;
}

/* Takes the columns from `rank` on from the Q of the earlier ones. */
static void complete(eb_mat *u, slong rank, eb_ctx *ctx)
{
    eb_mat rest = ebi_mat_columns(u, rank, u->cols - rank);
    eb_mat corner = eb_mat_view(&rest, rank, 0, rest.cols, rest.cols);
    ebi_mat_zero(&rest);
    ebi_mat_identity(&corner);
    if (rank > 0) {
        const eb_mat known = ebi_mat_columns(u, 0, rank);
        eb_mat r = ebi_mat_copy(&known, ctx->bits, ctx);
        ebi_wy q = ebi_qr(&r, ctx);
        ebi_wy_apply(&rest, EB_PLAIN, &q, ctx);
        ebi_wy_clear(&q);
        eb_mat_clear(&r);
    }
}

void ebi_left_from_images(eb_mat *u, const eb_mat *sigma, eb_ctx *ctx)
{
    for (slong j = 0; j < u->cols; j++) {
        eb_mat column = ebi_mat_columns(u, j, 1);
        if (!normalize(&column, eb_mat_re(sigma, j, 0), ctx)) {
            complete(u, j, ctx);
            break;
        }
    }
}

eb_mat ebi_left_vectors(const eb_mat *a, const eb_mat *sigma, const eb_mat *v, eb_ctx *ctx)
{
    eb_mat u = ebi_mat_new(a->rows, v->cols, ebi_field_join(a, v), ctx->bits);
    ebi_mul(&u, EBI_SET, EB_PLAIN, a, EB_PLAIN, v, ctx);
    ebi_left_from_images(&u, sigma, ctx);
    return u;
}

/* The descending roots of ascending values; a negative one is rounding noise. */
static eb_mat roots(const eb_mat *squares, const eb_ctx *ctx)
{
    const slong n = squares->rows;
    eb_mat sigma = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    for (slong j = 0; j < n && mpfr_sgn(squares->re + n - 1 - j) > 0; j++) {
        ebi_fl_sqrt(sigma.re + j, squares->re + n - 1 - j, ctx);
    }
    return sigma;
}

static eb_status decompose_tall(eb_mat *values, eb_mat *u, eb_mat *v, const eb_mat *a, eb_ctx *ctx)
{
    const slong n = a->cols;
    const bool vectors = u || v;
    eb_mat gramian = ebi_mat_new(n, n, eb_mat_field(a), ctx->bits);
    eb_mat squares = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    eb_mat x = ebi_mat_new(n, vectors ? n : 0, eb_mat_field(a), ctx->bits);
    ebi_multiply(&gramian, a, a, &(ebi_product){.op_a = EB_ADJOINT, .lower = true}, ctx);
    ebi_mat_mirror_lower(&gramian, ctx);
    const eb_status status = eb_diagonalize(&squares, vectors ? &x : NULL, &gramian, ctx);
    if (status == EB_OK) {
        eb_mat sigma = roots(&squares, ctx);
        eb_mat right = ebi_reversed_columns(&x, ctx->bits, ctx);
        ebi_mat_set(values, &sigma, ctx);
        if (v) {
            ebi_mat_set(v, &right, ctx);
        }
        if (u) {
            eb_mat left = ebi_left_vectors(a, &sigma, &right, ctx);
            ebi_mat_set(u, &left, ctx);
            eb_mat_clear(&left);
        }
        eb_mat_clear(&sigma);
        eb_mat_clear(&right);
    }
    eb_mat_clear(&gramian);
    eb_mat_clear(&squares);
    eb_mat_clear(&x);
    return status;
}

static eb_status check(const eb_mat *values, const eb_mat *left, const eb_mat *right,
                       const eb_mat *a, eb_ctx *ctx)
{
    const slong k = ebi_min(a->rows, a->cols);
    const eb_field field = eb_mat_field(a);
    eb_status status = ebi_mat_check(values, "the vector of singular values", k, 1, EB_REAL, ctx);
    if (status == EB_OK && left) {
        status = ebi_mat_check(left, "U", a->rows, k, field, ctx);
    }
    if (status == EB_OK && right) {
        status = ebi_mat_check(right, "V", a->cols, k, field, ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check_finite(a, "A", ctx);
    }
    return status == EB_OK
               ? ebi_check_memory(ctx, ebi_svd_bytes(a->rows, a->cols, field, ctx->bits), "the SVD")
               : status;
}

eb_status eb_gramian_svd(eb_mat *values, eb_mat *left, eb_mat *right, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = check(values, left, right, a, ctx);
    if (status == EB_OK && values->rows > 0) {
        const double start = ebi_now();
        const bool wide = a->rows < a->cols;
        eb_mat tall = ebi_mat_copy(a, ctx->bits, ctx);
        ebi_make_tall(&tall, ctx);
        status = decompose_tall(values, wide ? right : left, wide ? left : right, &tall, ctx);
        eb_mat_clear(&tall);
        ebi_stage(ctx, "gramian-svd", start);
    }
    return ebi_leave(caller, status, ctx);
}
