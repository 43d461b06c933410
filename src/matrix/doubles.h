/* Columns as doubles, with real and imaginary parts in turn. */
#ifndef EBI_MATRIX_DOUBLES_H
#define EBI_MATRIX_DOUBLES_H

#include "limbs/mantissa.h"
#include "matrix/dense.h"

/* x 2^-exponent, which must be below 2^900. Subnormal numbers are slow, so a tiny x gives 0. */
static inline double ebi_scaled_double(mpfr_srcptr x, slong exponent)
{
    enum { NEGLIGIBLE = -200 };
    if (!mpfr_regular_p(x) || mpfr_get_exp(x) - exponent < NEGLIGIBLE) {
        return 0;
    }
    const uint64_t bits = (uint64_t)(mpfr_signbit(x) != 0) << 63 |
                          (uint64_t)(1023 + mpfr_get_exp(x) - exponent - 63) << 52;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return (double)(int64_t)(ebi_mantissa_top(x) >> 1) * power;
}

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
