/* Working matrices as Arb balls. */
#include "core/jobs.h"
#include "matrix/balls/packed.h"

void ebi_arb_set_mpfr(arb_t out, mpfr_srcptr x)
{
    if (mpfr_number_p(x)) {
        arf_set_mpfr(arb_midref(out), x);
        mag_zero(arb_radref(out));
    } else {
        arb_zero_pm_inf(out);
    }
}

void ebi_arb_set_ball(arb_t out, mpfr_srcptr x, mag_srcptr radius)
{
    ebi_arb_set_mpfr(out, x);
    if (radius && mpfr_number_p(x)) {
        mag_set(arb_radref(out), radius);
    }
}

void ebi_mat_get_balls(acb_mat_t out, const eb_mat *a, mag_srcptr radius, const eb_ctx *ctx)
{
    /* `out` is row-major and `a` usually is not: go by panels of columns. */
    enum { PANEL = 16 };
    const int threads = ebi_threads_for(ctx, a->rows * a->cols, a->bits);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (slong first = 0; first < a->cols; first += PANEL) {
        EBI_WORKER;
        for (slong i = 0; i < a->rows; i++) {
            for (slong j = first; j < ebi_min(first + PANEL, a->cols); j++) {
                acb_ptr entry = acb_mat_entry(out, i, j);
                ebi_arb_set_ball(acb_realref(entry), eb_mat_re(a, i, j),
                                 radius ? radius + j : NULL);
                if (a->im) {
                    ebi_arb_set_ball(acb_imagref(entry), eb_mat_im(a, i, j),
                                     radius ? radius + j : NULL);
                } else {
                    arb_zero(acb_imagref(entry));
                }
            }
        }
    }
}

eb_status eb_mat_get_acb_mat(acb_mat_t out, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const eb_status status =
        ebi_mat_check(a, "the matrix", acb_mat_nrows(out), acb_mat_ncols(out), EB_REAL, ctx);
    if (status == EB_OK) {
        ebi_mat_get_balls(out, a, NULL, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
