/* Statuses and the context: settings going in; messages, counters and timings coming out.
 *
 * There are two kinds of function. A *kernel* works on eb_mat at the context's precision b and
 * proves nothing. A *driver* takes an eb_exact, follows the context's goal and returns balls.
 * A context serves one call at a time; calls with different contexts may run concurrently. */
#ifndef EIGBALL_CORE_H
#define EIGBALL_CORE_H

#include <eigball/flint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    EB_OK = 0,
    EB_ERR_INPUT = 1,    /* the data is malformed, or the problem has no answer */
    EB_ERR_ARGUMENT = 2, /* the call is malformed: shapes, settings, a method that does not apply */
    EB_NOT_REACHED = 3,  /* the balls are true, but wider than the goal or not finite */
    EB_ERR_LIMIT = 4,    /* past a stated limit or the memory estimate */
    EB_ERR_IO = 5,
    EB_CANCELLED = 6
} eb_status;

typedef enum {
    EB_METHOD_AUTO,
    EB_METHOD_REFINE,
    EB_METHOD_QL,
    EB_METHOD_DC,
    EB_METHOD_BINI_PAN
} eb_method;

typedef enum {
    EB_REDUCTION_AUTO, /* Schoenhage for dc and bini-pan, else Householder */
    EB_REDUCTION_SCHOENHAGE,
    EB_REDUCTION_HOUSEHOLDER
} eb_reduction;

typedef enum {
    EB_MULTIPLY_AUTO, /* classical under eb_ctx_set_goal_bits, else fast */
    EB_MULTIPLY_FAST,
    EB_MULTIPLY_STRASSEN,
    EB_MULTIPLY_CLASSICAL
} eb_multiply;

typedef enum {
    EB_ROUNDING_NEAREST,
    EB_ROUNDING_ZERO,
    EB_ROUNDING_UP,
    EB_ROUNDING_DOWN,
    EB_ROUNDING_STOCHASTIC /* to either neighbour, with the exact result as its mean */
} eb_rounding;

/* Kinds of counted operation. A complex operation counts as the real ones it is made of. */
typedef enum {
    EB_COUNT_ADD,
    EB_COUNT_MUL,
    EB_COUNT_DIV,
    EB_COUNT_SQRT,
    EB_COUNT_ELEMENTARY, /* log, exp, cos */
    EB_COUNT_INTEGER     /* exact integer and polynomial steps; not b-bit operations */
} eb_count;

/* Stated limits; past one a call returns EB_ERR_LIMIT. */
enum {
    EB_MAX_BITS = 1 << 24,
    EB_MAX_DIGITS = 1000000,
    EB_MAX_DIMENSION = 100000000,
    EB_MAX_EXPONENT = 1 << 22, /* of an input entry, base 2 */
    EB_MAX_THREADS = 1024
};

typedef struct eb_ctx eb_ctx;

/* Called from the calling thread during long work. Returning false cancels the call. */
typedef bool (*eb_progress)(const char *stage, double fraction, void *user);

const char *eb_version(void);
const char *eb_status_name(eb_status status);
/* The command line's spelling of a value; NULL past the last one. */
const char *eb_method_name(eb_method method);
const char *eb_reduction_name(eb_reduction reduction);
const char *eb_multiply_name(eb_multiply multiply);
const char *eb_rounding_name(eb_rounding rounding);
const char *eb_count_name(eb_count kind);

/* A new context has b = 53, a goal of 30 digits and one thread. NULL when out of memory. */
eb_ctx *eb_ctx_new(void);
void eb_ctx_free(eb_ctx *ctx);

/* The cause of the latest status other than EB_OK; valid until the next call. */
const char *eb_ctx_message(const eb_ctx *ctx);

/* The precision b >= 2 of kernels. Drivers choose their own from the goal. */
eb_status eb_ctx_set_bits(eb_ctx *ctx, slong bits);

/* Goals; the last one set holds. Balls come back at most a quarter as wide as the goal allows,
 * which leaves room for printing.
 *   digits: each radius is at most 10^-digits times its value, and zeros are exact.
 *   eps:    each radius is at most eps times the norm of the matrix.
 *   bits:   the solver runs once at that precision; the balls say what it achieved. */
