/* Band storage: column j starts at its diagonal entry, room + 1 numbers after column j - 1. */
#include "matrix/band.h"

#include "matrix/computed.h"
#include "matrix/scalars.h"

#include "matrix/exact.h"

static slong clip_room(slong n, slong room)
{
    return ebi_min(room, ebi_max(n - 1, 0));
}

double ebi_band_bytes(slong n, slong room, eb_field field, slong bits)
{
    return ebi_mat_bytes(clip_room(n, room) + 1, n, field, bits);
}

static eb_band from_columns(eb_mat columns)
{
    const slong room = columns.rows - 1;
    columns.rows = columns.cols;
    columns.col_step = room;
    return (eb_band){columns, 0, room};
}

eb_band ebi_band_new(slong n, slong room, eb_field field, slong bits)
{
    return from_columns(ebi_mat_new(clip_room(n, room) + 1, n, field, bits));
}

eb_status eb_band_init(eb_band *a, slong n, slong room, eb_field field, slong bits, eb_ctx *ctx)
{
    *a = (eb_band){0};
    if (n < 0 || room < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a band cannot have order %ld and room %ld", n, room);
    }
    eb_mat columns;
    const eb_status status = eb_mat_init(&columns, clip_room(n, room) + 1, n, field, bits, ctx);
    if (status == EB_OK) {
        *a = from_columns(columns);
    }
    return status;
}

void eb_band_clear(eb_band *a)
{
    eb_mat_clear(&a->lower);
    *a = (eb_band){0};
}

static bool is_zero(const eb_mat *a, slong i, slong j)
{
    return mpfr_zero_p(eb_mat_re(a, i, j)) && (!a->im || mpfr_zero_p(eb_mat_im(a, i, j)));
}

slong ebi_band_measure(const eb_band *a)
{
    slong bandwidth = 0;
    for (slong j = 0; j < a->lower.cols; j++) {
        const eb_mat column = ebi_band_column(a, j, a->room);
        for (slong i = column.rows - 1; i > bandwidth; i--) {
            if (!is_zero(&column, i, 0)) {
                bandwidth = i;
            }
        }
    }
    return bandwidth;
}

eb_band eb_band_view(const eb_mat *a)
{
    eb_band view = {eb_mat_view(a, 0, 0, a->rows, a->cols), 0, ebi_max(a->rows - 1, 0)};
    view.bandwidth = a->rows == a->cols ? ebi_band_measure(&view) : 0;
    return view;
}

bool ebi_window_is_closed(const eb_band *a, ebi_window w)
{
    bool closed = true;
    for (slong k = w.first; k < w.last; k++) {
        for (slong j = ebi_max(k - a->room, 0); j < w.left; j++) {
            closed = closed && is_zero(&a->lower, k, j);
        }
        for (slong i = w.end; i < ebi_min(k + a->room + 1, a->lower.rows); i++) {
            closed = closed && is_zero(&a->lower, i, k);
        }
    }
    return closed;
}

/* Copies a column of the lower triangle, whose first entry is real. */
static void set_column(eb_mat *out, const eb_mat *column, const eb_ctx *ctx)
{
    ebi_mat_set(out, column, ctx);
    if (out->im) {
        mpfr_set_zero(out->im, 1);
    }
}

eb_band ebi_band_copy(const eb_band *a, slong room, const eb_ctx *ctx)
{
    eb_band copy = ebi_band_new(a->lower.rows, room, eb_mat_field(&a->lower), ctx->bits);
    copy.bandwidth = a->bandwidth;
    for (slong j = 0; j < a->lower.cols; j++) {
        const eb_mat column = ebi_band_column(a, j, a->bandwidth);
        eb_mat target = ebi_band_column(&copy, j, a->bandwidth);
        set_column(&target, &column, ctx);
    }
    return copy;
}

void ebi_band_store(eb_band *a, const eb_mat *block, slong first, const eb_ctx *ctx)
{
    for (slong j = 0; j < block->cols; j++) {
        const eb_mat column = eb_mat_view(block, j, j, block->rows - j, 1);
        eb_mat target = ebi_band_column(a, first + j, column.rows - 1);
        set_column(&target, &column, ctx);
    }
}

