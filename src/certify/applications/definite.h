/* Proofs that some Hermitian matrix inside B, as written, is not positive definite. Theorem:
 * docs/proofs.md, "Refusals". */
#ifndef EBI_CERTIFY_APPLICATIONS_DEFINITE_H
#define EBI_CERTIFY_APPLICATIONS_DEFINITE_H

#include "matrix/exact.h"

/* The proofs that need no precision, from the diagonal and from the exact rank: EB_ERR_INPUT, with
 * a message that calls B `name`, if one succeeds. */
eb_status ebi_refuse_definite_exactly(const eb_exact *b, const char *name, eb_ctx *ctx);
/* The first of these alone. Its message names the entry. */
eb_status ebi_refuse_definite_by_diagonal(const eb_exact *b, const char *name, eb_ctx *ctx);

/* Whether the first column of `x` is a witness: it is not zero, and x* B x <= 0. */
bool ebi_certify_not_definite(const eb_exact *b, const eb_mat *x, slong bits);

/* EB_ERR_INPUT if that column is a witness. EB_NOT_REACHED if it is one only for the midpoints of
 * the lower triangle, for then B cannot be proved definite either. Else EB_OK. */
eb_status ebi_refuse_definite_by_witness(const eb_exact *b, const char *name, const eb_mat *x,
                                         slong bits, eb_ctx *ctx);

#endif
