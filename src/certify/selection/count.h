/* Counts of the eigenvalues of a form from any factorization of it. Theorem: docs/proofs.md,
 * "Counts from a factorization". */
#ifndef EBI_CERTIFY_SELECTION_COUNT_H
#define EBI_CERTIFY_SELECTION_COUNT_H

#include "certify/enclosure.h"
#include "matrix/sparse/terms.h"

/* What a count proves, for every A and B inside the balls. Only this folder sees into it. */
typedef struct ebi_inertia_proof ebi_inertia_proof;

/* A claim that S F S - side 2^-accuracy I is near W J W*, where W is square, `side` is 1 or -1, and
 * J(j, j) is -1 if negative[j] and else 1. */
typedef struct {
    const ebi_form *form;
    const slong *scale;
    int side;
    slong accuracy;
    const eb_mat *w;
    const bool *negative;
} ebi_factor_claim;

/* Let J have v negative entries. With side 1, this proves that at most v eigenvalues of F are not
 * positive; with side -1, that at least v are negative. NULL if the claim is too far off. The
 * matrices must outlive the proof. */
ebi_inertia_proof *ebi_certify_count(const ebi_factor_claim *claim, eb_ctx *ctx);
/* The same for a claim that M is near L D L^T. Every number and index in the factors, and the
 * permutation, may be wrong. */
ebi_inertia_proof *ebi_certify_sparse_count(const ebi_placed_form *m, const ebi_ldl *factors,
                                            eb_ctx *ctx);
/* Takes NULL too. */
void ebi_inertia_proof_free(ebi_inertia_proof *proof);

/* That v. */
slong ebi_inertia_proof_count(const ebi_inertia_proof *proof);

/* Whether the proof, which may be NULL, shows that its form is positive definite. */
bool ebi_proves_definite(const ebi_inertia_proof *proof);

/* The counts about a selection from the pencil (A, B). */
typedef struct {
    const eb_exact *a, *b;
    const ebi_inertia_proof *b_definite; /* of the form B; NULL if B is */
    /* Of forms A - shift B, with the sides -1 and 1. NULL where the spectrum ends. */
    const ebi_inertia_proof *under, *over;
} ebi_fencing;

/* Replaces the enclosure by infinite balls for the indices between the counts, fenced at their
 * shifts. Returns false, and leaves all indices unfenced, unless the proofs are as described. */
bool ebi_fence_in(ebi_enclosure *out, const ebi_fencing *fencing);

/* Moves the fences outward, where these counts put them further. */
void ebi_fence_also(ebi_enclosure *enclosure, const ebi_fencing *fencing);

/* ebi_fence_in, and then the balls that these further counts prove. Any of them may be NULL. */
void ebi_certify_between(ebi_enclosure *out, const ebi_fencing *fencing,
                         ebi_inertia_proof *const *proofs, slong count, slong bits);

#endif
