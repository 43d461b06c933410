/* The ways from an exact Hermitian matrix or pencil to an enclosure. choose.c takes the first that
 * applies. */
#ifndef EBI_SOLVE_ENCLOSE_WAY_H
#define EBI_SOLVE_ENCLOSE_WAY_H

#include "certify/dense/eigen.h"
#include "solve/enclose/problem.h"

/* One pass at ctx->bits. It checks its memory first, and names its solver with ebi_used_method. */
typedef eb_status (*ebi_pass)(ebi_problem *problem, eb_ctx *ctx);

typedef struct {
    bool (*applies)(const ebi_problem *problem, const eb_ctx *ctx);
    /* Sets the enclosure and the shares, and x if the query asks for vectors; or declines. */
    ebi_pass prove;
    /* Sets the midpoints of the enclosure, and x likewise. NULL where the proof steers the solver:
     * a run then proves, and forgets the radii. */
    ebi_pass run;
    /* Replaces the enclosure by what the run's own d and x prove. NULL for a way that gives no
     * vectors under a named method. */
    ebi_pass check;
} ebi_way;

/* Each uncoupled block by itself, under method auto. */
extern const ebi_way ebi_way_blocks;
/* A few eigenvectors of a tridiagonal matrix, in O(n) memory for each. */
extern const ebi_way ebi_way_few_vectors;
/* Values alone by Sturm counts: of a diagonal, arrowhead, tridiagonal or banded matrix under method
 * auto; of any matrix, after the kernel of ql, dc or bini-pan. */
extern const ebi_way ebi_way_sliced, ebi_way_kernel;
/* A few eigenvalues and vectors of a matrix or pencil, from factorizations at shifts. */
extern const ebi_way ebi_way_selected;
/* The same in sparse storage. It declines only if a later way has the memory. */
extern const ebi_way ebi_way_sparse;
/* Whether a matrix is large enough, and has few enough entries, for that. */
bool ebi_sparse_suits(const eb_exact *a, const eb_ctx *ctx);
/* Through n x n eigenvectors: of a pencil; of a matrix. */
extern const ebi_way ebi_way_pencil, ebi_way_all;
/* The same for an exact pencil under method auto, but faster where B is well conditioned. */
extern const ebi_way ebi_way_refined_pencil;
/* The same for a matrix under method auto and a digits goal, but faster on a graded spectrum. */
extern const ebi_way ebi_way_graded;

/* Judges by problem->d whether to take over the pass, and returns whether it did. */
typedef bool (*ebi_shortcut)(ebi_problem *problem, eb_ctx *ctx);
/* The proving pass of ebi_way_all. Before it refines, it asks `shortcut`, unless that is NULL. */
eb_status ebi_way_all_prove(ebi_problem *problem, ebi_shortcut shortcut, eb_ctx *ctx);

/* The ball of q A, where q clears the denominators unless the context names a method or product. */
ebi_ball ebi_ball_to_solve(fmpz_t q, const eb_exact *a, ebi_symmetry symmetry, const eb_ctx *ctx);

/* The bits that the first attempt of ebi_way_kernel needs beyond the goal's. */
slong ebi_way_kernel_guard_bits(const eb_exact *a, const eb_ctx *ctx);

static inline ebi_certify_goal ebi_problem_vector_goal(const ebi_problem *problem)
{
    if (!problem->query.vectors) {
        return EBI_CERTIFY_VALUES;
    }
    return problem->coarse ? EBI_CERTIFY_COARSE : EBI_CERTIFY_VECTORS;
}

/* Encloses the whole spectrum of every Hermitian matrix in the ball by the context's method, in
 * out->enclosure. out->x and out->d are replaced, after serving as a start; with `vectors` they are
 * full length and orthonormal. `goal` says which vector radii to prove. */
eb_status ebi_enclose_ball(ebi_problem *out, const ebi_ball *a, bool vectors, ebi_certify_goal goal,
                           eb_ctx *ctx);

#endif
