/* Exact products of integer matrices, on which the dgemm and FLINT kernels rest. */
#ifndef EBI_MULTIPLY_FAST_INTEGERS_H
#define EBI_MULTIPLY_FAST_INTEGERS_H

#include "multiply/fast/fast.h"

/* Entries are below 2^bits in magnitude, in `size` limbs of two's complement. */
typedef struct {
    mp_limb_t *limbs;
    slong rows, cols, bits, size;
} ebi_integers;

static inline mp_limb_t *ebi_integer(const ebi_integers *a, slong i, slong j)
{
    return a->limbs + (i + j * a->rows) * a->size;
}

/* At most `width` columns from `first` on, sharing the storage. */
static inline ebi_integers ebi_integers_slab(const ebi_integers *a, slong first, slong width)
{
    return (ebi_integers){ebi_integer(a, 0, first), a->rows, ebi_min(width, a->cols - first),
                          a->bits, a->size};
}

/* The bits that the two operands keep together. */
static inline slong ebi_exact_bits(const ebi_job *job)
{
    return ebi_exact_width(job, &job->a) + ebi_exact_width(job, &job->b);
}

/* C = A B^T. The result is not trusted. */
typedef void (*ebi_integer_product)(const ebi_integers *c, const ebi_integers *a,
                                    const ebi_integers *b, int threads, eb_ctx *ctx);

/* The same by FLINT's schoolbook loop, which is trusted. */
void ebi_integers_schoolbook(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                             int threads, eb_ctx *ctx);

/* Whether u^T C v = (u^T A)(B^T v) modulo a prime, for fixed pseudorandom u and v. */
bool ebi_integers_check(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                        int threads);

/* What ebi_integers_run allocates for a block of C of this shape. */
double ebi_integers_bytes(const ebi_job *job, double rows, double cols);

/* The job through `product`. A result that fails the checksum is computed again by the schoolbook
 * loop, and tallied as "product checksum failed". */
ebi_loss ebi_integers_run(ebi_integer_product product, const ebi_job *job, int threads);

#endif
