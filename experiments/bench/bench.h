/* The benchmark: eigball beside Arb, Eigen on MPFR and LAPACK. It uses the public API alone. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <eigball.h>

typedef enum {
    JOB_NONE,
    JOB_EIG, /* certified values and vectors */
    JOB_EIGVALS,
    JOB_SEPARATE, /* the values of each block, by a call of its own */
    JOB_COMMAND,  /* the whole process of `eigball eigvals` */
    JOB_PRODUCT,
    JOB_REDUCE,
    JOB_SVD,
    JOB_PROJECTOR,
    JOB_ARB_EIG,
    JOB_ARB_PRODUCT,
    JOB_ARB_LU, /* of the matrix scaled to a unit diagonal */
    JOB_EIGEN_EIG,
    JOB_EIGEN_EIGVALS,
    JOB_EIGEN_TRIDIAGONAL,
    JOB_DSYEVD
} job;

/* One measurement. Peers work at `bits`. eigball is asked for what Arb proves there,
 * eps = n^2 2^-bits, unless `digits` is set. */
typedef struct {
    job job;
    const char *matrix; /* of the gallery */
    const char *pencil; /* its B, or NULL */
    slong n, bits, digits;
    slong blocks; /* if not 0, that many uncoupled matrices of order n, their rows shuffled */
    slong lowest; /* if not 0, only this many eigenvalues */
    int threads;  /* 0 is one */
    eb_method method;
    eb_reduction reduction;
    eb_kernel kernel;
} task;

typedef enum { DONE, FAILED, TIMED_OUT, NOT_STARTED, MISSING } outcome;

typedef struct {
    outcome outcome;
    double cpu, wall; /* seconds of the best run; past the limit, the limit or the extrapolation */
    double megabytes; /* peak resident memory, input and output included */
    double accuracy;  /* proved bits of the eigenvalues, against the largest; 0 if none */
    double ifma, dgemm; /* multiply-adds of each kernel in one run */
    uint64_t checksum;  /* of the balls */
    char note[160];     /* why it failed or is missing */
} result;

typedef struct {
    double limit;  /* seconds that one run may take */
    double repeat; /* a run is repeated until this many seconds have passed */
    slong shrink;  /* the cases' orders are divided by this */
    bool full, values, stats;
    const char *command;
} settings;

/* Measures in a child process, or recalls an earlier measurement. With `extrapolate` it does not
 * start what smaller measurements show to be past the limit. */
result measure(const task *t, const settings *s, bool extrapolate);

/* `for (stopwatch w = stopwatch_new(r, s); stopwatch_again(&w);)` records the best run in r. */
typedef struct {
    result *result;
    const settings *settings;
    double cpu, wall, total;
    int runs;
} stopwatch;

stopwatch stopwatch_new(result *r, const settings *s);
bool stopwatch_again(stopwatch *w);
double cpu_seconds(void);

/* These run in the child, on the task's matrix. */
eb_status run_eigball(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx);
eb_status run_peer(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx);
void set_outcome(result *r, outcome what, const char *note);
/* The task's matrix at its precision. */
eb_status round_matrix(eb_mat *out, const task *t, const eb_exact *a, eb_ctx *ctx);
double proved_bits(arb_srcptr values, slong n);

/* The share of the run that its products would take at their kernel's peak rate. */
double share_of_peak(const result *r);
void print_machine(void);

/* Cells of a Markdown table, each with its closing bar. */
void print_time(const result *r);
void print_share(const result *r);

void list_cases(void);
bool is_case(const char *name);
/* The cases of these names; without names, the quick ones or all. */
void print_cases(char *const *names, int count, const settings *s);
void print_grid(const settings *s);

#endif
