/* QR by recursion on the columns, after Elmroth and Gustavson, and the compact WY form. */
#include "factor/dense/factor.h"

/* The reflections first .. first + count - 1, without the rows that they leave alone. */
static ebi_wy part(const ebi_wy *wy, slong first, slong count)
{
    return (ebi_wy){eb_mat_view(&wy->v, first, first, wy->v.rows - first, count),
                    eb_mat_view(&wy->t, first, first, count, count)};
}

/* C = C - V op(T) X. */
static void subtract(eb_mat *c, eb_op op, const ebi_wy *wy, const eb_mat *x, eb_ctx *ctx)
{
    eb_mat y = ebi_mat_new(x->rows, x->cols, eb_mat_field(c), c->bits);
    ebi_mul(&y, EBI_SET, op, &wy->t, EB_PLAIN, x, ctx);
    ebi_mul(c, EBI_SUB, EB_PLAIN, &wy->v, EB_PLAIN, &y, ctx);
    eb_mat_clear(&y);
}

void ebi_wy_apply(eb_mat *c, eb_op op, const ebi_wy *wy, eb_ctx *ctx)
{
    eb_mat x = ebi_mat_new(wy->v.cols, c->cols, eb_mat_field(c), c->bits);
    ebi_mul(&x, EBI_SET, EB_ADJOINT, &wy->v, EB_PLAIN, c, ctx);
    subtract(c, op, wy, &x, ctx);
    eb_mat_clear(&x);
}

void ebi_wy_expand(eb_mat *q, const ebi_wy *wy, eb_ctx *ctx)
{
    const eb_mat top = eb_mat_view(&wy->v, 0, 0, q->cols, wy->v.cols);
    eb_mat x = ebi_mat_new(top.cols, top.rows, eb_mat_field(&top), q->bits);
    ebi_mat_adjoint(&x, &top, ctx);
    ebi_mat_identity(q);
    subtract(q, EB_PLAIN, wy, &x, ctx);
    eb_mat_clear(&x);
}

/* Joins the forms of the first `half` reflections and of the rest: T12 = -T1 (V1* V2) T2. */
static void join(ebi_wy *wy, slong half, eb_ctx *ctx)
{
    const ebi_wy left = part(wy, 0, half);
    const ebi_wy right = part(wy, half, wy->v.cols - half);
    const eb_mat overlap = eb_mat_view(&left.v, half, 0, right.v.rows, half);
    eb_mat corner = eb_mat_view(&wy->t, 0, half, half, right.v.cols);
    eb_mat x = ebi_mat_new(corner.rows, corner.cols, eb_mat_field(&corner), corner.bits);
    ebi_mul(&corner, EBI_SET, EB_ADJOINT, &overlap, EB_PLAIN, &right.v, ctx);
    ebi_mul(&x, EBI_SET, EB_PLAIN, &corner, EB_PLAIN, &right.t, ctx);
    ebi_mul(&corner, EBI_SET, EB_PLAIN, &left.t, EB_PLAIN, &x, ctx);
    ebi_mat_neg(&corner);
    eb_mat_clear(&x);
}

void ebi_wy_complete(ebi_wy *wy, eb_ctx *ctx)
{
    const slong half = wy->v.cols / 2;
    if (half > 0) {
        ebi_wy left = part(wy, 0, half);
        ebi_wy right = part(wy, half, wy->v.cols - half);
        ebi_wy_complete(&left, ctx);
        ebi_wy_complete(&right, ctx);
        join(wy, half, ctx);
    }
}

/* For 1 <= n <= m. */
static void factor(ebi_wy *wy, eb_mat *a, eb_ctx *ctx)
{
    if (a->cols == 1) {
        ebi_reflection(&wy->v, &wy->t, a, ctx);
        return;
    }
    const slong half = a->cols / 2;
    const slong rest = a->cols - half;
    ebi_wy left = part(wy, 0, half);
    ebi_wy right = part(wy, half, rest);
    eb_mat a1 = ebi_mat_columns(a, 0, half);
    eb_mat a2 = ebi_mat_columns(a, half, rest);
    eb_mat a22 = eb_mat_view(a, half, half, a->rows - half, rest);
    factor(&left, &a1, ctx);
    if (ebi_cancelled(ctx)) {
        return;
    }
    ebi_wy_apply(&a2, EB_ADJOINT, &left, ctx);
    factor(&right, &a22, ctx);
    join(wy, half, ctx);
}

ebi_wy ebi_qr(eb_mat *a, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong k = ebi_min(a->rows, a->cols);
    ebi_wy wy = {ebi_mat_new(a->rows, k, eb_mat_field(a), a->bits),
                 ebi_mat_new(k, k, eb_mat_field(a), a->bits)};
    if (k > 0) {
        eb_mat square = ebi_mat_columns(a, 0, k);
        eb_mat rest = ebi_mat_columns(a, k, a->cols - k);
        factor(&wy, &square, ctx);
        ebi_wy_apply(&rest, EB_ADJOINT, &wy, ctx);
    }
    ebi_stage(ctx, "qr", start);
    return wy;
}

void ebi_wy_clear(ebi_wy *wy)
{
    eb_mat_clear(&wy->v);
    eb_mat_clear(&wy->t);
}
