/* Into fixed point and back. */
#include "reduce/fixed.h"

/* Part p of the entry `offset` below the diagonal in column j. */
static mpfr_ptr part_of(const eb_band *a, slong j, slong offset, slong p)
{
    return p ? eb_mat_im(&a->lower, j + offset, j) : eb_mat_re(&a->lower, j + offset, j);
}

static slong scale_of(const eb_band *a)
{
    mag_t norm;
    mag_init(norm);
    ebi_band_bound_norm(norm, a);
    const slong exponent = mag_is_special(norm) ? 0 : fmpz_get_si(MAG_EXPREF(norm));
    mag_clear(norm);
    return exponent + 2;
}

void ebi_fixed_band_load(ebi_fixed_band *out, const eb_band *a, slong room, slong length)
{
    const slong n = a->lower.rows;
    const slong planes = ebi_mat_planes(&a->lower);
    *out = (ebi_fixed_band){.limbs = ebi_alloc(n * (room + 1) * planes * length, sizeof(mp_limb_t)),
                            .room = room,
                            .length = length,
                            .planes = planes,
                            .unit = scale_of(a) - FLINT_BITS * length};
    eb_mat scaled = ebi_mat_new(1, 1, EB_REAL, a->lower.bits);
    mpz_t z;
    mpz_init(z);
    for (slong j = 0; j < n; j++) {
        for (slong k = 0; k < ebi_min(room + 1, n - j) * planes; k++) {
            mp_limb_t *x = ebi_fixed_band_entry(out, j, j) + k * length;
            mpfr_mul_2si(scaled.re, part_of(a, j, k / planes, k % planes), -out->unit, MPFR_RNDN);
            mpfr_get_z(z, scaled.re, MPFR_RNDN);
            ebi_limbs_set_half(x, length);
            if (mpz_sgn(z) != 0) {
                const mp_size_t size = ebi_min((slong)mpz_size(z), length);
                (mpz_sgn(z) > 0 ? mpn_add : mpn_sub)(x, x, length, mpz_limbs_read(z), size);
            }
        }
    }
    mpz_clear(z);
    eb_mat_clear(&scaled);
}

void ebi_fixed_band_unload(eb_band *a, ebi_fixed_band *fixed)
{
    const slong n = a->lower.rows;
    const slong length = fixed->length;
    mpz_t z, half, view;
    mpz_init(z);
    mpz_init(half);
    mpz_setbit(half, (mp_bitcnt_t)(FLINT_BITS * length - 1));
    for (slong j = 0; j < n; j++) {
        for (slong k = 0; k < ebi_min(fixed->room + 1, n - j) * fixed->planes; k++) {
            const mp_limb_t *x = ebi_fixed_band_entry(fixed, j, j) + k * length;
            mpz_sub(z, mpz_roinit_n(view, x, length), half);
            mpfr_set_z_2exp(part_of(a, j, k / fixed->planes, k % fixed->planes), z, fixed->unit,
                            MPFR_RNDN);
        }
    }
    mpz_clear(z);
    mpz_clear(half);
    flint_free(fixed->limbs);
    fixed->limbs = NULL;
}

void ebi_fixed_band_coefficient(mpfr_ptr out, const ebi_fixed_band *a, int part)
{
    mpz_t view;
    mpz_roinit_n(view, a->modulus[part], a->negative[part] ? -a->length : a->length);
    mpfr_set_z_2exp(out, view, -FLINT_BITS * a->length, MPFR_RNDN);
}
