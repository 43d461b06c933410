#include "certify/selection/proof.h"
#include "certify/selection/residuals.h"
#include "certify/selection/vectors.h"

typedef struct {
    const ebi_selection_claim *claim;
    ebi_residuals residuals;
    /* Balls for each mu, at 0 .. count - 1. At -1 and at count stand the fences. */
    arb_ptr mu;
    bool fenced[2];
    slong bits;
} certificate;

/* A lower bound on how far `point` is above every mu before position `first`, and below every one
 * from position `end` on. */
static void separation(mag_t gap, const certificate *c, slong first, slong end, const arb_t point)
{
    mag_inf(gap);
    if (first > 0 || c->fenced[0]) {
        ebi_narrow_gap(gap, c->mu + first - 1, point);
    }
    if (end < c->residuals.count || c->fenced[1]) {
        ebi_narrow_gap(gap, point, c->mu + end);
    }
}

/* The residual bound for the columns first .. end - 1: as many eigenvalues, at distinct indices,
 * lie within |R| / sigma_min of their d, in order. */
static void enclose_group(const certificate *c, slong first, slong end)
{
    EBI_MAGS(residual, defect, sigma, radius);
    ebi_mag_length(residual, c->residuals.norm + first, end - first);
    ebi_residuals_defect(defect, &c->residuals, first, end);
    ebi_mag_complement(sigma, defect);
    mag_sqrt_lower(sigma, sigma);
    mag_div(radius, residual, sigma);
    for (slong j = first; j < end; j++) {
        arb_set(c->mu + j, c->residuals.d + j);
        arb_add_error_mag(c->mu + j, radius);
    }
}

/* Merges groups until their intervals are disjoint; group[j] is the first column of j's. If they
 * then lie between the fences, they hold as many eigenvalues as there are, so each holds its own.
 */
static bool find_groups(slong *group, const certificate *c)
{
    const slong count = c->residuals.count;
    for (slong end = 1; end <= count; end++) {
        slong first = end - 1;
        enclose_group(c, first, end);
        while (first > 0 && !arb_lt(c->mu + first - 1, c->mu + first)) {
            first = group[first - 1];
            enclose_group(c, first, end);
        }
        for (slong j = first; j < end; j++) {
            group[j] = first;
        }
    }
    return _arb_vec_is_finite(c->mu, count) && (!c->fenced[0] || arb_lt(c->mu - 1, c->mu)) &&
           (!c->fenced[1] || arb_lt(c->mu + count - 1, c->mu + count));
}

/* The quadratic bound, for a group of one: |mu - quotient| <= |r|^2 / gap. */
static void sharpen(const certificate *c, slong j)
{
    EBI_ARBS(ball);
    EBI_MAGS(gap, distance);
    separation(gap, c, j, j + 1, c->residuals.quotient + j);
    mag_mul(distance, c->residuals.norm + j, c->residuals.norm + j);
    mag_div(distance, distance, gap);
    arb_set(ball, c->residuals.quotient + j);
    arb_add_error_mag(ball, distance);
    if (arb_is_finite(ball) && mag_cmp(arb_radref(ball), arb_radref(c->mu + j)) < 0) {
        arb_swap(c->mu + j, ball);
    }
}

/* Bounds the length in B of a vector whose length in G is 1: the root of the largest |mu|. */
static void bound_stretch(mag_t out, const certificate *c, const eb_ctx *ctx)
{
    const ebi_inertia_proof *metric = c->claim->metric;
    const eb_exact *b = c->claim->fencing.b;
    if (!metric) {
        mag_one(out);
        return;
    }
    if (!c->fenced[metric->form.negated]) {
        arb_get_mag(out, c->mu + (metric->form.negated ? c->residuals.count - 1 : 0));
    } else { /* |S B S| / beta; the identity is 0 - (-1) I */
        const slong n = c->claim->x->rows;
        const eb_exact zero = {n, n, .start = ebi_alloc(n + 1, sizeof(slong))};
        const ebi_form form = {&zero, b, .shift = &(fmpq){-1, 1}};
        eb_mat scaled = ebi_mat_new(n, n, ebi_form_field(&form), MAG_BITS);
        EBI_MAGS(rounding, radii);
        ebi_form_round(&scaled, rounding, &form, metric->scale, ctx);
        ebi_form_bound_radii(radii, &form, metric->scale);
        eb_mat_bound_norm(out, &scaled);
        mag_add(out, out, rounding);
        mag_add(out, out, radii);
        mag_div(out, out, metric->clearance);
        eb_mat_clear(&scaled);
        flint_free(zero.start);
    }
    mag_sqrt(out, out);
}

/* Bounds an entry of a vector whose length in B is 1: max S / sqrt(beta). */
static void bound_entry(mag_t out, const ebi_fencing *fencing)
{
    mag_one(out);
    if (fencing->b) {
        slong largest = WORD_MIN;
        for (slong i = 0; i < fencing->b->rows; i++) {
            largest = ebi_max(largest, fencing->b_definite->scale[i]);
        }
        mag_rsqrt(out, fencing->b_definite->clearance);
        mag_mul_2exp_si(out, out, largest);
    }
}

