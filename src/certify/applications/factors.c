/* docs/proofs.md, "Factors". */
#include "certify/applications/linear.h"

/* Printing moves each part by at most 2^-(b + PRINT_BITS) times its size. */
enum { PRINT_BITS = 9 };

/* A lower bound on the norm of every matrix in the ball, from its longest column. */
static void bound_norm_below(mag_t out, const ebi_ball *a)
{
    EBI_ARBS(square);
    EBI_MAGS(least_square, longest, radius);
    for (slong j = 0; j < a->mid.cols; j++) {
        const eb_mat column = ebi_mat_columns(&a->mid, j, 1);
        ebi_mat_dot_real(square, &column, &column, MAG_BITS);
        arb_get_mag_lower(least_square, square);
        mag_max(longest, longest, least_square);
    }
    mag_sqrt_lower(longest, longest);
    ebi_error_total(radius, &a->error);
    mag_sub_lower(out, longest, radius);
}

/* out += the most that printing changes the product: (2 u + u^2) | |X| | | |Y| |. */
static void add_printing(mag_t out, const eb_mat *x, const eb_mat *y)
{
    EBI_MAGS(x_norm, y_norm, change);
    eb_mat_bound_norm(x_norm, x);
    eb_mat_bound_norm(y_norm, y);
    mag_set_ui_2exp_si(change, 3, -(x->bits + PRINT_BITS));
    mag_mul(change, change, x_norm);
    mag_addmul(out, change, y_norm);
}

static void bound_residual(ebi_error *out, const eb_factors *factors, ebi_ball *a, eb_ctx *ctx)
{
    eb_mat rows = ebi_mat_transposed(&a->mid);
    ebi_mat_permute_columns(&rows, factors->row, ctx);
    ebi_ball product =
        ebi_ball_mul(&(ebi_ball){.mid = factors->left}, &(ebi_ball){.mid = factors->right}, ctx);
    ebi_bound_difference(out->rounding, &product.mid, &a->mid, ctx);
    mag_add(out->rounding, out->rounding, product.error.rounding);
    ebi_error_add(out, &a->error);
    add_printing(out->rounding, &factors->left, &factors->right);
    ebi_ball_clear(&product);
}

void ebi_certify_factors(eb_factors *factors, ebi_error *shares, const eb_exact *a,
                         eb_factorization kind, eb_ctx *ctx)
{
    const double start = ebi_now();
    const bool hermitian = kind == EB_FACTOR_CHOLESKY;
    ebi_ball rounded = ebi_ball_from_exact(a, hermitian ? EBI_HERMITIAN : EBI_GENERAL, ctx);
    EBI_MAGS(norm);
    bound_norm_below(norm, &rounded);
    bound_residual(shares, factors, &rounded, ctx);
    ebi_error_total(factors->residual, shares);
    if (!mag_is_zero(factors->residual)) {
        mag_div(factors->residual, factors->residual, norm);
    }
    mag_zero(factors->orthogonality);
    if (kind == EB_FACTOR_QR) {
        ebi_certify_orthogonality(factors->orthogonality, &factors->left, ctx);
        add_printing(factors->orthogonality, &factors->left, &factors->left);
    }
    ebi_ball_clear(&rounded);
    ebi_stage(ctx, "certify", start);
}

/* 10^(1 - digits) <= 2^-b / 1000, as 0.30103 > log10(2). */
slong ebi_factor_digits(slong bits)
{
    return bits * 30103 / 100000 + 5;
}
