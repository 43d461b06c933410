/* The correction X += X E, from W = X* (B X D - A X). */
#include "core/jobs.h"
#include "limbs/truncate.h"
#include "multiply/multiply.h"
#include "refine/step.h"

static void scale_entry(const eb_mat *w, slong i, slong j, mpfr_srcptr factor)
{
    ebi_mul_truncated(eb_mat_re(w, i, j), eb_mat_re(w, i, j), factor);
    if (w->im) {
        ebi_mul_truncated(eb_mat_im(w, i, j), eb_mat_im(w, i, j), factor);
    }
}

/* Between clusters: E(i, j) = W(i, j) / (d(i) - d(j)). */
static void divide_by_gaps(eb_mat *w, const eb_mat *d, const slong *end, const eb_ctx *ctx)
{
    const slong n = w->cols;
    const int threads = ebi_threads_for(ctx, n * n, w->bits);
    slong pairs = 0;
#pragma omp parallel num_threads(threads) if (threads > 1) reduction(+ : pairs)
    {
        EBI_WORKER;
        eb_mat scratch = ebi_mat_new(2, 1, EB_REAL, w->bits);
        mpfr_ptr factor = scratch.re;
        mpfr_ptr one = scratch.re + 1;
        mpfr_set_ui(one, 1, MPFR_RNDN);
#pragma omp for schedule(static, 8)
        for (slong j = 0; j < n; j++) {
            for (slong i = end[j]; i < n; i++) {
                mpfr_sub(factor, d->re + i, d->re + j, MPFR_RNDZ);
                mpfr_div(factor, one, factor, MPFR_RNDZ);
                scale_entry(w, i, j, factor);
                mpfr_neg(factor, factor, MPFR_RNDN);
                scale_entry(w, j, i, factor);
            }
            pairs += n - end[j];
        }
        eb_mat_clear(&scratch);
    }
    ebi_count(ctx, EB_COUNT_ADD, pairs, w->bits);
    ebi_count(ctx, EB_COUNT_DIV, pairs, w->bits);
    ebi_count(ctx, EB_COUNT_MUL, 2 * pairs * ebi_mat_planes(w), w->bits);
}

/* For a cluster of one: d(j) becomes the Rayleigh quotient, and E(j, j) = (1 - x(j)* B x(j)) / 2.
 */
static void correct_isolated(eb_mat *d, eb_mat *w, const eb_mat *x, const eb_mat *bx,
                             const slong *end, const eb_ctx *ctx)
{
    const slong n = x->cols;
    const int threads = ebi_threads_for(ctx, n * n, d->bits);
    slong terms = 0;
#pragma omp parallel for num_threads(threads) if (threads > 1) reduction(+ : terms)
    for (slong j = 0; j < n; j++) {
        EBI_WORKER;
        if (end[j] != j + 1 || (j > 0 && end[j - 1] != j)) {
            continue;
        }
        mpfr_sub(d->re + j, d->re + j, eb_mat_re(w, j, j), MPFR_RNDN);
        const eb_mat column = ebi_mat_columns(x, j, 1);
        const eb_mat image = ebi_mat_columns(bx, j, 1);
        arb_t defect;
        arb_init(defect);
        ebi_mat_dot_real(defect, &column, bx == x ? &column : &image, d->bits);
        arb_sub_ui(defect, defect, 1, w->bits);
        arb_mul_2exp_si(defect, defect, -1);
        arb_neg(defect, defect);
        arf_get_mpfr(eb_mat_re(w, j, j), arb_midref(defect), MPFR_RNDN);
        if (w->im) {
            mpfr_set_zero(eb_mat_im(w, j, j), 1);
        }
        arb_clear(defect);
        terms += n * ebi_mat_planes(x);
    }
    ebi_count(ctx, EB_COUNT_ADD, terms, d->bits);
    ebi_count(ctx, EB_COUNT_MUL, terms, d->bits);
}

/* rotation[j] belongs to the cluster that starts at column j. */
static void solve_clusters(eb_mat *rotation, eb_mat *d, eb_mat *w, const eb_mat *x,
                           const eb_mat *bx, const ebi_refine_plan *plan, eb_ctx *ctx)
{
    for (slong j = 0; j < x->cols && !ebi_cancelled(ctx); j = plan->end[j]) {
        const slong size = plan->end[j] - j;
        if (size > 1) {
            eb_mat values = eb_mat_view(d, j, 0, size, 1);
            eb_mat block = eb_mat_view(w, j, j, size, size);
            const eb_mat columns = ebi_mat_columns(x, j, size);
            const eb_mat images = ebi_mat_columns(bx, j, size);
            rotation[j] = ebi_refine_cluster(&values, &block, &columns, &images, plan, ctx);
        }
    }
}

/* Only the residual needed the full length: W and X E need just the bits being gained. */
slong ebi_refine_correct(eb_mat *d, eb_mat *x, const eb_mat *bx, eb_mat *r,
                         const ebi_refine_plan *plan, eb_ctx *ctx)
{
    const slong n = x->cols;
    const slong bits = plan->aim + plan->guard;
    const slong gained = ebi_min(ebi_max(plan->aim - plan->known, 0) + plan->guard, bits);
    eb_mat w = ebi_mat_new_large(n, n, eb_mat_field(x), ebi_min(ebi_max(gained, 16), bits), ctx);
    ebi_mul(&w, EBI_SET, EB_ADJOINT, x, EB_PLAIN, r, ctx);

    eb_mat *rotation = ebi_alloc(n, sizeof *rotation);
    divide_by_gaps(&w, d, plan->end, ctx);
    ebi_mat_set_bits(d, bits, ctx);
    correct_isolated(d, &w, x, bx, plan->end, ctx);
    solve_clusters(rotation, d, &w, x, bx, plan, ctx);
    const slong size = ebi_column_exponent(&w, ctx);

    /* The next X takes over the storage of R, which is at least as long. */
    ebi_mat_set(r, x, ctx);
    const slong accuracy = ebi_min(ebi_max(bits + size, 2), bits);
    ebi_multiply(r, x, &w, &(ebi_product){.update = EBI_ADD, .accuracy = accuracy}, ctx);
    eb_mat_clear(&w);
    eb_mat_clear(x);
    *x = *r;
    *r = (eb_mat){0};
    for (slong j = 0; j < n; j++) {
        eb_mat columns = ebi_mat_columns(x, j, rotation[j].cols);
        ebi_refine_rotate(&columns, rotation + j, ctx);
    }
    flint_free(rotation);
    ebi_mat_sort_pairs(d, x, ctx);
    return ebi_min(plan->known - size, plan->aim);
}
