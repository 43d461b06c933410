#include "certify/dense/eigen.h"

/* Enough for sigma_min, which only scales a radius. */
enum { FEW_BITS = 48 };

typedef struct {
    ebi_residual residual;
    const eb_mat *x;
    mag_srcptr a_error;
    ebi_group *groups;
    slong count;
    slong bits;
} certificate;

/* A lower bound on the distance from the ball `left` to the eigenvalues below group g, and from
 * `right` to those above it. */
static void separation(mag_t out, const certificate *c, slong g, const arb_t left,
                       const arb_t right)
{
    mag_t distance;
    mag_init(distance);
    mag_inf(out);
    if (g > 0) {
        ebi_group_distance(out, c->groups + g - 1, &c->residual.d, left);
    }
    if (g + 1 < c->count) {
        ebi_group_distance(distance, c->groups + g + 1, &c->residual.d, right);
        mag_min(out, out, distance);
    }
    mag_clear(distance);
}

/* docs/proofs.md, "Quadratic bound". Narrows the ball of a group of one, if it can. */
static void sharpen(arb_t value, const certificate *c, slong g)
{
    const ebi_residual *residual = &c->residual;
    const slong j = c->groups[g].first;
    const eb_mat x = ebi_mat_columns(c->x, j, 1);
    const eb_mat r = ebi_mat_columns(&residual->r, j, 1);
    arb_ptr quotient = ebi_arb_vec(2);
    arb_ptr span = quotient + 1;
    mag_ptr term = ebi_mag_vec(2);

    /* The Rayleigh quotient is d + x* r / |x|^2. */
    ebi_mat_dot_real(quotient, &x, &r, ebi_min(c->bits, c->x->bits + FEW_BITS));
    arb_get_mag(term, residual->square + j);
    mag_sqrt(term, term);
    mag_mul(term, term, residual->slack + j);
    arb_add_error_mag(quotient, term);
    arb_div(quotient, quotient, residual->square + j, c->bits);
    arb_add_arf(quotient, quotient, arb_midref(value), c->bits + 8);

    /* With d inside it too, a span that misses both neighbours lies between them. */
    arb_set_arf(span, arb_midref(value));
    arb_union(span, span, quotient, c->bits + 8);
    separation(term, c, g, span, span);
    arb_get_mag_lower(term + 1, residual->square + j);
    if (!mag_is_zero(term) && !mag_is_zero(term + 1)) {
        mag_mul_lower(term, term, term + 1);
        mag_mul(term + 1, residual->norm + j, residual->norm + j);
        mag_div(term, term + 1, term);
        mag_add(term, term, c->a_error);
        arb_add_error_mag(quotient, term);
        if (arb_is_finite(quotient) && mag_cmp(arb_radref(quotient), arb_radref(value)) < 0) {
            arb_swap(value, quotient);
        }
    }
    _arb_vec_clear(quotient, 2);
    _mag_vec_clear(term, 2);
}

/* Whether the residual is so far above the rounding errors that the quadratic bound can gain. */
static bool worth_sharpening(const ebi_residual *residual, slong j)
{
    mag_t floor;
    mag_init(floor);
    mag_mul_2exp_si(floor, residual->slack + j, 4);
    const bool result = mag_cmp(residual->norm + j, floor) > 0;
    mag_clear(floor);
    return result;
}

static void enclose_values(ebi_enclosure *out, const certificate *c, const eb_ctx *ctx)
{
    const int threads = ebi_threads_for(ctx, out->count * out->count, c->bits);
#pragma omp parallel for num_threads(threads) if (threads > 1)
    for (slong g = 0; g < c->count; g++) {
        const ebi_group *group = c->groups + g;
        for (slong j = group->first; j < group->end; j++) {
            ebi_arb_set_mpfr(out->values + j, c->residual.d.re + j);
            arb_add_error_mag(out->values + j, &group->radius);
        }
        if (group->end == group->first + 1 && worth_sharpening(&c->residual, group->first)) {
            sharpen(out->values + group->first, c, g);
        }
    }
}

