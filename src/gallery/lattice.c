/* Sparse matrices of graphs, meshes and lattices. A grid of K dimensions has the least side that
 * holds n points, and these are its first n. */
#include "gallery/recipe.h"

static slong side_of(const ebi_recipe *recipe)
{
    const ulong root = n_root((ulong)ebi_max(recipe->n - 1, 0), (ulong)recipe->parameter);
    return (slong)root + 1;
}

/* The points whose coordinates differ from those of j by at most 1: each, or all together. */
static slong list_near(slong *rows, const ebi_recipe *recipe, slong j, bool diagonally)
{
    const slong side = side_of(recipe);
    slong count = 0;
    for (slong move = 0; move < (slong)n_pow(3, (ulong)recipe->parameter); move++) {
        slong i = j;
        slong steps = 0;
        bool inside = true;
        for (slong d = 0, rest = move, stride = 1; d < recipe->parameter;
             d++, rest /= 3, stride *= side) {
            const slong step = rest % 3 - 1;
            const slong coordinate = j / stride % side + step;
            inside = inside && coordinate >= 0 && coordinate < side;
            steps += step != 0;
            i += step * stride;
        }
        if (inside && i < recipe->n && (diagonally || steps <= 1)) {
            rows[count++] = i;
        }
    }
    return count;
}

slong ebi_neighbours_grid(slong *rows, const ebi_recipe *recipe, slong j)
{
    return list_near(rows, recipe, j, false);
}

slong ebi_neighbours_mesh(slong *rows, const ebi_recipe *recipe, slong j)
{
    return list_near(rows, recipe, j, true);
}

slong ebi_neighbours_ring(slong *rows, const ebi_recipe *recipe, slong j)
{
    const slong last = recipe->n - 1;
    slong count = 0;
    if (j == last && last > 1) {
        rows[count++] = 0;
    }
    for (slong i = ebi_max(j - 1, 0); i <= ebi_min(j + 1, last); i++) {
        rows[count++] = i;
    }
    if (j == 0 && last > 1) {
        rows[count++] = last;
    }
    return count;
}

/* The states that differ from j in at most one spin. */
slong ebi_neighbours_spins(slong *rows, const ebi_recipe *recipe, slong j)
{
    slong count = 0;
    for (slong spin = recipe->n / 2; spin > 0; spin /= 2) {
        if (j & spin) {
            rows[count++] = j - spin;
        }
    }
    rows[count++] = j;
    for (slong spin = 1; spin < recipe->n; spin *= 2) {
        if (!(j & spin)) {
            rows[count++] = j + spin;
        }
    }
    return count;
}

void ebi_formula_graph(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    slong rows[EBI_MOST_NEIGHBOURS];
    fmpq_set_si(out, i == j ? recipe->neighbours(rows, recipe, j) - 1 : -1, 1);
}

/* The product over the dimensions of the entries of tridiag(1, 4, 1), but in dimension `bent` of
 * tridiag(-1, 2, -1). */
static slong tensor_entry(const ebi_recipe *recipe, slong i, slong j, slong bent)
{
    const slong side = side_of(recipe);
    slong product = 1;
    for (slong d = 0; d < recipe->parameter; d++, i /= side, j /= side) {
        const bool same = i % side == j % side;
        product *= d == bent ? (same ? 2 : -1) : (same ? 4 : 1);
    }
    return product;
}

void ebi_formula_stiffness(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    slong sum = 0;
    for (slong d = 0; d < recipe->parameter; d++) {
        sum += tensor_entry(recipe, i, j, d);
    }
    fmpq_set_si(out, sum, 1);
}

void ebi_formula_mass(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    fmpq_set_si(out, tensor_entry(recipe, i, j, -1), 1);
}

/* A bond adds 1 if its spins differ, and else -1. */
void ebi_formula_ising(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    const slong bonds = ebi_max(ebi_log2_ceil(recipe->n) - 1, 0);
    const ulong broken = (ulong)(j ^ j >> 1) & ((UWORD(1) << bonds) - 1);
    fmpq_set_si(out, i == j ? 2 * (slong)__builtin_popcountl(broken) - bonds : -1, 1);
}
