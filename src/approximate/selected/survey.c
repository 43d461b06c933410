/* Inverse iteration on a block of random vectors at one shift. It converges to the eigenvalues that
 * are nearest to the shift, and the count of negative pivots gives them their indices. */
#include "approximate/selected/search.h"

#include "multiply/multiply.h"

enum {
    SETTLED_BITS = 4, /* of a column that is taken to approach one eigenvalue, or a cluster */
    APART_BITS = 3,   /* by which a gap must exceed the errors beside it */
    FAR_BITS = 8,     /* by which all else is further off, once a column was dropped as dependent */
    LEAST_STEPS = 3,  /* before slow progress ends the survey */
    MOST_STEPS = 24
};

/* What the latest correction says of a column. Sizes are logarithms. */
typedef struct {
    double accuracy;
    double error;    /* of its value */
    double distance; /* from the shift, of the eigenvalues that make it up */
    bool spurious;   /* its value is a mean of eigenvalues on both sides */
    slong index;     /* that it has, or would have if all nearer columns were settled */
    bool sure;       /* it is settled, and so are they */
} column;

typedef struct {
    ebi_search *search;
    const ebi_shifted *f;
    eb_mat shift;
    ebi_block storage, block; /* the second is the columns of the first that are in use */
    column *columns;
    double nearest; /* the least distance of a column */
    double reach;   /* the distance from the shift within which no eigenvalue is missing */
    bool crowded;   /* a wanted cluster goes on to the end of the block */
} survey;

/* X = K^-1 B^(1/2) times random vectors, which have like shares of all eigenvectors. */
static eb_mat first_iterate(ebi_search *s, const ebi_shifted *f, slong size, eb_ctx *ctx)
{
    eb_mat random = ebi_mat_new(f->w.rows, size, eb_mat_field(&f->w), MAG_BITS);
    ebi_mat_randomize(&random, &s->seed);
    eb_mat x = ebi_mat_copy(&random, ctx->bits, ctx);
    if (s->b_factor) {
        ebi_mul(&x, EBI_SET, EB_PLAIN, &s->b_factor->w, EB_PLAIN, &random, ctx);
        ebi_mat_scale_rows(&x, s->b_factor->scale, -1);
    }
    ebi_mat_scale_rows(&x, f->scale, 1);
    ebi_shifted_solve(&x, f, ctx);
    eb_mat_clear(&random);
    return x;
}

/* x - z is (theta - shift) K^-1 B x, so its length tells how near the shift x really is. */
static void measure(survey *v, const ebi_correction *c, eb_ctx *ctx)
{
    eb_mat next = ebi_mat_copy(&v->block.x, ctx->bits, ctx);
    eb_mat image = ebi_mat_copy(&v->block.bx, ctx->bits, ctx);
    ebi_mat_sub(&next, &next, &c->z, ctx);
    ebi_mat_sub(&image, &image, &c->bz, ctx);
    v->nearest = HUGE_VAL;
    v->reach = -HUGE_VAL;
    for (slong j = 0; j < next.cols; j++) {
        const double offset = ebi_log2_distance(v->block.theta.re + j, v->shift.re);
        const double length = ebi_log2_inner(&next, &image, j) / 2;
        /* Far eigenvectors weigh more in K than in B, and so in the value. */
        const double energy = (ebi_log2_inner(&c->z, &c->r, j) - offset) / 2;
        const double accuracy = fmin(-fmax(c->error[j], energy), (double)ctx->bits);
        v->columns[j] =
            (column){accuracy, offset - accuracy, offset - length, length < -1, -1, false};
        v->nearest = fmin(v->nearest, v->columns[j].distance);
        v->reach = fmax(v->reach, v->columns[j].distance);
    }
    v->reach += next.cols < v->storage.x.cols ? FAR_BITS : 0;
    v->reach += next.cols == next.rows ? FAR_BITS : 0;
    eb_mat_clear(&next);
    eb_mat_clear(&image);
}

