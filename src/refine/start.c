/* The double-precision start. */
#include <lapacke.h>

#include "core/block.h"
#include "core/jobs.h"
#include "core/process/blas.h"
#include "matrix/doubles.h"
#include "refine/refine.h"

enum {
    DOUBLE_BITS = 53,
    MAX_ORDER = 32000 /* LAPACK counts its workspace in 32 bits */
};

/* x is zero on entry, and stays so for a value that is not a normal double. */
static void from_double(mpfr_ptr x, double value)
{
    if (mpfr_get_prec(x) < DOUBLE_BITS) {
        mpfr_set_d(x, isnormal(value) ? value : 0, MPFR_RNDN);
    } else if (isnormal(value)) {
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        *(mp_limb_t *)mpfr_custom_get_significand(x) = bits << 11 | EBI_TOP_BIT;
        x->_mpfr_exp = (mpfr_exp_t)(bits >> 52 & 2047) - 1022;
        x->_mpfr_sign = 1 - 2 * (int)(bits >> 63);
    }
}

/* The workspace is what the routines document, with room for the complex ones to work in blocks. */
static lapack_int call_lapack(double *values, double *a, double *b, slong n, eb_field field)
{
    const lapack_int order = (lapack_int)n;
    const lapack_int reals = 1 + 6 * order + 2 * order * order;
    const lapack_int complexes = field == EB_COMPLEX ? order * (order + 66) : 0;
    const lapack_int integers = 3 + 5 * order;
    void *block = NULL;
    double *work = ebi_block_new(&block, ((size_t)reals + 2 * (size_t)complexes) * sizeof *work);
    lapack_complex_double *complex_work = (lapack_complex_double *)(work + reals);
    lapack_int *integer_work = ebi_alloc(integers, sizeof *integer_work);
    lapack_int info = 0;
    ebi_blas_begin();
    if (field == EB_COMPLEX && b) {
        info = LAPACKE_zhegvd_work(LAPACK_COL_MAJOR, 1, 'V', 'L', order, (lapack_complex_double *)a,
                                   order, (lapack_complex_double *)b, order, values, complex_work,
                                   complexes, work, reals, integer_work, integers);
    } else if (field == EB_COMPLEX) {
        info = LAPACKE_zheevd_work(LAPACK_COL_MAJOR, 'V', 'L', order, (lapack_complex_double *)a,
                                   order, values, complex_work, complexes, work, reals,
                                   integer_work, integers);
    } else if (b) {
        info = LAPACKE_dsygvd_work(LAPACK_COL_MAJOR, 1, 'V', 'L', order, a, order, b, order, values,
                                   work, reals, integer_work, integers);
    } else {
        info = LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'L', order, a, order, values, work, reals,
                                   integer_work, integers);
    }
    ebi_blas_end();
    flint_free(integer_work);
    flint_free(block);
    return info;
}

/* A square matrix, and its entries over 2^exponent as LAPACK keeps them. */
typedef struct {
    const eb_mat *matrix;
    double *entries;
    slong planes, exponent;
} doubles;

static void export_lower(const void *data, slong j, int thread)
{
    (void)thread;
    const doubles *m = data;
    const eb_mat *a = m->matrix;
    for (slong i = j; i < a->rows; i++) {
        double *entry = m->entries + (i + j * a->rows) * m->planes;
        entry[0] = ebi_scaled_double(eb_mat_re(a, i, j), m->exponent);
        if (m->planes == 2) {
            entry[1] = a->im ? ebi_scaled_double(eb_mat_im(a, i, j), m->exponent) : 0;
        }
    }
}

static void import_column(const void *data, slong j, int thread)
{
    (void)thread;
    const doubles *m = data;
    const eb_mat *x = m->matrix;
    for (slong i = 0; i < x->rows; i++) {
        const double *entry = m->entries + (i + j * x->rows) * m->planes;
        from_double(eb_mat_re(x, i, j), entry[0]);
        if (x->im) {
            from_double(eb_mat_im(x, i, j), entry[1]);
        }
    }
}

/* Returns LAPACK's `info`. B may be NULL. */
static lapack_int start(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx)
{
    const slong n = a->rows;
    const eb_field field = ebi_field_join(a, b ? b : a);
    const slong planes = field == EB_COMPLEX ? 2 : 1;
    const slong bits = ebi_min(ctx->bits, DOUBLE_BITS);
    const int threads = ebi_threads_for(ctx, n * n, bits);
    void *block = NULL;
    double *entries =
        ebi_block_new(&block, (size_t)(n * n * planes * (b ? 2 : 1)) * sizeof *entries);
    double *values = ebi_alloc(n, sizeof *values);
    const doubles left = {a, entries, planes, ebi_mat_exponent(a)};
    const slong half = b ? ebi_mat_exponent(b) / 2 : 0;
    const doubles right = {b, b ? entries + n * n * planes : NULL, planes, 2 * half};
    ebi_for_each(export_lower, &left, n, threads, NULL);
    ebi_for_each(export_lower, &right, b ? n : 0, threads, NULL);
    const lapack_int info = n > 0 ? call_lapack(values, entries, right.entries, n, field) : 0;
    *d = ebi_mat_new(n, 1, EB_REAL, bits);
    *x = ebi_mat_new_large(n, n, field, bits, ctx);
    for (slong j = 0; j < n; j++) {
        from_double(d->re + j, values[j]);
    }
    ebi_for_each(import_column, &(doubles){x, entries, planes, 0}, n, threads, NULL);
    ebi_mat_scale_2exp(d, left.exponent - right.exponent);
    ebi_mat_scale_2exp(x, -half);
    flint_free(block);
    flint_free(values);
    return info;
}

eb_status ebi_refine_start(eb_mat *d, eb_mat *x, const eb_mat *a, eb_ctx *ctx)
{
    if (a->rows > MAX_ORDER) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "refinement is limited to order %d", MAX_ORDER);
    }
    if (ebi_blas_check(ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    const lapack_int info = start(d, x, a, NULL, ctx);
    return info == 0 ? EB_OK
                     : ebi_fail(ctx, EB_NOT_REACHED,
                                "LAPACK failed (info %ld) to start the refinement; try method ql",
                                (long)info);
}

bool ebi_refine_start_pencil(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, eb_ctx *ctx)
{
    return a->rows <= MAX_ORDER && ebi_blas_available(ctx) && start(d, x, a, b, ctx) == 0;
}
