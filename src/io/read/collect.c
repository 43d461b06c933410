#include "io/read/collect.h"

#include "io/expression/expression.h"
#include "matrix/exact.h"

/* Numerator and denominator are words, so copies need no clearing. */
typedef struct ebi_short_entry {
    int32_t row, col;
    fmpq value;
} entry;

static void drop(ebi_collector *c)
{
    flint_free(c->shorts);
    eb_builder_free(c->builder);
    *c = (ebi_collector){0};
}

eb_status ebi_collect_begin(ebi_collector *c, slong rows, slong cols, eb_ctx *ctx)
{
    drop(c);
    c->rows = rows;
    c->cols = cols;
    return eb_builder_new(&c->builder, rows, cols, ctx);
}

static bool is_short(const ebi_number *x)
{
    return !COEFF_IS_MPZ(*fmpq_numref(x->re)) && !COEFF_IS_MPZ(*fmpq_denref(x->re)) &&
           fmpq_is_zero(x->im) && mag_is_zero(x->extent.radius);
}

static eb_status build(ebi_collector *c, slong i, slong j, ebi_number *x, eb_ctx *ctx)
{
    /* A part that the symmetry ties to its image the wrong way cannot move in a Hermitian matrix.
     */
    if (i != j && (c->mirror == EBI_MIRROR_SAME || c->mirror == EBI_MIRROR_NEGATED)) {
        mag_zero(c->mirror == EBI_MIRROR_SAME ? x->extent.imaginary_reach : x->extent.real_reach);
    }
    /* A ball is a disc if it was written as complex, and else an interval. */
    const fmpq *im = !fmpq_is_zero(x->im) || (x->marks & EBI_MARK_COMPLEX) ? x->im : NULL;
    const eb_status status = ebi_builder_put(c->builder, i, j, x->re, im, &x->extent, ctx);
    c->built++;
    if (status != EB_OK || i == j || c->mirror == EBI_MIRROR_NONE) {
        return status;
    }
    if (c->mirror == EBI_MIRROR_NEGATED) {
        fmpq_neg(x->re, x->re);
    }
    if (c->mirror != EBI_MIRROR_SAME) {
        fmpq_neg(x->im, x->im);
    }
    return ebi_builder_put(c->builder, j, i, x->re, im, &x->extent, ctx);
}

static eb_status build_computed(ebi_collector *c, slong i, slong j, ebi_number *x, eb_ctx *ctx)
{
    const eb_status status = ebi_expression_put(c->builder, i, j, x, ctx);
    c->built++;
    if (status != EB_OK || i == j || c->mirror == EBI_MIRROR_NONE) {
        return status;
    }
    ebi_expression_transform(x, c->mirror == EBI_MIRROR_NEGATED ? &(fmpq){-1, 1} : NULL,
                             c->mirror == EBI_MIRROR_CONJUGATE);
    return ebi_expression_put(c->builder, j, i, x, ctx);
}

eb_status ebi_collect(ebi_collector *c, slong i, slong j, ebi_number *x, eb_ctx *ctx)
{
    if (x->marks & EBI_MARK_COMPUTED) {
        return build_computed(c, i, j, x, ctx);
    }
    if (!is_short(x) || i >= c->rows || j >= c->cols) {
        return build(c, i, j, x, ctx);
    }
    if (fmpq_is_zero(x->re)) {
        return EB_OK;
    }
    if (c->count == c->capacity) {
        c->capacity = c->capacity * 3 / 2 + 16;
        c->shorts = flint_realloc(c->shorts, (size_t)c->capacity * sizeof(entry));
    }
    c->shorts[c->count++] = (entry){(int32_t)i, (int32_t)j, *x->re};
    return EB_OK;
}

static bool has_image(const ebi_collector *c, const entry *e)
{
    return c->mirror != EBI_MIRROR_NONE && e->row != e->col;
}

/* Columns fill from their ends; start[col] is the place of the latest entry. */
static void place(eb_exact *a, slong row, slong col, fmpq value)
{
    const slong k = --a->start[col];
    a->row[k] = row;
    a->re[k] = value;
    a->bandwidth = ebi_max(a->bandwidth, labs(row - col));
}

/* One stable counting sort by column. */
static eb_exact *distribute(const ebi_collector *c)
{
    eb_exact *a = ebi_alloc(1, sizeof *a);
    *a = (eb_exact){.rows = c->rows, .cols = c->cols};
    a->start = ebi_alloc(a->cols + 1, sizeof *a->start);
    for (slong k = 0; k < c->count; k++) {
        a->start[c->shorts[k].col]++;
        if (has_image(c, c->shorts + k)) {
            a->start[c->shorts[k].row]++;
        }
    }
    for (slong j = 0; j < a->cols; j++) {
        a->start[j + 1] += a->start[j];
    }
    a->row = ebi_alloc(ebi_exact_entries(a), sizeof *a->row);
    a->re = ebi_alloc(ebi_exact_entries(a), sizeof *a->re);
    for (slong k = c->count - 1; k >= 0; k--) {
        entry e = c->shorts[k];
        place(a, e.row, e.col, e.value);
        if (has_image(c, &e)) {
            *fmpq_numref(&e.value) *= c->mirror == EBI_MIRROR_NEGATED ? -1 : 1;
            place(a, e.col, e.row, e.value);
        }
    }
    return a;
}

static bool rows_ascend(const eb_exact *a)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j] + 1; k < a->start[j + 1]; k++) {
            if (a->row[k - 1] >= a->row[k]) {
                return false;
            }
        }
    }
    return true;
}

static eb_status build_shorts(ebi_collector *c, eb_ctx *ctx)
{
    ebi_number x;
    ebi_number_init(&x, 0);
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < c->count; k++) {
        *x.re = c->shorts[k].value;
        status = build(c, c->shorts[k].row, c->shorts[k].col, &x, ctx);
    }
    ebi_number_clear(&x);
    flint_free(c->shorts);
    c->shorts = NULL;
    return status;
}

eb_status ebi_collect_end(eb_exact **out, ebi_collector *c, eb_status status, eb_ctx *ctx)
{
    *out = status == EB_OK && c->built == 0 ? distribute(c) : NULL;
    if (status == EB_OK && !(*out && rows_ascend(*out))) {
        eb_exact_free(*out);
        status = ebi_builder_end(out, c->builder, build_shorts(c, ctx));
        c->builder = NULL;
    }
    drop(c);
    return status;
}
