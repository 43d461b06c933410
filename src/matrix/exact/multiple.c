#include "matrix/exact/multiple.h"

#include <stdatomic.h>

#include "core/jobs.h"
#include "limbs/limbs.h"
#include "matrix/dense.h"

/* Sets the odd part of a positive integer, and returns the exponent of the rest. */
static inline slong split(fmpz_t odd, const fmpz_t z)
{
    if (!COEFF_IS_MPZ(*z)) {
        const int twos = __builtin_ctzl((ulong)*z);
        fmpz_set_si(odd, *z >> twos);
        return twos;
    }
    const flint_bitcnt_t twos = fmpz_val2(z);
    fmpz_tdiv_q_2exp(odd, z, twos);
    return (slong)twos;
}

/* The bits of the odd part of a nonzero integer. */
static inline slong significant_bits(const fmpz_t z)
{
    if (COEFF_IS_MPZ(*z)) {
        return (slong)(fmpz_bits(z) - fmpz_val2(z));
    }
    const ulong size = (ulong)labs(*z);
    return FLINT_BITS - __builtin_clzl(size) - __builtin_ctzl(size);
}

/* Entries rarely differ in the odd parts of their denominators, so this avoids most divisions. */
static inline bool equal(const fmpz_t x, const fmpz_t y)
{
    return *x == *y || (COEFF_IS_MPZ(*x) && fmpz_equal(x, y));
}

/* Sets q, and returns bits that hold every entry of q A; it stops once they are above `most`. */
static slong survey(fmpz_t q, const eb_exact *a, ebi_symmetry symmetry, slong most)
{
    slong excess =
        -most; /* the most by which an entry's numerator is longer than its denominator */
    slong q_bits = 1;
    fmpz_t odd;
    fmpz_init(odd);
    fmpz_one(q);
    for (slong j = 0; j < a->cols && q_bits + ebi_max(excess, 0) <= most; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1] && q_bits <= most; k++) {
            const bool read = symmetry == EBI_GENERAL || a->row[k] >= j;
            for (int p = 0; read && p < (a->im ? 2 : 1); p++) {
                const fmpq *x = (p ? a->im : a->re) + k;
                if (fmpq_is_zero(x)) {
                    continue;
                }
                (void)split(odd, fmpq_denref(x));
                if (!equal(odd, q) && !fmpz_divisible(q, odd)) {
                    fmpz_lcm(q, q, odd);
                    q_bits = (slong)fmpz_bits(q);
                }
                excess = ebi_max(excess, significant_bits(fmpq_numref(x)) - significant_bits(odd));
            }
        }
    }
    fmpz_clear(odd);
    return q_bits + ebi_max(excess, 0) + 1;
}

typedef struct {
    const eb_mat *out;
    const eb_exact *a;
    const fmpz *q;
    ebi_symmetry symmetry;
    atomic_bool *inexact;
} work;

/* x = z 2^exponent, where x is zero. Returns whether that is exact. */
static inline bool set_integer(mpfr_ptr x, const fmpz_t z, slong exponent)
{
    if (COEFF_IS_MPZ(*z)) {
        return mpfr_set_z_2exp(x, COEFF_TO_PTR(*z), exponent, MPFR_RNDN) == 0;
    }
    if (*z == 0 || mpfr_get_prec(x) != FLINT_BITS || exponent < MPFR_EMIN_DEFAULT) {
        return mpfr_set_si_2exp(x, *z, exponent, MPFR_RNDN) == 0;
    }
    const mp_limb_t size = (mp_limb_t)labs(*z);
    *(mp_limb_t *)mpfr_custom_get_significand(x) = size << __builtin_clzl(size);
    x->_mpfr_exp = exponent + FLINT_BITS - __builtin_clzl(size);
    x->_mpfr_sign = *z < 0 ? -1 : 1;
    return true;
}

static void fill_column(const void *data, slong j, int thread)
{
    (void)thread;
    const work *w = data;
    const eb_exact *a = w->a;
    bool exact = true;
    fmpz_t odd, scaled;
    fmpz_init(odd);
    fmpz_init(scaled);
    for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
        const slong i = a->row[k];
        for (int p = 0; (w->symmetry == EBI_GENERAL || i >= j) && p < (a->im ? 2 : 1); p++) {
            const fmpq *x = (p ? a->im : a->re) + k;
            const fmpz *numerator = fmpq_numref(x);
            const slong twos = split(odd, fmpq_denref(x));
            if (!equal(odd, w->q)) {
                fmpz_divexact(scaled, w->q, odd);
                fmpz_mul(scaled, scaled, numerator);
                numerator = scaled;
            }
            exact &= set_integer(p ? eb_mat_im(w->out, i, j) : eb_mat_re(w->out, i, j), numerator,
                                 -twos);
        }
    }
    if (!exact) {
        atomic_store(w->inexact, true);
    }
    fmpz_clear(odd);
    fmpz_clear(scaled);
}

static slong whole_limbs(slong bits, slong most)
{
    return ebi_min((bits + FLINT_BITS - 1) / FLINT_BITS * FLINT_BITS, most);
}

slong ebi_exact_multiple_bits(const eb_exact *a, slong most)
{
    fmpz_t q;
    fmpz_init(q);
    const slong needed = survey(q, a, EBI_HERMITIAN, most);
    fmpz_clear(q);
    return whole_limbs(needed, most);
}

bool ebi_exact_multiple(eb_mat *out, fmpz_t q, const eb_exact *a, ebi_symmetry symmetry,
                        const eb_ctx *ctx)
{
    *out = (eb_mat){0};
    const slong needed = survey(q, a, symmetry, ctx->bits);
    if (needed > ctx->bits) {
        return false;
    }
    const slong bits = whole_limbs(needed, ctx->bits);
    atomic_bool inexact = false;
    *out = ebi_mat_new_large(a->rows, a->cols, ebi_exact_field(a), bits, ctx);
    ebi_for_each(fill_column, &(work){out, a, q, symmetry, &inexact}, a->cols,
                 ebi_threads_for(ctx, ebi_exact_entries(a), bits), NULL);
    if (atomic_load(&inexact)) {
        eb_mat_clear(out);
        return false;
    }
    if (symmetry == EBI_HERMITIAN) {
        ebi_mat_mirror_lower(out, ctx);
    }
    return true;
}
