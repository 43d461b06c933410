#include "certify/dense/verify.h"

#include "certify/dense/eigen.h"
#include "certify/dense/residual.h"

/* A full set encloses every index, so each error is a distance to a ball; with the quadratic bound
 * that is close to the true error. */
static void certify_all(mag_ptr errors, const eb_mat *a, const mag_t a_error, const eb_mat *d,
                        eb_mat *x, eb_ctx *ctx)
{
    ebi_enclosure enclosure = {0};
    ebi_certify_eigen(&enclosure, a, a_error, x, false, ctx);
    slong *order = ebi_alloc(d->rows, sizeof *order);
    ebi_mat_sort_order(order, d);
    arb_t error;
    arb_init(error);
    for (slong k = 0; k < d->rows; k++) {
        ebi_arb_set_mpfr(error, d->re + order[k]);
        arb_sub(error, error, enclosure.values + k, 2L * MAG_BITS);
        arb_get_mag(errors + order[k], error);
    }
    arb_clear(error);
    flint_free(order);
    ebi_enclosure_clear(&enclosure);
}

/* docs/proofs.md, "Residual bound": disjoint groups hold eigenvalues of distinct indices. */
static void certify_some(mag_ptr errors, const eb_mat *a, const mag_t a_error, const eb_mat *d,
                         eb_mat *x, eb_ctx *ctx)
{
    ebi_residual residual;
    ebi_group *groups = NULL;
    ebi_residual_init(&residual, a, d, x, ctx->bits, ctx);
    const slong count = ebi_find_groups(&groups, &residual, x, a_error, NULL, ctx->bits, ctx);
    for (slong g = 0; g < count; g++) {
        for (slong j = groups[g].first; j < groups[g].end; j++) {
            mag_set(errors + residual.order[j], &groups[g].radius);
        }
    }
    ebi_groups_free(groups, count);
    ebi_residual_clear(&residual);
}

void ebi_certify_offered(mag_ptr errors, const eb_mat *a, const mag_t a_error, const eb_mat *d,
                         eb_mat *x, eb_ctx *ctx)
{
    (x->cols == a->rows ? certify_all : certify_some)(errors, a, a_error, d, x, ctx);
}
