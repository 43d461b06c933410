/* The public factorisations: checks, a working copy at the context's precision, and copies out. */
#include "factor/dense/factor.h"
#include "factor/dense/vector.h"

/* Working copies, temporaries and packed operands, in matrices of the largest shape. */
enum { WORKING_MATRICES = 5 };

static eb_status check_memory(slong rows, slong cols, eb_field field, eb_ctx *ctx)
{
    return ebi_check_memory(ctx, WORKING_MATRICES * ebi_mat_bytes(rows, cols, field, ctx->bits),
                            "the factorisation");
}

static eb_status check_entries(const eb_mat *a, const char *name, eb_ctx *ctx)
{
    const eb_status status = ebi_mat_check_finite(a, name, ctx);
    return status == EB_OK ? ebi_check_scale(ebi_mat_exponent(a), name, ctx) : status;
}

/* Unless `status` is a failure already, sets `copy` to A. */
static eb_status load(eb_status status, eb_mat *copy, const eb_mat *a, const char *name,
                      eb_field field, eb_ctx *ctx)
{
    status = status == EB_OK ? check_memory(a->rows, a->cols, field, ctx) : status;
    status = status == EB_OK ? check_entries(a, name, ctx) : status;
    if (status == EB_OK) {
        *copy = ebi_mat_new(a->rows, a->cols, field, ctx->bits);
        ebi_mat_set(copy, a, ctx);
    }
    return status;
}

/* Likewise for one triangle of a square matrix; the other may hold anything. */
static eb_status load_triangle(eb_status status, eb_mat *copy, const eb_mat *a, const char *name,
                               eb_triangle triangle, eb_ctx *ctx)
{
    status = status == EB_OK ? ebi_mat_check(a, name, a->rows, a->rows, EB_REAL, ctx) : status;
    status = status == EB_OK ? check_memory(a->rows, a->cols, eb_mat_field(a), ctx) : status;
    if (status != EB_OK) {
        return status;
    }
    *copy = ebi_mat_copy(a, ctx->bits, ctx);
    ebi_keep_triangle(copy, triangle);
    return check_entries(copy, name, ctx);
}

/* out = the leading block of A that has its shape. */
static void store(eb_mat *out, const eb_mat *a, const eb_ctx *ctx)
{
    const eb_mat block = eb_mat_view(a, 0, 0, out->rows, out->cols);
    ebi_mat_set(out, &block, ctx);
}

/* R has min(m, n) rows, or m. */
static eb_status check_r(const eb_mat *r, const eb_mat *a, eb_ctx *ctx)
{
    const slong rows = r->rows == a->rows ? a->rows : ebi_min(a->rows, a->cols);
    return ebi_mat_check(r, "R", rows, a->cols, eb_mat_field(a), ctx);
}

