/* A working matrix on its way to becoming balls. The balls take twice its memory, so it waits
 * without MPFR's headers, in pieces that are freed as they are used. */
#ifndef EBI_MATRIX_BALLS_PACKED_H
#define EBI_MATRIX_BALLS_PACKED_H

#include "matrix/dense.h"

/* One such ball. `radius` may be NULL. */
void ebi_arb_set_ball(arb_t out, mpfr_srcptr x, mag_srcptr radius);

/* Initialises `out` as ebi_mat_get_balls would set it from `count` columns of A from `first` on,
 * and clears A. */
void ebi_mat_become_balls(acb_mat_t out, eb_mat *a, slong first, slong count, mag_srcptr radius,
                          const eb_ctx *ctx);

#endif
