/* Carries the rotations of QL to Z: one by one, or gathered into blocks for the fast product. */
#include "core/jobs.h"
#include "multiply/multiply.h"
#include "tridiagonal/ql/sweep.h"

/* Z goes through many products, and the errors of their fixed-point operands add up. */
enum { GUARD_BITS = 8 };

/* The rotations with low <= position + sweep < high. A rotation shares a column only with earlier
 * ones whose sum is no larger, so windows may be applied one after another. */
typedef struct {
    slong low, high;
} window;

slong ebi_ql_queue_depth(const eb_mat *z, const eb_ctx *ctx)
{
    const slong cutoff = ctx->cutoff[EBI_CUTOFF_QL_BLOCK];
    const bool blocked = ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST &&
                         z->rows * ebi_mat_planes(z) >= cutoff && z->cols >= cutoff;
    /* Forming a block costs about `depth` rows' worth of rotations, and converting its operands
     * rows / depth: the sum is least near the square root. */
    return blocked ? ebi_max((slong)n_sqrt((ulong)(z->rows * ebi_mat_planes(z))), 2) : 1;
}

void ebi_ql_queue_init(ebi_ql_queue *queue, eb_mat *z, const eb_ctx *ctx)
{
    const slong depth = ebi_ql_queue_depth(z, ctx);
    *queue = (ebi_ql_queue){.z = z,
                            .cosine = ebi_mat_new(z->cols, depth, EB_REAL, ctx->bits),
                            .sine = ebi_mat_new(z->cols, depth, EB_REAL, ctx->bits),
                            .first = ebi_alloc(depth, sizeof(slong)),
                            .last = ebi_alloc(depth, sizeof(slong))};
}

void ebi_ql_queue_clear(ebi_ql_queue *queue)
{
    eb_mat_clear(&queue->cosine);
    eb_mat_clear(&queue->sine);
    flint_free(queue->first);
    flint_free(queue->last);
}

static slong column_at(const ebi_ql_queue *queue, slong position)
{
    return queue->step > 0 ? position : queue->z->cols - 1 - position;
}

/* The positions of a sweep's rotations inside `w`. */
static window positions(const ebi_ql_queue *queue, slong sweep, window w)
{
    return (window){ebi_max(queue->first[sweep], w.low - sweep),
                    ebi_min(queue->last[sweep], w.high - sweep)};
}

/* (x, y) = (c x + s y, c y - s x) on columns j and k. Returns the number of pairs not both zero. */
static slong rotate(const eb_mat *a, slong j, slong k, mpfr_srcptr c, mpfr_srcptr s, mpfr_ptr work,
                    const eb_ctx *ctx)
{
    slong pairs = 0;
    for (int plane = 0; plane < ebi_mat_planes(a); plane++) {
        const eb_mat part = ebi_mat_plane(a, plane);
        for (slong i = 0; i < a->rows; i++) {
            mpfr_ptr x = eb_mat_re(&part, i, j);
            mpfr_ptr y = eb_mat_re(&part, i, k);
            if (mpfr_zero_p(x) && mpfr_zero_p(y)) {
                continue;
            }
            ebi_rounded(mpfr_mul, work, c, x, ctx);
            ebi_rounded(mpfr_mul, work + 1, s, y, ctx);
            ebi_rounded(mpfr_mul, work + 2, c, y, ctx);
            ebi_rounded(mpfr_mul, work + 3, s, x, ctx);
            ebi_rounded(mpfr_add, x, work, work + 1, ctx);
            ebi_rounded(mpfr_sub, y, work + 2, work + 3, ctx);
            pairs++;
        }
    }
    return pairs;
}

