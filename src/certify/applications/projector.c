/* docs/proofs.md, "Projectors". */
#include "certify/applications/projector.h"

#include "certify/enclosure.h"

static void bound_idempotency(mag_t out, const eb_mat *q, eb_ctx *ctx)
{
    const ebi_ball point = {.mid = *q};
    ebi_ball square = ebi_ball_gramian(&point, ctx);
    ebi_bound_difference(out, &square.mid, q, ctx);
    mag_add(out, out, square.error.rounding);
    ebi_ball_clear(&square);
}

/* Bounds |W - W*| for every W in the ball. `out` starts at zero. */
static void bound_commutator(ebi_error *out, const ebi_ball *w, const eb_ctx *ctx)
{
    eb_mat adjoint = ebi_mat_new(w->mid.cols, w->mid.rows, eb_mat_field(&w->mid), w->mid.bits);
    ebi_mat_adjoint(&adjoint, &w->mid, ctx);
    ebi_bound_difference(out->rounding, &adjoint, &w->mid, ctx);
    ebi_error_add(out, &w->error); /* once for W, and once for W* */
    ebi_error_add(out, &w->error);
    eb_mat_clear(&adjoint);
}

/* Holds H Q. Here |Q| <= 1 + eta, which is sharper than a bound from the entries. */
static ebi_ball product(const ebi_ball *h, const eb_mat *q, const mag_t eta, eb_ctx *ctx)
{
    ebi_ball w = {.mid = ebi_mat_new(q->rows, q->cols, ebi_field_join(&h->mid, q), ctx->bits)};
    ebi_mul_bounded(&w.mid, w.error.rounding, EB_PLAIN, &h->mid, EB_PLAIN, q, ctx);
    EBI_MAGS(q_norm);
    mag_add_ui(q_norm, eta, 1);
    ebi_error_addmul(&w.error, &h->error, q_norm);
    return w;
}

/* Whether tr((H - mu)(Q - P)) + stray sum |lambda - mu| < gap / 2 at the middle mu of the gap,
 * which tells P from the other projectors that commute with H. */
static bool takes_the_lowest(const ebi_ball *w, const eb_mat *q, arb_srcptr values, slong k,
                             const mag_t stray, slong bits)
{
    EBI_ARBS(mu, trace, w_entry, q_entry, offset);
    EBI_MAGS(w_error, distance, clearance, excess);
    arb_add(mu, values + k - 1, values + k, bits);
    arb_mul_2exp_si(mu, mu, -1);
    mag_zero(arb_radref(mu));
    ebi_error_total(w_error, &w->error);
    for (slong i = 0; i < q->rows; i++) {
        ebi_arb_set_mpfr(w_entry, eb_mat_re(&w->mid, i, i));
        arb_add_error_mag(w_entry, w_error);
        arb_add(trace, trace, w_entry, bits);
        ebi_arb_set_mpfr(q_entry, eb_mat_re(q, i, i));
        arb_submul(trace, q_entry, mu, bits);
        arb_sub(offset, values + i, mu, bits);
        if (i < k) {
            arb_sub(trace, trace, offset, bits);
        }
        arb_get_mag(distance, offset);
        mag_addmul(arb_radref(trace), distance, stray);
    }
    mag_inf(clearance);
    ebi_narrow_gap(clearance, mu, values + k);
    ebi_narrow_gap(clearance, values + k - 1, mu);
    arb_get_mag(excess, trace);
    return mag_cmp(excess, clearance) < 0;
}

bool ebi_certify_projector(ebi_ball *q, const ebi_ball *h, arb_srcptr values, slong k, eb_ctx *ctx)
{
    const double start = ebi_now();
    EBI_MAGS(eta, gap, s, stray, growth);
    ebi_error *error = &q->error;
    ebi_error_clear(error);
    bound_idempotency(eta, &q->mid, ctx);
    ebi_ball w = product(h, &q->mid, eta, ctx);

    /* s = |H Q - Q H| / gap bounds the off-diagonal blocks of Q in the eigenbasis. */
    bound_commutator(error, &w, ctx);
    mag_inf(gap);
    ebi_narrow_gap(gap, values + k - 1, values + k);
    mag_div(error->rounding, error->rounding, gap);
    mag_div(error->radii, error->radii, gap);
    ebi_error_total(s, error);

    /* The eigenvalues of the diagonal blocks stray from 0 and 1 by at most 2 (eta + s^2). */
    mag_mul(stray, s, s);
    mag_add(stray, stray, eta);
    mag_mul_2exp_si(stray, stray, 1);
    const bool proved = takes_the_lowest(&w, &q->mid, values, k, stray, ctx->bits);

    /* s + stray = s (1 + 2 s) + 2 eta, share by share. */
    mag_mul_2exp_si(growth, s, 1);
    mag_add_ui(growth, growth, 1);
    mag_mul(error->radii, error->radii, growth);
    mag_mul(error->rounding, error->rounding, growth);
    mag_add(error->rounding, error->rounding, eta);
    mag_add(error->rounding, error->rounding, eta);
    ebi_ball_clear(&w);
    ebi_stage(ctx, "certify", start);
    return proved;
}
