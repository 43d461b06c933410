/* Implicit QL: splitting, the choice of direction, and the bound on sweeps. */
#include "tridiagonal/ql/ql.h"

#include "tridiagonal/ql/sweep.h"

/* With T scaled to norm about 1, squares of entries above 2^LEAST_EXPONENT cannot underflow. */
enum { LEAST_EXPONENT = -(1 << 27) };

typedef struct {
    eb_mat d, e; /* e is squared when there is no Z */
    eb_mat scratch;
    ebi_ql_queue *queue; /* NULL without Z */
    slong floor;         /* off-diagonals below 2^floor are dropped whatever their neighbours */
    slong done;
    uint64_t sweeps;
} ql_state;

static slong exponent_of(mpfr_srcptr x)
{
    return mpfr_regular_p(x) ? mpfr_get_exp(x) : EBI_NO_EXPONENT;
}

static slong coupling_exponent(const ql_state *ql, const ebi_ql_block *t, slong q)
{
    const slong exponent = exponent_of(ebi_ql_e(t, q));
    return ql->queue ? exponent : exponent / 2;
}

/* |e| <= 2^-b sqrt|d d'|, by exponents. Measuring against the neighbours and not against the norm
 * keeps the small eigenvalues of a graded matrix. */
static bool negligible(const ql_state *ql, const ebi_ql_block *t, slong q, slong floor)
{
    const slong e = coupling_exponent(ql, t, q);
    const slong diagonal = exponent_of(ebi_ql_d(t, q)) + exponent_of(ebi_ql_d(t, q + 1));
    return e <= floor || 2 * (e + ql->d.bits + 1) <= diagonal;
}

/* The start of the unreduced block that ends at t->last. The split is made final. */
static slong split(const ql_state *ql, const ebi_ql_block *t, slong floor)
{
    for (slong q = t->last; q > t->first; q--) {
        if (negligible(ql, t, q - 1, floor)) {
            mpfr_set_zero(ebi_ql_e(t, q - 1), 1);
            return q;
        }
    }
    return t->first;
}

static void sweep(ql_state *ql, const ebi_ql_block *t, eb_ctx *ctx)
{
    ql->sweeps++;
    if (ql->queue) {
        const slong slot = ebi_ql_queue_push(ql->queue, t, ctx);
        ebi_ql_sweep(t, eb_mat_re(&ql->queue->cosine, 0, slot),
                     eb_mat_re(&ql->queue->sine, 0, slot), ql->scratch.re, ctx);
    } else {
        ebi_ql_sweep_root_free(t, ql->scratch.re, ctx);
    }
}

/* Sweeps until d[t->last] is an eigenvalue. Convergence is cubic, so patience runs out only where
 * rounding stalls it; then the norm of T becomes the measure, and at last the value stands. */
static void converge(ql_state *ql, const ebi_ql_block *t, eb_ctx *ctx)
{
    const slong patience = 30 + 4 * ebi_log2_ceil(ctx->bits);
    ebi_ql_block active = *t;
    for (slong sweeps = 0; !ebi_cancelled(ctx); sweeps++) {
        active.first = split(ql, &active, sweeps < patience ? ql->floor : -ctx->bits);
        if (active.first == active.last) {
            return;
        }
        if (sweeps == 2 * patience) {
            ebi_tally(ctx, "ql unconverged", 1);
            return;
        }
        sweep(ql, &active, ctx);
    }
}

/* Values converge at the small end, so that the chase runs from large entries to small ones. */
static ebi_ql_block orient(const ql_state *ql, const ebi_ql_block *t)
{
    if (t->first == t->last) {
        return *t;
    }
    const slong n = ql->d.rows;
    const slong top =
        ebi_max(exponent_of(ebi_ql_d(t, t->first)), coupling_exponent(ql, t, t->first));
    const slong bottom =
        ebi_max(exponent_of(ebi_ql_d(t, t->last)), coupling_exponent(ql, t, t->last - 1));
    if (bottom < top) {
        return *t;
    }
    return (ebi_ql_block){t->d + n - 1, t->e + n - 2, -1, n - 1 - t->last, n - 1 - t->first};
}

