/* A question about the spectrum of a Hermitian matrix or pencil, and what is known of the answer.
 */
#ifndef EBI_SOLVE_ENCLOSE_PROBLEM_H
#define EBI_SOLVE_ENCLOSE_PROBLEM_H

#include <eigball/eig.h>

#include "certify/exact/point.h"
#include "solve/loop/mode.h"

typedef struct ebi_blocks ebi_blocks;

/* With `a` and `query` set and all else zero bytes, it needs no ebi_problem_init. */
typedef struct {
    const eb_exact *a;
    eb_query query;   /* checked already */
    bool coarse;      /* values that agree to within the goal may share a cluster of vectors */
    bool scattered;   /* vectors are read by ebi_problem_get_vectors alone, so x may stay empty */
    bool relative;    /* tiny values are to be told apart, whatever the goal says */
    bool counts_only; /* an interval needs its indices and fences, but no balls */
    /* The result of the latest attempt, which the next may start from and then replaces. It covers
     * at least the selected indices: for an interval, each index not proved to lie outside. */
    ebi_enclosure enclosure;
    eb_mat x;         /* approximate eigenvectors in the same order; empty if the way has none */
    eb_mat d;         /* the solver's own values for them; may be empty */
    mag_t norm;       /* a lower bound on the largest |eigenvalue|: the scale of an eps goal */
    ebi_error shares; /* about how each radius divides */
    ebi_enclosure reference; /* what a run is measured against */
    size_t first_way;        /* the earlier ways have declined, for good */
    bool wholly;             /* no selection is to serve */
    bool declined;           /* set by a way that leaves the problem to the next one */
    bool started;            /* and that leaves it LAPACK's x and d */
    slong lost;              /* about log2 of B's condition number, once a pass has met it */
    void *kept;              /* by a way, from one pass to the next */
    void (*release)(void *kept);
    eb_exact *owned[2]; /* A and B, where they are not the caller's */
    ebi_blocks *blocks; /* NULL unless the problem has been split */
} ebi_problem;

/* Checks the matrices and the query. `problem` is to be cleared whatever the status. */
eb_status ebi_problem_init(ebi_problem *problem, const eb_exact *a, const eb_query *query,
                           eb_ctx *ctx);
void ebi_problem_clear(ebi_problem *problem);

/* Releases what was kept, and keeps this, which may be NULL. */
void ebi_problem_keep(ebi_problem *problem, void *kept, void (*release)(void *));

static inline eb_field ebi_problem_field(const ebi_problem *problem)
{
    const eb_exact *b = problem->query.pencil;
    return problem->a->im || (b && b->im) ? EB_COMPLEX : EB_REAL;
}

/* The most values, of n, that count as few under the context's method. */
static inline slong ebi_selection_limit(slong n, const eb_ctx *ctx)
{
    const bool automatic = ebi_ctx_method(ctx) == EB_METHOD_AUTO && !ctx->paper;
    return automatic ? n / ctx->cutoff[EBI_CUTOFF_SELECTION] : 0;
}

/* Whether the precision is high enough for a selection that costs as much as `shares` plain ones.
 */
static inline bool ebi_selection_has_bits(slong shares, const eb_ctx *ctx)
{
    return shares == 0 || ctx->bits / shares >= ctx->cutoff[EBI_CUTOFF_SELECTION_BITS];
}

/* The bits that a first attempt should carry beyond the goal's. */
slong ebi_problem_guard_bits(const ebi_problem *problem, const eb_ctx *ctx);

/* Whether the first way that suits the problem finds all n vectors, whatever is selected. */
bool ebi_problem_takes_all(const ebi_problem *problem, const eb_ctx *ctx);

/* Each is one pass at ctx->bits, by the way that suits the problem and the context's method; they
 * serve as the phases of an ebi_driver. `enclose` proves. `run` leaves infinite radii. After
 * `refer` and `run`, `measure` centres proved balls on the run's values, and certifies its vectors.
 */
eb_status ebi_problem_enclose(ebi_problem *problem, eb_ctx *ctx);
eb_status ebi_problem_run(ebi_problem *problem, eb_ctx *ctx);
eb_status ebi_problem_refer(ebi_problem *problem, eb_ctx *ctx);
eb_status ebi_problem_measure(ebi_problem *problem, eb_ctx *ctx);

/* Up to this order, dense work on a sparse matrix is worth a try for a better answer. */
enum { EBI_SMALL_ORDER = 2048 };

/* False if sparse storage serves the problem, and dense work on it would take too long. */
bool ebi_problem_is_small(const ebi_problem *problem);

/* Whether a selection has served, and is now left for the whole spectrum. A selection spends
 * more of the cap on guard bits, so a goal that it has missed there may still be met. */
bool ebi_problem_leave_selection(ebi_problem *problem);

/* Returns `status`. If that is EB_ERR_LIMIT and a smaller selection might fit, the message says so.
 */
eb_status ebi_problem_advise(const ebi_problem *problem, eb_status status, eb_ctx *ctx);

/* Tries to place the point from the enclosure, or else from one about the point, and pins the balls
 * that are at it. */
eb_status ebi_problem_place(ebi_problem *problem, ebi_point *point, eb_ctx *ctx);

/* Sets the columns of `out` to balls for the selected vectors from index `first` on. */
void ebi_problem_get_vectors(acb_mat_t out, const ebi_problem *problem, slong first,
                             const eb_ctx *ctx);

/* The same for `count` columns of a matrix that this initialises. The problem may lose its x. */
void ebi_problem_take_vectors(acb_mat_t out, ebi_problem *problem, slong first, slong count,
                              const eb_ctx *ctx);

/* ebi_open_indices for the midpoints of a run. */
void ebi_problem_bare_indices(slong *below, slong *end, const ebi_problem *problem,
                              const fmpq_t point);

#endif
