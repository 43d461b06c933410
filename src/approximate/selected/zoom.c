/* LAPACK on the inverse at a shift. Its largest values are those next to the shift, so it sees what
 * the start could not, however slowly inverse iteration would part them. */
#include "approximate/selected/search.h"

#include "factor/dense/factor.h"
#include "refine/refine.h"

enum {
    NOISE_BITS = 42, /* below the norm of the inverse, which the margins of the factors blur too */
    CLEAR_BITS = 3,  /* by which a value, or a shift's distance from it, must exceed its error */
    GUESS_BITS = FLINT_BITS - 4
};

/* R* (A - shift B)^-1 R, for B = R R*. */
static eb_mat inverted(const ebi_search *s, const ebi_shifted *f, eb_ctx *ctx)
{
    const slong n = f->w.rows;
    eb_mat y = ebi_mat_new_large(n, n, eb_mat_field(&f->w), ctx->bits, ctx);
    if (s->b_factor) {
        ebi_mat_set(&y, &s->b_factor->w, ctx);
        ebi_mat_scale_rows(&y, s->b_factor->scale, -1);
    } else {
        ebi_mat_identity(&y);
    }
    ebi_mat_scale_rows(&y, f->scale, 1);
    ebi_solve_triangular(&y, EB_LEFT, EB_LOWER, EB_PLAIN, &f->w, ctx);
    const slong bits = FLINT_BITS + f->growth;
    eb_mat signed_y = ebi_mat_copy(&y, bits, ctx);
    eb_mat rows = ebi_mat_transposed(&signed_y);
    eb_mat m = ebi_mat_new_large(n, n, eb_mat_field(&y), bits, ctx);
    ebi_mat_negate_columns(&rows, f->negative);
    ebi_multiply(&m, &y, &signed_y, &(ebi_product){.op_a = EB_ADJOINT, .lower = true}, ctx);
    ebi_mat_mirror_lower(&m, ctx);
    eb_mat_clear(&y);
    eb_mat_clear(&signed_y);
    return m;
}

/* The signs of the ascending values `mu` give each 1 / mu its index. */
static void guess(ebi_search *s, const ebi_shifted *f, const eb_mat *mu)
{
    const slong n = mu->rows;
    const double noise = fmax(ebi_log2_mpfr(mu->re), ebi_log2_mpfr(mu->re + n - 1)) - NOISE_BITS;
    MPFR_DECL_INIT(offset, FLINT_BITS);
    MPFR_DECL_INIT(shift, FLINT_BITS);
    ebi_round_fmpq(shift, f->shift);
    for (slong i = s->first; i < s->stop; i++) {
        const slong k = (n + f->negatives - 1 - i) % n;
        const double size = ebi_log2_mpfr(mu->re + k);
        if (!(size > noise + CLEAR_BITS) || (mpfr_sgn(mu->re + k) < 0) != (i < f->negatives)) {
            continue;
        }
        double gap = size;
        for (slong other = ebi_max(k - 1, 0); other < ebi_min(k + 2, n); other++) {
            gap = other == k ? gap : fmin(gap, ebi_log2_distance(mu->re + k, mu->re + other));
        }
        mpfr_ui_div(offset, 1, mu->re + k, MPFR_RNDN);
        mpfr_add(s->guess.re + i, shift, offset, MPFR_RNDN);
        s->aim[i] = fmax(fmax(noise + CLEAR_BITS, gap - EBI_AIM_BITS) - 2 * size,
                         ebi_log2_mpfr(s->guess.re + i) - GUESS_BITS);
    }
}

eb_status ebi_search_zoom(ebi_search *s, const ebi_shifted *f, eb_ctx *ctx)
{
    enum { COPIES = 5 };
    const double start = ebi_now();
    const double bytes = ebi_mat_bytes(f->w.rows, f->w.rows, eb_mat_field(&f->w), f->w.bits);
    eb_status status = ebi_check_memory(ctx, COPIES * bytes, "the selection");
    if (status != EB_OK) {
        return status;
    }
    eb_ctx own = ebi_ctx_at(ctx, f->w.bits);
    eb_mat m = inverted(s, f, &own);
    eb_mat mu = {0};
    eb_mat vectors = {0};
    status = ebi_refine_start(&mu, &vectors, &m, &own);
    if (status == EB_OK) {
        guess(s, f, &mu);
    }
    eb_mat_clear(&m);
    eb_mat_clear(&mu);
    eb_mat_clear(&vectors);
    ebi_stage(ctx, "zoom", start);
    return status;
}
