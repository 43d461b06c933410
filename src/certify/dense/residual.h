/* Proved bounds on the residuals of approximate eigenpairs, and the groups that they form. */
#ifndef EBI_CERTIFY_DENSE_RESIDUAL_H
#define EBI_CERTIFY_DENSE_RESIDUAL_H

#include "certify/dense/images.h"

/* For r(j) = A x(j) - d(j) B x(j), with the pairs sorted by d. Without `b`, B is I. */
typedef struct {
    eb_mat d;
    const ebi_images *b;
    mag_ptr norm;   /* bounds |B^(-1/2) r(j)| */
    arb_ptr square; /* x(j)* B x(j) */
    arb_ptr dot;    /* x(j)* r(j); not finite where r(j) is mostly rounding error */
    slong *order;   /* the former position of each pair */
} ebi_residual;

/* Sorts the columns of the n x k matrix x. Without `d`, uses Rayleigh quotients. With `b`, whose
 * `dual` is finite, d must be given and sorted. `square` is enclosed to `square_bits` bits. */
void ebi_residual_init(ebi_residual *out, const eb_mat *a, const ebi_images *b, const eb_mat *d,
                       eb_mat *x, slong square_bits, eb_ctx *ctx);
void ebi_residual_clear(ebi_residual *residual);

/* Columns first .. end - 1. As many eigenvalues, at distinct indices, lie within `radius` of their
 * d, in order. */
typedef struct {
    slong first, end;
    mag_struct residual; /* bounds the Frobenius norm of these columns of R */
    mag_struct defect;   /* bounds |X* B X - I| for these columns */
    mag_struct radius;   /* residual / sigma_min(X), and the error of A */
    bool proved;         /* `defect` is a bound rather than a guess */
} ebi_group;

/* Sets the radius from the residual and the defect. `square`, unless NULL, encloses each column's
 * squared norm. */
void ebi_group_set_radius(ebi_group *group, arb_srcptr square, const mag_t a_error);
void ebi_group_clear(ebi_group *group);

/* Partitions the columns into groups whose intervals are disjoint, for every matrix within
 * `a_error` of A, and returns how many there are. Neighbouring columns j - 1 and j with tie[j] set
 * always share a group; `tie` may be NULL. Defects are bounded to within 2^-defect_bits. A group
 * that cannot be proved gets an infinite radius, and then it is the only one. */
slong ebi_find_groups(ebi_group **groups, const ebi_residual *residual, const eb_mat *x,
                      const mag_t a_error, const bool *tie, slong defect_bits, eb_ctx *ctx);
void ebi_groups_free(ebi_group *groups, slong count);

/* Balls whose hull is the group's interval: its least d, and its greatest, each with the radius. */
void ebi_group_bottom(arb_t out, const ebi_group *group, const eb_mat *d);
void ebi_group_top(arb_t out, const ebi_group *group, const eb_mat *d);

#endif
