#include "certify/counts/proxy.h"

#include "certify/counts/counts.h"
#include "matrix/shape.h"

/* The entries are rounded so finely that the slicer's last limb is of use. */
void ebi_proxy_rounded(ebi_proxy *proxy, const eb_exact *a, slong hub, slong accuracy)
{
    const slong bits = accuracy + FLINT_BITS;
    eb_mat d;
    eb_mat joints;
    ebi_exact_split(&d, &joints, a, hub, bits);
    (hub == EBI_NO_HUB ? ebi_slicer_tridiagonal : ebi_slicer_arrowhead)(&proxy->slicer, &d, &joints,
                                                                        accuracy);
    /* The slicer's bound on the norm holds for the moduli of the entries too. */
    mag_mul_2exp_si(proxy->distance.rounding, proxy->slicer.norm, 2 - bits);
    ebi_exact_bound_radii(proxy->distance.radii, a, EBI_HERMITIAN);
    eb_mat_clear(&d);
    eb_mat_clear(&joints);
}

double ebi_proxy_rounded_bytes(slong n, slong accuracy)
{
    return ebi_mat_bytes(n, 2, EB_REAL, accuracy + FLINT_BITS) + ebi_slicer_bytes(n, accuracy);
}

void ebi_proxy_reduced(ebi_proxy *proxy, const eb_exact *a, const eb_mat *d, const eb_mat *e,
                       const mag_t distance, slong accuracy)
{
    ebi_slicer_tridiagonal(&proxy->slicer, d, e, accuracy);
    mag_set(proxy->distance.rounding, distance);
    ebi_exact_bound_radii(proxy->distance.radii, a, EBI_HERMITIAN);
}

void ebi_proxy_clear(ebi_proxy *proxy)
{
    ebi_slicer_clear(&proxy->slicer);
    ebi_error_clear(&proxy->distance);
}

/* The first index not proved under `end`, or one past the last not proved above it. */
static slong index_at(const ebi_proxy *proxy, const fmpq_t end, int side)
{
    EBI_ARBS(point);
    EBI_MAGS(distance);
    arb_set_fmpq(point, end, proxy->slicer.accuracy + MAG_BITS);
    ebi_error_total(distance, &proxy->distance);
    return ebi_certify_index(&proxy->slicer, point, distance, side);
}

void ebi_proxy_select(ebi_enclosure *enclosure, const ebi_proxy *proxy, const fmpq_t low,
                      const fmpq_t high)
{
    const slong first = low ? index_at(proxy, low, -1) : 0;
    const slong stop = high ? index_at(proxy, high, 1) : proxy->slicer.n;
    ebi_enclosure_move(enclosure, first, ebi_max(stop, first));
    ebi_fence_set(&enclosure->under, low);
    ebi_fence_set(&enclosure->over, high);
}

/* The first cluster may start before the enclosure does. */
static void find_cluster_start(ebi_enclosure *enclosure, const ebi_proxy *proxy)
{
    const slong start =
        ebi_certify_index(&proxy->slicer, enclosure->values, arb_radref(enclosure->values), -1);
    for (slong k = 0; k < enclosure->count && enclosure->cluster[k] == enclosure->first; k++) {
        enclosure->cluster[k] = ebi_min(start, enclosure->first);
    }
}

void ebi_proxy_transfer(ebi_enclosure *enclosure, ebi_error *shares, const ebi_proxy *proxy)
{
    EBI_MAGS(distance);
    ebi_error_total(distance, &proxy->distance);
    mag_zero(shares->rounding);
    mag_set(shares->radii, proxy->distance.radii);
    for (slong k = 0; k < enclosure->count; k++) {
        mag_ptr radius = arb_radref(enclosure->values + k);
        mag_max(shares->rounding, shares->rounding, radius);
        mag_add(radius, radius, distance);
    }
    mag_add(shares->rounding, shares->rounding, proxy->distance.rounding);
    ebi_enclosure_group(enclosure);
    if (enclosure->first > 0 && enclosure->count > 0 && arb_is_finite(enclosure->values)) {
        find_cluster_start(enclosure, proxy);
    }
}
