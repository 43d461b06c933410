/* Working matrices: MPFR numbers of one precision, their limbs in one block.
 *
 * Entries are ordinary operands of MPFR functions, but must not be given to mpfr_clear,
 * mpfr_set_prec, mpfr_prec_round or mpfr_swap. Vectors are matrices of one column.
 *
 * The library computes in MPFR's default exponent range, about 2^+-2^30, whatever range the caller
 * has set. The products, the certificates and eb_mat_set refuse other entries with EB_ERR_LIMIT. */
#ifndef EIGBALL_MATRIX_H
#define EIGBALL_MATRIX_H

#include <eigball/exact.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { EB_REAL, EB_COMPLEX } eb_field;

typedef struct {
    mpfr_ptr re; /* entry (i, j) is re[i * row_step + j * col_step] */
    mpfr_ptr im; /* likewise; NULL in a real matrix */
    slong rows, cols;
    slong row_step, col_step;
    slong bits;
    void *block; /* the storage; NULL in a view */
} eb_mat;

/* A zero matrix, column-major. After a failure `a` is empty and may still be cleared. */
eb_status eb_mat_init(eb_mat *a, slong rows, slong cols, eb_field field, slong bits, eb_ctx *ctx);
/* Harmless on a view, on a cleared matrix and on one that is all zero bytes. */
void eb_mat_clear(eb_mat *a);

static inline mpfr_ptr eb_mat_re(const eb_mat *a, slong i, slong j)
{
    return a->re + i * a->row_step + j * a->col_step;
}

/* NULL in a real matrix. */
static inline mpfr_ptr eb_mat_im(const eb_mat *a, slong i, slong j)
{
    return a->im ? a->im + i * a->row_step + j * a->col_step : NULL;
}

static inline eb_field eb_mat_field(const eb_mat *a)
{
    return a->im ? EB_COMPLEX : EB_REAL;
}

/* The rows x cols block whose first entry is (row, col), sharing a's storage. */
static inline eb_mat eb_mat_view(const eb_mat *a, slong row, slong col, slong rows, slong cols)
{
    eb_mat view = *a;
    if (rows > 0 && cols > 0) {
        view.re = eb_mat_re(a, row, col);
        view.im = eb_mat_im(a, row, col);
    }
    view.rows = rows;
    view.cols = cols;
    view.block = NULL;
    return view;
}

/* Copies between equal shapes, rounded to nearest at the output's precision. EB_ERR_ARGUMENT for
 * other shapes, or for complex data going into a real matrix. Radii are dropped. */
eb_status eb_mat_set(eb_mat *out, const eb_mat *a, eb_ctx *ctx);
eb_status eb_mat_set_exact(eb_mat *out, const eb_exact *a, eb_ctx *ctx);
/* Exact copies. */
eb_status eb_mat_get_acb_mat(acb_mat_t out, const eb_mat *a, eb_ctx *ctx);
eb_status eb_exact_from_mat(eb_exact **out, const eb_mat *a, eb_ctx *ctx);

/* Upper bounds: on the Frobenius norm, and on the 2-norm as the smaller of that and
 * sqrt(|A|_1 |A|_inf). Infinite if an entry is not finite. Any exponent is allowed. */
void eb_mat_bound_frobenius(mag_t out, const eb_mat *a);
void eb_mat_bound_norm(mag_t out, const eb_mat *a);

#ifdef __cplusplus
}
#endif

#endif
