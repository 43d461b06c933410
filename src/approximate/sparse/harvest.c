/* From what is in sight of a shift to clusters. The pivots give the values their indices. */
#include "approximate/sparse/scan.h"
#include "approximate/sparse/sight.h"
#include "factor/sparse/layout.h"

enum {
    LEAST_ACCURACY = 8, /* of a cluster that is filed */
    CROWD = 24,         /* values that tie, past which counts alone cost less than their vectors */
    CROWD_OF_VECTORS = 256,
    APPROACH_BITS = 12 /* by which the next shift is nearer to a value that was not told apart */
};

typedef struct {
    ebi_search *search;
    ebi_sight sight;
    ebi_hidden hidden;
    mpfr_ptr guess;
} harvest;

/* log2 of the gap of the pairs first .. end - 1, over the operator's unit. */
static double find_gap(const ebi_sight *s, int side, slong first, slong end)
{
    const ebi_view *v = s->view + (side > 0);
    const ebi_view *other = s->view + (side < 0);
    const double facing = fmax(other->horizon, other->count > 0 ? other->pairs[0].mu : 0);
    const double beyond = fmax(v->horizon, end < v->count ? v->pairs[end].mu : 0);
    const double inner =
        1 / v->pairs[first].mu - 1 / (first > 0 ? v->pairs[first - 1].mu : -facing);
    const double outer = 1 / beyond - 1 / v->pairs[end - 1].mu;
    return log2(fmax(fmin(inner, outer), 0));
}

static double find_error(const ebi_sight *s, const ebi_ritz_pair *pairs, slong size)
{
    double most = 0;
    for (slong k = 0; k < size; k++) {
        const double mu = pairs[k].mu;
        most = fmax(most, (pairs[k].error + ebi_sight_noise(s, mu)) / (mu * mu));
    }
    return log2(most);
}

/* Files the pairs first .. end - 1 if they are wanted. Returns false if they are too blurred. */
static bool file(harvest *h, int side, slong first, slong end, const eb_ctx *ctx)
{
    ebi_search *s = h->search;
    const ebi_inverse *op = h->sight.lanczos.op;
    const ebi_ritz_pair *pairs = h->sight.view[side > 0].pairs + first;
    const slong size = end - first;
    const slong index = op->f->negatives + (side > 0 ? first : -end);
    const double gap = find_gap(&h->sight, side, first, end);
    const double accuracy = gap - find_error(&h->sight, pairs, size);
    if (ebi_search_missing_among(s, index, index + size) == 0) {
        return true;
    }
    if (!(accuracy >= LEAST_ACCURACY)) {
        return false;
    }
    const slong bits = ebi_max(FLINT_BITS - 1, op->b ? op->b->bits : 0);
    eb_mat x = ebi_mat_new(s->a->rows, size, ebi_form_field(&op->f->form), bits);
    eb_mat theta = ebi_mat_new(size, 1, EB_REAL, ebi_search_bits(s, ctx));
    for (slong j = 0; j < size; j++) {
        const ebi_ritz_pair *pair = pairs + (side > 0 ? j : size - 1 - j);
        ebi_inverse_restore(&x, j, ebi_lanczos_vector(&h->sight.lanczos, pair->column), op, ctx);
        ebi_inverse_value(theta.re + j, side * pair->mu, op);
    }
    ebi_cluster *cluster = ebi_search_add(s, index, &x, &theta, NULL, ctx);
    if (cluster) {
        cluster->gap = gap - (double)op->exponent;
        cluster->accuracy = accuracy;
        cluster->lost = (double)op->f->lost - log2(h->sight.top) - gap;
        cluster->raw = true;
    }
    eb_mat_clear(&x);
    eb_mat_clear(&theta);
    return true;
}

/* A shift just short of the value mu. */
static void approach(harvest *h, int side, double mu, double error)
{
    ebi_inverse_value(h->guess, side * (mu + fmax(error, ldexp(mu, -APPROACH_BITS))),
                      h->sight.lanczos.op);
}

static void harvest_side(harvest *h, int side, slong wanted, const eb_ctx *ctx)
{
    const ebi_sight *s = &h->sight;
    const ebi_view *v = s->view + (side > 0);
    slong first = 0;
    for (slong end = 1; first < ebi_min(v->count, v->total); first = end++) {
        while (end < v->count && ebi_sight_ties(s, v->pairs[end - 1].mu, v->pairs[end].mu)) {
            end++;
        }
        const double last = v->pairs[end - 1].mu;
        const bool whole =
            end - first < s->crowd && last > v->horizon && !ebi_sight_ties(s, last, v->horizon);
        if (!whole || !file(h, side, first, end, ctx)) {
            if (first < wanted) {
                h->hidden = whole        ? EBI_HIDDEN_BY_NOISE
                            : s->crowded ? EBI_HIDDEN_BY_CROWD
                                         : h->hidden;
                approach(h, side, fmax(v->pairs[first].mu, v->horizon), 0);
            }
            return;
        }
    }
    if (first < wanted && v->edge > v->horizon / 2) {
        approach(h, side, v->horizon, 2 * (v->horizon - v->edge));
    }
}

eb_status ebi_search_harvest(ebi_hidden *hidden, mpfr_ptr guess, ebi_search *s,
                             const ebi_shifted *f, slong first, slong stop, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong wanted[] = {ebi_max(f->negatives - first, 0), ebi_max(stop - f->negatives, 0)};
    ebi_inverse op = ebi_inverse_new(f, s->b_factor);
    harvest h = {s,
                 {{.op = &op, .seed = &s->seed},
                  ebi_min(s->vectors ? CROWD_OF_VECTORS : CROWD, ebi_min(s->most + 1, s->a->rows)),
                  ebi_layout_cost(s->layout),
                  .view = {{.total = f->negatives, .wanted = wanted[0]},
                           {.total = s->a->rows - f->negatives, .wanted = wanted[1]}}},
                 .guess = guess};
    mpfr_set_nan(guess);
    const eb_status status = ebi_sight_look(&h.sight, ctx);
    if (status == EB_OK) {
        harvest_side(&h, 1, wanted[1], ctx);
        harvest_side(&h, -1, wanted[0], ctx);
    }
    *hidden = h.hidden;
    ebi_sight_clear(&h.sight);
    ebi_inverse_clear(&op);
    ebi_stage(ctx, "lanczos", start);
    return status;
}
