/* Which clusters are lifted, in which digits, and what becomes of them. */
#include "approximate/selected/lift.h"

#include "core/jobs.h"
#include "core/process/memory.h"
#include "multiply/multiply.h"

enum {
    EXACT_BITS = 53,
    LEAST_WIDTH = 10,
    RATE_SPARE = 2,   /* a digit is this much narrower than what LAPACK's vectors gain */
    GUARD_PLANES = 3, /* of the residual, below the last digit */
    BATCH = 256,      /* columns at a time, or fewer to fit */
    /* The number of products of digits is quadratic, so shifts take over beyond these. */
    MOST_PLANES = 400,   /* of the matrices */
    DIGITS_AN_ENTRY = 64 /* of the vectors, for each entry of A */
};

typedef struct {
    ebi_search *search;
    ebi_lift_pencil pencil;
    const slong *scale;
    eb_mat ratio;      /* of the values of (M, N) to those of (A, B); then that of N to S B S */
    double *own_basis; /* unless it is the start's */
    ebi_lifted batch;
} plan;

static slong lost_by_b(const ebi_search *s)
{
    return s->b_factor ? s->b_factor->lost : 0;
}

static slong widest_digit(const ebi_search *s, const ebi_cluster *cluster)
{
    return (slong)ebi_start_rate(s, cluster) - lost_by_b(s) - RATE_SPARE;
}

/* The last digit leaves errors along all other vectors alike, so it counts for less than an error
 * of that size along the nearest ones. */
static double guard_bits(const ebi_search *s, const ebi_cluster *cluster)
{
    return s->start.top - cluster->gap + log2((double)s->a->rows) / 2 + (double)lost_by_b(s) + 2;
}

/* Lists the clusters, and returns how many there are. */
static slong choose_clusters(ebi_lift_cluster *out, const ebi_search *s, slong bits)
{
    slong count = 0;
    for (slong i = s->first; i < s->stop; i = ebi_cluster_stop(s->owner[i])) {
        ebi_cluster *own = s->owner[i];
        const double reach = (double)bits - guard_bits(s, own);
        const double target = fmin(ebi_search_target(s, own->theta.rows), reach);
        if (own->started && own->accuracy < target && widest_digit(s, own) >= LEAST_WIDTH) {
            out[count++] = (ebi_lift_cluster){own, .size = own->theta.rows};
        }
    }
    return count;
}

/* A digit of X may be twice the base. A plane of the residual then sums so many of their products
 * with digits of half the base before it is carried. */
static void choose_digits(ebi_lift_pencil *out, const ebi_search *s,
                          const ebi_lift_cluster *clusters, slong count, slong bits)
{
    const slong parts = ebi_mat_planes(&s->start.u);
    slong width = EXACT_BITS;
    double needed = 0;
    for (const ebi_lift_cluster *c = clusters; c < clusters + count; c++) {
        const slong terms = s->a->rows + c->size * (s->b ? bits / LEAST_WIDTH : 8);
        width = ebi_min(width, (EXACT_BITS - ebi_log2_ceil(parts * terms)) / 2);
        width = ebi_min(width, widest_digit(s, c->cluster));
        /* The certificate of these often asks for more, and lifting would start anew. */
        const bool fully = c->size > 1 || (s->b && s->vectors);
        const double usual = ebi_search_target(s, c->size) + guard_bits(s, c->cluster);
        needed = fmax(needed, fully ? (double)bits : usual);
    }
    out->digits = ebi_max((slong)ceil(fmin(needed, (double)bits) / (double)width), 2);
    out->planes = out->digits + GUARD_PLANES;
    out->m = out->n = (ebi_digits){.rows = s->a->rows, .parts = parts, .width = width};
}

static void set_multiple(mpfr_ptr out, const ebi_cleared *matrix, slong exponent)
{
    ebi_round_fmpq(out, &(fmpq){*matrix->denominator, 1});
    mpfr_mul_2si(out, out, exponent, MPFR_RNDN);
}

