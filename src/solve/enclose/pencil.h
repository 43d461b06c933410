/* Definite pencils, by the Cholesky congruence. */
#ifndef EBI_SOLVE_ENCLOSE_PENCIL_H
#define EBI_SOLVE_ENCLOSE_PENCIL_H

#include "certify/applications/pencil.h"

/* Sets *m to about L^-*, and `defect`, which starts at zero, as ebi_certify_definite does. Returns
 * whether that proves B positive definite. */
bool ebi_definite_basis(eb_mat *m, ebi_error *defect, const eb_exact *b, eb_ctx *ctx);

/* Decides whether B, called `name`, is positive definite, at a precision of its own and off the
 * counters: EB_OK if it is, EB_ERR_INPUT if some matrix inside is not, else EB_NOT_REACHED. */
eb_status ebi_check_definite(const eb_exact *b, const char *name, eb_ctx *ctx);

/* For an uncertified run with B that ended in `status`: the refusal of B if there is one to be had
 * cheaply, or if the run broke down; else `status`. */
eb_status ebi_check_pencil_run(eb_status status, const eb_exact *b, eb_ctx *ctx);

#define EBI_PENCIL_B "B of the pencil"

#endif
