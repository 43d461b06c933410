/* Y diagonalizes N = X* X and M = Y* D^-1 Y = X* (L D L*)^-1 X at once, and a step is Y += Y E.
 * While it runs, d holds the diagonal of M: the reciprocals of the eigenvalues, ascending. Accuracy
 * is counted in bits of N - I and of V* J V, which is M scaled to a diagonal near 1. */
#include "refine/graded.h"

#include "matrix/scaled.h"
#include "multiply/multiply.h"
#include "refine/step.h"

enum {
    MAX_STEPS = 64,
    START = 48,       /* the bits expected of the start */
    SURE_START = 32,  /* and those that it is trusted to have unmeasured */
    LEAST_KNOWN = 12, /* fewer are beyond a first-order step */
    OVERLAP = 8       /* by which a step goes past half of the next one's aim */
};

typedef struct {
    ebi_refine_plan plan;
    slong *half; /* column j of V is scaled by 2^half[j] */
    eb_mat v, n, m;
} step;

/* -log2 of the distance from d(j) to d(j + 1), over the larger. */
static slong gap_bits(const eb_mat *d, slong j)
{
    const slong larger = ebi_max(mpfr_get_exp(d->re + j), mpfr_get_exp(d->re + j + 1));
    return larger - ebi_refine_gap_exponent(d, j);
}

/* Chooses the clusters, and returns the bits of the least gap. */
static slong find_clusters(ebi_refine_plan *plan, const eb_mat *d)
{
    slong most = 0;
    plan->end[d->rows - 1] = d->rows;
    for (slong j = d->rows - 2; j >= 0; j--) {
        const slong gap = gap_bits(d, j);
        plan->end[j] = gap > plan->known / 3 ? plan->end[j + 1] : j + 1;
        most = ebi_max(most, gap);
    }
    return most;
}

static void scale_v(step *s, const ebi_graded_pairs *p, const eb_ctx *ctx)
{
    for (slong j = 0; j < p->d.rows; j++) {
        s->half[j] = -mpfr_get_exp(p->d.re + j) / 2;
    }
    eb_mat_clear(&s->v);
    s->v = ebi_mat_copy(&p->y, p->y.bits, ctx);
    ebi_mat_scale_sides(&s->v, p->size, -1, s->half, 1);
}

/* Sets n to N - I, m to M without its diagonal, and d to the Rayleigh quotients. Returns the
 * accuracy. */
static slong measure(step *s, ebi_graded_pairs *p, eb_ctx *ctx)
{
    const slong n = p->y.rows;
    const ebi_product gram = {.op_a = EB_ADJOINT, .lower = true};
    eb_mat x = ebi_mat_new_large(n, n, eb_mat_field(&p->y), ctx->bits, ctx);
    s->n = ebi_mat_new_large(n, n, eb_mat_field(&x), ctx->bits, ctx);
    s->m = ebi_mat_new_large(n, n, eb_mat_field(&x), ctx->bits, ctx);
    ebi_mul(&x, EBI_SET, EB_PLAIN, &p->l, EB_PLAIN, &p->y, ctx);
    ebi_multiply(&s->n, &x, &x, &gram, ctx);
    eb_mat signed_rows = ebi_mat_transposed(&x);
    const eb_mat rows = ebi_mat_transposed(&s->v);
    ebi_mat_scale_columns(&signed_rows, &rows, p->sign, ctx);
    ebi_multiply(&s->m, &s->v, &x, &gram, ctx);
    eb_mat_clear(&x);
    ebi_mat_mirror_lower(&s->n, ctx);
    ebi_mat_mirror_lower(&s->m, ctx);

    ebi_mat_set_bits(&p->d, ctx->bits, ctx);
    for (slong j = 0; j < n; j++) {
        mpfr_ptr square = eb_mat_re(&s->n, j, j);
        ebi_fl_div(p->d.re + j, eb_mat_re(&s->m, j, j), square, ctx);
        mpfr_mul_2si(p->d.re + j, p->d.re + j, -2 * s->half[j], MPFR_RNDN);
        mpfr_sub_ui(square, square, 1, MPFR_RNDN);
        mpfr_set_zero(eb_mat_re(&s->m, j, j), 1);
    }
    const slong known = -ebi_max(ebi_norm_exponent(&s->n), ebi_norm_exponent(&s->m));
    ebi_mat_scale_sides(&s->m, s->half, -1, s->half, -1);
    return ebi_min(known, s->plan.aim);
}

