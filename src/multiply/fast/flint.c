/* The FLINT kernel. fmpz_mat_mul may go through BLAS or through an FFT that has a known fault, so
 * its result is checked like dgemm's. */
#include "multiply/fast/integers.h"

enum { SIDE = 256 }; /* of a block of C */

typedef struct {
    void (*multiply)(fmpz_mat_t, const fmpz_mat_t, const fmpz_mat_t);
    const ebi_integers *c, *a, *b;
    slong share; /* columns of C in one step */
} work;

static void multiply_columns(const void *data, slong index, int thread)
{
    (void)thread;
    const work *w = data;
    const slong first = index * w->share;
    const slong m = w->c->rows;
    const slong n = ebi_min(w->share, w->c->cols - first);
    const slong k = w->a->cols;
    fmpz_mat_t a, b, c;
    fmpz_mat_init(a, m, k);
    fmpz_mat_init(b, k, n);
    fmpz_mat_init(c, m, n);
    for (slong l = 0; l < k; l++) {
        for (slong i = 0; i < m; i++) {
            fmpz_set_signed_ui_array(fmpz_mat_entry(a, i, l), ebi_integer(w->a, i, l), w->a->size);
        }
        for (slong j = 0; j < n; j++) {
            fmpz_set_signed_ui_array(fmpz_mat_entry(b, l, j), ebi_integer(w->b, first + j, l),
                                     w->b->size);
        }
    }
    w->multiply(c, a, b);
    for (slong i = 0; i < m; i++) {
        for (slong j = 0; j < n; j++) {
            fmpz_get_signed_ui_array(ebi_integer(w->c, i, first + j), w->c->size,
                                     fmpz_mat_entry(c, i, j));
        }
    }
    fmpz_mat_clear(a);
    fmpz_mat_clear(b);
    fmpz_mat_clear(c);
}

static void share_out(work w, int threads, eb_ctx *ctx)
{
    w.share = ebi_ceil_div(w.c->cols, threads);
    ebi_for_each(multiply_columns, &w, ebi_ceil_div(w.c->cols, w.share), threads, ctx);
}

void ebi_integers_schoolbook(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                             int threads, eb_ctx *ctx)
{
    share_out((work){fmpz_mat_mul_classical, c, a, b, 0}, threads, ctx);
}

static void product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                    int threads, eb_ctx *ctx)
{
    share_out((work){fmpz_mat_mul, c, a, b, 0}, threads, ctx);
}

static ebi_loss run_block(const ebi_job *job, int threads)
{
    return ebi_integers_run(product, job, threads);
}

/* Each thread has all of A as fmpz. FLINT's residues or transforms of every entry are as long as
 * those of C, and up to twice that where a transform is padded. */
static double block_bytes(const ebi_job *job, double rows, double cols, int threads)
{
    enum { FMPZ_BYTES = 48, LENGTHS = 3 };
    const slong bits = ebi_exact_bits(job);
    const double entries = rows * cols + (double)ebi_job_inner(job) * (rows * threads + cols);
    return ebi_integers_bytes(job, rows, cols) +
           entries * (FMPZ_BYTES + LENGTHS * ((double)bits / 8 + sizeof(mp_limb_t)));
}

static double block_cost(const ebi_job *job, double rows, double cols)
{
    const slong a = ebi_exact_width(job, &job->a);
    const slong b = ebi_exact_width(job, &job->b);
    const double limbs = (double)(a + b) / FLINT_BITS + 1;
    const double k = (double)ebi_job_inner(job);
    const double entries = rows * cols;
    const double converted = entries + k * (rows + cols);
    /* Term by term, or through residues or transforms. */
    const double plain = entries * k * (ebi_gmp_ns(a, b) - 3 + limbs);
    const double modular = limbs * (entries * k * 1.2 + converted * 120);
    return ebi_real_products(job) * (converted * (40 + 4 * limbs) + fmin(plain, modular));
}

static const ebi_block_model model = {block_cost, block_bytes};

static ebi_loss run(const ebi_job *job, int threads)
{
    return ebi_by_blocks(run_block, &model, job, SIDE, threads);
}

static double cost(const ebi_job *job)
{
    return ebi_cost_by_blocks(&model, job, SIDE);
}

const ebi_algorithm ebi_algorithm_flint = {EB_KERNEL_FLINT, "product flint", 3000, cost, run};
