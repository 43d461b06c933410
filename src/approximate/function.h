/* The matrix functions as the library uses them: unchecked, on matrices that have the context's
 * precision. */
#ifndef EBI_APPROXIMATE_FUNCTION_H
#define EBI_APPROXIMATE_FUNCTION_H

#include <eigball/function.h>

#include "multiply/multiply.h"

/* Resolves EB_ROUTE_AUTO. EB_ERR_ARGUMENT for a value that is no route. */
eb_status ebi_route_choose(eb_route *route, eb_ctx *ctx);

/* What a kernel checks of a square operand: that it is n x n and finite, and that there is memory
 * for `copies` matrices of that size and of the given field. */
eb_status ebi_check_operand(const eb_mat *a, const char *name, slong n, eb_field field,
                            double copies, eb_ctx *ctx);

/* Replaces X by its sign. After EB_NOT_REACHED it is still finite. */
eb_status ebi_sign(eb_mat *x, const mag_t least, eb_ctx *ctx);

/* Replaces A by its inverse, through the reduction of [0 A*; A 0]. EB_NOT_REACHED, with no message,
 * on a zero pivot. */
eb_status ebi_invert_by_reduction(eb_mat *a, eb_ctx *ctx);

#endif
