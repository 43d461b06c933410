/* The factorisations as the library uses them: in place and unchecked, on matrices that have the
 * context's precision and are complex if any operand is. */
#ifndef EBI_FACTOR_DENSE_FACTOR_H
#define EBI_FACTOR_DENSE_FACTOR_H

#include <eigball/factor.h>

#include "multiply/multiply.h"

enum { EBI_NO_PIVOT_FAILED = -1 };

/* A becomes L, zeros above the diagonal included. Returns the index of the first pivot that is not
 * positive, which leaves A unspecified but finite, or EBI_NO_PIVOT_FAILED. */
slong ebi_cholesky(eb_mat *a, eb_ctx *ctx);
/* The same for A = L J L*, without pivoting, where J(j, j) is -1 if negative[j] and else 1. Only a
 * zero pivot fails, unless `negative` is NULL. Up to a failed pivot the rows of L are complete. */
slong ebi_cholesky_signed(eb_mat *a, bool *negative, eb_ctx *ctx);

/* A becomes L below the diagonal and U from it upward, with `perm` as for eb_lu. Returns the index
 * of the first zero pivot, or EBI_NO_PIVOT_FAILED; the factors are complete either way. */
slong ebi_lu(eb_mat *a, slong *perm, eb_ctx *ctx);

/* B = op(T)^-1 B, or B op(T)^-1 on the right. The diagonal of T has no zero. */
void ebi_solve_triangular(eb_mat *b, eb_side side, eb_triangle triangle, eb_op op, const eb_mat *t,
                          eb_ctx *ctx);

static inline bool ebi_triangle_is_lower(eb_triangle triangle)
{
    return triangle == EB_LOWER || triangle == EB_UNIT_LOWER;
}

static inline bool ebi_triangle_is_unit(eb_triangle triangle)
{
    return triangle == EB_UNIT_LOWER || triangle == EB_UNIT_UPPER;
}

/* Writes out the zeros, and ones, that `triangle` implies in a matrix of any shape. */
void ebi_keep_triangle(eb_mat *a, eb_triangle triangle);

/* A product of reflections in compact WY form, I - V T V*. */
typedef struct {
    eb_mat v; /* m x k, unit lower trapezoidal with its ones and zeros stored */
    eb_mat t; /* k x k, upper triangular with its zeros stored */
} ebi_wy;

/* A becomes R, zeros included. Returns Q, for ebi_wy_clear. */
ebi_wy ebi_qr(eb_mat *a, eb_ctx *ctx);
void ebi_wy_clear(ebi_wy *wy);
/* C = op(Q) C. */
void ebi_wy_apply(eb_mat *c, eb_op op, const ebi_wy *wy, eb_ctx *ctx);
/* The leading columns of Q, as many as `q` has. */
void ebi_wy_expand(eb_mat *q, const ebi_wy *wy, eb_ctx *ctx);
/* Fills in T above its diagonal, which holds the factors tau of the reflections. */
void ebi_wy_complete(ebi_wy *wy, eb_ctx *ctx);

/* The reflection H = I - tau v v* with H* x = beta e(0), beta real and v(0) = 1. The vector x
 * becomes beta e(0); `tau` is 1 x 1, and zero if x has that form already. */
void ebi_reflection(eb_mat *v, eb_mat *tau, eb_mat *x, eb_ctx *ctx);

#endif
