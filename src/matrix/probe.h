/* A Hermitian matrix as a solver sees it through counts of its eigenvalues. What the answers prove
 * stays with the certificate that made the probe; the solver only chooses where to ask. */
#ifndef EBI_MATRIX_PROBE_H
#define EBI_MATRIX_PROBE_H

#include "core/count.h"
#include "core/jobs.h"

typedef struct {
    arf_t x;
    slong below;       /* about so many eigenvalues are under x */
    arf_t determinant; /* about |det(A - xI)|, positive, times a constant of the probe */
    slong accuracy;    /* a stands for an error of 2^(scale - a) */
    slong index;       /* of the eigenvalue that it is taken for; one thread at a time may use it */
    bool in_company;   /* others are likely to be taken with it, so it may go in a vector's lane */
} ebi_reading;

typedef struct {
    slong n;
    slong scale;    /* |A| <= 2^(scale - 1) */
    slong accuracy; /* the most that a reading may ask for */
    slong work;     /* products in one reading; it takes as many sums */
    slong width;    /* up to so many readings of one accuracy cost far less together than apart */
    /* Fills in each reading for at least the accuracy that it holds, after moving its x into
     * [-2^scale, 2^scale], at whose ends the counts are 0 and n. No reading affects another.
     * Returns how many were taken in the lanes of vectors. Safe from many threads. */
    slong (*read)(void *owner, ebi_reading *const *readings, slong count);
    void *owner;
} ebi_probe;

/* How many eigenvalues to work on between two polls, for counts of that work and accuracy. */
static inline slong ebi_probe_batch(slong work, slong accuracy, const eb_ctx *ctx)
{
    const slong limb_products = (work + 1) * (accuracy / FLINT_BITS + 1);
    return (slong)ctx->threads * (4 + ((slong)1 << 20) / limb_products);
}

/* ebi_run_jobs for jobs of a few such counts each, shared out even when they are fewer than the
 * threads. */
static inline void ebi_probe_run(ebi_task job, const void *data, slong count, slong work,
                                 slong accuracy, const eb_ctx *ctx)
{
    eb_ctx team = ebi_ctx_at(ctx, accuracy);
    team.threads = (int)ebi_min(ctx->threads, ebi_max(count, 1));
    ebi_run_jobs(job, data, count, count * work, &team);
}

/* x += sign 2^exponent, exactly. */
static inline void ebi_arf_step(arf_t x, int sign, slong exponent)
{
    arf_t step;
    arf_init(step);
    arf_set_si_2exp_si(step, sign, exponent);
    arf_add(x, x, step, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_clear(step);
}

#endif
