#include "approximate/arrowhead.h"

#include "factor/dense/vector.h"

slong ebi_mat_hub(const eb_mat *a)
{
    /* Each entry rules out the candidates that are neither its row nor its column. */
    slong row = EBI_NO_HUB;
    slong col = EBI_NO_HUB;
    slong bandwidth = 0;
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = j + 1; i < a->rows; i++) {
            if (mpfr_zero_p(eb_mat_re(a, i, j)) && (!a->im || mpfr_zero_p(eb_mat_im(a, i, j)))) {
                continue;
            }
            row = bandwidth == 0 ? i : row == i || row == j ? row : EBI_NO_HUB;
            col = bandwidth == 0 ? j : col == i || col == j ? col : EBI_NO_HUB;
            bandwidth = ebi_max(bandwidth, i - j);
        }
    }
    return bandwidth > 1 ? ebi_max(row, col) : EBI_NO_HUB;
}

/* A(i, hub) = shaft phase, for a real shaft and a phase of modulus 1. All are 1 x 1. */
static void split_entry(eb_mat *shaft, eb_mat *phase, const eb_mat *a, slong i, slong hub,
                        eb_ctx *ctx)
{
    const eb_mat z = ebi_mat_entry(a, ebi_max(i, hub), ebi_min(i, hub));
    if (!z.im || ebi_mat_exponent(&z) < EBI_NEGLIGIBLE) {
        mpfr_set(shaft->re, z.re, MPFR_RNDN);
        ebi_mat_identity(phase);
        return;
    }
    ebi_vector_square(shaft, &z, ctx);
    ebi_fl_sqrt(shaft->re, shaft->re, ctx);
    (i > hub ? ebi_mat_set : ebi_mat_adjoint)(phase, &z, ctx);
    ebi_vector_divide(phase, EB_PLAIN, shaft, ctx);
}

/* W* A W is a real arrowhead for the W that moves the hub to the front and holds the phases. */
eb_status ebi_diagonalize_arrowhead(eb_mat *d, eb_mat *x, const eb_mat *a, slong hub, eb_ctx *ctx)
{
    const slong n = a->rows;
    eb_mat diagonal = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    eb_mat shaft = ebi_mat_new(n - 1, 1, EB_REAL, ctx->bits);
    eb_mat w = ebi_mat_new(n, n, eb_mat_field(a), ctx->bits);
    mpfr_set(diagonal.re, eb_mat_re(a, hub, hub), MPFR_RNDN);
    mpfr_set_ui(eb_mat_re(&w, hub, 0), 1, MPFR_RNDN);
    for (slong k = 1; k < n; k++) {
        const slong i = k - (k <= hub);
        eb_mat entry = ebi_mat_entry(&shaft, k - 1, 0);
        eb_mat phase = ebi_mat_entry(&w, i, k);
        mpfr_set(diagonal.re + k, eb_mat_re(a, i, i), MPFR_RNDN);
        split_entry(&entry, &phase, a, i, hub, ctx);
    }
    if (x) {
        *x = ebi_mat_new(n, n, eb_mat_field(a), ctx->bits);
    }
    const eb_mat block = ebi_mat_transposed(&w);
    eb_mat out = x ? ebi_mat_transposed(x) : (eb_mat){0};
    const eb_status status = eb_arrowhead_diagonalize(d, x ? &out : NULL, &diagonal, &shaft, &block,
                                                      ebi_ctx_secular(ctx), ctx);
    eb_mat_clear(&diagonal);
    eb_mat_clear(&shaft);
    eb_mat_clear(&w);
    return status;
}
