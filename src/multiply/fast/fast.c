/* The fast product: scan the operands, run the cheapest algorithm, bound the error. */
#include "multiply/fast/fast.h"

static const ebi_algorithm *const algorithms[] = {
    &ebi_algorithm_scalar,
#ifdef EBI_HAVE_IFMA
    &ebi_algorithm_digits, &ebi_algorithm_residues,
#endif
    &ebi_algorithm_dgemm,  &ebi_algorithm_long,     &ebi_algorithm_flint,
};

/* The cheapest algorithm of the wanted kernel, or of any; NULL if none applies. */
static const ebi_algorithm *cheapest(double *least, const ebi_job *job, eb_kernel wanted)
{
    const ebi_algorithm *best = NULL;
    *least = HUGE_VAL;
    for (size_t i = 0; i < sizeof algorithms / sizeof(const ebi_algorithm *); i++) {
        const ebi_algorithm *algorithm = algorithms[i];
        if (algorithm->setup < *least &&
            (wanted == EB_KERNEL_AUTO
                 ? eb_kernel_available(algorithm->kernel)
                 : wanted == algorithm->kernel ||
                       (job->ctx->thin && algorithm->kernel == EB_KERNEL_SCALAR))) {
            const double cost = algorithm->setup + algorithm->cost(job);
            best = cost < *least ? algorithm : best;
            *least = cost < *least ? cost : *least;
        }
    }
    return best;
}

static ebi_loss run(const ebi_job *job)
{
    /* Nanoseconds of work that pay for waking a thread, and for reading the clock. */
    enum { THREAD_SHARE = 50000, TIMED = 5000 };
    double cost = 0;
    const ebi_algorithm *algorithm = cheapest(&cost, job, ebi_kernel_wanted(job->ctx));
    if (!algorithm) {
        algorithm = cheapest(&cost, job, EB_KERNEL_AUTO);
    }
    if (cost < TIMED) {
        ebi_tally(job->ctx, algorithm->stage, 1);
        return algorithm->run(job, 1);
    }
    const double start = ebi_now();
    const ebi_loss loss =
        algorithm->run(job, (int)fmax(1, fmin(cost / THREAD_SHARE, job->ctx->threads)));
    ebi_stage(job->ctx, algorithm->stage, start);
    return loss;
}

/* Kernels read what is not finite as zero. */
static void spread_nans(const ebi_job *job)
{
    for (slong j = 0; j < job->c.cols; j++) {
        for (slong i = job->lower ? j : 0; i < job->c.rows; i++) {
            if (!job->a.line[i].finite || !job->b.line[j].finite) {
                mpfr_set_nan(eb_mat_re(&job->c, i, j));
                mpfr_set_nan(job->c.im ? eb_mat_im(&job->c, i, j) : eb_mat_re(&job->c, i, j));
            }
        }
    }
}

/* docs/proofs.md, "The fast product". */
static void bound(mag_ptr row_error, mag_ptr col_error, const ebi_job *job, ebi_loss loss)
{
    mag_t rounding;
    mag_init(rounding);
    if (loss.rounding > EBI_UNBOUNDED / 2) {
        mag_inf(rounding);
    } else if (loss.rounding > EBI_EXACT / 2) {
        mag_set_ui_2exp_si(rounding, 1, loss.rounding);
    }
    for (slong i = 0; i < job->c.rows; i++) {
        const slong terms = ebi_min(job->a.line[i].terms, job->b.most_terms);
        mag_set_ui_2exp_si(row_error + i, (ulong)(terms * loss.weight), -loss.bits);
        if (terms > 0 || mag_is_inf(rounding)) {
            mag_add(row_error + i, row_error + i, rounding);
        }
        mag_mul_2exp_si(row_error + i, row_error + i, job->a.line[i].top);
    }
    for (slong j = 0; j < job->c.cols; j++) {
        /* The modulus is at most sqrt(2) < 3/2 times the larger part. */
        const ulong halves = job->b.line[j].terms == 0 ? 0 : job->c.im ? 3 : 2;
        mag_set_ui_2exp_si(col_error + j, halves, job->b.line[j].top - 1);
        if (mag_is_inf(rounding)) {
            mag_inf(col_error + j);
        }
    }
    mag_clear(rounding);
}

void ebi_multiply_fast(ebi_job *job, mag_ptr row_error, mag_ptr col_error)
{
    const slong cap = job->accuracy + 2;
    ebi_scratch scratch;
    ebi_line *lines = ebi_scratch_init(&scratch, job->c.rows + job->c.cols, sizeof *lines);
    ebi_operand_scan(&job->a, lines, cap, job->ctx);
    ebi_operand_scan(&job->b, lines + job->c.rows, cap, job->ctx);
    if (!ebi_cancelled(job->ctx)) {
        ebi_loss loss = run(job);
        if (!job->a.finite || !job->b.finite) {
            spread_nans(job);
            loss.rounding = EBI_UNBOUNDED;
        }
        if (row_error) {
            bound(row_error, col_error, job, loss);
        }
    }
    ebi_scratch_clear(&scratch);
    ebi_job_count(job);
}
