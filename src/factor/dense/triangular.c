/* Triangular solves by recursion on the order. */
#include "factor/dense/factor.h"
#include "factor/dense/vector.h"

typedef struct {
    bool lower, unit;
    eb_op op;
} form;

static void solve(eb_mat *b, const eb_mat *t, const form *how, eb_ctx *ctx)
{
    if (t->rows == 1 && !how->unit) {
        eb_mat row = ebi_mat_transposed(b);
        ebi_vector_divide(&row, how->op, t, ctx);
    }
    if (t->rows <= 1 || ebi_cancelled(ctx)) {
        return;
    }
    const slong half = t->rows / 2;
    const slong rest = t->rows - half;
    const eb_mat diagonal[] = {eb_mat_view(t, 0, 0, half, half),
                               eb_mat_view(t, half, half, rest, rest)};
    const eb_mat corner =
        how->lower ? eb_mat_view(t, half, 0, rest, half) : eb_mat_view(t, 0, half, half, rest);
    eb_mat rows[] = {eb_mat_view(b, 0, 0, half, b->cols), eb_mat_view(b, half, 0, rest, b->cols)};
    /* Forward when op(T) is lower triangular, else backward. */
    const int first = how->lower == (how->op == EB_PLAIN) ? 0 : 1;
    const int second = 1 - first;
    solve(rows + first, diagonal + first, how, ctx);
    ebi_mul(rows + second, EBI_SUB, how->op, &corner, EB_PLAIN, rows + first, ctx);
    solve(rows + second, diagonal + second, how, ctx);
}

void ebi_solve_triangular(eb_mat *b, eb_side side, eb_triangle triangle, eb_op op, const eb_mat *t,
                          eb_ctx *ctx)
{
    /* X op(T) = B is op(T^T) X^T = B^T. */
    const bool left = side == EB_LEFT;
    const form how = {ebi_triangle_is_lower(triangle) == left, ebi_triangle_is_unit(triangle), op};
    const eb_mat matrix = left ? *t : ebi_mat_transposed(t);
    eb_mat unknowns = left ? *b : ebi_mat_transposed(b);
    solve(&unknowns, &matrix, &how, ctx);
}

void ebi_keep_triangle(eb_mat *a, eb_triangle triangle)
{
    const eb_mat lower = ebi_triangle_is_lower(triangle) ? *a : ebi_mat_transposed(a);
    for (slong j = 0; j < lower.cols; j++) {
        eb_mat above = eb_mat_view(&lower, 0, j, ebi_min(j, lower.rows), 1);
        ebi_mat_zero(&above);
        if (j < lower.rows && ebi_triangle_is_unit(triangle)) {
            eb_mat one = ebi_mat_entry(&lower, j, j);
            ebi_mat_identity(&one);
        }
    }
}
