/* What the way through uncoupled blocks keeps in a problem, and does for it. */
#ifndef EBI_SOLVE_ENCLOSE_BLOCKS_H
#define EBI_SOLVE_ENCLOSE_BLOCKS_H

#include "solve/enclose/problem.h"

bool ebi_blocks_apply(const ebi_problem *problem, const eb_ctx *ctx);
/* What a block of order m is first asked for, in a problem of order n. */
eb_query ebi_blocks_share(const eb_query *whole, slong n, slong m);

void ebi_blocks_free(ebi_blocks *blocks);

/* ebi_problem_place, block by block, without pinning the merged balls. */
eb_status ebi_blocks_place(ebi_problem *problem, ebi_point *point, eb_ctx *ctx);

/* Sets the columns of `out` to the selected vectors from index `first` on. */
void ebi_blocks_get_vectors(acb_mat_t out, const ebi_problem *problem, slong first,
                            const eb_ctx *ctx);

#endif