static void iterate(ql_state *ql, eb_ctx *ctx)
{
    const slong n = ql->d.rows;
    for (slong last = n - 1; last >= 0;) {
        ebi_ql_block block = {ql->d.re, ql->e.re, 1, 0, last};
        block.first = split(ql, &block, ql->floor);
        last = block.first - 1;
        for (block = orient(ql, &block); block.last >= block.first; block.last--) {
            if (ebi_poll(ctx, "ql", (double)ql->done++ / (double)n) != EB_OK) {
                return;
            }
            converge(ql, &block, ctx);
        }
    }
}

/* The least exponent of a nonzero entry, or 0 if that is smaller. */
static slong least_exponent(const eb_mat *v)
{
    slong least = 0;
    for (slong i = 0; i < v->rows; i++) {
        if (!mpfr_zero_p(v->re + i)) {
            least = ebi_min(least, exponent_of(v->re + i));
        }
    }
    return least;
}

void ebi_ql(eb_mat *values, eb_mat *z, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    const double start = ebi_now();
    ql_state ql = {.d = ebi_mat_copy(d, ctx->bits, ctx),
                   .e = ebi_mat_copy(e, ctx->bits, ctx),
                   .scratch = ebi_mat_new(EBI_QL_SCRATCH, 1, EB_REAL, ctx->bits)};
    const slong scale = ebi_max(ebi_mat_exponent(&ql.d), ebi_mat_exponent(&ql.e));
    ebi_mat_scale_2exp(&ql.d, -scale);
    ebi_mat_scale_2exp(&ql.e, -scale);
    const slong least = ebi_min(least_exponent(&ql.d), least_exponent(&ql.e));
    ql.floor = ebi_max(least - 2 * ctx->bits, LEAST_EXPONENT);

    if (z && z->rows > 0) {
        ebi_ql_queue queue;
        ebi_ql_queue_init(&queue, z, ctx);
        ql.queue = &queue;
        iterate(&ql, ctx);
        ebi_ql_queue_flush(&queue, ctx);
        ebi_ql_queue_clear(&queue);
    } else {
        for (slong i = 0; i < e->rows; i++) {
            ebi_fl_mul(ql.e.re + i, ql.e.re + i, ql.e.re + i, ctx);
        }
        iterate(&ql, ctx);
    }

    ebi_mat_scale_2exp(&ql.d, scale);
    ebi_mat_sort_pairs(&ql.d, z, ctx);
    ebi_mat_set(values, &ql.d, ctx);
    eb_mat_clear(&ql.d);
    eb_mat_clear(&ql.e);
    eb_mat_clear(&ql.scratch);
    ebi_tally(ctx, "ql sweeps", ql.sweeps);
    ebi_stage(ctx, "ql", start);
}

static eb_status check_real_vector(const eb_mat *v, const char *name, slong rows, eb_ctx *ctx)
{
    if (v->im) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is complex but must be real", name);
    }
    return ebi_mat_check(v, name, rows, 1, EB_REAL, ctx);
}

eb_status ebi_tridiagonal_check(const eb_mat *values, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    eb_status status = check_real_vector(d, "the diagonal", d->rows, ctx);
    if (status == EB_OK) {
        status = check_real_vector(e, "the off-diagonal", ebi_max(d->rows - 1, 0), ctx);
    }
    if (status == EB_OK) {
        status = check_real_vector(values, "the vector of values", d->rows, ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check_finite(d, "the diagonal", ctx);
    }
    return status == EB_OK ? ebi_mat_check_finite(e, "the off-diagonal", ctx) : status;
}

eb_status eb_tridiagonal_ql(eb_mat *values, eb_mat *z, const eb_mat *d, const eb_mat *e,
                            eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    double bytes = ebi_mat_bytes(d->rows, 3, EB_REAL, ctx->bits);
    eb_status status = ebi_tridiagonal_check(values, d, e, ctx);
    if (status == EB_OK && z) {
        const slong depth = ebi_ql_queue_depth(z, ctx);
        bytes += ebi_mat_bytes(d->rows, 2 * depth, EB_REAL, ctx->bits) +
                 ebi_mat_bytes(z->rows, 4 * depth, eb_mat_field(z), z->bits);
        status = ebi_mat_check(z, "Z", z->rows, d->rows, EB_REAL, ctx);
    }
    if (status == EB_OK && z) {
        status = ebi_mat_check_finite(z, "Z", ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_memory(ctx, bytes, "QL");
    }
    if (status == EB_OK) {
        ebi_ql(values, z, d, e, ctx);
    }
    return ebi_leave(caller, status, ctx);
}
