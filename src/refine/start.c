/* The double-precision start. */
#include <lapacke.h>

#include "core/block.h"
#include "core/jobs.h"
#include "core/process/blas.h"
#include "limbs/mantissa.h"
#include "refine/refine.h"

enum {
    DOUBLE_BITS = 53,
    MAX_ORDER = 32000 /* LAPACK counts its workspace in 32 bits */
};

/* x 2^-exponent. What is far below the norm becomes 0, as subnormal numbers are slow. */
static double to_double(mpfr_srcptr x, slong exponent)
{
    if (!mpfr_regular_p(x) || mpfr_get_exp(x) < exponent - 200) {
        return 0;
    }
    const double top = (double)(int64_t)(ebi_mantissa_top(x) >> 1);
    return ldexp(mpfr_signbit(x) ? -top : top, (int)(mpfr_get_exp(x) - exponent - 63));
}

/* x is zero on entry, and stays so for a value that is not a normal double. */
static void from_double(mpfr_ptr x, double value)
{
    if (mpfr_get_prec(x) < DOUBLE_BITS) {
        mpfr_set_d(x, isnormal(value) ? value : 0, MPFR_RNDN);
    } else if (isnormal(value)) {
        int exponent = 0;
        mp_limb_t *limb = mpfr_custom_get_significand(x);
        *limb = (mp_limb_t)(int64_t)(frexp(fabs(value), &exponent) * 0x1p53) << 11;
        x->_mpfr_exp = exponent;
        x->_mpfr_sign = 1 - 2 * (value < 0);
    }
}

/* The workspace is what the two routines document, with room for zheevd to work in blocks. */
static lapack_int call_lapack(double *values, double *entries, slong n, eb_field field)
{
    const lapack_int order = (lapack_int)n;
    const lapack_int reals = 1 + 6 * order + 2 * order * order;
    const lapack_int complexes = field == EB_COMPLEX ? order * (order + 66) : 0;
    const lapack_int integers = 3 + 5 * order;
    void *block = NULL;
    double *work = ebi_block_new(&block, ((size_t)reals + 2 * (size_t)complexes) * sizeof *work);
    lapack_int *integer_work = ebi_alloc(integers, sizeof *integer_work);
    ebi_blas_begin();
    const lapack_int info =
        field == EB_COMPLEX ? LAPACKE_zheevd_work(LAPACK_COL_MAJOR, 'V', 'L', order,
                                                  (lapack_complex_double *)entries, order, values,
                                                  (lapack_complex_double *)(work + reals),
                                                  complexes, work, reals, integer_work, integers)
                            : LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'L', order, entries, order,
                                                  values, work, reals, integer_work, integers);
    ebi_blas_end();
    flint_free(integer_work);
    flint_free(block);
    return info;
}

eb_status ebi_refine_start(eb_mat *d, eb_mat *x, const eb_mat *a, eb_ctx *ctx)
{
    const slong n = a->rows;
    if (n > MAX_ORDER) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "refinement is limited to order %d", MAX_ORDER);
    }
    if (ebi_blas_check(ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    const slong planes = ebi_mat_planes(a);
    const slong bits = ebi_min(ctx->bits, DOUBLE_BITS);
    const slong exponent = ebi_mat_exponent(a);
    const int threads = ebi_threads_for(ctx, n * n, bits);
    void *block = NULL;
    double *entries = ebi_block_new(&block, (size_t)(n * n * planes) * sizeof *entries);
    double *values = ebi_alloc(n, sizeof *values);
#pragma omp parallel for num_threads(threads) if (threads > 1) schedule(static, 8)
    for (slong j = 0; j < n; j++) {
        EBI_WORKER;
        for (slong i = j; i < n; i++) {
            entries[(i + j * n) * planes] = to_double(eb_mat_re(a, i, j), exponent);
            if (a->im) {
                entries[(i + j * n) * planes + 1] = to_double(eb_mat_im(a, i, j), exponent);
            }
        }
    }
    const lapack_int info = n > 0 ? call_lapack(values, entries, n, eb_mat_field(a)) : 0;
    *d = ebi_mat_new(n, 1, EB_REAL, bits);
    *x = ebi_mat_new_large(n, n, eb_mat_field(a), bits, ctx);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (slong j = 0; j < n; j++) {
        EBI_WORKER;
        from_double(d->re + j, values[j]);
        for (slong i = 0; i < n; i++) {
            from_double(eb_mat_re(x, i, j), entries[(i + j * n) * planes]);
            if (x->im) {
                from_double(eb_mat_im(x, i, j), entries[(i + j * n) * planes + 1]);
            }
        }
    }
    ebi_mat_scale_2exp(d, exponent);
    flint_free(block);
    flint_free(values);
    return info == 0 ? EB_OK
                     : ebi_fail(ctx, EB_NOT_REACHED,
                                "LAPACK failed (info %ld) to start the refinement; try method ql",
                                (long)info);
}
