/* The residual R = M X - N X H is kept exactly. LAPACK's vectors turn its leading digits into the
 * next digit of X and of H, and their products take it down by as much. */
#include "approximate/selected/lift.h"

#include "core/jobs.h"
#include "core/process/blas.h"

enum {
    PANEL = 256,      /* rows of a product for one thread */
    GIVEN_DIGITS = 2, /* of X, from LAPACK; the last is then corrected */
    DOUBLE_BITS = 53
};

/* The planes of `work`. */
enum { LEADING, WEIGHTS, DIGIT, WORK_PLANES };

typedef struct {
    const ebi_lifted *l;
    ebi_digits r, work;
    ebi_digits image;   /* N times the digit */
    slong t;            /* the plane of the digit */
    slong value_planes; /* that H has from the start */
} state;

static slong length_of(const state *s, const ebi_lift_cluster *c)
{
    return c->size * s->r.rows * s->r.parts;
}

static const double *own_basis(const state *s, const ebi_lift_cluster *c)
{
    return s->l->pencil->basis + c->cluster->first * s->r.rows * s->r.parts;
}

/* H gets all of LAPACK's digits at once, or its error would be too large for a narrow gap. */
static void start_cluster(ebi_lift_cluster *c, const state *s)
{
    const slong width = s->r.width;
    const double *own = own_basis(s, c);
    double largest = 0;
    for (slong k = 0; k < length_of(s, c); k++) {
        largest = fmax(largest, fabs(own[k]));
    }
    c->length = ldexp(1, (int)width - 1) / largest;
    c->digits = s->l->pencil->digits;
    c->h = ebi_digits_new(c->size, c->size, s->r.parts, s->r.count, width);
    c->change = ebi_alloc(c->size * c->size * s->r.parts, sizeof *c->change);
    for (slong j = 0; j < c->size; j++) {
        double rest = s->l->pencil->values[c->cluster->first + j];
        for (slong t = 0; t < s->value_planes; t++) {
            const double digit = ebi_nearest_digit(rest);
            ebi_digits_at(&c->h, t, j)[j * s->r.parts] = digit;
            rest = ldexp(rest - digit, (int)width);
        }
    }
}

static void give_digit(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_cluster *c = s->l->clusters + index;
    const double base = ldexp(1, (int)s->r.width);
    const double *own = own_basis(s, c);
    double *digit = ebi_digits_at(&s->work, DIGIT, c->column);
    for (slong k = 0; k < length_of(s, c); k++) {
        const double entry = own[k] * c->length;
        digit[k] = s->t == 0 ? entry : (entry - ebi_nearest_digit(entry)) * base;
    }
}

/* The residual in units of the digit, as doubles. */
static void read_residual(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_cluster *c = s->l->clusters + index;
    const double unit = ldexp(1, -(int)s->r.width);
    const double *first = ebi_digits_at(&s->r, s->t, c->column);
    const double *second = ebi_digits_at(&s->r, s->t + 1, c->column);
    const double *third = ebi_digits_at(&s->r, s->t + 2, c->column);
    double *leading = ebi_digits_at(&s->work, LEADING, c->column);
    const slong length = length_of(s, c);
#pragma omp simd
    for (slong k = 0; k < length; k++) {
        leading[k] = first[k] + (second[k] + third[k] * unit) * unit;
    }
    memset(ebi_digits_at(&s->work, WEIGHTS, c->column), 0, (size_t)length * sizeof(double));
    memset(ebi_digits_at(&s->work, DIGIT, c->column), 0, (size_t)length * sizeof(double));
}

/* The rows of one panel of C += op(A) B, for a square A. */
static void multiply_panel(double *c, eb_op op, const double *a, const double *b, const state *s,
                           slong panel)
{
    const slong n = s->r.rows;
    const slong first = panel * PANEL * s->r.parts;
    const ebi_digits_product how = {
        s->r.parts, ebi_min(PANEL, n - panel * PANEL), n, s->r.cols, n, op, 1};
    ebi_digits_multiply(c + first, a + (op == EB_PLAIN ? first : first * n), b, &how);
}

static void analyse(const void *data, slong panel, __attribute__((unused)) int thread)
{
    const state *s = data;
    multiply_panel(ebi_digits_at(&s->work, WEIGHTS, 0), EB_ADJOINT, s->l->pencil->basis,
                   ebi_digits_at(&s->work, LEADING, 0), s, panel);
}