eb_status eb_qr(eb_mat *q, eb_mat *r, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_field field = eb_mat_field(a);
    eb_mat work = {0};
    eb_status status = check_r(r, a, ctx);
    if (status == EB_OK && q) {
        status = ebi_mat_check(q, "Q", a->rows, r->rows, field, ctx);
        status = status == EB_OK ? check_memory(q->rows, q->cols, field, ctx) : status;
    }
    status = load(status, &work, a, "A", field, ctx);
    if (status == EB_OK) {
        ebi_wy wy = ebi_qr(&work, ctx);
        store(r, &work, ctx);
        if (q) {
            eb_mat columns = ebi_mat_new(q->rows, q->cols, field, ctx->bits);
            ebi_wy_expand(&columns, &wy, ctx);
            store(q, &columns, ctx);
            eb_mat_clear(&columns);
        }
        ebi_wy_clear(&wy);
    }
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_qr_compact(eb_mat *v, eb_mat *t, eb_mat *r, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_field field = eb_mat_field(a);
    const slong k = ebi_min(a->rows, a->cols);
    eb_mat work = {0};
    eb_status status = check_r(r, a, ctx);
    status = status == EB_OK ? ebi_mat_check(v, "V", a->rows, k, field, ctx) : status;
    status = status == EB_OK ? ebi_mat_check(t, "T", k, k, field, ctx) : status;
    status = load(status, &work, a, "A", field, ctx);
    if (status == EB_OK) {
        ebi_wy wy = ebi_qr(&work, ctx);
        store(r, &work, ctx);
        store(v, &wy.v, ctx);
        store(t, &wy.t, ctx);
        ebi_wy_clear(&wy);
    }
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_qr_apply(eb_mat *c, eb_op op, const eb_mat *v, const eb_mat *t, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_mat work = {0};
    ebi_wy wy = {0};
    eb_status status = ebi_mat_check(c, "C", v->rows, c->cols, ebi_field_join(v, t), ctx);
    if (status == EB_OK && op != EB_PLAIN && op != EB_ADJOINT) {
        status = ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no such operation on Q");
    }
    status = status == EB_OK ? ebi_mat_check(t, "T", v->cols, v->cols, EB_REAL, ctx) : status;
    status = load(status, &wy.v, v, "V", eb_mat_field(v), ctx);
    status = load(status, &wy.t, t, "T", eb_mat_field(t), ctx);
    status = load(status, &work, c, "C", eb_mat_field(c), ctx);
    if (status == EB_OK) {
        ebi_wy_apply(&work, op, &wy, ctx);
        store(c, &work, ctx);
    }
    ebi_wy_clear(&wy);
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_cholesky(eb_mat *l, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_mat work = {0};
    eb_status status = ebi_mat_check(l, "L", a->rows, a->rows, eb_mat_field(a), ctx);
    status = load_triangle(status, &work, a, "A", EB_LOWER, ctx);
    const slong failed = status == EB_OK ? ebi_cholesky(&work, ctx) : EBI_NO_PIVOT_FAILED;
    if (failed != EBI_NO_PIVOT_FAILED) {
        status = ebi_fail(ctx, EB_ERR_INPUT, "pivot %ld is not positive at %ld bits", failed + 1,
                          ctx->bits);
    }
    if (status == EB_OK) {
        store(l, &work, ctx);
    }
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_lu(eb_mat *l, eb_mat *u, slong *perm, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_field field = eb_mat_field(a);
    const slong k = ebi_min(a->rows, a->cols);
    eb_mat work = {0};
    eb_status status = ebi_mat_check(l, "L", a->rows, k, field, ctx);
    status = status == EB_OK ? ebi_mat_check(u, "U", k, a->cols, field, ctx) : status;
    status = load(status, &work, a, "A", field, ctx);
    if (status == EB_OK) {
        const slong failed = ebi_lu(&work, perm, ctx);
        store(l, &work, ctx);
        store(u, &work, ctx);
        ebi_keep_triangle(l, EB_UNIT_LOWER);
        ebi_keep_triangle(u, EB_UPPER);
        if (failed != EBI_NO_PIVOT_FAILED) {
            status =
                ebi_fail(ctx, EB_ERR_INPUT, "pivot %ld is zero at %ld bits", failed + 1, ctx->bits);
        }
    }
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}

static eb_status check_diagonal(const eb_mat *t, eb_ctx *ctx)
{
    for (slong i = 0; i < t->rows; i++) {
        const eb_mat entry = ebi_mat_entry(t, i, i);
        if (ebi_mat_exponent(&entry) == EBI_NO_EXPONENT) {
            return ebi_fail(ctx, EB_ERR_INPUT, "T is singular: entry (%ld, %ld) is zero", i + 1,
                            i + 1);
        }
    }
    return EB_OK;
}

eb_status eb_solve_triangular(eb_mat *x, eb_side side, eb_triangle triangle, eb_op op,
                              const eb_mat *t, const eb_mat *b, eb_ctx *ctx)
{
    if ((unsigned)side > EB_RIGHT || (unsigned)triangle > EB_UNIT_UPPER ||
        (unsigned)op > EB_ADJOINT) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no such side, triangle or operation");
    }
    const ebi_caller caller = ebi_enter();
    const eb_field field = ebi_field_join(t, b);
    const slong order = side == EB_LEFT ? b->rows : b->cols;
    eb_mat matrix = {0};
    eb_mat work = {0};
    eb_status status = ebi_mat_check(x, "X", b->rows, b->cols, field, ctx);
    status = status == EB_OK ? ebi_mat_check(t, "T", order, order, EB_REAL, ctx) : status;
    status = load_triangle(status, &matrix, t, "T", triangle, ctx);
    status = status == EB_OK ? check_diagonal(&matrix, ctx) : status;
    status = load(status, &work, b, "B", field, ctx);
    if (status == EB_OK) {
        ebi_solve_triangular(&work, side, triangle, op, &matrix, ctx);
        store(x, &work, ctx);
    }
    eb_mat_clear(&matrix);
    eb_mat_clear(&work);
    return ebi_leave(caller, status, ctx);
}
