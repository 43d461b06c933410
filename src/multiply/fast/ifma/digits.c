/* The IFMA kernel for short numbers: a truncated schoolbook product on 52-bit digits. */
#include "multiply/fast/ifma/chunks.h"

#ifdef EBI_HAVE_IFMA

/* A chunk has about RUN vectors, so that two fit in the first-level cache. A step computes up to
 * SIDE x SIDE tiles, whose sums and chunks fit in the second. */
enum { RUN = 320, MOST_DIGITS = 500, SIDE = 8 };

/* The operand with fewer lines is packed whole. A step packs `side` panels of the other. */
typedef struct {
    ebi_chunking plan;
    ebi_panels a, b;
    bool whole_a;
    ebi_sums sums;
    slong side, tile_size, sums_size, room_size;
    ebi_lanes *room;
} work;

static ebi_chunking make_plan(const ebi_job *job)
{
    const slong guard = 1 + ebi_log2_ceil(ebi_max(job->accuracy / EBI_DIGIT + 1, 2));
    const slong kept = ebi_ceil_div(job->accuracy + guard, EBI_DIGIT);
    const slong headroom = ebi_real_products(job) == 3 ? 2 : 1;
    const slong a = ebi_min(ebi_ceil_div(job->a.bits + headroom, EBI_DIGIT), kept);
    const slong b = ebi_min(ebi_ceil_div(job->b.bits + headroom, EBI_DIGIT), kept);
    const slong k = ebi_job_inner(job);
    const slong chunks =
        k * (a + b) <= 2L * RUN ? 1 : ebi_ceil_div(k, ebi_max(2L * RUN / (a + b), 1));
    return (ebi_chunking){
        {a, b, ebi_max(a + b - kept, 0)}, headroom, ebi_ceil_div(k, chunks), chunks, k};
}

static void pack_whole(const void *data, slong index, int thread)
{
    (void)thread;
    const work *w = data;
    ebi_pack_chunk(&w->plan, w->whole_a ? &w->a : &w->b, index);
}

/* Adds chunk c of each real product to tile (i, j). */
static EBI_IFMA void add_chunk(ebi_lanes *sum, const work *w, slong i, slong j, slong c)
{
    if (ebi_chunk_is_zero(&w->plan, &w->a, i, c) || ebi_chunk_is_zero(&w->plan, &w->b, j, c)) {
        return;
    }
    for (slong r = 0; r < ebi_real_products(w->sums.job); r++) {
        ebi_tile_add(
            sum + r * w->sums.size * EBI_LANES,
            ebi_chunk(&w->plan, &w->a, i, c) + (w->a.planes == 1 ? 0 : r) * w->a.chunk_size,
            ebi_chunk(&w->plan, &w->b, j, c) + (w->b.planes == 1 ? 0 : r) * w->b.chunk_size,
            ebi_chunk_length(&w->plan, c), &w->plan.cut);
    }
}

static EBI_IFMA slong store_tile(const work *w, ebi_lanes *sum, slong i, slong j, ebi_lanes *spare)
{
    const ebi_job *job = w->sums.job;
    const slong size = w->sums.size * EBI_LANES;
    for (slong d = 0; ebi_real_products(job) == 3 && d < size; d++) {
        const ebi_lanes re = sum[d] - sum[size + d];
        sum[size + d] = sum[2 * size + d] - sum[size + d] - sum[d];
        sum[d] = re;
    }
    const ebi_lanes tops = ebi_line_tops(&job->a, i * EBI_LANES);
    slong rounding = EBI_EXACT;
    for (int part = 0; part < ebi_mat_planes(&job->c); part++) {
        for (slong col = 0; col < ebi_min(EBI_LANES, job->c.cols - j * EBI_LANES); col++) {
            rounding =
                ebi_max(rounding, ebi_lanes_store(&w->sums, sum + part * size + col, tops,
                                                  i * EBI_LANES, j * EBI_LANES + col, part, spare));
        }
    }
    return rounding;
}

