/* Placing a rational point in the spectrum, exactly: docs/proofs.md, "Zeros and multiples". */
#ifndef EBI_CERTIFY_EXACT_POINT_H
#define EBI_CERTIFY_EXACT_POINT_H

#include "certify/enclosure.h"
#include "matrix/exact.h"

/* Start with the value and zeros, and keep the point from one attempt to the next. */
typedef struct {
    const fmpq *value;
    bool ranked; /* `nullity` is known; it is worked out only once a ball holds the point */
    slong nullity;
    /* An index i of the enclosure is below the point if i < below, and above it from below + at on.
     * If `covered`, that holds for all other indices too. If `placed`, the rest are at the point.
     */
    slong below, at;
    bool covered, placed;
} ebi_point;

/* -1 or 1 if all of the ball is below or above the point, else 0. */
int ebi_side(const arb_t ball, const fmpq_t point);

/* The enclosed indices before *below are under the point, and those from *end on above it. */
void ebi_open_indices(slong *below, slong *end, const ebi_enclosure *enclosure, const fmpq_t point);

/* The enclosed indices that are not proved to lie outside an interval; a NULL end is infinite. */
void ebi_indices_within(slong *first, slong *end, const ebi_enclosure *enclosure, const fmpq *low,
                        const fmpq *high);

/* Tries to place the point from an enclosure for the pencil (A, B); B may be NULL. Narrow balls
 * that reach past the point on both sides place any point, unless A has radii, or B has and the
 * point is not 0. */
eb_status ebi_point_place(ebi_point *point, const ebi_enclosure *enclosure, const eb_exact *a,
                          const eb_exact *b, eb_ctx *ctx);

/* If the point is placed, makes the balls at it the point itself, rounded to `bits`. */
void ebi_point_pin(ebi_enclosure *enclosure, const ebi_point *point, slong bits);

#endif
