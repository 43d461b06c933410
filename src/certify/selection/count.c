#include "certify/ball.h"
#include "certify/selection/proof.h"

/* The residual is formed in this many panels of columns, each without the zeros of a triangular W.
 */
enum { PANELS = 4, LEAST_PANEL = 16 };

/* Enough that the bounds on rounding do not exceed the errors of double precision. */
enum { LEAST_BITS = 63 };

/* The number of columns up to the last that is not zero. */
static slong used_columns(const eb_mat *w)
{
    slong count = w->cols;
    for (; count > 0; count--) {
        const eb_mat last = ebi_mat_columns(w, count - 1, 1);
        EBI_MAGS(size);
        eb_mat_bound_frobenius(size, &last);
        if (!mag_is_zero(size)) {
            break;
        }
    }
    return count;
}

/* Bounds the Frobenius norm of M - W J W* on the columns first .. end - 1, from the row `first`
 * down.
 */
static void bound_panel(mag_t out, const eb_mat *m, const ebi_factor_claim *claim, slong first,
                        slong end, eb_ctx *ctx)
{
    const slong n = m->rows;
    const eb_mat own_rows = eb_mat_view(claim->w, first, 0, end - first, n);
    const slong inner = used_columns(&own_rows);
    const eb_mat left = eb_mat_view(claim->w, first, 0, n - first, inner);
    const eb_mat top = eb_mat_view(claim->w, first, 0, end - first, inner);
    const eb_mat panel = eb_mat_view(m, first, first, n - first, end - first);
    eb_mat right = ebi_mat_copy(&top, top.bits, ctx);
    eb_mat difference = ebi_mat_new(panel.rows, panel.cols, ebi_field_join(m, &left), m->bits);
    EBI_MAGS(product_error, subtraction_error);
    ebi_mat_negate_columns(&right, claim->negative);
    ebi_mul_bounded(&difference, product_error, EB_PLAIN, &left, EB_ADJOINT, &right, ctx);
    ebi_mat_sub(&difference, &difference, &panel, ctx);
    eb_mat_bound_frobenius(out, &difference);
    mag_mul_2exp_si(subtraction_error, out, -m->bits);
    mag_add(out, out, subtraction_error);
    mag_add(out, out, product_error);
    eb_mat_clear(&right);
    eb_mat_clear(&difference);
}

/* Bounds |S F S - side 2^-accuracy I - W J W*|_2 for every form inside the balls. */
static void bound_residual(mag_t out, const ebi_factor_claim *claim, eb_ctx *ctx)
{
    const slong n = claim->w->rows;
    EBI_MAGS(rounding, radii, margin_error, panel, squares);
    eb_mat m = ebi_mat_new_large(n, n, ebi_form_field(claim->form), ctx->bits, ctx);
    ebi_form_round(&m, rounding, claim->form, claim->scale, ctx);
    ebi_form_bound_radii(radii, claim->form, claim->scale);

    MPFR_DECL_INIT(margin, 2);
    mpfr_set_si_2exp(margin, -claim->side, -claim->accuracy, MPFR_RNDN);
    ebi_mat_shift(&m, margin, ctx);
    const eb_mat diagonal = ebi_mat_diagonal(&m, 0);
    eb_mat_bound_frobenius(margin_error, &diagonal);
    mag_mul_2exp_si(margin_error, margin_error, -m.bits);

    /* The residual is Hermitian, and the panels hold one of each pair of its entries at least. */
    const slong width = ebi_max((n + PANELS - 1) / PANELS, LEAST_PANEL);
    for (slong first = 0; first < n; first += width) {
        bound_panel(panel, &m, claim, first, ebi_min(first + width, n), ctx);
        mag_addmul(squares, panel, panel);
    }
    mag_mul_2exp_si(squares, squares, 1);
    mag_sqrt(out, squares);
    mag_add(out, out, margin_error);
    mag_add(out, out, rounding);
    mag_add(out, out, radii);
    eb_mat_clear(&m);
}

