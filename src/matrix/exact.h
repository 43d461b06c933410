/* Exact matrices as the library sees them: compressed columns. */
#ifndef EBI_MATRIX_EXACT_H
#define EBI_MATRIX_EXACT_H

#include <eigball/matrix.h>

#include "core/context.h"
#include "matrix/extent.h"

/* What the radii of a matrix stand for. */
typedef enum {
    EBI_RADII_GIVEN,    /* every number in a ball is meant */
    EBI_RADII_COMPUTED, /* each ball holds one number, which need not be its midpoint */
    EBI_RADII_MIXED
} ebi_radii_origin;

/* Column j holds entries start[j] .. start[j + 1] - 1, rows ascending, none of them exactly zero.
 * Both triangles are stored. Mirrored *balls* of a Hermitian matrix may differ, so Hermitian
 * routines read the lower triangle alone, and only the real part of the diagonal. */
struct eb_exact {
    slong rows, cols;
    slong *start;
    slong *row;
    fmpq *re;
    fmpq *im;       /* NULL in a real matrix */
    mag_ptr radius; /* NULL if all are zero */
    mag_ptr reach;  /* the two of each entry's extent; NULL stands for zeros */
    slong bandwidth;
    ebi_radii_origin origin;
    struct ebi_computed *computed; /* matrix/computed.h; NULL unless it can be evaluated anew */
};

/* Whether some radius stays at every precision. Those of computed entries are kept below the
 * rounding errors, so they enter bounds but need steer no choice of a method. */
static inline bool ebi_exact_has_given_radii(const eb_exact *a)
{
    return a && a->radius && a->origin != EBI_RADII_COMPUTED;
}

typedef enum { EBI_GENERAL, EBI_HERMITIAN } ebi_symmetry;

static inline slong ebi_exact_entries(const eb_exact *a)
{
    return a->start[a->cols];
}

static inline eb_field ebi_exact_field(const eb_exact *a)
{
    return a->im ? EB_COMPLEX : EB_REAL;
}

/* eb_builder_new and eb_exact_from_mat for matrices that the library derives from its input. These
 * may be past the limits on dimensions and exponents. */
eb_status ebi_builder_internal(eb_builder **out, slong rows, slong cols, eb_ctx *ctx);
eb_status ebi_exact_from_working(eb_exact **out, const eb_mat *a, eb_ctx *ctx);

/* eb_builder_add for an entry of any shape. */
eb_status ebi_builder_put(eb_builder *builder, slong row, slong col, const fmpq_t re,
                          const fmpq_t im, const ebi_extent *extent, eb_ctx *ctx);

/* Finishes the builder if `status` is EB_OK, else frees it and sets *out to NULL. Returns status.
 */
eb_status ebi_builder_end(eb_exact **out, eb_builder *builder, eb_status status);

/* The position of entry (row, col) in the arrays, or -1 if it is zero. */
slong ebi_exact_find(const eb_exact *a, slong row, slong col);
/* That of the entry at position k. */
ebi_extent ebi_exact_extent(const eb_exact *a, slong k);
/* Whether the midpoint at position `mirror`, which may be -1, is the conjugate of that at k. */
bool ebi_exact_mirrored(const eb_exact *a, slong k, slong mirror);

/* For a Hermitian A whose radii all stand above the diagonal, the exact Hermitian matrix of its
 * lower triangle. For any other, *out is NULL. */
eb_status ebi_exact_from_lower(eb_exact **out, const eb_exact *a, eb_ctx *ctx);

/* x = q rounded to nearest; returns whether that changed it. */
bool ebi_round_fmpq(mpfr_ptr x, const fmpq_t q);

/* out = the midpoints of A, rounded to nearest. Unless NULL, `error` bounds |mid(A) - out|_2. */
void ebi_exact_round(eb_mat *out, mag_t error, const eb_exact *a, ebi_symmetry symmetry,
                     const eb_ctx *ctx);

/* Bounds |A' - mid(A)|_2 for every A' inside the balls (every Hermitian one, if so asked). */
void ebi_exact_bound_radii(mag_t out, const eb_exact *a, ebi_symmetry symmetry);

#endif
