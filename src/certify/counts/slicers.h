/* Proved counts of eigenvalues, without eigenvectors. Theorems: docs/proofs.md.
 *
 * Each function initialises a slicer for ebi_slicer_clear, which offers at least `accuracy`. */
#ifndef EBI_CERTIFY_COUNTS_SLICERS_H
#define EBI_CERTIFY_COUNTS_SLICERS_H

#include "matrix/dense.h"
#include "matrix/exact.h"
#include "matrix/slicer.h"

/* Sturm counts for the tridiagonal matrix with finite diagonal d and off-diagonal e, which it
 * copies. A cut costs O(n). */
void ebi_slicer_tridiagonal(ebi_slicer *slicer, const eb_mat *d, const eb_mat *e, slong accuracy);

/* The sign of the secular function, for the arrowhead matrix with diagonal d whose first row holds
 * the shaft z. A cut costs O(n). */
void ebi_slicer_arrowhead(ebi_slicer *slicer, const eb_mat *d, const eb_mat *z, slong accuracy);

/* The storage of either. */
double ebi_slicer_bytes(slong n, slong accuracy);

/* The inertia of LDL* for the midpoints of `a`, which must outlive the slicer. A cut of a matrix
 * of bandwidth w costs O(n w^2) operations on O(w^2) numbers. */
void ebi_slicer_band(ebi_slicer *slicer, const eb_exact *a, slong accuracy);

#endif
