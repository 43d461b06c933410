/* Bini-Pan and its parts. docs/algorithms.md, "Bini-Pan", has the method and the charges. */
#ifndef EBI_TRIDIAGONAL_BINI_PAN_BINI_PAN_H
#define EBI_TRIDIAGONAL_BINI_PAN_BINI_PAN_H

#include <eigball/tridiagonal.h>

#include "matrix/dense.h"

#include <flint/fmpz_poly.h>

/* For order n and m + u = bits. */
eb_status ebi_bini_pan_check_memory(slong n, slong bits, eb_ctx *ctx);

/* Charges for exact steps, from the sizes of their operands. */

static inline slong ebi_integer_bits(const fmpz_t x)
{
    return (slong)fmpz_bits(x);
}

/* A product, cut into pieces as long as the shorter factor. */
static inline double ebi_cost_integer_product(slong x_bits, slong y_bits)
{
    const slong shorter = ebi_max(ebi_min(x_bits, y_bits), 1);
    return (double)ebi_max(x_bits, y_bits) / (double)shorter * ebi_cost_multiply(shorter);
}

/* A pass over the coefficients: a sum, a shift or a derivative. */
void ebi_poly_count_pass(const fmpz_poly_t p, const eb_ctx *ctx);
/* out = x y, counted. */
void ebi_poly_mul(fmpz_poly_t out, const fmpz_poly_t x, const fmpz_poly_t y, const eb_ctx *ctx);

/* values[k * count + i] = polys[k](points[i]) for k < `number`, through one subproduct tree. */
void ebi_poly_evaluate(fmpz *values, const fmpz_poly_struct *polys, slong number,
                       const fmpz *points, slong count, eb_ctx *ctx);

/* One step of the interlacing recursion, on the grid of multiples of 2^-scale. */
typedef struct {
    const fmpz_poly_struct *p; /* the characteristic polynomial of the block, of degree n */
    slong scale;
    /* n + 1 ascending points: bounds on the spectrum at both ends, and between them the n - 1
     * interlacing eigenvalues, each with an error below 2^error_bits. */
    const fmpz *poles;
    slong error_bits;
    double progress; /* the share of the whole solve that is done */
} ebi_interlacing;

/* roots[i], between poles i and i + 1, is eigenvalue i with an error below 2^(error_bits + 1). */
void ebi_interlaced_roots(fmpz *roots, const ebi_interlacing *block, eb_ctx *ctx);

#endif
