/* Reading an exact matrix. */
#include "matrix/computed.h"

void eb_exact_free(eb_exact *a)
{
    if (!a) {
        return;
    }
    const slong count = ebi_exact_entries(a);
    if (a->computed) {
        ebi_computed_detach(a);
    }
    _fmpq_vec_clear(a->re, count);
    if (a->im) {
        _fmpq_vec_clear(a->im, count);
    }
    if (a->radius) {
        _mag_vec_clear(a->radius, count);
    }
    flint_free(a->reach);
    flint_free(a->start);
    flint_free(a->row);
    flint_free(a);
}

slong eb_exact_rows(const eb_exact *a)
{
    return a->rows;
}

slong eb_exact_cols(const eb_exact *a)
{
    return a->cols;
}

bool eb_exact_is_complex(const eb_exact *a)
{
    return a->im != NULL;
}

bool eb_exact_has_radii(const eb_exact *a)
{
    return a->radius != NULL;
}

slong eb_exact_bandwidth(const eb_exact *a)
{
    return a->bandwidth;
}

slong ebi_exact_find(const eb_exact *a, slong row, slong col)
{
    if (row < 0 || row >= a->rows || col < 0 || col >= a->cols) {
        return -1;
    }
    /* Rows are distinct and ascending, which confines the search to the column's count of zeros. */
    const slong end = a->start[col + 1];
    slong low = ebi_max(a->start[col], end - (a->rows - row));
    slong high = ebi_min(end, a->start[col] + row + 1);
    while (low < high) {
        const slong middle = low + (high - low) / 2;
        if (a->row[middle] == row) {
            return middle;
        }
        if (a->row[middle] < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return -1;
}

ebi_extent ebi_exact_extent(const eb_exact *a, slong k)
{
    ebi_extent extent = {0};
    if (a->radius) {
        *extent.radius = a->radius[k];
    }
    if (a->radius && a->reach) {
        *extent.real_reach = a->reach[2 * k];
        *extent.imaginary_reach = a->reach[2 * k + 1];
    }
    return extent;
}

static void get_part(fmpq *out, const fmpq *parts, slong k)
{
    if (out && parts && k >= 0) {
        fmpq_set(out, parts + k);
    } else if (out) {
        fmpq_zero(out);
    }
}

void eb_exact_get(fmpq_t re, fmpq_t im, mag_t radius, const eb_exact *a, slong row, slong col)
{
    const slong k = ebi_exact_find(a, row, col);
    get_part(re, a->re, k);
    get_part(im, a->im, k);
    if (radius && a->radius && k >= 0) {
        mag_set(radius, a->radius + k);
    } else if (radius) {
        mag_zero(radius);
    }
}
