#include "core/report.h"

#include <stdarg.h>
#include <time.h>

#include "core/input/need.h"

eb_status ebi_fail(eb_ctx *ctx, eb_status status, const char *format, ...)
{
    /* Formatted aside, since an argument may be the previous message. */
    char message[EBI_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&ctx->report->lock);
    memcpy(ctx->report->message, message, sizeof message);
    pthread_mutex_unlock(&ctx->report->lock);
    return status;
}

const char *eb_ctx_message(const eb_ctx *ctx)
{
    return ctx->report->message;
}

void eb_ctx_cancel(eb_ctx *ctx)
{
    atomic_store(&ctx->report->cancelled, true);
}

bool ebi_cancelled(const eb_ctx *ctx)
{
    return atomic_load_explicit(&ctx->report->cancelled, memory_order_relaxed) ||
           atomic_load_explicit(&ctx->report->needed_bits, memory_order_relaxed) > 0 ||
           atomic_load_explicit(&ctx->report->ledger.exhausted, memory_order_relaxed);
}

eb_status ebi_poll(eb_ctx *ctx, const char *stage, double fraction)
{
    if (ctx->progress && !ebi_cancelled(ctx) &&
        !ctx->progress(stage, fraction, ctx->progress_user)) {
        eb_ctx_cancel(ctx);
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

double ebi_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static size_t find_stage(const ebi_report *report, const char *name)
{
    size_t i = 0;
    while (i < report->stages && report->stage[i].name != name &&
           strcmp(report->stage[i].name, name) != 0) {
        i++;
    }
    return i;
}

static void record(ebi_report *report, const char *name, uint64_t count, double seconds)
{
    pthread_mutex_lock(&report->lock);
    const size_t i = find_stage(report, name);
    if (i < report->stages) {
        report->stage[i].count += count;
        report->stage[i].seconds += seconds;
    } else if (i < EBI_MAX_STAGES) {
        report->stage[report->stages++] = (eb_stage){name, count, seconds};
    }
    pthread_mutex_unlock(&report->lock);
}

void ebi_stage(eb_ctx *ctx, const char *name, double start)
{
    record(ctx->report, name, 1, ebi_now() - start);
}

void ebi_tally(eb_ctx *ctx, const char *name, uint64_t count)
{
    record(ctx->report, name, count, 0);
}

const eb_stage *eb_ctx_stage(const eb_ctx *ctx, size_t index)
{
    return index < ctx->report->stages ? &ctx->report->stage[index] : NULL;
}

uint64_t eb_ctx_stage_count(const eb_ctx *ctx, const char *name)
{
    const eb_stage *stage = eb_ctx_stage(ctx, find_stage(ctx->report, name));
    return stage ? stage->count : 0;
}

void ebi_used_method(eb_ctx *ctx, const char *name)
{
    pthread_mutex_lock(&ctx->report->lock);
    ctx->report->method = name;
    pthread_mutex_unlock(&ctx->report->lock);
}

void ebi_used_bits(eb_ctx *ctx, slong bits)
{
    ctx->report->bits = bits;
    ebi_need_bits(ctx, bits);
}

const char *eb_ctx_used_method(const eb_ctx *ctx)
{
    return ctx->report->method;
}

slong eb_ctx_used_bits(const eb_ctx *ctx)
{
    return ctx->report->bits;
}

uint64_t eb_ctx_count(const eb_ctx *ctx, eb_count kind)
{
    return (size_t)kind < EBI_COUNT_KINDS ? ctx->report->counters.count[kind] : 0;
}

uint64_t eb_ctx_flops(const eb_ctx *ctx)
{
    uint64_t total = 0;
    for (int kind = 0; kind < EB_COUNT_INTEGER; kind++) {
        total += ctx->report->counters.count[kind];
    }
    return total;
}

double eb_ctx_bitops(const eb_ctx *ctx)
{
    return ctx->report->counters.bitops;
}

void eb_ctx_reset(eb_ctx *ctx)
{
    ebi_report *report = ctx->report;
    report->message[0] = '\0';
    report->notes = 0;
    report->stages = 0;
    report->counters = (ebi_counters){0};
    report->method = "none";
    report->bits = 0;
    report->random = report->seed;
    atomic_store(&report->cancelled, false);
}
