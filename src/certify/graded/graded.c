/* docs/proofs.md, "Graded spectra", whose letters these are. B is A - shift I. */
#include "certify/graded/graded.h"

#include "certify/ball.h"
#include "matrix/scaled.h"

typedef struct {
    const ebi_graded_offer *offer;
    slong *half;     /* T = diag(2^half[j]) */
    eb_mat x, v, jv; /* nearly X; V; J V */
    mag_t x_error;   /* bounds |x - X| */
    mag_t n_defect;  /* nu, which bounds |X* X - I| */
    mag_t k_error;   /* bounds |K - V* J V| */
    mag_t k_defect;  /* eta */
    mag_t both_defects;
} certificate;

/* Whether the signs are signs, the values ascend and are not zero, and S B S cannot underflow. */
static bool is_well_formed(const ebi_graded_offer *offer)
{
    for (slong j = 0; j < offer->d->rows; j++) {
        mpfr_srcptr sign = offer->sign->re + j;
        mpfr_srcptr value = offer->d->re + j;
        if (!mpfr_regular_p(sign) || (mpfr_cmp_si(sign, 1) != 0 && mpfr_cmp_si(sign, -1) != 0) ||
            !mpfr_regular_p(value) || (j > 0 && mpfr_less_p(value, value - 1))) {
            return false;
        }
    }
    return ebi_scale_is_safe(offer->scale, offer->d->rows);
}

/* diag(2^-rows[i]) A diag(2^(power columns[j])), exactly, or else not finite. */
static eb_mat scaled(const eb_mat *a, const slong *rows, const slong *columns, slong power,
                     const eb_ctx *ctx)
{
    eb_mat out = ebi_mat_copy(a, a->bits, ctx);
    mpfr_clear_underflow();
    ebi_mat_scale_sides(&out, rows, -1, columns, power);
    if (mpfr_underflow_p()) {
        mpfr_set_nan(out.re);
    }
    return out;
}

/* J A, exactly. */
static eb_mat signed_rows(const eb_mat *a, const eb_mat *sign, const eb_ctx *ctx)
{
    eb_mat out = ebi_mat_copy(a, a->bits, ctx);
    eb_mat rows = ebi_mat_transposed(&out);
    ebi_mat_scale_columns(&rows, &rows, sign, ctx);
    return out;
}

/* Bounds |X* Y - H| for an X* Y that is Hermitian. */
static void bound_distance(mag_t out, const eb_mat *x, const eb_mat *y, const eb_mat *h,
                           eb_ctx *ctx)
{
    EBI_MAGS(no_slack);
    ebi_ball product = ebi_ball_hermitian_product(x, y, no_slack, ctx);
    ebi_bound_difference(out, &product.mid, h, ctx);
    mag_add(out, out, product.error.rounding);
    ebi_ball_clear(&product);
}

/* Bounds |E| = |S B S - G J G*|, by way of its transpose. */
static void bound_residual(mag_t out, const eb_exact *a, const ebi_graded_offer *offer, eb_ctx *ctx)
{
    const ebi_form form = {.a = a, .shift = offer->shift};
    eb_ctx fine = ebi_ctx_at(ctx, offer->bits);
    EBI_MAGS(rounding, radii);
    eb_mat b = ebi_mat_new_large(a->rows, a->cols, ebi_exact_field(a), fine.bits, ctx);
    ebi_form_round(&b, rounding, &form, offer->scale, ctx);
    ebi_form_bound_radii(radii, &form, offer->scale);
    const eb_mat b_transposed = ebi_mat_transposed(&b);
    const eb_mat g_transposed = ebi_mat_transposed(offer->g);
    eb_mat signed_g = signed_rows(&g_transposed, offer->sign, ctx);
    bound_distance(out, &g_transposed, &signed_g, &b_transposed, &fine);
    mag_add(out, out, rounding);
    mag_add(out, out, radii);
    eb_mat_clear(&signed_g);
    eb_mat_clear(&b);
}

