/* Columns as doubles, with real and imaginary parts in turn. */
#ifndef EBI_MATRIX_DOUBLES_H
#define EBI_MATRIX_DOUBLES_H

#include "matrix/dense.h"

/* out = column j over 2^exponent. Subnormal numbers are slow, so a tiny part becomes 0. */
static inline void ebi_mat_get_doubles(double *out, const eb_mat *x, slong j, slong exponent)
{
    enum { NEGLIGIBLE = -200 };
    const int planes = ebi_mat_planes(x);
    for (int p = 0; p < planes; p++) {
        const eb_mat plane = ebi_mat_plane(x, p);
        for (slong i = 0; i < x->rows; i++) {
            long own = 0;
            const double mantissa = mpfr_get_d_2exp(&own, eb_mat_re(&plane, i, j), MPFR_RNDN);
            out[planes * i + p] = own - exponent < NEGLIGIBLE || mantissa == 0
                                      ? 0
                                      : ldexp(mantissa, (int)(own - exponent));
        }
    }
}

/* Column j = 2^exponent times `in`, where what is not finite stands for 0. */
static inline void ebi_mat_set_doubles(eb_mat *x, slong j, const double *in, slong exponent)
{
    const int planes = ebi_mat_planes(x);
    for (int p = 0; p < planes; p++) {
        const eb_mat plane = ebi_mat_plane(x, p);
        for (slong i = 0; i < x->rows; i++) {
            mpfr_ptr part = eb_mat_re(&plane, i, j);
            mpfr_set_d(part, isfinite(in[planes * i + p]) ? in[planes * i + p] : 0, MPFR_RNDN);
            mpfr_mul_2si(part, part, exponent, MPFR_RNDN);
        }
    }
}

#endif
