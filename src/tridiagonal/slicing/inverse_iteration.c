/* Each shift lies about 2^-b |T| beside its value, and the arithmetic is finer than that. So values
 * that b bits cannot tell apart are amplified alike, and orthogonalising cancels only guard bits.
 */
#include "tridiagonal/slicing/inverse_iteration.h"

#include "core/random.h"
#include "multiply/multiply.h"

enum { MIN_STEPS = 2, MAX_STEPS = 8, MIN_CLOSE_BITS = 24, RANDOM_BITS = 30 };

/* Columns of the workspace. P (T - shift I) = L U, where U has three diagonals. */
enum { PIVOT, UPPER, SECOND, LOWER, ITERATE, RESIDUAL, COLUMNS };

typedef struct {
    const eb_mat *d, *e;
    slong scale; /* the entries of T are below 2^scale */
    eb_mat work;
    bool *swapped; /* step i of the elimination exchanged rows i and i + 1 */
    mpfr_t shift, term;
    eb_ctx *ctx;
} iteration;

static mpfr_ptr at(const iteration *it, int column, slong i)
{
    return eb_mat_re(&it->work, i, column);
}

static void subtract_product(mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr y, iteration *it)
{
    ebi_fl_mul(it->term, x, y, it->ctx);
    ebi_fl_sub(out, out, it->term, it->ctx);
}

/* Raising a pivot to the size of a rounding error changes T by no more than that. */
static void secure_pivot(iteration *it, slong i)
{
    const slong least = it->scale - it->work.bits;
    mpfr_ptr pivot = at(it, PIVOT, i);
    if (!mpfr_regular_p(pivot) || mpfr_get_exp(pivot) <= least) {
        mpfr_set_ui_2exp(pivot, 1, least, MPFR_RNDN);
    }
}

static void load_row(iteration *it, slong i)
{
    ebi_fl_sub(at(it, PIVOT, i), it->d->re + i, it->shift, it->ctx);
    mpfr_set_zero(at(it, SECOND, i), 1);
    if (i < it->e->rows) {
        mpfr_set(at(it, UPPER, i), it->e->re + i, MPFR_RNDN);
        mpfr_set(at(it, LOWER, i), it->e->re + i, MPFR_RNDN);
    } else {
        mpfr_set_zero(at(it, UPPER, i), 1);
    }
}

/* Gaussian elimination with partial pivoting. */
static void factor(iteration *it)
{
    const slong n = it->d->rows;
    load_row(it, 0);
    for (slong i = 0; i + 1 < n; i++) {
        load_row(it, i + 1);
        mpfr_ptr lower = at(it, LOWER, i);
        it->swapped[i] = mpfr_cmpabs(lower, at(it, PIVOT, i)) > 0;
        if (it->swapped[i]) {
            mpfr_swap(at(it, PIVOT, i), lower);
            mpfr_swap(at(it, UPPER, i), at(it, PIVOT, i + 1));
            mpfr_swap(at(it, SECOND, i), at(it, UPPER, i + 1));
        }
        secure_pivot(it, i);
        ebi_fl_div(lower, lower, at(it, PIVOT, i), it->ctx);
        subtract_product(at(it, PIVOT, i + 1), lower, at(it, UPPER, i), it);
        subtract_product(at(it, UPPER, i + 1), lower, at(it, SECOND, i), it);
    }
    secure_pivot(it, n - 1);
}

/* y = (T - shift I)^-1 y. */
static void solve(iteration *it)
{
    const slong n = it->d->rows;
    for (slong i = 0; i + 1 < n; i++) {
        if (it->swapped[i]) {
            mpfr_swap(at(it, ITERATE, i), at(it, ITERATE, i + 1));
        }
        subtract_product(at(it, ITERATE, i + 1), at(it, LOWER, i), at(it, ITERATE, i), it);
    }
    for (slong i = n - 1; i >= 0; i--) {
        mpfr_ptr y = at(it, ITERATE, i);
        if (i + 1 < n) {
            subtract_product(y, at(it, UPPER, i), at(it, ITERATE, i + 1), it);
        }
        if (i + 2 < n) {
            subtract_product(y, at(it, SECOND, i), at(it, ITERATE, i + 2), it);
        }
        ebi_fl_div(y, y, at(it, PIVOT, i), it->ctx);
    }
}

