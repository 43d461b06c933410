/* The benchmark: eigball beside Arb, Eigen on MPFR and LAPACK. It uses the public API alone. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <eigball.h>
#include <limits.h>

#define THIS_PROGRAM "/proc/self/exe"
#define WORKER_OPTION "--worker"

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
    bool beside; /* on the library of the other build */
} task;

typedef enum { DONE, FAILED, TIMED_OUT, NOT_STARTED, MISSING } outcome;

typedef struct {
    outcome outcome;
    double cpu, wall; /* seconds of the best run; past the limit, the limit or the extrapolation */
    double megabytes; /* peak resident memory, input and output included */
    double accuracy;  /* proved bits of the eigenvalues, against the largest; 0 if none */
    double ifma, dgemm; /* multiply-adds of each kernel in one run */
    uint64_t checksum;  /* of the balls */
    char version[32];   /* of the library that ran */
    char note[160];     /* why it failed or is missing */
} result;

/* The files of a build of eigball. A path is empty where there is none. */
typedef struct {
    char library[PATH_MAX], command[PATH_MAX];
} build;

typedef struct {
    double limit;  /* seconds that one run may take */
    double repeat; /* a run is repeated until this many seconds have passed */
    slong shrink;  /* the cases' orders are divided by this */
    int rounds;    /* turns that each side of a case takes */
    bool full, values, stats, no_peers;
    build own, beside;
} settings;

void find_own_build(build *own, const char *command);
/* From a shared library, an installed prefix or a build folder. */
bool find_build(build *b, const char *path);
/* Whether this process runs eigball from that file. */
bool is_loaded(const char *library);
/* False if the other build's library cannot be loaded. */
bool print_builds(const settings *s);

static inline bool has_beside(const settings *s)
{
    return s->beside.library[0] != '\0';
}

/* Measures in a process of its own, which fails unless it has the library that the task asks for.
 * That process runs serve_order, and exits with its status. */
result run_in_worker(const task *t, const settings *s);
int serve_order(void);

/* Measures, or recalls an earlier measurement. With `extrapolate` it does not start what smaller
 * measurements show to be past the limit. */
result measure(const task *t, const settings *s, bool extrapolate);

/* Measures the tasks in turn, for s->rounds rounds, and gives each its median times and its largest
 * memory. A task that fails or runs long is measured once, and one without a job not at all. */
enum { SIDES = 3, MOST_ROUNDS = 99 };

void measure_in_turns(result results[SIDES], const task tasks[SIDES], const settings *s);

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

/* These run in the worker, on the task's matrix. */
eb_status run_eigball(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx);
eb_status run_peer(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx);
void set_outcome(result *r, outcome what, const char *note);
/* The task's matrix at its precision. */
eb_status round_matrix(eb_mat *out, const task *t, const eb_exact *a, eb_ctx *ctx);
double proved_bits(arb_srcptr values, slong n);

/* The share of the run that its products would take at their kernel's peak rate. */
double share_of_peak(const result *r);
/* Starts the program again if OpenBLAS has better kernels for this CPU than it chose. */
void take_best_blas(char *const *argv);
void print_machine(void);

/* Cells of a Markdown table, each with its closing bar. */
void print_time(const result *r);
void print_share(const result *r);

void list_cases(void);
bool is_case(const char *name);
/* The cases of these names; without names, the quick ones or all. "headline" names several. */
void print_cases(char *const *names, int count, const settings *s);
void print_grid(const settings *s);

#endif
