#include "refine/lift/panel.h"

#include <cblas.h>

typedef struct {
    const ebi_lift_panel *panel;
    const ebi_lift_problem *problem;
    ebi_lift_block *blocks;
    double *digits; /* of every column */
    ebi_lift_images images;
    double *rounded; /* the residuals, and in turn the corrections */
    double *weights; /* the same in the basis of LAPACK's vectors */
    mp_limb_t *limbs;
    slong terms; /* of the products so far */
} state;

/* The planes that a column has for itself, and those that it has beside the other columns. */
static slong own_planes(const ebi_lift_shape *shape)
{
    return (shape->b_slices > 0 ? 3 : 2) * ebi_lift_planes(shape, 0);
}

static slong shared_planes(const ebi_lift_shape *shape)
{
    return EBI_STEP_DIGITS * (1 + shape->a_slices + shape->b_slices + (shape->b_slices > 0)) + 2;
}

/* For each part of an entry: H, the defect, two of scratch, and the digits. */
static slong small_doubles(const ebi_lift_shape *shape)
{
    return 2 * ebi_lift_planes(shape, 0) + 2 + EBI_STEP_DIGITS;
}

static slong column_doubles(const ebi_lift_shape *shape, slong size)
{
    return (own_planes(shape) + shared_planes(shape)) * shape->stride +
           2 * size * small_doubles(shape);
}

size_t ebi_lift_panel_bytes(const ebi_lift_shape *shape, slong columns, slong size)
{
    return (size_t)columns *
               ((size_t)column_doubles(shape, size) * sizeof(double) + sizeof(ebi_lift_block)) +
           (size_t)ebi_planes_limbs(ebi_lift_planes(shape, 0)) * sizeof(mp_limb_t);
}

static double *take_zeros(double **room, slong count)
{
    double *taken = memset(*room, 0, (size_t)count * sizeof **room);
    *room += count;
    return taken;
}

/* A cluster starts from X = 0, which LAPACK's vectors correct, and from LAPACK's values. */
static void begin_block(ebi_lift_block *block, const ebi_lift_cluster *cluster, double **vectors,
                        double **small, const state *s)
{
    const ebi_lift_problem *problem = s->problem;
    const ebi_lift_shape *shape = &problem->shape;
    const slong planes = ebi_lift_planes(shape, 0);
    const slong entries = 2 * cluster->size * cluster->size;
    const slong matrix = cluster->size * planes * shape->stride;
    *block = (ebi_lift_block){cluster->size, cluster->gain, .x = take_zeros(vectors, matrix)};
    block->y = shape->b_slices > 0 ? take_zeros(vectors, matrix) : block->x;
    block->residual = take_zeros(vectors, matrix);
    block->h = take_zeros(small, entries * planes);
    block->defect = take_zeros(small, entries * planes);
    block->correction = take_zeros(small, 2 * entries);
    block->h_digits = take_zeros(small, EBI_STEP_DIGITS * entries);
    for (slong j = 0; j < cluster->size; j++) {
        const slong own = ebi_lift_entry(block, j, j) * planes;
        ebi_planes_set(block->h + own, &(ebi_planes){shape->width, planes, 1, problem->value_top},
                       eb_mat_re(problem->given, cluster->first + j, 0), s->limbs);
        /* The goal may be far below the unit of the first plane. */
        MPFR_DECL_INIT(goal, 2);
        mpfr_set_d(goal, -shape->square / 2, MPFR_RNDN);
        ebi_planes_set(block->defect + own, &(ebi_planes){shape->width, planes, 1, 0}, goal,
                       s->limbs);
    }
}

