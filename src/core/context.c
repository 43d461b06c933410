#include "core/context.h"

#include <eigball/version.h>

#include "core/process/limits.h"
#include "core/report.h"

typedef struct {
    eb_ctx ctx;
    ebi_report report;
} owned_context;

eb_ctx *eb_ctx_new(void)
{
    owned_context *owned = calloc(1, sizeof *owned);
    if (!owned) {
        return NULL;
    }
    eb_ctx *ctx = &owned->ctx;
    pthread_mutex_init(&owned->report.lock, NULL);
    ctx->report = &owned->report;
    ctx->counters = &owned->report.counters;
    ctx->bits = 53;
    ctx->threads = owned->report.threads = 1;
    ctx->certify = true;
    ebi_cutoff_defaults(ctx->cutoff);
    eb_ctx_reset(ctx);
    (void)eb_ctx_set_goal_digits(ctx, 30);
    return ctx;
}

void eb_ctx_free(eb_ctx *ctx)
{
    if (ctx) {
        pthread_mutex_destroy(&ctx->report->lock);
        free(ctx);
    }
}

static eb_status check_range(eb_ctx *ctx, const char *what, slong value, slong least, slong limit)
{
    if (value < least) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s must be at least %ld, not %ld", what, least,
                        value);
    }
    if (value > limit) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "%s is %ld, past the limit of %ld", what, value, limit);
    }
    return EB_OK;
}

eb_status eb_ctx_set_bits(eb_ctx *ctx, slong bits)
{
    const eb_status status = check_range(ctx, "the precision in bits", bits, 2, EB_MAX_BITS);
    if (status == EB_OK) {
        ctx->bits = bits;
    }
    return status;
}

/* The limits keep the exponent a small fmpz, so contexts can be copied and need no mag_clear. */
static void set_tolerance(eb_ctx *ctx, ebi_goal goal, const mag_t allowed)
{
    ctx->goal = goal;
    mag_mul_2exp_si(&ctx->tolerance, allowed, -2);
    ctx->goal_bits = 1 - fmpz_get_si(MAG_EXPREF(&ctx->tolerance));
}

eb_status eb_ctx_set_goal_digits(eb_ctx *ctx, slong digits)
{
    const eb_status status = check_range(ctx, "the number of digits", digits, 1, EB_MAX_DIGITS);
    if (status == EB_OK) {
        mag_t allowed;
        mag_init(allowed);
        mag_set_ui(allowed, 10);
        mag_pow_ui(allowed, allowed, (ulong)digits);
        mag_inv_lower(allowed, allowed);
        set_tolerance(ctx, EBI_GOAL_DIGITS, allowed);
        mag_clear(allowed);
    }
    return status;
}

eb_status eb_ctx_set_goal_eps(eb_ctx *ctx, const mag_t eps)
{
    if (mag_is_zero(eps) || mag_cmp_2exp_si(eps, 0) > 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "eps must be above 0 and at most 1");
    }
    if (mag_cmp_2exp_si(eps, -EB_MAX_EXPONENT) < 0) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "eps is past the limit of 2^-%d", EB_MAX_EXPONENT);
    }
    set_tolerance(ctx, EBI_GOAL_EPS, eps);
    return EB_OK;
}

eb_status eb_ctx_set_goal_bits(eb_ctx *ctx, slong bits)
{
    const eb_status status = eb_ctx_set_bits(ctx, bits);
    if (status == EB_OK) {
        ctx->goal = EBI_GOAL_BITS;
        ctx->goal_bits = bits;
        mag_set_ui_2exp_si(&ctx->tolerance, 1, -bits);
    }
    return status;
}

eb_status eb_ctx_set_max_bits(eb_ctx *ctx, slong bits)
{
    const eb_status status =
        bits == 0 ? EB_OK : check_range(ctx, "the cap on the precision", bits, 2, EB_MAX_BITS);
    if (status == EB_OK) {
        ctx->max_bits = bits;
    }
    return status;
}

eb_status eb_ctx_set_threads(eb_ctx *ctx, int threads)
{
    const eb_status status = check_range(ctx, "the number of threads", threads, 0, EB_MAX_THREADS);
    if (status == EB_OK) {
        const double cores = threads ? HUGE_VAL : ebi_process_limits().cores;
        ctx->threads = ebi_grant_threads(threads, cores, ebi_free_address_space());
        ctx->report->threads = ctx->threads;
    }
    return status;
}

int eb_ctx_threads(const eb_ctx *ctx)
{
    return ctx->threads;
}

eb_status eb_ctx_set_method(eb_ctx *ctx, eb_method method)
{
    if (!eb_method_name(method)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no method %d", (int)method);
    }
    ctx->method = method;
    return EB_OK;
}

eb_status eb_ctx_set_reduction(eb_ctx *ctx, eb_reduction reduction)
{
    if (!eb_reduction_name(reduction)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no reduction %d", (int)reduction);
    }
    ctx->reduction = reduction;
    return EB_OK;
}

eb_status eb_ctx_set_multiply(eb_ctx *ctx, eb_multiply multiply)
{
    if (!eb_multiply_name(multiply)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no product %d", (int)multiply);
    }
    ctx->multiply = multiply;
    return EB_OK;
}

eb_status eb_ctx_set_rounding(eb_ctx *ctx, eb_rounding rounding, uint64_t seed)
{
    if (!eb_rounding_name(rounding)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no rounding %d", (int)rounding);
    }
    ctx->rounding = rounding;
    ctx->report->random = ctx->report->seed = seed;
    return EB_OK;
}

void eb_ctx_set_certify(eb_ctx *ctx, bool certify)
{
    ctx->certify = certify;
}

void eb_ctx_set_progress(eb_ctx *ctx, eb_progress callback, void *user)
{
    ctx->progress = callback;
    ctx->progress_user = user;
}
