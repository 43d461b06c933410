/* The few steps on single vectors that are not products. */
#ifndef EBI_FACTOR_DENSE_VECTOR_H
#define EBI_FACTOR_DENSE_VECTOR_H

#include "multiply/multiply.h"

/* Entries below 2^EBI_NEGLIGIBLE are dropped instead of rotated away, since their squares could
 * underflow. Public kernels take only matrices whose largest entry is within 2^+-EBI_SAFE. */
enum { EBI_NEGLIGIBLE = -(1 << 28), EBI_SAFE = 1 << 26 };

/* EB_ERR_LIMIT unless `exponent`, from ebi_mat_exponent, is in the safe range. */
eb_status ebi_check_scale(slong exponent, const char *name, eb_ctx *ctx);

static inline eb_mat ebi_mat_entry(const eb_mat *a, slong i, slong j)
{
    return eb_mat_view(a, i, j, 1, 1);
}

/* out = x* x for a column x; `out` is real and 1 x 1. */
void ebi_vector_square(eb_mat *out, const eb_mat *x, eb_ctx *ctx);
/* x = x / op(z) for a column x and a 1 x 1 matrix z, which is not zero and not part of x. */
void ebi_vector_divide(eb_mat *x, eb_op op, const eb_mat *z, eb_ctx *ctx);

#endif