/* Makes y a unit vector orthogonal to the columns of `earlier`, by Gram-Schmidt done twice. */
static void orthonormalize(iteration *it, const eb_mat *earlier)
{
    eb_mat y = ebi_mat_columns(&it->work, ITERATE, 1);
    eb_mat shares = ebi_mat_new(earlier->cols, 1, EB_REAL, y.bits);
    eb_mat size = ebi_mat_new(1, 1, EB_REAL, y.bits);
    ebi_mat_scale_2exp(&y, it->scale);
    for (int pass = 0; pass < 2 && earlier->cols > 0; pass++) {
        ebi_mul(&shares, EBI_SET, EB_ADJOINT, earlier, EB_PLAIN, &y, it->ctx);
        ebi_mul(&y, EBI_SUB, EB_PLAIN, earlier, EB_PLAIN, &shares, it->ctx);
    }
    ebi_mul(&size, EBI_SET, EB_ADJOINT, &y, EB_PLAIN, &y, it->ctx);
    ebi_fl_sqrt(size.re, size.re, it->ctx);
    mpfr_set_ui(it->term, 1, MPFR_RNDN);
    ebi_fl_div(size.re, it->term, size.re, it->ctx);
    ebi_mat_scale_columns(&y, &y, &size, it->ctx);
    eb_mat_clear(&shares);
    eb_mat_clear(&size);
}

/* Whether (shift I - T) y is small. */
static bool converged(iteration *it)
{
    const slong n = it->d->rows;
    for (slong i = 0; i < n; i++) {
        mpfr_ptr r = at(it, RESIDUAL, i);
        ebi_fl_sub(r, it->shift, it->d->re + i, it->ctx);
        ebi_fl_mul(r, r, at(it, ITERATE, i), it->ctx);
        if (i > 0) {
            subtract_product(r, it->e->re + i - 1, at(it, ITERATE, i - 1), it);
        }
        if (i + 1 < n) {
            subtract_product(r, it->e->re + i, at(it, ITERATE, i + 1), it);
        }
    }
    const eb_mat residual = ebi_mat_columns(&it->work, RESIDUAL, 1);
    mag_t norm;
    mag_init(norm);
    eb_mat_bound_frobenius(norm, &residual);
    const bool small = mag_cmp_2exp_si(norm, it->scale + EBI_ITERATION_SLACK - it->ctx->bits) <= 0;
    mag_clear(norm);
    return small;
}

/* Leaves the vector for `value` in the workspace. */
static bool iterate(iteration *it, mpfr_srcptr value, const eb_mat *earlier, uint64_t seed)
{
    const slong most = (slong)1 << RANDOM_BITS;
    mpfr_set_si_2exp(it->term, ebi_random_range(&seed, most / 2, most),
                     it->scale - it->ctx->bits - RANDOM_BITS, MPFR_RNDN);
    ebi_fl_add(it->shift, value, it->term, it->ctx);
    factor(it);
    for (slong i = 0; i < it->d->rows; i++) {
        mpfr_set_si(at(it, ITERATE, i), ebi_random_range(&seed, -most, most) | 1, MPFR_RNDN);
    }
    for (int step = 1; step <= MAX_STEPS && !ebi_cancelled(it->ctx); step++) {
        solve(it);
        orthonormalize(it, earlier);
        if (step >= MIN_STEPS && converged(it)) {
            return true;
        }
    }
    return false;
}

/* Vectors of values further apart than this are orthogonal to within the goal by themselves. */
static bool are_close(iteration *it, mpfr_srcptr lower, mpfr_srcptr upper)
{
    const slong exponent = it->scale - it->ctx->bits + ebi_max(it->ctx->goal_bits, MIN_CLOSE_BITS);
    ebi_fl_sub(it->term, upper, lower, it->ctx);
    return mpfr_cmp_ui_2exp(it->term, 1, exponent) < 0;
}

bool ebi_inverse_iteration(eb_mat *x, const eb_mat *d, const eb_mat *e, const eb_mat *values,
                           const slong *cluster, eb_ctx *ctx)
{
    const double start = ebi_now();
    iteration it = {.d = d,
                    .e = e,
                    .scale = ebi_max(ebi_mat_exponent(d), ebi_mat_exponent(e)),
                    .work = ebi_mat_new(d->rows, COLUMNS, EB_REAL, x->bits),
                    .swapped = ebi_alloc(d->rows, sizeof(bool)),
                    .ctx = ctx};
    mpfr_init2(it.shift, x->bits);
    mpfr_init2(it.term, x->bits);
    const eb_mat y = ebi_mat_columns(&it.work, ITERATE, 1);
    bool found = true;
    for (slong j = 0, run = 0; j < x->cols && found; j++) {
        if (j > 0 && cluster[j] != cluster[j - 1] &&
            !are_close(&it, values->re + j - 1, values->re + j)) {
            run = j;
        }
        const eb_mat earlier = ebi_mat_columns(x, run, j - run);
        eb_mat column = ebi_mat_columns(x, j, 1);
        found = iterate(&it, values->re + j, &earlier, (uint64_t)j) &&
                ebi_poll(ctx, "inverse iteration", (double)(j + 1) / (double)x->cols) == EB_OK;
        ebi_mat_set(&column, &y, ctx);
    }
    mpfr_clear(it.shift);
    mpfr_clear(it.term);
    flint_free(it.swapped);
    eb_mat_clear(&it.work);
    ebi_stage(ctx, "inverse iteration", start);
    return found;
}
