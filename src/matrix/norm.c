/* Upper bounds on norms. */
#include "limbs/mantissa.h"
#include "matrix/dense.h"
#include "matrix/scalars.h"

void ebi_mag_set_mpfr(mag_t out, mpfr_srcptr x)
{
    if (mpfr_regular_p(x)) {
        const mp_limb_t top = ebi_mantissa_top(x);
        mag_set_ui_2exp_si(out, (top >> (FLINT_BITS - MAG_BITS)) + 1, mpfr_get_exp(x) - MAG_BITS);
    } else if (mpfr_zero_p(x)) {
        mag_zero(out);
    } else {
        mag_inf(out);
    }
}

void ebi_mag_set_modulus(mag_t out, mpfr_srcptr re, mpfr_srcptr im)
{
    ebi_mag_set_mpfr(out, re);
    if (im) {
        EBI_MAGS(imaginary);
        ebi_mag_set_mpfr(imaginary, im);
        mag_hypot(out, out, imaginary);
    }
}

slong ebi_mat_exponent(const eb_mat *a)
{
    slong exponent = EBI_NO_EXPONENT;
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols; j++) {
            for (slong i = 0; i < a->rows; i++) {
                mpfr_srcptr x = eb_mat_re(&plane, i, j);
                if (mpfr_regular_p(x)) {
                    exponent = ebi_max(exponent, mpfr_get_exp(x));
                }
            }
        }
    }
    return exponent;
}

/* At least |x| 2^-exponent, which must be at most 1; exactly a double, and 0 or at least 2^-330,
 * so that its square does not underflow. */
static double scaled_magnitude(mpfr_srcptr x, slong exponent)
{
    if (!mpfr_regular_p(x)) {
        return mpfr_zero_p(x) ? 0 : HUGE_VAL;
    }
    const mp_limb_t top = ebi_mantissa_top(x);
    const union {
        uint64_t bits;
        double value;
    } power = {(uint64_t)(1023 - 26 + ebi_max(mpfr_get_exp(x) - exponent, -300)) << 52};
    return (double)(int64_t)((top >> (FLINT_BITS - 26)) + 1) * power.value;
}

/* out = sum 2^exponent, where `sum` came from at most `steps` roundings of positive doubles. Each
 * loses at most 2^-52, in any rounding mode, so the factor 1 + (steps + 4) 2^-51 covers them. */
static void set_rounded_sum(mag_t out, double sum, slong steps, slong exponent)
{
    if (isfinite(sum)) {
        mag_set_d(out, sum * (1 + (double)(steps + 4) * 0x1p-51));
        mag_mul_2exp_si(out, out, exponent);
    } else {
        mag_inf(out);
    }
}

void eb_mat_bound_frobenius(mag_t out, const eb_mat *a)
{
    const slong exponent = ebi_mat_exponent(a);
    double sum = 0;
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols; j++) {
            for (slong i = 0; i < a->rows; i++) {
                const double x = scaled_magnitude(eb_mat_re(&plane, i, j), exponent);
                sum += x * x;
            }
        }
    }
    set_rounded_sum(out, sqrt(sum), 2 * a->rows * a->cols, exponent);
}

void eb_mat_bound_norm(mag_t out, const eb_mat *a)
{
    const slong exponent = ebi_mat_exponent(a);
    double *row_sum = ebi_alloc(a->rows, sizeof *row_sum);
    double largest_row = 0;
    double largest_column = 0;
    double squares = 0;
    for (slong j = 0; j < a->cols; j++) {
        double column_sum = 0;
        for (slong i = 0; i < a->rows; i++) {
            double x = scaled_magnitude(eb_mat_re(a, i, j), exponent);
            if (a->im) {
                const double y = scaled_magnitude(eb_mat_im(a, i, j), exponent);
                x = sqrt(x * x + y * y);
            }
            row_sum[i] += x;
            column_sum += x;
            squares += x * x;
        }
        largest_column = fmax(largest_column, column_sum);
    }
    for (slong i = 0; i < a->rows; i++) {
        largest_row = fmax(largest_row, row_sum[i]);
    }
    flint_free(row_sum);
    set_rounded_sum(out, sqrt(fmin(squares, largest_row * largest_column)),
                    2 * a->rows * a->cols + 8, exponent);
}
