/* The certificate of a dense eigendecomposition. Theorems: docs/proofs.md. */
#ifndef EBI_CERTIFY_DENSE_EIGEN_H
#define EBI_CERTIFY_DENSE_EIGEN_H

#include "certify/dense/residual.h"
#include "certify/enclosure.h"

typedef enum {
    EBI_CERTIFY_VALUES,  /* vector radii stay infinite */
    EBI_CERTIFY_VECTORS, /* in the smallest clusters that can be proved */
    EBI_CERTIFY_COARSE   /* values that agree to within the goal share a cluster as well */
} ebi_certify_goal;

/* Encloses all n eigenvalues of every Hermitian matrix within `a_error`, in the 2-norm, of the
 * Hermitian matrix `a`, from any n x n matrix `x` of approximate unit eigenvectors, complex if `a`
 * is. Approximate values `d` save some work, and may be NULL. Works at the precision of `ctx`,
 * which comes from ebi_ctx_certifier. Sorts the columns of `x` to match the values. `out` is an
 * initialised enclosure of all n indices, or all zero bytes, and is replaced.
 *
 * With `b`, as in ebi_residual_init, all this is said of B^(-1/2) A B^(-1/2) and B^(1/2) X. */
void ebi_certify_pairs(ebi_enclosure *out, const eb_mat *a, const mag_t a_error,
                       const ebi_images *b, const eb_mat *d, eb_mat *x, ebi_certify_goal goal,
                       eb_ctx *ctx);

static inline void ebi_certify_eigen(ebi_enclosure *out, const eb_mat *a, const mag_t a_error,
                                     eb_mat *x, bool vectors, eb_ctx *ctx)
{
    ebi_certify_pairs(out, a, a_error, NULL, NULL, x,
                      vectors ? EBI_CERTIFY_VECTORS : EBI_CERTIFY_VALUES, ctx);
}

/* The distance from the group's columns to an orthonormal basis of its invariant subspace, where
 * all other eigenvalues are at least `gap` from the range of its d. */
void ebi_vector_radius(mag_t out, const ebi_group *group, const mag_t gap);

#endif
