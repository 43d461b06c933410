/* The long product: its memory, the order of its steps, and its cost. */
#include "core/process/blas.h"
#include "multiply/fast/long/steps.h"

/* Products of fewer bits are left to plain residues. */
enum { LANES = EBI_LONG_LANES, LEAST_BITS = 1200 };

/* What a product allocates beside its plan, counted in entries of each array. */
typedef struct {
    slong stride[3]; /* between the points of A, B and C */
    slong values[3], digits[2];
    slong room; /* of one thread */
} layout;

static layout lay_out(const ebi_long_shape *s, slong rows, slong cols, slong terms)
{
    const slong slab = ebi_min(terms, EBI_LONG_SLAB);
    const slong entries[3] = {rows * slab, cols * slab, rows * cols};
    layout l = {0};
    for (int m = 0; m < 3; m++) {
        const slong groups = ebi_ceil_div(entries[m], LANES);
        l.stride[m] = (groups | 1) * LANES; /* odd, so that points fall in all sets of the cache */
        l.values[m] = l.stride[m] * s->length * (m == 2 ? s->primes : 1);
        if (m < 2) {
            l.digits[m] = groups * ebi_long_group_digits(s, m);
        }
    }
    const slong to_multiply = l.stride[0] + l.stride[1] + l.stride[2];
    const slong to_join = s->primes * ebi_long_prime_stride(s) + (s->digits + 1) * EBI_LONG_SUMS;
    l.room = ebi_max(to_multiply, to_join);
    return l;
}

static slong layout_bytes(const layout *l, int threads)
{
    return threads * l->room * (slong)sizeof(double) +
           (l->values[0] + l->values[1] + l->values[2]) * (slong)sizeof(float) +
           (l->digits[0] + l->digits[1]) * (slong)sizeof(int32_t);
}

static void allocate(ebi_long_work *w, ebi_scratch *scratch, const layout *l, int threads)
{
    w->room = ebi_scratch_init(scratch, layout_bytes(l, threads), 1);
    w->room_size = l->room;
    void *next = w->room + threads * l->room;
    for (int m = 0; m < 3; m++) {
        ebi_long_matrix *matrix = m < 2 ? w->operand + m : &w->c;
        matrix->stride = l->stride[m];
        matrix->values = next;
        next = matrix->values + l->values[m];
        if (m < 2) {
            matrix->digits = next;
            next = matrix->digits + l->digits[m];
        }
    }
}

static void finish_group(const void *data, slong group, int thread)
{
    const ebi_long_work *w = data;
    ebi_long_interpolate[w->level](w, group, thread);
    ebi_long_join[w->level](w, group, thread);
}

void ebi_long_product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                      int threads, eb_ctx *ctx)
{
    const ebi_long_shape shape = ebi_long_shape_for(a->bits, b->bits, a->cols);
    const layout l = lay_out(&shape, c->rows, c->cols, a->cols);
    ebi_long_plan plan;
    ebi_long_plan_init(&plan, shape);
    ebi_long_work w = {.plan = &plan, .level = ebi_vector_level(ctx), .c.integers = *c};
    ebi_scratch scratch;
    allocate(&w, &scratch, &l, threads);
    ebi_blas_begin();
    threads = ebi_blas_threads(threads);
    for (slong first = 0; first < a->cols; first += EBI_LONG_SLAB) {
        w.operand[0].integers = ebi_integers_slab(a, first, EBI_LONG_SLAB);
        w.operand[1].integers = ebi_integers_slab(b, first, EBI_LONG_SLAB);
        w.started = first > 0;
        const slong groups =
            ebi_long_groups(&w.operand[0].integers) + ebi_long_groups(&w.operand[1].integers);
        ebi_for_each(ebi_long_cut[w.level], &w, groups, threads, ctx);
        for (w.prime = 0; w.prime < shape.primes; w.prime++) {
            ebi_for_each(ebi_long_evaluate[w.level], &w, groups, threads, ctx);
            ebi_for_each(ebi_long_multiply[w.level], &w, shape.length, threads, ctx);
        }
    }
    ebi_for_each(finish_group, &w, ebi_long_groups(c), threads, ctx);
    ebi_blas_end();
    ebi_scratch_clear(&scratch);
    ebi_long_plan_clear(&plan);
    ebi_tally_operations(ctx, "dgemm multiply-adds",
                         (double)(c->rows * c->cols * a->cols * shape.primes * shape.length));
}

/* That of the job's integers. The sum of the two parts of a complex entry has one bit more. */
static ebi_long_shape shape_of(const ebi_job *job)
{
    return ebi_long_shape_for(ebi_exact_width(job, &job->a) + (job->a.lines.im ? 1 : 0),
                              ebi_exact_width(job, &job->b) + (job->b.lines.im ? 1 : 0),
                              ebi_job_inner(job));
}

static double block_bytes(const ebi_job *job, double rows, double cols, int threads)
{
    const ebi_long_shape s = shape_of(job);
    const layout l = lay_out(&s, (slong)rows, (slong)cols, ebi_job_inner(job));
    return ebi_integers_bytes(job, rows, cols) + (double)layout_bytes(&l, threads) +
           (double)ebi_long_table_doubles(&s) * sizeof(double);
}

static double in_lanes(double entries)
{
    return LANES * ceil(entries / LANES);
}

static double block_cost(const ebi_job *job, double rows, double cols)
{
    const ebi_long_shape s = shape_of(job);
    const double k = (double)ebi_job_inner(job);
    const double slabs = ceil(k / EBI_LONG_SLAB);
    const double operands = in_lanes(rows * k) + in_lanes(cols * k);
    const double each_point =
        80 * slabs + 1.6 * operands + 2.2 * in_lanes(rows * cols) + 0.045 * rows * cols * k;
    return ebi_real_products(job) * (double)(s.primes * s.length) * each_point;
}

static const ebi_block_model model = {block_cost, block_bytes};

/* Larger blocks transform each entry less often, and need more memory: at 65,536 bits, blocks of
 * order 64 take 450 MB. */
static slong block_side(const ebi_job *job)
{
    const slong side = (slong)fmin(3400 / cbrt((double)ebi_exact_bits(job)), 256);
    return job->lower ? ebi_min(side, ebi_max(job->c.rows / 2, 64)) : side;
}

static ebi_loss run_block(const ebi_job *job, int threads)
{
    return ebi_integers_run(ebi_long_product, job, threads);
}

static ebi_loss run(const ebi_job *job, int threads)
{
    return ebi_by_blocks(run_block, &model, job, block_side(job), threads);
}

static double cost(const ebi_job *job)
{
    if (ebi_exact_bits(job) < LEAST_BITS || shape_of(job).length == 0 ||
        !ebi_blas_available(job->ctx)) {
        return HUGE_VAL;
    }
    return ebi_cost_by_blocks(&model, job, block_side(job));
}

const ebi_algorithm ebi_algorithm_long = {EB_KERNEL_DGEMM, "product dgemm transforms", 20000, cost,
                                          run};
