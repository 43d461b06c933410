#include "solve/enclose/tridiagonal_form.h"

#include "certify/reduction/input.h"
#include "matrix/scalars.h"
#include "reduce/reduce.h"
#include "solve/loop/mode.h"

eb_ctx ebi_reduction_certifier(slong n, const eb_ctx *ctx)
{
    /* The bounds of its products grow like n^2. */
    return ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx) + 2 * ebi_log2_ceil(n) + 4);
}

bool ebi_tridiagonal_form_is_banded(const eb_exact *a, const eb_ctx *ctx)
{
    return a->bandwidth <= 1 || ebi_reduces_by_rotations(a->rows, a->bandwidth, ctx);
}

slong ebi_tridiagonal_form_guard_bits(const eb_exact *a, const eb_ctx *ctx)
{
    const slong order = ebi_log2_ceil(a->rows);
    if (a->bandwidth <= 1) {
        return 5;
    }
    if (!ebi_tridiagonal_form_is_banded(a, ctx)) {
        return 2 * order + 8;
    }
    /* The errors of about n^2 / 2 rotations add up, each against the largest row sum. */
    return 2 * order + ebi_log2_ceil(a->bandwidth) + 11;
}

/* Makes d, e and the rounded band, if the reduction and `extra` bytes more fit in memory. */
static eb_status prepare(eb_mat *d, eb_mat *e, eb_band *band, mag_t rounding, const eb_exact *a,
                         bool transform, double extra, eb_ctx *ctx)
{
    const slong n = a->rows;
    const eb_field field = ebi_exact_field(a);
    const double bytes = ebi_band_bytes(n, a->bandwidth, field, ctx->bits) +
                         ebi_mat_bytes(n, 2, EB_REAL, ctx->bits) +
                         fmax(ebi_reduce_bytes(n, a->bandwidth, field, transform, ctx), extra);
    const eb_status status = ebi_check_memory(ctx, bytes, "the reduction");
    *d = *e = (eb_mat){0};
    if (status == EB_OK) {
        *d = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
        *e = ebi_mat_new(ebi_max(n - 1, 0), 1, EB_REAL, ctx->bits);
        *band = ebi_band_new(n, a->bandwidth, field, ctx->bits);
        ebi_band_round(band, rounding, a);
    }
    return status;
}

eb_status ebi_reduce_exact(eb_mat *d, eb_mat *e, const eb_exact *a, eb_ctx *ctx)
{
    return ebi_reduce_exact_with_q(d, e, NULL, a, false, NULL, ctx);
}

eb_status ebi_reduce_exact_with_q(eb_mat *d, eb_mat *e, eb_mat *q, const eb_exact *a,
                                  bool certified, eb_ctx *transform_ctx, eb_ctx *ctx)
{
    const slong n = a->rows;
    const double square =
        ebi_mat_bytes(n, n, ebi_exact_field(a), ebi_reduction_certifier(n, ctx).bits);
    const double extra = certified ? EBI_REDUCTION_MATRICES * square : 0;
    eb_band band;
    const eb_status status = prepare(d, e, &band, NULL, a, q != NULL, extra, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_transform transform;
    ebi_reduce(d, e, &band, &(ebi_reduce_options){q ? &transform : NULL, transform_ctx, NULL}, ctx);
    eb_band_clear(&band);
    if (q) {
        *q = ebi_transform_expand(&transform, transform_ctx);
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

static eb_status certify_in_band(eb_mat *d, eb_mat *e, mag_t distance, const eb_exact *a,
                                 eb_ctx *ctx)
{
    eb_band band;
    EBI_MAGS(rounding);
    const eb_status status = prepare(d, e, &band, rounding, a, false, 0, ctx);
    if (status == EB_OK) {
        eb_ctx certifier = ebi_reduction_certifier(a->bandwidth, ctx);
        ebi_rotation_check check = {.ctx = &certifier};
        ebi_observer observer = {ebi_check_before, ebi_check_after, ebi_check_fixed,
                                 ebi_check_finish, &check,          0};
        ebi_reduce(d, e, &band, &(ebi_reduce_options){.observer = &observer}, ctx);
        ebi_distance_by_rotations(distance, a, d, e, &band, rounding, &check,
                                  observer.plane_rotations);
        eb_band_clear(&band);
    }
    return status;
}

static eb_status certify_through_q(eb_mat *d, eb_mat *e, mag_t distance, const eb_exact *a,
                                   eb_ctx *ctx)
{
    eb_mat q = {0};
    eb_ctx uncounted = ebi_ctx_certifier(ctx, ctx->bits);
    const eb_status status = ebi_reduce_exact_with_q(d, e, &q, a, true, &uncounted, ctx);
    if (status == EB_OK) {
        eb_ctx certifier = ebi_reduction_certifier(a->rows, ctx);
        ebi_distance_through_q(distance, a, d, e, &q, &certifier);
    }
    eb_mat_clear(&q);
    return status;
}

eb_status ebi_tridiagonal_form(eb_mat *d, eb_mat *e, mag_t distance, const eb_exact *a, eb_ctx *ctx)
{
    const eb_status status = ebi_tridiagonal_form_is_banded(a, ctx)
                                 ? certify_in_band(d, e, distance, a, ctx)
                                 : certify_through_q(d, e, distance, a, ctx);
    return status == EB_OK && ebi_cancelled(ctx) ? EB_CANCELLED : status;
}
