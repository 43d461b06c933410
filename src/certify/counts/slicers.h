/* Proved counts of eigenvalues, without eigenvectors. Theorems: docs/proofs.md.
 * Solvers never see a slicer or a cut, only the probe of a ledger. */
#ifndef EBI_CERTIFY_COUNTS_SLICERS_H
#define EBI_CERTIFY_COUNTS_SLICERS_H

#include "certify/counts/lanes/batch.h"
#include "matrix/dense.h"
#include "matrix/exact.h"

/* Some Hermitian matrix within `error` has exactly `below` eigenvalues under x. By Weyl's theorem
 * lambda_k <= x + error for k < below, and lambda_k >= x - error for the other k. */
typedef struct {
    arf_t x;
    slong below;
    mag_t error;
} ebi_cut;

/* A cut that proves nothing. */
void ebi_cut_init(ebi_cut *cut);
void ebi_cut_clear(ebi_cut *cut);

enum { EBI_MIN_ACCURACY = 8 };

typedef struct ebi_slicer ebi_slicer;

/* A Hermitian matrix in a form that is cheap to cut. */
struct ebi_slicer {
    slong n;
    mag_t norm;     /* an upper bound */
    slong scale;    /* norm <= 2^(scale - 1) */
    slong accuracy; /* the most that a cut may ask for: a is an error of 2^(scale - a) */
    slong work;     /* products in one cut; it takes as many sums */
    /* As ebi_slicer_cut, for |x| <= 2^scale and an accuracy in range. Safe from many threads. */
    slong (*cut)(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy);
    void *data; /* one block, for flint_free */
    /* For cuts in lanes (lanes/lanes.h); NULL without them. */
    ebi_digit_matrix *digits;
    ebi_batch_counter counter;
};

/* Sets all but `work`, `cut` and `data`. */
void ebi_slicer_init(ebi_slicer *slicer, slong n, const mag_t norm, slong accuracy);
void ebi_slicer_clear(ebi_slicer *slicer);

/* Counts at cut->x, after moving it into [-2^scale, 2^scale], at whose ends the counts are 0 and
 * n. `determinant` becomes positive. Between those ends it is |det(A' - xI)| for the matrix A' of
 * the cut, times a constant of the slicer, within a relative error of cut->error / 2^(scale + 1).
 * Returns the accuracy that it worked for, which may be more than was asked. */
slong ebi_slicer_cut(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy);

/* Each of the following initialises a slicer that offers at least `accuracy`. */

/* Sturm counts for the tridiagonal matrix with finite diagonal d and off-diagonal e, which it
 * copies. A cut costs O(n). */
void ebi_slicer_tridiagonal(ebi_slicer *slicer, const eb_mat *d, const eb_mat *e, slong accuracy);

/* The sign of the secular function, for the arrowhead matrix with diagonal d whose first row holds
 * the shaft z. A cut costs O(n). */
void ebi_slicer_arrowhead(ebi_slicer *slicer, const eb_mat *d, const eb_mat *z, slong accuracy);

/* The storage of either. */
double ebi_slicer_bytes(slong n, slong accuracy);

#endif
