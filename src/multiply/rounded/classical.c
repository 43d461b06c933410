/* The textbook product: every multiplication and addition rounds to the precision of C. */
#include "multiply/job.h"

typedef struct {
    const ebi_job *job;
    mp_limb_t *limbs; /* for each thread, a term and a sum, a cache line apart from the next */
    slong size, stride;
} work;

/* sum = fl(sum +- term), or +-term for the first. */
static void accumulate(mpfr_ptr sum, mpfr_srcptr term, bool first, bool negative, const eb_ctx *ctx)
{
    if (first) {
        mpfr_mul_si(sum, term, negative ? -1 : 1, MPFR_RNDN);
    } else if (negative) {
        ebi_rounded(mpfr_sub, sum, sum, term, ctx);
    } else {
        ebi_rounded(mpfr_add, sum, sum, term, ctx);
    }
}

/* The real (0) or imaginary (1) part of entry (i, j) of the product. */
static void dot(mpfr_ptr sum, mpfr_ptr term, const ebi_job *job, slong i, slong j, int part)
{
    bool first = true;
    for (int p = 0; p < ebi_mat_planes(&job->a.lines); p++) {
        ebi_term real;
        const slong k = ebi_job_term(&real, job, part, p) ? ebi_job_inner(job) : 0;
        for (slong l = 0; l < k; l++) {
            ebi_rounded(mpfr_mul, term, eb_mat_re(&real.a, i, l), eb_mat_re(&real.b, j, l),
                        job->ctx);
            accumulate(sum, term, first, real.negative, job->ctx);
            first = false;
        }
    }
}

static void entry(const void *data, slong index, int thread)
{
    const work *w = data;
    const ebi_job *job = w->job;
    const slong i = index % job->c.rows;
    const slong j = index / job->c.rows;
    if (job->lower && i < j) {
        return;
    }
    mp_limb_t *limbs = w->limbs + thread * w->stride;
    mpfr_t term, sum;
    mpfr_custom_init_set(term, MPFR_ZERO_KIND, 0, job->c.bits, limbs);
    mpfr_custom_init_set(sum, MPFR_ZERO_KIND, 0, job->c.bits, limbs + w->size);
    for (int part = 0; part < ebi_mat_planes(&job->c); part++) {
        mpfr_ptr target = part ? eb_mat_im(&job->c, i, j) : eb_mat_re(&job->c, i, j);
        dot(job->update == EBI_SET ? target : sum, term, job, i, j, part);
        if (job->update != EBI_SET) {
            accumulate(target, sum, false, job->update == EBI_SUB, job->ctx);
        }
    }
}

void ebi_multiply_classical(const ebi_job *job)
{
    const slong entries = job->c.rows * job->c.cols;
    const int threads = ebi_threads_for(job->ctx, entries * ebi_job_inner(job), job->c.bits);
    const slong size = ebi_ceil_div(job->c.bits, FLINT_BITS);
    const slong stride = 2 * size + 8;
    ebi_scratch scratch;
    const work w = {job, ebi_scratch_init(&scratch, threads * stride, sizeof(mp_limb_t)), size,
                    stride};
    ebi_for_each(entry, &w, entries, threads, job->ctx);
    ebi_scratch_clear(&scratch);
    ebi_job_count(job);
}
