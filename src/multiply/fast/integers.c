/* The fast product through exact, checked products of integer matrices. */
#include "multiply/fast/integers.h"

typedef struct {
    const ebi_operand *from;
    ebi_integers plane[3]; /* re, im, re + im */
    slong width;
} packed;

typedef struct {
    const ebi_job *job;
    packed a, b;
    ebi_integers product[3];
    mp_limb_t *spare;
    slong spare_size;
} work;

/* Inner indices that a step packs. Where a line runs along memory, it reads them together. */
enum { RUN = 16 };

static inline void pack_entry(const packed *x, slong i, slong l)
{
    const eb_mat *a = &x->from->lines;
    const slong size = x->plane[0].size;
    const slong unit = x->from->line[i].top - x->width;
    mp_limb_t *re = ebi_integer(x->plane, i, l);
    ebi_fixed_load(re, size, unit, eb_mat_re(a, i, l), false);
    if (a->im) {
        mp_limb_t *im = ebi_integer(x->plane + 1, i, l);
        ebi_fixed_load(im, size, unit, eb_mat_im(a, i, l), x->from->conjugate);
        mpn_add_n(ebi_integer(x->plane + 2, i, l), re, im, size);
    }
}

/* Asks for the heads of one line's run, and for the limbs of a nearer one, whose heads have come.
 */
static inline void prefetch_run(const eb_mat *a, slong far, slong near, slong first, slong end)
{
    for (slong l = first; l < end; l++) {
        __builtin_prefetch(eb_mat_re(a, far, l));
        __builtin_prefetch(mpfr_custom_get_significand(eb_mat_re(a, near, l)));
    }
}

static void pack(const void *data, slong run, int thread)
{
    (void)thread;
    const packed *x = data;
    const eb_mat *a = &x->from->lines;
    const slong end = ebi_min((run + 1) * RUN, a->cols);
    const slong together = labs(a->col_step) < labs(a->row_step) ? RUN : 1;
    for (slong first = run * RUN; first < end; first += together) {
        for (slong i = 0; i < a->rows; i++) {
            if (together > 1 && i + 2 < a->rows) {
                prefetch_run(a, i + 2, i + 1, first, end);
            }
            for (slong l = first; l < ebi_min(first + together, end); l++) {
                pack_entry(x, i, l);
            }
        }
    }
}

static slong unpack(const void *data, slong j, int thread)
{
    const work *w = data;
    const ebi_job *job = w->job;
    const slong size = w->product[0].size;
    slong rounding = EBI_EXACT;
    for (slong i = job->lower ? j : 0; i < job->c.rows; i++) {
        mp_limb_t *part[2] = {ebi_integer(w->product, i, j), ebi_integer(w->product + 1, i, j)};
        if (ebi_real_products(job) == 3) {
            mp_limb_t *mixed = ebi_integer(w->product + 2, i, j);
            mpn_sub_n(mixed, mixed, part[0], size);
            mpn_sub_n(part[0], part[0], part[1], size);
            mpn_sub_n(part[1], mixed, part[1], size);
        }
        const slong top = job->a.line[i].top + job->b.line[j].top;
        for (int p = 0; p < ebi_mat_planes(&job->c); p++) {
            mpfr_ptr c = p ? eb_mat_im(&job->c, i, j) : eb_mat_re(&job->c, i, j);
            const slong error =
                ebi_fixed_store(c, job->update, part[p], size, top - w->a.width - w->b.width,
                                w->spare + thread * w->spare_size);
            rounding = ebi_max(rounding, error - top);
        }
    }
    return rounding;
}

static ebi_integers shape(slong rows, slong cols, slong bits)
{
    return (ebi_integers){NULL, rows, cols, bits, bits / FLINT_BITS + 1};
}

static packed plan(const ebi_job *job, const ebi_operand *x)
{
    const slong width = ebi_exact_width(job, x);
    const ebi_integers plane = shape(x->lines.rows, x->lines.cols, width + (x->lines.im ? 1 : 0));
    return (packed){x, {plane, plane, plane}, width};
}

/* Gives the first `count` of three matrices storage of their own, and the rest the first one's. */
static void allocate(ebi_scratch *scratch, ebi_integers *three, int count)
{
    const slong each = three->rows * three->cols * three->size;
    mp_limb_t *limbs = ebi_scratch_init(scratch, count * each, sizeof *limbs);
    for (int p = 0; p < 3; p++) {
        three[p].limbs = limbs + (p < count ? p * each : 0);
    }
}

double ebi_integers_bytes(const ebi_job *job, double rows, double cols)
{
    const slong k = ebi_job_inner(job);
    const ebi_integers a = plan(job, &job->a).plane[0];
    const ebi_integers b = plan(job, &job->b).plane[0];
    const ebi_integers c = shape(0, 0, a.bits + b.bits + ebi_log2_ceil(k));
    const double limbs = rows * (double)(k * a.size * (job->a.lines.im ? 3 : 1)) +
                         cols * (double)(k * b.size * (job->b.lines.im ? 3 : 1)) +
                         rows * cols * (double)(c.size * ebi_real_products(job));
    return limbs * sizeof(mp_limb_t);
}

ebi_loss ebi_integers_run(ebi_integer_product product, const ebi_job *job, int threads)
{
    const slong k = ebi_job_inner(job);
    work w = {.job = job, .a = plan(job, &job->a), .b = plan(job, &job->b)};
    w.product[0] = w.product[1] = w.product[2] =
        shape(job->c.rows, job->c.cols, w.a.plane->bits + w.b.plane->bits + ebi_log2_ceil(k));
    w.spare_size = ebi_fixed_spare(w.product->size, job->c.bits) + 8;
    ebi_scratch scratch[4];
    allocate(scratch, w.a.plane, job->a.lines.im ? 3 : 1);
    allocate(scratch + 1, w.b.plane, job->b.lines.im ? 3 : 1);
    allocate(scratch + 2, w.product, ebi_real_products(job));
    w.spare = ebi_scratch_init(scratch + 3, threads * w.spare_size, sizeof *w.spare);

    ebi_for_each(pack, &w.a, ebi_ceil_div(k, RUN), threads, job->ctx);
    ebi_for_each(pack, &w.b, ebi_ceil_div(k, RUN), threads, job->ctx);
    for (int p = 0; p < ebi_real_products(job) && !ebi_cancelled(job->ctx); p++) {
        product(w.product + p, w.a.plane + p, w.b.plane + p, threads, job->ctx);
        if (!ebi_cancelled(job->ctx) &&
            !ebi_integers_check(w.product + p, w.a.plane + p, w.b.plane + p, threads)) {
            ebi_tally(job->ctx, "product checksum failed", 1);
            ebi_integers_schoolbook(w.product + p, w.a.plane + p, w.b.plane + p, threads, job->ctx);
        }
    }
    const slong rounding = ebi_for_each_rounding(unpack, &w, job->c.cols, threads, job->ctx);
    for (int s = 0; s < 4; s++) {
        ebi_scratch_clear(scratch + s);
    }
    return ebi_exact_loss(job, rounding);
}
