/* From arrays to a matrix. Every index comes from a file, and is checked before it is used. */
#include "io/read/binary/array.h"

eb_status ebi_read_dense(ebi_reader *r, const ebi_array *values, bool by_columns)
{
    const slong length = by_columns ? r->matrix.rows : r->matrix.cols;
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < values->count; k++) {
        status = ebi_array_put(r, values, k, by_columns ? k % length : k / length,
                               by_columns ? k / length : k % length);
    }
    return status;
}

static eb_status refuse_misfit(ebi_reader *r, const char *what)
{
    return ebi_refuse(r, NULL, "the sparse matrix is damaged: its %s", what);
}

static eb_status read_block(ebi_reader *r, const ebi_compressed *c, slong k, slong line)
{
    const slong index = ebi_min(ebi_array_index(&c->indices, k), EB_MAX_DIMENSION);
    const slong row = (c->by_columns ? index : line) * c->block_rows;
    const slong col = (c->by_columns ? line : index) * c->block_cols;
    const slong size = c->block_rows * c->block_cols;
    eb_status status = EB_OK;
    for (slong m = 0; status == EB_OK && m < size; m++) {
        status = ebi_array_put(r, &c->values, k * size + m, row + m / c->block_cols,
                               col + m % c->block_cols);
    }
    return status;
}

eb_status ebi_read_compressed(ebi_reader *r, const ebi_compressed *c)
{
    if (c->block_rows < 1 || c->block_cols < 1 || r->matrix.rows % c->block_rows != 0 ||
        r->matrix.cols % c->block_cols != 0) {
        return refuse_misfit(r, "blocks do not fit its shape");
    }
    const slong lines =
        c->by_columns ? r->matrix.cols / c->block_cols : r->matrix.rows / c->block_rows;
    if (c->pointers.count != lines + 1 || ebi_array_index(&c->pointers, 0) != 0) {
        return refuse_misfit(r, "pointers do not fit its shape");
    }
    const slong stored = ebi_min(c->indices.count, c->values.count / c->block_rows / c->block_cols);
    eb_status status = EB_OK;
    for (slong line = 0, k = 0; status == EB_OK && line < lines; line++) {
        const slong end = ebi_array_index(&c->pointers, line + 1);
        if (end < k || end > stored) {
            return refuse_misfit(r, "pointers fall, or pass its last entry");
        }
        for (; status == EB_OK && k < end; k++) {
            status = read_block(r, c, k, line);
        }
    }
    return status;
}

eb_status ebi_read_triplets(ebi_reader *r, const ebi_array *rows, const ebi_array *cols,
                            const ebi_array *values, slong base)
{
    if (rows->count != values->count || cols->count != values->count) {
        return refuse_misfit(r, "rows, columns and values differ in number");
    }
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < values->count; k++) {
        status = ebi_array_put(r, values, k, ebi_array_index(rows, k) - base,
                               ebi_array_index(cols, k) - base);
    }
    return status;
}

eb_status ebi_read_diagonals(ebi_reader *r, const ebi_array *offsets, const ebi_array *values,
                             slong length)
{
    if ((double)offsets->count * (double)length != (double)values->count) {
        return refuse_misfit(r, "offsets and diagonals differ in number");
    }
    eb_status status = EB_OK;
    for (slong d = 0; status == EB_OK && d < offsets->count; d++) {
        slong offset = 0;
        if (!ebi_array_integer(&offset, offsets, d)) {
            return refuse_misfit(r, "offsets are not whole numbers");
        }
        const slong end = ebi_min(ebi_min(length, r->matrix.cols), r->matrix.rows + offset);
        for (slong j = ebi_max(offset, 0); status == EB_OK && j < end; j++) {
            status = ebi_array_put(r, values, d * length + j, j - offset, j);
        }
    }
    return status;
}