/* Bounds |X* B X - I| for the columns first .. end - 1 as they were given. */
static void bound_b_defect(mag_t out, const certificate *c, slong first, slong end)
{
    EBI_MAGS(size, squares);
    acb_t inner;
    acb_init(inner);
    for (slong j = first; j < end; j++) {
        for (slong i = first; i < end; i++) {
            ebi_vectors_inner(inner, ebi_vector(c->residuals.x, i), ebi_vector(c->residuals.bx, j),
                              c->claim->x->rows, c->bits);
            acb_sub_ui(inner, inner, i == j, c->bits);
            acb_get_mag(size, inner);
            mag_addmul(squares, size, size);
        }
    }
    mag_sqrt(out, squares);
    acb_clear(inner);
}

/* In B's norm the cluster's columns are within s of its invariant subspace, and so within
 * s + defect + s^2 of an orthonormal basis of it. */
static void bound_cluster(mag_t out, const certificate *c, slong first, slong end,
                          const mag_t stretch)
{
    EBI_MAGS(gap, outside, s_squared, s, defect);
    for (slong j = first; j < end; j++) {
        separation(gap, c, first, end, c->residuals.d + j);
        mag_div(outside, c->residuals.norm + j, gap);
        mag_mul(outside, outside, c->residuals.length + j);
        mag_mul(outside, outside, stretch);
        mag_addmul(s_squared, outside, outside);
    }
    mag_sqrt(s, s_squared);
    bound_b_defect(defect, c, first, end);
    mag_add(out, s, s_squared);
    mag_add(out, out, defect);
}

static void certify_vectors(ebi_enclosure *out, const certificate *c, const eb_ctx *ctx)
{
    EBI_MAGS(stretch, entry, distance);
    bound_stretch(stretch, c, ctx);
    bound_entry(entry, &c->claim->fencing);
    for (slong first = 0, end = 0; first < out->count; first = end) {
        end = ebi_enclosure_cluster_end(out, out->first + first + 1) - out->first;
        bound_cluster(distance, c, first, end, stretch);
        for (slong j = first; j < end; j++) {
            mag_mul(out->vector_radius + j, distance, entry);
        }
    }
}

static void set_values(ebi_enclosure *out, const certificate *c, const slong *group,
                       const mag_t tie_norm, const eb_ctx *ctx)
{
    for (slong j = 0; j < out->count; j++) {
        if (group[j] == j && (j + 1 == out->count || group[j + 1] != j)) {
            sharpen(c, j);
        }
        ebi_metric_backward(out->values + j, c->mu + j, c->claim->metric, c->bits);
        const bool joined =
            j > 0 && (group[j] != j || ebi_values_join(out, out->first + j, tie_norm, ctx));
        out->cluster[j] = joined ? out->cluster[j - 1] : out->first + j;
    }
}

/* Whether the claim is of the shape that the theorems take. */
static bool is_well_formed(const ebi_selection_claim *claim, slong count)
{
    const ebi_inertia_proof *metric = claim->metric;
    bool ascending = count > 0 && claim->x->cols == count && claim->theta->rows == count;
    for (slong j = 1; ascending && j < count; j++) {
        ascending =
            mpfr_lessequal_p(eb_mat_re(claim->theta, j - 1, 0), eb_mat_re(claim->theta, j, 0));
    }
    return ascending && ebi_scale_is_safe(claim->scale, claim->x->rows) &&
           (!metric || (ebi_proves_definite(metric) && metric->form.a == claim->fencing.a &&
                        metric->form.b == claim->fencing.b));
}

static void set_fence(certificate *c, int side, const ebi_fence *fence, bool has_neighbours)
{
    EBI_ARBS(point);
    c->fenced[side] = has_neighbours;
    if (has_neighbours) {
        arb_set_fmpq(point, fence->point, 2 * c->bits);
        ebi_metric_forward(c->mu + (side ? c->residuals.count : -1), point, c->claim->metric,
                           c->bits);
    }
}

/* No bound rests on this. */
static slong estimate_excess(const certificate *c)
{
    EBI_MAGS(room, ratio, worst);
    for (slong j = 0; j < c->residuals.count; j++) {
        separation(room, c, 0, c->residuals.count, c->residuals.d + j);
        mag_div(ratio, c->residuals.norm + j, room);
        mag_max(worst, worst, ratio);
    }
    return mag_is_special(worst) || mag_cmp_2exp_si(worst, EB_MAX_BITS) > 0
               ? 0
               : ebi_max(fmpz_get_si(MAG_EXPREF(worst)), 0);
}

slong ebi_certify_selection(ebi_enclosure *out, const ebi_selection_claim *claim,
                            ebi_certify_goal goal, const mag_t norm, eb_ctx *ctx)
{
    if (!ebi_fence_in(out, &claim->fencing) || !is_well_formed(claim, out->count)) {
        return 0;
    }
    const double start = ebi_now();
    const slong count = out->count;
    arb_ptr balls = ebi_arb_vec(count + 2);
    slong *group = ebi_alloc(count, sizeof *group);
    certificate c = {.claim = claim, .mu = balls + 1, .bits = ctx->bits};
    ebi_residuals_init(&c.residuals, claim, ctx);
    set_fence(&c, 0, &out->under, out->first > 0);
    set_fence(&c, 1, &out->over, out->first + count < claim->x->rows);
    const bool proved = find_groups(group, &c);
    const slong excess = proved ? 0 : estimate_excess(&c);
    if (proved) {
        set_values(out, &c, group, goal == EBI_CERTIFY_COARSE ? norm : NULL, ctx);
        if (goal != EBI_CERTIFY_VALUES) {
            certify_vectors(out, &c, ctx);
        }
    }
    ebi_residuals_clear(&c.residuals);
    flint_free(group);
    _arb_vec_clear(balls, count + 2);
    ebi_stage(ctx, "certify", start);
    return excess;
}
