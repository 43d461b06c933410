/* The tasks "eig", "share", "merge" and "svd". */
#include <eigball/gap.h>
#include <eigball/svd.h>

#include "certify/exact/point.h"
#include "core/report.h"
#include "request/request.h"
#include "solve/drivers/shares/share.h"
#include "solve/loop/mode.h"

/* The count at an open end is proved in every mode, starting at about double precision. */
enum { COUNT_BITS = 24 };

static void add_spectrum(eb_result *out, arb_ptr values, const slong *cluster, slong first,
                         slong count, slong cluster_end)
{
    ebi_result_add_values(out, "values", values, count);
    ebi_result_add_integers(out, "cluster", cluster, count);
    ebi_result_add_integers(out, "first", &first, 1);
    ebi_result_add_integers(out, "cluster-end", &cluster_end, 1);
}

static eb_status check_indices(const eb_request *request, eb_ctx *ctx)
{
    return request->given[EBI_OPTION_FIRST] && !request->given[EBI_OPTION_COUNT]
               ? ebi_fail(ctx, EB_ERR_ARGUMENT, "the option \"first\" needs \"count\"")
               : EB_OK;
}

static eb_status make_query(eb_query *query, const eb_request *request, eb_ctx *ctx)
{
    const fmpq *above = ebi_request_number(request, EBI_OPTION_ABOVE);
    *query = (eb_query){.first = request->integer[EBI_OPTION_FIRST],
                        .count = request->integer[EBI_OPTION_COUNT],
                        .low = above ? above : ebi_request_number(request, EBI_OPTION_LOW),
                        .high = ebi_request_number(request, EBI_OPTION_HIGH),
                        .vectors = request->integer[EBI_OPTION_VECTORS],
                        .pencil = request->matrix[EBI_OPTION_B]};
    const bool by_index = request->given[EBI_OPTION_COUNT];
    const bool by_value = query->low || query->high;
    query->select = by_index ? EB_SELECT_INDEX : by_value ? EB_SELECT_INTERVAL : EB_SELECT_ALL;
    if ((by_index && by_value) || (above && request->given[EBI_OPTION_LOW])) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "give one range of indices or one interval");
    }
    if (above && request->integer[EBI_OPTION_DEFINITE] == EBI_DEFINITE_A) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "an interval with an open end needs B to be the definite matrix");
    }
    return check_indices(request, ctx);
}

/* How many values of a closed interval are proved to be at its lower end. They come first. If one
 * ball lies above that end then all later values do, so only a first ball that does not needs the
 * inertia there. EB_NOT_REACHED if that stays undecided. */
static eb_status count_at_low_end(slong *count, const eb_spectrum *found, const eb_exact *a,
                                  const eb_query *query, eb_ctx *ctx)
{
    *count = 0;
    if (found->count == 0 || ebi_side(found->values, query->low) > 0) {
        return EB_OK;
    }
    eb_ctx aside = ebi_ctx_reference(ctx, COUNT_BITS);
    eb_ctx_set_certify(&aside, true);
    eb_inertia_counts counts = {0};
    const slong bits = eb_ctx_used_bits(ctx);
    const char *method = eb_ctx_used_method(ctx);
    const eb_status status = eb_inertia(&counts, a, query->pencil, query->low, &aside);
    ebi_used_bits(ctx, bits);
    ebi_used_method(ctx, method);
    if (status == EB_OK) {
        *count = ebi_min(ebi_max(counts.below + counts.at - found->first, 0), found->count);
    } else if (status == EB_NOT_REACHED) {
        (void)ebi_fail(ctx, status, "a value that may lie outside the interval is included; %s",
                       eb_ctx_message(ctx));
    }
    return status;
}

