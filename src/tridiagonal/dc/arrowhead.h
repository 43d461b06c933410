/* The steps of arrowhead diagonalization, unchecked and at ctx->bits. */
#ifndef EBI_TRIDIAGONAL_DC_ARROWHEAD_H
#define EBI_TRIDIAGONAL_DC_ARROWHEAD_H

#include <eigball/arrowhead.h>

#include "fmm/fmm.h"

/* Real views, as in <eigball/arrowhead.h>. */
typedef struct {
    eb_mat d, z;
} ebi_arrowhead;

static inline eb_mat ebi_arrowhead_poles(const ebi_arrowhead *h)
{
    return eb_mat_view(&h->d, 1, 0, h->z.rows, 1);
}

/* What all the arrowheads of one problem share. */
typedef struct {
    eb_secular method;
    ebi_fmm_tables tables;
    /* Under EB_SECULAR_TOLERANCES, deflation is at 2^deflation and bisection ends at 2^bracket. */
    slong deflation, bracket;
} ebi_arrowhead_plan;

/* For orders up to n. */
void ebi_arrowhead_plan_init(ebi_arrowhead_plan *plan, slong n, eb_secular method,
                             const eb_ctx *ctx);
void ebi_arrowhead_plan_clear(ebi_arrowhead_plan *plan);

/* As their public namesakes, for n >= 1. B may have no columns; `split` is a hint, as in
 * ebi_fmm_add_split_product. With `by_gap`, poles merge only if their gap is within the tolerance.
 * The last three need n >= 2. */
slong ebi_arrowhead_deflate(ebi_arrowhead *h, eb_mat *b, mpfr_srcptr tolerance, bool by_gap,
                            const eb_ctx *ctx);
void ebi_arrowhead_roots(eb_mat *roots, const ebi_arrowhead *h, const ebi_arrowhead_plan *plan,
                         eb_ctx *ctx);
void ebi_arrowhead_shaft(eb_mat *shaft, const ebi_arrowhead *h, const eb_mat *roots,
                         const ebi_arrowhead_plan *plan, eb_ctx *ctx);
/* In place, on B. */
void ebi_arrowhead_apply(eb_mat *b, slong split, const ebi_arrowhead *h, const eb_mat *roots,
                         const ebi_arrowhead_plan *plan, eb_ctx *ctx);

/* All four, in place: d becomes the eigenvalues, ascending, B becomes Q^T B, and z is lost. */
void ebi_arrowhead_solve(ebi_arrowhead *h, eb_mat *b, slong split, const ebi_arrowhead_plan *plan,
                         eb_ctx *ctx);

/* The memory that this takes beside B, for ebi_check_memory. */
double ebi_arrowhead_bytes(slong n, slong columns, const eb_ctx *ctx);

/* ebi_tridiagonal_check, and that there is such a method. */
eb_status ebi_arrowhead_check(const eb_mat *values, const eb_mat *d, const eb_mat *z,
                              eb_secular method, eb_ctx *ctx);

/* Row i becomes the former row order[i]. */
static inline void ebi_permute_rows(eb_mat *a, const slong *order, const eb_ctx *ctx)
{
    eb_mat columns = ebi_mat_transposed(a);
    if (a->cols > 0) {
        ebi_mat_permute_columns(&columns, order, ctx);
    }
}

#endif
