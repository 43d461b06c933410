#include "certify/exact/rows.h"

/* Collects the transpose, whose compressed columns are the rows wanted. */
typedef struct {
    eb_builder *builder;
    bool doubled;
    fmpq_t term;
} collector;

/* Adds factor x to the real part of entry (i, j), or to the imaginary part. */
static eb_status add_part(collector *c, slong i, slong j, bool imaginary, const fmpq_t x,
                          const fmpq_t factor, eb_ctx *ctx)
{
    fmpq_mul(c->term, x, factor);
    if (!c->doubled) {
        return eb_builder_add(c->builder, j, i, c->term, NULL, NULL, ctx);
    }
    const eb_status status =
        eb_builder_add(c->builder, 2 * j, 2 * i + imaginary, c->term, NULL, NULL, ctx);
    if (imaginary) {
        fmpq_neg(c->term, c->term);
    }
    return status != EB_OK ? status
                           : eb_builder_add(c->builder, 2 * j + 1, 2 * i + !imaginary, c->term,
                                            NULL, NULL, ctx);
}

static eb_status add_matrix(collector *c, const eb_exact *a, const fmpq_t factor, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1] && status == EB_OK; k++) {
            status = add_part(c, a->row[k], j, false, a->re + k, factor, ctx);
            if (status == EB_OK && a->im) {
                status = add_part(c, a->row[k], j, true, a->im + k, factor, ctx);
            }
        }
    }
    return status;
}

static eb_status collect(collector *c, const eb_exact *a, const fmpq_t shift, const eb_exact *b,
                         eb_ctx *ctx)
{
    fmpq_t one;
    fmpq_t factor;
    fmpq_init(one);
    fmpq_init(factor);
    fmpq_one(one);
    eb_status status = add_matrix(c, a, one, ctx);
    if (status == EB_OK && shift) {
        fmpq_neg(factor, shift);
        status = b ? add_matrix(c, b, factor, ctx) : EB_OK;
        for (slong i = 0; !b && i < ebi_min(a->rows, a->cols) && status == EB_OK; i++) {
            status = add_part(c, i, i, false, one, factor, ctx);
        }
    }
    fmpq_clear(one);
    fmpq_clear(factor);
    return status;
}

/* Unrelated denominators make a row much longer than its fractions, so memory is checked by row. */
static eb_status clear_denominators(ebi_rows *m, const fmpq *entries, eb_ctx *ctx)
{
    fmpz_t multiple;
    fmpz_init(multiple);
    eb_status status = EB_OK;
    double bytes = 0;
    double checked = 0;
    for (slong i = 0; i < m->rows && status == EB_OK; i++) {
        fmpz_one(multiple);
        for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
            fmpz_lcm(multiple, multiple, fmpq_denref(entries + k));
        }
        bytes += (double)(m->start[i + 1] - m->start[i]) * (double)fmpz_bits(multiple) / 8;
        if (bytes > 1.25 * checked) {
            checked = bytes;
            status = ebi_check_memory(ctx, bytes, "the exact rank");
        }
        for (slong k = m->start[i]; k < m->start[i + 1] && status == EB_OK; k++) {
            fmpz_divexact(m->value + k, multiple, fmpq_denref(entries + k));
            fmpz_mul(m->value + k, m->value + k, fmpq_numref(entries + k));
        }
    }
    fmpz_clear(multiple);
    return status;
}

eb_status ebi_rows_init(ebi_rows *out, const eb_exact *a, const fmpq_t shift, const eb_exact *b,
                        eb_ctx *ctx)
{
    collector c = {.doubled = a->im || (shift && b && b->im)};
    const slong size = c.doubled ? 2 : 1;
    eb_status status = ebi_builder_internal(&c.builder, size * a->cols, size * a->rows, ctx);
    if (status != EB_OK) {
        return status;
    }
    eb_exact *t = NULL;
    fmpq_init(c.term);
    status = ebi_builder_end(&t, c.builder, collect(&c, a, shift, b, ctx));
    fmpq_clear(c.term);
    if (status != EB_OK) {
        return status;
    }
    const slong entries = ebi_exact_entries(t);
    *out = (ebi_rows){.rows = t->cols,
                      .cols = t->rows,
                      .start = ebi_alloc(t->cols + 1, sizeof(slong)),
                      .col = ebi_alloc(entries, sizeof(slong)),
                      .value = ebi_alloc(entries, sizeof(fmpz)),
                      .bandwidth = t->bandwidth,
                      .doubled = c.doubled};
    memcpy(out->start, t->start, (size_t)(t->cols + 1) * sizeof(slong));
    for (slong k = 0; k < entries; k++) {
        out->col[k] = t->row[k];
    }
    status = clear_denominators(out, t->re, ctx);
    eb_exact_free(t);
    if (status != EB_OK) {
        ebi_rows_clear(out);
    }
    return status;
}

void ebi_rows_clear(ebi_rows *m)
{
    _fmpz_vec_clear(m->value, m->start[m->rows]);
    flint_free(m->start);
    flint_free(m->col);
}
