#include "tridiagonal/dc/secular.h"

enum { NAMED = 8, SCRATCH = 7 };

void ebi_secular_root_init(ebi_secular_root *r, const ebi_secular_function *f, slong index,
                           slong bits, slong slope_bits, const eb_ctx *ctx)
{
    const eb_mat numbers = ebi_mat_new(NAMED + SCRATCH, 1, EB_REAL, bits);
    mpfr_ptr v = numbers.re;
    *r = (ebi_secular_root){
        .f = f,
        .index = index,
        .origin = ebi_max(index - 1, 0),
        .sign = index > 0 ? 1 : -1,
        .t = v,
        .inverse_gap = v + 1,
        .value = v + 2,
        .size = v + 3,
        .next = v + 4,
        .step = v + 5,
        .low = v + 6,
        .high = v + 7,
        .scratch = v + NAMED,
        .numbers = numbers,
        .sums = ebi_mat_new(3, 1, EB_REAL, bits),
        .slopes = slope_bits ? ebi_mat_new(3, 1, EB_REAL, slope_bits) : (eb_mat){0},
    };
    if (index > 0 && index < f->poles.rows) {
        ebi_fl_sub(r->t, eb_mat_re(&f->poles, index, 0), eb_mat_re(&f->poles, index - 1, 0), ctx);
        ebi_rounded_si(mpfr_div, r->inverse_gap, 1, r->t, ctx);
        ebi_count(ctx, EB_COUNT_DIV, 1, bits);
        mpfr_div_2ui(r->t, r->t, 1, MPFR_RNDN);
    }
}

void ebi_secular_root_clear(ebi_secular_root *r)
{
    eb_mat_clear(&r->numbers);
    eb_mat_clear(&r->sums);
    eb_mat_clear(&r->slopes);
}

static void add_magnitude(mpfr_ptr sum, mpfr_srcptr x, const eb_ctx *ctx)
{
    (mpfr_signbit(x) ? ebi_fl_sub : ebi_fl_add)(sum, sum, x, ctx);
}

void ebi_secular_evaluate(ebi_secular_root *r, const eb_ctx *ctx)
{
    mpfr_srcptr origin = eb_mat_re(&r->f->poles, r->origin, 0);
    mpfr_ptr offset = r->scratch;
    mpfr_setsign(offset, r->t, r->sign < 0, MPFR_RNDN);
    ebi_fmm_field_at(&r->sums, r->slopes.re ? &r->slopes : NULL, &r->f->field,
                     (ebi_point){origin, offset}, r->index, ctx);
    ebi_fl_sub(r->value, origin, r->f->corner, ctx);
    mpfr_set(r->size, r->t, MPFR_RNDN);
    add_magnitude(r->size, r->value, ctx);
    ebi_fl_add(r->value, r->value, offset, ctx);
    for (int side = 0; side < 2; side++) {
        ebi_fl_sub(r->value, r->value, r->sums.re + side, ctx);
        add_magnitude(r->size, r->sums.re + side, ctx);
    }
    if (r->sign < 0) {
        mpfr_neg(r->value, r->value, MPFR_RNDN);
    }
}

/* x = (a - root) / 2c, a zero of c x^2 - a x - k with root = sqrt(a^2 + 4 c k), in the form that
 * does not cancel. */
static void quadratic_zero(mpfr_ptr x, mpfr_srcptr c, mpfr_srcptr a, mpfr_srcptr k,
                           mpfr_srcptr root, const eb_ctx *ctx)
{
    if (mpfr_signbit(a)) {
        ebi_fl_sub(x, a, root, ctx);
        ebi_fl_div(x, x, c, ctx);
        mpfr_div_2ui(x, x, 1, MPFR_RNDN);
    } else {
        ebi_fl_add(x, a, root, ctx);
        ebi_fl_div(x, k, x, ctx);
        mpfr_neg(x, x, MPFR_RNDN);
        mpfr_mul_2ui(x, x, 1, MPFR_RNDN);
    }
}

/* Shares the slope of F out: behind = s/t, and ahead = the slope that is left. */
static void share_slope(mpfr_ptr behind, mpfr_ptr ahead, const ebi_secular_root *r, bool own_charge,
                        const eb_ctx *ctx)
{
    mpfr_srcptr slope_behind = r->slopes.re + (r->sign < 0);
    ebi_rounded_si(mpfr_add, ahead, 1, r->slopes.re + (r->sign > 0), ctx);
    ebi_count(ctx, EB_COUNT_ADD, 1, r->numbers.bits);
    if (own_charge) {
        ebi_fl_div(behind, eb_mat_re(&r->f->charges, r->origin, 0), r->t, ctx);
        ebi_fl_div(r->step, behind, r->t, ctx);
        ebi_fl_sub(r->step, slope_behind, r->step, ctx);
        ebi_fl_add(ahead, ahead, r->step, ctx);
    } else {
        ebi_fl_mul(behind, slope_behind, r->t, ctx);
    }
}

/* With h = 1/(gap - t), the step solves c x^2 - a x - F t = 0, where c = h (F + behind) - ahead and
 * a = F + behind + t (ahead - h F). */
bool ebi_secular_propose(ebi_secular_root *r, bool own_charge, const eb_ctx *ctx)
{
    mpfr_ptr behind = r->scratch, ahead = behind + 1, h = behind + 2;
    mpfr_ptr c = behind + 3, a = behind + 4, k = behind + 5, root = behind + 6;
    share_slope(behind, ahead, r, own_charge, ctx);
    ebi_fl_mul(h, r->t, r->inverse_gap, ctx);
    ebi_rounded_si(mpfr_sub, h, 1, h, ctx);
    ebi_count(ctx, EB_COUNT_ADD, 1, r->numbers.bits);
    ebi_fl_div(h, r->inverse_gap, h, ctx);

    ebi_fl_add(a, r->value, behind, ctx);
    ebi_fl_mul(c, h, a, ctx);
    ebi_fl_sub(c, c, ahead, ctx);
    ebi_fl_mul(k, h, r->value, ctx);
    ebi_fl_sub(k, ahead, k, ctx);
    ebi_fl_mul(k, k, r->t, ctx);
    ebi_fl_add(a, a, k, ctx);
    ebi_fl_mul(k, r->value, r->t, ctx);

    ebi_fl_mul(root, c, k, ctx);
    mpfr_mul_2ui(root, root, 2, MPFR_RNDN);
    ebi_fl_mul(r->step, a, a, ctx);
    ebi_fl_add(root, root, r->step, ctx);
    mpfr_abs(root, root, MPFR_RNDN);
    ebi_fl_sqrt(root, root, ctx);
    quadratic_zero(r->step, c, a, k, root, ctx);
    ebi_fl_add(r->next, r->t, r->step, ctx);

    if (mpfr_cmpabs(r->next, r->step) < 0) {
        /* t + step has cancelled. The same quadratic in next has a + 2 c t for a, and
         * -t behind (1 + h t) for F t. */
        ebi_fl_mul(k, c, r->t, ctx);
        mpfr_mul_2ui(k, k, 1, MPFR_RNDN);
        ebi_fl_add(a, a, k, ctx);
        ebi_fl_mul(behind, behind, r->t, ctx);
        ebi_fl_mul(k, h, r->t, ctx);
        ebi_fl_mul(k, k, behind, ctx);
        ebi_fl_add(k, k, behind, ctx);
        mpfr_neg(k, k, MPFR_RNDN);
        quadratic_zero(r->next, c, a, k, root, ctx);
    }
    return mpfr_regular_p(r->next) && !mpfr_signbit(r->next) && mpfr_number_p(r->step);
}
