#include <math.h>

#include "../analysis/norm.h"
#include "trial.h"

double lab_size(mpfr_srcptr x)
{
    if (!mpfr_regular_p(x)) {
        return mpfr_zero_p(x) ? -INFINITY : INFINITY;
    }
    long exponent = 0;
    const double mantissa = mpfr_get_d_2exp(&exponent, x, MPFR_RNDN);
    return log2(fabs(mantissa)) + (double)exponent;
}

double lab_ball_size(const arb_t x)
{
    MPFR_DECL_INIT(midpoint, 53);
    arf_get_mpfr(midpoint, arb_midref(x), MPFR_RNDN);
    return lab_size(midpoint);
}

double lab_ratio(double x, double y)
{
    return isinf(x) ? x : x - y;
}

double lab_norm(lab_trial *t, eb_mat a)
{
    return lab_running(t) ? lab_log2_norm(a) : NAN;
}

static eb_field joint_field(eb_mat a, eb_mat b)
{
    return a.im || b.im ? EB_COMPLEX : EB_REAL;
}

eb_mat lab_product(lab_trial *t, eb_op op_a, eb_mat a, eb_op op_b, eb_mat b)
{
    eb_mat c = lab_precise(t, op_a == EB_PLAIN ? a.rows : a.cols,
                           op_b == EB_PLAIN ? b.cols : b.rows, joint_field(a, b));
    lab_checked(t, eb_mul(&c, op_a, &a, op_b, &b, t->check));
    return c;
}

eb_mat lab_diagonal(lab_trial *t, eb_mat values)
{
    const eb_mat out = lab_real(t, values.rows, values.rows);
    for (slong i = 0; i < out.rows; i++) {
        mpfr_set(eb_mat_re(&out, i, i), eb_mat_re(&values, i, 0), MPFR_RNDN);
    }
    return out;
}

double lab_distance(lab_trial *t, eb_mat a, eb_mat b)
{
    eb_mat c = lab_precise(t, a.rows, a.cols, joint_field(a, b));
    lab_checked(t, eb_mat_set(&c, &a, t->check));
    for (slong j = 0; lab_running(t) && j < c.cols; j++) {
        for (slong i = 0; i < c.rows; i++) {
            mpfr_sub(eb_mat_re(&c, i, j), eb_mat_re(&c, i, j), eb_mat_re(&b, i, j), MPFR_RNDN);
            if (b.im) {
                mpfr_sub(eb_mat_im(&c, i, j), eb_mat_im(&c, i, j), eb_mat_im(&b, i, j), MPFR_RNDN);
            }
        }
    }
    return lab_norm(t, c);
}

double lab_relative_error(lab_trial *t, eb_mat a, eb_mat truth)
{
    return lab_ratio(lab_distance(t, a, truth), lab_norm(t, truth));
}

double lab_orthogonality(lab_trial *t, eb_mat q)
{
    return lab_distance(t, lab_product(t, EB_ADJOINT, q, EB_PLAIN, q), lab_identity(t, q.cols));
}

void lab_measure_similarity(lab_trial *t, eb_mat a, eb_mat q, eb_mat m)
{
    const eb_mat qm = lab_product(t, EB_PLAIN, q, EB_PLAIN, m);
    t->outcome.error = lab_relative_error(t, lab_product(t, EB_PLAIN, qm, EB_ADJOINT, q), a);
    t->outcome.orthogonality = lab_orthogonality(t, q);
}
