/* The choice of a reduction, and the last step of those that work by rotations. */
#include "reduce/steps.h"

/* Fixed point truncates, and against the largest row sum. With these bits more, the last halvings
 * are as accurate as the first. */
enum { FIXED_GUARD_BITS = 12 };

typedef enum { BY_REFLECTIONS, BY_PLANES, BY_HALVING } strategy;

bool ebi_reduces_by_rotations(slong n, slong bandwidth, const eb_ctx *ctx)
{
    return bandwidth <= 1 || bandwidth <= n / ctx->cutoff[EBI_CUTOFF_CHASE];
}

static strategy choose(slong n, slong bandwidth, bool transform, const eb_ctx *ctx)
{
    if (ebi_ctx_reduction(ctx) == EB_REDUCTION_SCHOENHAGE) {
        return BY_HALVING;
    }
    /* Plane rotations build Q without the product, so they forgo the speed of the fast one. */
    const bool slow = transform && bandwidth > 1 && ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST;
    return ebi_reduces_by_rotations(n, bandwidth, ctx) && !slow ? BY_PLANES : BY_REFLECTIONS;
}

static slong room_for(strategy way, slong bandwidth)
{
    if (bandwidth <= 1) {
        return 1;
    }
    return way == BY_PLANES ? bandwidth + 1 : ebi_block_room(ebi_halved(bandwidth));
}

double ebi_reduce_bytes(slong n, slong bandwidth, eb_field field, bool transform, const eb_ctx *ctx)
{
    const strategy way = choose(n, bandwidth, transform, ctx);
    const double square = ebi_mat_bytes(n, n, field, ctx->bits);
    if (way == BY_REFLECTIONS) {
        return (transform ? 3 : 2) * square;
    }
    /* Twice, for its copy in fixed point. */
    const double band = 2 * ebi_band_bytes(n, room_for(way, bandwidth), field, ctx->bits);
    if (way == BY_PLANES || bandwidth <= 1) {
        return band + (transform ? square : 0);
    }
    /* The first rotations hold about ten blocks of this order. Later the tree holds three matrices
     * beside Q. */
    const slong order = ebi_min(bandwidth + 1, n / 2 + 1);
    const double window = ebi_mat_bytes(order, order, field, ctx->bits);
    return band + (transform ? fmax(10 * window + square, 4 * square) : 10 * window);
}

/* Multiplies column j of Q by the phase of column j - 1 times z / |z|. */
static void turn_column(eb_mat *q, slong j, eb_mat *phase, const eb_mat *z, const eb_mat *modulus,
                        eb_ctx *ctx)
{
    eb_mat column = ebi_mat_columns(q, j, 1);
    eb_mat before = ebi_mat_copy(&column, q->bits, ctx);
    if (!mpfr_zero_p(modulus->re)) {
        eb_mat previous = ebi_mat_copy(phase, q->bits, ctx);
        ebi_mul(phase, EBI_SET, EB_PLAIN, &previous, EB_PLAIN, z, ctx);
        ebi_vector_divide(phase, EB_PLAIN, modulus, ctx);
        eb_mat_clear(&previous);
    }
    ebi_mul(&column, EBI_SET, EB_PLAIN, &before, EB_PLAIN, phase, ctx);
    eb_mat_clear(&before);
}

/* T = D* A D is real for the diagonal unitary D with D(j + 1) = D(j) z(j) / |z(j)|, where z is the
 * subdiagonal of A. Q becomes Q D. */
static void make_real(eb_mat *d, eb_mat *e, eb_mat *q, const ebi_rotator *rotator)
{
    eb_ctx *ctx = rotator->ctx;
    const eb_mat *a = &rotator->a->lower;
    const eb_mat real = ebi_mat_plane(a, 0);
    const eb_mat diagonal = ebi_mat_diagonal(&real, 0);
    const eb_mat subdiagonal = ebi_mat_diagonal(&real, 1);
    ebi_mat_set(d, &diagonal, ctx);
    ebi_mat_set(e, &subdiagonal, ctx);
    eb_mat phase = ebi_mat_new(1, 1, EB_COMPLEX, a->bits);
    ebi_mat_identity(&phase);
    for (slong j = 0; a->im && j < e->rows; j++) {
        const eb_mat z = ebi_mat_entry(a, j + 1, j);
        eb_mat modulus = ebi_mat_entry(e, j, 0);
        if (ebi_mat_exponent(&z) < EBI_NEGLIGIBLE) {
            ebi_mat_zero(&modulus);
        } else if (!mpfr_zero_p(z.im)) {
            ebi_vector_square(&modulus, &z, ctx);
            ebi_fl_sqrt(modulus.re, modulus.re, ctx);
        }
        if (q) {
            turn_column(q, j + 1, &phase, &z, &modulus, rotator->transform_ctx);
        }
    }
    eb_mat_clear(&phase);
}

