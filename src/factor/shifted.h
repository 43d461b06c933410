/* The factorization of a shifted pencil, at a precision that it finds for itself.
 *
 * For a balanced form M = S F S and a small margin t, it is M - side t I = W J W*, with W lower
 * triangular and J diagonal with entries +-1; in sparse storage, L D L^T after a permutation. It
 * serves both to solve with F and, through certify/selection/count.h, to count eigenvalues. */
#ifndef EBI_FACTOR_SHIFTED_H
#define EBI_FACTOR_SHIFTED_H

#include "matrix/sparse/terms.h"

typedef struct {
    ebi_form form; /* its shift is `shift` */
    fmpq_t shift;
    int side; /* 1 or -1 */
    slong *scale;
    slong accuracy;      /* t = 2^-accuracy */
    slong most_accuracy; /* that the radii allow */
    bool counts;         /* a proof is to follow */
    slong growth;        /* the bits allowed for entries of the factors above 1 */
    slong bits;          /* of the latest try; 0 until there was one */
    eb_mat w;            /* in dense storage, */
    bool *negative;      /* with the signs of J */
    ebi_ldl ldl;         /* in sparse storage */
    slong negatives;     /* the number of negative pivots */
    slong failed;        /* the pivot that ended the latest try, or EBI_NO_PIVOT_FAILED */
    slong lost;          /* about log2 |M^-1|, after a try that did not fail */
} ebi_shifted;

/* A new object for ebi_shifted_free, which takes NULL too. The matrices must outlive it. */
ebi_shifted *ebi_shifted_new(const ebi_form *form, int side);
void ebi_shifted_free(ebi_shifted *f);
/* Announces a count. That keeps the margin above twice the radii of the input. */
void ebi_shifted_for_count(ebi_shifted *f);

/* The following end with EB_NOT_REACHED, and no message, where they give up or meet the cap on the
 * precision, and with EB_ERR_LIMIT where memory is short. */

/* In sparse storage, factors in doubles. It aims at a margin `spare` bits below M's least singular
 * value, which is expected at 2^-lost, but takes any that exceeds the error of the factors. */
eb_status ebi_shifted_in_doubles(ebi_shifted *f, slong lost, slong spare, bool definite,
                                 eb_ctx *ctx);

/* One try at no less than that accuracy, as far as the radii allow. With `definite`, it ends at the
 * first pivot that is not positive. */
eb_status ebi_shifted_factor(ebi_shifted *f, slong accuracy, bool definite, eb_ctx *ctx);

/* Factors until the margin is `spare` bits below M's least singular value, which is expected at
 * 2^-lost, or until the radii forbid a smaller one. It tries at most `tries` margins. */
eb_status ebi_shifted_resolve(ebi_shifted *f, slong lost, slong spare, int tries, eb_ctx *ctx);

/* The same with positive pivots alone, from that accuracy on. A failed pivot tells how fast the
 * leading blocks approach singularity, which predicts the accuracy for the whole. It gives up when
 * more bits fail at the same pivot. */
eb_status ebi_shifted_definite(ebi_shifted *f, slong accuracy, slong spare, eb_ctx *ctx);

/* Solves with the factors: dense ones at the precision of X, sparse ones at their own. */
void ebi_shifted_solve(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx);

/* A new vector x, not scaled, with a small or negative x* F x: from the failed pivot, or else by
 * inverse iteration. */
eb_mat ebi_shifted_witness(const ebi_shifted *f, eb_ctx *ctx);

/* Fills X with seeded numbers in (-1, 1). */
void ebi_mat_randomize(eb_mat *x, uint64_t *seed);

#endif
