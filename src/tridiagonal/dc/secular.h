/* One root of the secular function f(x) = x - corner + sum of z(j)^2 / (pole(j) - x).
 *
 * The root is sought at a distance t > 0 from its nearest pole, the origin, in the direction
 * `sign`. F(t) = sign f(origin + sign t) then rises from minus infinity whichever way that is. */
#ifndef EBI_TRIDIAGONAL_DC_SECULAR_H
#define EBI_TRIDIAGONAL_DC_SECULAR_H

#include "fmm/field.h"
#include "tridiagonal/dc/arrowhead.h"

typedef struct {
    mpfr_srcptr corner;
    eb_mat poles, charges; /* the charges are z^2 */
    ebi_fmm_field field;
} ebi_secular_function;

typedef struct {
    const ebi_secular_function *f;
    slong index; /* of the root, which has that many poles below it */
    slong origin;
    int sign;
    mpfr_ptr t;
    mpfr_ptr inverse_gap; /* 1 / the distance to the pole ahead; 0 if there is none */
    mpfr_ptr value, size; /* F(t), and the sum of the magnitudes of its terms */
    mpfr_ptr next, step;  /* a proposal, and next - t */
    mpfr_ptr low, high;   /* the bracket */
    mpfr_ptr scratch;
    eb_mat numbers, sums, slopes; /* no slopes for bisection */
} ebi_secular_root;

/* A root at the precision `bits`, whose slopes have `slope_bits`, or are left out if that is 0. Its
 * origin is the pole below it, if there is one, and t is half the gap, or 0 for an outer root. */
void ebi_secular_root_init(ebi_secular_root *r, const ebi_secular_function *f, slong index,
                           slong bits, slong slope_bits, const eb_ctx *ctx);
void ebi_secular_root_clear(ebi_secular_root *r);

/* Sets value, size and slopes at t. */
void ebi_secular_evaluate(ebi_secular_root *r, const eb_ctx *ctx);

/* Sets next and step from the zero of c - s/t + S/(gap - t), or of c - s/t + S t for an outer
 * root, fitted to F and its slope. Either s carries the slope of all poles behind t (Li's "middle
 * way"), or it is the origin's own charge. False unless next is positive. */
bool ebi_secular_propose(ebi_secular_root *r, bool own_charge, const eb_ctx *ctx);

#endif
