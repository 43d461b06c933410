/* A balanced form as a sparse real symmetric matrix, and its factors.
 *
 * A complex entry x + iy becomes the block [x -y; y x], which doubles every eigenvalue. Part p of
 * row i, where 0 is the real part, then stands at planes * place[i] + p. */
#ifndef EBI_MATRIX_SPARSE_TERMS_H
#define EBI_MATRIX_SPARSE_TERMS_H

#include "matrix/scaled.h"

/* At this precision the numbers are the machine's doubles, and at any other MPFR's. */
enum { EBI_DOUBLES = 53 };

/* Real numbers: doubles, or else a column. */
typedef struct {
    double *fast;
    eb_mat precise;
} ebi_numbers;

ebi_numbers ebi_numbers_new(slong count, slong bits);
void ebi_numbers_clear(ebi_numbers *numbers);
double ebi_numbers_bytes(double count, slong bits);

/* Upper bounds on |x(k)|, and whether x(k) has a minus sign. */
void ebi_numbers_size(mag_t out, const ebi_numbers *x, slong k);
bool ebi_numbers_negative(const ebi_numbers *x, slong k);

/* Column j holds the positions start[j] .. start[j + 1] - 1. */
typedef struct {
    slong n;
    int *start, *row;
    ebi_numbers value;
} ebi_sparse_columns;

void ebi_columns_clear(ebi_sparse_columns *columns);

/* L D L^T: the entries under the diagonal of a unit lower triangular L, with ascending rows. */
typedef struct {
    ebi_sparse_columns l;
    ebi_numbers d;
    slong bits;
} ebi_ldl;

/* Adds the row sums of |L| |D| |L^T| to `sum`, rounding up, and the number of entries in each row
 * of L to `width`. */
void ebi_ldl_bound_sums(mag_ptr sum, int *width, const ebi_ldl *factors);

/* The matrix P (S F S - side 2^-accuracy I) P^T, for the midpoints of F. A side of 0 is no margin.
 */
typedef struct {
    const ebi_form *form;
    const slong *scale;
    const int *place;
    int side;
    slong accuracy;
} ebi_placed_form;

static inline int ebi_form_planes(const ebi_form *form)
{
    return ebi_form_field(form) == EB_COMPLEX ? 2 : 1;
}

/* An upper bound on the number of terms. */
double ebi_terms_count(const ebi_form *form);

/* One triangle as a list of terms: an entry is the sum of at most three. Under a safe scale, each
 * is within 2^(EBI_TERM_ERROR - bits) times its size of the truth. In doubles, a term under
 * 2^-EBI_TERM_RANGE may be dropped, and one above its reciprocal may be infinite. */
enum { EBI_TERM_ERROR = 5, EBI_TERM_RANGE = 300 };
ebi_sparse_columns ebi_terms_new(const ebi_placed_form *m, bool lower, slong bits);

/* Whether `place` holds each of 0 .. n - 1. */
bool ebi_is_permutation(const int *place, slong n);

#endif
