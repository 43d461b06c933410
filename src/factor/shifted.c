#include "factor/shifted.h"

#include "core/input/need.h"
#include "core/random.h"
#include "factor/dense/factor.h"
#include "factor/sparse/ldl.h"
#include "factor/storage.h"
#include "matrix/scalars.h"

enum {
    USUAL_GROWTH = 12, /* beside log2 n, in an indefinite matrix */
    SLACK = 12,        /* bits beyond an estimate, so that it need not be exact */
    LEAP = 8,          /* a prediction multiplies the accuracy by this at most */
    MAX_TRIES = 32,
    DOUBLES_TRIES = 3,
    DOUBLES_ACCURACY = 44, /* the most that a proof in doubles is likely to reach */
    DOUBLES_SPARE = 12,    /* enough for a solve with a definite form */
    LEAST_SPARE = 8,
    WITNESS_STEPS = 12
};

static const ebi_storage *storage(const ebi_shifted *f)
{
    return f->form.layout ? &ebi_storage_sparse : &ebi_storage_dense;
}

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
    return f;
}

void ebi_shifted_free(ebi_shifted *f)
{
    if (f) {
        fmpq_clear(f->shift);
        eb_mat_clear(&f->w);
        ebi_ldl_clear(&f->ldl);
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
    storage(f)->solve(x, f, ctx);
}

void ebi_shifted_for_count(ebi_shifted *f)
{
    EBI_MAGS(radii);
    ebi_form_bound_radii(radii, &f->form, f->scale);
    f->most_accuracy = mag_is_zero(radii) ? WORD_MAX : -fmpz_get_si(MAG_EXPREF(radii)) - 1;
    f->counts = true;
}

/* Sets *growth to what it met. */
static eb_status factor_at(slong *growth, ebi_shifted *f, slong bits, slong accuracy, bool definite,
                           eb_ctx *ctx)
{
    const eb_status status = storage(f)->check_memory(&f->form, bits, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_need_bits(ctx, bits);
    f->bits = bits;
    f->accuracy = ebi_min(accuracy, f->most_accuracy);
    *growth = storage(f)->factor(f, definite, ctx);
    ebi_tally(ctx, "shifted factors", 1);
    return ebi_poll(ctx, "factor", 0);
}

/* Where the margin itself is a pivot, the growth is its reciprocal. So a margin that the error has
 * passed goes only halfway to that error at first. */
eb_status ebi_shifted_in_doubles(ebi_shifted *f, slong lost, slong spare, bool definite,
                                 eb_ctx *ctx)
{
    const bool margin = f->counts || definite;
    const slong room = EBI_DOUBLES - storage(f)->guard(f->form.a->rows);
    slong accuracy = ebi_min(lost + spare, DOUBLES_ACCURACY);
    slong ceiling = DOUBLES_ACCURACY;
    for (int tries = 1; f->form.layout && ebi_ctx_max_bits(ctx) >= EBI_DOUBLES; tries++) {
        slong growth = 0;
        const eb_status status = factor_at(&growth, f, EBI_DOUBLES, accuracy, definite, ctx);
        if (status != EB_OK || f->failed != EBI_NO_PIVOT_FAILED) {
            return status == EB_OK ? EB_NOT_REACHED : status;
        }
        const slong allowed = room - growth;
        f->growth = growth;
        f->accuracy = margin ? f->accuracy : allowed;
        f->lost = ebi_max(storage(f)->loss(f, ctx), 0);
        const bool last = tries == DOUBLES_TRIES;
        if (f->accuracy <= allowed) {
            accuracy = ebi_min(ebi_min(allowed - 1, ceiling), f->most_accuracy);
            if (!margin || last || f->lost + spare <= f->accuracy || accuracy <= f->accuracy + 1) {
                return EB_OK;
            }
        } else if (!last) {
            ceiling = tries == 1 && f->accuracy - allowed > SLACK ? (f->accuracy + allowed) / 2 - 1
                                                                  : allowed - 1;
            accuracy = ceiling;
        }
        if (last || accuracy < LEAST_SPARE) {
            break;
        }
    }
    return EB_NOT_REACHED;
}

static eb_status factor_once(slong *growth, ebi_shifted *f, slong accuracy, bool definite,
                             eb_ctx *ctx)
{
    const slong guard = storage(f)->guard(f->form.a->rows) + f->growth;
    const slong wanted = ebi_max(ebi_min(accuracy, f->most_accuracy), 0) + guard;
    /* The rest of the last limb is free. */
    const slong bits = ebi_min(wanted | (FLINT_BITS - 1), ebi_ctx_max_bits(ctx));
    return bits <= guard ? EB_NOT_REACHED : factor_at(growth, f, bits, bits - guard, definite, ctx);
}

/* Without pivoting, a small leading block makes the factors large. That only costs bits. */
eb_status ebi_shifted_factor(ebi_shifted *f, slong accuracy, bool definite, eb_ctx *ctx)
{
    const slong size = ebi_log2_ceil(f->form.a->rows);
    const bool sparse = f->form.layout != NULL;
    f->growth =
        definite && !sparse ? 0 : ebi_max(f->growth, USUAL_GROWTH + (sparse ? 2 : 1) * size);
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        slong growth = 0;
        const eb_status status = factor_once(&growth, f, accuracy, definite, ctx);
        if (status != EB_OK || (definite && f->failed != EBI_NO_PIVOT_FAILED)) {
            return status;
        }
        if (f->failed == EBI_NO_PIVOT_FAILED && growth <= f->growth) {
            f->lost = ebi_max(storage(f)->loss(f, ctx), 0);
            return EB_OK;
        }
        if (f->bits >= ebi_ctx_max_bits(ctx)) {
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
    return f->accuracy < f->most_accuracy && f->bits < ebi_ctx_max_bits(ctx);
}

/* Near the margin, the estimate is of the margin and not of M. */
static bool sees_past_margin(const ebi_shifted *f)
{
    return f->lost + 2 <= f->accuracy;
}

eb_status ebi_shifted_resolve(ebi_shifted *f, slong lost, slong spare, int tries, eb_ctx *ctx)
{
    if (f->form.layout && lost + spare < EBI_DOUBLES) {
        const eb_status status = ebi_shifted_in_doubles(f, lost, spare, false, ctx);
        if (status == EB_OK ? f->lost + spare <= f->accuracy : status != EB_NOT_REACHED) {
            return status;
        }
        lost = ebi_max(lost, ebi_min(f->lost, EBI_DOUBLES));
        spare = ebi_max(spare, LEAST_SPARE);
    }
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
    const double rest = slope * (double)(f->form.a->rows - order + 1);
    return f->accuracy +
           (slong)fmin(1.03 * rest, (double)(LEAP - 1) * (double)(f->accuracy + SLACK));
}

eb_status ebi_shifted_definite(ebi_shifted *f, slong accuracy, slong spare, eb_ctx *ctx)
{
    if (f->form.layout && f->bits == 0) {
        const slong enough = ebi_min(spare, DOUBLES_SPARE);
        const eb_status status = ebi_shifted_in_doubles(f, DOUBLES_ACCURACY, enough, true, ctx);
        if (status == EB_OK ? spare == 0 || f->lost + enough <= f->accuracy
                            : status != EB_NOT_REACHED) {
            return status;
        }
    }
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

eb_mat ebi_shifted_witness(const ebi_shifted *f, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_at(ctx, f->bits);
    eb_mat x = ebi_mat_new(f->form.a->rows, 1, ebi_form_field(&f->form), own.bits);
    if (f->failed != EBI_NO_PIVOT_FAILED) {
        storage(f)->witness(&x, f, &own);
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
