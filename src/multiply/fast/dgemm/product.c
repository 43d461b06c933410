/* The dgemm kernel: residues modulo primes so small that every sum is exact in double precision.
 * Taking residues and Chinese remaindering are matrix products too. */
#include <cblas.h>

#include "core/process/blas.h"
#include "multiply/fast/dgemm/loops.h"

enum { MOST_BITS = 1 << 15 }; /* of a product */

/* One matrix of residues for each prime, `stride` apart. */
typedef struct {
    ebi_integers integers;
    float *residue;
    slong stride;
} converted;

typedef struct {
    ebi_basis basis;
    const ebi_dgemm_loops *loops;
    converted operand[2], result; /* the operands are one slab of the inner indices */
    int side;                     /* the operand that is being converted */
    bool started;                 /* earlier slabs are in the result */
    double *room;
    slong room_size; /* for each thread */
} work;

/* The doubles that a thread needs: a batch as digits and as residues, or the three matrices of one
 * prime. */
static double room_for(slong digits, slong primes, double rows, double cols, double slab)
{
    return fmax((double)((digits + 1 + primes) * EBI_BATCH), rows * cols + (rows + cols) * slab);
}

static slong entries(const converted *x)
{
    return x->integers.rows * x->integers.cols;
}

static slong batches(const converted *x)
{
    return ebi_ceil_div(entries(x), EBI_BATCH);
}

static void to_residues(const void *data, slong batch, int thread)
{
    const work *w = data;
    const ebi_basis *r = &w->basis;
    const converted *x = w->operand + w->side;
    const ebi_integers *a = &x->integers;
    const slong first = batch * EBI_BATCH;
    const slong count = ebi_min(EBI_BATCH, entries(x) - first);
    const slong digits = a->bits / r->digit_bits + 1;
    double *sum = w->room + w->room_size * thread;
    double *digit = sum + r->primes * EBI_BATCH;
    w->loops->split(digit, digits, r->digit_bits, a->limbs + first * a->size, a->size, count);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)count, (int)r->primes, (int)digits,
                1, digit, EBI_BATCH, r->power[w->side], (int)r->digits, 0, sum, EBI_BATCH);
    for (slong i = 0; i < r->primes; i++) {
        w->loops->reduce(x->residue + i * x->stride + first, sum + i * EBI_BATCH, count,
                         r->prime[i]);
    }
}

static void multiply_residues(const void *data, slong i, int thread)
{
    const work *w = data;
    const converted *x = w->operand;
    const int m = (int)w->result.integers.rows;
    const int n = (int)w->result.integers.cols;
    double *c = w->room + w->room_size * thread;
    double *a = c + entries(&w->result);
    double *b = a + entries(x);
    float *result = w->result.residue + i * w->result.stride;
    w->loops->widen(a, x[0].residue + i * x[0].stride, entries(x));
    w->loops->widen(b, x[1].residue + i * x[1].stride, entries(x + 1));
    if (w->started) {
        w->loops->widen(c, result, entries(&w->result));
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, m, n, (int)x->integers.cols, 1, a, m, b, n,
                w->started, c, m);
    w->loops->reduce(result, c, entries(&w->result), w->basis.prime[i]);
}

static void from_residues(const void *data, slong batch, int thread)
{
    const work *w = data;
    const ebi_basis *r = &w->basis;
    const converted *x = &w->result;
    const ebi_integers *c = &x->integers;
    const slong first = batch * EBI_BATCH;
    const slong count = ebi_min(EBI_BATCH, entries(x) - first);
    const int height = (int)r->digits + 1;
    double *residue = w->room + w->room_size * thread;
    double *sum = residue + r->primes * EBI_BATCH;
    for (slong i = 0; i < r->primes; i++) {
        w->loops->widen(residue + i * EBI_BATCH, x->residue + i * x->stride + first, count);
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, (int)count, height, (int)r->primes, 1,
                residue, EBI_BATCH, r->cofactor, height, 0, sum, EBI_BATCH);
    w->loops->join(c->limbs + first * c->size, c->size, count, sum, r);
}

