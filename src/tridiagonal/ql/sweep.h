/* The parts of QL: sweeps over T, and the queue that carries their rotations to Z.
 *
 * Both count *positions* in the direction of the chase: position q is index q, or n - 1 - q when
 * reversed. Thus one sweep serves as QL and as QR. */
#ifndef EBI_TRIDIAGONAL_QL_SWEEP_H
#define EBI_TRIDIAGONAL_QL_SWEEP_H

#include "matrix/dense.h"

/* An unreduced block. Values converge at `last`. */
typedef struct {
    mpfr_ptr d, e; /* position 0; e[q] joins q and q + 1 */
    slong step;    /* 1, or -1 when reversed */
    slong first, last;
} ebi_ql_block;

static inline mpfr_ptr ebi_ql_d(const ebi_ql_block *t, slong q)
{
    return t->d + q * t->step;
}

static inline mpfr_ptr ebi_ql_e(const ebi_ql_block *t, slong q)
{
    return t->e + q * t->step;
}

enum { EBI_QL_SCRATCH = 8 };

/* One sweep with Wilkinson's shift; the rotation of q and q + 1 goes to cosine[q] and sine[q].
 * `scratch` holds EBI_QL_SCRATCH numbers. */
void ebi_ql_sweep(const ebi_ql_block *t, mpfr_ptr cosine, mpfr_ptr sine, mpfr_ptr scratch,
                  const eb_ctx *ctx);
/* The same step on squared off-diagonals, without rotations (Pal, Walker and Kahan). */
void ebi_ql_sweep_root_free(const ebi_ql_block *t, mpfr_ptr scratch, const eb_ctx *ctx);

/* Sweeps of one direction that Z has yet to receive. */
typedef struct {
    eb_mat *z;
    eb_mat cosine, sine; /* a column for each sweep */
    slong *first, *last;
    slong sweeps, step;
} ebi_ql_queue;

/* The number of sweeps that the queue of a Z of this shape holds. */
slong ebi_ql_queue_depth(const eb_mat *z, const eb_ctx *ctx);
void ebi_ql_queue_init(ebi_ql_queue *queue, eb_mat *z, const eb_ctx *ctx);
void ebi_ql_queue_clear(ebi_ql_queue *queue);
/* Makes room for a sweep over `t`, and returns the column for its rotations. */
slong ebi_ql_queue_push(ebi_ql_queue *queue, const ebi_ql_block *t, eb_ctx *ctx);
void ebi_ql_queue_flush(ebi_ql_queue *queue, eb_ctx *ctx);

#endif
