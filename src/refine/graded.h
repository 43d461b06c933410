/* Eigenpairs of L D L* to high relative accuracy, for a well-conditioned L and any diagonal D. */
#ifndef EBI_REFINE_GRADED_H
#define EBI_REFINE_GRADED_H

#include "matrix/dense.h"

/* D = diag(sign[i] 4^size[i]). The eigenvectors are X = L Y. Let V be Y with row i divided by
 * 2^size[i], and column j multiplied by about sqrt |d(j)|. Each entry of Y is so accurate that both
 * Y and V are accurate against 1; no X of the same length could be. */
typedef struct {
    eb_mat l;
    const eb_mat *sign;
    const slong *size;
    eb_mat d, y;
} ebi_graded_pairs;

/* Sets d and y, which must be empty, in double precision. False if that fails. */
bool ebi_graded_start(ebi_graded_pairs *p, eb_ctx *ctx);

/* Refines them until the values have `target` bits, or with `vectors` the vectors do. False if
 * they do not converge. */
bool ebi_graded_refine(ebi_graded_pairs *p, slong target, bool vectors, eb_ctx *ctx);

#endif
