/* The matrix sign function by the Newton-Schulz iteration X <- X - X (X^2 - I) / 2, which maps each
 * eigenvalue by f(x) = x (3 - x^2) / 2. */
#include "approximate/function.h"

/* A scaled step takes the largest eigenvalue within 5% of sqrt(3), past which its sign would flip,
 * so it needs a few bits. */
enum { SCALED_BITS = 20, GUARD_BITS = 8 };

static double log2_of(const mag_t x)
{
    return fmpz_get_d(MAG_EXPREF(x)) + log2((double)MAG_MAN(x)) - MAG_BITS;
}

/* Scales X so that f maps both ends of [l, 1] to the same point, and updates log2(l). Treating l as
 * at least 1/10 keeps large eigenvalues from landing next to 0, where they would lose their digits.
 */
static void stretch(eb_mat *x, double *log_least, const eb_ctx *ctx)
{
    const double l = exp2(*log_least);
    const double end = fmax(l, 0.1);
    const double alpha = floor(1024 * sqrt(3 / (1 + end + end * end))) / 1024;
    *log_least = fmin(*log_least + log2(alpha * (3 - alpha * alpha * l * l) / 2),
                      log2(alpha * (3 - alpha * alpha) / 2));
    MPFR_DECL_INIT(factor, SCALED_BITS);
    mpfr_set_d(factor, alpha, MPFR_RNDN);
    ebi_mat_scale_columns(x, x, &(eb_mat){.re = factor}, ctx);
}

/* One step. Returns log2 |X^2 - I|_F, from before it. */
static double step(eb_mat *x, eb_mat *e, eb_mat *correction, eb_ctx *ctx)
{
    MPFR_DECL_INIT(minus_one, 2);
    mpfr_set_si(minus_one, -1, MPFR_RNDN);
    ebi_multiply(e, x, x, &(ebi_product){.op_a = EB_ADJOINT, .lower = true}, ctx);
    ebi_mat_mirror_lower(e, ctx);
    ebi_mat_shift(e, minus_one, ctx);

    mag_t norm;
    mag_init(norm);
    eb_mat_bound_frobenius(norm, e);
    const double size = mag_is_zero(norm) ? -(double)ctx->bits : log2_of(norm);
    mag_clear(norm);

    const slong needed = ebi_max(ctx->bits + (slong)size, 0) + GUARD_BITS;
    const ebi_product how = {.lower = true, .accuracy = ebi_min(needed, ctx->bits)};
    ebi_multiply(correction, x, e, &how, ctx);
    ebi_mat_scale_2exp(correction, -1);
    ebi_mat_neg(correction);
    ebi_mat_add(x, x, correction, ctx);
    ebi_mat_mirror_lower(x, ctx);
    return size;
}

/* Scales X to a norm of at most 1. Returns log2 of `least` on that scale, or 0 if there is none. */
static double normalize(eb_mat *x, const mag_t least, slong bits)
{
    mag_t norm;
    mag_init(norm);
    eb_mat_bound_norm(norm, x);
    const slong exponent = mag_is_special(norm) ? 0 : fmpz_get_si(MAG_EXPREF(norm));
    mag_clear(norm);
    ebi_mat_scale_2exp(x, -exponent);
    if (!least || mag_is_special(least) || bits < SCALED_BITS) {
        return 0;
    }
    return fmax(log2_of(least) - (double)exponent, -(double)bits);
}

eb_status ebi_sign(eb_mat *x, const mag_t least, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = x->rows;
    /* An eigenvalue of 2^-b grows by half a step, and then converges quadratically. */
    const slong limit = 2 * (ctx->bits + ebi_log2_ceil(n)) + 16;
    eb_mat e = ebi_mat_new(n, n, eb_mat_field(x), ctx->bits);
    eb_mat correction = ebi_mat_new(n, n, eb_mat_field(x), ctx->bits);
    double log_least = normalize(x, least, ctx->bits);
    double previous = 0;
    bool converged = false;
    slong steps = 0;
    for (; !converged && steps < limit && ebi_mat_exponent(x) <= 2; steps++) {
        if (ebi_poll(ctx, "sign", fmin(fmax(-previous / (double)ctx->bits, 0), 1)) != EB_OK) {
            break;
        }
        const bool scaled = log_least < -1.0 / 32;
        if (scaled) {
            stretch(x, &log_least, ctx);
        }
        const double size = step(x, &e, &correction, ctx);
        /* Below 1/2 a step more than halves |X^2 - I|, until only rounding errors are left. */
        const bool stalled = previous < -1 && size > previous - 1;
        converged = !scaled && (2 * size <= -(double)ctx->bits || stalled);
        previous = scaled ? 0 : size;
    }
    eb_mat_clear(&e);
    eb_mat_clear(&correction);
    ebi_tally(ctx, "sign-steps", (uint64_t)steps);
    ebi_stage(ctx, "sign", start);
    return converged ? EB_OK
                     : ebi_fail(ctx, EB_NOT_REACHED,
                                "the sign iteration does not converge at %ld bits", ctx->bits);
}

eb_status eb_sign(eb_mat *out, const eb_mat *a, const mag_t least, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_check_operand(a, "the matrix", a->rows, eb_mat_field(a), 5, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check(out, "the sign", a->rows, a->rows, eb_mat_field(a), ctx);
    }
    if (status == EB_OK) {
        eb_mat x = ebi_mat_copy(a, ctx->bits, ctx);
        status = ebi_sign(&x, least, ctx);
        ebi_mat_set(out, &x, ctx);
        eb_mat_clear(&x);
    }
    return ebi_leave(caller, status, ctx);
}
