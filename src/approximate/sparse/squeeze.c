/* A bracket about one index, made narrow by counts. Inverse iteration on a single vector aims them,
 * and converges to a multiple value as fast as to a simple one. */
#include "approximate/sparse/scan.h"

enum {
    STEPS = 3,       /* of inverse iteration at each shift */
    COUNT_SPARE = 6, /* a margin this far below the least singular value changes no count */
    NARROW_SPAN = 2,
    MOST_SHIFTS = 512
};

typedef struct {
    ebi_search *search;
    ebi_chart chart;
    eb_mat x, theta; /* the vector, not scaled, and its Rayleigh quotient */
    double error;    /* log2 of about how far that is from an eigenvalue */
} squeeze;

/* Two shifts at this distance from a value are less than the width apart. */
static double reach(double width)
{
    return width - 1.25;
}

/* The error is taken to be the last change, less what a further step would gain. */
static eb_status iterate(squeeze *q, const ebi_shifted *f, eb_ctx *ctx)
{
    ebi_search *s = q->search;
    eb_ctx working;
    const eb_status status = ebi_search_enter(&working, s, f->scale, ctx);
    if (status != EB_OK) {
        return status;
    }
    eb_mat x = ebi_mat_copy(&q->x, working.bits, ctx);
    ebi_mat_scale_rows(&x, f->scale, -1);
    ebi_block block = ebi_block_from(x, &s->op, &working);
    double change = HUGE_VAL;
    for (int step = 0; step <= STEPS && ebi_block_ritz(&block, &working) == 1; step++) {
        const double before = change;
        change = ebi_log2_distance(block.theta.re, q->theta.re);
        q->error = change + (step > 1 ? fmin(fmax(change - before, -HUGE_VAL) / 2, 0) : 0);
        mpfr_set(q->theta.re, block.theta.re, MPFR_RNDN);
        if (step < STEPS) {
            ebi_correction c =
                ebi_correction_new(&block, &s->op, ebi_correct_by_shift, f, &working);
            ebi_block_correct(&block, &c, &s->op, &working);
            ebi_correction_clear(&c);
        }
    }
    ebi_mat_scale_rows(&block.x, f->scale, 1);
    ebi_mat_set(&q->x, &block.x, ctx);
    ebi_block_clear(&block);
    return EB_OK;
}

/* Beside the quotient, toward the further end of the bracket. Returns whether that is inside. */
static bool aim(squeeze *q, ebi_shift_bracket b, double width)
{
    mpfr_ptr shift = ebi_chart_next(&q->chart);
    const bool up = ebi_log2_distance(b.high, q->theta.re) > ebi_log2_distance(b.low, q->theta.re);
    ebi_step_aside(shift, q->theta.re, up ? 1 : -1, fmax(q->error + 2, reach(width)));
    return ebi_bracket_holds(b, q->theta.re) && ebi_bracket_holds(b, shift);
}

static eb_status try_shift(squeeze *q, ebi_shift_bracket b, bool may_aim, double width, eb_ctx *ctx)
{
    ebi_search *s = q->search;
    mpfr_ptr shift = ebi_chart_next(&q->chart);
    if (!ebi_bracket_holds(b, q->theta.re)) {
        ebi_mat_randomize(&q->x, &s->seed);
    }
    /* The size comes first, but no further than to the width. */
    const bool sized = ebi_bracket_span(b) <= NARROW_SPAN;
    if (!sized) {
        ebi_chart_split(&q->chart, b, 0.5);
        const int sign = mpfr_sgn(shift);
        if (ebi_log2_mpfr(shift) < reach(width)) {
            mpfr_set_zero(shift, 1);
            ebi_step_aside(shift, shift, sign, reach(width));
        }
    }
    if (sized ? !may_aim || !aim(q, b, width) : !ebi_bracket_holds(b, shift)) {
        ebi_chart_divide(&q->chart, b, 0.5);
    }
    ebi_shifted *f = NULL;
    eb_status status = ebi_search_factor(&f, s, shift, 0, 0, COUNT_SPARE, ctx);
    if (status == EB_OK) {
        ebi_chart_add(&q->chart, f->negatives);
        const bool aimed = ebi_bracket_holds(b, q->theta.re) && q->error + 2 <= reach(width);
        status = sized && !aimed ? iterate(q, f, ctx) : EB_OK;
    }
    ebi_shifted_free(f);
    return status;
}

eb_status ebi_search_squeeze(eb_mat *ends, ebi_search *s, const ebi_range *range, slong index,
                             double width, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong bits = ebi_max(ends->bits, FLINT_BITS);
    const slong lost = s->lost;
    const eb_field field = ebi_form_field(&(ebi_form){.a = s->a, .b = s->b});
    squeeze q = {s, ebi_range_chart(range, s, MOST_SHIFTS, bits),
                 ebi_mat_new(s->a->rows, 1, field, bits), ebi_mat_new(1, 1, EB_REAL, bits),
                 HUGE_VAL};
    mpfr_set_nan(q.theta.re);
    s->lost_lately = 0;
    eb_status status = EB_OK;
    double halved = HUGE_VAL;
    for (int misses = 0; status == EB_OK; s->lost = lost) {
        const ebi_shift_bracket b = ebi_chart_bracket(&q.chart, s, index);
        const double size = ebi_log2_distance(b.low, b.high);
        mpfr_set(ends->re, b.low, MPFR_RNDN);
        mpfr_set(ends->re + 1, b.high, MPFR_RNDN);
        if (size <= width) {
            break;
        }
        misses = size <= halved - 0.9 ? 0 : misses + 1;
        halved = misses == 0 ? size : halved;
        status =
            ebi_chart_is_full(&q.chart) ? EB_NOT_REACHED : try_shift(&q, b, misses < 2, width, ctx);
    }
    ebi_chart_clear(&q.chart);
    eb_mat_clear(&q.x);
    eb_mat_clear(&q.theta);
    ebi_stage(ctx, "squeeze", start);
    return status;
}
