/* The reductions as the library uses them: unchecked, with outputs of the context's precision. */
#ifndef EBI_REDUCE_REDUCE_H
#define EBI_REDUCE_REDUCE_H

#include <eigball/reduce.h>

#include "matrix/band.h"

/* The Q of a reduction, in the form that is cheapest to apply. */
typedef struct {
    eb_mat q;   /* Q itself, or the vectors of its n - 1 reflections */
    eb_mat tau; /* the factors of the reflections; all zero bytes if `q` is Q */
} ebi_transform;

/* What watches a reduction for a certificate. */
typedef struct {
    /* Called around each block rotation that runs on the product. */
    void (*before)(void *user, const eb_band *a, ebi_window window);
    void (*after)(void *user, const eb_band *a, ebi_window window, const eb_mat *q);
    /* Called after a run of plane rotations in fixed point, on `limbs` limbs that count 2^unit,
     * with the band that it started from. */
    void (*fixed)(void *user, const eb_band *a, slong limbs, slong unit, ulong rotations);
    /* Called once with the tridiagonal matrix that the rotations leave, and its real form. */
    void (*finish)(void *user, const eb_band *a, const eb_mat *d, const eb_mat *e);
    void *user;
    /* Goes up by one for each plane rotation in floating point, or by two unless it rounds to
     * nearest, since it may then err twice as much. */
    ulong plane_rotations;
} ebi_observer;

typedef struct {
    ebi_transform *transform; /* unless NULL it is set, for ebi_transform_clear */
    eb_ctx *transform_ctx;    /* unless NULL, does the work that only the transform needs */
    ebi_observer *observer;   /* may be NULL; needs ebi_reduces_by_rotations */
} ebi_reduce_options;

/* The context's reduction; eb_band_view makes a dense matrix a band. `options` may be NULL. A
 * cancelled run still sets the transform. */
void ebi_reduce(eb_mat *d, eb_mat *e, const eb_band *a, const ebi_reduce_options *options,
                eb_ctx *ctx);
/* Its working storage, the transform included, for ebi_check_memory. */
double ebi_reduce_bytes(slong n, slong bandwidth, eb_field field, bool transform,
                        const eb_ctx *ctx);
/* Whether the band is narrow enough that, without a transform, either reduction keeps to band
 * storage and works by rotations. */
bool ebi_reduces_by_rotations(slong n, slong bandwidth, const eb_ctx *ctx);

/* X = Q Z, for a Z of n rows that shares no entry with X. X is complex if Q or Z is. */
void ebi_transform_apply(eb_mat *x, const ebi_transform *transform, const eb_mat *z, eb_ctx *ctx);
/* Q itself, for eb_mat_clear. Consumes the transform. */
eb_mat ebi_transform_expand(ebi_transform *transform, eb_ctx *ctx);
void ebi_transform_clear(ebi_transform *transform);

#endif
