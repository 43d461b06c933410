/* Balls of matrices in the 2-norm. `ctx` gives the precision of each result, and the kind of
 * product that makes its midpoint. */
#ifndef EBI_CERTIFY_BALL_H
#define EBI_CERTIFY_BALL_H

#include "matrix/exact.h"
#include "matrix/scalars.h"
#include "multiply/multiply.h"

/* A bound in two shares, which add up. All zero bytes are the bound 0. */
typedef struct {
    mag_t rounding; /* what more precision would remove */
    mag_t radii;    /* what ball input leaves */
} ebi_error;

void ebi_error_total(mag_t out, const ebi_error *error);
/* out += error, share by share. */
void ebi_error_add(ebi_error *out, const ebi_error *error);
/* out += factor error, share by share. */
void ebi_error_addmul(ebi_error *out, const ebi_error *error, const mag_t factor);
void ebi_error_clear(ebi_error *error);

typedef struct {
    eb_mat mid;
    ebi_error error;
} ebi_ball;

ebi_ball ebi_ball_from_exact(const eb_exact *a, ebi_symmetry symmetry, const eb_ctx *ctx);
void ebi_ball_clear(ebi_ball *ball);
/* Entry by entry: the norm of an error bounds each of its entries. */
void ebi_ball_get_acb_mat(acb_mat_t out, const ebi_ball *a, const eb_ctx *ctx);

/* Holds A B for every A and B in the balls. */
ebi_ball ebi_ball_mul(const ebi_ball *a, const ebi_ball *b, eb_ctx *ctx);
/* Holds the Hermitian matrix that is within `slack`, in the Frobenius norm, of X* Y. */
ebi_ball ebi_ball_hermitian_product(const eb_mat *x, const eb_mat *y, const mag_t slack,
                                    eb_ctx *ctx);
/* Holds A* A for every A within the rounding share of `a`; the midpoint is Hermitian. */
ebi_ball ebi_ball_gramian(const ebi_ball *a, eb_ctx *ctx);
/* Holds M* A M for every A in the ball. Both midpoints are Hermitian. */
ebi_ball ebi_ball_congruence(const ebi_ball *a, const eb_mat *m, eb_ctx *ctx);

/* Bounds the norm of every matrix in the ball. */
void ebi_ball_bound_norm(mag_t out, const ebi_ball *a);
/* Bounds |Q* Q - I| for a Q of any shape. */
void ebi_certify_orthogonality(mag_t out, const eb_mat *q, eb_ctx *ctx);
/* Bounds |X - Y|_2, or |X - I|_2 if Y is NULL, and leaves the rounded difference in X. */
void ebi_bound_difference(mag_t out, eb_mat *x, const eb_mat *y, const eb_ctx *ctx);
/* Bounds the norm of the exact values that rounded to the entries of `x`. */
void ebi_bound_unrounded(mag_t out, const eb_mat *x);

#endif
