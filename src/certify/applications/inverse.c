/* docs/proofs.md, "Inverses". */
#include "certify/applications/linear.h"
#include "certify/radii.h"

/* Bounds R = A Y - I as a whole and column by column. */
static void bound_residual(ebi_error *whole, mag_ptr column, const eb_exact *a, const eb_mat *y,
                           eb_ctx *ctx)
{
    const slong n = a->rows;
    ebi_ball rounded = ebi_ball_from_exact(a, EBI_GENERAL, ctx);
    ebi_ball r = ebi_ball_mul(&rounded, &(ebi_ball){.mid = *y}, ctx);
    ebi_bound_difference(whole->rounding, &r.mid, NULL, ctx);
    mag_add(whole->rounding, whole->rounding, r.error.rounding);

    EBI_MAGS(length, by_norms, computed);
    ebi_radii_times(column, a, y);
    for (slong j = 0; j < n; j++) {
        const eb_mat y_j = ebi_mat_columns(y, j, 1);
        const eb_mat r_j = ebi_mat_columns(&r.mid, j, 1);
        eb_mat_bound_frobenius(length, &y_j);
        mag_mul(by_norms, length, rounded.error.radii);
        mag_min(column + j, column + j, by_norms);
        mag_hypot(whole->radii, whole->radii, column + j);
        ebi_bound_unrounded(computed, &r_j);
        mag_add(column + j, column + j, computed);
        mag_add(column + j, column + j, r.error.rounding);
    }
    mag_min(whole->radii, whole->radii, r.error.radii);
    ebi_ball_clear(&rounded);
    ebi_ball_clear(&r);
}

bool ebi_certify_inverse(acb_mat_t out, ebi_error *residual, const eb_exact *a, const eb_mat *y,
                         eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = a->rows;
    mag_ptr column = ebi_mag_vec(n);
    EBI_MAGS(alpha, margin, row, radius);
    bound_residual(residual, column, a, y, ctx);
    ebi_error_total(alpha, residual);
    ebi_mag_complement(margin, alpha);
    const bool proved = !mag_is_zero(margin);

    /* A^-1 - Y = -Y (I + R)^-1 R */
    ebi_mat_get_balls(out, y, NULL, ctx);
    for (slong i = 0; i < n; i++) {
        const eb_mat y_i = eb_mat_view(y, i, 0, 1, n);
        eb_mat_bound_frobenius(row, &y_i);
        mag_div(row, row, margin);
        for (slong j = 0; j < n; j++) {
            if (proved) {
                mag_mul(radius, row, column + j);
            } else {
                mag_inf(radius);
            }
            arb_add_error_mag(acb_realref(acb_mat_entry(out, i, j)), radius);
            if (a->im || y->im) {
                arb_add_error_mag(acb_imagref(acb_mat_entry(out, i, j)), radius);
            }
        }
    }
    _mag_vec_clear(column, n);
    ebi_stage(ctx, "certify", start);
    return proved;
}
