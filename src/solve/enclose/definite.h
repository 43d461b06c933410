/* Proving that a matrix is positive definite, or that it is not, by factoring it. */
#ifndef EBI_SOLVE_ENCLOSE_DEFINITE_H
#define EBI_SOLVE_ENCLOSE_DEFINITE_H

#include "certify/applications/pencil.h"
#include "certify/selection/count.h"
#include "factor/shifted.h"

#define EBI_PENCIL_B "B of the pencil"

/* What the factorization proves, or NULL. */
ebi_inertia_proof *ebi_prove_count(const ebi_shifted *f, eb_ctx *ctx);

/* It starts as all zero bytes, and is to be cleared whatever the status. */
typedef struct {
    ebi_factor_layout *layout; /* for sparse factors, set by the caller and freed here */
    ebi_shifted *factor;       /* of the midpoints, with `spare` bits for solving */
    ebi_inertia_proof *proof;  /* for every matrix inside the balls */
} ebi_definite;

void ebi_definite_clear(ebi_definite *definite);

/* Tries to prove a form positive definite, at a predicted precision. EB_NOT_REACHED, with no
 * message, where that fails; the factor then still serves if its `failed` says so. */
eb_status ebi_prove_definite(ebi_definite *out, const ebi_form *form, slong spare, eb_ctx *ctx);

/* Decides whether B, called `name`, is positive definite: EB_OK if it is, EB_ERR_INPUT if some
 * matrix inside is not, else EB_NOT_REACHED. Wide balls may be proved by a congruence, with no
 * `proof`. */
eb_status ebi_decide_definite(ebi_definite *out, const eb_exact *b, const char *name, slong spare,
                              eb_ctx *ctx);

/* The same off the counters. Unless NULL, *lost is set to about log2 of B's condition number. */
eb_status ebi_check_definite(slong *lost, const eb_exact *b, const char *name, eb_ctx *ctx);

/* For a run with B that ended in `status`: the refusal of B if there is one to be had cheaply, or
 * if the run broke down; else `status`. */
eb_status ebi_check_pencil_run(eb_status status, const eb_exact *b, eb_ctx *ctx);

/* Sets *m to about L^-*, for B = L L*, and `defect`, which starts at zero, as ebi_certify_definite
 * does. Returns whether that proves B positive definite. */
bool ebi_definite_basis(eb_mat *m, ebi_error *defect, const eb_exact *b, eb_ctx *ctx);

/* Whether one sparse factorization in doubles proves A positive definite. */
bool ebi_is_plainly_definite(const eb_exact *a, eb_ctx *ctx);

#endif
