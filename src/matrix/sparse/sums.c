#include "matrix/scalars.h"
#include "matrix/sparse/terms.h"

void ebi_ldl_bound_sums(mag_ptr sum, int *width, const ebi_ldl *factors)
{
    const ebi_sparse_columns *l = &factors->l;
    EBI_MAGS(size, column);
    for (slong j = 0; j < l->n; j++) {
        mag_one(column);
        for (slong k = l->start[j]; k < l->start[j + 1]; k++) {
            ebi_numbers_size(size, &l->value, k);
            mag_add(column, column, size);
        }
        ebi_numbers_size(size, &factors->d, j);
        mag_mul(column, column, size);
        mag_add(sum + j, sum + j, column);
        for (slong k = l->start[j]; k < l->start[j + 1]; k++) {
            ebi_numbers_size(size, &l->value, k);
            mag_addmul(sum + l->row[k], size, column);
            width[l->row[k]]++;
        }
    }
}
