/* Turns the problem into doubles, and shares out its panels. */
#include "refine/lift/lift.h"

#include <stdatomic.h>

#include "core/block.h"
#include "core/jobs.h"
#include "core/process/blas.h"
#include "core/process/memory.h"
#include "matrix/doubles.h"
#include "refine/lift/panel.h"

enum { ALIGNMENT = 8, CACHE_LINE = 64 };

typedef struct {
    ebi_lift_problem problem;
    const eb_mat *a;
    eb_mat d, *x;

    double *slices, *vectors;
    slong width; /* of a panel */
    char *room;
    size_t room_bytes; /* for each thread */
    atomic_bool *failed;
    eb_ctx *ctx;
} work;

/* The planes that hold A exactly, or `most` if that is fewer. */
static slong count_slices(const eb_mat *a, slong top, slong most)
{
    slong low = top - 1;
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols && ebi_planes_for(top - low) < most; j++) {
            for (slong i = j; i < a->rows; i++) {
                mpfr_srcptr entry = eb_mat_re(&plane, i, j);
                low = mpfr_regular_p(entry) ? ebi_min(low, ebi_mantissa_lowest_bit(entry)) : low;
            }
        }
    }
    return ebi_min(ebi_planes_for(top - low), most);
}

/* A step costs in proportion to the planes of A and of the residual, and one of refinement doubles
 * the bits. These are the bits up to which lifting is the faster. */
static slong most_bits(slong slices)
{

    enum { SHORT = 10000, LONG = 1000 };
    return ebi_max(SHORT / slices, LONG);
}

/* The most bits, up to `most`, from which steps that double them end near `bits`. */
static slong halfway(slong bits, slong most)
{
    enum { STEP_LOSS = EBI_LIFT_MOST_LOSS + 16 };
    while (bits > most) {
        bits = (bits + STEP_LOSS) / 2;
    }
    return bits;
}

/* It depends on the order alone, as the last bits of a product may depend on its shape. An even
 * number of panels keeps two threads busy. */
static slong panel_width(slong n)
{
    enum { LEAST = 32, MOST = 128 };
    const slong panels = n < 2L * LEAST ? 1 : 2 * ((n - 1) / (2L * MOST) + 1);
    return (n - 1) / panels + 1;
}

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
    const work *w = data;
    const ebi_lift_shape *shape = &w->problem.shape;
    const slong n = w->problem.order;
    const slong stride = shape->stride;
    const slong height = shape->slices * stride;
    double *slices = w->slices + j * height;
    double *vector = w->vectors + j * stride;
    mp_limb_t *limbs = (mp_limb_t *)(w->room + (size_t)thread * w->room_bytes);
    for (slong column = 0; column < shape->rows; column += n) {
        memset(slices + column * height, 0, (size_t)height * sizeof *slices);
        memset(vector + column * stride, 0, (size_t)stride * sizeof *vector);
    }
    for (int p = 0; p < ebi_mat_planes(w->a); p++) {
        const eb_mat a = ebi_mat_plane(w->a, p);
        const eb_mat x = ebi_mat_plane(w->x, p);
        for (slong i = 0; i < n; i++) {
            ebi_planes_set(slices + p * n + i, stride, shape->slices, eb_mat_re(&a, i, j),
                           w->problem.top, limbs);
            vector[p * n + i] = ebi_scaled_double(eb_mat_re(&x, i, j), 0);
        }
    }
    if (w->a->im) {
        turn(vector + n * stride, vector, n);
        for (slong l = 0; l < shape->slices; l++) {
            turn(slices + n * height + l * stride, slices + l * stride, n);
        }
    }
}

static void lift_panel(const void *data, slong index, int thread)
{
    const work *w = data;
    const slong n = w->problem.order;
    const slong first = index * w->width;
    if (thread == 0) {
        (void)ebi_poll(w->ctx, "refine", (double)first / (double)n);
    }
    if (!atomic_load(w->failed) &&
        !ebi_lift_panel(&w->d, w->x, first, ebi_min(w->width, n - first), &w->problem,
                        w->room + (size_t)thread * w->room_bytes, w->ctx)) {
        atomic_store(w->failed, true);
    }
}

static bool run(work *w, slong panels, int threads)
{
    const ebi_lift_shape *shape = &w->problem.shape;
    const slong n = w->problem.order;
    const slong matrix = shape->rows * shape->stride;
    const slong doubles = (shape->slices + 1) * matrix + 2 * shape->stride;
    void *block = NULL;
    w->slices =
        ebi_block_new(&block, (size_t)doubles * sizeof(double) + (size_t)threads * w->room_bytes);
    w->vectors = w->slices + shape->slices * matrix;
    w->room = (char *)(w->slices + doubles);
    double *values = w->vectors + matrix;
    double *zeros = values + shape->stride;
    memset(zeros, 0, (size_t)shape->stride * sizeof *zeros);
    for (slong j = 0; j < n; j++) {
        values[j] = ebi_scaled_double(eb_mat_re(w->problem.given, j, 0), w->problem.top);
    }
    w->problem.slices = w->slices;
    w->problem.start = w->vectors;
    w->problem.values = values;
    w->problem.shape.zeros = zeros;
    atomic_bool failed = false;
    w->failed = &failed;
    ebi_for_each(convert_column, w, n, threads, w->ctx);
    eb_mat_clear(w->x);
    *w->x = ebi_mat_new_large(n, n, eb_mat_field(w->a), w->d.bits, w->ctx);
    ebi_blas_begin();
    ebi_for_each(lift_panel, w, panels, ebi_blas_threads(threads), w->ctx);
    ebi_blas_end();
    flint_free(block);
    w->failed = NULL;
    return !atomic_load(&failed) && !ebi_cancelled(w->ctx);
}

void ebi_lift(eb_mat *d, eb_mat *x, const eb_mat *a, const ebi_lift_goal *goal, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = a->rows;
    const slong rows = n * ebi_mat_planes(a);
    const slong top = ebi_mat_exponent(a) + 1;
    const slong slices = count_slices(a, top, ebi_planes_for(goal->bits + goal->beyond) + 1);
    const slong bits =
        goal->bits <= most_bits(slices) ? goal->bits : halfway(goal->bits, most_bits(slices));
    ebi_lift_shape shape = {rows, (rows + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT,
                            .goal = bits + goal->beyond};
    shape.slices = ebi_min(slices, ebi_lift_planes(&shape, 0));
    work w = {{shape, ebi_lift_loops_at + ebi_vector_level(ctx), n, top, .given = d},
              a,
              .x = x,
              .width = panel_width(n),
              .ctx = ctx};
    w.room_bytes = (ebi_lift_panel_bytes(&shape, w.width) / CACHE_LINE + 1) * CACHE_LINE;
    const double fixed =
        (double)((shape.slices + 1) * rows) * (double)shape.stride * sizeof(double);
    const double rooms = floor((goal->spare + ebi_workspace(ctx) - fixed) / (double)w.room_bytes);
    if (rooms < 1) {
        return;
    }
    const slong panels = (n + w.width - 1) / w.width;
    const int threads = (int)fmin(fmin(rooms, (double)panels), ebi_threads_for(ctx, n * n, bits));
    w.d = ebi_mat_new(n, 1, EB_REAL, bits);
    const bool lifted = run(&w, panels, threads);
    eb_mat_clear(d);
    *d = w.d;
    if (!lifted) {
        eb_mat_clear(d);
        eb_mat_clear(x);
    }
    ebi_stage(ctx, lifted ? "lift" : "lift failed", start);
}
