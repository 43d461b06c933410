/* The context as the library sees it.
 *
 * A context is its settings plus pointers to what a call reports. To run a step with other
 * settings, copy it by value and change the copy: messages and counts still reach the caller. */
#ifndef EBI_CORE_CONTEXT_H
#define EBI_CORE_CONTEXT_H

#include "core/compat.h"
#include "core/cutoff.h"

typedef enum { EBI_GOAL_DIGITS, EBI_GOAL_EPS, EBI_GOAL_BITS } ebi_goal;

enum { EBI_COUNT_KINDS = EB_COUNT_INTEGER + 1 };

typedef struct {
    uint64_t count[EBI_COUNT_KINDS];
    double bitops;
} ebi_counters;

typedef struct ebi_report ebi_report;

struct eb_ctx {
    slong bits;
    ebi_goal goal;
    mag_struct tolerance; /* a quarter of 10^-digits or eps, rounded down; 2^-b for a bits goal */
    slong goal_bits;      /* -log2(tolerance), rounded up; b for a bits goal */
    slong max_bits;       /* 0 for the default */
    size_t max_memory;    /* 0 for the default */
    int threads;          /* at least 1 */
    bool certify;
    bool paper;
    eb_rounding rounding;
    eb_method method;
    eb_reduction reduction;
    eb_multiply multiply;
    int kernel; /* an eb_kernel */
    bool thin;  /* a forced product kernel yields to the scalar one where that is cheaper */
    slong cutoff[EBI_CUTOFF_COUNT];
    eb_progress progress;
    void *progress_user;
    ebi_counters *counters; /* NULL when nothing is counted */
    ebi_report *report;
};

/* A copy at another precision. */
eb_ctx ebi_ctx_at(const eb_ctx *ctx, slong bits);
/* A copy for work that is full of products with a few vectors, where no conversion pays. */
static inline eb_ctx ebi_ctx_for_vectors(const eb_ctx *ctx)
{
    eb_ctx copy = *ctx;
    copy.thin = true;
    return copy;
}

/* A copy for certificates: its own precision, the fast product, rounding to nearest, none of the
 * paper's settings, and off the counters. */
eb_ctx ebi_ctx_certifier(const eb_ctx *ctx, slong bits);
/* A copy for one task of a parallel loop: one thread, no progress calls, and counts going to
 * `local`, which ebi_counters_merge adds to the parent's afterwards. */
eb_ctx ebi_ctx_task(const eb_ctx *ctx, ebi_counters *local);

/* The settings with their defaults resolved. Only the method can stay AUTO: under a bits goal it is
 * ql, and otherwise each problem has its own. */
eb_method ebi_ctx_method(const eb_ctx *ctx);
eb_multiply ebi_ctx_multiply(const eb_ctx *ctx);
eb_reduction ebi_ctx_reduction(const eb_ctx *ctx);
slong ebi_ctx_max_bits(const eb_ctx *ctx);

/* Threads worth starting for a loop of `items` steps on numbers of `bits` bits. */
int ebi_threads_for(const eb_ctx *ctx, slong items, slong bits);

/* Records the message and returns `status`. */
eb_status ebi_fail(eb_ctx *ctx, eb_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Reports progress; EB_CANCELLED from the moment the caller cancels. Cancelled steps return early
 * with finite garbage and infinite bounds, so loops poll and the outermost one passes it on. */
eb_status ebi_poll(eb_ctx *ctx, const char *stage, double fraction);
bool ebi_cancelled(const eb_ctx *ctx);

/* Stages, by static name: `start = ebi_now(); ...; ebi_stage(ctx, "name", start);`. */
double ebi_now(void);
void ebi_stage(eb_ctx *ctx, const char *name, double start);
void ebi_tally(eb_ctx *ctx, const char *name, uint64_t count);
void ebi_used_method(eb_ctx *ctx, const char *name);
void ebi_used_bits(eb_ctx *ctx, slong bits);

/* EB_ERR_LIMIT, naming `what`, if an estimated `bytes` exceeds the memory allowed. Allocation goes
 * through flint_malloc, which cannot fail softly, so entry points call this first. */
eb_status ebi_check_memory(eb_ctx *ctx, double bytes, const char *what);

/* Every public function that computes with MPFR runs between these two. They give it MPFR's
 * default exponent range, and restore the caller's range and flags. ebi_leave returns `status`, or
 * EB_CANCELLED if the call was cancelled. */
typedef struct {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
} ebi_caller;

ebi_caller ebi_enter(void);
eb_status ebi_leave(ebi_caller caller, eb_status status, eb_ctx *ctx);

/* BLAS and LAPACK run between these two: on one thread, so that results do not depend on the
 * caller's setting, which is restored when the last concurrent user ends. */
void ebi_blas_begin(void);
void ebi_blas_end(void);

#endif
