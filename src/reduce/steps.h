/* The parts of the reductions. Private to reduce. */
#ifndef EBI_REDUCE_STEPS_H
#define EBI_REDUCE_STEPS_H

#include "factor/dense/factor.h"
#include "factor/dense/vector.h"
#include "reduce/fixed.h"
#include "reduce/reduce.h"

/* Householder's reduction of a full Hermitian matrix, which ends up holding the vector of
 * reflection j below the diagonal of column j, and zeros elsewhere. `tau` is shaped like e. */
void ebi_householder(eb_mat *d, eb_mat *e, eb_mat *tau, eb_mat *a, eb_ctx *ctx);

/* A band under rotation, with the scratch space that spares each rotation an allocation. */
typedef struct {
    eb_band *a;
    eb_mat scratch;
    ebi_observer *observer; /* may be NULL */
    eb_ctx *ctx;
    eb_ctx *transform_ctx; /* for work on Q alone */
    ebi_fixed_band fixed;  /* while in use it stands for the entries of `a` */
} ebi_rotator;

/* For eb_mat_clear on its scratch space. `options` may be NULL. */
ebi_rotator ebi_rotator_new(eb_band *a, const ebi_reduce_options *options, eb_ctx *ctx);

/* Zeroes the entry (first + 1, left) by a plane rotation G of a window of two rows, and multiplies
 * the two columns `q`, unless NULL, by G. Returns false if there was nothing to rotate. */
bool ebi_rotate_plane(ebi_rotator *rotator, ebi_window window, const eb_mat *q);

/* Schwarz's reduction to bandwidth 1, with room for one more diagonal. Unless NULL, `q` is
 * multiplied by its transform. */
void ebi_chase(eb_mat *q, ebi_rotator *rotator);

/* The room that blocks of this order need, and their order for halving a bandwidth. */
static inline slong ebi_block_room(slong block)
{
    return 4 * block - 1;
}

static inline slong ebi_halved(slong bandwidth)
{
    return (bandwidth + 1) / 2;
}

/* The windows of the rotations R and R' on the block rows i and i + 1. */
ebi_window ebi_window_r(slong n, slong block, slong i);
ebi_window ebi_window_r_prime(slong n, slong block, slong i);

/* Makes the window upper triangular to the left of its diagonal block. Unless NULL, `q` is set to
 * the transform of the window's rows. */
void ebi_rotate_block(eb_mat *q, ebi_rotator *rotator, ebi_window window);

/* HALVE. Unless NULL, `q` is multiplied by its transform. */
void ebi_halve(eb_mat *q, ebi_rotator *rotator);

#endif