void ebi_band_expand(eb_mat *out, const eb_band *a, slong first, const eb_ctx *ctx)
{
    for (slong j = 0; j < out->cols; j++) {
        const slong stored = ebi_min(a->room + 1, out->rows - j);
        const eb_mat column = ebi_band_column(a, first + j, stored - 1);
        eb_mat target = eb_mat_view(out, j, j, stored, 1);
        eb_mat rest = eb_mat_view(out, j + stored, j, out->rows - j - stored, 1);
        ebi_mat_set(&target, &column, ctx);
        ebi_mat_zero(&rest);
    }
    ebi_mat_mirror_lower(out, ctx);
}

eb_mat ebi_mat_tridiagonal(const eb_mat *d, const eb_mat *e, const eb_ctx *ctx)
{
    eb_mat t = ebi_mat_new(d->rows, d->rows, EB_REAL, d->bits);
    eb_mat diagonal = ebi_mat_diagonal(&t, 0);
    eb_mat subdiagonal = ebi_mat_diagonal(&t, 1);
    ebi_mat_set(&diagonal, d, ctx);
    ebi_mat_set(&subdiagonal, e, ctx);
    ebi_mat_mirror_lower(&t, ctx);
    return t;
}

void ebi_band_bound_norm(mag_t out, const eb_band *a)
{
    const slong n = a->lower.rows;
    mag_ptr row_sum = ebi_mag_vec(n);
    EBI_MAGS(modulus);
    mag_zero(out);
    for (slong j = 0; j < n; j++) {
        for (slong i = j; i < ebi_min(j + a->bandwidth + 1, n); i++) {
            ebi_mag_set_modulus(modulus, eb_mat_re(&a->lower, i, j),
                                i > j ? eb_mat_im(&a->lower, i, j) : NULL);
            mag_add(row_sum + j, row_sum + j, modulus);
            if (i > j) {
                mag_add(row_sum + i, row_sum + i, modulus);
            }
        }
        mag_max(out, out, row_sum + j);
    }
    _mag_vec_clear(row_sum, n);
}

void ebi_band_round(eb_band *out, mag_t error, const eb_exact *a)
{
    bool inexact = false;
    out->bandwidth = a->bandwidth;
    for (slong j = 0; j < a->cols; j++) {
        eb_mat column = ebi_band_column(out, j, out->room);
        ebi_mat_zero(&column);
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            if (a->row[k] >= j) {
                inexact |= ebi_round_fmpq(eb_mat_re(&out->lower, a->row[k], j), a->re + k);
            }
            if (a->row[k] > j && a->im) {
                inexact |= ebi_round_fmpq(eb_mat_im(&out->lower, a->row[k], j), a->im + k);
            }
        }
    }
    if (error && inexact) {
        /* Each part moved by at most 2^-b times its new size. */
        ebi_band_bound_norm(error, out);
        mag_mul_2exp_si(error, error, -out->lower.bits);
    } else if (error) {
        mag_zero(error);
    }
}

eb_status ebi_band_check(const eb_band *a, slong room, eb_ctx *ctx)
{
    const slong n = a->lower.rows;
    const eb_status status = ebi_mat_check(&a->lower, "A", n, n, EB_REAL, ctx);
    if (status != EB_OK) {
        return status;
    }
    if (a->bandwidth < 0 || a->bandwidth > a->room || a->room > ebi_max(n - 1, 0)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "a band of order %ld cannot have bandwidth %ld and room %ld", n,
                        a->bandwidth, a->room);
    }
    if (a->room < clip_room(n, room)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the band has room %ld but needs %ld", a->room,
                        clip_room(n, room));
    }
    return EB_OK;
}

eb_status eb_band_set_exact(eb_band *out, const eb_exact *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status =
        ebi_mat_check(&out->lower, "the copy", a->rows, a->cols, ebi_exact_field(a), ctx);
    if (status == EB_OK) {
        status = ebi_band_check(out, a->bandwidth, ctx);
    }
    ebi_snapshot snapshot = {0};
    if (status == EB_OK && a->computed) {
        status = ebi_snapshot_take_narrow(&snapshot, a, out->lower.bits, ctx);
        a = &snapshot.matrix;
    }
    if (status == EB_OK) {
        ebi_band_round(out, NULL, a);
    }
    ebi_snapshot_clear(&snapshot);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_mat_set_band(eb_mat *out, const eb_band *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const slong n = a->lower.rows;
    eb_status status = ebi_band_check(a, 0, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check(out, "the copy", n, n, eb_mat_field(&a->lower), ctx);
    }
    if (status == EB_OK) {
        ebi_band_expand(out, a, 0, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
