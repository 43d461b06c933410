#include "factor/dense/vector.h"

eb_status ebi_check_scale(slong exponent, const char *name, eb_ctx *ctx)
{
    if (exponent == EBI_NO_EXPONENT || labs(exponent) <= EBI_SAFE) {
        return EB_OK;
    }
    return ebi_fail(ctx, EB_ERR_LIMIT, "the largest entry of %s is near 2^%ld, outside 2^+-%d",
                    name, exponent, EBI_SAFE);
}

void ebi_vector_square(eb_mat *out, const eb_mat *x, eb_ctx *ctx)
{
    for (int p = 0; p < ebi_mat_planes(x); p++) {
        const eb_mat plane = ebi_mat_plane(x, p);
        ebi_mul(out, p ? EBI_ADD : EBI_SET, EB_ADJOINT, &plane, EB_PLAIN, &plane, ctx);
    }
}

static void divide_by_real(eb_mat *out, const eb_mat *x, mpfr_srcptr z, const eb_ctx *ctx)
{
    for (slong i = 0; i < x->rows; i++) {
        ebi_fl_div(eb_mat_re(out, i, 0), eb_mat_re(x, i, 0), z, ctx);
        if (x->im) {
            ebi_fl_div(eb_mat_im(out, i, 0), eb_mat_im(x, i, 0), z, ctx);
        }
    }
}

void ebi_vector_divide(eb_mat *x, eb_op op, const eb_mat *z, eb_ctx *ctx)
{
    if (!z->im || mpfr_zero_p(z->im)) {
        divide_by_real(x, x, z->re, ctx);
        return;
    }
    /* x / z = x y* / (y* y) 2^-k for y = z 2^-k near 1, whose square cannot underflow. */
    const slong k = ebi_mat_exponent(z);
    eb_mat y = ebi_mat_copy(z, z->bits, ctx);
    eb_mat square = ebi_mat_new(1, 1, EB_REAL, x->bits);
    eb_mat product = ebi_mat_new(x->rows, 1, EB_COMPLEX, x->bits);
    ebi_mat_scale_2exp(&y, -k);
    ebi_vector_square(&square, &y, ctx);
    ebi_mat_scale_2exp(&square, k);
    ebi_mul(&product, EBI_SET, EB_PLAIN, x, op == EB_PLAIN ? EB_ADJOINT : EB_PLAIN, &y, ctx);
    divide_by_real(x, &product, square.re, ctx);
    eb_mat_clear(&y);
    eb_mat_clear(&square);
    eb_mat_clear(&product);
}
