#include "certify/applications/derived.h"

#include "matrix/shape.h"

void ebi_certify_gap(arb_t gap, arb_t midpoint, arb_srcptr pair, bool equal, slong bits)
{
    if (equal) {
        arb_zero(gap);
        arb_set(midpoint, pair);
    } else {
        arb_sub(gap, pair + 1, pair, bits);
        arb_add(midpoint, pair + 1, pair, bits);
        arb_mul_2exp_si(midpoint, midpoint, -1);
    }
}

bool ebi_point_closes_gap(const ebi_point *point, slong k)
{
    return point->placed && point->below <= k - 1 && k < point->below + point->at;
}

/* Grows the run of balls about the gap until its hull misses both neighbours. The eigenvalues are
 * sorted, so the hull then holds those of the run and no others. */
eb_status ebi_multiples_close_gap(bool *equal, ebi_multiples *multiples, const ebi_enclosure *whole,
                                  slong k, eb_ctx *ctx)
{
    const slong bits = ctx->bits + FLINT_BITS;
    slong first = k - 1;
    slong end = k + 1;
    EBI_ARBS(hull);
    arb_union(hull, whole->values + first, whole->values + k, bits);
    for (slong before = 0; before < end - first;) {
        before = end - first;
        if (first > 0 && !arb_lt(whole->values + first - 1, hull)) {
            arb_union(hull, hull, whole->values + --first, bits);
        }
        if (end < whole->count && !arb_gt(whole->values + end, hull)) {
            arb_union(hull, hull, whole->values + end++, bits);
        }
    }
    return ebi_multiples_equal(equal, multiples, whole->values + first, end - first, ctx);
}

eb_inertia_counts ebi_certify_inertia(const ebi_point *point, slong n)
{
    if (!point->covered) {
        return (eb_inertia_counts){.undecided = n};
    }
    return (eb_inertia_counts){.below = point->below,
                               .at = point->placed ? point->at : 0,
                               .above = n - point->below - point->at,
                               .undecided = point->placed ? 0 : point->at};
}

void ebi_certify_ratio(arb_t out, const arb_t largest, const arb_t least, slong bits)
{
    if (arb_is_positive(least)) {
        arb_div(out, largest, least, bits);
    } else {
        arb_zero_pm_inf(out);
    }
}

static void enclose_diagonal_entry(arb_t out, const eb_exact *a, slong i)
{
    const slong k = ebi_exact_find(a, i, i);
    arb_zero(out);
    if (k >= 0) {
        arb_set_fmpq(out, a->re + k, MAG_BITS);
    }
    if (k >= 0 && a->radius) {
        arb_add_error_mag(out, a->radius + k);
    }
}

/* Each A(i, i) / B(i, i) is a Rayleigh quotient. */
static void bound_by_quotients(mag_t out, const eb_exact *a, const eb_exact *b)
{
    EBI_ARBS(numerator, denominator, quotient);
    EBI_MAGS(size);
    for (slong i = 0; i < a->rows; i++) {
        enclose_diagonal_entry(numerator, a, i);
        enclose_diagonal_entry(denominator, b, i);
        arb_div(quotient, numerator, denominator, MAG_BITS);
        arb_get_mag_lower(size, quotient);
        mag_max(out, out, size);
    }
}

void ebi_bound_spectrum_below(mag_t out, const ebi_enclosure *enclosure, const eb_exact *a,
                              const eb_exact *b)
{
    EBI_MAGS(size);
    mag_zero(out);
    if (enclosure->count < a->rows && b) {
        bound_by_quotients(out, a, b);
    } else if (enclosure->count < a->rows) {
        ebi_exact_norm_lower(out, a);
    }
    for (slong k = 0; k < enclosure->count; k++) {
        arb_get_mag_lower(size, enclosure->values + k);
        mag_max(out, out, size);
    }
}
