#include <math.h>

#include "trial.h"

eb_mat lab_eigenvalues(lab_trial *t, const eb_exact *a, const eb_exact *b)
{
    const eb_mat values = lab_precise(t, t->n, 1, EB_REAL);
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    if (lab_running(t) &&
        lab_checked(t, eb_spectrum_solve(&spectrum, a, &(eb_query){.pencil = b}, t->check))) {
        for (slong i = 0; i < t->n; i++) {
            arf_get_mpfr(eb_mat_re(&values, i, 0), arb_midref(spectrum.values + i), MPFR_RNDN);
        }
    }
    eb_spectrum_clear(&spectrum);
    return values;
}

void lab_measure_values(lab_trial *t, eb_mat values, eb_mat truth)
{
    MPFR_DECL_INIT(difference, 53);
    double error = -INFINITY;
    double norm = -INFINITY;
    for (slong i = 0; lab_running(t) && i < values.rows; i++) {
        mpfr_sub(difference, eb_mat_re(&values, i, 0), eb_mat_re(&truth, i, 0), MPFR_RNDN);
        error = fmax(error, lab_size(difference));
        norm = fmax(norm, lab_size(eb_mat_re(&truth, i, 0)));
    }
    t->outcome.error = lab_ratio(error, norm);
}

void lab_measure_sparse(lab_trial *t, lab_sparse a, eb_mat values, const eb_mat *q)
{
    const eb_exact *exact = lab_sparse_exact(t, a);
    if (q) {
        lab_measure_similarity(t, lab_rounded(t, exact), *q, lab_diagonal(t, values));
    } else {
        lab_measure_values(t, values, lab_eigenvalues(t, exact, NULL));
    }
}

void lab_measure_number(lab_trial *t, const arb_t x, const arb_t truth)
{
    if (!arb_is_finite(truth) || arb_is_zero(truth)) {
        lab_undefined(t);
        return;
    }
    arb_t difference;
    arb_init(difference);
    arb_sub(difference, x, truth, 53);
    t->outcome.error = lab_ratio(lab_ball_size(difference), lab_ball_size(truth));
    arb_clear(difference);
}

void lab_measure_condition(lab_trial *t, const eb_exact *a)
{
    arb_t condition;
    arb_init(condition);
    if (lab_running(t) && lab_checked(t, eb_cond(condition, a, EB_ROUTE_DIRECT, t->check))) {
        t->outcome.condition = lab_ball_size(condition);
    }
    arb_clear(condition);
}

void lab_middle_gap(arb_t gap, lab_trial *t, const eb_exact *a)
{
    arb_t midpoint;
    arb_init(midpoint);
    if (lab_running(t) &&
        lab_checked(t, eb_gap(gap, midpoint, a, NULL, t->n / 2, EB_ROUTE_DIRECT, t->check))) {
        t->outcome.condition = lab_norm(t, lab_rounded(t, a)) - lab_ball_size(gap);
    }
    arb_clear(midpoint);
}

eb_mat lab_midpoints(lab_trial *t, acb_mat_t balls, eb_status status)
{
    lab_checked(t, status);
    const eb_mat out = lab_precise(t, acb_mat_nrows(balls), acb_mat_ncols(balls), t->field);
    for (slong j = 0; j < out.cols; j++) {
        for (slong i = 0; i < out.rows; i++) {
            acb_srcptr entry = acb_mat_entry(balls, i, j);
            arf_get_mpfr(eb_mat_re(&out, i, j), arb_midref(acb_realref(entry)), MPFR_RNDN);
            if (out.im) {
                arf_get_mpfr(eb_mat_im(&out, i, j), arb_midref(acb_imagref(entry)), MPFR_RNDN);
            }
        }
    }
    acb_mat_clear(balls);
    return out;
}