/* out = x / (1 - y), which is infinite unless y < 1. */
static void divide_by_complement(mag_t out, const mag_t x, const mag_t y)
{
    EBI_MAGS(complement);
    ebi_mag_complement(complement, y);
    mag_div(out, x, complement);
}

/* |G^-1| <= |W| / (1 - |G W - I|). */
static void bound_inverse_directly(mag_t out, const ebi_graded_offer *offer, eb_ctx *ctx)
{
    const eb_mat *w = offer->inverse;
    EBI_MAGS(product_error, defect, w_norm);
    eb_mat product = ebi_mat_new_large(w->rows, w->cols, eb_mat_field(w), w->bits, ctx);
    ebi_mul_bounded(&product, product_error, EB_PLAIN, offer->g, EB_PLAIN, w, ctx);
    ebi_bound_difference(defect, &product, NULL, ctx);
    mag_add(defect, defect, product_error);
    eb_mat_bound_norm(w_norm, w);
    divide_by_complement(out, w_norm, defect);
    eb_mat_clear(&product);
}

/* G^-1 = V T^-1 X^-1 S^-1, and |X^-1| <= 1 / (1 - nu). */
static void bound_inverse_by_vectors(mag_t out, const certificate *c, const mag_t v_norm)
{
    slong least_half = WORD_MAX;
    slong least_scale = WORD_MAX;
    for (slong j = 0; j < c->v.cols; j++) {
        least_half = ebi_min(least_half, c->half[j]);
        least_scale = ebi_min(least_scale, c->offer->scale[j]);
    }
    divide_by_complement(out, v_norm, c->n_defect);
    mag_mul_2exp_si(out, out, -least_half - least_scale);
}

/* |K - V* J V| <= |V|^2 phi / (1 - phi), where phi = |E| |G^-1|^2. */
static void bound_k_error(certificate *c, const eb_exact *a, eb_ctx *ctx)
{
    EBI_MAGS(v_norm, inverse_norm, phi);
    eb_mat_bound_norm(v_norm, &c->v);
    if (c->offer->inverse->rows > 0) {
        bound_inverse_directly(inverse_norm, c->offer, ctx);
    } else {
        bound_inverse_by_vectors(inverse_norm, c, v_norm);
    }
    bound_residual(phi, a, c->offer, ctx);
    mag_mul(phi, phi, inverse_norm);
    mag_mul(phi, phi, inverse_norm);
    divide_by_complement(c->k_error, phi, phi);
    mag_mul(c->k_error, c->k_error, v_norm);
    mag_mul(c->k_error, c->k_error, v_norm);
    if (!mag_is_finite(inverse_norm)) {
        mag_inf(c->k_error); /* even if E is 0 */
    }
}

/* X = L Y at ctx->bits, and nu. The defects need only the length of Y. */
static void bound_n_defect(certificate *c, eb_ctx *ctx)
{
    const ebi_graded_offer *offer = c->offer;
    const eb_mat *y = offer->y;
    eb_ctx rough = ebi_ctx_at(ctx, y->bits);
    eb_mat l = scaled(offer->g, offer->scale, offer->size, -1, ctx);
    c->x = ebi_mat_new_large(y->rows, y->cols, eb_mat_field(y), ctx->bits, ctx);
    ebi_mul_bounded(&c->x, c->x_error, EB_PLAIN, &l, EB_PLAIN, y, ctx);
    eb_mat_clear(&l);
    ebi_ball n = ebi_ball_gramian(&(ebi_ball){c->x, .error.rounding = {*c->x_error}}, &rough);
    ebi_bound_difference(c->n_defect, &n.mid, NULL, ctx);
    mag_add(c->n_defect, c->n_defect, n.error.rounding);
    ebi_ball_clear(&n);
}

/* eta = 2 |K - T^2 / d|, as the entries of T^2 / |d| lie in (1/2, 4]. Those round by at most
 * 2^(2 - b). */