/* Counts outward from the shift, on each side. */
static void label(survey *v)
{
    const slong n = v->block.x.rows;
    const slong size = v->block.x.cols;
    const slong below = v->f->form.negated ? n - v->f->negatives : v->f->negatives;
    for (int side = -1; side <= 1; side += 2) {
        slong index = side < 0 ? below - 1 : below;
        bool sure = true;
        for (slong j = side < 0 ? size - 1 : 0; j >= 0 && j < size; j += side) {
            column *c = v->columns + j;
            if (!c->spurious && mpfr_cmp(v->block.theta.re + j, v->shift.re) * side > 0 &&
                index >= 0 && index < n) {
                sure = sure && c->accuracy >= SETTLED_BITS;
                c->sure = sure;
                c->index = index;
                index += side;
            }
        }
    }
}

static double spacing(const survey *v, slong i, slong j)
{
    return ebi_log2_distance(v->block.theta.re + i, v->block.theta.re + j);
}

/* One past the last column that is not told from the one before, from a sure column on. */
static slong cluster_end(const survey *v, slong first)
{
    slong end = first + 1;
    while (end < v->block.x.cols && v->columns[end].sure &&
           spacing(v, end - 1, end) <=
               fmax(v->columns[end - 1].error, v->columns[end].error) + APART_BITS + 1) {
        end++;
    }
    return end;
}

/* The gap and the accuracy of the columns first .. end - 1. The accuracy is below APART_BITS unless
 * they are apart from all else. */
static void assess(ebi_cluster *out, const survey *v, slong first, slong end)
{
    double error = -HUGE_VAL;
    out->gap = out->accuracy = HUGE_VAL;
    for (slong j = 0; j < v->block.x.cols; j++) {
        const column *c = v->columns + j;
        if (j >= first && j < end) {
            error = fmax(error, c->error);
            out->accuracy = fmin(out->accuracy, c->accuracy);
            out->gap = fmin(out->gap, v->reach + log2(fmax(1 - exp2(c->distance - v->reach), 0)));
        } else if (!c->spurious) {
            out->gap = fmin(out->gap, spacing(v, j, j < first ? first : end - 1));
        }
    }
    out->accuracy = isfinite(out->gap) ? fmin(out->accuracy, out->gap - error) : 0;
}

/* Of the wanted indices that the survey has to find. */
typedef struct {
    slong apart;    /* those that it has told apart */
    double need;    /* the bits that the worst of these still lacks */
    double pending; /* the accuracy of the others, in all */
} progress;

/* With `ctx`, also files the clusters and the guesses. */
static progress review(survey *v, const eb_ctx *ctx)
{
    ebi_search *s = v->search;
    progress p = {0};
    v->crowded = false;
    for (slong first = 0, end = 0; first < v->block.x.cols; first = end) {
        const column *c = v->columns + first;
        end = c->sure ? cluster_end(v, first) : first + 1;
        const slong size = end - first;
        if (ctx && size == 1 && c->index >= 0 && isnan(s->aim[c->index])) {
            mpfr_set(s->guess.re + c->index, v->block.theta.re + first, MPFR_RNDN);
        }
        const slong missing =
            c->index < 0 ? 0 : ebi_search_missing_among(s, c->index, c->index + size);
        if (missing == 0) {
            continue;
        }
        ebi_cluster found = {0};
        assess(&found, v, first, end);
        if (!c->sure || found.accuracy < APART_BITS) {
            p.pending += fmin(fmax(c->accuracy, 0), 2 * SETTLED_BITS);
            /* Seen from a shift, all values far below it in size look like one far cluster. */
            v->crowded = v->crowded || (size > 1 && c->distance < v->nearest + 0.125);
            continue;
        }
        p.apart += missing;
        p.need = fmax(p.need, ebi_search_target(s, size) - found.accuracy);
        const ebi_block part = ebi_block_columns(&v->block, first, size);
        ebi_cluster *cluster =
            ctx ? ebi_search_add(s, c->index, &part.x, &part.theta, v->f->scale, ctx) : NULL;
        if (cluster) {
            cluster->gap = found.gap;
            cluster->accuracy = found.accuracy;
        }
    }
    return p;
}

