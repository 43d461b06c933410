#include "certify/dense/residual.h"

#include "core/jobs.h"
#include "limbs/truncate.h"

/* Residuals exist for one panel of columns at a time. Every product reads all of A, so there are
 * few panels. */
enum { LEAST_PANEL = 512, MOST_PANELS = 8 };

typedef struct {
    ebi_residual *out;
    const eb_mat *x;
    bool has_values;
    slong square_bits, dot_bits;
    slong first; /* of the panel */
    eb_mat r;
    mag_t row_length;
    mag_ptr column_error;
} panel;

static void set_rayleigh_quotient(mpfr_ptr d, const eb_mat *x, const eb_mat *ax)
{
    const slong bits = mpfr_get_prec(d);
    EBI_ARBS(form, square, quotient);
    ebi_mat_dot_real(form, x, ax, bits);
    ebi_mat_dot_real(square, x, x, bits);
    arb_div(quotient, form, square, bits);
    if (arb_is_finite(quotient)) {
        arf_get_mpfr(d, arb_midref(quotient), MPFR_RNDN);
    }
}

/* r -= d y. Sets `size` to a bound on the new r, and adds its error to `slack`, for a y no longer
 * than `length`. Each of the two roundings, of d y and of the difference, is within 2^(1 - b) of
 * its result; a third term covers MPFR's underflow. */
static void subtract(const eb_mat *r, mag_t size, mag_t slack, mpfr_srcptr d, const eb_mat *y,
                     const mag_t length)
{
    eb_mat scratch = ebi_mat_new(1, 1, EB_REAL, r->bits);
    for (int p = 0; p < ebi_mat_planes(y); p++) {
        const eb_mat from = ebi_mat_plane(y, p);
        const eb_mat to = ebi_mat_plane(r, p);
        for (slong i = 0; i < y->rows; i++) {
            ebi_mul_truncated(scratch.re, eb_mat_re(&from, i, 0), d);
            mpfr_sub(eb_mat_re(&to, i, 0), eb_mat_re(&to, i, 0), scratch.re, MPFR_RNDN);
        }
    }
    eb_mat_clear(&scratch);
    eb_mat_bound_frobenius(size, r);

    EBI_MAGS(value, rounding);
    ebi_mag_set_mpfr(value, d);
    mag_mul(rounding, length, value);
    mag_add(rounding, rounding, size);
    mag_mul_2exp_si(rounding, rounding, 1 - r->bits);
    if (!mag_is_zero(value)) {
        mag_add_ui_2exp_si(rounding, rounding, (ulong)(4 * y->rows), MPFR_EMIN_DEFAULT);
    }
    mag_add(slack, slack, rounding);
}

/* Sets the square of column j, and bounds the lengths of x and of its image, which is x itself
 * without B. Adds what the image's error does to the residual. */
static void measure_column(mag_t x_length, mag_t image_length, mag_t slack, const panel *p, slong j)
{
    const ebi_images *b = p->out->b;
    const eb_mat x = ebi_mat_columns(p->x, j, 1);
    arb_ptr square = p->out->square + j;
    if (!b) {
        ebi_mat_dot_real(square, &x, &x, p->square_bits);
        arb_get_mag(x_length, square);
        mag_sqrt(x_length, x_length);
        mag_set(image_length, x_length);
        return;
    }
    const eb_mat image = ebi_mat_columns(&b->bx, j, 1);
    EBI_MAGS(square_error, value);
    eb_mat_bound_frobenius(x_length, &x);
    eb_mat_bound_frobenius(image_length, &image);
    ebi_mat_dot_real(square, &x, &image, p->square_bits);
    mag_mul(square_error, x_length, b->error + j);
    arb_add_error_mag(square, square_error);
    ebi_mag_set_mpfr(value, p->out->d.re + j);
    mag_addmul(slack, value, b->error + j);
}

