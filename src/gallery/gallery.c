/* The list of matrices, and the checks on a request for one. */
#include "gallery/recipe.h"

/* The default of a K that is n. */
enum { SAME_AS_N = -1 };

typedef struct {
    const char *name;
    const char *description;
    ebi_formula formula;
    ebi_shape shape;
    ebi_neighbours neighbours;
    eb_field field;
    eb_status (*build)(eb_exact **, const ebi_recipe *, eb_ctx *); /* NULL: ebi_recipe_build */
    slong least, usual, most; /* K; all 0 where there is none */
    slong digits_per_k;       /* how the length of an entry grows with K */
} item;

static const item items[] = {
    {"random", "symmetric, with decimals of 15 places in (-1, 1)", .formula = ebi_formula_random},
    {"random-complex", "Hermitian, with real and imaginary parts as in random",
     .formula = ebi_formula_random, .field = EB_COMPLEX},
    {"random-banded", "random, of bandwidth K (4)", .formula = ebi_formula_random,
     .shape = EBI_SHAPE_BAND, .usual = 4, .most = EB_MAX_DIMENSION},
    {"random-banded-complex", "random-complex, of bandwidth K (4)", .formula = ebi_formula_random,
     .shape = EBI_SHAPE_BAND, .field = EB_COMPLEX, .usual = 4, .most = EB_MAX_DIMENSION},
    {"random-tridiagonal", "random, of bandwidth 1", .formula = ebi_formula_random,
     .shape = EBI_SHAPE_TRIDIAGONAL},
    {"random-definite", "random + 2n I: positive definite, with condition number below 3",
     .formula = ebi_formula_definite},
    {"random-general", "random but not symmetric, with K columns (n)",
     .formula = ebi_formula_random, .shape = EBI_SHAPE_RECTANGLE, .usual = SAME_AS_N,
     .most = EB_MAX_DIMENSION},
    {"random-general-complex", "random-complex but not Hermitian, with K columns (n)",
     .formula = ebi_formula_random, .shape = EBI_SHAPE_RECTANGLE, .field = EB_COMPLEX,
     .usual = SAME_AS_N, .most = EB_MAX_DIMENSION},
    {"arrowhead", "the diagonal, first row and first column of random",
     .formula = ebi_formula_random, .shape = EBI_SHAPE_ARROW},
    {"graded", "random, scaled from 1 at the top left to 10^-K (30) at the bottom right",
     .formula = ebi_formula_graded, .usual = 30, .most = 100000, .digits_per_k = 1},
    {"clustered", "dense; eigenvalues m + {0, 10^-3K, 10^-2K, 10^-K} for m = 1, 2, ... (K = 10)",
     .formula = ebi_formula_clustered, .build = ebi_recipe_reflect, .least = 1, .usual = 10,
     .most = 10000, .digits_per_k = 6},
    {"multiple", "dense; eigenvalues 1, 2, ..., each K times (4)", .formula = ebi_formula_multiple,
     .build = ebi_recipe_reflect, .least = 1, .usual = 4, .most = EB_MAX_DIMENSION},
    {"conditioned", "dense; eigenvalues are powers of 10, evenly from 1 down to 10^-K (10)",
     .formula = ebi_formula_conditioned, .build = ebi_recipe_reflect, .usual = 10, .most = 10000,
     .digits_per_k = 2},
    {"hilbert", "the fractions 1/(i + j - 1); very ill-conditioned",
     .formula = ebi_formula_hilbert},
    {"wilkinson", "Wilkinson's tridiagonal W+, whose largest eigenvalues come in close pairs",
     .formula = ebi_formula_wilkinson, .shape = EBI_SHAPE_TRIDIAGONAL},
    {"glued-wilkinson", "copies of wilkinson of size K (21), joined by entries 1e-14",
     .formula = ebi_formula_glued_wilkinson, .shape = EBI_SHAPE_TRIDIAGONAL, .least = 1,
     .usual = 21, .most = EB_MAX_DIMENSION},
    {"laplacian", "tridiag(-1, 2, -1); eigenvalues 2 - 2 cos(k pi/(n + 1))",
     .formula = ebi_formula_laplacian, .shape = EBI_SHAPE_TRIDIAGONAL},
    {"clement", "tridiagonal, sqrt(k(n - k)) to K decimals (100); eigenvalues near 1-n, 3-n, ...",
     .formula = ebi_formula_clement, .shape = EBI_SHAPE_TRIDIAGONAL, .usual = 100, .most = 100000,
     .digits_per_k = 2},
    {"hadamard", "Sylvester's matrix, for n a power of 2; eigenvalues -sqrt(n) and sqrt(n)",
     .formula = ebi_formula_hadamard},
    {"moment", "the whole numbers K Gamma(K(i + j - 1)), for K (1); definite and steeply graded",
     .formula = ebi_formula_moment, .build = ebi_recipe_moments, .least = 1, .usual = 1,
     .most = 10000},
    {"hydrogen", "the hydrogen atom's Hamiltonian in n Gaussians, as balls of K decimals (100)",
     .formula = ebi_formula_hydrogen, .build = ebi_recipe_balls, .least = 1, .usual = 100,
     .most = 100000, .digits_per_k = 2},
    {"hydrogen-overlap", "the B of that pencil, whose lowest eigenvalue is just above -1/2",
     .formula = ebi_formula_hydrogen_overlap, .build = ebi_recipe_balls, .least = 1, .usual = 100,
     .most = 100000, .digits_per_k = 2},
    {"ring", "the Laplacian of a ring of n > 2 vertices; eigenvalues 2 - 2 cos(2 k pi/n)",
     .formula = ebi_formula_graph, .neighbours = ebi_neighbours_ring},
    {"grid", "the Laplacian of a grid graph in K dimensions (2), whose side is the K-th root of n",
     .formula = ebi_formula_graph, .neighbours = ebi_neighbours_grid, .least = 1, .usual = 2,
     .most = 3},
    {"stiffness", "multilinear finite elements on such a grid, K (1): tridiag(-1, 2, -1) for K = 1",
     .formula = ebi_formula_stiffness, .neighbours = ebi_neighbours_mesh, .least = 1, .usual = 1,
     .most = 3},
    {"mass", "the B of that pencil: tridiag(1, 4, 1) for K = 1", .formula = ebi_formula_mass,
     .neighbours = ebi_neighbours_mesh, .least = 1, .usual = 1, .most = 3},
    {"ising",
     "L spins in a critical transverse field, n = 2^L; lowest value 1 - 1/sin(pi/(4L + 2))",
     .formula = ebi_formula_ising, .neighbours = ebi_neighbours_spins},
};

