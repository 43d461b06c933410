/* The search for one root of a real-rooted polynomial of degree n, on the integer grid. */
#ifndef EBI_TRIDIAGONAL_BINI_PAN_BRACKET_H
#define EBI_TRIDIAGONAL_BINI_PAN_BRACKET_H

#include "tridiagonal/bini_pan/bini_pan.h"

/* left <= low <= root <= high <= right, and no other root lies in [left, right]. */
typedef struct {
    fmpz_t left, low, high, right;
    slong index; /* of the root, ascending */
} ebi_bracket;

typedef enum { EBI_STEP_EXPONENT, EBI_STEP_BISECT, EBI_STEP_NEWTON, EBI_STEP_KINDS } ebi_step;

/* The next trial point, strictly inside a bracket at least 2 wide and with as many trailing zeros
 * as its purpose allows. Distances below 2^least_bits are not told apart. */
ebi_step ebi_bracket_trial(fmpz_t x, const ebi_bracket *bracket, slong n, slong least_bits);

/* Narrows the bracket around x - step, where `step` is p(x) / p'(x) rounded toward zero. */
void ebi_bracket_newton(ebi_bracket *bracket, const fmpz_t x, const fmpz_t step, slong n);

#endif
