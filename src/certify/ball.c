#include "certify/ball.h"

void ebi_error_total(mag_t out, const ebi_error *error)
{
    mag_add(out, error->rounding, error->radii);
}

void ebi_error_add(ebi_error *out, const ebi_error *error)
{
    mag_add(out->rounding, out->rounding, error->rounding);
    mag_add(out->radii, out->radii, error->radii);
}

void ebi_error_addmul(ebi_error *out, const ebi_error *error, const mag_t factor)
{
    mag_addmul(out->rounding, error->rounding, factor);
    mag_addmul(out->radii, error->radii, factor);
}

void ebi_error_clear(ebi_error *error)
{
    mag_clear(error->rounding);
    mag_clear(error->radii);
    *error = (ebi_error){0};
}

ebi_ball ebi_ball_from_exact(const eb_exact *a, ebi_symmetry symmetry, const eb_ctx *ctx)
{
    ebi_ball ball = {.mid =
                         ebi_mat_new_large(a->rows, a->cols, ebi_exact_field(a), ctx->bits, ctx)};
    ebi_exact_round(&ball.mid, ball.error.rounding, a, symmetry, ctx);
    ebi_exact_bound_radii(ball.error.radii, a, symmetry);
    return ball;
}

void ebi_ball_clear(ebi_ball *ball)
{
    eb_mat_clear(&ball->mid);
    ebi_error_clear(&ball->error);
}

void ebi_ball_get_acb_mat(acb_mat_t out, const ebi_ball *a, const eb_ctx *ctx)
{
    mag_ptr radius = ebi_mag_vec(a->mid.cols);
    for (slong j = 0; j < a->mid.cols; j++) {
        ebi_error_total(radius + j, &a->error);
    }
    ebi_mat_get_balls(out, &a->mid, radius, ctx);
    _mag_vec_clear(radius, a->mid.cols);
}

/* The context of the fast product that carries a bound. Beside another kind it only measures. */
static eb_ctx bounding(const eb_ctx *ctx)
{
    return ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST ? *ctx : ebi_ctx_certifier(ctx, ctx->bits);
}

/* Replaces the fast product C by that of the context's kind, and adds the Frobenius norm of the
 * change to `error`. A lower triangle is mirrored. */
static void follow_kind(eb_mat *c, mag_t error, const eb_mat *x, const eb_mat *y,
                        const ebi_product *how, eb_ctx *ctx)
{
    if (ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST) {
        return;
    }
    eb_mat own = ebi_mat_new(c->rows, c->cols, eb_mat_field(c), c->bits);
    ebi_multiply(&own, x, y, how, ctx);
    if (how->lower) {
        ebi_mat_mirror_lower(&own, ctx);
    }
    const eb_ctx certifier = bounding(ctx);
    EBI_MAGS(change, change_rounding);
    ebi_mat_sub(c, c, &own, &certifier);
    eb_mat_bound_frobenius(change, c);
    mag_add(error, error, change);
    mag_mul_2exp_si(change_rounding, change, -c->bits);
    mag_add(error, error, change_rounding);
    eb_mat_clear(c);
    *c = own;
}

/* X Y, with a bound on the Frobenius norm of its error. */
static eb_mat bounded_product(mag_t error, const eb_mat *x, const eb_mat *y, eb_ctx *ctx)
{
    eb_ctx fast = bounding(ctx);
    eb_mat c = ebi_mat_new(x->rows, y->cols, ebi_field_join(x, y), ctx->bits);
    ebi_mul_bounded(&c, error, EB_PLAIN, x, EB_PLAIN, y, &fast);
    follow_kind(&c, error, x, y, &(ebi_product){0}, ctx);
    return c;
}

ebi_ball ebi_ball_mul(const ebi_ball *a, const ebi_ball *b, eb_ctx *ctx)
{
    ebi_ball c = {0};
    c.mid = bounded_product(c.error.rounding, &a->mid, &b->mid, ctx);
    /* (A + E)(B + F) - A B = A F + E (B + F) */
    EBI_MAGS(a_norm, b_norm);
    eb_mat_bound_norm(a_norm, &a->mid);
    ebi_ball_bound_norm(b_norm, b);
    ebi_error_addmul(&c.error, &b->error, a_norm);
    ebi_error_addmul(&c.error, &a->error, b_norm);
    return c;
}

