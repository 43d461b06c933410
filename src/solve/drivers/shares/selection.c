#include "solve/drivers/shares/selection.h"

#include "solve/loop/goal.h"

/* `signs` is the inertia of B where A is the definite matrix, and else NULL. */
static eb_status place_end(ebi_point *end, const fmpq *value, const ebi_share_question *question,
                           const eb_inertia_counts *signs, eb_ctx *ctx)
{
    const eb_exact *a = question->a;
    const eb_exact *b = question->query.pencil;
    eb_inertia_counts counts = {0};
    eb_status status = EB_OK;
    if (!signs) {
        status = eb_inertia(&counts, a, b, value, ctx);
    } else if (!fmpq_is_zero(value)) {
        fmpq_t reciprocal;
        fmpq_init(reciprocal);
        fmpq_inv(reciprocal, value);
        status = eb_inertia(&counts, b, a, reciprocal, ctx);
        fmpq_clear(reciprocal);
    }
    *end = signs ? ebi_point_from_reciprocal(value, &counts, signs)
                 : ebi_point_from_counts(value, &counts);
    return status;
}

static eb_status place_interval(ebi_share_range *out, const ebi_share_question *question,
                                const eb_inertia_counts *signs, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (int side = 0; side < 2 && ebi_answered(status); side++) {
        const fmpq *value = side ? question->query.high : question->query.low;
        const eb_status own =
            value ? place_end(out->ends + side, value, question, signs, ctx) : EB_OK;
        if (own == EB_NOT_REACHED) {
            (void)ebi_fail(ctx, own, "%s; a value that may lie outside the interval is included",
                           eb_ctx_message(ctx));
        }
        status = own == EB_OK ? status : own;
    }
    const bool placed =
        ebi_indices_between(&out->first, &out->stop, out->ends, question->open_below);
    return status == EB_OK && !placed
               ? ebi_fail(ctx, EB_NOT_REACHED, "an end of the interval is not placed")
               : status;
}

/* The driver, asked for no value, refuses what it would refuse of any. It gives EB_NOT_REACHED if
 * the signs are open. */
static eb_status find_signs(eb_inertia_counts *signs, const ebi_share_question *question,
                            eb_ctx *ctx)
{
    const eb_exact *b = question->query.pencil;
    eb_spectrum none;
    eb_spectrum_init(&none);
    const eb_status status = eb_spectrum_solve_definite_a(
        &none, question->a, &(eb_query){EB_SELECT_INDEX, .pencil = b}, ctx);
    eb_spectrum_clear(&none);
    return status == EB_OK ? eb_inertia(signs, b, NULL, NULL, ctx) : status;
}

static eb_status find(ebi_share_range *out, const ebi_share_question *question, eb_ctx *ctx)
{
    const eb_query *query = &question->query;
    const bool by_signs = question->definite_a && (query->select == EB_SELECT_HIGHEST ||
                                                   query->select == EB_SELECT_INTERVAL);
    eb_inertia_counts signs = {0};
    const eb_status status = by_signs ? find_signs(&signs, question, ctx) : EB_OK;
    const slong finite = question->a->rows - (status == EB_OK ? signs.at : 0);
    out->stop = finite;
    switch (query->select) {
    case EB_SELECT_INDEX:
        out->first = query->first;
        out->stop = query->first + query->count;
        return status;
    case EB_SELECT_HIGHEST:
        /* Without the signs they may be any. */
        out->first = status == EB_OK ? finite - query->count : 0;
        return out->first < 0
                   ? ebi_fail(
                         ctx, EB_ERR_INPUT,
                         "the %ld highest are out of range: the pencil has %ld finite eigenvalues",
                         query->count, finite)
                   : status;
    case EB_SELECT_INTERVAL:
        return status == EB_OK ? place_interval(out, question, by_signs ? &signs : NULL, ctx)
                               : status;
    default:
        return status;
    }
}

eb_status ebi_share_range_find(ebi_share_range *out, const ebi_share_question *question,
                               eb_ctx *ctx)
{
    ebi_share_range found = {0};
    const eb_status status = find(&found, question, ctx);
    *out =
        (ebi_share_range){found.first, found.stop, status == EB_OK, {found.ends[0], found.ends[1]}};
    return status;
}
