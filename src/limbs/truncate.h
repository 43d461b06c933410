/* A product of two numbers for loops over whole matrices. */
#ifndef EBI_LIMBS_TRUNCATE_H
#define EBI_LIMBS_TRUNCATE_H

#include "limbs/mantissa.h"

/* mpfr_mul(r, x, y, MPFR_RNDZ), so within 2^(1 - b) of its result. On short numbers MPFR spends
 * most of its time on branches that depend on the digits, and this has none. */
static inline void ebi_mul_truncated(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y)
{
    enum { SHORT = 8, SAFE_EXPONENT = 1 << 29 };
    const slong nx = ebi_limb_count(x);
    const slong ny = ebi_limb_count(y);
    const slong nr = ebi_limb_count(r);
    if (!mpfr_regular_p(x) || !mpfr_regular_p(y) || (nx | ny | nr) >= SHORT ||
        labs(mpfr_get_exp(x) + mpfr_get_exp(y)) > SAFE_EXPONENT) {
        mpfr_mul(r, x, y, MPFR_RNDZ);
        return;
    }
    /* The product sits above SHORT zero limbs, which fill a longer result. */
    mp_limb_t buffer[3 * SHORT];
    memset(buffer, 0, SHORT * sizeof *buffer);
    const mp_limb_t *longer = mpfr_custom_get_significand(nx >= ny ? x : y);
    const mp_limb_t *shorter = mpfr_custom_get_significand(nx >= ny ? y : x);
    const mp_limb_t top =
        mpn_mul(buffer + SHORT, longer, ebi_max(nx, ny), shorter, ebi_min(nx, ny));
    const mp_limb_t shift = ~top >> (FLINT_BITS - 1);
    const mp_limb_t *from = buffer + SHORT + nx + ny - nr;
    mp_limb_t *to = mpfr_custom_get_significand(r);
    for (slong l = 0; l < nr; l++) {
        to[l] = from[l] << shift | (from[l - 1] >> (FLINT_BITS - 1) & shift);
    }
    to[0] &= ~(mp_limb_t)0 << (nr * FLINT_BITS - mpfr_get_prec(r));
    r->_mpfr_exp = mpfr_get_exp(x) + mpfr_get_exp(y) - (mpfr_exp_t)shift;
    r->_mpfr_sign = x->_mpfr_sign * y->_mpfr_sign;
}

#endif
