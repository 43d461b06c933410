#include "certify/dense/eigen.h"

typedef struct {
    ebi_residual residual;
    mag_srcptr a_error;
    ebi_group *groups;
    slong count;
    slong bits;
} certificate;

/* A lower bound on how far `low` is above the eigenvalues before group g, and `high` below those
 * after it. */
static void separation(mag_t gap, const certificate *c, slong g, const arb_t low, const arb_t high)
{
    EBI_ARBS(below, above);
    mag_inf(gap);
    if (g > 0) {
        ebi_group_top(below, c->groups + g - 1, &c->residual.d);
        ebi_narrow_gap(gap, below, low);
    }
    if (g + 1 < c->count) {
        ebi_group_bottom(above, c->groups + g + 1, &c->residual.d);
        ebi_narrow_gap(gap, high, above);
    }
}

/* Encloses the Rayleigh quotient d + x* r / |x|^2 of column j. */
static void rayleigh_quotient(arb_t theta, const certificate *c, slong j)
{
    const ebi_residual *residual = &c->residual;
    EBI_ARBS(d);
    arb_div(theta, residual->dot + j, residual->square + j, c->bits);
    ebi_arb_set_mpfr(d, residual->d.re + j);
    arb_add(theta, theta, d, c->bits + 8);
}

/* docs/proofs.md, "Quadratic bound": |lambda - theta| <= |r|^2 / (gap |x|^2). Narrows the ball of a
 * group of one, if it can. */
static void sharpen(arb_t value, const certificate *c, slong g)
{
    const slong j = c->groups[g].first;
    mag_srcptr residual = c->residual.norm + j;
    EBI_ARBS(theta);
    EBI_MAGS(gap, square, denominator, distance);
    rayleigh_quotient(theta, c, j);
    separation(gap, c, g, theta, theta);
    arb_get_mag_lower(square, c->residual.square + j);
    mag_mul_lower(denominator, gap, square);
    mag_mul(distance, residual, residual);
    mag_div(distance, distance, denominator);
    arb_add_error_mag(theta, distance);
    arb_add_error_mag(theta, c->a_error);
    if (arb_is_finite(theta) && mag_cmp(arb_radref(theta), arb_radref(value)) < 0) {
        arb_swap(value, theta);
    }
}

static void enclose_values(ebi_enclosure *out, const certificate *c)
{
    for (slong g = 0; g < c->count; g++) {
        const ebi_group *group = c->groups + g;
        for (slong j = group->first; j < group->end; j++) {
            ebi_arb_set_mpfr(out->values + j, c->residual.d.re + j);
            arb_add_error_mag(out->values + j, &group->radius);
        }
        if (group->end == group->first + 1 && arb_is_finite(c->residual.dot + group->first)) {
            sharpen(out->values + group->first, c, g);
        }
    }
}

/* docs/proofs.md, "Vectors": sqrt(2) |R| / (gap sigma_min) + |X* X - I|. The error of A adds
 * a_error |X| to |R|, and `radius` holds it once, so the ratio |X| / sigma_min is still owed. */
void ebi_vector_radius(mag_t out, const ebi_group *group, const mag_t gap)
{
    EBI_MAGS(margin, denominator, sine, root_two);
    /* |X| / sigma_min <= sqrt((1 + defect) / (1 - defect)) <= 1 / (1 - defect). */
    ebi_mag_complement(margin, &group->defect);
    mag_mul_lower(denominator, gap, margin);
    mag_div(sine, &group->radius, denominator);
    mag_set_ui_2exp_si(root_two, 363, -8);
    mag_mul(out, sine, root_two);
    mag_add(out, out, &group->defect);
}

static void vector_radius(mag_t out, const certificate *c, slong g)
{
    const ebi_group *group = c->groups + g;
    EBI_ARBS(least, greatest);
    EBI_MAGS(gap);
    ebi_arb_set_mpfr(least, c->residual.d.re + group->first);
    ebi_arb_set_mpfr(greatest, c->residual.d.re + group->end - 1);
    separation(gap, c, g, least, greatest);
    ebi_vector_radius(out, group, gap);
}

/* tie[j]: values j - 1 and j are closer than the goal's tolerance. NULL if there is no tie that
 * the groups lack. */
static bool *find_ties(const ebi_enclosure *enclosure, const certificate *c, const eb_ctx *ctx)
{
    const slong n = enclosure->count;
    bool *tie = ebi_alloc(n, sizeof *tie);
    bool any = false;
    EBI_MAGS(lowest, highest, norm);
    arb_get_mag_lower(lowest, enclosure->values);
    arb_get_mag_lower(highest, enclosure->values + n - 1);
    mag_max(norm, lowest, highest);
    for (slong g = 1; g < c->count; g++) {
        const slong j = c->groups[g].first;
        tie[j] = ebi_values_tie(enclosure->values + j - 1, enclosure->values + j, norm, ctx);
        any = any || tie[j];
    }
    if (!any) {
        flint_free(tie);
    }
    return any ? tie : NULL;
}

void ebi_certify_pairs(ebi_enclosure *out, const eb_mat *a, const mag_t a_error,
                       const ebi_images *b, const eb_mat *d, eb_mat *x, ebi_certify_goal goal,
                       eb_ctx *ctx)
{
    const double start = ebi_now();
    const bool vectors = goal != EBI_CERTIFY_VALUES;
    const slong defect_bits = vectors ? ctx->bits : EBI_FEW_BITS;
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, 0, a->rows);
    certificate c = {.a_error = a_error, .bits = ctx->bits};
    ebi_residual_init(&c.residual, a, b, d, x,
                      vectors ? ctx->bits : ebi_min(ctx->bits, x->bits + EBI_FEW_BITS), ctx);
    c.count = ebi_find_groups(&c.groups, &c.residual, x, a_error, NULL, defect_bits, ctx);
    enclose_values(out, &c);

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
