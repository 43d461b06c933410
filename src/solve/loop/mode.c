#include "solve/loop/mode.h"

#include "approximate/diagonalize.h"

/* How much finer than a run its measurement is. */
enum { REFERENCE_BITS = 32 };

eb_ctx ebi_ctx_aiming(const eb_ctx *ctx, ebi_goal goal, slong bits)
{
    eb_ctx copy = *ctx;
    copy.max_bits = ebi_ctx_max_bits(ctx);
    copy.goal = goal;
    copy.goal_bits = bits;
    mag_set_ui_2exp_si(&copy.tolerance, 1, -bits);
    return copy;
}

eb_ctx ebi_ctx_reference(const eb_ctx *ctx, slong bits)
{
    const eb_ctx certifier = ebi_ctx_certifier(ctx, bits);
    eb_ctx copy = ebi_ctx_aiming(&certifier, EBI_GOAL_EPS, bits);
    copy.certify = true;
    copy.method = EB_METHOD_AUTO;
    copy.reduction = EB_REDUCTION_AUTO;
    return copy;
}

eb_status ebi_drive(const ebi_driver *driver, void *state, eb_ctx *ctx)
{
    if (ctx->certify && ctx->goal != EBI_GOAL_BITS) {
        return driver->prove(state, ctx);
    }
    if (ctx->certify) {
        eb_ctx reference = ebi_ctx_reference(ctx, ctx->goal_bits + REFERENCE_BITS);
        const eb_status status = driver->prove(state, &reference);
        if (!ebi_answered(status)) {
            return status;
        }
    }
    return ebi_raise_precision(driver->run, state, driver->guard_bits, ctx);
}

eb_status ebi_check_result(const acb_mat_t out, slong n, eb_field field, double copies, eb_ctx *ctx)
{
    if (acb_mat_nrows(out) != n || acb_mat_ncols(out) != n) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the result is %ld x %ld but must be %ld x %ld",
                        acb_mat_nrows(out), acb_mat_ncols(out), n, n);
    }
    return ebi_check_memory(ctx, (copies + 1) * ebi_mat_bytes(n, n, field, ctx->bits),
                            "the computation");
}

static void recentre_on(arb_t ball, mpfr_srcptr centre)
{
    arb_t point;
    arb_init(point);
    ebi_arb_set_mpfr(point, centre);
    ebi_recentre(ball, point);
    arb_clear(point);
}

void ebi_recentre_values(ebi_enclosure *enclosure, const eb_mat *centre)
{
    for (slong k = 0; k < enclosure->count; k++) {
        recentre_on(enclosure->values + k, eb_mat_re(centre, k, 0));
    }
}

void ebi_recentre_matrix(acb_mat_t balls, const eb_mat *centre)
{
    for (slong i = 0; i < centre->rows; i++) {
        for (slong j = 0; j < centre->cols; j++) {
            acb_ptr entry = acb_mat_entry(balls, i, j);
            recentre_on(acb_realref(entry), eb_mat_re(centre, i, j));
            if (centre->im) {
                recentre_on(acb_imagref(entry), eb_mat_im(centre, i, j));
            } else {
                arb_zero(acb_imagref(entry));
            }
        }
    }
}

slong ebi_matrix_deficit(const acb_mat_t balls, const eb_ctx *ctx)
{
    mag_ptr radius = ebi_mag_vec(3);
    mag_ptr scale = radius + 1;
    mag_ptr term = radius + 2;
    for (slong i = 0; i < acb_mat_nrows(balls); i++) {
        for (slong j = 0; j < acb_mat_ncols(balls); j++) {
            acb_srcptr entry = acb_mat_entry(balls, i, j);
            mag_add(term, arb_radref(acb_realref(entry)), arb_radref(acb_imagref(entry)));
            mag_max(radius, radius, term);
            acb_get_mag_lower(term, entry);
            mag_max(scale, scale, term);
        }
    }
    const slong deficit = ebi_deficit(radius, scale, ctx);
    _mag_vec_clear(radius, 3);
    return deficit;
}

/* Methods that need no eigenvectors have their own certificates, which take exact input. */
static eb_status enclose_values(ebi_enclosure *out, const eb_mat *a, const mag_t error, eb_ctx *ctx)
{
    eb_exact *exact = NULL;
    eb_status status = ebi_exact_from_working(&exact, a, ctx);
    if (status != EB_OK) {
        return status;
    }
    eb_ctx run = ebi_ctx_aiming(ctx, EBI_GOAL_EPS, ctx->bits);
    ebi_problem problem = {.a = exact};
    status = ebi_problem_enclose(&problem, &run);
    if (status == EB_OK) {
        for (slong k = 0; k < out->count; k++) {
            arb_swap(out->values + k, problem.enclosure.values + k);
            arb_add_error_mag(out->values + k, error);
        }
        ebi_enclosure_group(out);
    }
    ebi_problem_clear(&problem);
    eb_exact_free(exact);
    return status;
}

eb_status ebi_enclose_ball(ebi_problem *out, const ebi_ball *a, bool vectors, ebi_certify_goal goal,
                           eb_ctx *ctx)
{
    ebi_enclosure_clear(&out->enclosure);
    ebi_enclosure_init(&out->enclosure, 0, a->mid.rows);
    mag_t error;
    mag_init(error);
    ebi_error_total(error, &a->error);
    eb_status status = EB_OK;
    if (vectors || ctx->method == EB_METHOD_AUTO || ctx->method == EB_METHOD_REFINE) {
        status = ebi_diagonalize(&out->d, &out->x, &a->mid,
                                 vectors ? EBI_REFINE_BASIS : EBI_REFINE_VALUES, ctx);
        if (status == EB_OK) {
            eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
            ebi_certify_pairs(&out->enclosure, &a->mid, error, &out->d, &out->x, goal, &certifier);
        }
    } else {
        status = enclose_values(&out->enclosure, &a->mid, error, ctx);
    }
    mag_clear(error);
    return status;
}
