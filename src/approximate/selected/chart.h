/* The shifts that were tried, and the bracket that their counts leave about an index. */
#ifndef EBI_APPROXIMATE_SELECTED_CHART_H
#define EBI_APPROXIMATE_SELECTED_CHART_H

#include "approximate/selected/search.h"

/* The first two shifts are below and above the whole spectrum. */
typedef struct {
    eb_mat shift;
    slong *below; /* the number of eigenvalues under each */
    slong size;
    double plunge;
} ebi_chart;

/* With room for `most` shifts. */
ebi_chart ebi_chart_new(slong most, slong bits);
void ebi_chart_clear(ebi_chart *c);

static inline bool ebi_chart_is_full(const ebi_chart *c)
{
    return c->size == c->shift.rows;
}

/* Where the next shift goes. */
static inline mpfr_ptr ebi_chart_next(const ebi_chart *c)
{
    return c->shift.re + c->size;
}

/* Keeps the next shift, and returns it. */
mpfr_ptr ebi_chart_add(ebi_chart *c, slong below);

/* The indices first .. stop - 1 lie between `low` and `high`. */
typedef struct {
    mpfr_srcptr low, high;
    slong first, stop;
} ebi_shift_bracket;

/* The clusters of the search bound it too. */
ebi_shift_bracket ebi_chart_bracket(const ebi_chart *c, const ebi_search *s, slong index);

static inline bool ebi_bracket_holds(ebi_shift_bracket b, mpfr_srcptr x)
{
    return mpfr_less_p(b.low, x) && mpfr_less_p(x, b.high);
}

/* The bits between the ends' sizes; infinite if they are not of one sign. */
double ebi_bracket_span(ebi_shift_bracket b);

/* The share of the way from the low end at which even counts would put the index. */
static inline double ebi_bracket_share(ebi_shift_bracket b, slong index)
{
    return ((double)(index - b.first) + 0.5) / (double)(b.stop - b.first);
}

/* Puts the next shift that share of the way through the bracket: in its digits, or by `split` first
 * in its exponent. */
void ebi_chart_divide(ebi_chart *c, ebi_shift_bracket b, double share);
void ebi_chart_split(ebi_chart *c, ebi_shift_bracket b, double share);

#endif
