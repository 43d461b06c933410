#include "fmm/point.h"

enum { MAX_EXPONENT = 1 << 24 };

ebi_point *ebi_points(const eb_mat *a)
{
    ebi_point *points = ebi_alloc(a->rows, sizeof *points);
    for (slong i = 0; i < a->rows; i++) {
        points[i] = ebi_point_of(a, i);
    }
    return points;
}

static void sub_rounded_once(mpfr_ptr out, ebi_point x, ebi_point y)
{
    const mpfr_srcptr given[] = {x.pole, x.offset, y.pole, y.offset};
    __mpfr_struct alias[4];
    mpfr_ptr terms[4];
    unsigned long count = 0;
    for (int k = 0; k < 4; k++) {
        if (given[k]) {
            alias[k] = *given[k];
            if (k >= 2) {
                mpfr_neg(alias + k, alias + k, MPFR_RNDN);
            }
            terms[count++] = alias + k;
        }
    }
    mpfr_sum(out, terms, count, MPFR_RNDN);
}

/* The exponent of x if it was rounded, and otherwise `top`; whichever is larger. */
static slong rounded_top(slong top, mpfr_srcptr x, int inexact)
{
    return inexact && mpfr_regular_p(x) ? ebi_max(top, mpfr_get_exp(x)) : top;
}

slong ebi_point_sub(mpfr_ptr out, ebi_point x, ebi_point y, const eb_ctx *ctx)
{
    slong top = rounded_top(EBI_NO_EXPONENT, out, ebi_rounded(mpfr_sub, out, x.pole, y.pole, ctx));
    if (x.offset) {
        top = rounded_top(top, out, ebi_rounded(mpfr_add, out, out, x.offset, ctx));
    }
    if (y.offset) {
        ebi_rounded(mpfr_sub, out, out, y.offset, ctx);
    }
    /* An offset from the nearest pole cancels at most one bit of a rounded difference. */
    if (top != EBI_NO_EXPONENT && (!mpfr_regular_p(out) || mpfr_get_exp(out) < top - 1)) {
        sub_rounded_once(out, x, y);
    }
    return 1 + (x.offset != NULL) + (y.offset != NULL);
}

int ebi_point_cmp(ebi_point x, ebi_point y)
{
    if (!x.offset && !y.offset) {
        return mpfr_cmp(x.pole, y.pole);
    }
    MPFR_DECL_INIT(difference, 32);
    ebi_point_sub(difference, x, y, NULL);
    return mpfr_sgn(difference);
}

eb_status ebi_check_real(const eb_mat *a, const char *name, slong rows, slong cols, eb_ctx *ctx)
{
    if (a->im) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is complex but must be real", name);
    }
    return ebi_mat_check(a, name, rows, cols, EB_REAL, ctx);
}

static bool out_of_range(mpfr_srcptr x)
{
    return x && mpfr_regular_p(x) && labs(mpfr_get_exp(x)) > MAX_EXPONENT;
}

eb_status ebi_check_range(const eb_mat *a, const char *name, eb_ctx *ctx)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = 0; i < a->rows; i++) {
            if (out_of_range(eb_mat_re(a, i, j)) || out_of_range(eb_mat_im(a, i, j))) {
                return ebi_fail(ctx, EB_ERR_LIMIT,
                                "entry (%ld, %ld) of %s is past the limit of 2^(+-%d)", i + 1,
                                j + 1, name, MAX_EXPONENT);
            }
        }
    }
    return ebi_mat_check_finite(a, name, ctx);
}
