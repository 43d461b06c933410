/* Parallel loops. */
#ifndef EBI_CORE_JOBS_H
#define EBI_CORE_JOBS_H

#include "core/context.h"

/* MPFR's settings belong to a thread, and OpenMP's threads are the caller's too. So the body of
 * every parallel region starts with EBI_WORKER, which is ebi_enter until its block ends. */
#define EBI_WORKER                                                                                 \
    __attribute__((cleanup(ebi_restore), unused)) const ebi_caller worker_ = ebi_enter()
void ebi_restore(const ebi_caller *caller);

/* Runs step(data, index, thread) for each index below count, until `ctx`, unless that is NULL, is
 * cancelled. One thread does not enter OpenMP, which costs more than a small loop. */
typedef void (*ebi_step)(const void *data, slong index, int thread);
void ebi_for_each(ebi_step step, const void *data, slong count, int threads, const eb_ctx *ctx);

/* A step that counts its own operations. */
typedef void (*ebi_task)(slong index, const void *data, eb_ctx *ctx);

/* Runs job(0) .. job(count - 1), which are independent and together take about `steps` operations
 * at ctx->bits. With too few jobs to share out they run in turn, and keep the threads for their
 * own loops. After a cancellation the remaining ones are skipped. */
void ebi_run_jobs(ebi_task job, const void *data, slong count, slong steps, eb_ctx *ctx);

#endif