/* Turns a column of the panel from A x into r, and keeps what the certificates need of it. */
static void finish_column(const void *data, slong k, int thread)
{
    (void)thread;
    const panel *p = data;
    const ebi_residual *out = p->out;
    const slong j = p->first + k;
    const eb_mat x = ebi_mat_columns(p->x, j, 1);
    const eb_mat image = out->b ? ebi_mat_columns(&out->b->bx, j, 1) : x;
    const eb_mat r = ebi_mat_columns(&p->r, k, 1);
    if (!p->has_values) {
        set_rayleigh_quotient(out->d.re + j, &x, &r);
    }
    EBI_MAGS(slack, x_length, image_length, size, floor, dot_error);
    mag_mul(slack, p->row_length, p->column_error + k);
    measure_column(x_length, image_length, slack, p, j);
    subtract(&r, size, slack, out->d.re + j, &image, image_length);
    mag_add(out->norm + j, size, slack);

    arb_indeterminate(out->dot + j);
    mag_mul_2exp_si(floor, slack, 4);
    if (mag_cmp(out->norm + j, floor) > 0) {
        ebi_mat_dot_real(out->dot + j, &x, &r, p->dot_bits);
        mag_mul(dot_error, x_length, slack);
        arb_add_error_mag(out->dot + j, dot_error);
    }
    if (out->b) {
        mag_mul(out->norm + j, out->norm + j, out->b->dual);
    }
}

static void sort(ebi_residual *out, eb_mat *x, const eb_ctx *ctx)
{
    const slong k = x->cols;
    const ebi_residual unsorted = *out;
    ebi_mat_sort_order(out->order, &out->d);
    ebi_mat_sort_pairs(&out->d, x, ctx);
    out->norm = ebi_mag_vec(k);
    out->square = ebi_arb_vec(k);
    out->dot = ebi_arb_vec(k);
    for (slong j = 0; j < k; j++) {
        mag_swap(out->norm + j, unsorted.norm + out->order[j]);
        arb_swap(out->square + j, unsorted.square + out->order[j]);
        arb_swap(out->dot + j, unsorted.dot + out->order[j]);
    }
    _mag_vec_clear(unsorted.norm, k);
    _arb_vec_clear(unsorted.square, k);
    _arb_vec_clear(unsorted.dot, k);
}

void ebi_residual_init(ebi_residual *out, const eb_mat *a, const ebi_images *b, const eb_mat *d,
                       eb_mat *x, slong square_bits, eb_ctx *ctx)
{
    const slong n = x->rows;
    const slong k = x->cols;
    *out = (ebi_residual){d ? ebi_mat_copy(d, d->bits, ctx) : ebi_mat_new(k, 1, EB_REAL, ctx->bits),
                          b,
                          ebi_mag_vec(k),
                          ebi_arb_vec(k),
                          ebi_arb_vec(k),
                          ebi_alloc(k, sizeof(slong))};
    const slong panels = ebi_min(ebi_max(k / LEAST_PANEL, 1), MOST_PANELS);
    const slong width = (k + panels - 1) / panels;
    eb_mat room = ebi_mat_new_large(n, width, eb_mat_field(x), ctx->bits, ctx);
    mag_ptr row_error = ebi_mag_vec(n);
    panel p = {out,
               x,
               d != NULL,
               square_bits,
               ebi_min(ctx->bits, x->bits + EBI_FEW_BITS),
               .column_error = ebi_mag_vec(width)};
    for (; p.first < k; p.first += width) {
        const eb_mat columns = ebi_mat_columns(x, p.first, ebi_min(width, k - p.first));
        p.r = ebi_mat_columns(&room, 0, columns.cols);
        ebi_multiply(&p.r, a, &columns,
                     &(ebi_product){.row_error = row_error, .col_error = p.column_error}, ctx);
        ebi_mag_length(p.row_length, row_error, n);
        ebi_for_each(finish_column, &p, columns.cols,
                     ebi_threads_for(ctx, n * columns.cols, ctx->bits), NULL);
    }
    mag_clear(p.row_length);
    _mag_vec_clear(p.column_error, width);
    _mag_vec_clear(row_error, n);
    eb_mat_clear(&room);
    sort(out, x, ctx);
}

void ebi_residual_clear(ebi_residual *residual)
{
    const slong k = residual->d.rows;
    _mag_vec_clear(residual->norm, k);
    _arb_vec_clear(residual->square, k);
    _arb_vec_clear(residual->dot, k);
    flint_free(residual->order);
    eb_mat_clear(&residual->d);
}
