#include "certify/radii.h"

#include "matrix/scalars.h"

/* out += |X|^T in. */
static void add_weighted_columns(mag_ptr out, const eb_mat *x, mag_srcptr in)
{
    EBI_MAGS(modulus);
    for (slong j = 0; j < x->cols; j++) {
        for (slong i = 0; i < x->rows; i++) {
            ebi_mag_set_modulus(modulus, eb_mat_re(x, i, j), eb_mat_im(x, i, j));
            mag_addmul(out + j, modulus, in + i);
        }
    }
}

/* out = |X|^T R^T in, for the matrix R of radii. */
static void spread(mag_ptr out, const eb_exact *a, ebi_symmetry symmetry, const eb_mat *x,
                   mag_srcptr in)
{
    mag_ptr middle = ebi_mag_vec(a->cols);
    for (slong j = 0; a->radius && j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            if (symmetry == EBI_GENERAL || i >= j) {
                mag_addmul(middle + j, a->radius + k, in + i);
            }
            if (symmetry == EBI_HERMITIAN && i > j) {
                mag_addmul(middle + i, a->radius + k, in + j);
            }
        }
    }
    for (slong j = 0; j < x->cols; j++) {
        mag_zero(out + j);
    }
    add_weighted_columns(out, x, middle);
    _mag_vec_clear(middle, a->cols);
}

static mag_ptr ones(slong count)
{
    mag_ptr vector = ebi_mag_vec(count);
    for (slong i = 0; i < count; i++) {
        mag_one(vector + i);
    }
    return vector;
}

void ebi_radii_times(mag_ptr out, const eb_exact *a, const eb_mat *x)
{
    mag_ptr weights = ones(a->rows);
    spread(out, a, EBI_GENERAL, x, weights);
    _mag_vec_clear(weights, a->rows);
}

/* The largest row sum of the symmetric matrix |X|^T R |X|. */
void ebi_radii_congruence(mag_t out, const eb_exact *a, const eb_mat *x)
{
    const eb_mat transposed = ebi_mat_transposed(x);
    mag_ptr sums = ones(x->cols);
    mag_ptr weights = ebi_mag_vec(x->rows);
    add_weighted_columns(weights, &transposed, sums);
    spread(sums, a, EBI_HERMITIAN, x, weights);
    ebi_mag_largest(out, sums, x->cols);
    _mag_vec_clear(sums, x->cols);
    _mag_vec_clear(weights, x->rows);
}
