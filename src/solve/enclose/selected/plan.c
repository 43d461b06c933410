/* Whether a selection costs less than the whole spectrum, judged from LAPACK's values. */
#include "solve/enclose/selected/state.h"

enum {
    HIDDEN_BITS = 38,  /* below the norm, LAPACK tells no value from its neighbours */
    SHIFT_BITS = 128,  /* that a factorization takes beyond the lost ones */
    ROWS_A_SHIFT = 128 /* at those bits, the whole spectrum costs a shift for so many rows */
};

static bool is_forced(const eb_ctx *ctx)
{
    return ctx->cutoff[EBI_CUTOFF_SELECTION_BITS] == 1;
}

static bool is_hidden(const ebi_start *start, mpfr_srcptr value)
{
    return ebi_log2_mpfr(value) < start->top - HIDDEN_BITS;
}

/* A quarter of the values are hidden. */
static bool looks_graded(const ebi_start *start)
{
    slong hidden = 0;
    for (slong i = 0; i < start->d.rows; i++) {
        hidden += is_hidden(start, start->d.re + i);
    }
    return 4 * hidden >= start->d.rows;
}

/* Counts the visible values that are wanted, and returns whether hidden ones may be wanted too. */
static bool count_wanted(slong *visible, const ebi_start *start, const eb_query *query)
{
    const bool interval = query->select == EB_SELECT_INTERVAL;
    MPFR_DECL_INIT(low, FLINT_BITS);
    MPFR_DECL_INIT(high, FLINT_BITS);
    mpfr_set_inf(low, -1);
    mpfr_set_inf(high, 1);
    if (interval && query->low) {
        ebi_round_fmpq(low, query->low);
    }
    if (interval && query->high) {
        ebi_round_fmpq(high, query->high);
    }
    bool hidden = interval && (mpfr_sgn(low) < 0 || is_hidden(start, low)) &&
                  (mpfr_sgn(high) > 0 || is_hidden(start, high));
    *visible = 0;
    for (slong i = 0; i < start->d.rows; i++) {
        mpfr_srcptr value = start->d.re + i;
        if (interval ? mpfr_lessequal_p(low, value) && mpfr_lessequal_p(value, high)
                     : i >= query->first && i < query->first + query->count) {
            *visible += !is_hidden(start, value);
            hidden = hidden || is_hidden(start, value);
        }
    }
    return hidden;
}

/* Refinement finds all values of a matrix to twice double precision with a product or two. An
 * interval costs a selection two more counts. */
bool ebi_selection_pays(const ebi_search *search, const ebi_problem *problem, const eb_ctx *ctx)
{
    const eb_query *query = &problem->query;
    slong visible = 0;
    const bool hidden = count_wanted(&visible, &search->start, query);
    if (visible > ebi_selection_limit(problem->a->rows, ctx) && !problem->counts_only) {
        return false;
    }
    const slong shares = query->select == EB_SELECT_INTERVAL ? 2 : query->vectors ? 0 : 1;
    return query->pencil || (hidden && looks_graded(&search->start)) ||
           ebi_selection_has_bits(shares, ctx);
}

slong ebi_selection_most_shifts(const ebi_search *search, const eb_ctx *ctx)
{
    const slong n = search->a->rows;
    const slong longer = (ctx->bits + search->lost) / (SHIFT_BITS + search->lost);
    return is_forced(ctx) ? n : 2 + n * ebi_max(longer, 1) / ROWS_A_SHIFT;
}

/* The way for graded spectra finds all values in the time of a bisection for one. */
bool ebi_selection_may_locate(const ebi_search *search, const eb_ctx *ctx)
{
    const bool graded = !search->b && ctx->goal == EBI_GOAL_DIGITS && looks_graded(&search->start);
    return is_forced(ctx) ||
           (!graded && ebi_search_missing(search) <= ebi_selection_most_shifts(search, ctx));
}
