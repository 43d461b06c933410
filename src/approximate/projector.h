/* The two ways to the projector of the k lowest eigenvalues of a Hermitian matrix. They work at the
 * context's precision, which `q` has too, and make `q` exactly Hermitian. */
#ifndef EBI_APPROXIMATE_PROJECTOR_H
#define EBI_APPROXIMATE_PROJECTOR_H

#include "approximate/function.h"

eb_status ebi_project_by_vectors(eb_mat *q, const eb_mat *a, slong k, eb_ctx *ctx);

/* `pair` holds approximations to the eigenvalues below and above the gap, in its midpoints. */
eb_status ebi_project_by_sign(eb_mat *q, const eb_mat *a, arb_srcptr pair, eb_ctx *ctx);

/* What eb_project and eb_projector check of k and of the kind. */
eb_status ebi_check_projection(slong k, slong n, eb_projection kind, eb_ctx *ctx);

#endif