static void bound_k_defect(certificate *c, eb_ctx *ctx)
{
    const slong n = c->v.cols;
    eb_ctx rough = ebi_ctx_at(ctx, c->v.bits);
    eb_mat diagonal = ebi_mat_new_large(n, n, EB_REAL, rough.bits, ctx);
    for (slong j = 0; j < n; j++) {
        mpfr_ptr entry = eb_mat_re(&diagonal, j, j);
        mpfr_set_ui_2exp(entry, 1, 2 * c->half[j], MPFR_RNDN);
        mpfr_div(entry, entry, c->offer->d->re + j, MPFR_RNDN);
    }
    bound_distance(c->k_defect, &c->v, &c->jv, &diagonal, &rough);
    mag_add_ui_2exp_si(c->k_defect, c->k_defect, 1, 2 - rough.bits);
    mag_add(c->k_defect, c->k_defect, c->k_error);
    mag_mul_2exp_si(c->k_defect, c->k_defect, 1);
    eb_mat_clear(&diagonal);
}

/* The linear bound: within (eta + nu) / (1 - eta) of d(j), relatively. */
static void enclose_linearly(arb_t out, const certificate *c, slong j)
{
    EBI_MAGS(relative, size);
    ebi_arb_set_mpfr(out, c->offer->d->re + j);
    arb_get_mag(size, out);
    divide_by_complement(relative, c->both_defects, c->k_defect);
    mag_mul(arb_radref(out), size, relative);
}

/* Lowers `gap` to a lower bound on (high - low) / max(|low|, |high|). */
static void narrow_relative_gap(mag_t gap, const arb_t low, const arb_t high)
{
    EBI_MAGS(distance, low_size, high_size, larger);
    mag_inf(distance);
    ebi_narrow_gap(distance, low, high);
    arb_get_mag(low_size, low);
    arb_get_mag(high_size, high);
    mag_max(larger, low_size, high_size);
    mag_div_lower(distance, distance, larger);
    mag_min(gap, gap, distance);
}

/* The spread w and the leak w rho / (1 - rho) of the values first .. end - 1. */
static void bound_leak(mag_t leak, mag_t spread, const certificate *c, slong first, slong end)
{
    const eb_mat *d = c->offer->d;
    EBI_ARBS(lowest, highest, hull, neighbour);
    EBI_MAGS(gap, rho, largest, least);
    enclose_linearly(lowest, c, first);
    enclose_linearly(highest, c, end - 1);
    mag_one(gap);
    if (first > 0) {
        ebi_arb_set_mpfr(neighbour, d->re + first - 1);
        narrow_relative_gap(gap, neighbour, lowest);
    }
    if (end < d->rows) {
        ebi_arb_set_mpfr(neighbour, d->re + end);
        narrow_relative_gap(gap, highest, neighbour);
    }
    arb_union(hull, lowest, highest, MAG_BITS);
    arb_get_mag(largest, hull);
    arb_get_mag_lower(least, hull);
    mag_div(spread, largest, least);
    mag_div(rho, c->both_defects, gap);
    divide_by_complement(leak, rho, rho);
    mag_mul(leak, leak, spread);
}

/* The quadratic bound: |lambda K(j, j) / T(j)^2 - N(j, j)| <= w (eta + nu) leak. Narrows the ball
 * if it can. */
static void sharpen(arb_t value, const certificate *c, slong j, slong bits)
{
    const eb_mat x = ebi_mat_columns(&c->x, j, 1);
    const eb_mat v = ebi_mat_columns(&c->v, j, 1);
    const eb_mat jv = ebi_mat_columns(&c->jv, j, 1);
    EBI_ARBS(square, form, quotient);
    EBI_MAGS(leak, spread, coupling, square_error);
    bound_leak(leak, spread, c, j, j + 1);
    mag_mul(coupling, leak, spread);
    mag_mul(coupling, coupling, c->both_defects);
    /* The true column is shorter than 2, as nu < 1. */
    mag_add_ui(square_error, c->x_error, 4);
    mag_mul(square_error, square_error, c->x_error);
    ebi_mat_dot_real(square, &x, &x, bits);
    arb_add_error_mag(square, square_error);
    arb_add_error_mag(square, coupling);
    ebi_mat_dot_real(form, &v, &jv, bits);
    arb_add_error_mag(form, c->k_error);
    arb_div(quotient, square, form, bits);
    arb_mul_2exp_si(quotient, quotient, 2 * c->half[j]);
    if (arb_is_finite(quotient) && mag_cmp(arb_radref(quotient), arb_radref(value)) < 0) {
        arb_swap(value, quotient);
    }
}

