/* All roots of the secular equation. They share one set of expansions and are independent after
 * that. A root is done when F is within its rounding error, which is what stability needs. */
#include "core/jobs.h"
#include "tridiagonal/dc/secular.h"

enum {
    TRUSTED_STEPS = 24, /* after these, every other step is a bisection */
    POLISH_STEPS = 4,
    SMALL_STEP_BITS = 4,
    GUARD_BITS = 16,
    POLL_ROOTS = 256,
    LADDER_BITS = 120 /* above this, a root is first found to half the precision */
};

typedef struct {
    ebi_secular_function f;
    const ebi_arrowhead_plan *plan;
    bool ladder;
    mag_t shaft_norm;
    const eb_mat *roots;
    slong *evaluations; /* of each root */
} search;

/* Whether |x| is below about 2^-bits |y|. */
static bool negligible(mpfr_srcptr x, mpfr_srcptr y, slong bits)
{
    return !mpfr_regular_p(x) || (mpfr_regular_p(y) && mpfr_get_exp(x) <= mpfr_get_exp(y) - bits);
}

static void evaluate(ebi_secular_root *r, const search *s, const eb_ctx *ctx)
{
    ebi_secular_evaluate(r, ctx);
    s->evaluations[r->index]++;
}

/* Evaluates at the far end of the bracket: the midpoint, whose sign says which pole is nearer, or
 * for an outer root Weyl's bound. At the root z^2/t is the rest of F, which rises with t, so `size`
 * bounds it and gives the near end. */
static void open_bracket(ebi_secular_root *r, const search *s, const eb_ctx *ctx)
{
    const bool outer = mpfr_zero_p(r->t);
    if (outer) {
        ebi_fl_sub(r->t, s->f.corner, eb_mat_re(&s->f.poles, r->origin, 0), ctx);
        mpfr_abs(r->t, r->t, MPFR_RNDN);
        mpfr_set_ui_2exp(r->high, 1, fmpz_get_si(MAG_EXPREF(s->shaft_norm)) + 1, MPFR_RNDN);
        mpfr_max(r->t, r->t, r->high, MPFR_RNDN);
        mpfr_mul_2ui(r->t, r->t, 1, MPFR_RNDN);
    }
    evaluate(r, s, ctx);
    if (!outer && mpfr_signbit(r->value)) {
        r->origin++;
        r->sign = -1;
        mpfr_neg(r->value, r->value, MPFR_RNDN);
    }
    mpfr_set(r->high, r->t, MPFR_RNDN);
    ebi_fl_div(r->low, eb_mat_re(&s->f.charges, r->origin, 0), r->size, ctx);
    mpfr_div_2ui(r->low, r->low, 1, MPFR_RNDN);
}

static void narrow_bracket(ebi_secular_root *r)
{
    mpfr_set(mpfr_signbit(r->value) ? r->low : r->high, r->t, MPFR_RNDN);
}

static bool next_in_bracket(const ebi_secular_root *r)
{
    return mpfr_less_p(r->low, r->next) && mpfr_less_p(r->next, r->high);
}

/* Sets next to the middle of the bracket, or of its exponents if those are more than `spread`
 * apart. False once no number lies between the ends. */
static bool bisect(ebi_secular_root *r, slong spread, const eb_ctx *ctx)
{
    if (negligible(r->low, r->high, spread) && mpfr_regular_p(r->low)) {
        mpfr_set_ui_2exp(r->next, 1, (mpfr_get_exp(r->low) + mpfr_get_exp(r->high)) / 2, MPFR_RNDN);
    } else {
        ebi_fl_add(r->next, r->low, r->high, ctx);
        mpfr_div_2ui(r->next, r->next, 1, MPFR_RNDN);
    }
    return next_in_bracket(r);
}

/* Whether the bracket is as narrow as the paper's proof asks. */
static bool within_tolerance(ebi_secular_root *r, const search *s, const eb_ctx *ctx)
{
    if (s->plan->method != EB_SECULAR_TOLERANCES) {
        return false;
    }
    ebi_fl_sub(r->step, r->high, r->low, ctx);
    return mpfr_cmp_ui_2exp(r->step, 1, s->plan->bracket) <= 0;
}

/* Deflation keeps t above 2^-3b, so exponents are bisected only for arrowheads from elsewhere. */
static void find_by_bisection(ebi_secular_root *r, const search *s, const eb_ctx *ctx)
{
    const slong bits = r->numbers.bits;
    const slong spread = 3 * bits + 64;
    open_bracket(r, s, ctx);
    for (slong k = 0; k < 2 * spread && !negligible(r->value, r->size, bits + 1); k++) {
        narrow_bracket(r);
        if (within_tolerance(r, s, ctx) || !bisect(r, spread, ctx) || ebi_cancelled(ctx)) {
            break;
        }
        mpfr_set(r->t, r->next, MPFR_RNDN);
        evaluate(r, s, ctx);
    }
}

/* Whether the search is over, in which case a small step is still taken. No pole is nearer than t,
 * so a step leaves an error of about step^2 / t. */
static bool finish(ebi_secular_root *r, bool proposed)
{
    const slong bits = r->numbers.bits;
    const slong noise = 1 + ebi_log2_ceil(r->f->poles.rows) / 2;
    const bool small = proposed && negligible(r->step, r->t, SMALL_STEP_BITS);
    const bool over = negligible(r->value, r->size, bits - noise) ||
                      (small && negligible(r->step, r->t, bits / 2 + 3));
    if (over && small) {
        mpfr_set(r->t, r->next, MPFR_RNDN);
    }
    return over;
}

