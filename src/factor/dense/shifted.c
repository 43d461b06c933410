#include "factor/dense/shifted.h"

#include "core/input/need.h"
#include "core/random.h"
#include "factor/dense/factor.h"
#include "matrix/scalars.h"

enum {
    RESIDUAL_GUARD = 10, /* the residual is below 2^(guard + growth - b) n^2 */
    USUAL_GROWTH = 12,   /* beside log2 n, in an indefinite matrix */
    SLACK = 12,          /* bits beyond an estimate, so that it need not be exact */
    LEAP = 8,            /* a prediction multiplies the accuracy by this at most */
    MAX_TRIES = 32,
    WORKING_COPIES = 4,
    WITNESS_STEPS = 12
};

ebi_shifted *ebi_shifted_new(const ebi_form *form, int side)
{
    ebi_shifted *f = ebi_alloc(1, sizeof *f);
    *f = (ebi_shifted){
        .form = *form, .side = side, .scale = ebi_form_balance(form), .most_accuracy = WORD_MAX};
    fmpq_init(f->shift);
    if (form->shift) {
        fmpq_set(f->shift, form->shift);
    }
    f->form.shift = f->shift;
    f->negative = ebi_alloc(form->a->rows, sizeof *f->negative);
    return f;
}

void ebi_shifted_free(ebi_shifted *f)
{
    if (f) {
        fmpq_clear(f->shift);
        eb_mat_clear(&f->w);
        flint_free(f->scale);
        flint_free(f->negative);
        flint_free(f);
    }
}

void ebi_mat_randomize(eb_mat *x, uint64_t *seed)
{
    enum { BITS = 30 };
    for (int p = 0; p < ebi_mat_planes(x); p++) {
        const eb_mat plane = ebi_mat_plane(x, p);
        for (slong j = 0; j < x->cols; j++) {
            for (slong i = 0; i < x->rows; i++) {
                const int64_t value = ebi_random_range(seed, 1 - (1 << BITS), (1 << BITS) - 1);
                mpfr_set_si_2exp(eb_mat_re(&plane, i, j), value, -BITS, MPFR_RNDN);
            }
        }
    }
}

void ebi_shifted_solve(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_at(ctx, x->bits);
    eb_mat rows = ebi_mat_transposed(x);
    ebi_solve_triangular(x, EB_LEFT, EB_LOWER, EB_PLAIN, &f->w, &own);
    ebi_mat_negate_columns(&rows, f->negative);
    ebi_solve_triangular(x, EB_LEFT, EB_LOWER, EB_ADJOINT, &f->w, &own);
}

void ebi_shifted_cover_radii(ebi_shifted *f)
{
    EBI_MAGS(radii);
    ebi_form_bound_radii(radii, &f->form, f->scale);
    f->most_accuracy = mag_is_zero(radii) ? WORD_MAX : -fmpz_get_si(MAG_EXPREF(radii)) - 1;
}

/* M^-1 times a random vector has a largest entry of at least about |M^-1| / sqrt(n). */
static void estimate_loss(ebi_shifted *f, eb_ctx *ctx)
{
    uint64_t seed = 1;
    eb_mat x = ebi_mat_new(f->w.rows, 1, eb_mat_field(&f->w), f->w.bits);
    ebi_mat_randomize(&x, &seed);
    ebi_shifted_solve(&x, f, ctx);
    f->lost = ebi_max(ebi_mat_exponent(&x) + ebi_log2_ceil(x.rows) / 2 + 1, 0);
    eb_mat_clear(&x);
}

static eb_status factor_once(ebi_shifted *f, slong accuracy, bool definite, eb_ctx *ctx)
{
    const slong n = f->form.a->rows;
    const eb_field field = ebi_form_field(&f->form);
    const slong guard = 2 * ebi_log2_ceil(n) + RESIDUAL_GUARD + f->growth;
    const slong wanted = ebi_max(ebi_min(accuracy, f->most_accuracy), 0) + guard;
    /* The rest of the last limb is free. */
    const slong bits = ebi_min(wanted | (FLINT_BITS - 1), ebi_ctx_max_bits(ctx));
    const eb_status status =
        bits <= guard ? EB_NOT_REACHED
                      : ebi_check_memory(ctx, WORKING_COPIES * ebi_mat_bytes(n, n, field, bits),
                                         "the factorization at a shift");
    if (status != EB_OK) {
        return status;
    }
    ebi_need_bits(ctx, bits);
    eb_ctx own = ebi_ctx_at(ctx, bits);
    f->accuracy = ebi_min(bits - guard, f->most_accuracy);
    eb_mat_clear(&f->w);
    f->w = ebi_mat_new_large(n, n, field, bits, ctx);
    ebi_form_round(&f->w, NULL, &f->form, f->scale, &own);
    MPFR_DECL_INIT(margin, 2);
    mpfr_set_si_2exp(margin, -f->side, -f->accuracy, MPFR_RNDN);
    ebi_mat_shift(&f->w, margin, &own);
    memset(f->negative, 0, (size_t)n);
    f->failed = ebi_cholesky_signed(&f->w, definite ? NULL : f->negative, &own);
    f->negatives = 0;
    for (slong i = 0; i < n; i++) {
        f->negatives += f->negative[i];
    }
    ebi_tally(ctx, "shifted factors", 1);
    return ebi_poll(ctx, "factor", 0);
}

