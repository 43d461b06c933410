/* Divide and conquer on a matrix that is an arrowhead already, and needs no reduction. */
#ifndef EBI_APPROXIMATE_ARROWHEAD_H
#define EBI_APPROXIMATE_ARROWHEAD_H

#include <eigball/arrowhead.h>

#include "matrix/shape.h"

static inline eb_secular ebi_ctx_secular(const eb_ctx *ctx)
{
    return ctx->paper ? EB_SECULAR_BISECTION : EB_SECULAR_RATIONAL;
}

/* A reduction that is asked for by name still runs. */
static inline bool ebi_takes_arrowheads(eb_method method, const eb_ctx *ctx)
{
    return method == EB_METHOD_DC && ctx->reduction == EB_REDUCTION_AUTO;
}

/* As ebi_exact_hub, from the lower triangle; but EBI_NO_HUB for a tridiagonal matrix. */
slong ebi_mat_hub(const eb_mat *a);

/* Sets the n values `d`, and unless NULL a new matrix *x of eigenvectors. */
eb_status ebi_diagonalize_arrowhead(eb_mat *d, eb_mat *x, const eb_mat *a, slong hub, eb_ctx *ctx);

#endif