enum { ITEMS = sizeof items / sizeof items[0] };

const char *eb_gallery_name(size_t index)
{
    return index < ITEMS ? items[index].name : NULL;
}

const char *eb_gallery_description(size_t index)
{
    return index < ITEMS ? items[index].description : NULL;
}

static const item *find(const char *name, size_t length)
{
    for (size_t k = 0; k < ITEMS; k++) {
        if (strlen(items[k].name) == length && strncmp(items[k].name, name, length) == 0) {
            return items + k;
        }
    }
    return NULL;
}

static eb_status check(const item *which, slong n, slong parameter, eb_ctx *ctx)
{
    if (n < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a matrix cannot have %ld rows", n);
    }
    if (n > EB_MAX_DIMENSION) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "n = %ld is past the limit of %d rows", n,
                        EB_MAX_DIMENSION);
    }
    if ((which->formula == ebi_formula_hadamard || which->formula == ebi_formula_ising) &&
        (n & (n - 1)) != 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s needs a power of 2, not n = %ld", which->name, n);
    }
    if (parameter < which->least || parameter > which->most) {
        return ebi_fail(ctx, parameter < which->least ? EB_ERR_ARGUMENT : EB_ERR_LIMIT,
                        "the parameter of %s must be from %ld to %ld, not %ld", which->name,
                        which->least, which->most, parameter);
    }
    return EB_OK;
}

static eb_status make(eb_exact **out, const item *which, slong n, slong parameter, uint64_t seed,
                      eb_ctx *ctx)
{
    eb_status status = check(which, n, parameter, ctx);
    if (status != EB_OK) {
        return status;
    }
    const ebi_recipe recipe = {.n = n,
                               .parameter = parameter,
                               .seed = seed,
                               .shape = which->shape,
                               .neighbours = which->neighbours,
                               .field = which->field,
                               .formula = which->formula,
                               .digits = which->digits_per_k * parameter};
    status = (which->build ? which->build : ebi_recipe_build)(out, &recipe, ctx);
    return status == EB_CANCELLED ? ebi_fail(ctx, status, "cancelled") : status;
}

eb_status eb_gallery(eb_exact **out, const char *name, slong n, uint64_t seed, eb_ctx *ctx)
{
    *out = NULL;
    const size_t length = strcspn(name, ":");
    const item *which = find(name, length);
    if (!which) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the gallery has no matrix named \"%s\"", name);
    }
    if (name[length] == '\0') {
        return make(out, which, n, which->usual == SAME_AS_N ? n : which->usual, seed, ctx);
    }
    if (which->most == 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s takes no parameter", which->name);
    }
    const char *text = name + length + 1;
    char *end = NULL;
    const slong parameter = strtol(text, &end, 10);
    if (end == text || *end != '\0') {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the parameter of %s must be an integer, not \"%s\"",
                        which->name, text);
    }
    return make(out, which, n, parameter, seed, ctx);
}

eb_status eb_gallery_banded(eb_exact **out, slong n, slong bandwidth, eb_field field, uint64_t seed,
                            eb_ctx *ctx)
{
    *out = NULL;
    const char *name = field == EB_COMPLEX ? "random-banded-complex" : "random-banded";
    return make(out, find(name, strlen(name)), n, bandwidth, seed, ctx);
}
