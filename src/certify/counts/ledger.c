#include "certify/counts/ledger.h"

#include <pthread.h>

#include "certify/ball.h"
#include "certify/counts/lanes/lanes.h"
#include "certify/counts/secant.h"

/* The eigenvalue of index first + k is at least low[k] and at most high[k]. Only a greatest lower
 * and a least upper end are kept, and an index has its secant from one thread at a time, so the
 * order in which threads report changes nothing. */
struct ebi_ledger {
    const ebi_slicer *slicer;
    slong first, count, bits;
    arf_ptr low, high;
    arf_t under, over;   /* high[-1] and low[count] */
    ebi_secant *secants; /* the latest cuts on either side that were asked for each index */
    pthread_mutex_t lock;
};

/* Indices from cut->below on are at least x - error, and earlier ones at most x + error. */
static void record(ebi_ledger *ledger, const ebi_cut *cut)
{
    const slong first_above = ebi_max(cut->below - ledger->first, 0);
    const slong last_below = ebi_min(cut->below - ledger->first, ledger->count) - 1;
    arf_t error;
    arf_t low;
    arf_t high;
    arf_init(error);
    arf_init(low);
    arf_init(high);
    arf_set_mag(error, cut->error);
    arf_sub(low, cut->x, error, ledger->bits, ARF_RND_FLOOR);
    arf_add(high, cut->x, error, ledger->bits, ARF_RND_CEIL);
    pthread_mutex_lock(&ledger->lock);
    if (first_above < ledger->count && arf_cmp(low, ledger->low + first_above) > 0) {
        arf_set(ledger->low + first_above, low);
    }
    if (last_below >= 0 && arf_cmp(high, ledger->high + last_below) < 0) {
        arf_set(ledger->high + last_below, high);
    }
    if (cut->below == ledger->first) {
        arf_min(ledger->under, ledger->under, high);
    }
    if (cut->below == ledger->first + ledger->count) {
        arf_max(ledger->over, ledger->over, low);
    }
    pthread_mutex_unlock(&ledger->lock);
    arf_clear(error);
    arf_clear(low);
    arf_clear(high);
}

/* Keeps a cut that lies next to the eigenvalue of that index. */
static void keep(ebi_ledger *ledger, slong index, const ebi_cut *cut, const arf_t determinant)
{
    const slong k = index - ledger->first;
    const slong side = cut->below - index;
    const bool inside = arf_cmpabs_2exp_si(cut->x, ledger->slicer->scale) < 0;
    if (k >= 0 && k < ledger->count && (side == 0 || side == 1) && inside) {
        ebi_secant *secant = ledger->secants + k;
        pthread_mutex_lock(&ledger->lock);
        arf_set(secant->cut[side].x, cut->x);
        mag_set(secant->cut[side].error, cut->error);
        arf_set(secant->determinant[side], determinant);
        pthread_mutex_unlock(&ledger->lock);
    }
}

static slong take_readings(void *owner, ebi_reading *const *readings, slong count)
{
    ebi_ledger *ledger = owner;
    ebi_cut_request *requests = ebi_alloc(count, sizeof *requests);
    /* A reading is the solver's to write, so no result is read back from one. */
    arf_ptr determinants = ebi_alloc(count, sizeof *determinants);
    for (slong k = 0; k < count; k++) {
        ebi_cut_init(&requests[k].cut);
        arf_swap(requests[k].cut.x, readings[k]->x);
        requests[k].determinant = determinants + k;
        requests[k].accuracy = readings[k]->accuracy;
        requests[k].in_company = readings[k]->in_company;
    }
    const slong in_lanes = ebi_slicer_cut_many(requests, count, ledger->slicer);
    for (slong k = 0; k < count; k++) {
        ebi_cut *cut = &requests[k].cut;
        record(ledger, cut);
        keep(ledger, readings[k]->index, cut, requests[k].determinant);
        readings[k]->accuracy = requests[k].accuracy;
        readings[k]->below = cut->below;
        arf_swap(cut->x, readings[k]->x);
        arf_swap(determinants + k, readings[k]->determinant);
        ebi_cut_clear(cut);
        arf_clear(determinants + k);
    }
    flint_free(determinants);
    flint_free(requests);
    return in_lanes;
}

ebi_ledger *ebi_ledger_open(ebi_probe *probe, const ebi_slicer *slicer,
                            const ebi_enclosure *enclosure, slong bits)
{
    const slong count = enclosure->count;
    ebi_ledger *ledger = ebi_alloc(1, sizeof *ledger);
    *ledger = (ebi_ledger){slicer, enclosure->first, count, .bits = bits};
    ledger->low = ebi_alloc(2 * count, sizeof(arf_struct));
    ledger->high = ledger->low + count;
    ledger->secants = ebi_alloc(count, sizeof(ebi_secant));
    for (slong k = 0; k < count; k++) {
        arf_neg_inf(ledger->low + k);
        arf_pos_inf(ledger->high + k);
        ebi_secant_init(ledger->secants + k);
    }
    /* At an end of the spectrum there is no neighbour to bound. */
    arf_init(ledger->under);
    arf_init(ledger->over);
    (ledger->first == 0 ? arf_neg_inf : arf_pos_inf)(ledger->under);
    (ledger->first + count == slicer->n ? arf_pos_inf : arf_neg_inf)(ledger->over);
    pthread_mutex_init(&ledger->lock, NULL);
    const slong width = slicer->digits ? EBI_BATCH_POINTS : 1;
    *probe = (ebi_probe){slicer->n,     slicer->scale, slicer->accuracy, slicer->work, width,
                         take_readings, ledger};
    return ledger;
}

static void narrow_by_secant(ebi_ledger *ledger, slong k)
{
    arf_srcptr under = k > 0 ? ledger->high + k - 1 : ledger->under;
    arf_srcptr over = k + 1 < ledger->count ? ledger->low + k + 1 : ledger->over;
    EBI_ARBS(value);
    ebi_secant_enclose(value, ledger->secants + k, under, over, ledger->slicer,
                       ledger->bits + MAG_BITS);
    if (arb_is_finite(value)) {
        arf_t end;
        arf_init(end);
        arb_get_lbound_arf(end, value, ledger->bits);
        arf_max(ledger->low + k, ledger->low + k, end);
        arb_get_ubound_arf(end, value, ledger->bits);
        arf_min(ledger->high + k, ledger->high + k, end);
        arf_clear(end);
    }
}

void ebi_ledger_close(ebi_enclosure *enclosure, ebi_ledger *ledger)
{
    /* Eigenvalues ascend, so each inherits its neighbours' bounds, and the midpoints ascend too. */
    for (slong k = 1; k < ledger->count; k++) {
        const slong j = ledger->count - 1 - k;
        arf_max(ledger->low + k, ledger->low + k, ledger->low + k - 1);
        arf_min(ledger->high + j, ledger->high + j, ledger->high + j + 1);
    }
    for (slong k = 0; k < ledger->count; k++) {
        narrow_by_secant(ledger, k);
        ebi_secant_clear(ledger->secants + k);
    }
    ebi_enclosure_set_ends(enclosure, ledger->low, ledger->bits);
    arf_clear(ledger->under);
    arf_clear(ledger->over);
    flint_free(ledger->secants);
    pthread_mutex_destroy(&ledger->lock);
    flint_free(ledger);
}