static void set_start(plan *p, const eb_ctx *ctx)
{
    const ebi_search *s = p->search;
    const slong n = s->a->rows;
    MPFR_DECL_INIT(value, FLINT_BITS);
    p->pencil.values = ebi_alloc(n, sizeof *p->pencil.values);
    for (slong i = 0; i < n; i++) {
        mpfr_mul(value, s->start.d.re + i, p->ratio.re, MPFR_RNDN);
        p->pencil.values[i] = mpfr_get_d(value, MPFR_RNDN);
    }
    p->own_basis =
        s->b ? ebi_start_basis(s, 1 / sqrt(mpfr_get_d(p->ratio.re + 1, MPFR_RNDN)), ctx) : NULL;
    p->pencil.basis = s->b ? p->own_basis : s->start.entries;
}

/* The columns of a batch that fit beside the pencil, if these are at least `least`; else 0. */
static slong batch_that_fits(const plan *p, slong least, slong columns, const eb_ctx *ctx)
{
    const ebi_lift_pencil *pencil = &p->pencil;
    const slong n = pencil->m.rows;
    const eb_field field = eb_mat_field(&p->search->start.u);
    const double fixed =
        ebi_digits_bytes(n, n, pencil->m.parts, pencil->m.count + pencil->n.count + 2) +
        ebi_mat_bytes(n, n, field, FLINT_BITS) + ebi_mat_bytes(n, columns, field, ctx->bits);
    for (slong size = BATCH; size > 0; size /= 2) {
        const slong batch = ebi_max(ebi_min(size, columns), least);
        if (ebi_memory_fits(ctx, fixed + ebi_lift_bytes(pencil, batch))) {
            return batch;
        }
    }
    return 0;
}

/* Sets the pencil and returns the size of a batch, or 0. */
static slong prepare(plan *p, const ebi_lift_cluster *clusters, slong count, const eb_ctx *ctx)
{
    const ebi_search *s = p->search;
    ebi_lift_pencil *pencil = &p->pencil;
    const slong width = pencil->m.width;
    ebi_digits *const out[] = {&pencil->m, &pencil->n};
    ebi_cleared cleared[2] = {0};
    slong exponent[2] = {0};
    mpfr_set_ui(p->ratio.re + 1, 1, MPFR_RNDN);
    for (int k = s->b ? 1 : 0; k >= 0; k--) {
        ebi_cleared_init(cleared + k, k ? s->b : s->a, width * pencil->digits / 2);
        set_multiple(p->ratio.re + k, cleared + k, 0);
        const double top =
            s->start.top + ebi_log2_mpfr(p->ratio.re) - ebi_log2_mpfr(p->ratio.re + 1);
        exponent[k] =
            k ? -ebi_scaled_exponent(&cleared[k].matrix, p->scale) : width - 1 - (slong)ceil(top);
        set_multiple(p->ratio.re + k, cleared + k, exponent[k]);
        out[k]->count =
            ebi_digits_needed(cleared + k, p->scale, exponent[k], width, pencil->planes);
    }
    mpfr_div(p->ratio.re, p->ratio.re, p->ratio.re + 1, MPFR_RNDN);
    slong largest = 0;
    slong columns = 0;
    for (slong k = 0; k < count; k++) {
        largest = ebi_max(largest, clusters[k].size);
        columns += clusters[k].size;
    }
    const bool pays = pencil->m.count + pencil->n.count <= MOST_PLANES;
    const slong batch = pays ? batch_that_fits(p, largest, columns, ctx) : 0;
    for (int k = 0; k < (s->b ? 2 : 1); k++) {
        if (batch > 0) {
            *out[k] = ebi_digits_new(s->a->rows, s->a->rows, out[k]->parts, out[k]->count, width);
            ebi_digits_set_exact(out[k], &cleared[k].matrix, p->scale, exponent[k], ctx);
        }
        ebi_cleared_clear(cleared + k);
    }
    return batch;
}

static void scale_by(eb_mat *x, mpfr_srcptr divisor, const eb_ctx *ctx)
{
    eb_mat factors = ebi_mat_new(x->cols, 1, EB_REAL, x->bits);
    for (slong j = 0; j < x->cols; j++) {
        mpfr_ui_div(factors.re + j, 1, divisor, MPFR_RNDN);
    }
    ebi_mat_scale_columns(x, x, &factors, ctx);
    eb_mat_clear(&factors);
}

