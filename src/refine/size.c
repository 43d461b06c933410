/* Sizes of matrices, as the exponents that steps are planned in. */
#include "core/jobs.h"
#include "refine/step.h"

static slong bound_exponent(void (*bound)(mag_t, const eb_mat *), const eb_mat *a)
{
    mag_t norm;
    mag_init(norm);
    bound(norm, a);
    slong exponent = mag_is_zero(norm) ? EBI_NO_EXPONENT : -(slong)EBI_NO_EXPONENT;
    if (!mag_is_special(norm)) {
        exponent = fmpz_get_si(MAG_EXPREF(norm));
    }
    mag_clear(norm);
    return exponent;
}

slong ebi_norm_exponent(const eb_mat *a)
{
    return bound_exponent(eb_mat_bound_norm, a);
}

slong ebi_column_exponent(const eb_mat *a, const eb_ctx *ctx)
{
    slong worst = EBI_NO_EXPONENT;
    const int threads = ebi_threads_for(ctx, a->rows * a->cols, 1);
#pragma omp parallel for num_threads(threads) if (threads > 1) reduction(max : worst)
    for (slong j = 0; j < a->cols; j++) {
        EBI_WORKER;
        const eb_mat column = ebi_mat_columns(a, j, 1);
        worst = ebi_max(worst, bound_exponent(eb_mat_bound_frobenius, &column));
    }
    return worst;
}
