#include "core/process/memory.h"

#include <omp.h>

#include "core/block.h"
#include "core/process/blas.h"
#include "core/process/limits.h"
#include "core/report.h"

enum {
    MEGABYTE = 1000000,
    /* Pages of code, stack and BLAS buffers that a large computation touches: once, and for each
     * thread. */
    FIRST_PAGES = 2 * MEGABYTE,
    THREAD_PAGES = MEGABYTE,
    /* Products get at least this part of the memory, and freed blocks may keep this part. */
    WORKSPACE_PART = 8,
    GARBAGE_PART = 32,
    /* What blocks lose to huge pages, with the most that products want. */
    CARELESS_BYTES = 512 * MEGABYTE
};

/* The report of the call that this thread works for, from its first estimate on. */
static _Thread_local ebi_report *current;

/* The least memory in which work with arrays of `bytes` runs. */
static double needed(double bytes, const ebi_report *report)
{
    const double all_pages = FIRST_PAGES + THREAD_PAGES * (double)report->threads;
    const double pages = fmin(all_pages, fmax(bytes - MEGABYTE, 0)); /* small work touches fewer */
    return (bytes + pages) / (1 - 1.0 / WORKSPACE_PART - 1.0 / GARBAGE_PART);
}

/* Whether blocks can be freed and rounded up carelessly, and products be as large as they like. */
static bool ample(double allowed, double need)
{
    return allowed >= 4 * need + CARELESS_BYTES;
}

/* Products get their part, and half of what is spare. Call with the lock. */
static void share_out(ebi_ledger *ledger, double allowed, double need)
{
    if (!ample(allowed, need)) {
        const double workspace = fmax(allowed / WORKSPACE_PART + fmax(allowed - need, 0) / 2, 1);
        const double former = atomic_load(&ledger->workspace);
        if (former == 0) {
            ebi_block_begin_thrift(allowed / GARBAGE_PART);
        }
        atomic_store(&ledger->workspace, former == 0 ? workspace : fmin(former, workspace));
    }
}

static double live_bytes(const ebi_report *report)
{
    return (double)atomic_load(&report->ledger.live);
}

static double space_beside_workers(const ebi_report *report)
{
    return ebi_free_address_space() - (double)EBI_WORKER_SPACE * (report->threads - 1);
}

/* What the system leaves for work of `need` bytes. BLAS gets its buffer only if both fit. */
static double process_room(double need, ebi_report *report)
{
    double space = space_beside_workers(report);
    if (space - ebi_blas_unmapped() >= need) {
        space -= ebi_blas_unmapped();
    } else if (space >= need && current == report) {
        atomic_store(&report->ledger.without_blas, true);
    }
    const double whole = ebi_process_limits().bytes;
    const bool negligible = need < 16.0 * MEGABYTE && ample(whole / 2, need);
    return fmax(fmin(space, negligible ? whole : ebi_free_memory()), 0);
}

static eb_status refuse(eb_ctx *ctx, const char *what, const char *how, double need, double allowed)
{
    const double limit = ctx->max_memory ? (double)ctx->report->max_memory : allowed;
    return ebi_fail(ctx, EB_ERR_LIMIT, "%s needs %s %.6g MB of memory, past the limit of %.6g MB",
                    what, how, ceil((need + limit - allowed) / MEGABYTE), limit / MEGABYTE);
}

eb_status ebi_check_memory(eb_ctx *ctx, double bytes, const char *what)
{
    ebi_report *report = ctx->report;
    if (!current && ebi_entered()) {
        current = report;
    }
    const double need = needed(bytes, report);
    double allowed = ctx->max_memory ? (double)ctx->max_memory : process_room(need, report);
    if (need > allowed && !ctx->max_memory) {
        ebi_block_release();
        allowed = process_room(need, report);
    }
    if (need > allowed) {
        return refuse(ctx, what, "about", need, allowed);
    }
    if (current == report) {
        pthread_mutex_lock(&report->lock);
        share_out(&report->ledger, allowed, need);
        /* What the system leaves is beside the matrices that exist. */
        const double whole = ctx->max_memory ? allowed : allowed + live_bytes(report);
        const double former = report->ledger.allowed;
        report->ledger.allowed = former > 0 && ctx->max_memory ? fmin(former, whole) : whole;
        pthread_mutex_unlock(&report->lock);
    }
    ebi_block_announce(bytes);
    return EB_OK;
}