/* Rayleigh-Ritz needs no product with A, as A X is B X H. */
static void finish_cluster(slong index, const void *data, eb_ctx *ctx)
{
    const plan *p = data;
    const ebi_search *s = p->search;
    const ebi_lift_cluster *c = p->batch.clusters + index;
    const slong bits = ebi_min(c->digits * p->pencil.m.width, ctx->bits);
    const double accuracy = (double)bits - guard_bits(s, c->cluster);
    if (accuracy <= c->cluster->accuracy) {
        return;
    }
    const eb_field field = eb_mat_field(&s->start.u);
    eb_mat h = ebi_mat_new(c->size, c->size, field, ctx->bits);
    ebi_block block = {ebi_mat_new(s->a->rows, c->size, field, ctx->bits),
                       ebi_mat_new(s->a->rows, c->size, field, ctx->bits),
                       ebi_mat_new(s->a->rows, c->size, field, ctx->bits),
                       ebi_mat_new(c->size, 1, EB_REAL, ctx->bits)};
    ebi_digits_get(&h, &c->h, 0);
    scale_by(&h, p->ratio.re, ctx);
    ebi_digits_get(&block.x, &p->batch.x, c->column);
    if (s->b) {
        ebi_digits_get(&block.bx, &p->batch.nx, c->column);
        scale_by(&block.bx, p->ratio.re + 1, ctx);
    } else {
        ebi_mat_set(&block.bx, &block.x, ctx);
    }
    ebi_mul(&block.ax, EBI_SET, EB_PLAIN, &block.bx, EB_PLAIN, &h, ctx);
    if (ebi_block_ritz(&block, ctx) == c->size) {
        ebi_cluster_take(c->cluster, &block, p->scale, ctx);
        c->cluster->accuracy = accuracy;
    }
    ebi_block_clear(&block);
    eb_mat_clear(&h);
}

static eb_status lift_batches(plan *p, ebi_lift_cluster *clusters, slong count, slong batch,
                              eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (slong first = 0, end = 0; first < count && status == EB_OK; first = end) {
        slong columns = 0;
        for (; end < count && columns + clusters[end].size <= batch; end++) {
            clusters[end].column = columns;
            columns += clusters[end].size;
        }
        p->batch = (ebi_lifted){&p->pencil, clusters + first, .count = end - first};
        status = ebi_lift_clusters(&p->batch, ctx);
        if (status == EB_OK) {
            ebi_run_jobs(finish_cluster, p, end - first, 8 * columns * p->pencil.m.rows, ctx);
        }
        ebi_lifted_clear(&p->batch);
    }
    return status;
}

eb_status ebi_search_lift(ebi_search *s, eb_ctx *ctx)
{
    if (s->layout || !s->start.entries || s->a->rows < ctx->cutoff[EBI_CUTOFF_LIFT] ||
        ebi_ctx_multiply(ctx) != EB_MULTIPLY_FAST) {
        return EB_OK;
    }
    const double start = ebi_now();
    eb_ctx working = ebi_ctx_at(ctx, ebi_search_bits(s, ctx));
    ebi_lift_cluster *clusters = ebi_alloc(s->stop - s->first, sizeof *clusters);
    const slong count = choose_clusters(clusters, s, working.bits);
    plan p = {s, .scale = s->b_factor ? s->b_factor->scale : NULL,
              .ratio = ebi_mat_new(2, 1, EB_REAL, working.bits)};
    choose_digits(&p.pencil, s, clusters, count, working.bits);
    const bool affordable =
        count > 0 && p.pencil.digits <= DIGITS_AN_ENTRY * s->a->rows * s->a->rows;
    if (affordable) {
        ebi_operator_reset(&s->op, p.scale, s->a->rows);
    }
    const slong batch = affordable ? prepare(&p, clusters, count, &working) : 0;
    eb_status status = EB_OK;
    if (batch > 0) {
        set_start(&p, ctx);
        status = lift_batches(&p, clusters, count, batch, &working);
        ebi_stage(ctx, "lift selection", start);
    }
    ebi_digits_clear(&p.pencil.m);
    ebi_digits_clear(&p.pencil.n);
    flint_free(p.pencil.values);
    flint_free(p.own_basis);
    eb_mat_clear(&p.ratio);
    flint_free(clusters);
    return status;
}