static state begin(const ebi_lift_panel *panel, const ebi_lift_problem *problem, void *room)
{
    const ebi_lift_shape *shape = &problem->shape;
    const slong matrix = panel->columns * shape->stride;
    double *vectors = room;
    state s = {panel, problem, .digits = take_zeros(&vectors, EBI_STEP_DIGITS * matrix)};
    s.rounded = vectors;
    s.weights = s.rounded + matrix;
    s.images.a = s.weights + matrix;
    s.images.b = s.images.a + EBI_STEP_DIGITS * shape->a_slices * matrix;
    vectors = s.digits + shared_planes(shape) * matrix;
    s.blocks = (ebi_lift_block *)(vectors + own_planes(shape) * matrix);
    s.limbs = (mp_limb_t *)(s.blocks + panel->count);
    double *small = (double *)(s.limbs + ebi_planes_limbs(ebi_lift_planes(shape, 0)));
    for (slong c = 0, column = 0; c < panel->count; column += panel->clusters[c++].size) {
        ebi_lift_cluster *cluster = panel->clusters + c;
        begin_block(s.blocks + c, cluster, &vectors, &small, &s);
        s.blocks[c].digits = s.digits + EBI_STEP_DIGITS * column * shape->stride;
        memcpy(s.rounded + column * shape->stride, problem->start + cluster->first * shape->stride,
               (size_t)(cluster->size * shape->stride) * sizeof *s.rounded);
        cluster->lifted = true;
    }
    return s;
}

/* C = op(A) B, where B is `columns` vectors. */
static void multiply(double *c, slong c_stride, enum CBLAS_TRANSPOSE op, const double *a,
                     slong a_stride, slong rows, const double *b, slong columns, state *s)
{
    const ebi_lift_shape *shape = &s->problem->shape;
    const slong inner = shape->parts * shape->order;
    cblas_dgemm(CblasColMajor, op, CblasNoTrans, (int)rows, (int)columns, (int)inner, 1, a,
                (int)a_stride, b, (int)shape->stride, 0, c, (int)c_stride);
    s->terms += rows * columns * inner;
}

/* Newton's correction of column j, with LAPACK's pairs v(i), d(i) in place of the Jacobian's. For
 * w = V* r, x gains the sum of v(i) w(i) / (d(j) - d(i)) outside its cluster. Inside, it loses the
 * defect, and H takes up the rest. */
static void weigh(double *w, slong j, const ebi_lift_block *block, slong first,
                  const ebi_lift_problem *problem)
{
    const ebi_lift_shape *shape = &problem->shape;
    const double *values = problem->values;
    const double value = values[first + j];
    const double factor = 1 / shape->square;
    const slong end = first + block->size;
    for (slong part = 0; part < shape->parts; part++, w += shape->order) {
        shape->loops->divide(w, values, value, factor, first);
        shape->loops->divide(w + end, values + end, value, factor, shape->order - end);
        for (slong i = 0; i < block->size; i++) {
            const slong e = ebi_lift_entry(block, i, j) + part;
            const double weight = -ebi_block_defect(block, e, shape) * factor;
            const double change = w[first + i] * factor + (values[first + i] - value) * weight;
            block->correction[e] += i == j && part == 1 ? 0 : change;
            w[first + i] = weight;
        }
    }
}

static void correct(state *s)
{
    const ebi_lift_problem *problem = s->problem;
    const ebi_lift_shape *shape = &problem->shape;
    const slong rows = shape->parts * shape->order;
    multiply(s->weights, shape->stride, CblasTrans, problem->start, shape->stride, rows, s->rounded,
             s->panel->columns, s);
    double *w = s->weights;
    for (slong c = 0; c < s->panel->count; c++) {
        for (slong j = 0; j < s->blocks[c].size; j++, w += shape->stride) {
            weigh(w, j, s->blocks + c, s->panel->clusters[c].first, problem);
        }
    }
    multiply(s->rounded, shape->stride, CblasNoTrans, problem->start, shape->stride, rows,
             s->weights, s->panel->columns, s);
}

/* The products of the digits with as many planes of A and B as can reach the goal from `place`. */
static void take_images(state *s, slong place)
{
    const ebi_lift_shape *shape = &s->problem->shape;
    const slong stride = shape->stride;
    const slong planes = ebi_lift_planes(shape, place);
    const slong digits = EBI_STEP_DIGITS * s->panel->columns;
    ebi_lift_images *images = &s->images;
    images->a_height = ebi_min(shape->a_slices, planes) * stride;
    multiply(images->a, images->a_height, CblasNoTrans, s->problem->a, shape->a_slices * stride,
             images->a_height, s->digits, digits, s);
    if (shape->b_slices > 0) {
        images->b_height = (ebi_min(shape->b_slices, planes) + 1) * stride;
        multiply(images->b + stride, images->b_height, CblasNoTrans, s->problem->b,
                 shape->b_slices * stride, images->b_height - stride, s->digits, digits, s);
    }
}

