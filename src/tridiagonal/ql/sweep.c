#include "tridiagonal/ql/sweep.h"

/* The eigenvalue of the last 2 x 2 block nearer to its corner:
 * d - e^2 / (h + sign(h) sqrt(h^2 + e^2)), where h is half the difference of the diagonal. */
static void wilkinson_shift(mpfr_ptr shift, const ebi_ql_block *t, mpfr_srcptr e_squared,
                            mpfr_ptr h, const eb_ctx *ctx)
{
    mpfr_srcptr corner = ebi_ql_d(t, t->last);
    ebi_fl_sub(h, ebi_ql_d(t, t->last - 1), corner, ctx);
    mpfr_div_2ui(h, h, 1, MPFR_RNDN);
    ebi_fl_mul(shift, h, h, ctx);
    ebi_fl_add(shift, shift, e_squared, ctx);
    ebi_fl_sqrt(shift, shift, ctx);
    mpfr_copysign(shift, shift, h, MPFR_RNDN);
    ebi_fl_add(shift, shift, h, ctx);
    ebi_fl_div(shift, e_squared, shift, ctx);
    ebi_fl_sub(shift, corner, shift, ctx);
}

/* r = |(g, f)| and (c, s) = (g, f) / r. */
static void givens(mpfr_ptr c, mpfr_ptr s, mpfr_ptr r, mpfr_srcptr g, mpfr_srcptr f,
                   const eb_ctx *ctx)
{
    ebi_fl_mul(c, g, g, ctx);
    ebi_fl_mul(s, f, f, ctx);
    ebi_fl_add(r, c, s, ctx);
    if (mpfr_zero_p(r)) {
        mpfr_set_ui(c, 1, MPFR_RNDN);
        return;
    }
    ebi_fl_sqrt(r, r, ctx);
    ebi_fl_div(c, g, r, ctx);
    ebi_fl_div(s, f, r, ctx);
}

void ebi_ql_sweep(const ebi_ql_block *t, mpfr_ptr cosine, mpfr_ptr sine, mpfr_ptr scratch,
                  const eb_ctx *ctx)
{
    mpfr_ptr bulge = scratch;
    mpfr_ptr g = scratch + 1;     /* the entry that absorbs the bulge */
    mpfr_ptr b = scratch + 2;     /* e[q] after the previous rotation */
    mpfr_ptr moved = scratch + 3; /* what the previous rotation took from d[q] */
    mpfr_ptr r = scratch + 4;
    mpfr_ptr x = scratch + 5;

    ebi_fl_mul(x, ebi_ql_e(t, t->last - 1), ebi_ql_e(t, t->last - 1), ctx);
    wilkinson_shift(g, t, x, r, ctx);
    ebi_fl_sub(g, ebi_ql_d(t, t->first), g, ctx);
    mpfr_set(bulge, ebi_ql_e(t, t->first), MPFR_RNDN);
    mpfr_set(b, bulge, MPFR_RNDN);
    for (slong q = t->first; q < t->last; q++) {
        mpfr_ptr c = cosine + q;
        mpfr_ptr s = sine + q;
        givens(c, s, q > t->first ? ebi_ql_e(t, q - 1) : r, g, bulge, ctx);
        /* r = s (d[q + 1] - d[q]) + 2 c b */
        ebi_fl_sub(r, ebi_ql_d(t, q + 1), ebi_ql_d(t, q), ctx);
        ebi_fl_mul(r, r, s, ctx);
        ebi_fl_mul(x, c, b, ctx);
        mpfr_mul_2ui(x, x, 1, MPFR_RNDN);
        ebi_fl_add(r, r, x, ctx);
        ebi_fl_mul(moved, s, r, ctx);
        ebi_fl_add(ebi_ql_d(t, q), ebi_ql_d(t, q), moved, ctx);
        ebi_fl_sub(ebi_ql_d(t, q + 1), ebi_ql_d(t, q + 1), moved, ctx);
        ebi_fl_mul(g, c, r, ctx);
        ebi_fl_sub(g, g, b, ctx);
        if (q + 1 < t->last) {
            ebi_fl_mul(bulge, s, ebi_ql_e(t, q + 1), ctx);
            ebi_fl_mul(b, c, ebi_ql_e(t, q + 1), ctx);
        }
    }
    mpfr_set(ebi_ql_e(t, t->last - 1), g, MPFR_RNDN);
}

void ebi_ql_sweep_root_free(const ebi_ql_block *t, mpfr_ptr scratch, const eb_ctx *ctx)
{
    mpfr_ptr shift = scratch;
    mpfr_ptr c = scratch + 1; /* the squares of cosine and sine */
    mpfr_ptr s = scratch + 2;
    mpfr_ptr p = scratch + 3; /* the square of the pivot */
    mpfr_ptr gamma = scratch + 4;
    mpfr_ptr r = scratch + 5;
    mpfr_ptr old_c = scratch + 6;
    mpfr_ptr x = scratch + 7;

    wilkinson_shift(shift, t, ebi_ql_e(t, t->last - 1), x, ctx);
    mpfr_set_ui(c, 1, MPFR_RNDN);
    ebi_fl_sub(gamma, ebi_ql_d(t, t->first), shift, ctx);
    ebi_fl_mul(p, gamma, gamma, ctx);
    for (slong q = t->first; q < t->last; q++) {
        mpfr_srcptr e = ebi_ql_e(t, q);
        mpfr_srcptr next = ebi_ql_d(t, q + 1);
        ebi_fl_add(r, p, e, ctx);
        if (q > t->first) {
            ebi_fl_mul(ebi_ql_e(t, q - 1), s, r, ctx);
        }
        mpfr_set(old_c, c, MPFR_RNDN);
        ebi_fl_div(c, p, r, ctx);
        ebi_fl_div(s, e, r, ctx);
        /* gamma' = c (d[q + 1] - shift) - s gamma, and d[q] = gamma + (d[q + 1] - gamma') */
        mpfr_set(r, gamma, MPFR_RNDN);
        ebi_fl_sub(x, next, shift, ctx);
        ebi_fl_mul(x, x, c, ctx);
        ebi_fl_mul(gamma, gamma, s, ctx);
        ebi_fl_sub(gamma, x, gamma, ctx);
        ebi_fl_sub(x, next, gamma, ctx);
        ebi_fl_add(ebi_ql_d(t, q), r, x, ctx);
        if (mpfr_zero_p(c)) {
            ebi_fl_mul(p, old_c, e, ctx);
        } else {
            ebi_fl_mul(p, gamma, gamma, ctx);
            ebi_fl_div(p, p, c, ctx);
        }
    }
    ebi_fl_mul(ebi_ql_e(t, t->last - 1), s, p, ctx);
    ebi_fl_add(ebi_ql_d(t, t->last), shift, gamma, ctx);
}
