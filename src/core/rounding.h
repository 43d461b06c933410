/* One operation of a solver, in the context's rounding and at the precision of r. Not counted. */
#ifndef EBI_CORE_ROUNDING_H
#define EBI_CORE_ROUNDING_H

#include "core/context.h"

/* Such as mpfr_add, and such as mpfr_sqrt. */
typedef int (*ebi_operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
typedef int (*ebi_function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/* For the two below: r = f(x), or op(x, y) if `f` is NULL. */
int ebi_round_by_mode(ebi_operation op, ebi_function f, mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y,
                      const eb_ctx *ctx);

/* r = op(x, y), to nearest if `ctx` is NULL. Returns 0 if that is exact. */
static inline int ebi_rounded(ebi_operation op, mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y,
                              const eb_ctx *ctx)
{
    return !ctx || ctx->rounding == EB_ROUNDING_NEAREST ? op(r, x, y, MPFR_RNDN)
                                                        : ebi_round_by_mode(op, NULL, r, x, y, ctx);
}

/* r = f(x). */
static inline int ebi_rounded_function(ebi_function f, mpfr_ptr r, mpfr_srcptr x, const eb_ctx *ctx)
{
    return ctx->rounding == EB_ROUNDING_NEAREST ? f(r, x, MPFR_RNDN)
                                                : ebi_round_by_mode(NULL, f, r, x, NULL, ctx);
}

/* r = op(k, y). */
void ebi_rounded_si(ebi_operation op, mpfr_ptr r, slong k, mpfr_srcptr y, const eb_ctx *ctx);

#endif
