/* The way to the eigenvalues of a band or arrowhead matrix. The matrix becomes a proxy, directly or
 * through a reduction, whose spectrum is sliced. */
#include "solve/enclose/sliced.h"

#include "certify/counts/counts.h"
#include "certify/counts/lanes/lanes.h"
#include "certify/counts/ledger.h"
#include "matrix/shape.h"
#include "solve/enclose/tridiagonal_form.h"
#include "tridiagonal/slicing/slice.h"

/* A slicer's 2^scale is up to four times its norm. */
enum { SCALE_GUARD = 2, ACCURACY_GUARD = SCALE_GUARD + EBI_SLICE_GUARD };

enum { FEW_DIAGONALS = 4 };

/* A band that is narrow beside n, or that has a few diagonals and fills less than half of A. */
static bool is_banded(const eb_exact *a, const eb_ctx *ctx)
{
    const slong few = ebi_min(a->rows / 4, FEW_DIAGONALS);
    return a->bandwidth <= ebi_max(a->rows / ctx->cutoff[EBI_CUTOFF_BAND], ebi_max(few, 1));
}

static bool applies(const ebi_problem *problem, const eb_ctx *ctx)
{
    return !problem->query.vectors && !problem->query.pencil &&
           ebi_ctx_method(ctx) == EB_METHOD_AUTO &&
           (is_banded(problem->a, ctx) || ebi_exact_hub(problem->a) != EBI_NO_HUB);
}

void ebi_select_by_proxy(ebi_problem *problem, const ebi_proxy *proxy)
{
    const eb_query *query = &problem->query;
    if (query->select == EB_SELECT_INDEX) {
        ebi_enclosure_move(&problem->enclosure, query->first, query->first + query->count);
    } else if (query->select == EB_SELECT_INTERVAL) {
        ebi_proxy_select(&problem->enclosure, proxy, query->low, query->high);
    } else {
        ebi_enclosure_move(&problem->enclosure, 0, problem->a->rows);
    }
}

static eb_status proxy_by_reduction(ebi_proxy *proxy, const eb_exact *a, eb_ctx *ctx)
{
    /* In band storage, however wide; and on whole limbs, less the bit that MPFR likes spare. */
    eb_ctx reduction = *ctx;
    reduction.cutoff[EBI_CUTOFF_CHASE] = 1;
    reduction.bits = (ctx->bits + ebi_tridiagonal_form_guard_bits(a, &reduction)) | 63;
    eb_mat d = {0};
    eb_mat e = {0};
    EBI_MAGS(distance);
    const eb_status status = ebi_tridiagonal_form(&d, &e, distance, a, &reduction);
    if (status == EB_OK) {
        ebi_proxy_reduced(proxy, a, &d, &e, distance, ctx->bits + ACCURACY_GUARD);
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    return status;
}

eb_status ebi_choose_proxy(ebi_proxy *proxy, ebi_problem *problem, eb_ctx *ctx)
{
    const eb_exact *a = problem->a;
    const slong hub = a->bandwidth > 1 ? ebi_exact_hub(a) : EBI_NO_HUB;
    if (a->bandwidth > 1 && hub == EBI_NO_HUB) {
        const eb_status status = proxy_by_reduction(proxy, a, ctx);
        if (status == EB_OK) {
            ebi_select_by_proxy(problem, proxy);
        }
        return status;
    }
    const slong accuracy = ctx->bits + ACCURACY_GUARD;
    const eb_status status =
        ebi_check_memory(ctx, ebi_proxy_rounded_bytes(a->rows, accuracy), "the Sturm count");
    if (status == EB_OK) {
        ebi_proxy_rounded(proxy, a, hub, accuracy);
        ebi_select_by_proxy(problem, proxy);
    }
    return status;
}

static eb_status slice(ebi_problem *problem, ebi_proxy *proxy, eb_ctx *ctx)
{
    ebi_enclosure *enclosure = &problem->enclosure;
    /* The rest of the last limb costs little, and often saves an attempt. */
    const slong target = ebi_min(proxy->slicer.accuracy - EBI_SLICE_GUARD,
                                 ebi_max(ebi_ctx_max_bits(ctx), ctx->bits) + SCALE_GUARD);
    const ebi_batch_counter counter =
        enclosure->count >= EBI_SLICE_PEERS ? ebi_best_counter(ctx) : NULL;
    const double bytes =
        ebi_slice_bytes(enclosure->count, target) + (counter ? ebi_lanes_bytes(&proxy->slicer) : 0);
    eb_status status = ebi_check_memory(ctx, bytes, "the spectrum");
    if (status == EB_OK) {
        ebi_slicer_add_lanes(&proxy->slicer, counter);
        ebi_probe probe;
        ebi_ledger *ledger =
            ebi_ledger_open(&probe, &proxy->slicer, enclosure, target + ACCURACY_GUARD);
        status =
            ebi_slice(&probe, enclosure->first, enclosure->count, enclosure->values, target, ctx);
        ebi_ledger_close(enclosure, ledger);
        ebi_proxy_transfer(enclosure, &problem->shares, proxy);
    }
    return status;
}

static eb_status sort_diagonal(ebi_problem *problem, eb_ctx *ctx)
{
    const slong n = problem->a->rows;
    const eb_status status =
        ebi_check_memory(ctx, ebi_mat_bytes(n, 5, EB_REAL, ctx->bits), "the spectrum");
    if (status == EB_OK) {
        ebi_enclosure_move(&problem->enclosure, 0, n);
        ebi_certify_diagonal(&problem->enclosure, &problem->shares, problem->a, ctx->bits);
    }
    return status;
}

static eb_status prove(ebi_problem *problem, eb_ctx *ctx)
{
    const bool diagonal = problem->a->bandwidth == 0;
    ebi_used_method(ctx, diagonal ? "diagonal" : "slice");
    if (diagonal) {
        return sort_diagonal(problem, ctx);
    }
    ebi_proxy proxy = {0};
    eb_status status = ebi_choose_proxy(&proxy, problem, ctx);
    if (status == EB_OK) {
        status = slice(problem, &proxy, ctx);
    }
    ebi_proxy_clear(&proxy);
    return status;
}

const ebi_way ebi_way_sliced = {applies, .prove = prove};
