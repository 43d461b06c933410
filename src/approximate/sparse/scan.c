/* The choice of shifts in sparse storage. Counts lead to within a few indices of a batch of wanted
 * values, and Lanczos's method then finds these, or a better shift. */
#include "approximate/sparse/scan.h"

#include "factor/sparse/layout.h"

enum {
    BATCH = 24,
    FIRST_SPARE = 10, /* bits by which a shift's distance from the spectrum exceeds the noise, */
    MORE_SPARE = 40,  /* and what is added where noise has hidden a cluster */
    FIRST_PLUNGE = 16,
    WIDE_SPAN = 8,    /* bits between the ends of a bracket that is split in its exponent */
    MOST_SHIFTS = 80, /* for one batch */
    MOST_STALLS = 12, /* shifts in a row that may fail to halve the values in the bracket */
    MOST_CROWDS = 2   /* shifts that may find a crowd, or three times as many for vectors */
};

typedef struct {
    ebi_search *search;
    const ebi_range *range;
    ebi_chart chart;
    eb_mat guess;
    slong spare, plunge;
    int stalls, crowds;
} scan;

/* The values between the shift and the batch that are cheaper to find than to pass by more counts.
 */
static slong slack(const ebi_search *s)
{
    enum { LEAST = 3, MOST = 16, SOLVES_EACH = 8 };
    return ebi_min(LEAST + (slong)(ebi_layout_cost(s->layout) / SOLVES_EACH), MOST);
}

/* Outside the spectrum the factors do not grow, and the first shift need not be looked for. */
static bool take_end(scan *c, ebi_shift_bracket b, slong first, slong stop)
{
    const slong n = c->search->a->rows;
    const int side = first > n - stop;
    mpfr_srcptr likely = c->range->likely.re + side;
    mpfr_srcptr end = ebi_bracket_holds(b, likely) ? likely : c->range->bounds.re + side;
    mpfr_set(ebi_chart_next(&c->chart), end, MPFR_RNDN);
    return (side ? n - stop : first) <= slack(c->search) && ebi_bracket_holds(b, end);
}

static void choose_shift(scan *c, ebi_shift_bracket b, slong first, slong stop)
{
    if (ebi_bracket_holds(b, c->guess.re)) {
        mpfr_set(ebi_chart_next(&c->chart), c->guess.re, MPFR_RNDN);
    } else if (take_end(c, b, first, stop)) {
        return;
    } else if (c->stalls == 0) {
        ebi_chart_divide(&c->chart, b, ebi_bracket_share(b, (first + ebi_min(stop, b.stop)) / 2));
    } else {
        (c->stalls > 2 && ebi_bracket_span(b) > WIDE_SPAN ? ebi_chart_split
                                                          : ebi_chart_divide)(&c->chart, b, 0.5);
    }
}

/* A guess that has mostly fallen toward 0 falls much further, as the spectrum may be graded. */
static bool plunge(scan *c, mpfr_srcptr shift)
{
    mpfr_ptr guess = c->guess.re;
    if (mpfr_sgn(shift) * mpfr_sgn(guess) <= 0 || ebi_log2_mpfr(guess) > ebi_log2_mpfr(shift) - 3) {
        return false;
    }
    mpfr_mul_2si(guess, shift, -c->plunge, MPFR_RNDN);
    c->plunge = ebi_min(2 * c->plunge, EB_MAX_BITS);
    return true;
}

static eb_status try_shift(scan *c, ebi_shift_bracket b, slong first, slong stop, eb_ctx *ctx)
{
    ebi_search *s = c->search;
    choose_shift(c, b, first, stop);
    mpfr_set_nan(c->guess.re);
    ebi_shifted *f = NULL;
    s->lost_lately = ebi_min(s->lost_lately, EBI_DOUBLES / 2);
    eb_status status = ebi_search_factor(&f, s, ebi_chart_next(&c->chart), 0, 0, c->spare, ctx);
    mpfr_srcptr shift = status == EB_OK ? ebi_chart_add(&c->chart, f->negatives) : NULL;
    if (status == EB_OK && ebi_max(first - f->negatives, f->negatives - stop) <= slack(s)) {
        ebi_hidden hidden = EBI_HIDDEN_BY_NOTHING;
        status = ebi_search_harvest(&hidden, c->guess.re, s, f, first, stop, ctx);
        c->spare = hidden == EBI_HIDDEN_BY_NOISE && f->accuracy - f->lost < MORE_SPARE ? MORE_SPARE
                                                                                       : c->spare;
        c->crowds +=
            !(mpfr_number_p(c->guess.re) && plunge(c, shift)) && hidden == EBI_HIDDEN_BY_CROWD;
    }
    ebi_shifted_free(f);
    return status;
}

/* Until the index `first` has its cluster. */
static eb_status find_batch(scan *c, slong first, eb_ctx *ctx)
{
    ebi_search *s = c->search;
    slong stop = first;
    while (stop < ebi_min(s->stop, first + BATCH) && !s->owner[stop]) {
        stop++;
    }
    eb_status status = EB_OK;
    for (slong population = 2 * s->a->rows; status == EB_OK && !s->owner[first];) {
        const ebi_shift_bracket b = ebi_chart_bracket(&c->chart, s, first);
        const int stalls = ebi_bracket_span(b) > WIDE_SPAN && c->stalls > 2 ? 2 : c->stalls;
        c->stalls = 2 * (b.stop - b.first) > population ? stalls + 1 : 0;
        population = c->stalls > 0 ? population : b.stop - b.first;
        const bool hopeless = ebi_chart_is_full(&c->chart) || c->stalls > MOST_STALLS ||
                              c->crowds >= (s->vectors ? 3 : 1) * MOST_CROWDS ||
                              !mpfr_less_p(b.low, b.high);
        status = hopeless ? EB_NOT_REACHED : try_shift(c, b, first, stop, ctx);
    }
    return status;
}

/* The values of the next batch are likely to be as dense as the last ones found. */
static void extrapolate(mpfr_ptr guess, const ebi_search *s, slong next)
{
    const slong back = ebi_max(next - BATCH / 2, s->first);
    if (next - back > 2) {
        mpfr_srcptr last = s->owner[next - 1]->theta.re;
        ebi_step_aside(guess, last, 1, ebi_log2_distance(last, s->owner[back]->theta.re));
    }
}

eb_status ebi_search_scan(ebi_search *s, const ebi_range *range, const ebi_landmark known[2],
                          eb_ctx *ctx)
{
    eb_status status = EB_OK;
    slong lost = s->lost;
    while (status == EB_OK && ebi_search_missing(s) > 0) {
        const slong first = ebi_search_first_missing(s);
        scan c = {s, range, ebi_range_chart(range, s, MOST_SHIFTS, ebi_search_bits(s, ctx)),
                  .spare = FIRST_SPARE, .plunge = FIRST_PLUNGE};
        c.guess = ebi_mat_new(1, 1, EB_REAL, c.chart.shift.bits);
        mpfr_set_nan(c.guess.re);
        extrapolate(c.guess.re, s, first);
        for (int side = 0; side < 2; side++) {
            if (known[side].shift) {
                ebi_round_fmpq(ebi_chart_add(&c.chart, known[side].below), known[side].shift);
            }
        }
        status = find_batch(&c, first, ctx);
        ebi_chart_clear(&c.chart);
        eb_mat_clear(&c.guess);
    }
    /* The vectors feel their gaps, and not how near a shift happened to come. */
    for (slong i = s->first; i < s->stop && s->owner[i]; i++) {
        lost = ebi_max(lost, (slong)s->owner[i]->lost);
    }
    s->lost = lost;
    return status;
}
