#include "certify/dense/residual.h"

#include "core/jobs.h"
#include "limbs/truncate.h"
#include "matrix/scalars.h"
#include "multiply/multiply.h"

static void rayleigh_quotients(eb_mat *d, const eb_mat *x, const eb_mat *ax, const eb_ctx *ctx)
{
    const int threads = ebi_threads_for(ctx, x->rows * x->cols, d->bits);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (slong j = 0; j < x->cols; j++) {
        EBI_WORKER;
        const eb_mat column = ebi_mat_columns(x, j, 1);
        const eb_mat image = ebi_mat_columns(ax, j, 1);
        EBI_ARBS(form, square, quotient);
        ebi_mat_dot_real(form, &column, &image, d->bits);
        ebi_mat_dot_real(square, &column, &column, d->bits);
        arb_div(quotient, form, square, d->bits);
        if (arb_is_finite(quotient)) {
            arf_get_mpfr(d->re + j, arb_midref(quotient), MPFR_RNDN);
        }
    }
}

/* Turns column j of out->r from A x(j) into r(j). Each of the two roundings, of d x and of the
 * difference, is within 2^(1 - b) of its result; a third term covers MPFR's underflow. */
static void finish_column(ebi_residual *out, const eb_mat *x, slong j, mpfr_ptr scratch,
                          slong square_bits)
{
    const eb_mat column = ebi_mat_columns(x, j, 1);
    const eb_mat r = ebi_mat_columns(&out->r, j, 1);
    for (int p = 0; p < ebi_mat_planes(x); p++) {
        const eb_mat from = ebi_mat_plane(&column, p);
        const eb_mat to = ebi_mat_plane(&r, p);
        for (slong i = 0; i < x->rows; i++) {
            ebi_mul_truncated(scratch, eb_mat_re(&from, i, 0), out->d.re + j);
            mpfr_sub(eb_mat_re(&to, i, 0), eb_mat_re(&to, i, 0), scratch, MPFR_RNDN);
        }
    }
    ebi_mat_dot_real(out->square + j, &column, &column, square_bits);
    eb_mat_bound_frobenius(out->norm + j, &r);

    EBI_MAGS(length, value, rounding);
    arb_get_mag(length, out->square + j);
    mag_sqrt(length, length);
    ebi_mag_set_mpfr(value, out->d.re + j);
    mag_mul(rounding, length, value);
    mag_add(rounding, rounding, out->norm + j);
    mag_mul_2exp_si(rounding, rounding, 1 - r.bits);
    if (!mag_is_zero(value)) {
        mag_add_ui_2exp_si(rounding, rounding, (ulong)(4 * x->rows), MPFR_EMIN_DEFAULT);
    }
    mag_add(out->slack + j, out->slack + j, rounding);
    mag_add(out->norm + j, out->norm + j, out->slack + j);
}

void ebi_residual_init(ebi_residual *out, const eb_mat *a, const eb_mat *d, eb_mat *x,
                       slong square_bits, eb_ctx *ctx)
{
    const slong n = x->rows;
    const slong k = x->cols;
    *out = (ebi_residual){d ? ebi_mat_copy(d, d->bits, ctx) : ebi_mat_new(k, 1, EB_REAL, ctx->bits),
                          ebi_mat_new_large(n, k, eb_mat_field(x), ctx->bits, ctx),
                          ebi_mag_vec(k),
                          ebi_mag_vec(k),
                          ebi_arb_vec(k),
                          ebi_alloc(k, sizeof(slong))};
    mag_ptr row_error = ebi_mag_vec(n);
    mag_ptr column_error = ebi_mag_vec(k);
    ebi_multiply(&out->r, a, x, &(ebi_product){.row_error = row_error, .col_error = column_error},
                 ctx);
    if (!d) {
        rayleigh_quotients(&out->d, x, &out->r, ctx);
    }
    ebi_mat_sort_order(out->order, &out->d);
    ebi_mat_sort_pairs(&out->d, x, ctx);
    ebi_mat_permute_columns(&out->r, out->order, ctx);

    EBI_MAGS(row_length);
    ebi_mag_length(row_length, row_error, n);
    const int threads = ebi_threads_for(ctx, n * k, ctx->bits);
#pragma omp parallel num_threads(threads) if (threads > 1)
    {
        EBI_WORKER;
        eb_mat scratch = ebi_mat_new(1, 1, EB_REAL, ctx->bits);
#pragma omp for
        for (slong j = 0; j < k; j++) {
            mag_mul(out->slack + j, row_length, column_error + out->order[j]);
            finish_column(out, x, j, scratch.re, square_bits);
        }
        eb_mat_clear(&scratch);
    }
    _mag_vec_clear(row_error, n);
    _mag_vec_clear(column_error, k);
}

void ebi_residual_clear(ebi_residual *residual)
{
    const slong k = residual->d.rows;
    _mag_vec_clear(residual->slack, k);
    _mag_vec_clear(residual->norm, k);
    _arb_vec_clear(residual->square, k);
    flint_free(residual->order);
    eb_mat_clear(&residual->d);
    eb_mat_clear(&residual->r);
}
