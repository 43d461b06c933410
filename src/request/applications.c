/* The tasks of the other drivers. */
#include <eigball/eig.h>
#include <eigball/gap.h>
#include <eigball/linear.h>
#include <eigball/svd.h>

#include "request/request.h"

static eb_route route_of(const eb_request *request)
{
    return (eb_route)request->integer[EBI_OPTION_ROUTE];
}

eb_status ebi_run_cond(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    arb_t cond;
    arb_init(cond);
    arb_indeterminate(cond);
    const eb_status status = eb_cond(cond, request->matrix[EBI_OPTION_A], route_of(request), ctx);
    ebi_result_add_values(out, "cond", cond, 1);
    arb_clear(cond);
    return status;
}

eb_status ebi_run_gap(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    arb_t gap;
    arb_t midpoint;
    arb_init(gap);
    arb_init(midpoint);
    arb_indeterminate(gap);
    arb_indeterminate(midpoint);
    const eb_status status =
        eb_gap(gap, midpoint, request->matrix[EBI_OPTION_A], request->matrix[EBI_OPTION_B],
               request->integer[EBI_OPTION_INDEX], route_of(request), ctx);
    ebi_result_add_values(out, "gap", gap, 1);
    ebi_result_add_values(out, "midpoint", midpoint, 1);
    arb_clear(gap);
    arb_clear(midpoint);
    return status;
}

eb_status ebi_run_inertia(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    eb_inertia_counts found = {0};
    const eb_status status =
        eb_inertia(&found, request->matrix[EBI_OPTION_A], request->matrix[EBI_OPTION_B],
                   ebi_request_number(request, EBI_OPTION_SHIFT), ctx);
    const slong counts[] = {found.below, found.at, found.above, found.undecided};
    ebi_result_add_integers(out, "counts", counts, sizeof counts / sizeof counts[0]);
    return status;
}

/* A part of the order of A, in which nothing is proved yet. A matrix that is not square gets the
 * lesser order, and is left for the driver to refuse. */
static eb_status add_square(acb_mat_struct **square, eb_result *out, const char *name,
                            const eb_request *request, eb_ctx *ctx)
{
    const eb_exact *a = request->matrix[EBI_OPTION_A];
    const slong n = ebi_min(a->rows, a->cols);
    const eb_status status = ebi_check_balls(n, n, ctx);
    if (status == EB_OK) {
        *square = ebi_result_add_balls(out, name, ebi_request_field(request));
        acb_mat_clear(*square);
        acb_mat_init(*square, n, n);
        acb_mat_indeterminate(*square);
    }
    return status;
}

eb_status ebi_run_inverse(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    acb_mat_struct *inverse = NULL;
    const eb_status status = add_square(&inverse, out, "inverse", request, ctx);
    return status == EB_OK
               ? eb_inverse(inverse, request->matrix[EBI_OPTION_A], route_of(request), ctx)
               : status;
}

eb_status ebi_run_projector(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    const eb_projection kind = request->integer[EBI_OPTION_DENSITY] ? EB_DENSITY : EB_PROJECTOR;
    acb_mat_struct *projector = NULL;
    const eb_status status = add_square(&projector, out, "projector", request, ctx);
    return status == EB_OK
               ? eb_projector(projector, request->matrix[EBI_OPTION_A],
                              request->matrix[EBI_OPTION_B], request->integer[EBI_OPTION_INDEX],
                              kind, route_of(request), ctx)
               : status;
}

eb_status ebi_run_verify(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    const eb_exact *vectors = request->matrix[EBI_OPTION_GIVEN_VECTORS];
    const slong count = vectors->cols;
    if (ebi_check_balls(count, 2, ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    mag_ptr bounds = ebi_mag_vec(count);
    arb_ptr errors = ebi_arb_vec(count);
    for (slong k = 0; k < count; k++) {
        mag_inf(bounds + k);
    }
    const eb_status status =
        eb_verify_pencil(bounds, request->matrix[EBI_OPTION_A], request->matrix[EBI_OPTION_B],
                         request->matrix[EBI_OPTION_GIVEN_VALUES], vectors, ctx);
    for (slong k = 0; k < count; k++) {
        mag_swap(arb_radref(errors + k), bounds + k);
    }
    ebi_result_add_values(out, "errors", errors, count);
    _mag_vec_clear(bounds, count);
    _arb_vec_clear(errors, count);
    return status;
}
