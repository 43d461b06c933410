/* Multiple eigenvalues. docs/proofs.md, "Multiple eigenvalues". */
#include "certify/exact/multiplicity.h"

#include "certify/exact/charpoly.h"
#include "certify/exact/rows.h"
#include "matrix/scalars.h"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

/* Primes that may happen to divide the discriminant before a factorisation is given up. */
enum { SQUARE_FREE_TRIES = 64 };

/* A fraction is guessed if its chance is below 2^-UNLIKELY_BITS. */
enum { UNLIKELY_BITS = 8 };

void ebi_multiples_init(ebi_multiples *multiples, const eb_exact *a, const eb_exact *b)
{
    *multiples = (ebi_multiples){.a = a, .b = b, .distinct = a->rows > 1 ? -1 : a->rows};
    fmpz_poly_factor_init(multiples->factors);
}

void ebi_multiples_clear(ebi_multiples *multiples)
{
    fmpz_poly_factor_clear(multiples->factors);
}

static bool proved_square_free(const fmpz_poly_t p)
{
    bool proved = false;
    ulong prime = 0;
    for (int tries = 0; tries < SQUARE_FREE_TRIES && !proved; tries++) {
        nmod_poly_t residue;
        prime = ebi_next_prime(prime);
        nmod_poly_init(residue, prime);
        fmpz_poly_get_nmod_poly(residue, p);
        proved = residue->length == p->length && nmod_poly_is_squarefree(residue);
        nmod_poly_clear(residue);
    }
    return proved;
}

/* FLINT's factorisation may use its Schoenhage-Strassen product, which has had wrong results, so it
 * is multiplied out by Kronecker substitution. Returns the number of distinct roots, or -1. */
static slong check_factors(const fmpz_poly_factor_t factors, const fmpz_poly_t p)
{
    fmpz_poly_t product;
    fmpz_poly_t radical;
    fmpz_poly_init(product);
    fmpz_poly_init(radical);
    fmpz_poly_set_fmpz(product, &factors->c);
    fmpz_poly_one(radical);
    for (slong k = 0; k < factors->num; k++) {
        fmpz_poly_mul_KS(radical, radical, factors->p + k);
        for (slong power = 0; power < factors->exp[k]; power++) {
            fmpz_poly_mul_KS(product, product, factors->p + k);
        }
    }
    const bool right = fmpz_poly_equal(product, p) && proved_square_free(radical);
    const slong distinct = right ? fmpz_poly_degree(radical) : -1;
    fmpz_poly_clear(product);
    fmpz_poly_clear(radical);
    return distinct;
}

eb_status ebi_multiples_distinct(slong *out, ebi_multiples *multiples, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    if (multiples->distinct < 0) {
        fmpz_poly_t p;
        fmpz_poly_init(p);
        bool simple = false;
        status = ebi_charpoly_unless_simple(p, &simple, multiples->a, multiples->b, ctx);
        if (status == EB_OK && simple) {
            multiples->distinct = multiples->a->rows;
        } else if (status == EB_OK) {
            fmpz_poly_factor_squarefree(multiples->factors, p);
            multiples->distinct = check_factors(multiples->factors, p);
        }
        fmpz_poly_clear(p);
    }
    if (status == EB_OK && multiples->distinct < 0) {
        status = ebi_fail(ctx, EB_NOT_REACHED,
                          "the factors of the characteristic polynomial failed their check");
    }
    *out = multiples->distinct;
    return status;
}

static int sign_at(const fmpz_poly_t p, const arf_t x)
{
    arf_t value;
    arf_init(value);
    for (slong i = p->length - 1; i >= 0; i--) {
        arf_mul(value, value, x, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_add_fmpz(value, value, p->coeffs + i, ARF_PREC_EXACT, ARF_RND_DOWN);
    }
    const int sign = arf_sgn(value);
    arf_clear(value);
    return sign;
}

/* The exact convex hull of finite balls. */
static void hull(arf_t low, arf_t high, arb_srcptr balls, slong count)
{
    arf_t end;
    arf_init(end);
    arf_pos_inf(low);
    arf_neg_inf(high);
    for (slong k = 0; k < count; k++) {
        arb_get_lbound_arf(end, balls + k, ARF_PREC_EXACT);
        arf_min(low, low, end);
        arb_get_ubound_arf(end, balls + k, ARF_PREC_EXACT);
        arf_max(high, high, end);
    }
    arf_clear(end);
}

/* The chance of a fraction in an interval is about the width times the square of its denominator.
 */
bool ebi_guess_fraction(fmpq_t out, arb_srcptr balls, slong count)
{
    EBI_ARBS(low, high);
    fmpq_t left;
    fmpq_t right;
    fmpq_init(left);
    fmpq_init(right);
    hull(arb_midref(low), arb_midref(high), balls, count);
    arf_get_fmpq(left, arb_midref(low));
    arf_get_fmpq(right, arb_midref(high));
    fmpq_simplest_between(out, left, right);
    fmpq_clear(left);
    fmpq_clear(right);
    EBI_ARBS(chance);
    arb_sub(chance, high, low, MAG_BITS);
    arb_mul_fmpz(chance, chance, fmpq_denref(out), MAG_BITS);
    arb_mul_fmpz(chance, chance, fmpq_denref(out), MAG_BITS);
    return fmpq_is_zero(out) || arf_cmp_2exp_si(arb_midref(chance), -UNLIKELY_BITS) < 0;
}

/* A root of multiplicity `count` in the interval accounts for all of its eigenvalues. */
static eb_status try_factors(bool *equal, ebi_multiples *multiples, const arf_t low,
                             const arf_t high, slong count, eb_ctx *ctx)
{
    slong distinct = 0;
    const eb_status status = ebi_multiples_distinct(&distinct, multiples, ctx);
    const fmpz_poly_factor_struct *factors = multiples->factors;
    for (slong k = 0; status == EB_OK && k < factors->num && !*equal; k++) {
        *equal = factors->exp[k] >= count &&
                 sign_at(factors->p + k, low) * sign_at(factors->p + k, high) <= 0;
    }
    return status;
}

eb_status ebi_multiples_equal(bool *equal, ebi_multiples *multiples, arb_srcptr cluster,
                              slong count, eb_ctx *ctx)
{
    *equal = false;
    for (slong k = 0; k < count; k++) {
        if (!arb_is_finite(cluster + k)) {
            return EB_OK;
        }
    }
    arf_t low;
    arf_t high;
    arf_init(low);
    arf_init(high);
    hull(low, high, cluster, count);
    eb_status status = EB_OK;
    *equal = count < 2 || arf_equal(low, high);
    if (!*equal) {
        status = try_factors(equal, multiples, low, high, count, ctx);
    }
    arf_clear(low);
    arf_clear(high);
    return status;
}
