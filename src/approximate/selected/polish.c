/* From clusters that are told apart to clusters at their target. */
#include "approximate/selected/search.h"
#include "factor/sparse/layout.h"

enum {
    SHIFT_STEPS = 5,  /* a shift is meant to reach the target in so many steps */
    LEAST_RATE = 32,  /* and to gain so many bits in each, if the cluster's accuracy allows */
    NARROW_BITS = 16, /* a cluster is split unless it is this much narrower than its gap */
    MOST_SHIFTS = 24,
    HELD_UP_BITS = 6,
    DOUBLES_RATE = 49, /* less the lost bits: what sparse factors in doubles gain in a step */
    DOUBLES_LEAST = 6, /* the least rate that is worth steps */
    DOUBLES_SHIFTS = 2
};

static double shortfall(const ebi_search *s, const ebi_cluster *cluster)
{
    return ebi_search_target(s, cluster->theta.rows) - cluster->accuracy;
}

/* A block of the clusters' vectors, under the operator's scale; cluster[j] is that of column j. */
static ebi_block gather(const ebi_search *s, ebi_cluster *const *cluster, slong size, eb_ctx *ctx)
{
    eb_mat x = ebi_mat_new(s->a->rows, size, eb_mat_field(&cluster[0]->x), ctx->bits);
    for (slong j = 0; j < size; j += cluster[j]->x.cols) {
        eb_mat columns = ebi_mat_columns(&x, j, cluster[j]->x.cols);
        ebi_mat_set(&columns, &cluster[j]->x, ctx);
    }
    ebi_mat_scale_rows(&x, s->op.scale, -1);
    return ebi_block_from(x, &s->op, ctx);
}

static void scatter(const ebi_search *s, ebi_cluster *const *cluster, const ebi_block *block,
                    const eb_ctx *ctx)
{
    for (slong j = 0; j < block->x.cols; j += cluster[j]->x.cols) {
        const ebi_block part = ebi_block_columns(block, j, cluster[j]->x.cols);
        ebi_cluster_take(cluster[j], &part, s->op.scale, ctx);
    }
}

static bool ritz_each(ebi_block *block, ebi_cluster *const *cluster, eb_ctx *ctx)
{
    bool whole = true;
    for (slong j = 0; j < block->x.cols && whole; j += cluster[j]->x.cols) {
        ebi_block part = ebi_block_columns(block, j, cluster[j]->x.cols);
        whole = ebi_block_ritz(&part, ctx) == part.x.cols;
    }
    return whole;
}

/* Sets the accuracies, and returns the largest shortfall. */
static double record(const ebi_search *s, ebi_cluster *const *cluster, const ebi_correction *c)
{
    double most = -HUGE_VAL;
    for (slong j = 0; j < c->z.cols; j++) {
        const bool leads = j == 0 || cluster[j - 1] != cluster[j];
        cluster[j]->accuracy = fmin(leads ? (double)c->r.bits : cluster[j]->accuracy, -c->error[j]);
        most = fmax(most, shortfall(s, cluster[j]));
    }
    return most;
}

/* Corrects the clusters together, until they reach their targets or gain no more. In sparse storage
 * Rayleigh-Ritz costs more than the rest of a step, so it waits until the end, or until the columns
 * of a cluster hold each other up. */
static eb_status iterate(ebi_search *s, ebi_cluster *const *cluster, slong size,
                         ebi_corrector corrector, const void *data, slong steps, eb_ctx *ctx)
{
    ebi_block block = gather(s, cluster, size, ctx);
    eb_status status = EB_OK;
    double before = HUGE_VAL;
    bool ritz = !s->layout;
    for (bool more = true; more && status == EB_OK; steps--) {
        if (!ritz) {
            ebi_block_quotients(&block);
        } else if (!ritz_each(&block, cluster, ctx)) {
            status = EB_NOT_REACHED;
            break;
        }
        ebi_correction c = ebi_correction_new(&block, &s->op, corrector, data, ctx);
        const double lacking = record(s, cluster, &c);
        const bool held_up =
            !ritz && size > 1 && lacking > 0 &&
            (cluster[0]->accuracy < HELD_UP_BITS || lacking > before - HELD_UP_BITS);
        more = held_up || (lacking > 0 && lacking < before - 1 && steps > 0);
        before = held_up ? HUGE_VAL : lacking;
        ritz = ritz || held_up;
        steps += held_up;
        if (more && !held_up) {
            ebi_block_correct(&block, &c, &s->op, ctx);
        }
        ebi_correction_clear(&c);
        status = ebi_poll(ctx, "polish", fmin(fmax(1 - lacking / (double)s->goal_bits, 0), 1));
    }
    if (status == EB_OK && !ritz && (size > 1 || s->vectors) && !ritz_each(&block, cluster, ctx)) {
        status = EB_NOT_REACHED;
    }
    scatter(s, cluster, &block, ctx);
    ebi_block_clear(&block);
    return status;
}

/* A step costs n^2 products of a long number by a short one. A shift costs n^3 / 6 of long ones. */
static slong affordable_steps(slong n)
{
    return 16 + n / 2;
}

static eb_status polish_started(ebi_search *s, eb_ctx *ctx)
{
    const slong steps = affordable_steps(s->a->rows);
    ebi_cluster **cluster = ebi_alloc(s->a->rows, sizeof(ebi_cluster *));
    slong size = 0;
    for (slong i = s->owner[s->first]->first; i < ebi_cluster_stop(s->owner[s->stop - 1]); i++) {
        ebi_cluster *own = s->owner[i];
        if (own->started && (own->raw || shortfall(s, own) > 0) &&
            shortfall(s, own) < (double)steps * ebi_start_rate(s, own)) {
            cluster[size++] = own;
        }
    }
    eb_ctx working;
    eb_status status =
        size > 0 ? ebi_search_enter(&working, s, s->b_factor ? s->b_factor->scale : NULL, ctx)
                 : EB_OK;
    if (size > 0 && status == EB_OK) {
        const ebi_start_data data = {s, cluster};
        status = iterate(s, cluster, size, ebi_correct_by_start, &data, steps, &working);
    }
    flint_free(cluster);
    return status;
}

