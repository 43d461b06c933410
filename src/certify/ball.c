#include "certify/ball.h"

void ebi_error_total(mag_t out, const ebi_error *error)
{
    mag_add(out, error->rounding, error->radii);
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
    ebi_ball ball = {.mid = ebi_mat_new(a->rows, a->cols, ebi_exact_field(a), ctx->bits)};
    ebi_exact_round(&ball.mid, ball.error.rounding, a, symmetry, ctx);
    ebi_exact_bound_radii(ball.error.radii, a, symmetry);
    return ball;
}

void ebi_ball_clear(ebi_ball *ball)
{
    eb_mat_clear(&ball->mid);
    ebi_error_clear(&ball->error);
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
    mag_t change;
    mag_init(change);
    ebi_mat_sub(c, c, &own, &certifier);
    eb_mat_bound_frobenius(change, c);
    mag_add(error, error, change);
    mag_mul_2exp_si(change, change, -c->bits);
    mag_add(error, error, change);
    mag_clear(change);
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
    mag_ptr norm = ebi_mag_vec(2);
    eb_mat_bound_norm(norm, &a->mid);
    ebi_error_addmul(&c.error, &b->error, norm);
    eb_mat_bound_norm(norm, &b->mid);
    ebi_error_total(norm + 1, &b->error);
    mag_add(norm, norm, norm + 1);
    ebi_error_addmul(&c.error, &a->error, norm);
    _mag_vec_clear(norm, 2);
    return c;
}

/* Holds the Hermitian matrix that is within `slack`, in the Frobenius norm, of X* Y. Only the lower
 * triangle is computed, and mirroring it enlarges its error by sqrt(2) < 3/2 at most. */
static ebi_ball hermitian_product(const eb_mat *x, const eb_mat *y, const mag_t slack, eb_ctx *ctx)
{
    const slong n = x->cols;
    ebi_ball c = {.mid = ebi_mat_new(n, n, ebi_field_join(x, y), ctx->bits)};
    mag_ptr errors = ebi_mag_vec(2 * n);
    const ebi_product how = {
        .op_a = EB_ADJOINT, .lower = true, .row_error = errors, .col_error = errors + n};
    eb_ctx fast = bounding(ctx);
    ebi_multiply(&c.mid, x, y, &how, &fast);
    ebi_mat_mirror_lower(&c.mid, ctx);

    mag_ptr sum = ebi_mag_vec(2);
    for (slong i = 0; i < 2 * n; i++) {
        mag_addmul(sum + i / n, errors + i, errors + i);
    }
    mag_mul(sum, sum, sum + 1);
    mag_sqrt(sum, sum);
    mag_add(sum, sum, slack);
    mag_mul_ui(sum, sum, 3);
    mag_mul_2exp_si(c.error.rounding, sum, -1);
    _mag_vec_clear(sum, 2);
    _mag_vec_clear(errors, 2 * n);
    follow_kind(&c.mid, c.error.rounding, x, y, &(ebi_product){.op_a = EB_ADJOINT, .lower = true},
                ctx);
    return c;
}

ebi_ball ebi_ball_gramian(const ebi_ball *a, eb_ctx *ctx)
{
    mag_t term;
    mag_init(term);
    ebi_ball g = hermitian_product(&a->mid, &a->mid, term, ctx);
    /* |(A + E)* (A + E) - A* A| <= (2 |A| + |E|) |E| */
    eb_mat_bound_norm(term, &a->mid);
    mag_mul_2exp_si(term, term, 1);
    mag_add(term, term, a->error.rounding);
    mag_addmul(g.error.rounding, term, a->error.rounding);
    mag_clear(term);
    return g;
}

ebi_ball ebi_ball_congruence(const ebi_ball *a, const eb_mat *m, eb_ctx *ctx)
{
    mag_ptr norm = ebi_mag_vec(2);
    mag_ptr slack = norm + 1;
    eb_mat am = bounded_product(slack, &a->mid, m, ctx);
    eb_mat_bound_norm(norm, m);
    mag_mul(slack, slack, norm);
    ebi_ball c = hermitian_product(m, &am, slack, ctx);
    mag_mul(norm, norm, norm);
    ebi_error_addmul(&c.error, &a->error, norm);
    eb_mat_clear(&am);
    _mag_vec_clear(norm, 2);
    return c;
}

/* Each part moved by at most 2^-b times its new size, and the bound depends on the moduli alone. */
void ebi_bound_unrounded(mag_t out, const eb_mat *x)
{
    mag_t moved;
    mag_init(moved);
    eb_mat_bound_norm(out, x);
    mag_mul_2exp_si(moved, out, -x->bits);
    mag_add(out, out, moved);
    mag_clear(moved);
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
