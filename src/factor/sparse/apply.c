/* Solves and products with sparse factors. */
#include "factor/sparse/ldl.h"

/* x = L x, or L^T x; or with `solving` their inverses. */
static void sweep_doubles(double *x, const ebi_sparse_columns *l, bool transposed, bool solving)
{
    const double *value = l->value.fast;
    for (slong step = 0; step < l->n; step++) {
        const slong j = solving != transposed ? step : l->n - 1 - step;
        if (transposed) {
            double sum = 0;
            for (int k = l->start[j]; k < l->start[j + 1]; k++) {
                sum += value[k] * x[l->row[k]];
            }
            x[j] += solving ? -sum : sum;
        } else {
            const double weight = solving ? -x[j] : x[j];
            for (int k = l->start[j]; k < l->start[j + 1]; k++) {
                x[l->row[k]] += value[k] * weight;
            }
        }
    }
}

static void sweep_precisely(eb_mat *x, const ebi_sparse_columns *l, bool transposed, bool solving)
{
    eb_mat term = ebi_mat_new(1, 1, EB_REAL, x->bits);
    for (slong step = 0; step < l->n; step++) {
        const slong j = solving != transposed ? step : l->n - 1 - step;
        for (int k = l->start[j]; k < l->start[j + 1]; k++) {
            mpfr_ptr to = x->re + (transposed ? j : l->row[k]);
            mpfr_mul(term.re, l->value.precise.re + k, x->re + (transposed ? l->row[k] : j),
                     MPFR_RNDN);
            (solving ? mpfr_sub : mpfr_add)(to, to, term.re, MPFR_RNDN);
        }
    }
    eb_mat_clear(&term);
}

static void sweep(ebi_numbers *x, const ebi_ldl *factors, bool transposed, bool solving,
                  const eb_ctx *ctx)
{
    if (x->fast) {
        sweep_doubles(x->fast, &factors->l, transposed, solving);
    } else {
        sweep_precisely(&x->precise, &factors->l, transposed, solving);
    }
    ebi_count(ctx, EB_COUNT_MUL, factors->l.start[factors->l.n], factors->bits);
    ebi_count(ctx, EB_COUNT_ADD, factors->l.start[factors->l.n], factors->bits);
}

/* By D, or by its root. */
static void scale(ebi_numbers *x, const ebi_ldl *factors, bool root, bool dividing)
{
    eb_mat d = ebi_mat_new(1, 1, EB_REAL, factors->bits);
    for (slong i = 0; i < factors->l.n; i++) {
        if (x->fast) {
            const double own = root ? sqrt(factors->d.fast[i]) : factors->d.fast[i];
            x->fast[i] = dividing ? x->fast[i] / own : x->fast[i] * own;
        } else {
            if (root) {
                mpfr_sqrt(d.re, factors->d.precise.re + i, MPFR_RNDN);
            } else {
                mpfr_set(d.re, factors->d.precise.re + i, MPFR_RNDN);
            }
            (dividing ? mpfr_div : mpfr_mul)(x->precise.re + i, x->precise.re + i, d.re, MPFR_RNDN);
        }
    }
    eb_mat_clear(&d);
}

void ebi_ldl_apply(ebi_numbers *x, ebi_ldl_operation operation, const ebi_ldl *factors,
                   const eb_ctx *ctx)
{
    switch (operation) {
    case EBI_LDL_INVERSE:
        sweep(x, factors, false, true, ctx);
        scale(x, factors, false, true);
        sweep(x, factors, true, true, ctx);
        break;
    case EBI_LDL_ROOT:
        scale(x, factors, true, false);
        sweep(x, factors, false, false, ctx);
        break;
    case EBI_LDL_ROOT_ADJOINT:
        sweep(x, factors, true, false, ctx);
        scale(x, factors, true, false);
        break;
    case EBI_LDL_ROOT_BACK:
        scale(x, factors, true, true);
        sweep(x, factors, true, true, ctx);
        break;
    case EBI_LDL_BACK:
        sweep(x, factors, true, true, ctx);
        break;
    }
}
