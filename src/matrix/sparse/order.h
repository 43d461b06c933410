/* Orders of elimination that keep a sparse factor small. No proof rests on one being good. */
#ifndef EBI_MATRIX_SPARSE_ORDER_H
#define EBI_MATRIX_SPARSE_ORDER_H

#include "core/context.h"

/* Column j has entries in the rows row[start[j]] .. row[start[j + 1] - 1]. */
typedef struct {
    const slong *start, *row;
} ebi_pattern;

/* Row i is eliminated at place[i]. The other arrays go by places, and describe the factor L. */
typedef struct {
    slong n;
    int *place;
    int *parent; /* the first row under the diagonal of each column, or -1 */
    int *height; /* the number of its rows under the diagonal */
    double fill; /* their sum */
    double work; /* the products in one factorization */
    bool nested; /* by nested dissection, not by minimum degree */
} ebi_order;

/* An order for the sum of `count` square patterns and their transposes. `out` is to be cleared
 * whatever the status, which is EB_ERR_LIMIT if memory is short. */
eb_status ebi_order_find(ebi_order *out, slong n, const ebi_pattern *patterns, int count,
                         eb_ctx *ctx);
void ebi_order_clear(ebi_order *order);

#endif
