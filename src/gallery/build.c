/* Filling compressed columns from a recipe. Positions come in order, so nothing is sorted. */
#include "gallery/recipe.h"

static slong columns_of(const ebi_recipe *recipe)
{
    return recipe->shape == EBI_SHAPE_RECTANGLE ? recipe->parameter : recipe->n;
}

static slong reach_of(const ebi_recipe *recipe)
{
    switch (recipe->shape) {
    case EBI_SHAPE_TRIDIAGONAL:
        return 1;
    case EBI_SHAPE_BAND:
        return ebi_min(recipe->parameter, recipe->n);
    default:
        return EB_MAX_DIMENSION;
    }
}

/* An upper bound on the count of entries. */
static slong capacity_of(const ebi_recipe *recipe)
{
    if (recipe->neighbours) {
        slong rows[EBI_MOST_NEIGHBOURS];
        slong sum = 0;
        for (slong j = 0; j < recipe->n; j++) {
            sum += recipe->neighbours(rows, recipe, j);
        }
        return sum;
    }
    const slong per_column = recipe->shape == EBI_SHAPE_ARROW ? 3 : 2 * reach_of(recipe) + 1;
    return ebi_min(per_column, recipe->n) * columns_of(recipe);
}

static void evaluate(fmpq *re, fmpq *im, const ebi_recipe *recipe, slong i, slong j)
{
    const bool hermitian = recipe->shape != EBI_SHAPE_RECTANGLE;
    const bool mirrored = hermitian && i < j;
    const slong row = mirrored ? j : i;
    const slong col = mirrored ? i : j;
    recipe->formula(re, recipe, row, col);
    if (im && !(hermitian && i == j)) {
        ebi_recipe_decimal(im, recipe, row, col, 1);
        if (mirrored) {
            fmpq_neg(im, im);
        }
    }
}

static void append(eb_exact *a, const ebi_recipe *recipe, slong i, slong j)
{
    const slong k = a->start[j + 1];
    evaluate(a->re + k, a->im ? a->im + k : NULL, recipe, i, j);
    if (!fmpq_is_zero(a->re + k) || (a->im && !fmpq_is_zero(a->im + k))) {
        a->row[k] = i;
        a->start[j + 1]++;
        a->bandwidth = ebi_max(a->bandwidth, labs(i - j));
    }
}

static void fill_column(eb_exact *a, const ebi_recipe *recipe, slong j)
{
    if (recipe->neighbours) {
        slong rows[EBI_MOST_NEIGHBOURS];
        const slong count = recipe->neighbours(rows, recipe, j);
        for (slong k = 0; k < count; k++) {
            append(a, recipe, rows[k], j);
        }
        return;
    }
    if (recipe->shape == EBI_SHAPE_ARROW && j > 0) {
        append(a, recipe, 0, j);
        append(a, recipe, j, j);
        return;
    }
    const slong reach = reach_of(recipe);
    for (slong i = ebi_max(j - reach, 0); i < ebi_min(j + reach + 1, a->rows); i++) {
        append(a, recipe, i, j);
    }
}

static void drop_zero_imaginary_part(eb_exact *a)
{
    for (slong k = 0; a->im && k < ebi_exact_entries(a); k++) {
        if (!fmpq_is_zero(a->im + k)) {
            return;
        }
    }
    flint_free(a->im);
    a->im = NULL;
}

static double bytes_of(const ebi_recipe *recipe)
{
    const double parts = recipe->field == EB_COMPLEX ? 2 : 1;
    const double long_number = recipe->digits ? 96 + 0.42 * (double)recipe->digits : 0;
    return (double)capacity_of(recipe) * (sizeof(slong) + parts * sizeof(fmpq) + long_number) +
           (double)columns_of(recipe) * sizeof(slong);
}

eb_status ebi_recipe_build(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx)
{
    eb_status status = ebi_check_memory(ctx, bytes_of(recipe), "the gallery matrix");
    if (status != EB_OK) {
        return status;
    }
    const slong capacity = ebi_max(capacity_of(recipe), 1);
    eb_exact *a = ebi_alloc(1, sizeof *a);
    a->rows = recipe->n;
    a->cols = columns_of(recipe);
    a->start = ebi_alloc(a->cols + 1, sizeof *a->start);
    a->row = ebi_alloc(capacity, sizeof *a->row);
    a->re = _fmpq_vec_init(capacity);
    a->im = recipe->field == EB_COMPLEX ? _fmpq_vec_init(capacity) : NULL;
    for (slong j = 0; j < a->cols; j++) {
        a->start[j + 1] = a->start[j];
        if (status == EB_OK) {
            fill_column(a, recipe, j);
            status = j % 64 ? EB_OK : ebi_poll(ctx, "gallery", (double)j / (double)a->cols);
        }
    }
    drop_zero_imaginary_part(a);
    if (status == EB_OK) {
        *out = a;
    } else {
        eb_exact_free(a);
    }
    return status;
}
