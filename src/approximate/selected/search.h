/* The search for a few eigenpairs of a matrix or a definite pencil. docs/algorithms.md, "A few
 * eigenvalues". Its functions give EB_NOT_REACHED, and no message, where they give up. */
#ifndef EBI_APPROXIMATE_SELECTED_SEARCH_H
#define EBI_APPROXIMATE_SELECTED_SEARCH_H

#include "approximate/selected/block.h"

/* The margin of a factorization that serves to solve is this far below its least singular value. */
enum { EBI_SOLVING_SPARE = 48 };

/* A shift that a zoom has aimed stands this many bits within the gap of its value. */
enum { EBI_AIM_BITS = 24 };

/* Pairs of neighbouring indices that are found together, and apart from all others. */
typedef struct {
    slong first;
    eb_mat x, theta; /* not scaled, and B-orthonormal */
    double gap;      /* log2 of about the distance to the other eigenvalues */
    double accuracy; /* -log2 of about the angle from their invariant subspace */
    double lost;     /* in sparse storage, the bits that a shift at that distance loses */
    bool started;    /* LAPACK told it from the rest, so its vectors serve to correct it */
    bool raw;        /* they are still those of the start in doubles */
} ebi_cluster;

/* LAPACK's eigenpairs of W^-1 S A S W^-*, where S B S = W W*. */
typedef struct {
    eb_mat d, u;
    double *entries; /* U again, by columns, with real and imaginary parts in turn */
    double *root;    /* W likewise, for a pencil */
    double top;      /* log2 of its norm */
} ebi_start;

typedef struct {
    const eb_exact *a, *b;
    const ebi_shifted *b_factor;     /* NULL if B is */
    const ebi_factor_layout *layout; /* NULL for dense storage */
    slong most;                      /* vectors that the search may hold */
    /* What is wanted; these may change between calls. */
    slong first, stop;
    slong goal_bits;
    bool vectors;
    slong extra; /* bits of accuracy that the certificate has asked for beyond the usual */
    /* What is known. */
    ebi_cluster **owner; /* for each index, or NULL */
    eb_mat guess;        /* for each index, or NaN */
    double *aim;         /* for a guess from a zoom, log2 of how far beside it to shift; else NaN */
    ebi_start start;
    int sign; /* of every eigenvalue, or 0 */
    ebi_operator op;
    slong lost, lost_lately; /* the bits that the factorizations lose, at most and of late */
    uint64_t seed;
} ebi_search;

/* For the A, B and layout of `pencil`. They and `b_factor` must outlive the search. */
void ebi_search_init(ebi_search *s, const ebi_form *pencil, const ebi_shifted *b_factor,
                     slong most);
void ebi_search_clear(ebi_search *s);

/* The precision of the vectors. */
slong ebi_search_bits(const ebi_search *s, const eb_ctx *ctx);
/* Prepares the operator under that scale, and sets *working to a context at that precision. */
eb_status ebi_search_enter(eb_ctx *working, ebi_search *s, const slong *scale, eb_ctx *ctx);

/* The first wanted index without a cluster, or s->stop; and how many there are. */
slong ebi_search_first_missing(const ebi_search *s);
slong ebi_search_missing(const ebi_search *s);
slong ebi_search_missing_among(const ebi_search *s, slong first, slong stop);
/* The accuracy that a cluster of that size needs. */
double ebi_search_target(const ebi_search *s, slong size);

/* Raises the targets, where residuals at the accuracy reached were 2^excess times their gaps. */
void ebi_search_ask_more(ebi_search *s, slong excess);

/* Files a cluster of copies of these pairs, which are under that scale, unless one of its indices
 * has a cluster. Returns it, or NULL. */
ebi_cluster *ebi_search_add(ebi_search *s, slong first, const eb_mat *x, const eb_mat *theta,
                            const slong *scale, const eb_ctx *ctx);
/* Replaces the cluster's pairs by those of the block, which is under that scale. */
void ebi_cluster_take(ebi_cluster *cluster, const ebi_block *block, const slong *scale,
                      const eb_ctx *ctx);
