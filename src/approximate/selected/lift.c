/* Lifting the started clusters of a selection: which ones, how far, and on which pencil. */
#include "refine/lift/lift.h"

#include "approximate/selected/search.h"
#include "matrix/exact/multiple.h"

/* The products of planes are quadratic in number, so shifts take over beyond these. */
enum {
    MOST_SLICES = 320,   /* of the matrices */
    BITS_AN_ENTRY = 1300 /* of the vectors, for each entry of A */
};

static slong lost_by_b(const ebi_search *s)
{
    return s->b_factor ? s->b_factor->lost : 0;
}

/* The last digit leaves errors along all other vectors alike, so it counts for less than an error
 * of that size along the nearest ones. */
static double guard_bits(const ebi_search *s, const ebi_cluster *cluster)
{
    return s->start.top - cluster->gap + log2((double)s->a->rows) / 2 + (double)lost_by_b(s) + 2;
}

/* Lists the clusters, and sets the bits that they need, up to `most`. */
static void choose_clusters(ebi_lift_task *task, const ebi_search *s, slong most)
{
    for (slong i = s->first; i < s->stop; i = ebi_cluster_stop(s->owner[i])) {
        const ebi_cluster *own = s->owner[i];
        const slong size = own->theta.rows;
        const double guard = guard_bits(s, own);
        const double target = fmin(ebi_search_target(s, size), (double)most - guard);
        const double gain = EBI_LIFT_GAIN - fmax(s->start.top - own->gap, 0) - (double)lost_by_b(s);
        if (own->started && own->accuracy < target && size <= EBI_LIFT_MOST_SIZE &&
            gain >= EBI_LIFT_LEAST_GAIN) {
            task->clusters[task->count++] =
                (ebi_lift_cluster){own->first, size, (slong)gain, false};
            /* The certificate of these often asks for more, and lifting would start anew. */
            const bool fully = size > 1 || (s->b && s->vectors);
            task->bits =
                ebi_max(task->bits, fully ? most : ebi_min((slong)ceil(target + guard), most));
        }
    }
}

/* A new q S A S, at no more than the context's precision; `factor` is set to q. */
static eb_mat scaled_multiple(mpfr_ptr factor, const eb_exact *a, const slong *scale,
                              const eb_ctx *ctx)
{
    eb_mat m;
    fmpq_t q;
    fmpq_init(q);
    if (!ebi_exact_multiple(&m, fmpq_numref(q), a, EBI_HERMITIAN, ctx)) {
        fmpq_one(q);
        m = ebi_mat_new_large(a->rows, a->rows, ebi_exact_field(a), ctx->bits, ctx);
        ebi_exact_round(&m, NULL, a, EBI_HERMITIAN, ctx);
    }
    if (scale) {
        ebi_mat_scale_sides(&m, scale, 1, scale, 1);
    }
    ebi_round_fmpq(factor, q);
    fmpq_clear(q);
    return m;
}

/* Multiplies every entry by one number, or divides by it. */
static void multiply(eb_mat *x, mpfr_srcptr factor, bool inverse, const eb_ctx *ctx)
{
    eb_mat own = ebi_mat_new(1, 1, EB_REAL, x->bits + FLINT_BITS);
    mpfr_pow_si(own.re, factor, inverse ? -1 : 1, MPFR_RNDN);
    if (mpfr_cmp_ui(own.re, 1) != 0) {
        ebi_mat_scale_columns(x, x, &(eb_mat){.re = own.re}, ctx);
    }
    eb_mat_clear(&own);
}

static void hand_out(ebi_search *s, const ebi_lift_task *task, const eb_mat *d, const eb_mat *x,
                     const slong *scale, const eb_ctx *ctx)
{
    for (slong c = 0, column = 0; c < task->count; column += task->clusters[c++].size) {
        ebi_cluster *own = s->owner[task->clusters[c].first];
        const slong size = task->clusters[c].size;
        const double accuracy = (double)task->bits - guard_bits(s, own);
        if (task->clusters[c].lifted && accuracy > own->accuracy) {
            const ebi_block block = {ebi_mat_columns(x, column, size),
                                     .theta = eb_mat_view(d, column, 0, size, 1)};
            ebi_cluster_take(own, &block, scale, ctx);
            own->accuracy = accuracy;
        }
    }
}

/* The pencil (q S A S, p S B S) has q/p times the values, and the vectors over the root of p. */
static void lift(ebi_search *s, ebi_lift_task task, eb_ctx *ctx)
{
    const slong *scale = s->b_factor ? s->b_factor->scale : NULL;
    eb_mat factors = ebi_mat_new(2, 1, EB_REAL, ctx->bits + FLINT_BITS);
    mpfr_ptr ratio = factors.re;
    mpfr_ptr root = factors.re + 1;
    mpfr_set_ui(root, 1, MPFR_RNDN);
    ebi_operator_reset(&s->op, scale, s->a->rows);
    eb_mat a = scaled_multiple(ratio, s->a, scale, ctx);
    eb_mat b = s->b ? scaled_multiple(root, s->b, scale, ctx) : (eb_mat){0};
    mpfr_div(ratio, ratio, root, MPFR_RNDN);
    mpfr_sqrt(root, root, MPFR_RNDN);
    eb_mat values = ebi_mat_copy(&s->start.d, FLINT_BITS, ctx);
    eb_mat vectors = ebi_start_vectors(s, ctx);
    multiply(&values, ratio, false, ctx);
    multiply(&vectors, root, true, ctx);
    task.a = &a;
    task.b = s->b ? &b : NULL;
    task.values = &values;
    task.vectors = &vectors;
    eb_mat d = {0};
    eb_mat x = {0};
    if (ebi_lift_slices(task.a, task.b, task.bits) <= MOST_SLICES && ebi_lift(&d, &x, &task, ctx)) {
        multiply(&d, ratio, true, ctx);
        multiply(&x, root, false, ctx);
        hand_out(s, &task, &d, &x, scale, ctx);
    }
    eb_mat *const all[] = {&factors, &a, &b, &values, &vectors, &d, &x};
    for (size_t k = 0; k < sizeof all / sizeof(eb_mat *); k++) {
        eb_mat_clear(all[k]);
    }
}

eb_status ebi_search_lift(ebi_search *s, eb_ctx *ctx)
{
    const slong n = s->a->rows;
    if (s->layout || !s->start.entries || n < ctx->cutoff[EBI_CUTOFF_LIFT] ||
        ebi_ctx_multiply(ctx) != EB_MULTIPLY_FAST) {
        return EB_OK;
    }
    eb_ctx working = ebi_ctx_at(ctx, ebi_search_bits(s, ctx));
    ebi_lift_task task = {.clusters = ebi_alloc(s->stop - s->first, sizeof *task.clusters)};
    choose_clusters(&task, s, working.bits);
    if (task.count > 0 && task.bits / BITS_AN_ENTRY <= n * n) {
        lift(s, task, &working);
    }
    flint_free(task.clusters);
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}
