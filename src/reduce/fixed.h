/* A band in fixed point, for long runs of plane rotations under the fast product.
 *
 * Unitary transformations need only an error that is small beside |A|, so one exponent serves all
 * entries. A number x, |x| < 1/2, is held as the unsigned fraction x + 1/2. Then complementing its
 * limbs negates it, and a rotation is a sum of unsigned products. */
#ifndef EBI_REDUCE_FIXED_H
#define EBI_REDUCE_FIXED_H

#include "limbs/limbs.h"
#include "matrix/band.h"

enum { EBI_FIXED_MAX_LIMBS = 24 };

typedef struct {
    mp_limb_t *limbs; /* by column, row, part and limb; NULL while the band is not in use */
    slong room, length, planes;
    slong unit; /* the last limb counts 2^unit */
    ulong rotations;
    /* Re c, Re s, Im c and Im s of the latest rotation, as moduli below 1 and signs. */
    mp_limb_t modulus[4][EBI_FIXED_MAX_LIMBS];
    bool negative[4];
} ebi_fixed_band;

static inline mp_limb_t *ebi_fixed_band_entry(const ebi_fixed_band *a, slong i, slong j)
{
    return a->limbs + (i + j * a->room) * a->planes * a->length;
}

/* Rounds A, scaled to a norm below 1/4, into a band with that room and `length` limbs a number.
 * From two limbs on, no run that the limits allow can overflow. */
void ebi_fixed_band_load(ebi_fixed_band *out, const eb_band *a, slong room, slong length);
/* Rounds the band back into A, and frees it. */
void ebi_fixed_band_unload(eb_band *a, ebi_fixed_band *fixed);
/* out = one of the four parts of the latest rotation. */
void ebi_fixed_band_coefficient(mpfr_ptr out, const ebi_fixed_band *a, int part);

/* As ebi_rotate_plane. */
bool ebi_fixed_band_rotate(ebi_fixed_band *a, ebi_window window, const eb_ctx *ctx);

#endif