static EBI_IFMA slong multiply_block(const work *w, slong top, slong left, ebi_lanes *spare)
{
    const ebi_job *job = w->sums.job;
    const slong bottom = ebi_min(top + w->side, w->a.end);
    const slong right = ebi_min(left + w->side, w->b.end);
    const slong chunks = w->plan.chunks;
    slong rounding = EBI_EXACT;
    for (slong c = 0; c < chunks; c++) {
        ebi_lanes *sum = spare + ebi_lanes_spare(&w->sums);
        for (slong j = left; j < right; j++) {
            for (slong i = job->lower ? ebi_max(top, j) : top; i < bottom; i++) {
                if (c == 0) {
                    memset(sum, 0, (size_t)w->tile_size * sizeof *sum);
                }
                add_chunk(sum, w, i, j, c);
                if (c == chunks - 1) {
                    rounding = ebi_max(rounding, store_tile(w, sum, i, j, spare));
                }
                sum += chunks > 1 ? w->tile_size : 0;
            }
        }
    }
    return rounding;
}

static slong multiply_group(const void *data, slong index, int thread)
{
    work w = *(const work *)data;
    ebi_panels *group = w.whole_a ? &w.b : &w.a;
    ebi_lanes *spare = w.room + thread * w.room_size;
    group->first = index * w.side;
    group->end = ebi_min(group->first + w.side, group->end);
    group->chunk = spare + w.sums_size;
    for (slong c = 0; c < (group->end - group->first) * w.plan.chunks; c++) {
        ebi_pack_chunk(&w.plan, group, c);
    }
    slong rounding = EBI_EXACT;
    for (slong j = w.b.first; j < w.b.end; j += w.side) {
        for (slong i = w.a.first; i < w.a.end && !ebi_cancelled(w.sums.job->ctx); i += w.side) {
            rounding = ebi_max(rounding, multiply_block(&w, i, j, spare));
        }
    }
    return rounding;
}

static ebi_panels describe(const ebi_chunking *p, const ebi_operand *x, bool left)
{
    const slong digits = left ? p->cut.a : p->cut.b;
    return (ebi_panels){x,
                        left,
                        digits,
                        x->lines.im ? 3 : 1,
                        ebi_kept_digits(&p->cut) + digits * p->length,
                        0,
                        ebi_ceil_div(x->lines.rows, EBI_LANES),
                        NULL};
}

static slong panel_size(const work *w, const ebi_panels *x)
{
    return w->plan.chunks * x->planes * x->chunk_size;
}

static slong multiply(work *w, int threads)
{
    const ebi_job *job = w->sums.job;
    ebi_panels *whole = w->whole_a ? &w->a : &w->b;
    const ebi_panels *other = w->whole_a ? &w->b : &w->a;
    w->tile_size = w->sums.size * EBI_LANES * ebi_real_products(job);
    w->side = SIDE;
    while (w->side > 1 && (w->side * w->side * w->tile_size > 16L * RUN || w->side > whole->end ||
                           (threads > 1 && other->end < 8L * threads * w->side))) {
        w->side /= 2;
    }
    const slong tiles = w->plan.chunks > 1 ? w->side * w->side : 1;
    w->sums_size = ebi_lanes_spare(&w->sums) + tiles * w->tile_size;
    w->room_size = w->sums_size + w->side * panel_size(w, other);
    const slong groups = ebi_ceil_div(other->end, w->side);
    const slong rooms = ebi_min(threads, groups);
    ebi_scratch scratch;
    w->room = ebi_scratch_init(&scratch, rooms * w->room_size + whole->end * panel_size(w, whole),
                               sizeof *w->room);
    whole->chunk = w->room + rooms * w->room_size;
    ebi_for_each(pack_whole, w, whole->end * w->plan.chunks, threads, job->ctx);
    const slong rounding = ebi_for_each_rounding(multiply_group, w, groups, (int)rooms, job->ctx);
    ebi_scratch_clear(&scratch);
    return rounding;
}

