/* How far an entry of the input extends from its midpoint. */
#ifndef EBI_MATRIX_EXTENT_H
#define EBI_MATRIX_EXTENT_H

#include <eigball/flint.h>

/* The entry as written, be it an interval, a box or a disc, lies in the disc of the radius. That is
 * rounded up, for enclosures. It contains the four points midpoint +- real_reach and midpoint +-
 * i imaginary_reach. These are rounded down, for refusals.
 *
 * All zero bytes are an exact entry. The exponents are within the limits on input, so an extent
 * holds no memory and is copied by assignment. */
typedef struct {
    mag_t radius, real_reach, imaginary_reach;
} ebi_extent;

/* out = that of the sum of two entries. */
static inline void ebi_extent_add(ebi_extent *out, const ebi_extent *x)
{
    mag_add(out->radius, out->radius, x->radius);
    mag_add_lower(out->real_reach, out->real_reach, x->real_reach);
    mag_add_lower(out->imaginary_reach, out->imaginary_reach, x->imaginary_reach);
}

/* That of x + iy, for two real intervals. */
static inline ebi_extent ebi_extent_box(const ebi_extent *x, const ebi_extent *y)
{
    ebi_extent box = {0};
    mag_hypot(box.radius, x->radius, y->radius);
    mag_set(box.real_reach, x->real_reach);
    mag_set(box.imaginary_reach, y->real_reach);
    return box;
}

#endif