/* Along the cluster's own vectors H changes, and along the others X does. */
static void divide_by_gaps(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_cluster *c = s->l->clusters + index;
    const double *values = s->l->pencil->values;
    const slong parts = s->r.parts;
    const slong first = c->cluster->first;
    for (slong j = 0; j < c->size; j++) {
        double *weights = ebi_digits_at(&s->work, WEIGHTS, c->column + j);
        for (slong i = 0; i < s->r.rows; i++) {
            const bool own = i >= first && i < first + c->size;
            for (slong p = 0; own && p < parts; p++) {
                c->change[(j * c->size + i - first) * parts + p] =
                    weights[i * parts + p] / c->length;
            }
            const double factor = own ? 0 : 1 / (values[first + j] - values[i]);
            for (slong p = 0; p < parts; p++) {
                weights[i * parts + p] *= factor;
            }
        }
    }
}

static void synthesize(const void *data, slong panel, __attribute__((unused)) int thread)
{
    const state *s = data;
    multiply_panel(ebi_digits_at(&s->work, DIGIT, 0), EB_PLAIN, s->l->pencil->basis,
                   ebi_digits_at(&s->work, WEIGHTS, 0), s, panel);
}

/* Returns whether they are small enough for their products to be exact. */
static bool round_digits(double *x, slong length, slong width)
{
    const double most = ldexp(1, (int)width + 1);
    bool small = true;
    for (slong k = 0; k < length; k++) {
        small &= fabs(x[k]) <= most;
        x[k] = ebi_nearest_digit(x[k]);
    }
    return small;
}

/* A digit that is too large shows that the one before was wrong. The cluster then stays as it is.
 */
static void settle_digit(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    ebi_lift_cluster *c = s->l->clusters + index;
    double *digit = ebi_digits_at(&s->work, DIGIT, c->column);
    const slong changes = c->size * c->size * s->r.parts;
    if (!round_digits(digit, length_of(s, c), s->r.width) ||
        !round_digits(c->change, changes, s->r.width)) {
        c->digits = ebi_min(c->digits, s->t - 1);
    }
    if (c->digits <= s->t) {
        memset(digit, 0, (size_t)length_of(s, c) * sizeof *digit);
        memset(c->change, 0, (size_t)changes * sizeof *c->change);
    }
}

static slong planes_left(const state *s, const ebi_digits *matrix)
{
    return ebi_min(matrix->count, s->r.count - s->t);
}

static void multiply_digit(const void *data, slong panel, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_pencil *pencil = s->l->pencil;
    const double *digit = ebi_digits_at(&s->work, DIGIT, 0);
    for (slong i = 0; i < planes_left(s, &pencil->m); i++) {
        multiply_panel(ebi_digits_at(&s->r, s->t + i, 0), EB_PLAIN, ebi_digits_at(&pencil->m, i, 0),
                       digit, s, panel);
    }
    for (slong i = 0; i < planes_left(s, &pencil->n); i++) {
        multiply_panel(ebi_digits_at(&s->image, i, 0), EB_PLAIN, ebi_digits_at(&pencil->n, i, 0),
                       digit, s, panel);
    }
}

static void add_to(double *sum, const double *x, slong length, double factor)
{
#pragma omp simd
    for (slong k = 0; k < length; k++) {
        sum[k] += factor * x[k];
    }
}

/* With the digit z and the change e of H, R loses (N z) H and N (X + z) e. */
static void update_residual(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_cluster *c = s->l->clusters + index;
    const slong t = s->t;
    const slong left = s->r.count - t;
    const slong length = length_of(s, c);
    const bool pencil = s->image.count > 0;
    const ebi_digits *nx = pencil ? &s->l->nx : &s->l->x;
    const slong image_planes = pencil ? planes_left(s, &s->image) : 1;
    const slong h_planes = ebi_max(t + 1, s->value_planes);
    const double *digit = ebi_digits_at(&s->work, DIGIT, c->column);
    const ebi_digits_product how = {s->r.parts, s->r.rows, c->size, c->size,
                                    s->r.rows,  EB_PLAIN,  -1};
    add_to(ebi_digits_at(&s->l->x, t, c->column), digit, length, 1);
    ebi_digits_carry(&s->image, 0, image_planes - 1, c->column, c->size);
    for (slong i = 0; i < image_planes; i++) {
        double *image = pencil ? ebi_digits_at(&s->image, i, c->column) : NULL;
        for (slong j = 0; j < ebi_min(h_planes, left - i); j++) {
            ebi_digits_multiply(ebi_digits_at(&s->r, t + i + j, c->column), pencil ? image : digit,
                                ebi_digits_at(&c->h, j, 0), &how);
        }
        if (pencil) {
            add_to(ebi_digits_at(nx, t + i, c->column), image, length, 1);
            memset(image, 0, (size_t)length * sizeof *image);
        }
    }
    ebi_digits_carry(nx, t, t + image_planes - 1, c->column, c->size);
    for (slong j = 0; j < ebi_min(t + image_planes, left); j++) {
        ebi_digits_multiply(ebi_digits_at(&s->r, t + j, c->column), ebi_digits_at(nx, j, c->column),
                            c->change, &how);
    }
    add_to(ebi_digits_at(&c->h, t, 0), c->change, c->size * c->size * s->r.parts, 1);
    const slong touched = ebi_max(s->l->pencil->m.count, h_planes + image_planes);
    ebi_digits_carry(&s->r, t, t + touched - 1, c->column, c->size);
}

