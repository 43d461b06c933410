/* L D L^T without pivoting: in doubles by SuiteSparse's LDL, and at b bits on MPFR. */
#ifndef EBI_FACTOR_SPARSE_LDL_H
#define EBI_FACTOR_SPARSE_LDL_H

#include "factor/sparse/layout.h"

/* Replaces `out`, which may be all zero bytes, by the factors of M in the layout of its form. It
 * returns the first pivot that is 0 or not finite, or with `definite` not positive; else -1. Later
 * rows of the factors then mean nothing. */
slong ebi_ldl_factor(ebi_ldl *out, const ebi_placed_form *m, slong bits, bool definite,
                     eb_ctx *ctx);
void ebi_ldl_clear(ebi_ldl *factors);

/* About log2 of the error of the factors, over 2^-bits: as a solve feels it, or as a proof must
 * bound it. */
slong ebi_ldl_growth(const ebi_ldl *factors, bool proved);

/* With W = L D^(1/2) for a positive D. */
typedef enum {
    EBI_LDL_INVERSE,
    EBI_LDL_ROOT,         /* W */
    EBI_LDL_ROOT_ADJOINT, /* W^T */
    EBI_LDL_ROOT_BACK,    /* W^-T */
    EBI_LDL_BACK          /* L^-T */
} ebi_ldl_operation;

/* Applies that matrix to a vector in the factors' own kind of numbers. */
void ebi_ldl_apply(ebi_numbers *x, ebi_ldl_operation operation, const ebi_ldl *factors,
                   const eb_ctx *ctx);

#endif
