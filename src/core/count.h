/* Operation counters, the bit-cost model, and counted b-bit arithmetic.
 *
 * Counting is not atomic: count a parallel loop in bulk outside it, or use ebi_ctx_task. */
#ifndef EBI_CORE_COUNT_H
#define EBI_CORE_COUNT_H

#include "core/rounding.h"

/* M(b) = b ceil(log2 b): the modelled cost of multiplying two b-bit numbers. */
static inline double ebi_cost_multiply(slong bits)
{
    return (double)bits * (double)ebi_max(ebi_log2_ceil(bits), 1);
}

static inline double ebi_cost(eb_count kind, slong bits)
{
    switch (kind) {
    case EB_COUNT_MUL:
        return ebi_cost_multiply(bits);
    case EB_COUNT_DIV:
    case EB_COUNT_SQRT:
        return 3.0 * ebi_cost_multiply(bits);
    case EB_COUNT_ELEMENTARY:
        return ebi_cost_multiply(bits) * (double)ebi_log2_ceil(bits);
    default:
        return (double)bits;
    }
}

/* Charges `count` operations on `bits`-bit numbers. */
static inline void ebi_count(const eb_ctx *ctx, eb_count kind, slong count, slong bits)
{
    if (ctx->counters) {
        ctx->counters->count[kind] += (uint64_t)count;
        ctx->counters->bitops += (double)count * ebi_cost(kind, bits);
    }
}

/* Charges one exact integer or polynomial step whose modelled cost the caller worked out. */
static inline void ebi_count_integer(const eb_ctx *ctx, double bitops)
{
    if (ctx->counters) {
        ctx->counters->count[EB_COUNT_INTEGER] += 1;
        ctx->counters->bitops += bitops;
    }
}

static inline void ebi_counters_merge(const eb_ctx *ctx, const ebi_counters *local)
{
    if (ctx->counters) {
        for (int kind = 0; kind < EBI_COUNT_KINDS; kind++) {
            ctx->counters->count[kind] += local->count[kind];
        }
        ctx->counters->bitops += local->bitops;
    }
}

/* One counted operation, at the precision of r. */
static inline void ebi_fl_add(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y, const eb_ctx *ctx)
{
    ebi_count(ctx, EB_COUNT_ADD, 1, mpfr_get_prec(r));
    ebi_rounded(mpfr_add, r, x, y, ctx);
}

static inline void ebi_fl_sub(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y, const eb_ctx *ctx)
{
    ebi_count(ctx, EB_COUNT_ADD, 1, mpfr_get_prec(r));
    ebi_rounded(mpfr_sub, r, x, y, ctx);
}

static inline void ebi_fl_mul(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y, const eb_ctx *ctx)
{
    ebi_count(ctx, EB_COUNT_MUL, 1, mpfr_get_prec(r));
    ebi_rounded(mpfr_mul, r, x, y, ctx);
}

static inline void ebi_fl_div(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y, const eb_ctx *ctx)
{
    ebi_count(ctx, EB_COUNT_DIV, 1, mpfr_get_prec(r));
    ebi_rounded(mpfr_div, r, x, y, ctx);
}

static inline void ebi_fl_sqrt(mpfr_ptr r, mpfr_srcptr x, const eb_ctx *ctx)
{
    ebi_count(ctx, EB_COUNT_SQRT, 1, mpfr_get_prec(r));
    ebi_rounded_function(mpfr_sqrt, r, x, ctx);
}

#endif
