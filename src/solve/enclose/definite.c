#include "solve/enclose/definite.h"

#include "certify/applications/definite.h"
#include "factor/dense/factor.h"
#include "factor/sparse/layout.h"
#include "solve/loop/mode.h"

enum {
    START_ACCURACY = 16,
    SHARP_BITS = 4,      /* a margin this far below the least eigenvalue tells its size */
    NEGLIGIBLE_BITS = 10 /* a margin this far below the radii cannot matter */
};

ebi_inertia_proof *ebi_prove_count(const ebi_shifted *f, eb_ctx *ctx)
{
    if (f->bits == 0 || f->failed != EBI_NO_PIVOT_FAILED) {
        return NULL;
    }
    if (f->form.layout) {
        const ebi_placed_form m = {&f->form, f->scale, f->form.layout->order.place, f->side,
                                   f->accuracy};
        return ebi_certify_sparse_count(&m, &f->ldl, ctx);
    }
    const ebi_factor_claim claim = {&f->form, f->scale, f->side, f->accuracy, &f->w, f->negative};
    return ebi_certify_count(&claim, ctx);
}

void ebi_definite_clear(ebi_definite *definite)
{
    ebi_shifted_free(definite->factor);
    ebi_inertia_proof_free(definite->proof);
    ebi_layout_free(definite->layout);
    *definite = (ebi_definite){0};
}

bool ebi_definite_basis(eb_mat *m, ebi_error *defect, const eb_exact *b, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_mat l = ebi_mat_new(b->rows, b->rows, ebi_exact_field(b), ctx->bits);
    *m = ebi_mat_new(b->rows, b->rows, ebi_exact_field(b), ctx->bits);
    ebi_exact_round(&l, NULL, b, EBI_HERMITIAN, ctx);
    const bool factored = ebi_cholesky(&l, ctx) == EBI_NO_PIVOT_FAILED && !ebi_cancelled(ctx);
    if (factored) {
        ebi_mat_identity(m);
        ebi_solve_triangular(m, EB_LEFT, EB_LOWER, EB_ADJOINT, &l, ctx);
    }
    eb_mat_clear(&l);
    ebi_stage(ctx, "congruence", start);
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
    return factored && ebi_certify_definite(defect, b, m, &certifier);
}

static bool has_radii(const ebi_form *form)
{
    return ebi_exact_has_given_radii(form->a) ||
           (ebi_exact_has_given_radii(form->b) && !fmpq_is_zero(form->shift));
}

/* Balls need a margin above their radii, and gain from one near the least eigenvalue. */
static eb_status prove_balls(ebi_definite *out, eb_ctx *ctx)
{
    ebi_shifted *wide = ebi_shifted_new(&out->factor->form, 1);
    ebi_shifted_for_count(wide);
    wide->most_accuracy = ebi_min(wide->most_accuracy, out->factor->lost + SHARP_BITS);
    eb_status status = ebi_shifted_in_doubles(wide, wide->most_accuracy, 0, true, ctx);
    status = status == EB_NOT_REACHED ? ebi_shifted_factor(wide, wide->most_accuracy, true, ctx)
                                      : status;
    out->proof = status == EB_OK ? ebi_prove_count(wide, ctx) : NULL;
    ebi_shifted_free(wide);
    return status;
}

static eb_status try_to_prove(ebi_definite *out, slong accuracy, slong spare, eb_ctx *ctx)
{
    const bool balls = has_radii(&out->factor->form);
    eb_status status = ebi_shifted_definite(out->factor, accuracy,
                                            balls ? ebi_max(spare, SHARP_BITS) : spare, ctx);
    if (status == EB_OK && balls) {
        status = prove_balls(out, ctx);
    } else if (status == EB_OK) {
        out->proof = ebi_prove_count(out->factor, ctx);
    }
    return status == EB_OK && !out->proof ? EB_NOT_REACHED : status;
}

eb_status ebi_prove_definite(ebi_definite *out, const ebi_form *form, slong spare, eb_ctx *ctx)
{
    out->factor = ebi_shifted_new(form, 1);
    return try_to_prove(out, START_ACCURACY + spare, spare, ctx);
}

static eb_status try_witness(const ebi_shifted *f, const char *name, eb_ctx *ctx)
{
    if (f->bits == 0) {
        return EB_OK;
    }
    eb_mat x = ebi_shifted_witness(f, ctx);
    const eb_status status = ebi_refuse_definite_by_witness(f->form.a, name, &x, 2 * x.bits, ctx);
    eb_mat_clear(&x);
    return status;
}

/* The failed pivot may belong to a leading block that is merely singular. With the margin added
 * rather than taken, a pivot fails only where x* B x is below minus the margin. */
static eb_status try_to_refute(const ebi_shifted *f, const char *name, eb_ctx *ctx)
{
    eb_status status = try_witness(f, name, ctx);
    if (status == EB_OK && f->bits > 0 && f->failed != EBI_NO_PIVOT_FAILED) {
        ebi_shifted *raised = ebi_shifted_new(&f->form, -1);
        status = ebi_shifted_factor(raised, f->accuracy, true, ctx);
        status = ebi_answered(status) ? try_witness(raised, name, ctx) : status;
        ebi_shifted_free(raised);
    }
    return status;
}

