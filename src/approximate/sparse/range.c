/* Gershgorin's discs, of S A S for the scale S of B. */
#include "approximate/sparse/scan.h"
#include "matrix/scalars.h"

enum { CLEAR_BITS = 30 }; /* a first shift stands this far outside, against the diagonal */

/* The real part of entry k, of column j, and a bound on its modulus. */
static void get_entry(mpfr_ptr re, mag_t size, const ebi_search *s, slong k, slong j)
{
    const slong *scale = s->b_factor ? s->b_factor->scale : NULL;
    const slong exponent = scale ? scale[s->a->row[k]] + scale[j] : 0;
    MPFR_DECL_INIT(im, MAG_BITS);
    ebi_round_fmpq(re, s->a->re + k);
    if (s->a->im) {
        ebi_round_fmpq(im, s->a->im + k);
    }
    ebi_mag_set_modulus(size, re, s->a->im ? im : NULL);
    mag_mul_2exp_si(size, size, exponent);
    mpfr_mul_2si(re, re, exponent, MPFR_RNDN);
}

static void get_disc(mpfr_ptr centre, mpfr_ptr radius, const ebi_search *s, slong j)
{
    EBI_MAGS(size, sum);
    EBI_ARBS(total);
    mpfr_set_zero(centre, 1);
    for (slong k = s->a->start[j]; k < s->a->start[j + 1]; k++) {
        const bool diagonal = s->a->row[k] == j;
        get_entry(diagonal ? centre : radius, size, s, k, j);
        if (!diagonal) {
            mag_add(sum, sum, size);
        }
    }
    arf_set_mag(arb_midref(total), sum);
    arf_get_mpfr(radius, arb_midref(total), MPFR_RNDN);
}

/* The sizes of the diagonal: the least that is not zero, and whether it has each sign. */
typedef struct {
    double least;
    bool has_sign[2];
} diagonal;

static diagonal find_bounds(eb_mat *bounds, const ebi_search *s)
{
    diagonal d = {.least = HUGE_VAL};
    MPFR_DECL_INIT(centre, EBI_DOUBLES);
    MPFR_DECL_INIT(radius, EBI_DOUBLES);
    MPFR_DECL_INIT(end, EBI_DOUBLES);
    mpfr_set_inf(bounds->re, 1);
    mpfr_set_inf(bounds->re + 1, -1);
    for (slong j = 0; j < s->a->cols; j++) {
        get_disc(centre, radius, s, j);
        mpfr_sub(end, centre, radius, MPFR_RNDN);
        mpfr_min(bounds->re, bounds->re, end, MPFR_RNDN);
        mpfr_add(end, centre, radius, MPFR_RNDN);
        mpfr_max(bounds->re + 1, bounds->re + 1, end, MPFR_RNDN);
        d.least = mpfr_zero_p(centre) ? d.least : fmin(d.least, ebi_log2_mpfr(centre));
        d.has_sign[0] = d.has_sign[0] || (mpfr_sgn(centre) <= 0 && !mpfr_zero_p(radius)) ||
                        mpfr_sgn(centre) < 0;
        d.has_sign[1] = d.has_sign[1] || (mpfr_sgn(centre) >= 0 && !mpfr_zero_p(radius)) ||
                        mpfr_sgn(centre) > 0;
    }
    return d;
}

/* For a pencil, a bound on the far side of 0 says only the sign, and the other grows by B's
 * condition number. */
ebi_range ebi_range_new(const ebi_search *s)
{
    ebi_range r = {ebi_mat_new(2, 1, EB_REAL, FLINT_BITS), ebi_mat_new(2, 1, EB_REAL, FLINT_BITS),
                   0};
    const diagonal d = find_bounds(&r.bounds, s);
    const double top = fmax(ebi_log2_mpfr(r.bounds.re), ebi_log2_mpfr(r.bounds.re + 1));
    r.top = isfinite(top) ? top : 0;
    for (int side = 0; side < 2; side++) {
        const int sign = side ? 1 : -1;
        mpfr_ptr bound = r.bounds.re + side;
        mpfr_ptr likely = r.likely.re + side;
        if (s->b_factor) {
            mpfr_mul_2si(bound, bound, s->b_factor->lost, MPFR_RNDN);
            mpfr_mul_si(bound, bound, mpfr_sgn(bound) == sign, MPFR_RNDN);
        }
        const bool definite = !d.has_sign[side] && mpfr_sgn(bound) != -sign;
        ebi_step_aside(bound, bound, sign, fmax(r.top, ebi_log2_mpfr(bound)) - CLEAR_BITS + 4);
        ebi_step_aside(likely, likely, sign, fmin(d.least, r.top) - CLEAR_BITS);
        if (!definite) {
            mpfr_set(likely, bound, MPFR_RNDN);
        }
    }
    return r;
}

void ebi_range_clear(ebi_range *range)
{
    eb_mat_clear(&range->bounds);
    eb_mat_clear(&range->likely);
}

ebi_chart ebi_range_chart(const ebi_range *range, const ebi_search *s, slong most, slong bits)
{
    ebi_chart c = ebi_chart_new(most, ebi_max(bits, FLINT_BITS));
    for (int side = 0; side < 2; side++) {
        mpfr_srcptr bound = range->bounds.re + side;
        ebi_step_aside(ebi_chart_add(&c, side * s->a->rows), bound, side ? 1 : -1,
                       fmax(range->top, ebi_log2_mpfr(bound)) - 8);
    }
    return c;
}