ebi_inertia_proof *ebi_inertia_proof_new(const ebi_form *form, const slong *scale, int side,
                                         slong negatives, const mag_t clearance)
{
    if (mag_is_zero(clearance)) {
        return NULL;
    }
    ebi_inertia_proof *proof = ebi_alloc(1, sizeof *proof);
    *proof = (ebi_inertia_proof){.form = *form, .side = side, .negatives = negatives};
    fmpq_init(proof->shift);
    if (form->shift) {
        fmpq_set(proof->shift, form->shift);
    }
    proof->form.shift = proof->shift;
    proof->scale = ebi_alloc(form->a->rows, sizeof *proof->scale);
    memcpy(proof->scale, scale, (size_t)form->a->rows * sizeof *scale);
    mag_set(proof->clearance, clearance);
    return proof;
}

ebi_inertia_proof *ebi_certify_count(const ebi_factor_claim *claim, eb_ctx *ctx)
{
    if (!ebi_scale_is_safe(claim->scale, claim->w->rows) || labs(claim->accuracy) > EB_MAX_BITS) {
        return NULL;
    }
    const double start = ebi_now();
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_max(claim->w->bits, LEAST_BITS));
    EBI_MAGS(margin, residual, clearance);
    mag_set_ui_2exp_si(margin, 1, -claim->accuracy);
    bound_residual(residual, claim, &certifier);
    mag_sub_lower(clearance, margin, residual);
    ebi_stage(ctx, "certify count", start);
    slong negatives = 0;
    for (slong i = 0; i < claim->w->rows; i++) {
        negatives += claim->negative[i];
    }
    return ebi_inertia_proof_new(claim->form, claim->scale, claim->side, negatives, clearance);
}

void ebi_inertia_proof_free(ebi_inertia_proof *proof)
{
    if (proof) {
        fmpq_clear(proof->shift);
        mag_clear(proof->clearance);
        flint_free(proof->scale);
        flint_free(proof);
    }
}

slong ebi_inertia_proof_count(const ebi_inertia_proof *proof)
{
    return proof->negatives;
}

bool ebi_proves_definite(const ebi_inertia_proof *proof)
{
    return proof && proof->side > 0 && proof->negatives == 0;
}

bool ebi_is_count_of(const ebi_inertia_proof *proof, const ebi_fencing *fencing)
{
    return !proof->form.negated && proof->form.a == fencing->a && proof->form.b == fencing->b;
}

static bool is_fence(const ebi_inertia_proof *proof, int side, const ebi_fencing *fencing)
{
    return !proof || (proof->side == side && ebi_is_count_of(proof, fencing));
}

/* With B positive definite, A - shift B has a negative eigenvalue for each of the pencil's that is
 * below the shift, and a zero for each at it. */
static bool is_valid(const ebi_fencing *fencing)
{
    const ebi_inertia_proof *b = fencing->b_definite;
    return is_fence(fencing->under, -1, fencing) && is_fence(fencing->over, 1, fencing) &&
           (!fencing->b || (ebi_proves_definite(b) && b->form.a == fencing->b && !b->form.negated &&
                            fmpq_is_zero(b->shift)));
}

bool ebi_fence_in(ebi_enclosure *out, const ebi_fencing *fencing)
{
    const slong first = fencing->under ? fencing->under->negatives : 0;
    const slong stop = fencing->over ? fencing->over->negatives : fencing->a->rows;
    const bool valid = is_valid(fencing) && first <= stop;
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, valid ? first : 0, valid ? stop - first : fencing->a->rows);
    ebi_fence_also(out, fencing);
    return valid;
}

void ebi_fence_also(ebi_enclosure *enclosure, const ebi_fencing *fencing)
{
    const ebi_inertia_proof *under = is_valid(fencing) ? fencing->under : NULL;
    const ebi_inertia_proof *over = is_valid(fencing) ? fencing->over : NULL;
    if (under && under->negatives >= enclosure->first &&
        (!enclosure->under.known || fmpq_cmp(under->shift, enclosure->under.point) < 0)) {
        ebi_fence_set(&enclosure->under, under->shift);
    }
    if (over && over->negatives <= enclosure->first + enclosure->count &&
        (!enclosure->over.known || fmpq_cmp(over->shift, enclosure->over.point) > 0)) {
        ebi_fence_set(&enclosure->over, over->shift);
    }
}
