#include "refine/lift/panel.h"

#include <cblas.h>

typedef struct {
    const ebi_lift_problem *problem;
    slong first, count;
    ebi_lift_pair *pair;
    double *digits, *images; /* of every pair, side by side */
    double *rounded;         /* the residuals, and in turn the corrections */
    double *weights;         /* the same in the basis of LAPACK's vectors */
    mp_limb_t *limbs;
} panel;

/* The doubles that belong to one pair alone; a multiple of the stride's alignment. */
static slong own_doubles(const ebi_lift_shape *shape)
{
    enum { ALIGNMENT = 8 };
    const slong planes = ebi_lift_planes(shape, 0);
    return 2 * planes * shape->stride + (2 * planes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

size_t ebi_lift_panel_bytes(const ebi_lift_shape *shape, slong columns)
{
    const slong shared = (EBI_STEP_DIGITS * (1 + shape->slices) + 2) * shape->stride;
    return (size_t)(columns * (own_doubles(shape) + shared)) * sizeof(double) +
           (size_t)columns * sizeof(ebi_lift_pair) +
           (size_t)ebi_planes_limbs(ebi_lift_planes(shape, 0)) * sizeof(mp_limb_t);
}

/* Every pair starts from x = 0, which LAPACK's vector corrects. */
static panel begin(slong first, slong count, const ebi_lift_problem *problem, double *room)
{
    const ebi_lift_shape *shape = &problem->shape;
    const slong stride = shape->stride;
    const slong planes = ebi_lift_planes(shape, 0);
    panel p = {problem, first, count, .digits = room + count * own_doubles(shape)};
    p.rounded = p.digits + EBI_STEP_DIGITS * count * stride;
    p.weights = p.rounded + count * stride;
    p.images = p.weights + count * stride;
    p.pair = (ebi_lift_pair *)(p.images + EBI_STEP_DIGITS * count * shape->slices * stride);
    p.limbs = (mp_limb_t *)(p.pair + count);
    memset(room, 0, (size_t)(p.rounded - room) * sizeof *room);
    memcpy(p.rounded, problem->start + first * stride, (size_t)(count * stride) * sizeof *room);
    for (slong j = 0; j < count; j++) {
        double *x = room + j * own_doubles(shape);
        double *d = x + 2 * planes * stride;
        p.pair[j] = (ebi_lift_pair){x, x + planes * stride, d, d + planes,
                                    .digits = p.digits + EBI_STEP_DIGITS * j * stride};
        ebi_planes_set(d, 1, planes, eb_mat_re(problem->given, first + j, 0), problem->top,
                       p.limbs);
        p.pair[j].defect[0] = -0.5 / EBI_PLANE_UNIT;
    }
    return p;
}

static void multiply(double *c, slong c_stride, enum CBLAS_TRANSPOSE op, const double *a,
                     slong a_stride, slong rows, const double *b, slong columns, const panel *p,
                     eb_ctx *ctx)
{
    const ebi_lift_shape *shape = &p->problem->shape;
    cblas_dgemm(CblasColMajor, op, CblasNoTrans, (int)rows, (int)columns, (int)shape->rows, 1, a,
                (int)a_stride, b, (int)shape->stride, 0, c, (int)c_stride);
    const slong terms = rows * columns * shape->rows;
    ebi_tally(ctx, "dgemm multiply-adds", (uint64_t)terms);
}

/* Newton's correction, with LAPACK's pairs in place of the Jacobian's: for w = X* r, d gains w(j),
 * and x gains the sum of x(i) w(i) / (d(j) - d(i)), less its own defect. */
static void correct(const panel *p, double *value_change, eb_ctx *ctx)
{
    const ebi_lift_problem *problem = p->problem;
    const ebi_lift_shape *shape = &problem->shape;
    const slong n = problem->order;
    multiply(p->weights, shape->stride, CblasTrans, problem->start, shape->stride, shape->rows,
             p->rounded, p->count, p, ctx);
    for (slong k = 0; k < p->count; k++) {
        const ebi_lift_pair *pair = p->pair + k;
        const slong j = p->first + k;
        const double value = problem->values[j];
        double *w = p->weights + k * shape->stride;
        value_change[k] = w[j];
        for (double *part = w; part < w + shape->rows; part += n) {
            problem->loops->divide(part, problem->values, value, j);
            problem->loops->divide(part + j + 1, problem->values + j + 1, value, n - j - 1);
            part[j] = 0;
        }
        w[j] = -ebi_lift_round(pair->defect, ebi_lift_planes(shape, pair->place));
    }
    multiply(p->rounded, shape->stride, CblasNoTrans, problem->start, shape->stride, shape->rows,
             p->weights, p->count, p, ctx);
}

/* Cuts the corrections into digits, and adds them. Returns the least place, or 0 on failure. */
static slong step(const panel *p, const double *value_change, eb_ctx *ctx)
{
    const ebi_lift_problem *problem = p->problem;
    const ebi_lift_shape *shape = &problem->shape;
    slong first_place = shape->goal;
    slong last_place = shape->goal;
    for (slong k = 0; k < p->count; k++) {
        ebi_lift_pair *pair = p->pair + k;
        if (!problem->loops->cut(pair, p->rounded + k * shape->stride, value_change[k], shape)) {
            return 0;
        }
        first_place = ebi_min(first_place, pair->place + pair->shift[0]);
        last_place = ebi_min(last_place, pair->place + pair->shift[0] + pair->shift[1]);
    }
    const bool last = last_place == shape->goal;
    const slong height =
        ebi_min(shape->slices, ebi_lift_planes(shape, first_place)) * shape->stride;
    if (!last) {
        multiply(p->images, height, CblasNoTrans, problem->slices, shape->slices * shape->stride,
                 height, p->digits, EBI_STEP_DIGITS * p->count, p, ctx);
    }
    for (slong k = 0; k < p->count; k++) {
        problem->loops->add(p->pair + k, p->rounded + k * shape->stride,
                            last ? NULL : p->images + EBI_STEP_DIGITS * k * height, height, shape);
    }
    return last_place;
}

static void finish(const eb_mat *d, const eb_mat *x, const panel *p)
{
    const ebi_lift_problem *problem = p->problem;
    const ebi_lift_shape *shape = &problem->shape;
    const slong n = problem->order;
    for (slong k = 0; k < p->count; k++) {
        const slong j = p->first + k;
        ebi_planes_get(eb_mat_re(d, j, 0), p->pair[k].d, 1, ebi_lift_planes(shape, 0), problem->top,
                       p->limbs);
        for (slong i = 0; i < shape->rows; i++) {
            ebi_planes_get(i < n ? eb_mat_re(x, i, j) : eb_mat_im(x, i - n, j), p->pair[k].x + i,
                           shape->stride, ebi_planes_for(shape->goal), 0, p->limbs);
        }
    }
}

bool ebi_lift_panel(const eb_mat *d, const eb_mat *x, slong first, slong count,
                    const ebi_lift_problem *problem, void *room, eb_ctx *ctx)
{
    const panel p = begin(first, count, problem, room);
    double *value_change = ebi_alloc(count, sizeof *value_change);
    /* Each step gains a bit or fails. */
    slong place = step(&p, value_change, ctx);
    while (place > 0 && place < problem->shape.goal && !ebi_cancelled(ctx)) {
        correct(&p, value_change, ctx);
        place = step(&p, value_change, ctx);
        ebi_tally(ctx, "lift steps", 1);
    }
    flint_free(value_change);
    if (place == problem->shape.goal) {
        finish(d, x, &p);
    }
    return place == problem->shape.goal;
}