eb_status eb_ctx_set_goal_digits(eb_ctx *ctx, slong digits);
eb_status eb_ctx_set_goal_eps(eb_ctx *ctx, const mag_t eps);
eb_status eb_ctx_set_goal_bits(eb_ctx *ctx, slong bits);

/* The precision at which drivers give up. 0, the default, grows with the goal and the input. */
eb_status eb_ctx_set_max_bits(eb_ctx *ctx, slong bits);
/* A call that would take more is refused with EB_ERR_LIMIT: at once by its estimate, or when its
 * matrices outgrow that. 0, the default, is what the machine, the control group and ulimit leave.
 */
eb_status eb_ctx_set_max_memory(eb_ctx *ctx, size_t bytes);
/* EB_ERR_LIMIT, naming `what`, if `bytes` is more than that: for a caller about to allocate a
 * result. */
eb_status eb_ctx_check_memory(eb_ctx *ctx, double bytes, const char *what);
/* 0 is one thread for each core, but no more than OMP_NUM_THREADS and the CPU quota of the
 * process's control group. A limit on address space (`ulimit -v` or `-d`) lowers any request to one
 * thread, and one more for each free GiB. Results do not depend on the count, unless memory is
 * short. */
eb_status eb_ctx_set_threads(eb_ctx *ctx, int threads);
/* The threads that were granted. */
int eb_ctx_threads(const eb_ctx *ctx);
eb_status eb_ctx_set_method(eb_ctx *ctx, eb_method method);
eb_status eb_ctx_set_reduction(eb_ctx *ctx, eb_reduction reduction);
eb_status eb_ctx_set_multiply(eb_ctx *ctx, eb_multiply multiply);
/* How solvers round each b-bit operation. Input, constants, the fast product and certificates are
 * not affected. Stochastic rounding runs on one thread, and draws from a stream that starts at
 * `seed`, here and at each eb_ctx_reset. */
eb_status eb_ctx_set_rounding(eb_ctx *ctx, eb_rounding rounding, uint64_t seed);
/* With true, each setting left at AUTO means the paper's algorithm, and no shortcut is taken. Sets
 * the cutoffs "strassen", "rotation", "horner" and "fmm": to the paper's, or to their defaults. */
void eb_ctx_set_paper(eb_ctx *ctx, bool paper);
/* With false, drivers run once and return bare midpoints with infinite radii, and EB_OK. */
void eb_ctx_set_certify(eb_ctx *ctx, bool certify);
void eb_ctx_set_progress(eb_ctx *ctx, eb_progress callback, void *user);
/* Makes the running call, and later ones until eb_ctx_reset, return EB_CANCELLED. Safe from any
 * thread and from a signal handler. */
void eb_ctx_cancel(eb_ctx *ctx);

/* Sizes at which an algorithm hands over to a simpler one, by name ("strassen", "fmm", ...).
 * eb_cutoff_name lists them and returns NULL past the last. */
eb_status eb_ctx_set_cutoff(eb_ctx *ctx, const char *name, slong value);
const char *eb_cutoff_name(size_t index);
/* 0 for an unknown name. */
slong eb_ctx_cutoff(const eb_ctx *ctx, const char *name);

/* What the calls since eb_ctx_new or eb_ctx_reset did. Certificates are not counted. */
typedef struct {
    const char *name;
    uint64_t count; /* runs of the stage, or the quantity that it tallies */
    double seconds; /* includes nested stages; 0 for a tally */
} eb_stage;

uint64_t eb_ctx_count(const eb_ctx *ctx, eb_count kind);
/* All b-bit operations: every kind but EB_COUNT_INTEGER. */
uint64_t eb_ctx_flops(const eb_ctx *ctx);
/* Modelled bit operations; docs/algorithms.md gives the model. */
double eb_ctx_bitops(const eb_ctx *ctx);
/* Stages in order of first completion; NULL past the last. */
const eb_stage *eb_ctx_stage(const eb_ctx *ctx, size_t index);
/* The count of the stage of that name; 0 if it never ran. */
uint64_t eb_ctx_stage_count(const eb_ctx *ctx, const char *name);
/* The solver that ran last, and a driver's last working precision; "none" and 0 before any. */
const char *eb_ctx_used_method(const eb_ctx *ctx);
slong eb_ctx_used_bits(const eb_ctx *ctx);
/* Clears counters, stages, the message and a cancellation. Settings stay. */
void eb_ctx_reset(eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