/* Replaces m by M - N diag(d), and sets E(i, j) to that over d(j) - d(i) between clusters, and to
 * -(N - I)(i, j) / 2 within one. */
static void solve_correction(eb_mat *e, step *s, const eb_mat *d, const eb_ctx *ctx)
{
    eb_mat gap = ebi_mat_new(1, 1, EB_REAL, e->bits);
    ebi_mat_scale_columns(e, &s->n, d, ctx);
    ebi_mat_sub(&s->m, &s->m, e, ctx);
    for (int p = 0; p < ebi_mat_planes(e); p++) {
        const eb_mat out = ebi_mat_plane(e, p);
        const eb_mat m = ebi_mat_plane(&s->m, p);
        const eb_mat n = ebi_mat_plane(&s->n, p);
        for (slong j = 0; j < e->cols; j++) {
            for (slong i = 0; i < e->rows; i++) {
                if (s->plan.end[i] == s->plan.end[j]) {
                    mpfr_div_si(eb_mat_re(&out, i, j), eb_mat_re(&n, i, j), -2, MPFR_RNDN);
                } else {
                    ebi_fl_sub(gap.re, d->re + j, d->re + i, ctx);
                    ebi_fl_div(eb_mat_re(&out, i, j), eb_mat_re(&m, i, j), gap.re, ctx);
                }
            }
        }
    }
    eb_mat_clear(&gap);
}

/* Y += Y E, each entry from the product in the form, Y or V, in which it is the larger. Consumes E,
 * and returns the exponent of its norm in the two forms. */
static slong apply_correction(ebi_graded_pairs *p, const step *s, eb_mat *e, eb_ctx *ctx)
{
    const slong n = e->rows;
    eb_mat change[2] = {ebi_mat_new_large(n, n, eb_mat_field(e), e->bits, ctx),
                        ebi_mat_new_large(n, n, eb_mat_field(e), e->bits, ctx)};
    slong size = EBI_NO_EXPONENT;
    for (int form = 0; form < 2; form++) {
        if (form) {
            ebi_mat_scale_sides(e, s->half, -1, s->half, 1);
        }
        size = ebi_max(size, ebi_norm_exponent(e));
        const ebi_product how = {.accuracy = ebi_min(ebi_max(ctx->bits + size, 2), e->bits)};
        ebi_multiply(change + form, form ? &s->v : &p->y, e, &how, ctx);
    }
    ebi_mat_scale_sides(change + 1, p->size, 1, s->half, -1);
    ebi_mat_set_bits(&p->y, ctx->bits, ctx);
    for (slong j = 0; j < n; j++) {
        for (slong i = 0; i < n; i++) {
            const eb_mat *from = change + (p->size[i] < s->half[j]);
            ebi_fl_add(eb_mat_re(&p->y, i, j), eb_mat_re(&p->y, i, j), eb_mat_re(from, i, j), ctx);
            if (e->im) {
                ebi_fl_add(eb_mat_im(&p->y, i, j), eb_mat_im(&p->y, i, j), eb_mat_im(from, i, j),
                           ctx);
            }
        }
    }
    eb_mat_clear(change);
    eb_mat_clear(change + 1);
    eb_mat_clear(e);
    return size;
}

