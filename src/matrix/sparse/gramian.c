/* The exact Gramian of a sparse matrix, as a sum over its *lines*: the rows of a tall matrix, or
 * the columns of a wide one. */
#include "matrix/sparse/product.h"

/* The entries of line l have the positions at[start[l]] .. at[start[l + 1] - 1] in A. */
typedef struct {
    slong count;
    slong *start, *at, *index;
} lines;

static slong *line_starts(const eb_exact *a)
{
    const bool wide = a->rows < a->cols;
    slong *start = ebi_alloc(ebi_max(a->rows, a->cols) + 1, sizeof *start);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            start[(wide ? j : a->row[k]) + 1]++;
        }
    }
    for (slong l = 0; l < ebi_max(a->rows, a->cols); l++) {
        start[l + 1] += start[l];
    }
    return start;
}

double ebi_exact_gramian_work(const eb_exact *a)
{
    slong *start = line_starts(a);
    double work = 0;
    for (slong l = 0; l < ebi_max(a->rows, a->cols); l++) {
        work += (double)(start[l + 1] - start[l]) * (double)(start[l + 1] - start[l]);
    }
    flint_free(start);
    return work;
}

static lines lines_new(const eb_exact *a)
{
    const bool wide = a->rows < a->cols;
    const slong entries = ebi_exact_entries(a);
    const lines all = {ebi_max(a->rows, a->cols), line_starts(a), ebi_alloc(entries, sizeof(slong)),
                       ebi_alloc(entries, sizeof(slong))};
    slong *next = line_starts(a);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong position = next[wide ? j : a->row[k]]++;
            all.at[position] = k;
            all.index[position] = wide ? a->row[k] : j;
        }
    }
    flint_free(next);
    return all;
}

/* Adds conj(x) y at (i, j), for the entries x and y of A at these positions. */
static eb_status add_product(eb_builder *builder, slong i, slong j, const eb_exact *a, slong x,
                             slong y, eb_ctx *ctx)
{
    fmpq_t re;
    fmpq_t im;
    fmpq_init(re);
    fmpq_init(im);
    fmpq_mul(re, a->re + x, a->re + y);
    if (a->im) {
        fmpq_addmul(re, a->im + x, a->im + y);
        fmpq_mul(im, a->re + x, a->im + y);
        fmpq_submul(im, a->im + x, a->re + y);
    }
    const eb_status status = eb_builder_add(builder, i, j, re, a->im ? im : NULL, NULL, ctx);
    fmpq_clear(re);
    fmpq_clear(im);
    return status;
}

eb_status ebi_exact_gramian(eb_exact **out, const eb_exact *a, eb_ctx *ctx)
{
    const bool wide = a->rows < a->cols;
    const slong n = ebi_min(a->rows, a->cols);
    eb_builder *builder = NULL;
    eb_status status = ebi_builder_internal(&builder, n, n, ctx);
    const lines all = lines_new(a);
    for (slong l = 0; l < all.count && status == EB_OK; l++) {
        for (slong p = all.start[l]; p < all.start[l + 1] && status == EB_OK; p++) {
            for (slong q = all.start[l]; q < all.start[l + 1] && status == EB_OK; q++) {
                status = add_product(builder, all.index[p], all.index[q], a, all.at[wide ? q : p],
                                     all.at[wide ? p : q], ctx);
            }
        }
        if (status == EB_OK && l % 4096 == 0) {
            status = ebi_poll(ctx, "gramian", (double)l / (double)all.count);
        }
    }
    flint_free(all.start);
    flint_free(all.at);
    flint_free(all.index);
    return ebi_builder_end(out, builder, status);
}
