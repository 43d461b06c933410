/* The fast product: lines are scaled to integers, multiplied, and rounded once. Private to this
 * folder. The error analysis is in docs/proofs.md, "The fast product". */
#ifndef EBI_MULTIPLY_FAST_FAST_H
#define EBI_MULTIPLY_FAST_FAST_H

#include "limbs/fixed.h"
#include "multiply/job.h"

/* The tests also build the IFMA code on plain C: tests/multiply/stand_in.h. */
#if (defined(__x86_64__) && defined(__LP64__)) || defined(EBI_IFMA_STAND_IN)
#define EBI_HAVE_IFMA 1
#endif

/* Fills in the lines and totals of an operand. A width above `cap` is reported as cap + EBI_LONGER,
 * which is more than any algorithm keeps. */
enum { EBI_LONGER = 128 };

void ebi_operand_scan(ebi_operand *x, ebi_line *line, slong cap, const eb_ctx *ctx);

/* What a kernel lost in each part of C(i, j), in units of 2^(top of row i + top of column j). */
typedef struct {
    slong weight, bits; /* each term whose factors are not zero: at most weight 2^-bits */
    slong rounding;     /* the last rounding: at most 2^rounding */
} ebi_loss;

/* Like ebi_for_each, for steps that return the exponent of a rounding error; returns the worst. */
typedef slong (*ebi_rounding_step)(const void *data, slong index, int thread);
slong ebi_for_each_rounding(ebi_rounding_step step, const void *data, slong count, int threads,
                            const eb_ctx *ctx);

/* An algorithm. `cost` is its modelled time after the setup, in nanoseconds on one thread, and
 * infinite where it does not apply, or cannot keep to the job's workspace. */
typedef struct {
    eb_kernel kernel;
    const char *stage;
    double setup; /* the least cost, which saves asking for that of a tiny product */
    double (*cost)(const ebi_job *job);
    ebi_loss (*run)(const ebi_job *job, int threads);
} ebi_algorithm;

extern const ebi_algorithm ebi_algorithm_scalar, ebi_algorithm_digits, ebi_algorithm_residues,
    ebi_algorithm_dgemm, ebi_algorithm_flint;
extern const ebi_algorithm ebi_algorithm_long;

/* The cost model's units: 64 IFMA half-products, and GMP's product of two integers. */
#define EBI_TILE_STEP_NS 1.2

static inline double ebi_gmp_ns(slong a_bits, slong b_bits)
{
    const double shorter = (double)ebi_ceil_div(ebi_min(a_bits, b_bits), FLINT_BITS);
    const double longer = (double)ebi_ceil_div(ebi_max(a_bits, b_bits), FLINT_BITS);
    return 4 + 0.5 * longer * (shorter <= 25 ? shorter : 5 * sqrt(shorter));
}

/* Tallies a kernel's machine operations, for the benchmark's share of the peak rate. Those of tiny
 * products are not worth the lock. */
static inline void ebi_tally_operations(eb_ctx *ctx, const char *name, double count)
{
    if (count >= 1 << 17) {
        ebi_tally(ctx, name, (uint64_t)count);
    }
}

/* The kernel that the context or the environment asks for, if this CPU has it. */
eb_kernel ebi_kernel_wanted(const eb_ctx *ctx);

/* Real products that make up the product: re re; then, if an operand is complex, the imaginary
 * part of each complex one in its place; then, if both are, (re + im)(re + im). */
static inline int ebi_real_products(const ebi_job *job)
{
    return ebi_mat_planes(&job->a.lines) + ebi_mat_planes(&job->b.lines) - 1;
}

/* Algorithms that multiply integers exactly keep this many bits of an operand. */
static inline slong ebi_exact_width(const ebi_job *job, const ebi_operand *x)
{
    return ebi_min(x->bits, job->accuracy + 2);
}

/* Their loss: each truncated operand costs each real product less than one unit. */
static inline ebi_loss ebi_exact_loss(const ebi_job *job, slong rounding)
{
    const slong bits = job->accuracy + 2;
    const slong truncated = (job->a.bits > bits) + (job->b.bits > bits);
    return (ebi_loss){ebi_real_products(job) == 3 ? 2 * truncated : truncated, bits, rounding};
}

/* How an algorithm's cost and memory depend on the rows and columns of a block of C. */
typedef struct {
    double (*cost)(const ebi_job *job, double rows, double cols);
    double (*bytes)(const ebi_job *job, double rows, double cols, int threads);
} ebi_block_model;

/* The cost of the job on one thread, where blocks of `side` are wanted. */
double ebi_cost_by_blocks(const ebi_block_model *model, const ebi_job *job, slong side);
/* Runs `run` on blocks of C with at most `side` rows and columns, and returns the worst loss. To
 * fit the workspace it takes smaller blocks or fewer threads, which change no result. */
ebi_loss ebi_by_blocks(ebi_loss (*run)(const ebi_job *, int), const ebi_block_model *model,
                       const ebi_job *job, slong side, int threads);

/* Updates c by the fixed-point number x, which is destroyed. `spare` has ebi_fixed_spare limbs. For
 * EBI_SET it returns what ebi_fixed_round does. */
slong ebi_fixed_store(mpfr_ptr c, ebi_update update, mp_limb_t *x, slong size, slong unit,
                      mp_limb_t *spare);

static inline slong ebi_fixed_spare(slong size, slong bits)
{
    return ebi_max(size, bits / FLINT_BITS + 1) + 3;
}

#endif