/* Frees a cluster's storage, and leaves its indices without one. */
void ebi_search_drop(ebi_search *s, ebi_cluster *cluster);

/* Drops every cluster. */
void ebi_search_forget(ebi_search *s);

/* Sets s->start, once. */
eb_status ebi_search_look(ebi_search *s, eb_ctx *ctx);
/* Finds the wanted clusters that double precision tells apart. */
eb_status ebi_search_start(ebi_search *s, eb_ctx *ctx);
/* Whether LAPACK leaves it open that every eigenvalue has that sign. */
bool ebi_search_may_be_definite(const ebi_search *s, int sign);
/* The corrector of started clusters, whose data is this. Column j leaves out the indices of
 * cluster[j]. */
typedef struct {
    const ebi_search *search;
    ebi_cluster *const *cluster;
} ebi_start_data;
eb_mat ebi_correct_by_start(const eb_mat *r, const eb_mat *theta, const void *data, eb_ctx *ctx);
/* S F S - side 2^-accuracy I is near W J W*, where J(j, j) is -1 if negative[j] and else 1. */
typedef struct {
    eb_mat w;
    bool *negative;
    slong *scale;
    slong accuracy;
} ebi_start_claim;

/* From LAPACK, for the form F = A - shift B at a shift that is 2^distance from its values. False if
 * B is too ill-conditioned for that. `out` is to be cleared in any case. */
bool ebi_start_factors(ebi_start_claim *out, const ebi_search *s, const ebi_form *form,
                       mpfr_srcptr shift, int side, double distance, eb_ctx *ctx);
void ebi_start_claim_clear(ebi_start_claim *claim);
/* W^-* U, for eb_mat_clear. Without B it is a view of U. */
eb_mat ebi_start_vectors(const ebi_search *s, const eb_ctx *ctx);
/* The bits that one of its steps gains. */
double ebi_start_rate(const ebi_search *s, const ebi_cluster *cluster);

/* Finds the wanted clusters near the shift of `f`, by inverse iteration on `size` vectors or more.
 */
eb_status ebi_search_survey(ebi_search *s, const ebi_shifted *f, slong size, eb_ctx *ctx);

/* Guesses the wanted values within some 40 bits of the one next to the shift of `f`. That costs
 * about four factorizations. */
eb_status ebi_search_zoom(ebi_search *s, const ebi_shifted *f, eb_ctx *ctx);

/* Finds all the wanted clusters that are still missing, by surveys at shifts of its own choice. */
eb_status ebi_search_locate(ebi_search *s, eb_ctx *ctx);

/* Brings those that LAPACK tells well apart to their target, as far as doubles can. */
eb_status ebi_search_lift(ebi_search *s, eb_ctx *ctx);

/* Brings the wanted clusters to their target. */
eb_status ebi_search_polish(ebi_search *s, eb_ctx *ctx);

/* A new factorization at a shift, which is expected to lose `nearness` bits more than others. It
 * counts on that side, or only solves for a side of 0. It is for ebi_shifted_free whatever the
 * status. */
eb_status ebi_search_factor(ebi_shifted **out, ebi_search *s, mpfr_srcptr shift, int side,
                            slong nearness, slong spare, eb_ctx *ctx);

/* The same, not yet factored; NULL unless the shift is finite. */
ebi_shifted *ebi_search_shifted(const ebi_search *s, mpfr_srcptr shift, int side);

/* New matrices of the pairs of the indices first .. stop - 1, which are whole clusters, at `bits`.
 */
void ebi_search_collect(eb_mat *theta, eb_mat *x, const ebi_search *s, slong first, slong stop,
                        slong bits, const eb_ctx *ctx);

/* out = x + sign 2^exponent, by a step with odd digits, so as to meet no eigenvalue of a leading
 * block by design. */
void ebi_step_aside(mpfr_ptr out, mpfr_srcptr x, int sign, double exponent);

/* Exactly, for a finite x. */
void ebi_fmpq_set_mpfr(fmpq_t out, mpfr_srcptr x);

static inline slong ebi_cluster_stop(const ebi_cluster *cluster)
{
    return cluster->first + cluster->theta.rows;
}

#endif
