#include "approximate/selected/chart.h"

/* The bits by which a shift first falls toward 0; each further plunge doubles. */
enum { FIRST_PLUNGE = 32 };

ebi_chart ebi_chart_new(slong most, slong bits)
{
    return (ebi_chart){ebi_mat_new(most, 1, EB_REAL, bits), ebi_alloc(most, sizeof(slong)), 0,
                       FIRST_PLUNGE};
}

void ebi_chart_clear(ebi_chart *c)
{
    eb_mat_clear(&c->shift);
    flint_free(c->below);
}

mpfr_ptr ebi_chart_add(ebi_chart *c, slong below)
{
    c->below[c->size] = below;
    return c->shift.re + c->size++;
}

ebi_shift_bracket ebi_chart_bracket(const ebi_chart *c, const ebi_search *s, slong index)
{
    ebi_shift_bracket b = {c->shift.re, c->shift.re + 1, 0, s->a->rows};
    for (slong k = 2; k < c->size; k++) {
        if (c->below[k] <= index && mpfr_greater_p(c->shift.re + k, b.low)) {
            b.low = c->shift.re + k;
            b.first = c->below[k];
        } else if (c->below[k] > index && mpfr_less_p(c->shift.re + k, b.high)) {
            b.high = c->shift.re + k;
            b.stop = c->below[k];
        }
    }
    for (slong i = b.first; i < b.stop; i++) {
        mpfr_srcptr value = s->owner[i] ? s->owner[i]->theta.re + i - s->owner[i]->first : NULL;
        if (value && i < index && mpfr_greater_p(value, b.low)) {
            b.low = value;
            b.first = i + 1;
        } else if (value && i > index && mpfr_less_p(value, b.high)) {
            b.high = value;
            b.stop = i;
        }
    }
    return b;
}

double ebi_bracket_span(ebi_shift_bracket b)
{
    return mpfr_sgn(b.low) * mpfr_sgn(b.high) > 0
               ? fabs(ebi_log2_mpfr(b.high) - ebi_log2_mpfr(b.low))
               : HUGE_VAL;
}

void ebi_chart_divide(ebi_chart *c, ebi_shift_bracket b, double share)
{
    ebi_step_aside(ebi_chart_next(c), b.low, 1, ebi_log2_distance(b.low, b.high) + log2(share));
}

void ebi_chart_split(ebi_chart *c, ebi_shift_bracket b, double share)
{
    mpfr_ptr shift = ebi_chart_next(c);
    const double low = ebi_log2_mpfr(b.low);
    const double high = ebi_log2_mpfr(b.high);
    mpfr_set_zero(shift, 1);
    if (ebi_bracket_span(b) <= 1) {
        ebi_chart_divide(c, b, share);
    } else if (isfinite(ebi_bracket_span(b))) {
        ebi_step_aside(shift, shift, mpfr_sgn(b.low), low + share * (high - low));
    } else {
        ebi_step_aside(shift, shift, high > low ? 1 : -1, fmax(low, high) - c->plunge);
        c->plunge *= 2;
    }
}
