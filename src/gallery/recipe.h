/* A gallery matrix is a shape and a formula for the entry at (i, j). */
#ifndef EBI_GALLERY_RECIPE_H
#define EBI_GALLERY_RECIPE_H

#include <eigball/gallery.h>

#include "matrix/exact.h"

typedef enum {
    EBI_SHAPE_DENSE,
    EBI_SHAPE_TRIDIAGONAL,
    EBI_SHAPE_BAND,     /* of bandwidth K */
    EBI_SHAPE_ARROW,    /* the diagonal, the first row and the first column */
    EBI_SHAPE_RECTANGLE /* K columns; the only shape that is not Hermitian */
} ebi_shape;

typedef struct ebi_recipe ebi_recipe;

/* The real part of entry (i, j); Hermitian shapes ask for i >= j only. */
typedef void (*ebi_formula)(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

/* Lists the rows of column j that may hold an entry, in ascending order, and returns their number.
 */
enum { EBI_MOST_NEIGHBOURS = 32 };
typedef slong (*ebi_neighbours)(slong *rows, const ebi_recipe *recipe, slong j);

struct ebi_recipe {
    slong n;
    slong parameter; /* K */
    uint64_t seed;
    ebi_shape shape;
    ebi_neighbours neighbours; /* unless NULL, in place of the shape */
    eb_field field;            /* imaginary parts are random */
    ebi_formula formula;
    slong digits; /* in numerator and denominator together, where they outgrow a word; else 0 */
    fmpq *work;   /* what a formula prepared, or NULL */
};

eb_status ebi_recipe_build(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx);

/* Random bits for one position. `stream` tells apart the uses of a position. */
uint64_t ebi_recipe_bits(const ebi_recipe *recipe, slong i, slong j, unsigned stream);
/* A decimal of 15 places, uniform in (-1, 1). */
void ebi_recipe_decimal(fmpq_t out, const ebi_recipe *recipe, slong i, slong j, unsigned stream);

void ebi_formula_random(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_definite(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_graded(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_hilbert(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_wilkinson(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_glued_wilkinson(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_laplacian(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_clement(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_hadamard(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

slong ebi_neighbours_ring(slong *rows, const ebi_recipe *recipe, slong j);
slong ebi_neighbours_grid(slong *rows, const ebi_recipe *recipe, slong j);
slong ebi_neighbours_mesh(slong *rows, const ebi_recipe *recipe, slong j);
slong ebi_neighbours_spins(slong *rows, const ebi_recipe *recipe, slong j);
/* The Laplacian of the graph of the recipe's neighbours. */
void ebi_formula_graph(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_stiffness(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_mass(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_ising(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

/* Builds H D H for a random rational reflection H, where recipe->formula gives the diagonal D. */
eb_status ebi_recipe_reflect(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx);
void ebi_formula_clustered(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_conditioned(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_multiple(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

/* Builds with the moments at hand, which ebi_formula_moment needs. */
eb_status ebi_recipe_moments(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx);
void ebi_formula_moment(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

/* Builds balls of a radius of at most 10^-K, around the midpoints that these formulas give. */
eb_status ebi_recipe_balls(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx);
void ebi_formula_hydrogen(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);
void ebi_formula_hydrogen_overlap(fmpq_t out, const ebi_recipe *recipe, slong i, slong j);

#endif
