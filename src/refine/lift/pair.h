/* One eigenpair while it is lifted: all that a step does entry by entry. Private to this folder.
 *
 * A is scaled to entries below 1/2, and a complex vector is its real part above its imaginary part.
 * A *digit* is a vector of integers that is added to x, with an integer that is added to d, both in
 * units of 2^-place. The residual is kept in those units too, and so stays near 1. */
#ifndef EBI_REFINE_LIFT_PAIR_H
#define EBI_REFINE_LIFT_PAIR_H

#include "core/vector.h"
#include "refine/lift/planes.h"

enum { EBI_STEP_DIGITS = 2 };

/* What all pairs share. A plane has `stride` entries, which are zeros from `rows` on. */
typedef struct {
    slong rows, stride;
    slong slices; /* the planes of A */
    slong goal;   /* the last place */
    const double *zeros;
} ebi_lift_shape;

typedef struct {
    double *x, *residual; /* planes of x, and of (A x - d x) 2^place */
    double *d, *defect;   /* planes of d, and of (|x|^2 - 1) 2^(place - 1) */
    slong place;
    /* The digits of this step: their vectors are `stride` apart, and each lies `shift` bits below
     * the place before it. */
    double *digits;
    double value_digit[EBI_STEP_DIGITS];
    slong shift[EBI_STEP_DIGITS];
} ebi_lift_pair;

/* The planes of the residual that can reach the goal from this place. Those of x and d are as many
 * as at place 0. */
static inline slong ebi_lift_planes(const ebi_lift_shape *shape, slong place)
{
    return ebi_planes_for(shape->goal - place) + 1;
}

typedef struct {
    /* Cuts a correction of x and d, in units of the place, into the digits of a step. Destroys
     * `change`. False if it is too large to gain a bit. */
    bool (*cut)(ebi_lift_pair *pair, double *change, double value_change,
                const ebi_lift_shape *shape);
    /* Adds the digits. `images` holds the planes of A times each digit, `image_stride` apart, and
     * `rounded` gets the new residual as doubles. Without images the residual is abandoned. */
    void (*add)(ebi_lift_pair *pair, double *rounded, const double *images, slong image_stride,
                const ebi_lift_shape *shape);
    /* w(i) /= value - values(i). */
    void (*divide)(double *w, const double *values, double value, slong count);
} ebi_lift_loops;

/* The loops of each level give the same results. */
extern const ebi_lift_loops ebi_lift_loops_at[EBI_VECTOR_LEVELS];

/* The planes of one number, as a double. */
double ebi_lift_round(const double *planes, slong count);

#endif
