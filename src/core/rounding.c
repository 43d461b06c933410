#include "core/rounding.h"

#include "core/random.h"
#include "core/report.h"

/* Stochastic rounding sees this many bits of a result beyond the last that it keeps. */
enum { TAIL_BITS = 32, STACK_LIMBS = 8 };

/* The last TAIL_BITS bits of a regular number. */
static uint32_t tail_of(mpfr_srcptr x)
{
    const mp_limb_t *limbs = mpfr_custom_get_significand(x);
    const slong unused = (FLINT_BITS - mpfr_get_prec(x) % FLINT_BITS) % FLINT_BITS;
    const mp_limb_t above = unused + TAIL_BITS > FLINT_BITS ? limbs[1] << (FLINT_BITS - unused) : 0;
    return (uint32_t)(limbs[0] >> unused | above);
}

int ebi_round_by_mode(ebi_operation op, ebi_function f, mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y,
                      const eb_ctx *ctx)
{
    if (ctx->rounding != EB_ROUNDING_STOCHASTIC) {
        static const mpfr_rnd_t direction[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD};
        return f ? f(r, x, direction[ctx->rounding]) : op(r, x, y, direction[ctx->rounding]);
    }
    const slong bits = mpfr_get_prec(r) + TAIL_BITS;
    const size_t size = mpfr_custom_get_size(bits);
    mp_limb_t stack[STACK_LIMBS];
    mp_limb_t *limbs = size > sizeof stack ? flint_malloc(size) : stack;
    mpfr_t wide;
    mpfr_custom_init_set(wide, MPFR_ZERO_KIND, 0, bits, limbs);
    int inexact = f ? f(wide, x, MPFR_RNDZ) : op(wide, x, y, MPFR_RNDZ);
    const bool away =
        mpfr_regular_p(wide) && (uint32_t)ebi_random(&ctx->report->random) < tail_of(wide);
    inexact |= mpfr_set(r, wide, away ? MPFR_RNDA : MPFR_RNDZ);
    if (limbs != stack) {
        flint_free(limbs);
    }
    return inexact;
}

void ebi_rounded_si(ebi_operation op, mpfr_ptr r, slong k, mpfr_srcptr y, const eb_ctx *ctx)
{
    MPFR_DECL_INIT(x, FLINT_BITS - 1);
    mpfr_set_si(x, k, MPFR_RNDN);
    ebi_rounded(op, r, x, y, ctx);
}
