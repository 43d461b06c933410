/* The driver for eigenvalues and eigenvectors, as shares call it. */
#ifndef EBI_SOLVE_DRIVERS_SPECTRUM_H
#define EBI_SOLVE_DRIVERS_SPECTRUM_H

#include <eigball/eig.h>

/* eb_spectrum_solve for a selection by index. Where it has the vectors of a cluster that the
 * selection cuts, it returns these too, as far as they lie in within[0] .. within[1] - 1. */
eb_status ebi_spectrum_solve_clusters(eb_spectrum *out, const eb_exact *a, const eb_query *query,
                                      const slong within[2], eb_ctx *ctx);

#endif
