/* Points of the line, held as a pole and an offset from it. */
#ifndef EBI_FMM_POINT_H
#define EBI_FMM_POINT_H

#include "matrix/dense.h"

typedef struct {
    mpfr_srcptr pole;
    mpfr_srcptr offset; /* NULL for none */
} ebi_point;

/* Row i of a matrix of one or two columns, which it refers to. */
static inline ebi_point ebi_point_of(const eb_mat *a, slong i)
{
    return (ebi_point){eb_mat_re(a, i, 0), a->cols > 1 ? eb_mat_re(a, i, 1) : NULL};
}

/* All the rows, for flint_free. */
ebi_point *ebi_points(const eb_mat *a);

/* out = x - y, to a few units in its last place whatever cancels. Returns the additions to count.
 * It rounds to nearest where they cancel, and if `ctx` is NULL. */
slong ebi_point_sub(mpfr_ptr out, ebi_point x, ebi_point y, const eb_ctx *ctx);
/* The sign of x - y, exactly. */
int ebi_point_cmp(ebi_point x, ebi_point y);

/* For arguments of the public kernels: a real rows x cols matrix, */
eb_status ebi_check_real(const eb_mat *a, const char *name, slong rows, slong cols, eb_ctx *ctx);
/* and finite entries within 2^(+-2^24), so that a few products stay in MPFR's range. */
eb_status ebi_check_range(const eb_mat *a, const char *name, eb_ctx *ctx);

#endif