/* The share of an operand's chunks that are not skipped. */
static double occupied(const ebi_operand *x, const ebi_chunking *p)
{
    const slong lines = x->lines.rows;
    return fmin(1, (double)(x->span + lines * (p->length + EBI_LANES)) /
                       (double)(lines * x->lines.cols));
}

/* IFMA operations for one entry of C. */
static double operations(const ebi_job *job, const ebi_chunking *p)
{
    const slong per_term = 2 * p->cut.a * p->cut.b - p->cut.drop * p->cut.drop;
    const double share = p->chunks > 1 ? fmin(occupied(&job->a, p), occupied(&job->b, p)) : 1;
    return (double)(per_term * ebi_job_inner(job) * ebi_real_products(job)) * share;
}

static ebi_loss run(const ebi_job *job, int threads)
{
    const ebi_chunking p = make_plan(job);
    const slong kept = ebi_kept_digits(&p.cut);
    const slong scale = kept * EBI_DIGIT - 2 * p.headroom;
    work w = {p, describe(&p, &job->a, true), describe(&p, &job->b, false),
              job->c.rows <= job->c.cols, .sums = {job, kept + 1, EBI_LANES, scale}};
    const slong rounding = multiply(&w, threads);
    ebi_tally_operations(job->ctx, "ifma multiply-adds",
                         (double)ebi_job_entries(job) * operations(job, &p));

    const bool truncated = job->a.bits + p.headroom > p.cut.a * EBI_DIGIT ||
                           job->b.bits + p.headroom > p.cut.b * EBI_DIGIT;
    const slong dropped = p.headroom == 2 && p.cut.drop > 0 ? 4 * p.cut.drop + 1 : 2 * p.cut.drop;
    return (ebi_loss){dropped + truncated, scale, rounding};
}

/* The operand with fewer lines is packed whole. */
static double whole_bytes(const ebi_job *job, const ebi_chunking *p)
{
    const bool whole_a = job->c.rows <= job->c.cols;
    const ebi_panels whole = describe(p, whole_a ? &job->a : &job->b, whole_a);
    return (double)(whole.end * p->chunks * whole.planes * whole.chunk_size) * sizeof(ebi_lanes);
}

static double cost(const ebi_job *job)
{
    const ebi_chunking p = make_plan(job);
    if (ebi_min(p.cut.a, p.cut.b) >
            ebi_min(job->ctx->cutoff[EBI_CUTOFF_IFMA_DIGITS], MOST_DIGITS) ||
        (isfinite(job->workspace) && whole_bytes(job, &p) > job->workspace)) {
        return HUGE_VAL;
    }
    const double k = (double)ebi_job_inner(job);
    const double rows = (double)ebi_ceil_div(job->c.rows, EBI_LANES);
    const double cols = (double)ebi_ceil_div(job->c.cols, EBI_LANES);
    const double tiles = rows * cols * ebi_job_share(job);
    const double a = occupied(&job->a, &p);
    const double b = occupied(&job->b, &p);
    const double kept = (double)ebi_kept_digits(&p.cut);
    const double packing = k * (a * rows * (double)(p.cut.a + 1) * ebi_mat_planes(&job->a.lines) +
                                b * cols * (double)(p.cut.b + 1) * ebi_mat_planes(&job->b.lines));
    const double storing =
        rows * (double)job->c.cols * ebi_job_share(job) * ebi_mat_planes(&job->c);
    return 6 * packing + (30 + 8 * kept) * storing +
           tiles * (EBI_TILE_STEP_NS * operations(job, &p) + 6 * kept * (double)p.chunks);
}

const ebi_algorithm ebi_algorithm_digits = {EB_KERNEL_IFMA, "product ifma", 250, cost, run};

#endif
