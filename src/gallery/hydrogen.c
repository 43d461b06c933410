/* The hydrogen atom, -(1/2) Laplacian - 1/r, in the normalized Gaussians exp(-a r^2) with the n
 * even-tempered exponents a(i) = 32^(i/sqrt n)/(8 sqrt n), from i = 0. For two exponents a and b,
 *     overlap = (2 sqrt(ab)/(a + b))^(3/2),
 *     Hamiltonian = overlap (3ab/(a + b) - 2 sqrt((a + b)/pi)).
 * No scaling makes every sqrt(a + b) rational, so the entries are balls. */
#include "gallery/recipe.h"

/* The radius is the power of two in (10^-K/2, 10^-K]. */
static slong radius_bits(const ebi_recipe *recipe)
{
    return (slong)ceil((double)recipe->parameter * log2(10));
}

static void exponent(arb_t out, slong i, slong n, slong bits)
{
    arb_t root;
    arb_init(root);
    arb_sqrt_ui(root, (ulong)n, bits);
    arb_log_ui(out, 32, bits);
    arb_mul_si(out, out, i, bits);
    arb_div(out, out, root, bits);
    arb_exp(out, out, bits);
    arb_div(out, out, root, bits);
    arb_mul_2exp_si(out, out, -3);
    arb_clear(root);
}

static void integral(arb_t out, bool energy, slong i, slong j, slong n, slong bits)
{
    arb_ptr work = ebi_arb_vec(6);
    arb_ptr a = work;
    arb_ptr b = work + 1;
    arb_ptr sum = work + 2;
    arb_ptr product = work + 3;
    arb_ptr kinetic = work + 4;
    arb_ptr coulomb = work + 5;
    exponent(a, i, n, bits);
    exponent(b, j, n, bits);
    arb_add(sum, a, b, bits);
    arb_mul(product, a, b, bits);
    arb_sqrt(out, product, bits);
    arb_div(out, out, sum, bits);
    arb_mul_2exp_si(out, out, 1);
    arb_pow_ui(out, out, 3, bits);
    arb_sqrt(out, out, bits);
    if (energy) {
        arb_div(kinetic, product, sum, bits);
        arb_mul_ui(kinetic, kinetic, 3, bits);
        arb_const_pi(coulomb, bits);
        arb_div(coulomb, sum, coulomb, bits);
        arb_sqrt(coulomb, coulomb, bits);
        arb_submul_ui(kinetic, coulomb, 2, bits);
        arb_mul(out, out, kinetic, bits);
    }
    _arb_vec_clear(work, 6);
}

/* A decimal of K + 1 places within two units of the entry, and so within the radius. It is never
 * zero, so that every entry is stored. */
static void midpoint(fmpq_t out, bool energy, const ebi_recipe *recipe, slong i, slong j)
{
    fmpz *units = fmpq_numref(out);
    fmpz *scale = fmpq_denref(out);
    arb_t x;
    arb_init(x);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, (ulong)recipe->parameter + 1);
    slong bits = radius_bits(recipe) + 5 * (slong)n_sqrt((ulong)recipe->n) + 96;
    do {
        integral(x, energy, i, j, recipe->n, bits);
        arb_mul_fmpz(x, x, scale, bits);
        bits *= 2;
    } while (mag_cmp_2exp_si(arb_radref(x), -32) > 0);
    arf_get_fmpz(units, arb_midref(x), ARF_RND_NEAR);
    if (fmpz_is_zero(units)) {
        fmpz_one(units);
    }
    fmpq_canonicalise(out);
    arb_clear(x);
}

void ebi_formula_hydrogen(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    midpoint(out, true, recipe, i, j);
}

void ebi_formula_hydrogen_overlap(fmpq_t out, const ebi_recipe *recipe, slong i, slong j)
{
    midpoint(out, false, recipe, i, j);
}

eb_status ebi_recipe_balls(eb_exact **out, const ebi_recipe *recipe, eb_ctx *ctx)
{
    const eb_status status = ebi_recipe_build(out, recipe, ctx);
    const slong count = status == EB_OK ? ebi_exact_entries(*out) : 0;
    if (count > 0) {
        (*out)->radius = ebi_mag_vec(count);
        (*out)->reach = ebi_mag_vec(2 * count);
    }
    for (slong k = 0; k < count; k++) {
        mag_set_ui_2exp_si((*out)->radius + k, 1, -radius_bits(recipe));
        mag_set((*out)->reach + 2 * k, (*out)->radius + k);
    }
    return status;
}
