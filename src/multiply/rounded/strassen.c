/* Strassen's product, every operation rounded to the precision of C. Odd edges are peeled off. */
#include "multiply/job.h"

enum { PRODUCTS = 7, QUADRANTS = 4 };

/* Product p is (sum of a[q] A_q)(sum of b[q] B_q), and goes c[q] times into C_q. The quadrants q
 * are 11, 12, 21, 22. */
static const struct {
    int a[QUADRANTS], b[QUADRANTS], c[QUADRANTS];
} scheme[PRODUCTS] = {
    {{1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}},  {{0, 0, 1, 1}, {1, 0, 0, 0}, {0, 0, 1, -1}},
    {{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 1, 0, 1}}, {{0, 0, 0, 1}, {-1, 0, 1, 0}, {1, 0, 1, 0}},
    {{1, 1, 0, 0}, {0, 0, 0, 1}, {-1, 1, 0, 0}}, {{-1, 0, 1, 0}, {1, 1, 0, 0}, {0, 0, 0, 1}},
    {{0, 1, 0, -1}, {0, 0, 1, 1}, {1, 0, 0, 0}},
};

typedef struct {
    const ebi_job *job;
    eb_mat left, right, products; /* side by side: the sums of each thread; all seven products */
    ebi_counters *counts;
} level;

static eb_mat quadrant(const eb_mat *a, int q)
{
    const slong rows = a->rows / 2;
    const slong cols = a->cols / 2;
    return eb_mat_view(a, (q >> 1) * rows, (q & 1) * cols, rows, cols);
}

/* out = x + sign y, or y alone if x is NULL. The blocks are mostly too small for ebi_mat_add. */
static void combine(const eb_mat *out, const eb_mat *x, int sign, const eb_mat *y,
                    const eb_ctx *ctx)
{
    for (int part = 0; part < ebi_mat_planes(out); part++) {
        mpfr_ptr (*const at)(const eb_mat *, slong, slong) = part ? eb_mat_im : eb_mat_re;
        for (slong j = 0; j < out->cols; j++) {
            for (slong i = 0; i < out->rows; i++) {
                if (!x) {
                    mpfr_set(at(out, i, j), at(y, i, j), MPFR_RNDN);
                } else if (sign > 0) {
                    ebi_fl_add(at(out, i, j), at(x, i, j), at(y, i, j), ctx);
                } else {
                    ebi_fl_sub(at(out, i, j), at(x, i, j), at(y, i, j), ctx);
                }
            }
        }
    }
}

/* One quadrant of `a`, or the sum or difference of two, formed in `room`. */
static eb_mat factor(eb_mat room, const eb_mat *a, const int *weight, const eb_ctx *ctx)
{
    int plus = 0;
    while (weight[plus] != 1) {
        plus++;
    }
    const eb_mat first = quadrant(a, plus);
    for (int q = 0; q < QUADRANTS; q++) {
        if (q != plus && weight[q] != 0) {
            const eb_mat second = quadrant(a, q);
            combine(&room, &first, weight[q], &second, ctx);
            return room;
        }
    }
    return first;
}

static bool recurse(const ebi_job *job);

static void half_product(const void *data, slong p, int thread)
{
    const level *v = data;
    const slong k = ebi_job_inner(v->job) / 2;
    const slong n = v->job->c.cols / 2;
    eb_ctx task = ebi_ctx_task(v->job->ctx, v->counts + p);
    const eb_mat b = ebi_mat_transposed(&v->job->b.lines);
    const eb_mat right = factor(ebi_mat_columns(&v->right, thread * n, n), &b, scheme[p].b, &task);
    ebi_job half = *v->job;
    half.a.lines =
        factor(ebi_mat_columns(&v->left, thread * k, k), &v->job->a.lines, scheme[p].a, &task);
    half.b.lines = ebi_mat_transposed(&right);
    half.c = ebi_mat_columns(&v->products, p * n, n);
    half.update = EBI_SET;
    half.lower = false;
    half.ctx = &task;
    (void)recurse(&half);
}

/* The first product that reaches a quadrant has weight 1, so it can be copied there. */
static void gather(const level *v)
{
    const ebi_job *job = v->job;
    for (int q = 0; q < QUADRANTS; q++) {
        const eb_mat target = quadrant(&job->c, q);
        const eb_mat *so_far = job->update == EBI_SET ? NULL : &target;
        for (int p = 0; p < PRODUCTS; p++) {
            const int sign = job->update == EBI_SUB ? -scheme[p].c[q] : scheme[p].c[q];
            if (sign != 0) {
                const eb_mat product = ebi_mat_columns(&v->products, p * target.cols, target.cols);
                combine(&target, so_far, sign, &product, job->ctx);
                so_far = &target;
            }
        }
    }
}

static void even_part(const ebi_job *job)
{
    const slong m = job->c.rows / 2;
    const slong n = job->c.cols / 2;
    const slong k = ebi_job_inner(job) / 2;
    const slong bits = job->c.bits;
    const int threads = (int)ebi_min(ebi_threads_for(job->ctx, m * n * k, bits), PRODUCTS);
    ebi_counters counts[PRODUCTS] = {0};
    level v = {job, ebi_mat_new(m, threads * k, eb_mat_field(&job->a.lines), bits),
               ebi_mat_new(k, threads * n, eb_mat_field(&job->b.lines), bits),
               ebi_mat_new(m, PRODUCTS * n, eb_mat_field(&job->c), bits), counts};
    ebi_for_each(half_product, &v, PRODUCTS, threads, job->ctx);
    for (int p = 0; p < PRODUCTS; p++) {
        ebi_counters_merge(job->ctx, counts + p);
    }
    gather(&v);
    eb_mat_clear(&v.left);
    eb_mat_clear(&v.right);
    eb_mat_clear(&v.products);
}

/* Classically, the share of inner indices from `l` on in a block of C. */
static void edge(const ebi_job *job, slong row, slong col, slong rows, slong cols, slong l)
{
    const slong k = ebi_job_inner(job) - l;
    if (rows > 0 && cols > 0 && k > 0) {
        ebi_job block = *job;
        block.c = eb_mat_view(&job->c, row, col, rows, cols);
        block.a.lines = eb_mat_view(&job->a.lines, row, l, rows, k);
        block.b.lines = eb_mat_view(&job->b.lines, col, l, cols, k);
        block.update = l > 0 && job->update == EBI_SET ? EBI_ADD : job->update;
        block.lower = false;
        ebi_multiply_classical(&block);
    }
}

/* Returns whether it split the product. */
static bool recurse(const ebi_job *job)
{
    const slong m = job->c.rows;
    const slong n = job->c.cols;
    const slong k = ebi_job_inner(job);
    if (ebi_min(ebi_min(m, n), k) <= job->ctx->cutoff[EBI_CUTOFF_STRASSEN]) {
        ebi_multiply_classical(job);
        return false;
    }
    even_part(job);
    edge(job, 0, 0, m - m % 2, n - n % 2, k - k % 2);
    edge(job, m - m % 2, 0, m % 2, n - n % 2, 0);
    edge(job, 0, n - n % 2, m, n % 2, 0);
    return true;
}

void ebi_multiply_strassen(const ebi_job *job)
{
    if (recurse(job)) {
        ebi_tally(job->ctx, "product strassen", 1);
    }
}
