/* Exact matrices from the types that callers hold. Each source yields one entry at a time. */
#include "matrix/dense.h"
#include "matrix/exact.h"

typedef struct {
    const void *re, *im;
    slong rows, cols;
    bool internal;
} source;

typedef void (*ball_reader)(acb_t out, const source *from, slong i, slong j);

static eb_status check_part(const arb_t x, const source *from, slong i, slong j, eb_ctx *ctx)
{
    if (!arb_is_finite(x)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) is not finite", i + 1, j + 1);
    }
    if (!from->internal && !arf_is_zero(arb_midref(x)) &&
        (arf_cmpabs_2exp_si(arb_midref(x), EB_MAX_EXPONENT) > 0 ||
         arf_cmpabs_2exp_si(arb_midref(x), -EB_MAX_EXPONENT) < 0)) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the exponent of entry (%ld, %ld) is past 2^+-%d", i + 1,
                        j + 1, EB_MAX_EXPONENT);
    }
    return EB_OK;
}

static eb_status import(eb_exact **out, const source *from, ball_reader read, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_builder *builder = NULL;
    eb_status status = (from->internal ? ebi_builder_internal
                                       : eb_builder_new)(&builder, from->rows, from->cols, ctx);
    acb_t z;
    fmpq_t re;
    fmpq_t im;
    mag_t radius;
    acb_init(z);
    fmpq_init(re);
    fmpq_init(im);
    mag_init(radius);
    for (slong k = 0; status == EB_OK && k < from->rows * from->cols; k++) {
        const slong i = k / from->cols;
        const slong j = k % from->cols;
        read(z, from, i, j);
        status = check_part(acb_realref(z), from, i, j, ctx);
        if (status == EB_OK) {
            status = check_part(acb_imagref(z), from, i, j, ctx);
        }
        if (status == EB_OK) {
            arf_get_fmpq(re, arb_midref(acb_realref(z)));
            arf_get_fmpq(im, arb_midref(acb_imagref(z)));
            mag_hypot(radius, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
            const ebi_extent borrowed = {
                {*radius}, {*arb_radref(acb_realref(z))}, {*arb_radref(acb_imagref(z))}};
            status = ebi_builder_put(builder, i, j, re, acb_is_real(z) ? NULL : im, &borrowed, ctx);
        }
    }
    acb_clear(z);
    fmpq_clear(re);
    fmpq_clear(im);
    mag_clear(radius);
    return ebi_builder_end(out, builder, ebi_leave(caller, status, ctx));
}

static void read_arb(acb_t out, const source *from, slong i, slong j)
{
    const arb_mat_struct *a = from->re;
    acb_set_arb(out, arb_mat_entry(a, i, j));
}

eb_status eb_exact_from_arb_mat(eb_exact **out, const arb_mat_t a, eb_ctx *ctx)
{
    return import(out, &(source){a, NULL, arb_mat_nrows(a), arb_mat_ncols(a), false}, read_arb,
                  ctx);
}

static void read_acb(acb_t out, const source *from, slong i, slong j)
{
    const acb_mat_struct *a = from->re;
    acb_set(out, acb_mat_entry(a, i, j));
}

eb_status eb_exact_from_acb_mat(eb_exact **out, const acb_mat_t a, eb_ctx *ctx)
{
    return import(out, &(source){a, NULL, acb_mat_nrows(a), acb_mat_ncols(a), false}, read_acb,
                  ctx);
}

static void read_double(acb_t out, const source *from, slong i, slong j)
{
    const double *re = from->re;
    const double *im = from->im;
    acb_set_d_d(out, re[i * from->cols + j], im ? im[i * from->cols + j] : 0);
}

eb_status eb_exact_from_double(eb_exact **out, slong rows, slong cols, const double *re,
                               const double *im, eb_ctx *ctx)
{
    return import(out, &(source){re, im, rows, cols, false}, read_double, ctx);
}

static void read_mat(acb_t out, const source *from, slong i, slong j)
{
    const eb_mat *a = from->re;
    ebi_arb_set_mpfr(acb_realref(out), eb_mat_re(a, i, j));
    if (a->im) {
        ebi_arb_set_mpfr(acb_imagref(out), eb_mat_im(a, i, j));
    }
}

eb_status eb_exact_from_mat(eb_exact **out, const eb_mat *a, eb_ctx *ctx)
{
    return import(out, &(source){a, NULL, a->rows, a->cols, false}, read_mat, ctx);
}

eb_status ebi_exact_from_working(eb_exact **out, const eb_mat *a, eb_ctx *ctx)
{
    return import(out, &(source){a, NULL, a->rows, a->cols, true}, read_mat, ctx);
}

eb_status eb_exact_from_mpfr(eb_exact **out, slong rows, slong cols, mpfr_srcptr re, mpfr_srcptr im,
                             eb_ctx *ctx)
{
    const eb_mat view = {(mpfr_ptr)re, (mpfr_ptr)im, rows, cols, cols, 1, 0, NULL};
    return eb_exact_from_mat(out, &view, ctx);
}

eb_status eb_exact_from_fmpq_mat(eb_exact **out, const fmpq_mat_t re, const fmpq_mat_t im,
                                 eb_ctx *ctx)
{
    const slong rows = fmpq_mat_nrows(re);
    const slong cols = fmpq_mat_ncols(re);
    eb_builder *builder = NULL;
    eb_status status =
        im && (fmpq_mat_nrows(im) != rows || fmpq_mat_ncols(im) != cols)
            ? ebi_fail(ctx, EB_ERR_ARGUMENT, "the real and imaginary parts differ in shape")
            : eb_builder_new(&builder, rows, cols, ctx);
    for (slong k = 0; status == EB_OK && k < rows * cols; k++) {
        const slong i = k / cols;
        const slong j = k % cols;
        status = eb_builder_add(builder, i, j, fmpq_mat_entry(re, i, j),
                                im ? fmpq_mat_entry(im, i, j) : NULL, NULL, ctx);
    }
    return ebi_builder_end(out, builder, status);
}