/* Splits off the leading part of a cluster, at the first wide gap that its accuracy makes sure of.
 * Returns whether there was one. */
static bool split(ebi_search *s, ebi_cluster *whole, const eb_ctx *ctx)
{
    const slong size = whole->theta.rows;
    for (slong j = 1; j < size; j++) {
        const double gap = ebi_log2_distance(whole->theta.re + j, whole->theta.re + j - 1);
        if (gap > whole->gap - fmin(NARROW_BITS, whole->accuracy - 4)) {
            memset(s->owner + whole->first, 0, (size_t)size * sizeof(ebi_cluster *));
            for (int side = 0; side < 2; side++) {
                const eb_mat x = ebi_mat_columns(&whole->x, side ? j : 0, side ? size - j : j);
                const eb_mat theta = eb_mat_view(&whole->theta, side ? j : 0, 0, x.cols, 1);
                ebi_cluster *part =
                    ebi_search_add(s, whole->first + side * j, &x, &theta, NULL, ctx);
                part->raw = whole->raw;
                part->lost = whole->lost + fmax(whole->gap - gap, 0);
                part->gap = fmin(whole->gap, gap);
                part->accuracy = whole->accuracy - (whole->gap - part->gap);
            }
            ebi_search_drop(s, whole);
            return true;
        }
    }
    return false;
}

/* Whether the further steps that sparse factors in doubles take cost less than factors on MPFR. */
static bool doubles_pay(const ebi_search *s, const ebi_cluster *cluster)
{
    enum { PASSES = 12 }; /* of a step over its vectors */
    const double rate = DOUBLES_RATE - cluster->lost;
    const double size = (double)cluster->theta.rows;
    const double step = size * (double)(ebi_exact_entries(s->a) + PASSES * s->a->rows);
    const double precise = s->layout->work + SHIFT_STEPS * (step + 2 * size * s->layout->fill);
    return rate >= DOUBLES_LEAST && shortfall(s, cluster) / rate * step <= precise;
}

/* A shift at 2^-rate of the gap gains `rate` bits a step. It must stay clear of the value's own
 * error, which has twice the bits of the vector, and of the cluster's width. */
static eb_status polish_by_shift(ebi_search *s, ebi_cluster *cluster, bool doubles, eb_ctx *ctx)
{
    const slong size = cluster->theta.rows;
    const double width = ebi_log2_distance(cluster->theta.re + size - 1, cluster->theta.re);
    const double wish = doubles ? DOUBLES_RATE - cluster->lost
                                : fmax(shortfall(s, cluster) / SHIFT_STEPS, LEAST_RATE);
    const double known = cluster->raw ? cluster->accuracy : 2 * cluster->accuracy;
    const double rate = fmax(fmin(fmin(wish, known - 4), cluster->gap - width), 3);
    eb_mat shift = ebi_mat_new(1, 1, EB_REAL, ebi_search_bits(s, ctx));
    ebi_step_aside(shift.re, cluster->theta.re, -1, cluster->gap - rate);
    ebi_cluster **owners = s->owner + cluster->first;
    ebi_shifted *f = NULL;
    eb_ctx working;
    s->lost_lately = s->layout ? ebi_max((slong)cluster->lost, 0) : s->lost_lately;
    /* In doubles, the shift may be as near as the error of the factors. */
    const slong spare = doubles ? DOUBLES_LEAST - (slong)rate : LEAST_RATE;
    eb_status status = ebi_search_factor(&f, s, shift.re, 0, (slong)rate, spare, ctx);
    if (status == EB_OK) {
        status = ebi_search_enter(&working, s, f->scale, ctx);
    }
    if (status == EB_OK) {
        /* A rate that the accuracy held back is better replaced soon. */
        const slong steps = doubles ? (slong)(2 * shortfall(s, cluster) / fmax(wish, rate)) + 3
                            : rate < LEAST_RATE && size == 1 ? 2
                                                             : SHIFT_STEPS + 1;
        status = iterate(s, owners, size, ebi_correct_by_shift, f, steps, &working);
    }
    ebi_shifted_free(f);
    eb_mat_clear(&shift);
    return status;
}

/* A cluster that gains no more is left as it is; the certificate will say what that is worth. */
eb_status ebi_search_polish(ebi_search *s, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_status status = ebi_search_lift(s, ctx);
    status = status == EB_OK ? polish_started(s, ctx) : status;
    for (slong i = s->first; i < s->stop && status == EB_OK; i = ebi_cluster_stop(s->owner[i])) {
        for (int shifts = 0; shifts < MOST_SHIFTS && status == EB_OK; shifts++) {
            while (shortfall(s, s->owner[i]) > 0 && split(s, s->owner[i], ctx)) {
            }
            const double before = s->owner[i]->accuracy;
            if (shortfall(s, s->owner[i]) <= 0 && !(s->layout && s->owner[i]->raw)) {
                break;
            }
            const bool doubles =
                s->layout && shifts < DOUBLES_SHIFTS && doubles_pay(s, s->owner[i]);
            status = polish_by_shift(s, s->owner[i], doubles, ctx);
            if (shifts > 0 && !doubles && s->owner[i]->accuracy < before + 2) {
                break;
            }
        }
    }
    ebi_stage(ctx, "polish", start);
    return status;
}
