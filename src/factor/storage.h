/* What dense and sparse storage each do for a factorization at a shift. Private to this folder. */
#ifndef EBI_FACTOR_STORAGE_H
#define EBI_FACTOR_STORAGE_H

#include "factor/shifted.h"

typedef struct {
    /* The bits that a factorization needs beyond its accuracy and its growth. */
    slong (*guard)(slong n);
    eb_status (*check_memory)(const ebi_form *form, slong bits, eb_ctx *ctx);
    /* Factors at f->bits with the margin of f->accuracy, and sets `failed` and `negatives`. Returns
     * the bits of growth that it met. */
    slong (*factor)(ebi_shifted *f, bool definite, eb_ctx *ctx);
    void (*solve)(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx);
    /* About log2 |M^-1|. */
    slong (*loss)(const ebi_shifted *f, eb_ctx *ctx);
    /* Makes x, which is zero, a vector with x* (M - side t I) x equal to the failed pivot. */
    void (*witness)(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx);
} ebi_storage;

extern const ebi_storage ebi_storage_dense, ebi_storage_sparse;

#endif
