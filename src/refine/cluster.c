/* Rayleigh-Ritz within one cluster, by refinement of a smaller problem. */
#include "multiply/multiply.h"
#include "refine/step.h"

/* The lower triangle of m = Y* A Y for Y = X (I + F), to first order in F and W:
 * m(i, j) = (d(i) - d(j)) F(i, j) - W(i, j), plus d(i) on the diagonal, which is left out here. */
static void project(eb_mat *m, const eb_mat *f, const eb_mat *w, const eb_mat *d, eb_ctx *ctx)
{
    eb_mat difference = ebi_mat_new(1, 1, EB_REAL, m->bits);
    for (slong j = 0; j < m->cols; j++) {
        for (slong i = j; i < m->rows; i++) {
            ebi_fl_sub(difference.re, eb_mat_re(d, i, 0), eb_mat_re(d, j, 0), ctx);
            ebi_fl_mul(eb_mat_re(m, i, j), difference.re, eb_mat_re(f, i, j), ctx);
            if (m->im) {
                ebi_fl_mul(eb_mat_im(m, i, j), difference.re, eb_mat_im(f, i, j), ctx);
            }
        }
    }
    ebi_mat_sub(m, m, w, ctx);
    ebi_mat_mirror_lower(m, ctx);
    eb_mat_clear(&difference);
}

/* Shifting by the mean spreads the spectrum over the whole norm, so every cluster of the small
 * problem is smaller. */
eb_mat ebi_refine_rotation(eb_mat *d, eb_mat *m, const ebi_refine_plan *plan, eb_ctx *ctx)
{
    if (ebi_norm_exponent(m) <= plan->scale - plan->aim) {
        return (eb_mat){0};
    }
    ebi_tally(ctx, "refine clusters", 1);
    const slong k = d->rows;
    eb_mat mean = ebi_mat_new(1, 1, EB_REAL, d->bits);
    for (slong i = 0; i < k; i++) {
        ebi_fl_add(mean.re, mean.re, eb_mat_re(d, i, 0), ctx);
    }
    mpfr_div_si(mean.re, mean.re, k, MPFR_RNDN);
    for (slong i = 0; i < k; i++) {
        ebi_fl_sub(eb_mat_re(m, i, i), eb_mat_re(d, i, 0), mean.re, ctx);
    }
    const slong needed = plan->aim + plan->guard - (plan->scale - ebi_norm_exponent(m));
    eb_ctx small = ebi_ctx_at(ctx, ebi_max(ebi_min(ebi_max(needed, 53), d->bits - 1), 2));
    small.progress = NULL;
    eb_mat values = {0};
    eb_mat vectors = {0};
    if (ebi_refine(&values, &vectors, m, EBI_REFINE_VECTORS, &small) == EB_OK) {
        small.bits = d->bits;
        ebi_orthonormalize(&vectors, &small);
        for (slong i = 0; i < k; i++) {
            ebi_fl_add(eb_mat_re(d, i, 0), mean.re, values.re + i, ctx);
        }
    } else {
        eb_mat_clear(&vectors);
    }
    eb_mat_clear(&values);
    eb_mat_clear(&mean);
    return vectors;
}

eb_mat ebi_refine_cluster(eb_mat *d, eb_mat *w, const eb_mat *x, const eb_mat *bx,
                          const ebi_refine_plan *plan, eb_ctx *ctx)
{
    const slong k = d->rows;
    eb_mat f = ebi_mat_new(k, k, eb_mat_field(x), w->bits);
    eb_mat m = ebi_mat_new(k, k, eb_mat_field(x), d->bits);
    ebi_half_defect(&f, x, bx, d->bits, ctx);
    project(&m, &f, w, d, ctx);
    ebi_mat_set(w, &f, ctx);
    eb_mat_clear(&f);

    eb_mat diagonal = ebi_mat_diagonal(&m, 0);
    diagonal.im = NULL;
    ebi_mat_add(d, d, &diagonal, ctx);
    ebi_mat_zero(&diagonal);
    const eb_mat rotation = ebi_refine_rotation(d, &m, plan, ctx);
    eb_mat_clear(&m);
    return rotation;
}

void ebi_refine_rotate(eb_mat *columns, eb_mat *rotation, eb_ctx *ctx)
{
    if (rotation->cols > 0) {
        eb_mat before = ebi_mat_copy(columns, columns->bits, ctx);
        ebi_mul(columns, EBI_SET, EB_PLAIN, &before, EB_PLAIN, rotation, ctx);
        eb_mat_clear(&before);
        eb_mat_clear(rotation);
    }
}
