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

static double block_bytes(const ebi_block_model *model, const ebi_job *job, slong side, int threads)
{
    return model->bytes(job, (double)ebi_min(job->c.rows, side), (double)ebi_min(job->c.cols, side),
                        threads);
}

/* The largest side up to `side` whose blocks fit the workspace; 0 if none does. */
static slong fitting_side(const ebi_block_model *model, const ebi_job *job, slong side, int threads)
{
    while (isfinite(job->workspace) && side > 0 &&
           block_bytes(model, job, side, threads) > job->workspace) {
        side = ebi_min(side, ebi_max(job->c.rows, job->c.cols)) * 3 / 4;
    }
    return side;
}

double ebi_cost_by_blocks(const ebi_block_model *model, const ebi_job *job, slong side)
{
    const slong fitting = fitting_side(model, job, side, 1);
    if (fitting == 0) {
        return HUGE_VAL;
    }
    const double down = fitting == side ? 1 : (double)ebi_ceil_div(job->c.rows, fitting);
    const double across = fitting == side ? 1 : (double)ebi_ceil_div(job->c.cols, fitting);
    return down * across *
           model->cost(job, (double)job->c.rows / down, (double)job->c.cols / across);
}

ebi_loss ebi_by_blocks(ebi_loss (*run)(const ebi_job *, int), const ebi_block_model *model,
                       const ebi_job *job, slong side, int threads)
{
    const slong alone = fitting_side(model, job, side, 1);
    while (threads > 1 && 2 * fitting_side(model, job, side, threads) < alone) {
        threads--;
    }
    side = ebi_max(fitting_side(model, job, side, threads), 1);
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