/* Under the fast product, moves the band to fixed point once only plane rotations remain. */
static void enter_fixed_point(ebi_rotator *rotator, strategy way)
{
    const eb_ctx *ctx = rotator->ctx;
    const eb_band *a = rotator->a;
    const bool planes =
        way == BY_PLANES || 2 * ebi_halved(a->bandwidth) <= ctx->cutoff[EBI_CUTOFF_ROTATION];
    const slong bits = ctx->bits + (way == BY_HALVING ? FIXED_GUARD_BITS : 0);
    const slong length = ebi_max((bits + FLINT_BITS - 1) / FLINT_BITS, 2);
    const slong longest = ebi_min(ctx->cutoff[EBI_CUTOFF_FIXED], EBI_FIXED_MAX_LIMBS);
    if (planes && !rotator->fixed.limbs && ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST &&
        length <= longest) {
        ebi_fixed_band_load(&rotator->fixed, a, ebi_min(room_for(way, a->bandwidth), a->room),
                            length);
    }
}

static void leave_fixed_point(ebi_rotator *rotator)
{
    ebi_fixed_band *fixed = &rotator->fixed;
    const ebi_observer *observer = rotator->observer;
    if (!fixed->limbs) {
        return;
    }
    if (observer) {
        const eb_band start = {rotator->a->lower, fixed->room, fixed->room};
        observer->fixed(observer->user, &start, fixed->length, fixed->unit, fixed->rotations);
    }
    ebi_tally(rotator->ctx, "fixed-point rotations", fixed->rotations);
    ebi_fixed_band_unload(rotator->a, fixed);
}

static void reduce_by_rotations(eb_mat *d, eb_mat *e, const eb_band *a, strategy way,
                                const ebi_reduce_options *options, eb_ctx *ctx)
{
    eb_band work = ebi_band_copy(a, room_for(way, a->bandwidth), ctx);
    ebi_rotator rotator = ebi_rotator_new(&work, options, ctx);
    eb_mat *q = NULL;
    if (options->transform) {
        *options->transform =
            (ebi_transform){.q = ebi_mat_new(d->rows, d->rows, eb_mat_field(&a->lower), ctx->bits)};
        q = &options->transform->q;
        ebi_mat_identity(q);
    }
    while (work.bandwidth > 1 && !ebi_cancelled(ctx)) {
        enter_fixed_point(&rotator, way);
        (way == BY_PLANES ? ebi_chase : ebi_halve)(q, &rotator);
    }
    leave_fixed_point(&rotator);
    make_real(d, e, q, &rotator);
    if (options->observer) {
        options->observer->finish(options->observer->user, &work, d, e);
    }
    eb_mat_clear(&rotator.scratch);
    eb_band_clear(&work);
}

static void reduce_by_reflections(eb_mat *d, eb_mat *e, const eb_band *a, ebi_transform *transform,
                                  eb_ctx *ctx)
{
    const eb_field field = eb_mat_field(&a->lower);
    ebi_transform reflections = {ebi_mat_new(d->rows, d->rows, field, ctx->bits),
                                 ebi_mat_new(e->rows, 1, field, ctx->bits)};
    ebi_band_expand(&reflections.q, a, 0, ctx);
    ebi_householder(d, e, &reflections.tau, &reflections.q, ctx);
    if (transform) {
        *transform = reflections;
    } else {
        ebi_transform_clear(&reflections);
    }
}

void ebi_reduce(eb_mat *d, eb_mat *e, const eb_band *a, const ebi_reduce_options *options,
                eb_ctx *ctx)
{
    static const char *const stage[] = {"householder", "givens", "schoenhage"};
    static const ebi_reduce_options none = {0};
    const double start = ebi_now();
    options = options ? options : &none;
    const strategy way = choose(a->lower.rows, a->bandwidth, options->transform != NULL, ctx);
    if (way == BY_REFLECTIONS) {
        reduce_by_reflections(d, e, a, options->transform, ctx);
    } else {
        reduce_by_rotations(d, e, a, way, options, ctx);
    }
    ebi_stage(ctx, stage[way], start);
}
