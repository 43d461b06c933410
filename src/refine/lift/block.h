/* One cluster while it is lifted: all that a step does entry by entry. Private to this folder.
 *
 * Its columns X and a small matrix H tend to A X = Y H, for Y = B X. A and B are scaled to entries
 * below 1/2, and a complex vector is its real part above its imaginary part. A *digit* is a matrix
 * of integers that is added to X, with one that is added to H, both in units of 2^-place. The
 * residual is kept in those units too, and so stays near 1. */
#ifndef EBI_REFINE_LIFT_BLOCK_H
#define EBI_REFINE_LIFT_BLOCK_H

#include "refine/lift/loops.h"
#include "refine/lift/planes.h"

enum { EBI_STEP_DIGITS = 2 };

/* What all clusters share. A plane has `stride` entries, which are zeros past parts times order. */
typedef struct {
    slong order, parts, stride;
    slong width;              /* of a plane */
    slong a_slices, b_slices; /* the planes of A, and of B or else 0 */
    slong goal;               /* the last place */
    slong reach;              /* the bits beyond it that a residual needs */
    double square;            /* X* Y tends to this times I */
    const double *zeros;
    const ebi_lift_loops *loops;
} ebi_lift_shape;

/* The planes of the residual that can reach the goal from this place. All other numbers have as
 * many as it has at place 0. */
static inline slong ebi_lift_planes(const ebi_lift_shape *shape, slong place)
{
    return ebi_planes_for(shape->goal - place + shape->reach, shape->width);
}

/* The planes of a column follow each other, and so do those of each part of an entry of a small
 * matrix. Part p of entry (i, j) is number ebi_lift_entry + p. */
typedef struct {
    slong size, gain, place;
    double *x, *y, *residual; /* y is x without B; the residual is (A X - Y H) 2^place */
    double *h, *defect;       /* the defect is (X* Y - its goal) 2^(place - 1) */
    double *correction;       /* of H, as doubles; also scratch */
    /* The digits of this step. Each lies `shift` bits below the place before it. */
    double *digits;   /* digit k of column j is vector EBI_STEP_DIGITS j + k */
    double *h_digits; /* one small matrix after the other */
    slong shift[EBI_STEP_DIGITS];
} ebi_lift_block;

static inline slong ebi_lift_entry(const ebi_lift_block *block, slong i, slong j)
{
    return 2 * (i + j * block->size);
}

/* The products of A and B with each digit, in the order of the digits, `height` apart. Those with B
 * start with a spare plane, for their integer parts. */
typedef struct {
    double *a, *b;
    slong a_height, b_height;
} ebi_lift_images;

/* Cuts the columns `change` and block->correction, which are in units of the place and are
 * destroyed, into the digits of a step. False if they are too large to gain a bit. */
bool ebi_block_cut(ebi_lift_block *block, double *change, const ebi_lift_shape *shape);

/* Adds the digits, and splits the new residual, as doubles, into Y times block->correction and the
 * columns `rounded`. Without images the residual is abandoned. */
void ebi_block_add(ebi_lift_block *block, double *rounded, const ebi_lift_images *images,
                   const ebi_lift_shape *shape);

/* Part e of the defect, as a double. */
double ebi_block_defect(const ebi_lift_block *block, slong e, const ebi_lift_shape *shape);

#endif
