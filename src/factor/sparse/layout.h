/* Sparse storage for the factors of a matrix or pencil, whatever the shift. */
#ifndef EBI_FACTOR_SPARSE_LAYOUT_H
#define EBI_FACTOR_SPARSE_LAYOUT_H

#include "matrix/sparse/order.h"
#include "matrix/sparse/terms.h"

/* All but `order` is of the real matrix, which is twice as large for complex input. */
struct ebi_factor_layout {
    ebi_order order;
    slong n;
    double fill, work;
    int *start, *parent; /* of the columns of L; NULL if `fill` is past an int */
};

/* Sets *out to a layout for A and B, which may be NULL, or to NULL if that fails. */
eb_status ebi_layout_new(ebi_factor_layout **out, const eb_exact *a, const eb_exact *b,
                         eb_ctx *ctx);
/* Takes NULL too. */
void ebi_layout_free(ebi_factor_layout *layout);

/* The memory of one factorization of the form, and of its proof. */
double ebi_layout_bytes(const ebi_form *form, slong bits);
/* EB_ERR_LIMIT, naming the fill, unless that fits. */
eb_status ebi_layout_check(const ebi_form *form, slong bits, eb_ctx *ctx);

/* About how many solves one factorization costs. */
static inline double ebi_layout_cost(const ebi_factor_layout *layout)
{
    return 6 + layout->work / (2 * layout->fill + 8 * (double)layout->n);
}

#endif
