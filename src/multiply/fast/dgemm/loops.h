/* The entrywise loops of the dgemm kernel, on a batch of integers. Private to this folder. Their
 * bounds are in docs/proofs.md, "The dgemm kernel". */
#ifndef EBI_MULTIPLY_FAST_DGEMM_LOOPS_H
#define EBI_MULTIPLY_FAST_DGEMM_LOOPS_H

#include "core/vector.h"
#include "multiply/fast/dgemm/basis.h"

/* Digit d of entry e of a batch is number e + d EBI_BATCH. */
enum { EBI_BATCH = 128 };

/* The integer nearest to x, for |x| < 2^51. */
static inline double ebi_nearest(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* Congruent to the integer x, and at most p/2 + 4 in size, for |x| < 2^53 - p and inverse = 1/p. */
static inline double ebi_residue(double x, double p, double inverse)
{
    return x - p * ebi_nearest(x * inverse);
}

typedef struct {
    /* Cuts `count` integers of `size` limbs into digits of `bits` bits. The last has the sign. */
    void (*split)(double *digit, slong digits, slong bits, const mp_limb_t *limbs, slong size,
                  slong count);
    /* out = the residues of `in`. */
    void (*reduce)(float *out, const double *in, slong count, double p);
    void (*widen)(double *out, const float *in, slong count);
    /* The integers from the sums of y(i) times each digit of M/p(i), and after these of y(i)/p(i).
     */
    void (*join)(mp_limb_t *limbs, slong size, slong count, const double *sum,
                 const ebi_basis *basis);
} ebi_dgemm_loops;

/* The loops of each level give the same results; the first are plain C. */
extern const ebi_dgemm_loops ebi_dgemm_loops_at[EBI_VECTOR_LEVELS];

#endif
