#include "certify/selection/vectors.h"

#include "matrix/exact/multiple.h"
#include "matrix/scalars.h"
#include "matrix/sparse/product.h"
#include "multiply/multiply.h"

void ebi_vectors_set(acb_mat_t out, const eb_mat *x)
{
    acb_mat_init(out, x->cols, x->rows);
    for (slong j = 0; j < x->cols; j++) {
        for (slong i = 0; i < x->rows; i++) {
            ebi_arb_set_mpfr(acb_realref(acb_mat_entry(out, j, i)), eb_mat_re(x, i, j));
            if (x->im) {
                ebi_arb_set_mpfr(acb_imagref(acb_mat_entry(out, j, i)), eb_mat_im(x, i, j));
            }
        }
    }
}

static void widen(acb_t entry, const mag_t error, bool complex)
{
    arb_add_error_mag(acb_realref(entry), error);
    if (complex) {
        arb_add_error_mag(acb_imagref(entry), error);
    }
}

/* Widens `image` by rad(A) |x|, for column j of X. */
static void add_radii(acb_ptr image, const eb_exact *a, const eb_mat *x, slong j)
{
    const slong n = a->rows;
    mag_ptr size = ebi_mag_vec(n);
    mag_ptr error = ebi_mag_vec(n);
    for (slong i = 0; i < n; i++) {
        ebi_mag_set_modulus(size + i, eb_mat_re(x, i, j), eb_mat_im(x, i, j));
    }
    for (slong col = 0; col < n; col++) {
        for (slong k = a->start[col]; k < a->start[col + 1]; k++) {
            if (a->row[k] >= col) {
                mag_addmul(error + a->row[k], a->radius + k, size + col);
            }
            if (a->row[k] > col) {
                mag_addmul(error + col, a->radius + k, size + a->row[k]);
            }
        }
    }
    for (slong i = 0; i < n; i++) {
        widen(image + i, error + i, x->im);
    }
    _mag_vec_clear(size, n);
    _mag_vec_clear(error, n);
}

/* Each entry of M = S A S is rounded once, so row i of its error is at most 2^-b times row i of M.
 * Cleared of a short denominator, M has integers times powers of two, and is not rounded. */
static void dense_image(acb_mat_t out, const eb_exact *a, const eb_mat *x, const slong *scale,
                        eb_ctx *ctx)
{
    const slong n = x->rows;
    eb_mat m;
    fmpz_t q;
    fmpz_init(q);
    const bool rounded = !ebi_exact_multiple(&m, q, a, EBI_HERMITIAN, ctx);
    if (rounded) {
        fmpz_one(q);
        m = ebi_mat_new_large(n, n, ebi_exact_field(a), ctx->bits, ctx);
        ebi_form_round(&m, NULL, &(ebi_form){.a = a}, scale, ctx);
    } else {
        ebi_mat_scale_sides(&m, scale, 1, scale, 1);
    }
    eb_mat y = ebi_mat_copy(x, x->bits, ctx);
    eb_mat product = ebi_mat_new(n, x->cols, eb_mat_field(x), ctx->bits);
    mag_ptr row_error = ebi_mag_vec(n);
    mag_ptr col_error = ebi_mag_vec(x->cols);
    mag_ptr row_rounding = ebi_mag_vec(n);
    ebi_mat_scale_rows(&y, scale, -1);
    ebi_multiply(&product, &m, &y, &(ebi_product){.row_error = row_error, .col_error = col_error},
                 ctx);
    for (slong i = 0; i < n; i++) {
        const eb_mat mirror = ebi_mat_columns(&m, i, 1);
        eb_mat_bound_frobenius(row_rounding + i, &mirror);
        mag_mul_2exp_si(row_rounding + i, row_rounding + i, -m.bits);
    }
    ebi_vectors_set(out, &product);
    EBI_MAGS(length, error);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(&y, j, 1);
        mag_zero(length);
        if (rounded) {
            eb_mat_bound_frobenius(length, &column);
        }
        /* An entry of S^-1 X may have underflowed. */
        mag_add_ui_2exp_si(length, length, (ulong)(2 * n), MPFR_EMIN_DEFAULT + m.bits);
        for (slong i = 0; i < n; i++) {
            mag_mul(error, row_error + i, col_error + j);
            mag_addmul(error, row_rounding + i, length);
            widen(acb_mat_entry(out, j, i), error, x->im);
            acb_mul_2exp_si(acb_mat_entry(out, j, i), acb_mat_entry(out, j, i), -scale[i]);
            acb_div_fmpz(acb_mat_entry(out, j, i), acb_mat_entry(out, j, i), q, ctx->bits);
        }
    }
    _mag_vec_clear(row_error, n);
    _mag_vec_clear(col_error, x->cols);
    _mag_vec_clear(row_rounding, n);
    fmpz_clear(q);
    eb_mat_clear(&m);
    eb_mat_clear(&y);
    eb_mat_clear(&product);
}

static void sparse_image(acb_mat_t out, const eb_exact *a, const eb_mat *x, const eb_ctx *ctx)
{
    ebi_sparse rows = ebi_sparse_new(a, EBI_HERMITIAN, EB_PLAIN, ctx->bits);
    acb_mat_init(out, x->cols, x->rows);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(x, j, 1);
        ebi_sparse_image(ebi_vector(out, j), &rows, &column, ctx);
    }
    ebi_sparse_clear(&rows);
}

void ebi_vectors_image(acb_mat_t out, const eb_exact *a, const eb_mat *x, const slong *scale,
                       eb_ctx *ctx)
{
    if (!a) {
        ebi_vectors_set(out, x);
    } else if (ebi_exact_is_sparse(a)) {
        sparse_image(out, a, x, ctx);
    } else {
        dense_image(out, a, x, scale, ctx);
    }
    for (slong j = 0; a && a->radius && j < x->cols; j++) {
        add_radii(ebi_vector(out, j), a, x, j);
    }
}

/* The parts of a vector stand in turn. */
void ebi_vectors_inner(acb_t out, acb_srcptr x, acb_srcptr y, slong n, slong bits)
{
    arb_ptr im = acb_imagref(out);
    arb_dot(acb_realref(out), NULL, 0, acb_realref(x), 1, acb_realref(y), 1, 2 * n, bits);
    arb_dot(im, NULL, 0, acb_realref(x), 2, acb_imagref(y), 2, n, bits);
    arb_dot(im, im, 1, acb_imagref(x), 2, acb_realref(y), 2, n, bits);
}

void ebi_vectors_bound_scaled(mag_t out, acb_srcptr x, const slong *scale, slong n)
{
    EBI_MAGS(size);
    mag_zero(out);
    for (slong i = 0; i < n; i++) {
        acb_get_mag(size, x + i);
        mag_mul_2exp_si(size, size, scale ? scale[i] : 0);
        mag_addmul(out, size, size);
    }
    mag_sqrt(out, out);
}