/* Rayleigh-Ritz within each cluster, where the corrected M is the Hermitian part of m. */
static void rotate_clusters(ebi_graded_pairs *p, step *s, eb_ctx *ctx)
{
    for (slong j = 0; j < p->d.rows && !ebi_cancelled(ctx); j = s->plan.end[j]) {
        const slong k = s->plan.end[j] - j;
        if (k == 1) {
            continue;
        }
        eb_mat values = eb_mat_view(&p->d, j, 0, k, 1);
        eb_mat columns = ebi_mat_columns(&p->y, j, k);
        const eb_mat block = eb_mat_view(&s->m, j, j, k, k);
        eb_mat m = ebi_mat_new(k, k, eb_mat_field(&block), ctx->bits);
        eb_mat diagonal = ebi_mat_diagonal(&m, 0);
        ebi_mat_adjoint(&m, &block, ctx);
        ebi_mat_add(&m, &m, &block, ctx);
        ebi_mat_scale_2exp(&m, -1);
        ebi_mat_zero(&diagonal);
        s->plan.scale = ebi_mat_exponent(&values);
        eb_mat rotation = ebi_refine_rotation(&values, &m, &s->plan, ctx);
        ebi_refine_rotate(&columns, &rotation, ctx);
        eb_mat_clear(&m);
    }
}

/* One step from plan.known towards plan.aim. Returns the accuracy reached, or 0 if it fails. */
static slong advance(step *s, ebi_graded_pairs *p, eb_ctx *ctx)
{
    ebi_refine_plan *plan = &s->plan;
    scale_v(s, p, ctx);
    const slong growth = ebi_max(ebi_mat_exponent(&p->y), ebi_mat_exponent(&s->v));
    plan->guard = 2 * (ebi_log2_ceil(p->d.rows) + ebi_max(growth, 0)) + 2;
    eb_ctx run = ebi_ctx_at(ctx, plan->aim + plan->guard);
    plan->known = measure(s, p, &run);
    slong reached = 0;
    if (plan->known == plan->aim) {
        reached = plan->aim;
    } else if (plan->known >= LEAST_KNOWN && !ebi_cancelled(ctx)) {
        const slong lost = ebi_min(find_clusters(plan, &p->d), plan->known / 3);
        eb_mat e = ebi_mat_new_large(s->m.rows, s->m.cols, eb_mat_field(&s->m),
                                     run.bits - plan->known + lost, ctx);
        solve_correction(&e, s, &p->d, &run);
        const slong size = -apply_correction(p, s, &e, &run);
        rotate_clusters(p, s, &run);
        reached = ebi_min(size + ebi_min(size, plan->known), plan->aim);
    }
    ebi_mat_sort_pairs(&p->d, &p->y, ctx);
    eb_mat_clear(&s->n);
    eb_mat_clear(&s->m);
    ebi_tally(ctx, "graded steps", 1);
    return reached;
}

/* Inverts and sorts. False if a value is zero or not finite. */
static bool invert(ebi_graded_pairs *p, const eb_ctx *ctx)
{
    for (slong j = 0; j < p->d.rows; j++) {
        if (!mpfr_regular_p(p->d.re + j)) {
            return false;
        }
        mpfr_ui_div(p->d.re + j, 1, p->d.re + j, MPFR_RNDN);
    }
    ebi_mat_sort_pairs(&p->d, &p->y, ctx);
    return true;
}

bool ebi_graded_refine(ebi_graded_pairs *p, slong target, bool vectors, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = p->d.rows;
    step s = {.plan.end = ebi_alloc(n, sizeof(slong)), .half = ebi_alloc(n, sizeof(slong))};
    bool converged = false;
    slong known = invert(p, ctx) ? START : 0;
    for (int steps = 0; steps < MAX_STEPS && known >= LEAST_KNOWN; steps++) {
        /* A value is off by the square of the error over its gap, once that gap shows. */
        const slong gap = find_clusters(&s.plan, &p->d);
        const bool halved = !vectors && gap + OVERLAP < known;
        s.plan.aim = halved ? ebi_min((target + gap) / 2 + 1, target) : target;
        s.plan.aim = ebi_max(s.plan.aim, SURE_START);
        converged = (steps > 0 ? known : SURE_START) >= s.plan.aim;
        if (converged || ebi_poll(ctx, "refine", (double)known / (double)target) != EB_OK) {
            break;
        }
        while (s.plan.aim > 2 * known + OVERLAP) {
            s.plan.aim = s.plan.aim / 2 + OVERLAP;
        }
        known = advance(&s, p, ctx);
    }
    eb_mat_clear(&s.v);
    flint_free(s.plan.end);
    flint_free(s.half);
    ebi_stage(ctx, "graded refine", start);
    return converged && invert(p, ctx);
}