/* About log2 of the condition number of the matrix as it is, without its scale. */
static slong unscaled_loss(const ebi_shifted *f)
{
    slong least = 0;
    slong most = 0;
    for (slong i = 0; i < f->form.a->rows; i++) {
        least = ebi_min(least, f->scale[i] - f->scale[0]);
        most = ebi_max(most, f->scale[i] - f->scale[0]);
    }
    return f->lost + 2 * (most - least);
}

/* The congruence weighs each radius by itself, where a margin takes the norm of all. */
static bool proved_by_congruence(const ebi_shifted *f, const eb_ctx *ctx)
{
    const slong bits = unscaled_loss(f) + 2 * ebi_log2_ceil(f->form.a->rows) + FLINT_BITS;
    eb_ctx own = ebi_ctx_certifier(ctx, ebi_min(bits, ebi_ctx_max_bits(ctx)));
    eb_mat m;
    ebi_error defect = {0};
    const bool proved = ebi_definite_basis(&m, &defect, f->form.a, &own);
    eb_mat_clear(&m);
    ebi_error_clear(&defect);
    return proved;
}

/* After a try that neither proved nor refuted: EB_OK if more bits may, else the reason. */
static eb_status check_hope(const ebi_shifted *f, eb_ctx *ctx)
{
    EBI_MAGS(radii);
    ebi_form_bound_radii(radii, &f->form, f->scale);
    if (!mag_is_zero(radii) && ((has_radii(&f->form) && f->failed == EBI_NO_PIVOT_FAILED) ||
                                mag_cmp_2exp_si(radii, NEGLIGIBLE_BITS - f->accuracy) > 0)) {
        return ebi_fail(ctx, EB_NOT_REACHED, EBI_TOO_WIDE);
    }
    return f->bits == 0 || f->bits >= ebi_ctx_max_bits(ctx)
               ? ebi_fail(ctx, EB_NOT_REACHED, "it is not decided at the precision cap of %ld bits",
                          ebi_ctx_max_bits(ctx))
               : EB_OK;
}

eb_status ebi_decide_definite(ebi_definite *out, const eb_exact *b, const char *name, slong spare,
                              eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_status status =
        b->rows == 0
            ? EB_OK
            : ebi_prove_definite(out, &(ebi_form){.a = b, .layout = out->layout}, spare, ctx);
    const ebi_shifted *f = out->factor;
    for (bool first = true; status == EB_NOT_REACHED; first = false) {
        const bool factored = f->bits > 0 && f->failed == EBI_NO_PIVOT_FAILED;
        if (factored && has_radii(&f->form) && !out->layout && proved_by_congruence(f, ctx)) {
            status = EB_OK;
            break;
        }
        status = first ? ebi_refuse_definite_exactly(b, name, ctx) : EB_OK;
        status = status == EB_OK ? try_to_refute(f, name, ctx) : status;
        status = status == EB_OK ? check_hope(f, ctx) : status;
        if (status != EB_OK) {
            break;
        }
        status = try_to_prove(out, 2 * f->accuracy + START_ACCURACY, spare, ctx);
    }
    ebi_stage(ctx, "definiteness", start);
    return status == EB_NOT_REACHED
               ? ebi_fail(ctx, status, "%s is not proved positive definite; %s", name,
                          eb_ctx_message(ctx))
               : status;
}

eb_status ebi_check_definite(slong *lost, const eb_exact *b, const char *name, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_reference(ctx, ctx->bits);
    ebi_definite definite = {0};
    const eb_status status = ebi_decide_definite(&definite, b, name, 0, &own);
    if (lost) {
        *lost = status == EB_OK && definite.factor ? unscaled_loss(definite.factor) : 0;
    }
    ebi_definite_clear(&definite);
    return status;
}

eb_status ebi_check_pencil_run(eb_status status, const eb_exact *b, eb_ctx *ctx)
{
    if (!ebi_answered(status)) {
        return status;
    }
    const eb_status verdict = status == EB_OK ? ebi_refuse_definite_exactly(b, EBI_PENCIL_B, ctx)
                                              : ebi_check_definite(NULL, b, EBI_PENCIL_B, ctx);
    return verdict == EB_OK ? status : verdict;
}

bool ebi_is_plainly_definite(const eb_exact *a, eb_ctx *ctx)
{
    ebi_definite d = {0};
    if (ebi_layout_new(&d.layout, a, NULL, ctx) == EB_OK) {
        d.factor = ebi_shifted_new(&(ebi_form){.a = a, .layout = d.layout}, 1);
        const bool factored = ebi_shifted_in_doubles(d.factor, EBI_DOUBLES, 0, true, ctx) == EB_OK;
        d.proof = factored ? ebi_prove_count(d.factor, ctx) : NULL;
    }
    const bool proved = ebi_proves_definite(d.proof);
    ebi_definite_clear(&d);
    return proved;
}
