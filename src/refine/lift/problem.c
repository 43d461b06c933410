#include "refine/lift/problem.h"

#include "core/jobs.h"
#include "matrix/doubles.h"

enum { ALIGNMENT = 8 };

/* The bits below 2^top that hold A exactly, or `most` if that is fewer. */
static slong count_bits(const eb_mat *a, slong top, slong most)
{
    slong low = top - 1;
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols && top - low < most; j++) {
            for (slong i = j; i < a->rows; i++) {
                mpfr_srcptr entry = eb_mat_re(&plane, i, j);
                low = mpfr_regular_p(entry) ? ebi_min(low, ebi_mantissa_lowest_bit(entry)) : low;
            }
        }
    }
    return ebi_min(top - low, most);
}

slong ebi_lift_slices(const eb_mat *a, const eb_mat *b, slong bits)
{
    const slong own =
        ebi_planes_for(count_bits(a, ebi_mat_exponent(a) + 1, bits), EBI_WIDEST_PLANE);
    return own +
           (b ? ebi_planes_for(count_bits(b, ebi_mat_exponent(b) + 1, bits), EBI_WIDEST_PLANE) : 0);
}

/* With B, a plane of the residual sums so many products of two planes, which stay below 2^51. */
static slong pencil_width(slong terms)
{
    return (53 - ebi_log2_ceil(ebi_max(terms, 4))) / 2;
}

/* A plane that is left out holds up to 2^53 of its units. That must be below the last place, and so
 * far below that a narrow gap does not magnify it past a digit. */
static slong reach(const ebi_lift_task *task, slong width)
{
    enum { HARMLESS_LOSS = 16 };
    slong loss = HARMLESS_LOSS;
    for (slong c = 0; c < task->count; c++) {
        loss = ebi_max(loss, EBI_LIFT_GAIN - task->clusters[c].gain);
    }
    return 2L * EBI_WIDEST_PLANE - width + loss - HARMLESS_LOSS;
}

/* With B the eigenvalues are scaled below 1/2 too, since they meet whole planes. X and B X stay
 * below 1. */
ebi_lift_problem ebi_lift_problem_plan(const ebi_lift_task *task, slong size, const eb_ctx *ctx)
{
    const slong n = task->a->rows;
    const slong parts = ebi_mat_planes(task->vectors);
    const slong goal = task->bits + task->beyond;
    const slong most = goal + 4L * EBI_WIDEST_PLANE;
    ebi_lift_problem p = {{n, parts, (parts * n + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT,
                           EBI_WIDEST_PLANE, .goal = goal, .square = 1,
                           .loops = ebi_lift_loops_at + ebi_vector_level(ctx)},
                          .value_top = ebi_mat_exponent(task->a) + 1,
                          .given = task->values};
    ebi_lift_shape *shape = &p.shape;
    if (task->b) {
        p.b_top = ebi_mat_exponent(task->b) + 1;
        p.value_top = ebi_max(p.value_top - p.b_top, ebi_mat_exponent(task->values) + 1);
        p.vector_top = ebi_max(ebi_mat_exponent(task->vectors), (1 - p.b_top) / 2);
        shape->square = ldexp(1, (int)ebi_max(-p.b_top - 2 * p.vector_top, -500));
        const slong b_bits = count_bits(task->b, p.b_top, most);
        shape->width = pencil_width(size * (size > 1 ? parts : 1) * (b_bits / 20 + 2));
        shape->b_slices = ebi_planes_for(b_bits, shape->width);
    }
    shape->reach = reach(task, shape->width);
    shape->b_slices = ebi_min(shape->b_slices, ebi_lift_planes(shape, 0));
    const slong a_bits = count_bits(task->a, p.value_top + p.b_top, most);
    shape->a_slices = ebi_min(ebi_planes_for(a_bits, shape->width), ebi_lift_planes(shape, 0));
    return p;
}

slong ebi_lift_problem_doubles(const ebi_lift_problem *problem)
{
    const ebi_lift_shape *shape = &problem->shape;
    return ((shape->a_slices + shape->b_slices + 1) * shape->parts * shape->order + 2) *
           shape->stride;
}

typedef struct {
    const ebi_lift_shape *shape;
    const eb_mat *from;
    double *to;
    ebi_planes form; /* of width 0 for plain doubles */
} conversion;

/* Column n + j of a complex matrix is i times column j. */
static void turn(double *to, const double *from, slong n)
{
    for (slong i = 0; i < n; i++) {
        to[i] = -from[n + i];
        to[n + i] = from[i];
    }
}

static void convert_column(const void *data, slong j, int thread)
{
    (void)thread;
    const conversion *c = data;
    const slong n = c->shape->order;
    const slong height = c->form.count * c->form.stride;
    double *column = c->to + j * height;
    mp_limb_t *limbs = ebi_alloc(ebi_planes_limbs(c->form.count), sizeof *limbs);
    for (slong part = 0; part < c->shape->parts; part++) {
        memset(column + part * n * height, 0, (size_t)height * sizeof *column);
    }
    for (int part = 0; part < ebi_mat_planes(c->from); part++) {
        const eb_mat plane = ebi_mat_plane(c->from, part);
        for (slong i = 0; i < n; i++) {
            if (c->form.width == 0) {
                column[part * n + i] = ebi_scaled_double(eb_mat_re(&plane, i, j), c->form.top);
            } else {
                ebi_planes_set(column + part * n + i, &c->form, eb_mat_re(&plane, i, j), limbs);
            }
        }
    }
    for (slong l = 0; c->shape->parts == 2 && l < c->form.count; l++) {
        turn(column + n * height + l * c->form.stride, column + l * c->form.stride, n);
    }
    flint_free(limbs);
}

/* Returns where the matrix starts, and moves *room past it. */
static const double *convert(double **room, const eb_mat *from, slong width, slong count, slong top,
                             const ebi_lift_shape *shape, const eb_ctx *ctx)
{
    const conversion c = {shape, from, *room, {width, count, shape->stride, top}};
    const slong n = shape->order;
    ebi_for_each(convert_column, &c, count > 0 ? n : 0, ebi_threads_for(ctx, n * n, count * width),
                 NULL);
    *room += count * shape->parts * n * shape->stride;
    return c.to;
}

void ebi_lift_problem_fill(ebi_lift_problem *problem, double *room, const ebi_lift_task *task,
                           const eb_ctx *ctx)
{
    ebi_lift_shape *shape = &problem->shape;
    problem->a = convert(&room, task->a, shape->width, shape->a_slices,
                         problem->value_top + problem->b_top, shape, ctx);
    problem->b = convert(&room, task->b, shape->width, shape->b_slices, problem->b_top, shape, ctx);
    problem->start = convert(&room, task->vectors, 0, 1, problem->vector_top, shape, ctx);
    for (slong j = 0; j < shape->order; j++) {
        room[j] = ebi_scaled_double(eb_mat_re(task->values, j, 0), problem->value_top);
    }
    problem->values = room;
    shape->zeros = memset(room + shape->stride, 0, (size_t)shape->stride * sizeof *room);
}
