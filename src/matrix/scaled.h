/* Shifted Hermitian pencils under a diagonal scaling S = diag(2^scale[i]). A graded matrix needs
 * bits for its whole range of sizes; once balanced, it needs them only for its condition. */
#ifndef EBI_MATRIX_SCALED_H
#define EBI_MATRIX_SCALED_H

#include "matrix/dense.h"
#include "matrix/exact.h"

typedef struct ebi_factor_layout ebi_factor_layout;

/* A - shift B, or its negative, from the lower triangles. */
typedef struct {
    const eb_exact *a;
    const eb_exact *b; /* NULL for the identity */
    const fmpq *shift; /* NULL for 0 */
    bool negated;
    const ebi_factor_layout *layout; /* of its sparse factors; NULL for dense ones */
} ebi_form;

static inline eb_field ebi_form_field(const ebi_form *form)
{
    return form->a->im || (form->b && form->b->im) ? EB_COMPLEX : EB_REAL;
}

/* A scale, for flint_free, under which the largest term in each row of the form is near 1. For a
 * definite matrix that is the diagonal. */
slong *ebi_form_balance(const ebi_form *form);

/* out = S F S in full, for the midpoints of the form F, at 8 bits or more. Unless NULL, `error`
 * bounds the 2-norm of what rounding lost. */
void ebi_form_round(eb_mat *out, mag_t error, const ebi_form *form, const slong *scale,
                    const eb_ctx *ctx);

/* Bounds |S (F - mid(F)) S|_2 for every A and B inside the balls. */
void ebi_form_bound_radii(mag_t out, const ebi_form *form, const slong *scale);

/* X = S^power X, exactly. */
void ebi_mat_scale_rows(eb_mat *x, const slong *scale, slong power);

/* X = X J, where J(j, j) is -1 if negative[j] and else 1. */
void ebi_mat_negate_columns(eb_mat *x, const bool *negative);

/* Whether no entry of an input can leave MPFR's range under the scale. The bounds above need that.
 */
bool ebi_scale_is_safe(const slong *scale, slong n);

/* Likewise under the shift. */
bool ebi_shift_is_safe(const ebi_form *form);

/* ebi_mat_scale_rows from both sides, with a scale and a power for each. */
static inline void ebi_mat_scale_sides(eb_mat *x, const slong *row_scale, slong row_power,
                                       const slong *column_scale, slong column_power)
{
    eb_mat transposed = ebi_mat_transposed(x);
    ebi_mat_scale_rows(x, row_scale, row_power);
    ebi_mat_scale_rows(&transposed, column_scale, column_power);
}

#endif
