#include "core/input/need.h"

#include "core/report.h"

void ebi_need_watch(const eb_ctx *ctx, slong bits, slong patience)
{
    ctx->report->input_bits = bits;
    ctx->report->patience = patience;
}

slong ebi_need_end(const eb_ctx *ctx)
{
    ebi_need_watch(ctx, 0, 0);
    return atomic_exchange(&ctx->report->needed_bits, 0);
}

/* The first need stands: an interrupted call may go on to ask for anything. */
void ebi_need_bits(const eb_ctx *ctx, slong bits)
{
    ebi_report *report = ctx->report;
    if (report->input_bits > 0 && bits > report->input_bits) {
        slong none = 0;
        atomic_compare_exchange_strong(&report->needed_bits, &none, bits);
    }
}

slong ebi_need_patience(const eb_ctx *ctx)
{
    const slong cap = ebi_ctx_max_bits(ctx);
    return ctx->report->patience > 0 ? ebi_min(ctx->report->patience, cap) : cap;
}
