/* docs/proofs.md, "A reduction by rotations" and "Plane rotations". */
#include "certify/reduction/reduction.h"

/* For b >= PLANE_MIN_BITS, a plane rotation errs by at most PLANE_ERROR 2^-b |A| +
 * 2^UNDERFLOW_EXPONENT. */
enum { PLANE_MIN_BITS = 10, PLANE_ERROR = 96, UNDERFLOW_EXPONENT = -(1 << 27) };

static eb_mat diagonal_block(const eb_band *a, ebi_window window, const eb_ctx *ctx)
{
    const slong order = window.last - window.first;
    eb_mat block = ebi_mat_new(order, order, eb_mat_field(&a->lower), a->lower.bits);
    ebi_band_expand(&block, a, window.first, ctx);
    return block;
}

void ebi_check_before(void *user, const eb_band *a, ebi_window window)
{
    ebi_rotation_check *check = user;
    const eb_mat left = ebi_window_left(a, window);
    const eb_mat below = ebi_window_below(a, window);
    check->left = ebi_mat_copy(&left, left.bits, check->ctx);
    check->block = diagonal_block(a, window, check->ctx);
    check->below = ebi_mat_copy(&below, below.bits, check->ctx);
    if (!ebi_window_is_closed(a, window)) {
        mag_inf(check->sum);
    }
}

/* sum += |op(X) Y - Z|. */
static void add_distance(ebi_rotation_check *check, eb_op op, const eb_mat *x, const eb_mat *y,
                         const eb_mat *z)
{
    eb_mat product = ebi_mat_new(z->rows, z->cols, eb_mat_field(z), check->ctx->bits);
    EBI_MAGS(product_error, difference);
    ebi_mul_bounded(&product, product_error, op, x, EB_PLAIN, y, check->ctx);
    ebi_bound_difference(difference, &product, z, check->ctx);
    mag_add(check->sum, check->sum, product_error);
    mag_add(check->sum, check->sum, difference);
    eb_mat_clear(&product);
}

void ebi_check_after(void *user, const eb_band *a, ebi_window window, const eb_mat *q)
{
    ebi_rotation_check *check = user;
    const eb_mat left = ebi_window_left(a, window);
    const eb_mat below = ebi_window_below(a, window);
    eb_mat block = diagonal_block(a, window, check->ctx);
    EBI_MAGS(residual, defect, norm);
    add_distance(check, EB_ADJOINT, q, &check->left, &left);
    add_distance(check, EB_PLAIN, &check->below, q, &below);
    ebi_bound_residual(residual, &check->block, q, &block, check->ctx);
    mag_add(check->sum, check->sum, residual);

    /* Q is within its defect of a unitary matrix, which takes its place in all four products. */
    eb_mat *const factor[] = {&check->left, &check->below, &check->block, &block};
    ebi_certify_orthogonality(defect, q, check->ctx);
    for (size_t k = 0; k < sizeof factor / sizeof factor[0]; k++) {
        eb_mat_bound_norm(norm, factor[k]);
        mag_addmul(check->sum, norm, defect);
        eb_mat_clear(factor[k]);
    }
}

/* docs/proofs.md, "Plane rotations in fixed point". */
void ebi_check_fixed(void *user, const eb_band *a, slong limbs, slong unit, ulong rotations)
{
    ebi_rotation_check *check = user;
    const slong scale = unit + FLINT_BITS * limbs;
    const ulong eta = (ulong)(2 * (limbs + 5) * ebi_mat_planes(&a->lower));
    EBI_MAGS(each, ulps, error, largest);
    mag_set_ui(each, (ulong)(8 * a->room));
    mag_sqrt(each, each);
    mag_add_ui(each, each, 8);
    mag_mul_ui(each, each, eta);
    mag_mul_ui(ulps, each, rotations + 1);
    mag_add_ui(ulps, ulps, (ulong)(2 * a->room + 1));
    mag_mul_2exp_si(error, ulps, unit);
    /* No number may have left the range. */
    ebi_band_bound_norm(largest, a);
    mag_add(largest, largest, error);
    if (mag_cmp_2exp_si(largest, scale - 1) >= 0) {
        mag_inf(error);
    }
    mag_add_ui_2exp_si(error, error, 1, scale + 1 - a->lower.bits);
    mag_add(check->sum, check->sum, error);
}

/* worst = max(worst, |x - y|) for a real x. With `moduli`, of ||x| - |y|| instead. */
static void compare(mag_t worst, mpfr_srcptr x, mpfr_srcptr y_re, mpfr_srcptr y_im, bool moduli,
                    slong bits)
{
    EBI_ARBS(left, right, imaginary, difference);
    EBI_MAGS(distance);
    ebi_arb_set_mpfr(left, x);
    ebi_arb_set_mpfr(right, y_re);
    if (moduli) {
        arb_abs(left, left);
        arb_abs(right, right);
    }
    if (y_im) {
        ebi_arb_set_mpfr(imaginary, y_im);
        arb_hypot(right, right, imaginary, bits);
    }
    arb_sub(difference, left, right, MAG_BITS);
    arb_get_mag(distance, difference);
    mag_max(worst, worst, distance);
}

void ebi_check_finish(void *user, const eb_band *a, const eb_mat *d, const eb_mat *e)
{
    ebi_rotation_check *check = user;
    const eb_mat *t = &a->lower;
    EBI_MAGS(diagonal, off_diagonal);
    for (slong i = 0; i < t->rows; i++) {
        compare(diagonal, eb_mat_re(d, i, 0), eb_mat_re(t, i, i), NULL, false, check->ctx->bits);
        if (i > 0) {
            compare(off_diagonal, eb_mat_re(e, i - 1, 0), eb_mat_re(t, i, i - 1),
                    eb_mat_im(t, i, i - 1), true, check->ctx->bits);
        }
    }
    mag_mul_2exp_si(off_diagonal, off_diagonal, 1);
    mag_add(check->sum, check->sum, diagonal);
    mag_add(check->sum, check->sum, off_diagonal);
    check->finished = ebi_band_measure(a) <= 1;
}

/* S + (|A| + S) (exp(N epsilon) - 1), where S takes in the underflow of the N plane rotations. */
void ebi_certify_rotations(mag_t distance, ebi_rotation_check *check, const eb_band *a,
                           ulong plane_rotations)
{
    EBI_MAGS(growth, norm);
    mag_add_ui_2exp_si(check->sum, check->sum, plane_rotations, UNDERFLOW_EXPONENT);
    mag_set_ui_2exp_si(growth, plane_rotations, -a->lower.bits);
    mag_mul_ui(growth, growth, PLANE_ERROR);
    mag_expm1(growth, growth);
    ebi_band_bound_norm(norm, a);
    mag_add(norm, norm, check->sum);
    mag_set(distance, check->sum);
    mag_addmul(distance, norm, growth);
    if (!check->finished || (plane_rotations > 0 && a->lower.bits < PLANE_MIN_BITS)) {
        mag_inf(distance);
    }
    mag_clear(check->sum);
}
