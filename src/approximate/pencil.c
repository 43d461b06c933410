/* The b-bit kernel for definite pencils. */
#include "approximate/pencil.h"

#include <eigball/eig.h>

#include "approximate/function.h"
#include "factor/dense/factor.h"

eb_status ebi_reduce_pencil(eb_mat *c, eb_mat *l, const eb_mat *a, const eb_mat *b, eb_ctx *ctx)
{
    const double start = ebi_now();
    *c = ebi_mat_new(a->rows, a->rows, ebi_field_join(a, b), ctx->bits);
    *l = ebi_mat_new(a->rows, a->rows, ebi_field_join(a, b), ctx->bits);
    ebi_mat_set(c, a, ctx);
    ebi_mat_set(l, b, ctx);
    const slong pivot = ebi_cholesky(l, ctx);
    if (pivot != EBI_NO_PIVOT_FAILED || ebi_cancelled(ctx)) {
        return ebi_fail(ctx, EB_NOT_REACHED,
                        "pivot %ld of the Cholesky factor of B is not positive at %ld bits",
                        pivot + 1, ctx->bits);
    }
    ebi_solve_triangular(c, EB_LEFT, EB_LOWER, EB_PLAIN, l, ctx);
    ebi_solve_triangular(c, EB_RIGHT, EB_LOWER, EB_ADJOINT, l, ctx);
    ebi_mat_mirror_lower(c, ctx);
    ebi_stage(ctx, "congruence", start);
    return EB_OK;
}

static eb_status diagonalize(eb_mat *values, eb_mat *vectors, const eb_mat *a, const eb_mat *b,
                             eb_ctx *ctx)
{
    eb_mat c;
    eb_mat l;
    eb_status status = ebi_reduce_pencil(&c, &l, a, b, ctx);
    eb_mat x = ebi_mat_new(c.rows, vectors ? c.rows : 0, eb_mat_field(&c), ctx->bits);
    if (status == EB_OK) {
        status = eb_diagonalize(values, vectors ? &x : NULL, &c, ctx);
    }
    if (status == EB_OK && vectors) {
        ebi_solve_triangular(&x, EB_LEFT, EB_LOWER, EB_ADJOINT, &l, ctx);
        ebi_mat_set(vectors, &x, ctx);
    }
    eb_mat_clear(&c);
    eb_mat_clear(&l);
    eb_mat_clear(&x);
    return status;
}

eb_status eb_diagonalize_pencil(eb_mat *values, eb_mat *vectors, const eb_mat *a, const eb_mat *b,
                                eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const slong n = a->rows;
    const eb_field field = ebi_field_join(a, b);
    eb_status status = ebi_check_operand(a, "A", n, field, 9, ctx);
    if (status == EB_OK) {
        status = ebi_check_operand(b, "B", n, field, 0, ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check(values, "the vector of eigenvalues", n, 1, EB_REAL, ctx);
    }
    if (status == EB_OK && vectors) {
        status = ebi_mat_check(vectors, "the matrix of eigenvectors", n, n, field, ctx);
    }
    if (status == EB_OK) {
        status = diagonalize(values, vectors, a, b, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
