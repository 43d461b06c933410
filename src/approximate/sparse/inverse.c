#include "approximate/sparse/inverse.h"

#include "factor/sparse/shifted.h"
#include "matrix/doubles.h"

enum { WIDEST_SCALE = 150 }; /* bits between the weights, for which doubles have the range */

ebi_inverse ebi_inverse_new(const ebi_shifted *f, const ebi_shifted *b)
{
    const slong n = f->form.a->rows;
    const int planes = ebi_form_planes(&f->form);
    ebi_inverse op = {f, b, planes * n, planes, ebi_alloc(n, sizeof(slong)), NULL, EBI_NO_EXPONENT};
    slong least = WORD_MAX;
    slong most = WORD_MIN;
    for (slong i = 0; i < n; i++) {
        op.scale[i] = f->scale[i] - (b ? b->scale[i] : 0);
        least = ebi_min(least, op.scale[i]);
        most = ebi_max(most, op.scale[i]);
    }
    if (f->bits == EBI_DOUBLES && (!b || b->bits == EBI_DOUBLES) && most - least <= WIDEST_SCALE) {
        op.exponent = 2 * most;
        op.weight = ebi_alloc(op.length, sizeof *op.weight);
        for (slong k = 0; k < op.length; k++) {
            op.weight[k] = ldexp(1, (int)(op.scale[k / planes] - most));
        }
    }
    return op;
}

void ebi_inverse_clear(ebi_inverse *op)
{
    flint_free(op->scale);
    flint_free(op->weight);
}

static void weigh(double *y, const ebi_inverse *op)
{
    for (slong k = 0; k < op->length; k++) {
        y[k] *= op->weight[k];
    }
}

static void apply_precisely(double *y, ebi_inverse *op, const eb_ctx *ctx)
{
    const slong bits = ebi_max(op->f->bits, op->b ? op->b->bits : 0);
    eb_mat x = ebi_mat_new(op->f->form.a->rows, 1, ebi_form_field(&op->f->form), bits);
    ebi_mat_set_doubles(&x, 0, y, 0);
    if (op->b) {
        ebi_shifted_apply(&x, EBI_LDL_ROOT, op->b, ctx);
    }
    ebi_mat_scale_rows(&x, op->scale, 1);
    ebi_shifted_apply(&x, EBI_LDL_INVERSE, op->f, ctx);
    ebi_mat_scale_rows(&x, op->scale, 1);
    if (op->b) {
        ebi_shifted_apply(&x, EBI_LDL_ROOT_ADJOINT, op->b, ctx);
    }
    op->exponent = op->exponent == EBI_NO_EXPONENT ? ebi_mat_exponent(&x) : op->exponent;
    ebi_mat_get_doubles(y, &x, 0, op->exponent);
    eb_mat_clear(&x);
}

void ebi_inverse_apply(double *y, ebi_inverse *op, const eb_ctx *ctx)
{
    if (!op->weight) {
        apply_precisely(y, op, ctx);
        return;
    }
    if (op->b) {
        ebi_shifted_apply_doubles(y, op->planes, EBI_LDL_ROOT, op->b, ctx);
    }
    weigh(y, op);
    ebi_shifted_apply_doubles(y, op->planes, EBI_LDL_INVERSE, op->f, ctx);
    weigh(y, op);
    if (op->b) {
        ebi_shifted_apply_doubles(y, op->planes, EBI_LDL_ROOT_ADJOINT, op->b, ctx);
    }
}

void ebi_inverse_restore(eb_mat *x, slong j, const double *y, const ebi_inverse *op,
                         const eb_ctx *ctx)
{
    eb_mat column = ebi_mat_columns(x, j, 1);
    ebi_mat_set_doubles(x, j, y, 0);
    if (op->b) {
        ebi_shifted_apply(&column, EBI_LDL_ROOT_BACK, op->b, ctx);
        ebi_mat_scale_rows(&column, op->b->scale, 1);
    }
}

void ebi_inverse_value(mpfr_ptr out, double mu, const ebi_inverse *op)
{
    MPFR_DECL_INIT(offset, EBI_DOUBLES);
    mpfr_set_d(offset, 1 / mu, MPFR_RNDN);
    mpfr_mul_2si(offset, offset, -op->exponent, MPFR_RNDN);
    ebi_round_fmpq(out, op->f->shift);
    mpfr_add(out, out, offset, MPFR_RNDN);
}
