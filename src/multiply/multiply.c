/* Entry points: they resolve transposes and empty shapes, and choose the kind of product. */
#include "core/process/memory.h"
#include "matrix/scalars.h"
#include "multiply/job.h"

static ebi_operand operand(const eb_mat *a, bool transpose, eb_op op)
{
    return (ebi_operand){.lines = transpose ? ebi_mat_transposed(a) : *a,
                         .conjugate = op == EB_ADJOINT};
}

static void fill(mag_ptr bounds, slong count, void (*set)(mag_ptr))
{
    for (slong i = 0; bounds && i < count; i++) {
        set(bounds + i);
    }
}

void ebi_multiply(eb_mat *c, const eb_mat *a, const eb_mat *b, const ebi_product *how, eb_ctx *ctx)
{
    ebi_job job = {.c = *c,
                   .a = operand(a, how->op_a == EB_ADJOINT, how->op_a),
                   .b = operand(b, how->op_b == EB_PLAIN, how->op_b),
                   .update = how->update,
                   .accuracy = how->accuracy > 0 ? how->accuracy : c->bits,
                   .lower = how->lower,
                   .ctx = ctx,
                   .workspace = ebi_workspace(ctx)};
    if (c->rows == 0 || c->cols == 0 || ebi_job_inner(&job) == 0) {
        if (how->update == EBI_SET) {
            ebi_mat_zero(c);
        }
        fill(how->row_error, c->rows, mag_zero);
        fill(how->col_error, c->cols, mag_zero);
        return;
    }
    if (c->im && !a->im && !b->im) {
        eb_mat imaginary = ebi_mat_plane(c, 1);
        if (how->update == EBI_SET) {
            ebi_mat_zero(&imaginary);
        }
        job.c.im = NULL;
    }
    const eb_multiply kind = how->row_error ? EB_MULTIPLY_FAST : ebi_ctx_multiply(ctx);
    if (kind == EB_MULTIPLY_FAST) {
        ebi_multiply_fast(&job, how->row_error, how->col_error);
    } else if (kind == EB_MULTIPLY_STRASSEN) {
        ebi_multiply_strassen(&job);
    } else {
        ebi_multiply_classical(&job);
    }
    if (how->row_error && ebi_cancelled(ctx)) {
        fill(how->row_error, c->rows, mag_inf);
        fill(how->col_error, c->cols, mag_inf);
    }
}

void ebi_multiply_bounded(eb_mat *c, mag_t error, const eb_mat *a, const eb_mat *b,
                          const ebi_product *how, eb_ctx *ctx)
{
    EBI_MAGS(row_length, column_length);
    ebi_product bounded = *how;
    bounded.row_error = ebi_mag_vec(c->rows + c->cols + 1);
    bounded.col_error = bounded.row_error + c->rows;
    ebi_multiply(c, a, b, &bounded, ctx);
    ebi_mag_length(row_length, bounded.row_error, c->rows);
    ebi_mag_length(column_length, bounded.col_error, c->cols);
    mag_mul(error, row_length, column_length);
    _mag_vec_clear(bounded.row_error, c->rows + c->cols + 1);
}

void ebi_mul_bounded(eb_mat *c, mag_t error, eb_op op_a, const eb_mat *a, eb_op op_b,
                     const eb_mat *b, eb_ctx *ctx)
{
    const ebi_product how = {.op_a = op_a, .op_b = op_b};
    ebi_multiply_bounded(c, error, a, b, &how, ctx);
}

static eb_status check(const eb_mat *c, eb_op op_a, const eb_mat *a, eb_op op_b, const eb_mat *b,
                       eb_ctx *ctx)
{
    if ((unsigned)op_a > EB_ADJOINT || (unsigned)op_b > EB_ADJOINT) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "an operation is neither plain nor adjoint");
    }
    const eb_mat x = op_a == EB_ADJOINT ? ebi_mat_transposed(a) : *a;
    const eb_mat y = op_b == EB_ADJOINT ? ebi_mat_transposed(b) : *b;
    if (x.cols != y.rows) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "cannot multiply %ld x %ld by %ld x %ld", x.rows,
                        x.cols, y.rows, y.cols);
    }
    if (x.rows * x.cols * y.cols != 0 && (c->re == a->re || c->re == b->re)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the product shares its entries with an operand");
    }
    const eb_field field = ebi_field_join(a, b);
    eb_status status = ebi_mat_check(c, "the product", x.rows, y.cols, field, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check_range(a, "A", ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check_range(b, "B", ctx);
    }
    if (status == EB_OK) {
        status = eb_kernel_check(ctx);
    }
    if (status == EB_OK) {
        /* Packed operands, or Strassen's sums and partial products. */
        const double bytes = ebi_mat_bytes(x.rows + y.cols, x.cols, field, c->bits) +
                             ebi_mat_bytes(x.rows, y.cols, field, c->bits);
        status = ebi_check_memory(ctx, 3 * bytes, "the product");
    }
    return status;
}

eb_status eb_mul(eb_mat *c, eb_op op_a, const eb_mat *a, eb_op op_b, const eb_mat *b, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_status status = check(c, op_a, a, op_b, b, ctx);
    if (status == EB_OK) {
        ebi_mul(c, EBI_SET, op_a, a, op_b, b, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

eb_status eb_mul_bounded(eb_mat *c, mag_t error, eb_op op_a, const eb_mat *a, eb_op op_b,
                         const eb_mat *b, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_status status = check(c, op_a, a, op_b, b, ctx);
    mag_inf(error);
    if (status == EB_OK) {
        ebi_mul_bounded(c, error, op_a, a, op_b, b, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