/* Only the lower triangle is computed, and mirroring it enlarges its error by sqrt(2) < 3/2 at
 * most.
 */
ebi_ball ebi_ball_hermitian_product(const eb_mat *x, const eb_mat *y, const mag_t slack,
                                    eb_ctx *ctx)
{
    const slong n = x->cols;
    ebi_ball c = {.mid = ebi_mat_new(n, n, ebi_field_join(x, y), ctx->bits)};
    const ebi_product how = {.op_a = EB_ADJOINT, .lower = true};
    eb_ctx fast = bounding(ctx);
    EBI_MAGS(triangle_error);
    ebi_multiply_bounded(&c.mid, triangle_error, x, y, &how, &fast);
    ebi_mat_mirror_lower(&c.mid, ctx);
    mag_add(triangle_error, triangle_error, slack);
    mag_mul_ui(c.error.rounding, triangle_error, 3);
    mag_mul_2exp_si(c.error.rounding, c.error.rounding, -1);
    follow_kind(&c.mid, c.error.rounding, x, y, &how, ctx);
    return c;
}

ebi_ball ebi_ball_gramian(const ebi_ball *a, eb_ctx *ctx)
{
    EBI_MAGS(no_slack, factor);
    ebi_ball g = ebi_ball_hermitian_product(&a->mid, &a->mid, no_slack, ctx);
    /* |(A + E)* (A + E) - A* A| <= (2 |A| + |E|) |E| */
    eb_mat_bound_norm(factor, &a->mid);
    mag_mul_2exp_si(factor, factor, 1);
    mag_add(factor, factor, a->error.rounding);
    mag_addmul(g.error.rounding, factor, a->error.rounding);
    return g;
}

ebi_ball ebi_ball_congruence(const ebi_ball *a, const eb_mat *m, eb_ctx *ctx)
{
    EBI_MAGS(am_error, m_norm, m_norm_squared, slack);
    eb_mat am = bounded_product(am_error, &a->mid, m, ctx);
    eb_mat_bound_norm(m_norm, m);
    mag_mul(slack, am_error, m_norm);
    ebi_ball c = ebi_ball_hermitian_product(m, &am, slack, ctx);
    mag_mul(m_norm_squared, m_norm, m_norm);
    ebi_error_addmul(&c.error, &a->error, m_norm_squared);
    eb_mat_clear(&am);
    return c;
}

void ebi_ball_bound_norm(mag_t out, const ebi_ball *a)
{
    EBI_MAGS(radius);
    eb_mat_bound_norm(out, &a->mid);
    ebi_error_total(radius, &a->error);
    mag_add(out, out, radius);
}

void ebi_certify_orthogonality(mag_t out, const eb_mat *q, eb_ctx *ctx)
{
    ebi_ball gram = ebi_ball_gramian(&(ebi_ball){.mid = *q}, ctx);
    ebi_bound_difference(out, &gram.mid, NULL, ctx);
    mag_add(out, out, gram.error.rounding);
    ebi_ball_clear(&gram);
}

/* Each part moved by at most 2^-b times its new size, and the bound depends on the moduli alone. */
void ebi_bound_unrounded(mag_t out, const eb_mat *x)
{
    EBI_MAGS(moved);
    eb_mat_bound_norm(out, x);
    mag_mul_2exp_si(moved, out, -x->bits);
    mag_add(out, out, moved);
}

void ebi_bound_difference(mag_t out, eb_mat *x, const eb_mat *y, const eb_ctx *ctx)
{
    if (y) {
        ebi_mat_sub(x, x, y, ctx);
    } else {
        MPFR_DECL_INIT(one, 2);
        mpfr_set_ui(one, 1, MPFR_RNDN);
        const eb_mat real = ebi_mat_plane(x, 0);
        eb_mat diagonal = ebi_mat_diagonal(&real, 0);
        ebi_mat_sub(&diagonal, &diagonal, &(eb_mat){.re = one}, ctx);
    }
    ebi_bound_unrounded(out, x);
}
