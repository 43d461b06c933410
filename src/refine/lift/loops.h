/* The loops of lifting over the entries of one plane. Private to this folder. */
#ifndef EBI_REFINE_LIFT_LOOPS_H
#define EBI_REFINE_LIFT_LOOPS_H

#include "core/vector.h"

/* The multiple of `base` that is nearest to x, for a power of two above 2^-51 |x|. */
static inline double ebi_round_to(double x, double base)
{
    return (x + 0x1.8p52 * base) - 0x1.8p52 * base;
}

/* What one plane r of a residual becomes: r factor + image - u h - y change + carry, less the part
 * of r factor that it passes to the plane above, in `carry`. The first plane passes nothing. */
typedef struct {
    double *r, *carry;
    const double *image, *u, *y, *digit;
    double factor, h, change, base;
    bool first;
} ebi_plane_update;

typedef struct {
    double (*largest)(const double *x, slong count);
    /* digit = x factor, rounded; x = what is left of that. */
    void (*cut)(double *digit, double *x, double factor, slong count);
    /* sum += x factor. */
    void (*add)(double *sum, const double *x, double factor, slong count);
    double (*dot)(const double *x, const double *y, slong count);
    /* Moves the multiples of the base from one plane to the one above. */
    void (*carry)(double *high, double *low, double base, slong count);
    /* Returns digit . y. */
    double (*update)(const ebi_plane_update *u, slong count);
    /* w(i) *= factor / (value - values(i)). */
    void (*divide)(double *w, const double *values, double value, double factor, slong count);
} ebi_lift_loops;

/* The loops of each level give the same results; the first are plain C.
 */
extern const ebi_lift_loops ebi_lift_loops_at[EBI_VECTOR_LEVELS];

#endif
