/* The moments of the weight exp(-x^(1/K)) on x > 0, as a Hankel matrix: from i, j = 0, the entry
 * is K Gamma(K (i + j + 1)), a whole number. */
#include "gallery/recipe.h"

/* recipe->work holds the moments. */
void ebi_formula_moment(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    fmpq_set(out, recipe->work + i + j);
}

eb_status ebi_recipe_moments(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx)
{
    const slong count = 2 * recipe->n;
    const slong k = recipe->parameter;
    /* m! has fewer than m log2(m) bits, and the mean entry at most half of the last one's. */
    const double last = (double)count * (double)k + 1;
    const double entry_bytes = 128 + last * log2(last) / 16;
    const double entries = (double)recipe->n * (double)(recipe->n + 2);
    eb_status status = ebi_check_memory(ctx, entries * entry_bytes, "the gallery matrix");
    if (status != EB_OK) {
        return status;
    }
    ebi_recipe hankel = *recipe;
    hankel.work = _fmpq_vec_init(count + 1);
    for (slong m = 1; m < count && status == EB_OK; m++) {
        fmpz *moment = fmpq_numref(hankel.work + m - 1);
        fmpz_fac_ui(moment, (ulong)(k * m - 1));
        fmpz_mul_si(moment, moment, k);
        status = ebi_poll(ctx, "moments", (double)m / (double)count);
    }
    if (status == EB_OK) {
        status = ebi_recipe_build(out, &hankel, ctx);
    }
    _fmpq_vec_clear(hankel.work, count + 1);
    return status;
}
