/* Bini-Pan on floating entries. */
#include "matrix/exact.h"
#include "tridiagonal/bini_pan/bini_pan.h"
#include "tridiagonal/ql/ql.h"

/* In units of 2^-(b + GUARD_BITS) times the power of two above the largest entry, rounding the
 * entries moves an eigenvalue by 3/2 at most, and the solver errs by less than 1. */
enum { GUARD_BITS = 2 };

/* out = v 2^shift, rounded to nearest. */
static void to_integers(fmpz *out, const eb_mat *v, slong shift, const eb_ctx *ctx)
{
    arf_t x;
    arf_init(x);
    for (slong i = 0; i < v->rows; i++) {
        arf_set_mpfr(x, eb_mat_re(v, i, 0));
        arf_mul_2exp_si(x, x, shift);
        arf_get_fmpz(out + i, x, ARF_RND_NEAR);
        ebi_count_integer(ctx, (double)ebi_integer_bits(out + i));
    }
    arf_clear(x);
}

/* Divides by the largest power of two, up to 2^most, that divides every entry; returns its log. */
static slong remove_twos(fmpz *v, slong count, slong most)
{
    for (slong i = 0; i < count; i++) {
        if (!fmpz_is_zero(v + i)) {
            most = ebi_min(most, (slong)fmpz_val2(v + i));
        }
    }
    _fmpz_vec_scalar_fdiv_q_2exp(v, v, count, (ulong)most);
    return most;
}

static eb_status solve(eb_mat *values, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    const slong n = d->rows;
    const slong m = ctx->bits + GUARD_BITS;
    const slong shift = m - ebi_max(ebi_mat_exponent(d), ebi_mat_exponent(e));
    fmpz *entries = _fmpz_vec_init(2 * n);
    fmpq *roots = _fmpq_vec_init(n);
    to_integers(entries, d, shift, ctx);
    to_integers(entries + n, e, shift, ctx);
    /* Short entries stay short: their trailing zeros move from m to u. */
    const slong u = remove_twos(entries, 2 * n, m);
    const eb_status status = eb_bini_pan(roots, entries, entries + n, n, u, ctx);

    eb_mat rounded = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    for (slong i = 0; i < n; i++) {
        ebi_round_fmpq(rounded.re + i, roots + i);
    }
    ebi_mat_scale_2exp(&rounded, u - shift);
    ebi_mat_set(values, &rounded, ctx);
    eb_mat_clear(&rounded);
    _fmpq_vec_clear(roots, n);
    _fmpz_vec_clear(entries, 2 * n);
    return status;
}

eb_status eb_tridiagonal_bini_pan(eb_mat *values, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_tridiagonal_check(values, d, e, ctx);
    if (status == EB_OK) {
        status = ebi_bini_pan_check_memory(d->rows, ctx->bits + GUARD_BITS, ctx);
    }
    if (status == EB_OK && d->rows > 0) {
        status = solve(values, d, e, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

slong eb_bini_pan_bits(slong n, const mag_t eps)
{
    if (mag_cmp_2exp_si(eps, -EB_MAX_BITS) < 0) {
        return EB_MAX_BITS + 1;
    }
    /* 2^(exponent - 1) <= eps < 2^exponent */
    const slong accuracy = mag_cmp_2exp_si(eps, 0) < 0 ? 1 - fmpz_get_si(MAG_EXPREF(eps)) : 0;
    return ebi_min(accuracy + 5 * ebi_log2_ceil(n) + 8, EB_MAX_BITS + 1);
}