/* Without pivoting, a small leading block makes W large. That only costs bits. */
eb_status ebi_shifted_factor(ebi_shifted *f, slong accuracy, bool definite, eb_ctx *ctx)
{
    f->growth = definite ? 0 : ebi_max(f->growth, USUAL_GROWTH + ebi_log2_ceil(f->form.a->rows));
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        const eb_status status = factor_once(f, accuracy, definite, ctx);
        if (status != EB_OK || (definite && f->failed != EBI_NO_PIVOT_FAILED)) {
            return status;
        }
        const slong growth = definite ? 0 : 2 * ebi_mat_exponent(&f->w);
        if (f->failed == EBI_NO_PIVOT_FAILED && growth <= f->growth) {
            estimate_loss(f, ctx);
            return EB_OK;
        }
        if (f->w.bits >= ebi_ctx_max_bits(ctx)) {
            break;
        }
        accuracy = ebi_min(accuracy, f->accuracy);
        /* The odd bit moves the margin, which may itself have made a pivot 0. */
        f->growth = ebi_max(growth + SLACK, f->growth + FLINT_BITS + 1);
    }
    f->failed = ebi_max(f->failed, 0);
    return EB_NOT_REACHED;
}

static bool can_rise(const ebi_shifted *f, const eb_ctx *ctx)
{
    return f->accuracy < f->most_accuracy && f->w.bits < ebi_ctx_max_bits(ctx);
}

/* Near the margin, the estimate is of the margin and not of M. */
static bool sees_past_margin(const ebi_shifted *f)
{
    return f->lost + 2 <= f->accuracy;
}

eb_status ebi_shifted_resolve(ebi_shifted *f, slong lost, slong spare, int tries, eb_ctx *ctx)
{
    for (slong accuracy = lost + spare + SLACK; tries > 0; tries--) {
        const eb_status status = ebi_shifted_factor(f, accuracy, false, ctx);
        if (status != EB_OK || f->lost + spare <= f->accuracy) {
            return status;
        }
        if (!can_rise(f, ctx)) {
            return sees_past_margin(f) ? EB_OK : EB_NOT_REACHED;
        }
        accuracy = sees_past_margin(f) ? f->lost + spare + SLACK : 2 * f->accuracy + spare;
    }
    return EB_NOT_REACHED;
}

/* The leading block that ends at the failed pivot is the first with an eigenvalue below the margin.
 * For Hilbert, moment and overlap matrices the bits of that eigenvalue grow about as the order. */
static slong predict(const ebi_shifted *f, slong former_order, slong former_accuracy)
{
    const slong order = f->failed + 1;
    const double slope = (double)(f->accuracy - former_accuracy) / (double)(order - former_order);
    const double rest = slope * (double)(f->w.rows - order + 1);
    return f->accuracy +
           (slong)fmin(1.03 * rest, (double)(LEAP - 1) * (double)(f->accuracy + SLACK));
}

eb_status ebi_shifted_definite(ebi_shifted *f, slong accuracy, slong spare, eb_ctx *ctx)
{
    slong former_order = 0;
    slong former_accuracy = 0;
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        const eb_status status = ebi_shifted_factor(f, accuracy, true, ctx);
        const bool factored = f->failed == EBI_NO_PIVOT_FAILED;
        if (status != EB_OK ||
            (factored && (spare == 0 || f->lost + spare <= f->accuracy || !can_rise(f, ctx)))) {
            return status;
        }
        if (factored) {
            accuracy = ebi_max(f->lost + spare + SLACK, f->accuracy + 1);
            continue;
        }
        if (f->failed < former_order || !can_rise(f, ctx)) {
            break;
        }
        accuracy = predict(f, former_order, former_accuracy) + spare + SLACK;
        former_order = f->failed + 1;
        former_accuracy = f->accuracy;
    }
    return EB_NOT_REACHED;
}

/* With the failed row [l p] under the block L, x = [-L^-* l*; 1] has x* (M - side t I) x = p. */
static void witness_of_pivot(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    const eb_mat block = eb_mat_view(&f->w, 0, 0, f->failed, f->failed);
    const eb_mat row = eb_mat_view(&f->w, f->failed, 0, 1, f->failed);
    eb_mat head = eb_mat_view(x, 0, 0, f->failed, 1);
    ebi_mat_adjoint(&head, &row, ctx);
    ebi_mat_neg(&head);
    ebi_solve_triangular(&head, EB_LEFT, EB_LOWER, EB_ADJOINT, &block, ctx);
    mpfr_set_ui(eb_mat_re(x, f->failed, 0), 1, MPFR_RNDN);
}

eb_mat ebi_shifted_witness(const ebi_shifted *f, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_at(ctx, f->w.bits);
    eb_mat x = ebi_mat_new(f->w.rows, 1, eb_mat_field(&f->w), own.bits);
    if (f->failed != EBI_NO_PIVOT_FAILED) {
        witness_of_pivot(&x, f, &own);
    } else {
        uint64_t seed = 1;
        ebi_mat_randomize(&x, &seed);
        for (int step = 0; step < WITNESS_STEPS; step++) {
            ebi_shifted_solve(&x, f, &own);
            ebi_mat_scale_2exp(&x, -ebi_mat_exponent(&x));
        }
    }
    ebi_mat_scale_rows(&x, f->scale, 1);
    return x;
}