/* The sine of the cluster's angle is at most sqrt(k) leak / (1 - nu). */
static void vector_radius(mag_t out, const certificate *c, slong first, slong end)
{
    ebi_group group = {0};
    EBI_MAGS(leak, spread, root, one);
    bound_leak(leak, spread, c, first, end);
    mag_set_ui(root, (ulong)(end - first));
    mag_sqrt(root, root);
    mag_mul(&group.radius, root, leak);
    mag_set(&group.defect, c->n_defect);
    mag_one(one);
    ebi_vector_radius(out, &group, one);
    mag_add(out, out, c->x_error);
    ebi_group_clear(&group);
}

/* Neighbours share a cluster if their linear bounds overlap, or with `coarse` if they tie. */
static bool are_joined(const certificate *c, slong j, bool coarse, const eb_ctx *ctx)
{
    EBI_ARBS(lower, upper);
    EBI_MAGS(no_norm);
    enclose_linearly(lower, c, j - 1);
    enclose_linearly(upper, c, j);
    return arb_overlaps(lower, upper) || (coarse && ebi_values_tie(lower, upper, no_norm, ctx));
}

static void enclose(ebi_enclosure *out, const certificate *c, ebi_certify_goal goal,
                    const eb_ctx *ctx)
{
    EBI_ARBS(shift);
    arb_set_fmpq(shift, c->offer->shift, ctx->bits);
    for (slong first = 0, end = 1; first < out->count; first = end++) {
        while (end < out->count && are_joined(c, end, goal == EBI_CERTIFY_COARSE, ctx)) {
            end++;
        }
        if (goal != EBI_CERTIFY_VALUES) {
            vector_radius(out->vector_radius + first, c, first, end);
        }
        for (slong j = first; j < end; j++) {
            enclose_linearly(out->values + j, c, j);
            sharpen(out->values + j, c, j, ctx->bits);
            arb_add(out->values + j, out->values + j, shift, ctx->bits);
            out->cluster[j] = first;
            mag_set(out->vector_radius + j, out->vector_radius + first);
        }
    }
}

void ebi_certify_graded(ebi_enclosure *out, eb_mat *x, const eb_exact *a,
                        const ebi_graded_offer *offer, ebi_certify_goal goal, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = a->rows;
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, 0, n);
    eb_mat_clear(x);
    if (!is_well_formed(offer)) {
        return;
    }
    certificate c = {.offer = offer, .half = ebi_alloc(n, sizeof(slong))};
    for (slong j = 0; j < n; j++) {
        c.half[j] = mpfr_get_exp(offer->d->re + j) / 2;
    }
    c.v = scaled(offer->y, offer->size, c.half, 1, ctx);
    c.jv = signed_rows(&c.v, offer->sign, ctx);
    bound_n_defect(&c, ctx);
    bound_k_error(&c, a, ctx);
    bound_k_defect(&c, ctx);
    mag_add(c.both_defects, c.n_defect, c.k_defect);
    if (mag_cmp_2exp_si(c.both_defects, -2) < 0) {
        enclose(out, &c, goal, ctx);
    }
    *x = c.x;
    eb_mat_clear(&c.v);
    eb_mat_clear(&c.jv);
    flint_free(c.half);
    mag_clear(c.x_error);
    mag_clear(c.n_defect);
    mag_clear(c.k_error);
    mag_clear(c.k_defect);
    mag_clear(c.both_defects);
    ebi_stage(ctx, "certify", start);
}
