#include "certify/dense/verify.h"

#include "certify/dense/eigen.h"

typedef struct {
    slong index;
    fmpq_t midpoint;
    arb_t ball;
} offered;

static offered *read_values(const ebi_offer *offer, slong bits)
{
    const bool column = offer->values->cols == 1;
    offered *values = ebi_alloc(offer->count, sizeof *values);
    for (slong j = 0; j < offer->count; j++) {
        EBI_MAGS(radius);
        offered *value = values + j;
        value->index = offer->index[j];
        fmpq_init(value->midpoint);
        eb_exact_get(value->midpoint, NULL, radius, offer->values, column ? value->index : 0,
                     column ? 0 : value->index);
        arb_set_fmpq(value->ball, value->midpoint, bits);
        arb_add_error_mag(value->ball, radius);
    }
    return values;
}

static void free_values(offered *values, slong count)
{
    for (slong j = 0; j < count; j++) {
        fmpq_clear(values[j].midpoint);
        arb_clear(values[j].ball);
    }
    flint_free(values);
}

static int by_midpoint(const void *left, const void *right)
{
    const offered *x = left;
    const offered *y = right;
    const int order = fmpq_cmp(x->midpoint, y->midpoint);
    return order != 0 ? order : (x->index > y->index) - (x->index < y->index);
}

static void bound_distance(mag_t out, const arb_t x, const arb_t y)
{
    EBI_ARBS(difference);
    arb_sub(difference, x, y, 2L * MAG_BITS);
    arb_get_mag(out, difference);
}

static slong nearest_free(const arb_t value, arb_srcptr spectrum, const bool *taken, slong n)
{
    EBI_MAGS(distance, least);
    slong nearest = -1;
    for (slong k = 0; k < n; k++) {
        bound_distance(distance, value, spectrum + k);
        if (!taken[k] && (nearest < 0 || mag_cmp(distance, least) < 0)) {
            mag_swap(least, distance);
            nearest = k;
        }
    }
    return nearest;
}

/* Gives the values, in order, indices that are not taken yet. */
static void match(mag_ptr errors, offered *values, slong count, bool *taken, arb_srcptr spectrum,
                  slong n)
{
    qsort(values, (size_t)count, sizeof *values, by_midpoint);
    bool *chosen = ebi_alloc(n, sizeof *chosen);
    for (slong j = 0; j < count; j++) {
        const slong k = count == n ? j : nearest_free(values[j].ball, spectrum, taken, n);
        taken[k] = chosen[k] = true;
    }
    const offered *value = values;
    for (slong k = 0; k < n; k++) {
        if (chosen[k]) {
            bound_distance(errors + value->index, value->ball, spectrum + k);
            value++;
        }
    }
    flint_free(chosen);
}

void ebi_certify_by_spectrum(mag_ptr errors, const ebi_offer *offer, slong favoured,
                             arb_srcptr spectrum, slong n, slong bits)
{
    offered *values = read_values(offer, bits);
    bool *taken = ebi_alloc(n, sizeof *taken);
    const slong early = offer->count == n ? n : favoured;
    match(errors, values, early, taken, spectrum, n);
    match(errors, values + early, offer->count - early, taken, spectrum, n);
    flint_free(taken);
    free_values(values, offer->count);
}

/* A full set encloses every index; with the quadratic bound, each error is close to the true one.
 */
static bool certify_all(mag_ptr errors, const ebi_offer *offer, const eb_mat *a,
                        const mag_t a_error, eb_mat *x, eb_ctx *ctx)
{
    ebi_enclosure spectrum = {0};
    ebi_certify_eigen(&spectrum, a, a_error, x, false, ctx);
    ebi_certify_by_spectrum(errors, offer, offer->count, spectrum.values, spectrum.count,
                            ctx->bits);
    bool apart = true;
    for (slong k = 0; k < spectrum.count; k++) {
        apart = apart && spectrum.cluster[k] == k && arb_is_finite(spectrum.values + k);
    }
    ebi_enclosure_clear(&spectrum);
    return apart;
}

/* docs/proofs.md, "Residual bound": disjoint groups hold eigenvalues of distinct indices. */
static bool certify_some(mag_ptr errors, const ebi_offer *offer, const eb_mat *a,
                         const mag_t a_error, const eb_mat *d, eb_mat *x, eb_ctx *ctx)
{
    offered *values = read_values(offer, ctx->bits);
    ebi_residual residual;
    ebi_group *groups = NULL;
    ebi_residual_init(&residual, a, NULL, d, x, ctx->bits, ctx);
    const slong count = ebi_find_groups(&groups, &residual, x, a_error, NULL, ctx->bits, ctx);
    EBI_ARBS(eigenvalue);
    for (slong g = 0; g < count; g++) {
        for (slong j = groups[g].first; j < groups[g].end; j++) {
            const offered *value = values + residual.order[j];
            ebi_arb_set_mpfr(eigenvalue, residual.d.re + j);
            arb_add_error_mag(eigenvalue, &groups[g].radius);
            bound_distance(errors + value->index, value->ball, eigenvalue);
        }
    }
    const bool apart = count == offer->count && mag_is_finite(&groups->radius);
    ebi_groups_free(groups, count);
    ebi_residual_clear(&residual);
    free_values(values, offer->count);
    return apart;
}

bool ebi_certify_by_vectors(mag_ptr errors, const ebi_offer *offer, const ebi_ball *a,
                            const eb_mat *d, eb_mat *x, eb_ctx *ctx)
{
    EBI_MAGS(a_error);
    ebi_error_total(a_error, &a->error);
    return offer->count == a->mid.rows ? certify_all(errors, offer, &a->mid, a_error, x, ctx)
                                       : certify_some(errors, offer, &a->mid, a_error, d, x, ctx);
}