/* Applies the window to `a`, whose column 0 stands for column `offset` of Z. */
static slong rotate_window(const eb_mat *a, slong offset, const ebi_ql_queue *queue, window w,
                           const eb_ctx *ctx)
{
    eb_mat work = ebi_mat_new(4, 1, EB_REAL, queue->cosine.bits);
    slong pairs = 0;
    for (slong sweep = 0; sweep < queue->sweeps; sweep++) {
        const window range = positions(queue, sweep, w);
        for (slong q = range.low; q < range.high; q++) {
            const slong j = column_at(queue, q) - offset;
            pairs += rotate(a, j, j + queue->step, eb_mat_re(&queue->cosine, q, sweep),
                            eb_mat_re(&queue->sine, q, sweep), work.re, ctx);
        }
    }
    eb_mat_clear(&work);
    return pairs;
}

/* Rows are independent, so the result does not depend on how threads share them. */
static void rotate_rows(const eb_mat *a, slong offset, const ebi_ql_queue *queue, window w,
                        slong rotations, const eb_ctx *ctx)
{
    const slong shares = ebi_min(ebi_threads_for(ctx, 6 * rotations * a->rows, ctx->bits), a->rows);
    slong pairs = 0;
#pragma omp parallel for num_threads((int)shares) if (shares > 1) reduction(+ : pairs)
    for (slong share = 0; share < shares; share++) {
        EBI_WORKER;
        const slong top = a->rows * share / shares;
        const eb_mat rows = eb_mat_view(a, top, 0, a->rows * (share + 1) / shares - top, a->cols);
        pairs += rotate_window(&rows, offset, queue, w, ctx);
    }
    ebi_count(ctx, EB_COUNT_MUL, 4 * pairs, ctx->bits);
    ebi_count(ctx, EB_COUNT_ADD, 2 * pairs, ctx->bits);
}

static void apply_window(const ebi_ql_queue *queue, window w, eb_ctx *ctx)
{
    window span = {queue->z->cols, 0};
    slong rotations = 0;
    for (slong sweep = 0; sweep < queue->sweeps; sweep++) {
        const window range = positions(queue, sweep, w);
        if (range.low < range.high) {
            span = (window){ebi_min(span.low, range.low), ebi_max(span.high, range.high)};
            rotations += range.high - range.low;
        }
    }
    if (rotations == 0) {
        return;
    }
    const slong width = span.high - span.low + 1;
    const slong offset = ebi_min(column_at(queue, span.low), column_at(queue, span.high));
    eb_mat columns = ebi_mat_columns(queue->z, offset, width);
    /* The product converts every entry, which one rotation per column does not repay. */
    if (rotations <= width) {
        rotate_rows(&columns, offset, queue, w, rotations, ctx);
        return;
    }
    eb_mat block = ebi_mat_new(width, width, EB_REAL, ctx->bits);
    eb_mat before = ebi_mat_copy(&columns, columns.bits, ctx);
    ebi_mat_identity(&block);
    rotate_rows(&block, offset, queue, w, rotations, ctx);
    const ebi_product how = {.accuracy = ctx->bits + GUARD_BITS};
    ebi_multiply(&columns, &before, &block, &how, ctx);
    ebi_tally(ctx, "ql blocks", 1);
    eb_mat_clear(&before);
    eb_mat_clear(&block);
}

void ebi_ql_queue_flush(ebi_ql_queue *queue, eb_ctx *ctx)
{
    const slong end = queue->z->cols + queue->sweeps;
    const slong stride = queue->sweeps > 1 ? queue->cosine.cols : end;
    for (slong low = 0; low < end; low += stride) {
        apply_window(queue, (window){low, low + stride}, ctx);
    }
    queue->sweeps = 0;
}

slong ebi_ql_queue_push(ebi_ql_queue *queue, const ebi_ql_block *t, eb_ctx *ctx)
{
    if (queue->sweeps == queue->cosine.cols || queue->step != t->step) {
        ebi_ql_queue_flush(queue, ctx);
    }
    queue->step = t->step;
    queue->first[queue->sweeps] = t->first;
    queue->last[queue->sweeps] = t->last;
    return queue->sweeps++;
}
