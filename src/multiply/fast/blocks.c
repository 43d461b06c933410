/* Splitting a fast product into steps and blocks, and collecting what they lose. */
#include <stdatomic.h>

#include "multiply/fast/fast.h"

typedef struct {
    ebi_rounding_step step;
    const void *data;
    _Atomic(slong) *worst;
} work;

static void step_and_record(const void *data, slong index, int thread)
{
    const work *w = data;
    const slong rounding = w->step(w->data, index, thread);
    slong seen = atomic_load(w->worst);
    while (rounding > seen && !atomic_compare_exchange_weak(w->worst, &seen, rounding)) {
    }
}

slong ebi_for_each_rounding(ebi_rounding_step step, const void *data, slong count, int threads,
                            const eb_ctx *ctx)
{
    _Atomic(slong) worst = EBI_EXACT;
    const work w = {step, data, &worst};
    ebi_for_each(step_and_record, &w, count, threads, ctx);
    return atomic_load(&worst);
}

static void keep_lines(ebi_operand *x, slong first, slong count)
{
    x->lines = eb_mat_view(&x->lines, first, 0, count, x->lines.cols);
    x->line += first;
}

ebi_loss ebi_by_blocks(ebi_loss (*run)(const ebi_job *, int), const ebi_job *job, slong side,
                       int threads)
{
    const slong m = job->c.rows;
    const slong n = job->c.cols;
    const slong longer = ebi_max(m, n);
    const slong step = ebi_ceil_div(longer, ebi_ceil_div(longer, side));
    ebi_loss loss = {0, 0, EBI_EXACT};
    for (slong j = 0; j < n; j += step) {
        for (slong i = job->lower ? j : 0; i < m && !ebi_cancelled(job->ctx); i += step) {
            ebi_job block = *job;
            block.c = eb_mat_view(&job->c, i, j, ebi_min(step, m - i), ebi_min(step, n - j));
            block.lower = job->lower && i == j;
            keep_lines(&block.a, i, block.c.rows);
            keep_lines(&block.b, j, block.c.cols);
            /* Blocks keep the widths of the whole, so only their roundings differ. */
            const slong rounding = loss.rounding;
            loss = run(&block, threads);
            loss.rounding = ebi_max(loss.rounding, rounding);
        }
    }
    return loss;
}
