/* docs/proofs.md, "Computed entries". */
#include "solve/loop/rounds.h"

#include "core/input/need.h"
#include "solve/loop/precision.h"

enum {
    MARGIN_BITS = 96,  /* of the entries beyond any step, so that their radii are negligible */
    FIRST_SPARE = 256, /* the first round allows this beyond the goal, and the goal again up to: */
    FIRST_DOUBLED = 512,
    PATIENT_BITS = 768,     /* a value this far below the goal and the range may still be found */
    PATIENT_WORK = 1 << 16, /* and one this far, over the order: small problems cost little */
    BITS_A_ROW = 12         /* Hilbert's matrix loses 5 bits a row, and its Gramian twice that */
};

/* More bits never show that a computed value is 0, so unless the caller has set the cap, blind
 * doubling ends early. Steps that measure what they lack may go further. */
static void set_limits(ebi_rounds *r, const eb_ctx *ctx)
{
    const eb_exact *a = r->given[0];
    r->ctx = ebi_ctx_for_input(ctx, a, r->given[1]);
    r->patience = r->ctx.max_bits;
    if (!ctx->max_bits) {
        const slong n = ebi_max(ebi_max(a->rows, a->cols), 1);
        const slong range = ebi_range_bits(a) + ebi_range_bits(r->given[1]);
        const slong patience = 2 * (ctx->goal_bits + range) + PATIENT_BITS + PATIENT_WORK / n;
        const slong cap = 2 * patience + BITS_A_ROW * (ebi_exact_entries(a) / n);
        r->ctx.max_bits = ebi_min(r->ctx.max_bits, cap);
        r->patience = ebi_min(r->ctx.max_bits, r->squares ? 2 * patience : patience);
    }
}

/* The first of the inputs that has a wide entry, or -1. */
static int wide_input(const ebi_rounds *r)
{
    for (int k = 0; k < EBI_MAX_INPUTS; k++) {
        if (ebi_is_computed(r->given[k]) && r->snapshot[k].wide_row >= 0) {
            return k;
        }
    }
    return -1;
}

static eb_status evaluate(ebi_rounds *r, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (int k = 0; k < EBI_MAX_INPUTS && status == EB_OK; k++) {
        r->input[k] = r->given[k];
        if (ebi_is_computed(r->given[k])) {
            status = ebi_snapshot_take(r->snapshot + k, r->given[k], r->bits + MARGIN_BITS,
                                       r->patience + MARGIN_BITS, ctx);
            r->input[k] = &r->snapshot[k].matrix;
        }
    }
    return status;
}

static bool has_given_radii(const ebi_rounds *r)
{
    bool any = false;
    for (int k = 0; k < EBI_MAX_INPUTS; k++) {
        any = any || ebi_exact_has_given_radii(r->given[k]);
    }
    return any;
}

/* The radii of computed entries are not the input's, so the message must not blame those. */
static void explain(const ebi_rounds *r, eb_ctx *ctx)
{
    const char *message = eb_ctx_message(ctx);
    const char *blame = strstr(message, EBI_TOO_WIDE);
    if (blame && !has_given_radii(r)) {
        (void)ebi_fail(ctx, r->status, "%.*s%ld bits of the entries do not settle it%s",
                       (int)(blame - message), message, r->bits, blame + strlen(EBI_TOO_WIDE));
    }
    const int wide = wide_input(r);
    if (wide >= 0) {
        (void)ebi_fail(
            ctx, r->status,
            "%s; computed entry (%ld, %ld) stays wide: it may be 0 or tiny, or compare equal "
            "numbers, which cannot be decided",
            message, r->snapshot[wide].wide_row + 1, r->snapshot[wide].wide_col + 1);
    } else if (!(blame && has_given_radii(r)) && r->bits >= 2 * ctx->goal_bits) {
        (void)ebi_fail(ctx, r->status,
                       "%s; a value may be exactly 0, or equal to another, which cannot be "
                       "decided for computed entries",
                       message);
    }
}

/* The bits of the round after this one, or 0 if there is to be none. */
static slong next_bits(ebi_rounds *r, eb_ctx *ctx)
{
    const slong needed = ebi_need_end(ctx);
    if (needed > 0 && !ebi_cancelled(ctx)) {
        return ebi_max(2 * r->bits, needed + needed / 2);
    }
    if (r->status != EB_NOT_REACHED || r->once || ctx->goal == EBI_GOAL_BITS || !ctx->certify) {
        return 0;
    }
    if (r->bits < r->patience) {
        return 2 * r->bits;
    }
    explain(r, ctx);
    return 0;
}

bool ebi_next_round(ebi_rounds *r, eb_ctx *ctx)
{
    if (r->bits == 0) {
        set_limits(r, ctx);
        r->bits = ebi_max(ctx->goal_bits, 0) + ebi_min(ctx->goal_bits, FIRST_DOUBLED) + FIRST_SPARE;
    } else {
        r->bits = next_bits(r, ctx);
    }
    if (r->bits > 0) {
        /* A run under a bits goal may lie above the cap. */
        const slong cap = ebi_max(r->ctx.max_bits, ctx->goal_bits);
        const ebi_caller caller = ebi_enter();
        r->bits = ebi_min(r->bits, cap);
        r->status = ebi_leave(caller, evaluate(r, &r->ctx), ctx);
        if (r->status == EB_OK) {
            ebi_need_watch(ctx, r->bits < cap ? r->bits : WORD_MAX, r->patience);
            return true;
        }
    }
    for (int k = 0; k < EBI_MAX_INPUTS; k++) {
        ebi_snapshot_clear(r->snapshot + k);
    }
    return false;
}
