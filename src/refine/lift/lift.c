/* Shares the clusters out in panels, and turns their subspaces into Ritz pairs. */
#include <float.h>

#include "core/block.h"
#include "core/jobs.h"
#include "core/process/blas.h"
#include "core/process/memory.h"
#include "refine/lift/problem.h"
#include "refine/step.h"

enum { CACHE_LINE = 64 };

typedef struct {
    ebi_lift_problem problem;
    ebi_lift_panel *panels;
    slong *terms; /* of each panel */
    slong count;
    char *room;
    size_t room_bytes; /* for each thread */
    eb_ctx *ctx;
} work;

/* It does not depend on the threads, as the last bits of a product may depend on its shape. An even
 * number of panels keeps two threads busy. */
static slong panel_width(slong columns)
{
    enum { LEAST = 32, MOST = 128 };
    const slong panels = columns < 2L * LEAST ? 1 : 2 * ((columns - 1) / (2L * MOST) + 1);
    return (columns - 1) / panels + 1;
}

/* A panel ends with the cluster that fills its width. */
static void make_panels(work *w, slong width, const eb_mat *x, const eb_mat *h,
                        const ebi_lift_task *task)
{
    w->panels = ebi_alloc((x->cols - 1) / width + 1, sizeof *w->panels);
    for (slong c = 0, column = 0; c < task->count; w->count++) {
        ebi_lift_panel *panel = w->panels + w->count;
        for (panel->clusters = task->clusters + c; c < task->count && panel->columns < width; c++) {
            panel->count++;
            panel->columns += task->clusters[c].size;
        }
        panel->x = ebi_mat_columns(x, column, panel->columns);
        panel->h = eb_mat_view(h, column, 0, panel->columns, h->cols);
        column += panel->columns;
    }
}

static void run_panel(const void *data, slong index, int thread)
{
    const work *w = data;
    ebi_lift_panel panel = w->panels[index];
    panel.before = (double)index / (double)w->count;
    panel.share = thread == 0 ? 1 / (double)w->count : 0;
    w->terms[index] =
        ebi_lift_panel_run(&panel, &w->problem, w->room + (size_t)thread * w->room_bytes, w->ctx);
}

static void run_panels(work *w, int threads)
{
    w->terms = ebi_alloc(w->count, sizeof *w->terms);
    ebi_blas_begin();
    ebi_for_each(run_panel, w, w->count, ebi_blas_threads(threads), w->ctx);
    ebi_blas_end();
    for (slong k = 0; k < w->count; k++) {
        ebi_count(w->ctx, EB_COUNT_MUL, w->terms[k], DBL_MANT_DIG);
        ebi_count(w->ctx, EB_COUNT_ADD, w->terms[k], DBL_MANT_DIG);
        ebi_tally(w->ctx, "dgemm multiply-adds", (uint64_t)w->terms[k]);
    }
    flint_free(w->terms);
}

/* The columns are orthonormal, so H is the projected matrix. */
static void take_ritz_pairs(eb_mat *d, eb_mat *x, const eb_mat *h, const ebi_lift_task *task,
                            eb_ctx *ctx)
{
    const slong guard = ebi_log2_ceil(x->rows) + 2;
    const ebi_refine_plan plan = {
        .scale = ebi_mat_exponent(task->values), .aim = task->bits - guard, .guard = guard};
    for (slong c = 0, column = 0; c < task->count; column += task->clusters[c++].size) {
        const slong size = task->clusters[c].size;
        eb_mat values = eb_mat_view(d, column, 0, size, 1);
        eb_mat columns = ebi_mat_columns(x, column, size);
        eb_mat m = eb_mat_view(h, column, 0, size, size);
        eb_mat diagonal = ebi_mat_diagonal(&m, 0);
        diagonal.im = NULL;
        ebi_mat_set(&values, &diagonal, ctx);
        if (size > 1 && task->clusters[c].lifted && !ebi_cancelled(ctx)) {
            ebi_mat_zero(&diagonal);
            ebi_mat_mirror_lower(&m, ctx);
            eb_mat rotation = ebi_refine_rotation(&values, &m, &plan, ctx);
            ebi_refine_rotate(&columns, &rotation, ctx);
            ebi_mat_sort_pairs(&values, &columns, ctx);
        }
    }
}

bool ebi_lift(eb_mat *d, eb_mat *x, const ebi_lift_task *task, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = task->a->rows;
    const eb_field field = eb_mat_field(task->vectors);
    slong columns = 0;
    slong size = 0;
    for (slong c = 0; c < task->count; c++) {
        task->clusters[c].lifted = false;
        columns += task->clusters[c].size;
        size = ebi_max(size, task->clusters[c].size);
    }
    work w = {ebi_lift_problem_plan(task, size, ctx), .ctx = ctx};
    const size_t fixed = (size_t)ebi_lift_problem_doubles(&w.problem) * sizeof(double);
    const double left = task->spare + ebi_workspace(ctx) - (double)fixed;
    slong width = 2 * panel_width(columns);
    do {
        width /= 2;
        const size_t bytes = ebi_lift_panel_bytes(&w.problem.shape, width + size - 1, size);
        w.room_bytes = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    } while (width > 0 && (double)w.room_bytes > left);
    if (width == 0) {
        return false;
    }
    const slong panels = (columns - 1) / width + 1;
    const double rooms = fmin(floor(left / (double)w.room_bytes), (double)panels);
    const int threads = (int)fmin(rooms, ebi_threads_for(ctx, n * columns, task->bits));
    void *block = NULL;
    char *room = ebi_block_new(&block, fixed + (size_t)threads * w.room_bytes);
    w.room = room + fixed;
    ebi_lift_problem_fill(&w.problem, (double *)(void *)room, task, ctx);
    eb_mat_clear(task->vectors);
    *d = ebi_mat_new(columns, 1, EB_REAL, task->bits);
    *x = ebi_mat_new_large(n, columns, field, task->bits, ctx);
    eb_mat h = ebi_mat_new(columns, size, field, task->bits);
    make_panels(&w, width, x, &h, task);
    run_panels(&w, threads);
    flint_free(block);
    flint_free(w.panels);
    take_ritz_pairs(d, x, &h, task, ctx);
    eb_mat_clear(&h);
    ebi_stage(ctx, "lift", start);
    return true;
}
