/* LU with partial pivoting by recursion on the columns, after Toledo. */
#include "factor/dense/factor.h"
#include "factor/dense/vector.h"

typedef struct {
    eb_mat *a;
    slong *perm;
    eb_mat row;     /* for exchanges */
    eb_mat squares; /* the squared moduli of a complex column */
    slong failed;
} elimination;

/* The first entry of the largest modulus. */
static slong find_pivot(elimination *lu, const eb_mat *column, eb_ctx *ctx)
{
    for (slong i = 0; column->im && i < column->rows; i++) {
        const eb_mat entry = ebi_mat_entry(column, i, 0);
        eb_mat square = ebi_mat_entry(&lu->squares, i, 0);
        ebi_vector_square(&square, &entry, ctx);
    }
    const eb_mat *size = column->im ? &lu->squares : column;
    slong best = 0;
    for (slong i = 1; i < column->rows; i++) {
        if (mpfr_cmpabs(eb_mat_re(size, i, 0), eb_mat_re(size, best, 0)) > 0) {
            best = i;
        }
    }
    return best;
}

/* Whole rows move at once, so no exchange is left to be caught up with. */
static void exchange(elimination *lu, slong i, slong k, const eb_ctx *ctx)
{
    eb_mat first = eb_mat_view(lu->a, i, 0, 1, lu->a->cols);
    eb_mat second = eb_mat_view(lu->a, k, 0, 1, lu->a->cols);
    ebi_mat_set(&lu->row, &first, ctx);
    ebi_mat_set(&first, &second, ctx);
    ebi_mat_set(&second, &lu->row, ctx);
    const slong index = lu->perm[i];
    lu->perm[i] = lu->perm[k];
    lu->perm[k] = index;
}

static void eliminate(elimination *lu, slong j, eb_ctx *ctx)
{
    const eb_mat column = eb_mat_view(lu->a, j, j, lu->a->rows - j, 1);
    const eb_mat pivot = ebi_mat_entry(&column, 0, 0);
    eb_mat below = eb_mat_view(&column, 1, 0, column.rows - 1, 1);
    const slong best = find_pivot(lu, &column, ctx);
    if (best > 0) {
        exchange(lu, j, j + best, ctx);
    }
    if (ebi_mat_exponent(&pivot) != EBI_NO_EXPONENT) {
        ebi_vector_divide(&below, EB_PLAIN, &pivot, ctx);
    } else if (lu->failed == EBI_NO_PIVOT_FAILED) {
        lu->failed = j;
    }
}

/* Applies the factored columns first .. middle - 1 to the columns middle .. end - 1. */
static void update(const eb_mat *a, slong first, slong middle, slong end, eb_ctx *ctx)
{
    const eb_mat l11 = eb_mat_view(a, first, first, middle - first, middle - first);
    const eb_mat l21 = eb_mat_view(a, middle, first, a->rows - middle, middle - first);
    eb_mat a12 = eb_mat_view(a, first, middle, middle - first, end - middle);
    eb_mat a22 = eb_mat_view(a, middle, middle, a->rows - middle, end - middle);
    ebi_solve_triangular(&a12, EB_LEFT, EB_UNIT_LOWER, EB_PLAIN, &l11, ctx);
    ebi_mul(&a22, EBI_SUB, EB_PLAIN, &l21, EB_PLAIN, &a12, ctx);
}

static void factor(elimination *lu, slong first, slong end, eb_ctx *ctx)
{
    if (end - first == 1) {
        eliminate(lu, first, ctx);
    } else if (end > first && ebi_poll(ctx, "lu", (double)first / (double)lu->a->cols) == EB_OK) {
        const slong middle = first + (end - first) / 2;
        factor(lu, first, middle, ctx);
        update(lu->a, first, middle, end, ctx);
        factor(lu, middle, end, ctx);
    }
}

slong ebi_lu(eb_mat *a, slong *perm, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong k = ebi_min(a->rows, a->cols);
    for (slong i = 0; i < a->rows; i++) {
        perm[i] = i;
    }
    elimination lu = {a, perm, ebi_mat_new(1, a->cols, eb_mat_field(a), a->bits),
                      ebi_mat_new(a->im ? a->rows : 0, 1, EB_REAL, a->bits), EBI_NO_PIVOT_FAILED};
    factor(&lu, 0, k, ctx);
    if (k < a->cols) {
        update(a, 0, k, a->cols, ctx);
    }
    eb_mat_clear(&lu.row);
    eb_mat_clear(&lu.squares);
    ebi_stage(ctx, "lu", start);
    return lu.failed;
}
