/* Working matrices as the library uses them. Shapes are the caller's business, outputs round to
 * nearest at their own precision, and elementwise outputs may be their inputs. A real operand goes
 * with a complex output; an output is complex if an operand is. */
#ifndef EBI_MATRIX_DENSE_H
#define EBI_MATRIX_DENSE_H

#include <eigball/matrix.h>

#include "core/count.h"

/* The storage of one matrix, for ebi_check_memory. */
double ebi_mat_bytes(slong rows, slong cols, eb_field field, slong bits);

/* A zero matrix for eb_mat_clear. Entry i of a new vector is `re + i`. */
eb_mat ebi_mat_new(slong rows, slong cols, eb_field field, slong bits);
/* The same, with the context's threads touching the fresh memory. */
eb_mat ebi_mat_new_large(slong rows, slong cols, eb_field field, slong bits, const eb_ctx *ctx);
eb_mat ebi_mat_copy(const eb_mat *a, slong bits, const eb_ctx *ctx);
/* Replaces the storage of `a`, which is no view, by a copy at another precision. */
void ebi_mat_set_bits(eb_mat *a, slong bits, const eb_ctx *ctx);

/* EB_ERR_ARGUMENT, naming `name`, unless `a` is rows x cols and can hold `field`. */
eb_status ebi_mat_check(const eb_mat *a, const char *name, slong rows, slong cols, eb_field field,
                        eb_ctx *ctx);
/* EB_ERR_LIMIT, naming the entry, if one is past MPFR's default exponent range, which all the
 * library's arithmetic assumes. */
eb_status ebi_mat_check_range(const eb_mat *a, const char *name, eb_ctx *ctx);
/* That, and before it EB_ERR_INPUT if an entry is not finite. */
eb_status ebi_mat_check_finite(const eb_mat *a, const char *name, eb_ctx *ctx);

/* More views: a transpose without conjugation, runs of columns, a diagonal as a column (offset 1
 * is the first below the main one), and the planes as real matrices. */
static inline eb_mat ebi_mat_transposed(const eb_mat *a)
{
    return (eb_mat){a->re, a->im, a->cols, a->rows, a->col_step, a->row_step, a->bits, NULL};
}

static inline eb_mat ebi_mat_columns(const eb_mat *a, slong first, slong count)
{
    return eb_mat_view(a, 0, first, a->rows, count);
}

static inline eb_mat ebi_mat_diagonal(const eb_mat *a, slong offset)
{
    eb_mat view = eb_mat_view(a, offset, 0, ebi_max(ebi_min(a->rows - offset, a->cols), 0), 1);
    view.row_step = a->row_step + a->col_step;
    return view;
}

/* Plane 0 is the real part; plane 1, of a complex matrix, the imaginary part. */
static inline eb_mat ebi_mat_plane(const eb_mat *a, int plane)
{
    return (eb_mat){plane ? a->im : a->re, NULL,        a->rows, a->cols,
                    a->row_step,           a->col_step, a->bits, NULL};
}

static inline int ebi_mat_planes(const eb_mat *a)
{
    return a->im ? 2 : 1;
}

static inline eb_field ebi_field_join(const eb_mat *a, const eb_mat *b)
{
    return a->im || b->im ? EB_COMPLEX : EB_REAL;
}

/* Not counted: these move numbers, or change only signs and exponents. */
void ebi_mat_zero(eb_mat *a);
void ebi_mat_identity(eb_mat *a);
void ebi_mat_set(eb_mat *out, const eb_mat *a, const eb_ctx *ctx);
void ebi_mat_adjoint(eb_mat *out, const eb_mat *a, const eb_ctx *ctx); /* out is not a */
void ebi_mat_neg(eb_mat *a);
void ebi_mat_scale_2exp(eb_mat *a, slong exponent);
/* Makes a square matrix Hermitian from its lower triangle. */
void ebi_mat_mirror_lower(eb_mat *a, const eb_ctx *ctx);
/* Column j becomes the former column order[j]. */
void ebi_mat_permute_columns(eb_mat *a, const slong *order, const eb_ctx *ctx);
/* order[k] = the index of the k-th smallest entry of a real vector; ties keep their order. */
void ebi_mat_sort_order(slong *order, const eb_mat *values);
/* Sorts a real vector, and with it the columns of `vectors` unless that is NULL. */
void ebi_mat_sort_pairs(eb_mat *values, eb_mat *vectors, const eb_ctx *ctx);

/* Counted, and in the context's rounding; but ebi_mat_sub, on which certificates rest, always
 * rounds to nearest. */
void ebi_mat_add(eb_mat *out, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx);
void ebi_mat_sub(eb_mat *out, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx);
/* out = A diag(scale) for a real vector `scale`; use transposed views to scale rows. */
void ebi_mat_scale_columns(eb_mat *out, const eb_mat *a, const eb_mat *scale, const eb_ctx *ctx);
/* The same, faster, rounding toward zero. */
void ebi_mat_scale_columns_truncated(eb_mat *out, const eb_mat *a, const eb_mat *scale,
                                     const eb_ctx *ctx);
/* A += shift I, for a real shift. */
void ebi_mat_shift(eb_mat *a, mpfr_srcptr shift, const eb_ctx *ctx);

/* The least e with every real and imaginary part below 2^e; EBI_NO_EXPONENT if all are zero. */
enum { EBI_NO_EXPONENT = -(1 << 30) };
slong ebi_mat_exponent(const eb_mat *a);

/* Encloses the real part of x* y for two columns of one field, to about `bits` bits of the largest
 * term. Not counted. */
void ebi_mat_dot_real(arb_t out, const eb_mat *x, const eb_mat *y, slong bits);

/* Between MPFR and Arb. ebi_mag_set_mpfr rounds |x| up, to infinity if x is not finite. */
void ebi_mag_set_mpfr(mag_t out, mpfr_srcptr x);
void ebi_arb_set_mpfr(arb_t out, mpfr_srcptr x);
/* The same without a copy: `out` is read-only, lasts while x stays as it is, and is not cleared. */
void ebi_arb_borrow(arb_ptr out, mpfr_srcptr x);
/* out = A with radius[j] on each part of column j; a real A gets exactly real balls. `radius` may
 * be NULL. */
void ebi_mat_get_balls(acb_mat_t out, const eb_mat *a, mag_srcptr radius, const eb_ctx *ctx);

#endif
