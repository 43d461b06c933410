/* The scale, length and sparsity of an operand. */
#include "multiply/fast/fast.h"

/* A step takes BATCH lines. Where lines run across memory, it takes SEGMENT entries of each in
 * turn. */
enum { BATCH = 64, SEGMENT = 8 };

typedef struct {
    const ebi_operand *x;
    slong cap;
} work;

/* Takes in `count` numbers and returns one bit for each nonzero one. `*width` is the largest top -
 * low so far; limbs are read only if they could raise it, and it is not yet above the cap. */
static inline uint64_t include(ebi_line *line, mpfr_srcptr x, slong step, slong count, slong cap,
                               slong *width)
{
    slong top = line->top;
    slong least = EBI_UNBOUNDED;
    uint64_t nonzero = 0;
    for (slong l = 0; l < count; l++) {
        mpfr_srcptr y = x + l * step;
        if (mpfr_regular_p(y)) {
            top = ebi_max(top, mpfr_get_exp(y));
            least = ebi_min(least, mpfr_get_exp(y));
            nonzero |= UINT64_C(1) << l;
        } else if (!mpfr_zero_p(y)) {
            line->finite = false;
        }
    }
    line->top = top;
    if (*width <= cap && least - mpfr_get_prec(x) < line->low) {
        for (uint64_t rest = nonzero; rest; rest &= rest - 1) {
            line->low =
                ebi_min(line->low, ebi_mantissa_lowest_bit(x + __builtin_ctzll(rest) * step));
        }
        *width = ebi_max(*width, top - line->low);
    }
    return nonzero;
}

static void scan_batch(const void *data, slong batch, int thread)
{
    (void)thread;
    const work *w = data;
    const eb_mat a = w->x->lines;
    const slong first = batch * BATCH;
    const slong end = ebi_min(first + BATCH, a.rows);
    const slong segment = end - first < 4 || labs(a.col_step) < labs(a.row_step) ? 64 : SEGMENT;
    slong width = 0;
    for (slong i = first; i < end; i++) {
        w->x->line[i] = (ebi_line){EBI_EXACT, EBI_UNBOUNDED, 0, a.cols, -1, true};
    }
    for (slong l = 0; l < a.cols; l += segment) {
        const slong count = ebi_min(segment, a.cols - l);
        for (slong i = first; i < end; i++) {
            ebi_line *line = w->x->line + i;
            uint64_t nonzero =
                include(line, eb_mat_re(&a, i, l), a.col_step, count, w->cap, &width);
            if (a.im) {
                nonzero |= include(line, eb_mat_im(&a, i, l), a.col_step, count, w->cap, &width);
            }
            if (nonzero) {
                line->terms += nonzero + 1 == UINT64_C(2) << (count - 1)
                                   ? count
                                   : __builtin_popcountll(nonzero);
                line->first = ebi_min(line->first, l + __builtin_ctzll(nonzero));
                line->last = l + 63 - __builtin_clzll(nonzero);
            }
        }
    }
}

void ebi_operand_scan(ebi_operand *x, ebi_line *line, slong cap, const eb_ctx *ctx)
{
    const slong count = x->lines.rows;
    const work w = {x, cap};
    x->line = line;
    x->bits = 1;
    x->terms = x->most_terms = x->span = 0;
    x->finite = true;
    ebi_for_each(scan_batch, &w, ebi_ceil_div(count, BATCH),
                 ebi_threads_for(ctx, count * x->lines.cols, 1), ctx);
    for (slong i = 0; i < count && !ebi_cancelled(ctx); i++) {
        line[i].top = line[i].terms ? line[i].top : 0;
        x->bits = ebi_max(x->bits, line[i].top - line[i].low);
        x->terms += line[i].terms;
        x->most_terms = ebi_max(x->most_terms, line[i].terms);
        x->span += ebi_max(line[i].last - line[i].first + 1, 0);
        x->finite &= line[i].finite;
    }
    x->bits = x->bits > cap ? cap + EBI_LONGER : x->bits;
}
