/* docs/proofs.md, "Clearing denominators". */
#include "certify/multiple.h"

#include "matrix/exact/multiple.h"

ebi_ball ebi_ball_of_multiple(fmpz_t q, const eb_exact *a, ebi_symmetry symmetry, const eb_ctx *ctx)
{
    ebi_ball ball = {0};
    if (!ebi_exact_multiple(&ball.mid, q, a, symmetry, ctx)) {
        fmpz_one(q);
        return ebi_ball_from_exact(a, symmetry, ctx);
    }
    ebi_exact_bound_radii(ball.error.radii, a, symmetry);
    if (!fmpz_is_one(q)) {
        mag_mul_fmpz(ball.error.radii, ball.error.radii, q);
    }
    return ball;
}

void ebi_enclosure_divide(ebi_enclosure *enclosure, const fmpz_t q, slong bits)
{
    for (slong k = 0; !fmpz_is_one(q) && k < enclosure->count; k++) {
        arb_div_fmpz(enclosure->values + k, enclosure->values + k, q, bits + MAG_BITS);
    }
}

void ebi_error_divide(ebi_error *error, const fmpz_t q)
{
    if (!fmpz_is_one(q)) {
        mag_div_fmpz(error->rounding, error->rounding, q);
        mag_div_fmpz(error->radii, error->radii, q);
    }
}

/* x = sqrt(p) x. The rounded root and each truncated product are within 2^(1 - b) of their results,
 * so a column moves by less than 2^(3 - b) times its new length. Neither can underflow. */
static void stretch_vectors(mag_ptr radius, eb_mat *x, const fmpz_t p, const eb_ctx *ctx)
{
    eb_mat square = ebi_mat_new(1, 1, EB_REAL, (slong)fmpz_bits(p) + 1);
    eb_mat root = ebi_mat_new(1, 1, EB_REAL, x->bits);
    fmpz_get_mpfr(square.re, p, MPFR_RNDN);
    mpfr_sqrt(root.re, square.re, MPFR_RNDN);
    const eb_ctx certifier = ebi_ctx_certifier(ctx, x->bits);
    ebi_mat_scale_columns_truncated(x, x, &(eb_mat){.re = root.re}, &certifier);
    EBI_MAGS(factor, moved);
    mag_set_fmpz(factor, p);
    mag_sqrt(factor, factor);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(x, j, 1);
        eb_mat_bound_frobenius(moved, &column);
        mag_mul_2exp_si(moved, moved, 3 - x->bits);
        mag_mul(radius + j, radius + j, factor);
        mag_add(radius + j, radius + j, moved);
    }
    eb_mat_clear(&square);
    eb_mat_clear(&root);
}

void ebi_pencil_divide(ebi_enclosure *enclosure, eb_mat *x, const fmpz_t q, const fmpz_t p,
                       const eb_ctx *ctx)
{
    if (!fmpz_equal(p, q)) {
        for (slong k = 0; k < enclosure->count; k++) {
            arb_mul_fmpz(enclosure->values + k, enclosure->values + k, p, ctx->bits + MAG_BITS);
        }
        ebi_enclosure_divide(enclosure, q, ctx->bits);
    }
    if (x->cols > 0 && !fmpz_is_one(p)) {
        stretch_vectors(enclosure->vector_radius, x, p, ctx);
    }
}
