#include "certify/dense/images.h"

void ebi_images_defect(mag_t out, const ebi_images *images, const eb_mat *x, slong first,
                       slong count, eb_ctx *ctx)
{
    const eb_mat columns = ebi_mat_columns(x, first, count);
    const eb_mat products = ebi_mat_columns(&images->bx, first, count);
    EBI_MAGS(x_norm, product_error, slack);
    eb_mat_bound_norm(x_norm, &columns);
    ebi_mag_length(product_error, images->error + first, count);
    mag_mul(slack, x_norm, product_error);
    ebi_ball gram = ebi_ball_hermitian_product(&columns, &products, slack, ctx);
    ebi_bound_difference(out, &gram.mid, NULL, ctx);
    mag_add(out, out, gram.error.rounding);
    ebi_ball_clear(&gram);
}

/* B^-1 = X (X* B X)^-1 X*, so its norm is at most |X|^2 / (1 - defect). */
static void bound_dual(ebi_images *out, const eb_mat *x, const eb_ctx *ctx)
{
    eb_ctx rough = ebi_ctx_at(ctx, EBI_FEW_BITS);
    EBI_MAGS(defect, margin, root);
    ebi_images_defect(defect, out, x, 0, x->cols, &rough);
    ebi_mag_complement(margin, defect);
    mag_sqrt_lower(root, margin);
    eb_mat_bound_norm(out->dual, x);
    mag_div(out->dual, out->dual, root); /* infinite if the root is 0 */
}

void ebi_images_init(ebi_images *out, const ebi_ball *b, const eb_mat *x, eb_ctx *ctx)
{
    const slong n = x->rows;
    *out = (ebi_images){ebi_mat_new_large(n, n, eb_mat_field(x), ctx->bits, ctx),
                        .error = ebi_mag_vec(n)};
    mag_ptr row_error = ebi_mag_vec(n);
    ebi_multiply(&out->bx, &b->mid, x,
                 &(ebi_product){.row_error = row_error, .col_error = out->error}, ctx);
    EBI_MAGS(row_length, b_error, length);
    ebi_mag_length(row_length, row_error, n);
    ebi_error_total(b_error, &b->error);
    for (slong j = 0; j < n; j++) {
        mag_mul(out->error + j, out->error + j, row_length);
        if (!mag_is_zero(b_error)) {
            const eb_mat column = ebi_mat_columns(x, j, 1);
            eb_mat_bound_frobenius(length, &column);
            mag_addmul(out->error + j, b_error, length);
        }
    }
    _mag_vec_clear(row_error, n);
    bound_dual(out, x, ctx);
}

void ebi_images_clear(ebi_images *images)
{
    _mag_vec_clear(images->error, images->bx.cols);
    mag_clear(images->dual);
    eb_mat_clear(&images->bx);
}
