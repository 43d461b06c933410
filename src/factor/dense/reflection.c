/* One Householder reflection. */
#include "factor/dense/factor.h"
#include "factor/dense/vector.h"

/* Whether x is a real multiple of e(0), but for negligible entries. */
static bool is_reduced(const eb_mat *x, const eb_mat *tail)
{
    const bool real = !x->im || !mpfr_regular_p(x->im) || mpfr_get_exp(x->im) < EBI_NEGLIGIBLE;
    return real && ebi_mat_exponent(tail) < EBI_NEGLIGIBLE;
}

/* beta = -sign(Re x(0)) |x|, so that p = x(0) - beta does not cancel; then v = x / p below its
 * first entry, and tau = -p / beta. */
static void reflect(eb_mat *v, eb_mat *tau, eb_mat *x, eb_ctx *ctx)
{
    eb_mat minus_beta = ebi_mat_new(1, 1, EB_REAL, x->bits);
    ebi_vector_square(&minus_beta, x, ctx);
    ebi_fl_sqrt(minus_beta.re, minus_beta.re, ctx);
    if (mpfr_sgn(x->re) < 0) {
        ebi_mat_neg(&minus_beta);
    }
    ebi_fl_add(x->re, x->re, minus_beta.re, ctx);
    const eb_mat p = ebi_mat_entry(x, 0, 0);
    eb_mat tail = eb_mat_view(v, 1, 0, v->rows - 1, 1);
    ebi_mat_set(v, x, ctx);
    ebi_vector_divide(&tail, EB_PLAIN, &p, ctx);
    ebi_mat_set(tau, &p, ctx);
    ebi_vector_divide(tau, EB_PLAIN, &minus_beta, ctx);
    mpfr_neg(x->re, minus_beta.re, MPFR_RNDN);
    eb_mat_clear(&minus_beta);
}

/* The paper's QR reflects every column, so its cost depends on shapes alone. Any reflection serves
 * for a zero column. */
static void reflect_always(eb_mat *v, eb_mat *tau, eb_mat *x, eb_ctx *ctx)
{
    const bool zero = ebi_mat_exponent(x) < EBI_NEGLIGIBLE;
    if (zero) {
        ebi_mat_identity(x);
    }
    reflect(v, tau, x, ctx);
    if (zero) {
        ebi_mat_zero(x);
    }
}

void ebi_reflection(eb_mat *v, eb_mat *tau, eb_mat *x, eb_ctx *ctx)
{
    eb_mat tail = eb_mat_view(x, 1, 0, x->rows - 1, 1);
    if (ctx->paper && x->rows > 1 && !ebi_cancelled(ctx)) {
        reflect_always(v, tau, x, ctx);
    } else if (is_reduced(x, &tail) || ebi_cancelled(ctx)) {
        ebi_mat_zero(v);
        ebi_mat_zero(tau);
    } else {
        reflect(v, tau, x, ctx);
    }
    eb_mat head = ebi_mat_entry(v, 0, 0);
    ebi_mat_identity(&head);
    ebi_mat_zero(&tail);
    if (x->im) {
        mpfr_set_zero(x->im, 1);
    }
}
