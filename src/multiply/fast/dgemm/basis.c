#include "multiply/fast/dgemm/basis.h"

#include "multiply/fast/dgemm/loops.h"

static double digit_of(const ebi_basis *r, const mp_limb_t *x, slong size, slong d)
{
    mp_limb_t field = 0;
    ebi_limbs_extract(&field, 1, x, size, d * r->digit_bits);
    return (double)(slong)(field & ((UWORD(1) << r->digit_bits) - 1));
}

static void set_prime(const ebi_basis *r, slong i, const mp_limb_t *modulus, slong size,
                      mp_limb_t *cofactor)
{
    const ulong p = (ulong)r->prime[i];
    const double inverse = 1 / r->prime[i];
    mpn_divexact_1(cofactor, modulus, size, p);
    double power[2] = {(double)n_invmod(mpn_mod_1(cofactor, size, p), p), 1};
    for (slong d = 0; d < r->digits; d++) {
        for (int side = 0; side < 2; side++) {
            const double reduced = ebi_residue(power[side], r->prime[i], inverse);
            r->power[side][d + i * r->digits] = reduced;
            power[side] = reduced * (double)(1L << r->digit_bits);
        }
        r->cofactor[d + i * (r->digits + 1)] = digit_of(r, cofactor, size, d);
    }
    r->cofactor[r->digits + i * (r->digits + 1)] = inverse;
}

/* A sum over all primes, or all digits, of a digit times a residue stays below 2^51. */
ebi_basis ebi_basis_shape(slong bits)
{
    const slong room = 52 - EBI_PRIME_WIDTH - ebi_log2_ceil(ebi_most_primes(bits));
    const slong digit_bits = ebi_min(room, 28);
    return (ebi_basis){.digits = ebi_ceil_div(bits + 32, digit_bits), .digit_bits = digit_bits};
}

ebi_basis ebi_basis_new(slong bits)
{
    const slong most = ebi_most_primes(bits);
    const slong size = bits / FLINT_BITS + 2;
    ebi_basis r = ebi_basis_shape(bits);
    r.prime = ebi_alloc(most * (3 * r.digits + 2) + r.digits, sizeof(double));
    r.power[0] = r.prime + most;
    r.power[1] = r.power[0] + most * r.digits;
    r.cofactor = r.power[1] + most * r.digits;
    r.modulus = r.cofactor + most * (r.digits + 1);
    mp_limb_t *modulus = ebi_alloc(2 * size, sizeof *modulus);
    modulus[0] = 1;
    double reached = 0;
    for (ulong p = (UWORD(1) << EBI_PRIME_WIDTH) - 1; reached < (double)bits + 2.5; p -= 2) {
        if (n_is_prime(p)) {
            r.prime[r.primes++] = (double)p;
            mpn_mul_1(modulus, modulus, size, p);
            reached += log2((double)p);
        }
    }
    for (slong d = 0; d < r.digits; d++) {
        r.modulus[d] = digit_of(&r, modulus, size, d);
    }
    for (slong i = 0; i < r.primes; i++) {
        set_prime(&r, i, modulus, size, modulus + size);
    }
    flint_free(modulus);
    return r;
}