/* docs/proofs.md, "Vectors": sqrt(2) |R| / (gap sigma_min) + |X* X - I|. The error of A adds
 * a_error |X| to |R|, and `radius` holds it once, so the ratio |X| / sigma_min is still owed. */
void ebi_vector_radius(mag_t out, const ebi_group *group, const mag_t gap)
{
    mag_t term;
    mag_init(term);
    /* |X| / sigma_min <= sqrt((1 + defect) / (1 - defect)) <= 1 / (1 - defect). */
    mag_one(term);
    mag_sub_lower(term, term, &group->defect);
    if (mag_is_zero(gap) || mag_is_zero(term) || mag_is_inf(&group->radius)) {
        mag_inf(out);
    } else {
        mag_mul_lower(term, gap, term);
        mag_div(out, &group->radius, term);
        mag_set_ui_2exp_si(term, 363, -8); /* above sqrt(2) */
        mag_mul(out, out, term);
        mag_add(out, out, &group->defect);
    }
    mag_clear(term);
}

static void vector_radius(mag_t out, const certificate *c, slong g)
{
    const ebi_group *group = c->groups + g;
    arb_ptr ends = ebi_arb_vec(2);
    mag_t gap;
    mag_init(gap);
    ebi_arb_set_mpfr(ends, c->residual.d.re + group->first);
    ebi_arb_set_mpfr(ends + 1, c->residual.d.re + group->end - 1);
    separation(gap, c, g, ends, ends + 1);
    ebi_vector_radius(out, group, gap);
    _arb_vec_clear(ends, 2);
    mag_clear(gap);
}

/* tie[j]: values j - 1 and j are closer than the goal's tolerance. NULL if there is no tie that
 * the groups lack. */
static bool *find_ties(const ebi_enclosure *enclosure, const certificate *c, const eb_ctx *ctx)
{
    const slong n = enclosure->count;
    bool *tie = ebi_alloc(n, sizeof *tie);
    bool any = false;
    mag_ptr size = ebi_mag_vec(2);
    arb_get_mag_lower(size, enclosure->values);
    arb_get_mag_lower(size + 1, enclosure->values + n - 1);
    mag_max(size, size, size + 1);
    for (slong g = 1; g < c->count; g++) {
        const slong j = c->groups[g].first;
        tie[j] = ebi_values_tie(enclosure->values + j - 1, enclosure->values + j, size, ctx);
        any = any || tie[j];
    }
    _mag_vec_clear(size, 2);
    if (!any) {
        flint_free(tie);
    }
    return any ? tie : NULL;
}

void ebi_certify_pairs(ebi_enclosure *out, const eb_mat *a, const mag_t a_error, const eb_mat *d,
                       eb_mat *x, ebi_certify_goal goal, eb_ctx *ctx)
{
    const double start = ebi_now();
    const bool vectors = goal != EBI_CERTIFY_VALUES;
    const slong defect_bits = vectors ? ctx->bits : FEW_BITS;
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, 0, a->rows);
    certificate c = {.x = x, .a_error = a_error, .bits = ctx->bits};
    ebi_residual_init(&c.residual, a, d, x,
                      vectors ? ctx->bits : ebi_min(ctx->bits, x->bits + FEW_BITS), ctx);
    c.count = ebi_find_groups(&c.groups, &c.residual, x, a_error, NULL, defect_bits, ctx);
    enclose_values(out, &c, ctx);

    bool *tie = goal == EBI_CERTIFY_COARSE && c.count > 1 ? find_ties(out, &c, ctx) : NULL;
    if (tie) {
        ebi_groups_free(c.groups, c.count);
        c.count = ebi_find_groups(&c.groups, &c.residual, x, a_error, tie, defect_bits, ctx);
        flint_free(tie);
    }
    for (slong g = 0; g < c.count; g++) {
        const slong first = c.groups[g].first;
        if (vectors) {
            vector_radius(out->vector_radius + first, &c, g);
        }
        for (slong j = first; j < c.groups[g].end; j++) {
            out->cluster[j] = first;
            mag_set(out->vector_radius + j, out->vector_radius + first);
        }
    }
    ebi_groups_free(c.groups, c.count);
    ebi_residual_clear(&c.residual);
    ebi_stage(ctx, "certify", start);
}
