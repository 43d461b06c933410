/* What the kernels of the applications share. */
#include "approximate/function.h"

const char *eb_route_name(eb_route route)
{
    static const char *const names[] = {"auto", "direct", "paper"};
    return (size_t)route < sizeof names / sizeof *names ? names[route] : NULL;
}

eb_status ebi_route_choose(eb_route *route, eb_ctx *ctx)
{
    if (!eb_route_name(*route)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no route numbered %d", (int)*route);
    }
    if (*route == EB_ROUTE_AUTO) {
        const bool paper =
            ctx->paper || ctx->method == EB_METHOD_DC || ctx->method == EB_METHOD_BINI_PAN;
        *route = paper ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    }
    return EB_OK;
}

eb_status ebi_check_operand(const eb_mat *a, const char *name, slong n, eb_field field,
                            double copies, eb_ctx *ctx)
{
    eb_status status = ebi_mat_check(a, name, n, n, EB_REAL, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check_finite(a, name, ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_memory(ctx, copies * ebi_mat_bytes(n, n, field, ctx->bits), name);
    }
    return status;
}
