/* docs/proofs.md, "Projectors". */
#include "certify/applications/projector.h"

#include "certify/order.h"

static void bound_idempotency(mag_t out, const eb_mat *q, eb_ctx *ctx)
{
    const ebi_ball point = {.mid = *q};
    ebi_ball square = ebi_ball_gramian(&point, ctx);
    ebi_bound_difference(out, &square.mid, q, ctx);
    mag_add(out, out, square.error.rounding);
    ebi_ball_clear(&square);
}

/* Bounds |W - W*| for every W in the ball. */
static void bound_commutator(ebi_error *out, const ebi_ball *w, const eb_ctx *ctx)
{
    eb_mat adjoint = ebi_mat_new(w->mid.cols, w->mid.rows, eb_mat_field(&w->mid), w->mid.bits);
    ebi_mat_adjoint(&adjoint, &w->mid, ctx);
    ebi_bound_difference(out->rounding, &adjoint, &w->mid, ctx);
    mag_mul_2exp_si(out->radii, w->error.rounding, 1);
    mag_add(out->rounding, out->rounding, out->radii);
    mag_mul_2exp_si(out->radii, w->error.radii, 1);
    eb_mat_clear(&adjoint);
}

/* Holds H Q. Here |Q| <= 1 + eta, which is sharper than a bound from the entries. */
static ebi_ball product(const ebi_ball *h, const eb_mat *q, const mag_t eta, eb_ctx *ctx)
{
    ebi_ball w = {.mid = ebi_mat_new(q->rows, q->cols, ebi_field_join(&h->mid, q), ctx->bits)};
    ebi_mul_bounded(&w.mid, w.error.rounding, EB_PLAIN, &h->mid, EB_PLAIN, q, ctx);
    mag_t norm;
    mag_init(norm);
    mag_add_ui(norm, eta, 1);
    ebi_error_addmul(&w.error, &h->error, norm);
    mag_clear(norm);
    return w;
}

/* Whether tr((H - mu)(Q - P)) + stray sum |lambda - mu| < gap / 2 at the middle mu of the gap,
 * which tells P from the other projectors that commute with H. */
static bool takes_the_lowest(const ebi_ball *w, const eb_mat *q, arb_srcptr values, slong k,
                             const mag_t stray, slong bits)
{
    arb_ptr mu = ebi_arb_vec(3);
    arb_ptr sum = mu + 1;
    arb_ptr term = mu + 2;
    mag_ptr size = ebi_mag_vec(2);
    arb_add(mu, values + k - 1, values + k, bits);
    arb_mul_2exp_si(mu, mu, -1);
    mag_zero(arb_radref(mu));
    ebi_error_total(size + 1, &w->error);
    for (slong i = 0; i < q->rows; i++) {
        ebi_arb_set_mpfr(term, eb_mat_re(&w->mid, i, i));
        arb_add(sum, sum, term, bits);
        arb_add_error_mag(sum, size + 1);
        ebi_arb_set_mpfr(term, eb_mat_re(q, i, i));
        arb_submul(sum, term, mu, bits);
        arb_sub(term, values + i, mu, bits);
        if (i < k) {
            arb_sub(sum, sum, term, bits);
        }
        arb_get_mag(size, term);
        mag_addmul(arb_radref(sum), size, stray);
    }
    ebi_bound_excess(size, values + k, mu);
    ebi_bound_excess(size + 1, mu, values + k - 1);
    mag_min(size, size, size + 1);
    arb_get_mag(size + 1, sum);
    const bool proved = mag_cmp(size + 1, size) < 0;
    _arb_vec_clear(mu, 3);
    _mag_vec_clear(size, 2);
    return proved;
}

bool ebi_certify_projector(ebi_ball *q, const ebi_ball *h, arb_srcptr values, slong k, eb_ctx *ctx)
{
    const double start = ebi_now();
    mag_ptr eta = ebi_mag_vec(4);
    mag_ptr gap = eta + 1;
    mag_ptr s = eta + 2;
    mag_ptr stray = eta + 3;
    ebi_error *error = &q->error;
    bound_idempotency(eta, &q->mid, ctx);
    ebi_ball w = product(h, &q->mid, eta, ctx);

    /* s = |H Q - Q H| / gap bounds the off-diagonal blocks of Q in the eigenbasis. */
    bound_commutator(error, &w, ctx);
    ebi_bound_excess(gap, values + k, values + k - 1);
    mag_div(error->rounding, error->rounding, gap);
    mag_div(error->radii, error->radii, gap);
    ebi_error_total(s, error);

    /* The eigenvalues of the diagonal blocks stray from 0 and 1 by at most 2 (eta + s^2). */
    mag_mul(stray, s, s);
    mag_add(stray, stray, eta);
    mag_mul_2exp_si(stray, stray, 1);
    const bool proved = takes_the_lowest(&w, &q->mid, values, k, stray, ctx->bits);

    /* s + stray = s (1 + 2 s) + 2 eta, share by share. */
    mag_mul_2exp_si(s, s, 1);
    mag_add_ui(s, s, 1);
    mag_mul(error->radii, error->radii, s);
    mag_mul(error->rounding, error->rounding, s);
    mag_mul_2exp_si(eta, eta, 1);
    mag_add(error->rounding, error->rounding, eta);
    ebi_ball_clear(&w);
    _mag_vec_clear(eta, 4);
    ebi_stage(ctx, "certify", start);
    return proved;
}