/* What is left in the plane of the digit moves to the next. */
static void advance(const void *data, slong index, __attribute__((unused)) int thread)
{
    const state *s = data;
    const ebi_lift_cluster *c = s->l->clusters + index;
    add_to(ebi_digits_at(&s->r, s->t + 1, c->column), ebi_digits_at(&s->r, s->t, c->column),
           length_of(s, c), c->digits > s->t ? ldexp(1, (int)s->r.width) : 0);
}

static void each_cluster(ebi_step step, const state *s, const eb_ctx *ctx)
{
    const int threads =
        ebi_blas_threads(ebi_threads_for(ctx, s->r.rows * s->r.cols / 8, FLINT_BITS));
    ebi_for_each(step, s, s->l->count, threads, ctx);
}

static void each_panel(ebi_step step, slong products, const state *s, const eb_ctx *ctx)
{
    const slong terms = products * s->r.rows * s->r.rows * s->r.cols * s->r.parts * s->r.parts;
    const int threads = ebi_blas_threads(ebi_threads_for(ctx, terms / PANEL, FLINT_BITS));
    ebi_for_each(step, s, (s->r.rows + PANEL - 1) / PANEL, threads, ctx);
    ebi_count(ctx, EB_COUNT_MUL, terms, DOUBLE_BITS);
    ebi_count(ctx, EB_COUNT_ADD, terms, DOUBLE_BITS);
}

static void take_digit(const state *s, const eb_ctx *ctx)
{
    const ebi_lift_pencil *pencil = s->l->pencil;
    each_cluster(settle_digit, s, ctx);
    each_panel(multiply_digit, planes_left(s, &pencil->m) + planes_left(s, &pencil->n), s, ctx);
    each_cluster(update_residual, s, ctx);
}

static bool any_goes_on(const state *s)
{
    bool any = false;
    for (slong k = 0; k < s->l->count; k++) {
        any = any || s->l->clusters[k].digits > s->t;
    }
    return any;
}

double ebi_lift_bytes(const ebi_lift_pencil *pencil, slong columns)
{
    const slong for_pencil = pencil->n.count > 0 ? pencil->planes + pencil->n.count : 0;
    return ebi_digits_bytes(pencil->m.rows, columns, pencil->m.parts,
                            pencil->digits + pencil->planes + WORK_PLANES + for_pencil);
}

static ebi_digits new_columns(const ebi_lifted *l, slong count)
{
    const ebi_lift_cluster *last = l->clusters + l->count - 1;
    const ebi_digits *m = &l->pencil->m;
    return ebi_digits_new(m->rows, last->column + last->size, m->parts, count, m->width);
}

eb_status ebi_lift_clusters(ebi_lifted *l, eb_ctx *ctx)
{
    const ebi_lift_pencil *pencil = l->pencil;
    state s = {l, new_columns(l, pencil->planes), new_columns(l, WORK_PLANES),
               new_columns(l, pencil->n.count),
               .value_planes = ebi_min(DOUBLE_BITS / pencil->m.width + 2, pencil->planes)};
    l->x = new_columns(l, pencil->digits);
    l->nx = new_columns(l, pencil->n.count > 0 ? pencil->planes : 0);
    for (slong k = 0; k < l->count; k++) {
        start_cluster(l->clusters + k, &s);
    }
    eb_status status = EB_OK;
    ebi_blas_begin();
    for (; status == EB_OK && any_goes_on(&s); s.t++) {
        if (s.t < GIVEN_DIGITS) {
            each_cluster(give_digit, &s, ctx);
            take_digit(&s, ctx);
        }
        if (s.t >= GIVEN_DIGITS - 1) {
            each_cluster(read_residual, &s, ctx);
            each_panel(analyse, 1, &s, ctx);
            each_cluster(divide_by_gaps, &s, ctx);
            each_panel(synthesize, 1, &s, ctx);
            take_digit(&s, ctx);
        }
        each_cluster(advance, &s, ctx);
        ebi_tally(ctx, "lifted digits", 1);
        status = ebi_poll(ctx, "lift", (double)s.t / (double)pencil->digits);
    }
    ebi_blas_end();
    ebi_digits_clear(&s.r);
    ebi_digits_clear(&s.work);
    ebi_digits_clear(&s.image);
    return status;
}

void ebi_lifted_clear(ebi_lifted *l)
{
    for (slong k = 0; k < l->count; k++) {
        ebi_digits_clear(&l->clusters[k].h);
        flint_free(l->clusters[k].change);
    }
    ebi_digits_clear(&l->x);
    ebi_digits_clear(&l->nx);
}
