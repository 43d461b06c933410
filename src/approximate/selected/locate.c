/* The choice of shifts. Counts of negative pivots keep a bracket about each missing index. It
 * shrinks first in its exponent and then in its digits, until a zoom from inside can see the
 * eigenvalue. A survey beside it then finds its cluster. */
#include "approximate/selected/chart.h"

enum {
    MOST_STALLS = 4, /* shifts in a row that may fail to split a large bracket */
    SHIFTS_EACH = 24,
    NUDGE_BITS = 8, /* a guess is moved by this much less than its size */
    ZOOM_BITS = 32, /* of the range of sizes that a zoom is expected to see */
    GUARD_COLUMNS = 2
};

/* Uses up the guess, and returns whether it lay in the bracket. */
static bool take_guess(mpfr_ptr shift, ebi_search *s, slong index, ebi_shift_bracket b)
{
    mpfr_ptr guess = s->guess.re + index;
    const bool inside = ebi_bracket_holds(b, guess);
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
static bool worth_a_zoom(ebi_shift_bracket b, mpfr_srcptr shift, slong below, slong index,
                         slong away)
{
    const bool under = index < below;
    const ebi_shift_bracket kept = {under ? b.low : shift, under ? shift : b.high, 0, 0};
    const ebi_shift_bracket cut = {under ? shift : b.low, under ? b.high : shift, 0, 0};
    const slong passed = under ? b.stop - below : below - b.first;
    return ebi_bracket_span(kept) <= ZOOM_BITS ||
           (double)away * ebi_bracket_span(cut) <= (double)(ZOOM_BITS * passed);
}

/* Whether the eigenvalues that are nearest to the shift may well be those of the bracket. */
static bool worth_a_survey(const ebi_search *s, ebi_shift_bracket b, const ebi_shifted *f)
{
    const bool outside = f->negatives == 0 || f->negatives == s->a->rows;
    return b.stop - b.first <= s->most &&
           (outside || ebi_bracket_span(b) <= 1 || !isfinite(ebi_bracket_span(b)));
}

static eb_status try_shift(ebi_chart *c, ebi_search *s, slong index, int round, eb_ctx *ctx)
{
    const ebi_shift_bracket b = ebi_chart_bracket(c, s, index);
    mpfr_ptr shift = ebi_chart_next(c);
    const double aim = s->aim[index];
    const bool guessed = take_guess(shift, s, index, b);
    const bool aimed = guessed && !isnan(aim);
    if (!guessed) {
        /* In turn where the counts would put it if they were even, and halfway for safety. */
        ebi_chart_split(c, b, round % 2 ? ebi_bracket_share(b, index) : 0.5);
    }
    const slong nearness = aimed ? EBI_AIM_BITS : guessed ? NUDGE_BITS : 0;
    ebi_shifted *f = NULL;
    eb_status status = ebi_search_factor(&f, s, shift, 0, nearness, EBI_SOLVING_SPARE, ctx);
    if (status == EB_OK) {
        ebi_chart_add(c, f->negatives);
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
    ebi_chart c = ebi_chart_new(most, ebi_search_bits(s, ctx));
    ebi_step_aside(ebi_chart_add(&c, 0), s->start.d.re, -1, s->start.top - 1);
    ebi_step_aside(ebi_chart_add(&c, n), s->start.d.re + n - 1, 1, s->start.top - 1);
    if (s->sign != 0) {
        mpfr_set_zero(ebi_chart_add(&c, s->sign > 0 ? 0 : n), 1);
    }
    eb_status status = EB_OK;
    slong population = n + 1;
    for (int round = 0, stalls = 0; status == EB_OK && ebi_search_missing(s) > 0; round++) {
        const slong index = ebi_search_first_missing(s);
        const ebi_shift_bracket b = ebi_chart_bracket(&c, s, index);
        stalls = b.stop - b.first == population && population > s->most ? stalls + 1 : 0;
        population = b.stop - b.first;
        status = ebi_chart_is_full(&c) || stalls > MOST_STALLS || !mpfr_less_p(b.low, b.high)
                     ? EB_NOT_REACHED
                     : try_shift(&c, s, index, round, ctx);
    }
    ebi_chart_clear(&c);
    return status;
}