static void product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                    int threads, eb_ctx *ctx)
{
    enum { LINE = 16 }; /* floats in a cache line */
    work w = {ebi_basis_new(c->bits), ebi_dgemm_loops_at + ebi_vector_level(ctx),
              .operand = {{.integers = ebi_integers_slab(a, 0, EBI_SLAB)},
                          {.integers = ebi_integers_slab(b, 0, EBI_SLAB)}},
              .result.integers = *c};
    const slong primes = w.basis.primes;
    converted *const all[] = {w.operand, w.operand + 1, &w.result};
    const double room = room_for(w.basis.digits, primes, (double)c->rows, (double)c->cols,
                                 (double)w.operand->integers.cols);
    w.room_size = ebi_ceil_div((slong)room, LINE) * LINE;
    slong floats = 2 * w.room_size * threads;
    for (int s = 0; s < 3; s++) {
        all[s]->stride = (ebi_ceil_div(entries(all[s]), LINE) | 1) * LINE;
        floats += primes * all[s]->stride;
    }
    ebi_scratch scratch;
    w.room = ebi_scratch_init(&scratch, floats, sizeof(float));
    all[0]->residue = (float *)(w.room + w.room_size * threads);
    for (int s = 1; s < 3; s++) {
        all[s]->residue = all[s - 1]->residue + primes * all[s - 1]->stride;
    }
    ebi_blas_begin();
    threads = ebi_blas_threads(threads);
    for (slong first = 0; first < a->cols; first += EBI_SLAB) {
        for (w.side = 0; w.side < 2; w.side++) {
            w.operand[w.side].integers = ebi_integers_slab(w.side ? b : a, first, EBI_SLAB);
            ebi_for_each(to_residues, &w, batches(w.operand + w.side), threads, ctx);
        }
        w.started = first > 0;
        ebi_for_each(multiply_residues, &w, primes, threads, ctx);
    }
    ebi_for_each(from_residues, &w, batches(&w.result), threads, ctx);
    ebi_blas_end();
    ebi_scratch_clear(&scratch);
    ebi_tally_operations(ctx, "dgemm multiply-adds",
                         (double)(c->rows * c->cols * a->cols * primes));
    flint_free(w.basis.prime);
}

/* Larger blocks convert each entry less often, and need more memory. */
static slong block_side(const ebi_job *job)
{
    const slong bits = ebi_exact_bits(job);
    const slong side = bits <= 400 ? 512 : bits <= 2200 ? 256 : bits <= 8800 ? 128 : 64;
    return job->lower ? ebi_min(side, ebi_max(job->c.rows / 2, 128)) : side;
}

static ebi_loss run_block(const ebi_job *job, int threads)
{
    return ebi_integers_run(product, job, threads);
}

/* The integers, and what the basis and the residues take. */
static double block_bytes(const ebi_job *job, double rows, double cols, int threads)
{
    const slong k = ebi_job_inner(job);
    const slong bits = ebi_exact_bits(job) + 2 + ebi_log2_ceil(k);
    const slong digits = ebi_basis_shape(bits).digits;
    const slong primes = ebi_most_primes(bits);
    const double slab = (double)ebi_min(k, EBI_SLAB);
    const double floats = (double)primes * (rows * cols + (rows + cols) * slab + EBI_BATCH);
    const double doubles = (double)(primes * (3 * digits + 3)) +
                           (room_for(digits, primes, rows, cols, slab) + EBI_BATCH) * threads;
    return ebi_integers_bytes(job, rows, cols) + floats * sizeof(float) + doubles * sizeof(double);
}

static double block_cost(const ebi_job *job, double rows, double cols)
{
    const double k = (double)ebi_job_inner(job);
    const double primes = (double)ebi_exact_bits(job) / EBI_PRIME_WIDTH + 1;
    const double entries = rows * cols;
    const double operands = k * (rows + cols);
    return ebi_real_products(job) *
           (primes * (600 + 8 * primes) + 0.04 * primes * entries * k +
            (entries + operands / 2) * (15 + primes * (1.8 + 0.04 * primes)));
}

static const ebi_block_model model = {block_cost, block_bytes};

static ebi_loss run(const ebi_job *job, int threads)
{
    return ebi_by_blocks(run_block, &model, job, block_side(job), threads);
}

static double cost(const ebi_job *job)
{
    if (ebi_exact_bits(job) > MOST_BITS || !ebi_blas_available(job->ctx)) {
        return HUGE_VAL;
    }
    return ebi_cost_by_blocks(&model, job, block_side(job));
}

const ebi_algorithm ebi_algorithm_dgemm = {EB_KERNEL_DGEMM, "product dgemm", 5000, cost, run};