static void find_by_interpolation(ebi_secular_root *r, const search *s, const eb_ctx *ctx)
{
    MPFR_DECL_INIT(previous, 32);
    bool own_charge = false;
    open_bracket(r, s, ctx);
    for (slong k = 0; k < TRUSTED_STEPS + 2 * (r->numbers.bits + 64); k++) {
        narrow_bracket(r);
        const bool proposed = ebi_secular_propose(r, own_charge, ctx);
        if (finish(r, proposed) || ebi_cancelled(ctx)) {
            break;
        }
        const bool trusted = proposed && next_in_bracket(r) && (k < TRUSTED_STEPS || k % 2);
        if (!trusted && !bisect(r, 4, ctx)) {
            break;
        }
        mpfr_set(previous, r->value, MPFR_RNDN);
        mpfr_set(r->t, r->next, MPFR_RNDN);
        evaluate(r, s, ctx);
        if (mpfr_signbit(previous) == mpfr_signbit(r->value) &&
            !negligible(r->value, previous, 3)) {
            own_charge = !own_charge; /* the model creeps; try the other */
        }
    }
}

/* Takes a root found at a lower precision to that of r, by small steps only. False if that fails,
 * as when the lower precision could not tell which pole is nearer. */
static bool polish(ebi_secular_root *r, const ebi_secular_root *rough, const search *s,
                   const eb_ctx *ctx)
{
    r->origin = rough->origin;
    r->sign = rough->sign;
    mpfr_set(r->t, rough->t, MPFR_RNDN);
    for (int k = 0; k < POLISH_STEPS; k++) {
        ebi_fl_mul(r->step, r->t, r->inverse_gap, ctx);
        if (mpfr_cmp_ui_2exp(r->step, 9, -4) > 0) {
            return false;
        }
        evaluate(r, s, ctx);
        const bool proposed = ebi_secular_propose(r, false, ctx);
        if (finish(r, proposed)) {
            return true;
        }
        if (!proposed || !negligible(r->step, r->t, SMALL_STEP_BITS)) {
            return false;
        }
        mpfr_set(r->t, r->next, MPFR_RNDN);
    }
    return false;
}

static void find(ebi_secular_root *r, const search *s, slong index, slong bits, const eb_ctx *ctx)
{
    if (s->plan->method != EB_SECULAR_RATIONAL) {
        ebi_secular_root_init(r, &s->f, index, bits, 0, ctx);
        find_by_bisection(r, s, ctx);
        return;
    }
    if (s->ladder && bits > LADDER_BITS) {
        ebi_secular_root rough;
        find(&rough, s, index, bits / 2 + GUARD_BITS, ctx);
        ebi_secular_root_init(r, &s->f, index, bits, rough.numbers.bits, ctx);
        const bool polished = polish(r, &rough, s, ctx);
        ebi_secular_root_clear(&rough);
        if (polished) {
            return;
        }
        ebi_secular_root_clear(r);
    }
    ebi_secular_root_init(r, &s->f, index, bits, bits, ctx);
    find_by_interpolation(r, s, ctx);
}

static void store_root(slong index, const void *data, eb_ctx *ctx)
{
    const search *s = data;
    if (index % POLL_ROOTS == POLL_ROOTS - 1) {
        (void)ebi_poll(ctx, "secular roots", (double)index / (double)s->roots->rows);
    }
    ebi_secular_root r;
    find(&r, s, index, ctx->bits, ctx);
    mpfr_set(eb_mat_re(s->roots, index, 0), eb_mat_re(&s->f.poles, r.origin, 0), MPFR_RNDN);
    mpfr_setsign(eb_mat_re(s->roots, index, 1), r.t, r.sign < 0, MPFR_RNDN);
    ebi_secular_root_clear(&r);
}

void ebi_arrowhead_roots(eb_mat *roots, const ebi_arrowhead *h, const ebi_arrowhead_plan *plan,
                         eb_ctx *ctx)
{
    const slong n = roots->rows;
    search s = {
        .f = {.corner = h->d.re, .poles = ebi_arrowhead_poles(h)},
        .plan = plan,
        /* The other products stand for the model in which every operation has b bits. */
        .ladder = ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST,
        .roots = roots,
        .evaluations = ebi_alloc(n, sizeof(slong)),
    };
    mag_init(s.shaft_norm);
    eb_mat_bound_frobenius(s.shaft_norm, &h->z);
    s.f.charges = ebi_mat_new(n - 1, 1, EB_REAL, ctx->bits);
    for (slong j = 0; j < n - 1; j++) {
        ebi_fl_mul(s.f.charges.re + j, eb_mat_re(&h->z, j, 0), eb_mat_re(&h->z, j, 0), ctx);
    }
    ebi_point *poles = ebi_points(&s.f.poles);
    ebi_fmm_field_init(&s.f.field, poles, &s.f.charges, &plan->tables, ctx);
    ebi_run_jobs(store_root, &s, n, 32 * n * n, ctx);

    slong evaluations = 0;
    for (slong i = 0; i < n; i++) {
        evaluations += s.evaluations[i];
    }
    ebi_tally(ctx, "secular roots", (uint64_t)n);
    ebi_tally(ctx, "secular evaluations", (uint64_t)evaluations);
    ebi_fmm_field_clear(&s.f.field);
    eb_mat_clear(&s.f.charges);
    mag_clear(s.shaft_norm);
    flint_free(poles);
    flint_free(s.evaluations);
}
