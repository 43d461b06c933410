#include "norm.h"

#include <lapacke.h>
#include <math.h>

static double scaled(mpfr_srcptr x, slong exponent)
{
    long own = 0;
    const double mantissa = x ? mpfr_get_d_2exp(&own, x, MPFR_RNDN) : 0;
    return mantissa == 0 ? 0 : ldexp(mantissa, (int)FLINT_MAX(own - exponent, -200));
}

/* The largest singular value of 2^-exponent A, for which double precision is plenty. */
static double scaled_norm(eb_mat a, slong exponent)
{
    /* With a spare column: OpenBLAS's zgemv reads one step past the end of a row. */
    const size_t count = (size_t)(a.rows * (a.cols + 1));
    const size_t least = (size_t)FLINT_MIN(a.rows, a.cols);
    const slong parts = a.im ? 2 : 1;
    double *entries = flint_calloc(count * (size_t)parts, sizeof *entries);
    double *values = flint_malloc(2 * least * sizeof *values);
    for (slong j = 0; j < a.cols; j++) {
        for (slong i = 0; i < a.rows; i++) {
            double *entry = entries + parts * (i + j * a.rows);
            entry[parts - 1] = scaled(eb_mat_im(&a, i, j), exponent);
            entry[0] = scaled(eb_mat_re(&a, i, j), exponent);
        }
    }
    const lapack_int m = (lapack_int)a.rows;
    const lapack_int n = (lapack_int)a.cols;
    const lapack_int failure =
        a.im ? LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', m, n, (lapack_complex_double *)entries, m,
                              values, NULL, 1, NULL, 1, values + least)
             : LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'N', 'N', m, n, entries, m, values, NULL, 1, NULL,
                              1, values + least);
    const double norm = failure ? NAN : values[0];
    flint_free(entries);
    flint_free(values);
    return norm;
}

double lab_log2_norm(eb_mat a)
{
    mag_t bound;
    mag_init(bound);
    eb_mat_bound_frobenius(bound, &a);
    double size = mag_is_zero(bound) ? -INFINITY : INFINITY;
    if (!mag_is_special(bound)) {
        const slong exponent = fmpz_get_si(MAG_EXPREF(bound));
        size = log2(scaled_norm(a, exponent)) + (double)exponent;
    }
    mag_clear(bound);
    return size;
}