/* A factorization costs about as much as a step on this many vectors. */
static double factor_cost(slong n)
{
    return 3 + (double)n / 64;
}

/* It goes on while more values come apart. After that it competes with a shift for each, which
 * converges in about three steps. */
static bool goes_on(const survey *v, progress now, progress before, int step)
{
    const bool all_apart = now.apart == ebi_search_missing(v->search);
    if (step >= MOST_STEPS || (all_apart && now.need <= 0)) {
        return false;
    }
    if (now.apart != before.apart ||
        (!all_apart && (step + 1 < LEAST_STEPS || now.pending >= before.pending + 1))) {
        return true;
    }
    const double own_shifts = (double)now.apart * (factor_cost(v->block.x.rows) + 3);
    return now.need > 0 &&
           now.need * (double)v->block.x.cols < (before.need - now.need) * own_shifts;
}

/* The nearest columns come first, so that any that are dropped as dependent are the furthest. */
static void sort_by_distance(survey *v, const eb_ctx *ctx)
{
    const slong size = v->block.x.cols;
    eb_mat distance = ebi_mat_new(size, 1, EB_REAL, FLINT_BITS);
    slong *order = ebi_alloc(size, sizeof *order);
    for (slong j = 0; j < size; j++) {
        mpfr_set_d(distance.re + j, fmin(v->columns[j].distance, -EBI_NO_EXPONENT), MPFR_RNDN);
    }
    ebi_mat_sort_order(order, &distance);
    ebi_mat_permute_columns(&v->block.x, order, ctx);
    ebi_mat_permute_columns(&v->block.ax, order, ctx);
    ebi_mat_permute_columns(&v->block.bx, order, ctx);
    flint_free(order);
    eb_mat_clear(&distance);
}

static eb_status iterate(survey *v, eb_ctx *ctx)
{
    ebi_search *s = v->search;
    progress before = {0};
    eb_status status = EB_OK;
    bool more = true;
    for (int step = 0; more && status == EB_OK; step++) {
        v->block = ebi_block_columns(&v->block, 0, ebi_block_ritz(&v->block, ctx));
        if (v->block.x.cols == 0) {
            break;
        }
        ebi_correction c = ebi_correction_new(&v->block, &s->op, ebi_correct_by_shift, v->f, ctx);
        measure(v, &c, ctx);
        label(v);
        const progress now = review(v, NULL);
        more = goes_on(v, now, before, step);
        before = now;
        if (more) {
            ebi_block_correct(&v->block, &c, &s->op, ctx);
            sort_by_distance(v, ctx);
        } else {
            review(v, ctx);
        }
        ebi_correction_clear(&c);
        status = ebi_poll(ctx, "survey", (double)step / MOST_STEPS);
    }
    return status;
}

eb_status ebi_search_survey(ebi_search *s, const ebi_shifted *f, slong size, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong most = ebi_min(s->most + 2, s->a->rows);
    s->lost_lately = f->lost;
    s->lost = ebi_max(s->lost, f->lost);
    eb_ctx working;
    eb_status status = ebi_search_enter(&working, s, f->scale, ctx);
    for (bool crowded = true; crowded && status == EB_OK; size *= 2) {
        size = ebi_min(size, most);
        survey v = {s, f, ebi_mat_new(1, 1, EB_REAL, working.bits), .crowded = false};
        ebi_round_fmpq(v.shift.re, f->shift);
        v.storage = ebi_block_from(first_iterate(s, f, size, &working), &s->op, &working);
        v.block = ebi_block_columns(&v.storage, 0, size);
        v.columns = ebi_alloc(size, sizeof *v.columns);
        status = iterate(&v, &working);
        crowded = v.crowded && size < most;
        flint_free(v.columns);
        ebi_block_clear(&v.storage);
        eb_mat_clear(&v.shift);
    }
    ebi_stage(ctx, "survey", start);
    return status;
}
