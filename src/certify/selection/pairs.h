/* The certificate of a few eigenpairs of a matrix or a definite pencil. Theorems: docs/proofs.md,
 * "A few eigenpairs". */
#ifndef EBI_CERTIFY_SELECTION_PAIRS_H
#define EBI_CERTIFY_SELECTION_PAIRS_H

#include "certify/dense/eigen.h"
#include "certify/selection/count.h"

typedef struct {
    ebi_fencing fencing;
    /* The metric G in which residuals are measured: a form +-(A - shift B) that this proves
     * positive definite, or B if it is NULL. */
    const ebi_inertia_proof *metric;
    /* Any means to replace R by about G^-1 R. It is not called if G is the identity. */
    void (*solve)(eb_mat *r, const void *solver, eb_ctx *ctx);
    const void *solver;
    const slong *scale;  /* any scale under which the products with X lose little */
    const eb_mat *theta; /* any ascending values, one for each index between the fences */
    const eb_mat *x;     /* any vectors for them, complex if A or B is */
} ebi_selection_claim;

/* Replaces the enclosure by one for the indices between the fences. Its vector radii bound each
 * entry's distance from an exactly B-orthonormal basis. `norm` is the scale of an eps goal, and
 * `ctx` comes from ebi_ctx_certifier. Where nothing is proved, it returns about the bits by which
 * the residuals exceed the room between the fences; else 0. */
slong ebi_certify_selection(ebi_enclosure *out, const ebi_selection_claim *claim,
                            ebi_certify_goal goal, const mag_t norm, eb_ctx *ctx);

#endif