/* Moves the columns of `vectors` from `first` on. */
static eb_status take_columns(acb_mat_t out, acb_mat_t vectors, slong first, eb_ctx *ctx)
{
    if (first == 0) {
        acb_mat_swap(out, vectors);
        return EB_OK;
    }
    const slong rows = acb_mat_nrows(vectors);
    const slong cols = acb_mat_ncols(vectors) - first;
    if (ebi_check_balls(rows, cols, ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    acb_mat_clear(out);
    acb_mat_init(out, rows, cols);
    for (slong i = 0; i < rows; i++) {
        for (slong j = 0; j < cols; j++) {
            acb_swap(acb_mat_entry(out, i, j), acb_mat_entry(vectors, i, first + j));
        }
    }
    return EB_OK;
}

eb_status ebi_run_eig(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    const eb_exact *a = request->matrix[EBI_OPTION_A];
    eb_query query;
    if (make_query(&query, request, ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    eb_spectrum found;
    eb_spectrum_init(&found);
    eb_status status = request->integer[EBI_OPTION_DEFINITE] == EBI_DEFINITE_A
                           ? eb_spectrum_solve_definite_a(&found, a, &query, ctx)
                           : eb_spectrum_solve(&found, a, &query, ctx);
    slong left_out = 0;
    if (ebi_answered(status) && request->given[EBI_OPTION_ABOVE]) {
        const eb_status counted = count_at_low_end(&left_out, &found, a, &query, ctx);
        status = counted == EB_OK ? status : counted;
    }
    if (ebi_answered(status)) {
        add_spectrum(out, left_out ? found.values + left_out : found.values,
                     left_out ? found.cluster + left_out : found.cluster, found.first + left_out,
                     found.count - left_out, found.cluster_end);
    }
    if (ebi_answered(status) && query.vectors) {
        acb_mat_struct *vectors = ebi_result_add_balls(out, "vectors", ebi_request_field(request));
        status =
            take_columns(vectors, found.vectors, left_out, ctx) == EB_OK ? status : EB_ERR_LIMIT;
    }
    eb_spectrum_clear(&found);
    return status;
}

eb_status ebi_run_share(__attribute__((unused)) eb_result *out, const eb_request *request,
                        eb_ctx *ctx)
{
    ebi_share_question question = {request->matrix[EBI_OPTION_A],
                                   .definite_a =
                                       request->integer[EBI_OPTION_DEFINITE] == EBI_DEFINITE_A,
                                   .open_below = request->given[EBI_OPTION_ABOVE]};
    slong index = request->integer[EBI_OPTION_SHARE];
    slong count = request->integer[EBI_OPTION_SHARES];
    if (request->given[EBI_OPTION_SHARE] != request->given[EBI_OPTION_SHARES]) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "give both \"share\" and \"shares\", or neither");
    }
    if (make_query(&question.query, request, ctx) != EB_OK ||
        (!request->given[EBI_OPTION_SHARE] &&
         eb_share_from_environment(&index, &count, ctx) != EB_OK)) {
        return EB_ERR_ARGUMENT;
    }
    return ebi_share_solve(request->path[EBI_OPTION_PARTS], index, count, &question, NULL, ctx);
}

/* A line for each fault, for as long as whole ones fit. */
static void add_faults(eb_status status, eb_parts *parts, eb_ctx *ctx)
{
    static const char more[] = "\nand more";
    for (size_t k = 0; eb_parts_fault(parts, k); k++) {
        const char *fault = eb_parts_fault(parts, k);
        if (strlen(eb_ctx_message(ctx)) + 1 + strlen(fault) + sizeof more > EBI_MESSAGE_SIZE) {
            (void)ebi_fail(ctx, status, "%s%s", eb_ctx_message(ctx), more);
            return;
        }
        (void)ebi_fail(ctx, status, "%s\n%s", eb_ctx_message(ctx), fault);
    }
}

eb_status ebi_run_merge(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    eb_parts *parts = NULL;
    eb_status status = eb_parts_open(&parts, request->path[EBI_OPTION_PARTS], ctx);
    if (status != EB_OK) {
        return status;
    }
    const unsigned flags = eb_parts_flags(parts);
    const bool vectors = request->given[EBI_OPTION_VECTORS] ? request->integer[EBI_OPTION_VECTORS]
                                                            : flags & EB_SHARE_VECTORS;
    eb_spectrum found;
    eb_spectrum_init(&found);
    status = eb_parts_merge(&found, parts, vectors, ctx);
    add_faults(status, parts, ctx);
    if (ebi_answered(status)) {
        add_spectrum(out, found.values, found.cluster, found.first, found.count, found.cluster_end);
    }
    if (ebi_answered(status) && vectors) {
        const eb_field field = flags & EB_SHARE_COMPLEX ? EB_COMPLEX : EB_REAL;
        acb_mat_swap(ebi_result_add_balls(out, "vectors", field), found.vectors);
    }
    eb_spectrum_clear(&found);
    eb_parts_free(parts);
    return status;
}

/* Moves the entries of `v`. */
static eb_status take_adjoint(acb_mat_t out, acb_mat_t v, eb_ctx *ctx)
{
    if (ebi_check_balls(acb_mat_ncols(v), acb_mat_nrows(v), ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    acb_mat_clear(out);
    acb_mat_init(out, acb_mat_ncols(v), acb_mat_nrows(v));
    for (slong i = 0; i < acb_mat_nrows(v); i++) {
        for (slong j = 0; j < acb_mat_ncols(v); j++) {
            acb_ptr entry = acb_mat_entry(out, j, i);
            acb_swap(entry, acb_mat_entry(v, i, j));
            acb_conj(entry, entry);
        }
    }
    return EB_OK;
}

eb_status ebi_run_svd(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    const eb_svd_query query = {.by_index = request->given[EBI_OPTION_COUNT],
                                .first = request->integer[EBI_OPTION_FIRST],
                                .count = request->integer[EBI_OPTION_COUNT],
                                .vectors = request->integer[EBI_OPTION_VECTORS],
                                .route = (eb_route)request->integer[EBI_OPTION_ROUTE]};
    if (check_indices(request, ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    eb_svd found;
    eb_svd_init(&found);
    eb_status status = eb_svd_solve(&found, request->matrix[EBI_OPTION_A], &query, ctx);
    if (ebi_answered(status)) {
        add_spectrum(out, found.values, found.cluster, found.first, found.count, found.cluster_end);
    }
    if (ebi_answered(status) && query.vectors) {
        const eb_field field = ebi_request_field(request);
        acb_mat_swap(ebi_result_add_balls(out, "left", field), found.left);
        acb_mat_struct *adjoint = ebi_result_add_balls(out, "right-adjoint", field);
        status = take_adjoint(adjoint, found.right, ctx) == EB_OK ? status : EB_ERR_LIMIT;
    }
    eb_svd_clear(&found);
    return status;
}
