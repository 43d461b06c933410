/* The choice of shifts. Counts of negative pivots keep a bracket about each missing index. It
 * shrinks first in its exponent and then in its digits, until a zoom from inside can see the
 * eigenvalue. A survey beside it then finds its cluster. */
#include "approximate/selected/search.h"

enum {
    FIRST_PLUNGE = 32, /* bits by which a shift first falls toward 0; each further plunge doubles */
    MOST_STALLS = 4,   /* shifts in a row that may fail to split a large bracket */
    SHIFTS_EACH = 24,
    NUDGE_BITS = 8, /* a guess is moved by this much less than its size */
    ZOOM_BITS = 32, /* of the range of sizes that a zoom is expected to see */
    GUARD_COLUMNS = 2
};

/* Shifts that were tried, and how many eigenvalues are below each. */
typedef struct {
    eb_mat shift;
    slong *below;
    slong size;
    double plunge;
} chart;

/* The tried shifts next to an index, as positions in the chart. */
typedef struct {
    mpfr_srcptr low, high;
    slong first, stop;
} bracket;

static mpfr_ptr add_point(chart *c, slong below)
{
    c->below[c->size] = below;
    return c->shift.re + c->size++;
}

/* The clusters at hand bound it too. */
static bracket find_bracket(chart *c, const ebi_search *s, slong index)
{
    bracket b = {c->shift.re, c->shift.re + 1, 0, s->a->rows};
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

/* The bits between the ends' sizes; infinite if they are not of one sign. */
static double span(bracket b)
{
    return mpfr_sgn(b.low) * mpfr_sgn(b.high) > 0
               ? fabs(ebi_log2_mpfr(b.high) - ebi_log2_mpfr(b.low))
               : HUGE_VAL;
}

/* `share` of the way from the low end to the high one. */
static void split(mpfr_ptr shift, bracket b, double share, chart *c)
{
    const double low = ebi_log2_mpfr(b.low);
    const double high = ebi_log2_mpfr(b.high);
    mpfr_set_zero(shift, 1);
    if (span(b) <= 1) {
        ebi_step_aside(shift, b.low, 1, ebi_log2_distance(b.low, b.high) + log2(share));
    } else if (isfinite(span(b))) {
        ebi_step_aside(shift, shift, mpfr_sgn(b.low), low + share * (high - low));
    } else {
        ebi_step_aside(shift, shift, high > low ? 1 : -1, fmax(low, high) - c->plunge);
        c->plunge *= 2;
    }
}

/* Uses up the guess, and returns whether it lay in the bracket. */
static bool take_guess(mpfr_ptr shift, ebi_search *s, slong index, bracket b)
{
    mpfr_ptr guess = s->guess.re + index;
    const bool inside = mpfr_less_p(b.low, guess) && mpfr_less_p(guess, b.high);
    if (inside) {
        const double room = fmin(ebi_log2_mpfr(guess), ebi_log2_distance(guess, b.low));
        ebi_step_aside(shift, guess, -1, isnan(s->aim[index]) ? room - NUDGE_BITS : s->aim[index]);
    }
    mpfr_set_nan(guess);
    s->aim[index] = NAN;
    return inside && !mpfr_zero_p(shift);
}

/* Whether the eigenvalue may well be of a size with the shift, which has `below` under it and is
 * `away` indices from it. The part of the bracket that the shift cuts off shows how dense the sizes
 * are. */
static bool worth_a_zoom(bracket b, mpfr_srcptr shift, slong below, slong index, slong away)
{
    const bool under = index < below;
    const bracket kept = {under ? b.low : shift, under ? shift : b.high, 0, 0};
    const bracket cut = {under ? shift : b.low, under ? b.high : shift, 0, 0};
    const slong passed = under ? b.stop - below : below - b.first;
    return span(kept) <= ZOOM_BITS || (double)away * span(cut) <= (double)(ZOOM_BITS * passed);
}

/* Whether the eigenvalues that are nearest to the shift may well be those of the bracket. */
static bool worth_a_survey(const ebi_search *s, bracket b, const ebi_shifted *f)
{
    const bool outside = f->negatives == 0 || f->negatives == s->a->rows;
    return b.stop - b.first <= s->most && (outside || span(b) <= 1 || !isfinite(span(b)));
}

static eb_status try_shift(chart *c, ebi_search *s, slong index, int round, eb_ctx *ctx)
{
    const bracket b = find_bracket(c, s, index);
    mpfr_ptr shift = c->shift.re + c->size;
    const double aim = s->aim[index];
    const bool guessed = take_guess(shift, s, index, b);
    const bool aimed = guessed && !isnan(aim);
    if (!guessed) {
        /* In turn where the counts would put it if they were even, and halfway for safety. */
        const double share = ((double)(index - b.first) + 0.5) / (double)(b.stop - b.first);
        split(shift, b, round % 2 ? share : 0.5, c);
    }
    const slong nearness = aimed ? EBI_AIM_BITS : guessed ? NUDGE_BITS : 0;
    ebi_shifted *f = NULL;
    eb_status status = ebi_search_factor(&f, s, shift, 0, nearness, EBI_SOLVING_SPARE, ctx);
    if (status == EB_OK) {
        add_point(c, f->negatives);
        const slong away = f->negatives > index ? f->negatives - index : index + 1 - f->negatives;
        const bool near = guessed ? away <= s->most : worth_a_survey(s, b, f);
        if (aimed ? !near : guessed || near || worth_a_zoom(b, shift, f->negatives, index, away)) {
            status = ebi_search_zoom(s, f, ctx);
        }
        if (status == EB_OK && near && isnan(s->aim[index])) {
            const slong size = aimed ? away : ebi_max(away, ebi_search_missing(s));
            status = ebi_search_survey(s, f, size + GUARD_COLUMNS, ctx);
        }
    }
    ebi_shifted_free(f);
    return status;
}

eb_status ebi_search_locate(ebi_search *s, eb_ctx *ctx)
{
    const slong n = s->a->rows;
    const slong most = SHIFTS_EACH * (ebi_search_missing(s) + 1);
    chart c = {ebi_mat_new(most, 1, EB_REAL, ebi_search_bits(s, ctx)),
               ebi_alloc(most, sizeof(slong)), 0, FIRST_PLUNGE};
    ebi_step_aside(add_point(&c, 0), s->start.d.re, -1, s->start.top - 1);
    ebi_step_aside(add_point(&c, n), s->start.d.re + n - 1, 1, s->start.top - 1);
    if (s->sign != 0) {
        mpfr_set_zero(add_point(&c, s->sign > 0 ? 0 : n), 1);
    }
    eb_status status = EB_OK;
    slong population = n + 1;
    for (int round = 0, stalls = 0; status == EB_OK && ebi_search_missing(s) > 0; round++) {
        const slong index = ebi_search_first_missing(s);
        const bracket b = find_bracket(&c, s, index);
        stalls = b.stop - b.first == population && population > s->most ? stalls + 1 : 0;
        population = b.stop - b.first;
        status = c.size == most || stalls > MOST_STALLS || !mpfr_less_p(b.low, b.high)
                     ? EB_NOT_REACHED
                     : try_shift(&c, s, index, round, ctx);
    }
    eb_mat_clear(&c.shift);
    flint_free(c.below);
    return status;
}