/* Cuts the corrections into digits, and adds them. Returns whether another step is needed. */
static bool step(state *s)
{
    const ebi_lift_shape *shape = &s->problem->shape;
    ebi_lift_cluster *clusters = s->panel->clusters;
    slong least_place = shape->goal;
    bool more = false;
    for (slong c = 0, column = 0; c < s->panel->count; column += clusters[c++].size) {
        ebi_lift_block *block = s->blocks + c;
        clusters[c].lifted =
            clusters[c].lifted && ebi_block_cut(block, s->rounded + column * shape->stride, shape);
        if (clusters[c].lifted) {
            least_place = ebi_min(least_place, block->place + block->shift[0]);
            more = more || block->place + block->shift[0] + block->shift[1] < shape->goal;
        }
    }
    if (more) {
        take_images(s, least_place);
    }
    for (slong c = 0, column = 0; c < s->panel->count; column += clusters[c++].size) {
        double *rounded = s->rounded + column * shape->stride;
        ebi_lift_images own = s->images;
        own.a += EBI_STEP_DIGITS * column * own.a_height;
        own.b += EBI_STEP_DIGITS * column * own.b_height;
        if (clusters[c].lifted) {
            ebi_block_add(s->blocks + c, rounded, more ? &own : NULL, shape);
        } else {
            memset(rounded, 0, (size_t)(clusters[c].size * shape->stride) * sizeof *rounded);
        }
    }
    return more;
}

static void finish_block(const ebi_lift_block *block, slong column, const state *s)
{
    const ebi_lift_problem *problem = s->problem;
    const ebi_lift_shape *shape = &problem->shape;
    const slong planes = ebi_lift_planes(shape, 0);
    const ebi_planes of_h = {shape->width, planes, 1, problem->value_top};
    const ebi_planes of_x = {shape->width, ebi_planes_for(shape->goal, shape->width), shape->stride,
                             problem->vector_top};
    for (int part = 0; part < shape->parts; part++) {
        const eb_mat x = ebi_mat_plane(&s->panel->x, part);
        const eb_mat h = ebi_mat_plane(&s->panel->h, part);
        for (slong j = 0; j < block->size; j++) {
            const double *from = block->x + j * planes * shape->stride + part * shape->order;
            for (slong i = 0; i < shape->order; i++) {
                ebi_planes_get(eb_mat_re(&x, i, column + j), from + i, &of_x, s->limbs);
            }
            for (slong i = 0; i < block->size; i++) {
                ebi_planes_get(eb_mat_re(&h, column + i, j),
                               block->h + (ebi_lift_entry(block, i, j) + part) * planes, &of_h,
                               s->limbs);
            }
        }
    }
}

/* Each step gains a bit in every cluster that goes on. */
slong ebi_lift_panel_run(const ebi_lift_panel *panel, const ebi_lift_problem *problem, void *room,
                         eb_ctx *ctx)
{
    state s = begin(panel, problem, room);
    while (step(&s) && !ebi_cancelled(ctx)) {
        correct(&s);
        ebi_tally(ctx, "lift steps", 1);
        if (panel->share > 0) {
            const double done = (double)s.blocks->place / (double)problem->shape.goal;
            (void)ebi_poll(ctx, "refine", fmin(panel->before + panel->share * done, 1));
        }
    }
    for (slong c = 0, column = 0; c < panel->count; column += panel->clusters[c++].size) {
        panel->clusters[c].lifted = panel->clusters[c].lifted && !ebi_cancelled(ctx);
        if (panel->clusters[c].lifted) {
            finish_block(s.blocks + c, column, &s);
        }
    }
    return s.terms;
}
