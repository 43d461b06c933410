#include "core/jobs.h"

#include <omp.h>

#include "core/count.h"
#include "core/report.h"

void ebi_for_each(ebi_step step, const void *data, slong count, int threads, const eb_ctx *ctx)
{
    if (threads == 1 || count == 1) {
        for (slong index = 0; index < count && !(ctx && ebi_cancelled(ctx)); index++) {
            step(data, index, 0);
        }
        return;
    }
    ebi_report *const employer = ebi_memory_employer();
#pragma omp parallel num_threads(threads)
    {
        EBI_WORKER;
        ebi_report *const former = ebi_memory_work_for(employer);
#pragma omp for schedule(dynamic, count / 64 / threads + 1) nowait
        for (slong index = 0; index < count; index++) {
            if (!(ctx && ebi_cancelled(ctx))) {
                step(data, index, omp_get_thread_num());
            }
        }
        (void)ebi_memory_work_for(former);
    }
}

void ebi_run_jobs(ebi_task job, const void *data, slong count, slong steps, eb_ctx *ctx)
{
    const int threads = ebi_threads_for(ctx, steps, ctx->bits);
    if (threads == 1 || count < threads) {
        for (slong index = 0; index < count && !ebi_cancelled(ctx); index++) {
            job(index, data, ctx);
        }
        return;
    }
    ebi_counters *local = ebi_alloc(threads, sizeof *local);
    slong next = 0;
    ebi_report *const employer = ebi_memory_employer();
#pragma omp parallel for num_threads(threads)
    for (int thread = 0; thread < threads; thread++) {
        EBI_WORKER;
        ebi_report *const former = ebi_memory_work_for(employer);
        ebi_counters counters; /* on this thread's stack, to share no cache line */
        eb_ctx task = ebi_ctx_task(ctx, &counters);
        while (!ebi_cancelled(ctx)) {
            slong index;
#pragma omp atomic capture
            index = next++;
            if (index >= count) {
                break;
            }
            job(index, data, &task);
        }
        local[thread] = counters;
        (void)ebi_memory_work_for(former);
        /* OpenMP ends a worker when a later team is smaller, which would lose FLINT's caches. */
        if (omp_get_thread_num() > 0) {
            flint_cleanup();
        }
    }
    for (int thread = 0; thread < threads; thread++) {
        ebi_counters_merge(ctx, local + thread);
    }
    flint_free(local);
}