bool ebi_memory_fits(const eb_ctx *ctx, double bytes)
{
    const double need = needed(bytes, ctx->report);
    if (ctx->max_memory) {
        return need <= (double)ctx->max_memory;
    }
    return need <= fmin(space_beside_workers(ctx->report) - ebi_blas_unmapped(), ebi_free_memory());
}

eb_status ebi_check_further_memory(eb_ctx *ctx, double bytes, const char *what)
{
    const double live = ctx->max_memory ? live_bytes(ctx->report) : 0;
    return ebi_check_memory(ctx, bytes + live, what);
}

eb_status eb_ctx_check_memory(eb_ctx *ctx, double bytes, const char *what)
{
    return ebi_check_memory(ctx, bytes, what);
}

eb_status eb_ctx_set_max_memory(eb_ctx *ctx, size_t bytes)
{
    ctx->max_memory = ctx->report->max_memory = bytes;
    return EB_OK;
}

eb_ctx ebi_ctx_holding(const eb_ctx *ctx, double bytes)
{
    eb_ctx copy = *ctx;
    if (ctx->max_memory) {
        copy.max_memory = bytes + 1 < (double)ctx->max_memory ? ctx->max_memory - (size_t)bytes : 1;
    }
    return copy;
}

double ebi_workspace(const eb_ctx *ctx)
{
    const double workspace = atomic_load(&ctx->report->ledger.workspace);
    return workspace > 0 ? workspace / fmin(omp_get_num_threads(), ctx->report->threads) : HUGE_VAL;
}

ebi_charge ebi_memory_charge(size_t bytes)
{
    enum { SMALL = 1024 }; /* scratch numbers come and go too often to count */
    if (!current || bytes < SMALL) {
        return (ebi_charge){0};
    }
    ebi_ledger *ledger = &current->ledger;
    const size_t live = atomic_fetch_add(&ledger->live, bytes) + bytes;
    if (live > atomic_load(&ledger->most)) {
        pthread_mutex_lock(&current->lock);
        atomic_store(&ledger->most, FLINT_MAX(live, atomic_load(&ledger->most)));
        const double need = needed((double)live, current);
        if (ledger->allowed > 0) {
            share_out(ledger, ledger->allowed, need);
        }
        if (ledger->allowed > 0 && need > ledger->allowed) {
            atomic_store(&ledger->exhausted, true);
        }
        pthread_mutex_unlock(&current->lock);
    }
    return (ebi_charge){current, ledger->call, bytes};
}

void ebi_memory_refund(const ebi_charge *charge)
{
    if (current && charge->report == current && charge->call == current->ledger.call) {
        atomic_fetch_sub(&current->ledger.live, charge->bytes);
    }
}

ebi_report *ebi_memory_work_for(ebi_report *report)
{
    ebi_report *former = current;
    current = report;
    return former;
}

ebi_report *ebi_memory_employer(void)
{
    return current;
}

eb_status ebi_memory_settle(eb_status status, eb_ctx *ctx)
{
    static _Atomic uint64_t calls;
    if (!current) {
        return status;
    }
    ebi_ledger *ledger = &current->ledger;
    if (atomic_load(&ledger->exhausted)) {
        const double need = needed((double)atomic_load(&ledger->most), current);
        status = refuse(ctx, "the computation", "at least", need, ledger->allowed);
    }
    if (atomic_load(&ledger->workspace) > 0) {
        ebi_block_end_thrift();
    }
    *ledger = (ebi_ledger){.call = atomic_fetch_add(&calls, 1) + 1};
    current = NULL;
    return status;
}
