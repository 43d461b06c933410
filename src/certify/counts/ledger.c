#include "certify/counts/ledger.h"

#include <pthread.h>

/* The eigenvalue of index first + k is at least low[k] and at most high[k]. Only a greatest lower
 * and a least upper end are kept, so the order in which threads report changes nothing. */
struct ebi_ledger {
    const ebi_slicer *slicer;
    slong first, count, bits;
    arf_ptr low, high;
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
        arf_swap(low, ledger->low + first_above);
    }
    if (last_below >= 0 && arf_cmp(high, ledger->high + last_below) < 0) {
        arf_swap(high, ledger->high + last_below);
    }
    pthread_mutex_unlock(&ledger->lock);
    arf_clear(error);
    arf_clear(low);
    arf_clear(high);
}

static void take_reading(void *owner, ebi_reading *reading, slong accuracy)
{
    ebi_ledger *ledger = owner;
    ebi_cut cut;
    ebi_cut_init(&cut);
    arf_swap(cut.x, reading->x);
    reading->accuracy = ebi_slicer_cut(&cut, reading->determinant, ledger->slicer, accuracy);
    reading->below = cut.below;
    record(ledger, &cut);
    arf_swap(cut.x, reading->x);
    ebi_cut_clear(&cut);
}

ebi_ledger *ebi_ledger_open(ebi_probe *probe, const ebi_slicer *slicer,
                            const ebi_enclosure *enclosure, slong bits)
{
    const slong count = enclosure->count;
    ebi_ledger *ledger = ebi_alloc(1, sizeof *ledger);
    *ledger = (ebi_ledger){slicer, enclosure->first, count, .bits = bits};
    ledger->low = ebi_alloc(2 * count, sizeof(arf_struct));
    ledger->high = ledger->low + count;
    for (slong k = 0; k < count; k++) {
        arf_neg_inf(ledger->low + k);
        arf_pos_inf(ledger->high + k);
    }
    pthread_mutex_init(&ledger->lock, NULL);
    *probe = (ebi_probe){slicer->scale, slicer->accuracy, slicer->work, take_reading, ledger};
    return ledger;
}

void ebi_ledger_close(ebi_enclosure *enclosure, ebi_ledger *ledger)
{
    /* Eigenvalues ascend, so each inherits its neighbours' bounds, and the midpoints ascend too. */
    for (slong k = 1; k < ledger->count; k++) {
        const slong j = ledger->count - 1 - k;
        arf_max(ledger->low + k, ledger->low + k, ledger->low + k - 1);
        arf_min(ledger->high + j, ledger->high + j, ledger->high + j + 1);
    }
    ebi_enclosure_set_ends(enclosure, ledger->low, ledger->bits);
    pthread_mutex_destroy(&ledger->lock);
    flint_free(ledger);
}
