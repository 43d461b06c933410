/* A bracket with m eigenvalues treats them as one root of multiplicity m, so f = +-|det|^(1/m) is
 * nearly linear across it when they lie close together and the others far away. The next cut goes
 * just beyond the secant's zero, by a margin taken from the curvature of f, so that both ends close
 * in: order 1.6 a cut. While f bends too much, the bits tried for double after a success and halve
 * after a failure, down to bisection. Each cut is only as accurate as the next step needs.
 * An eigenvalue that is alone is done as soon as the secant through the ends proves the target. */
#include "tridiagonal/slicing/bracket.h"

#include "tridiagonal/slicing/slice.h"

enum { LEFT, RIGHT };

/* An end is cut this many bits finer than its bracket is wide, and a new cut this many finer than
 * the error that it is expected to leave. */
enum { END_GUARD = EBI_SLICE_GUARD, CUT_GUARD = 6 };

enum {
    SPARE_BITS = 16, /* carried by the secant's arithmetic, and by the position of a cut */
    STRAIGHT = 3,    /* bits to which two slopes must agree before the secant is trusted */
    SLOPE_GUARD = 2, /* lost to the constants in the bound of a proved secant */
    WORTHWHILE = 3   /* bits that a secant step must promise, or the bracket is halved */
};

/* Where the next cut goes: `distance` from the end on side `near`, and about 2^(scale -
 * error_depth) from the eigenvalues. */
typedef struct {
    int near;
    arf_t distance;
    slong error_depth;
} plan;

static void reading_init(ebi_reading *reading)
{
    *reading = (ebi_reading){0};
    arf_init(reading->x);
    arf_init(reading->determinant);
}

static void reading_clear(ebi_reading *reading)
{
    arf_clear(reading->x);
    arf_clear(reading->determinant);
}

static void reading_set(ebi_reading *out, const ebi_reading *reading)
{
    arf_set(out->x, reading->x);
    arf_set(out->determinant, reading->determinant);
    out->below = reading->below;
    out->accuracy = reading->accuracy;
    out->index = reading->index;
}

static void reading_swap(ebi_reading *a, ebi_reading *b)
{
    const ebi_reading former = *a;
    *a = *b;
    *b = former;
}

static slong depth(const ebi_bracket *b, const arf_t length)
{
    const slong deepest = b->target + END_GUARD;
    return arf_is_zero(length)
               ? deepest
               : ebi_min(b->probe->scale - arf_abs_bound_lt_2exp_si(length), deepest);
}

static void separation(arf_t out, const ebi_reading *a, const ebi_reading *b)
{
    arf_sub(out, a->x, b->x, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_abs(out, out);
}

static slong width_depth(const ebi_bracket *b)
{
    arf_t width;
    arf_init(width);
    separation(width, b->end, b->end + 1);
    const slong result = depth(b, width);
    arf_clear(width);
    return result;
}

static ebi_bracket *allocate(const ebi_probe *probe, slong target, slong first, slong stop)
{
    ebi_bracket *b = ebi_alloc(1, sizeof *b);
    *b = (ebi_bracket){.probe = probe, .target = target, .first = first, .stop = stop};
    b->outer_side = -1;
    b->stride_bits = 1;
    reading_init(b->end + LEFT);
    reading_init(b->end + RIGHT);
    reading_init(&b->outer);
    reading_init(&b->next);
    for (int side = LEFT; side <= RIGHT; side++) {
        arf_init(b->fence[side]);
        arf_nan(b->fence[side]);
    }
    return b;
}

ebi_bracket *ebi_bracket_new(const ebi_probe *probe, slong target, slong first, slong stop,
                             const arb_t guess)
{
    ebi_bracket *b = allocate(probe, target, first, stop);
    slong accuracy = 0;
    if (arb_is_finite(guess) && arf_cmpabs_2exp_si(arb_midref(guess), probe->scale) < 0) {
        arf_t radius;
        arf_init(radius);
        arf_set_mag(radius, arb_radref(guess));
        accuracy = ebi_min(ebi_max(depth(b, radius), 0), target);
        arf_clear(radius);
        arf_set(b->end[LEFT].x, arb_midref(guess));
        arf_set(b->end[RIGHT].x, arb_midref(guess));
    }
    /* Both ends are too coarse for a bracket without width, so the first step secures them. */
    b->end[LEFT].accuracy = accuracy;
    b->end[RIGHT].accuracy = accuracy;
    b->width = width_depth(b);
    return b;
}

void ebi_bracket_free(ebi_bracket *bracket)
{
    reading_clear(bracket->end + LEFT);
    reading_clear(bracket->end + RIGHT);
    reading_clear(&bracket->outer);
    reading_clear(&bracket->next);
    arf_clear(bracket->fence[LEFT]);
    arf_clear(bracket->fence[RIGHT]);
    flint_free(bracket);
}

static ebi_reading *request(ebi_bracket *b, ebi_reading *reading, slong accuracy)
{
    b->accuracy = ebi_min(ebi_max(b->accuracy, accuracy), b->target + END_GUARD);
    reading->accuracy = b->accuracy;
    reading->index = b->first;
    return reading;
}

static bool is_securing(const ebi_bracket *b)
{
    return b->securing[LEFT] || b->securing[RIGHT];
}

static bool is_coarse(const ebi_bracket *b, int side)
{
    return b->end[side].accuracy < ebi_min(b->width, b->target) + END_GUARD;
}

/* The depth of the distance from the ends to the other eigenvalues, as far as the fences tell. */
static slong gap_depth(const ebi_bracket *b)
{
    slong deepest = 0;
    arf_t gap;
    arf_init(gap);
    for (int side = LEFT; side <= RIGHT; side++) {
        arf_sub(gap, b->fence[side], b->end[side].x, MAG_BITS, ARF_RND_DOWN);
        const bool outside = !arf_is_nan(gap) && arf_sgn(gap) == (side == LEFT ? -1 : 1);
        deepest = ebi_max(deepest, outside ? depth(b, gap) : b->target + END_GUARD);
    }
    arf_clear(gap);
    return deepest;
}

/* Whether the probe's owner will prove the target from the determinants at the ends. The zero of
 * their secant is off by its distance from the near end times the relative errors of the slope,
 * which come from the noise of the ends and the bend of f. */
static bool secant_suffices(const ebi_bracket *b)
{
    const int near = arf_cmp(b->end[LEFT].determinant, b->end[RIGHT].determinant) > 0;
    for (int side = LEFT; side <= RIGHT; side++) {
        if (b->end[side].index != b->first || b->end[side].below != b->first + side) {
            return false;
        }
    }
    if (b->end[near].accuracy < b->target + END_GUARD) {
        return false;
    }
    const slong offset = b->width - 1 + arf_abs_bound_lt_2exp_si(b->end[1 - near].determinant) -
                         arf_abs_bound_lt_2exp_si(b->end[near].determinant);
    const slong noise = b->end[1 - near].accuracy - b->width;
    const slong bend = b->width - gap_depth(b) - ebi_log2_ceil(b->probe->n) - 1;
    const slong slope_bits = ebi_min(noise, bend) - SLOPE_GUARD;
    return slope_bits > 0 && offset + slope_bits >= b->target + END_GUARD;
}

/* After a change of the ends. */
static void take_stock(ebi_bracket *b)
{
    b->width = width_depth(b);
    if (is_securing(b)) {
        return;
    }
    for (int side = LEFT; side <= RIGHT; side++) {
        const ebi_reading *end = b->end + side;
        if (arf_is_nan(b->fence[side]) && end->below == (side == LEFT ? b->first : b->stop)) {
            arf_set(b->fence[side], end->x);
            ebi_arf_step(b->fence[side], side == LEFT ? 1 : -1, b->probe->scale - end->accuracy);
        }
    }
    b->done = !is_coarse(b, LEFT) && !is_coarse(b, RIGHT) &&
              (b->width >= b->target || secant_suffices(b));
}

/* An eigenvalue may lie outside an end by its error. Moves the end outward by twice that and cuts
 * more finely, with ever longer strides until the count is right: at 2^scale it is. */
static ebi_reading *ask_to_secure(ebi_bracket *b)
{
    b->side = b->securing[LEFT] ? LEFT : RIGHT;
    ebi_reading *end = b->end + b->side;
    const bool first_move = b->retreat_step == 0;
    if (first_move) {
        b->retreat = b->probe->scale - end->accuracy + 1;
        b->retreat_step = 2;
    }
    ebi_arf_step(end->x, b->side == LEFT ? -1 : 1, b->retreat);
    return request(b, end, first_move ? 2 * end->accuracy + END_GUARD : b->accuracy);
}

static void learn_of_end(ebi_bracket *b)
{
    const slong below = b->end[b->side].below;
    if (b->side == LEFT ? below <= b->first : below >= b->stop) {
        b->securing[b->side] = false;
        b->retreat_step = 0;
        b->outer_side = -1;
    } else {
        b->retreat += b->retreat_step;
        b->retreat_step *= 2;
    }
}

/* |f(a) / f(c)|. */
static void ratio(arf_t out, const ebi_bracket *b, const ebi_reading *a, const ebi_reading *c,
                  slong bits)
{
    const slong multiplicity = b->end[RIGHT].below - b->end[LEFT].below;
    arf_div(out, a->determinant, c->determinant, bits, ARF_RND_DOWN);
    if (multiplicity != 1) {
        arb_t root;
        arb_init(root);
        arf_swap(out, arb_midref(root));
        arb_root_ui(root, root, (ulong)multiplicity, bits);
        arf_swap(out, arb_midref(root));
        arb_clear(root);
    }
}

/* The distance from c to the zero of the secant through c and a, which lies on the other side. */
static void secant(arf_t out, const ebi_bracket *b, const ebi_reading *c, const ebi_reading *a,
                   slong bits)
{
    arf_t length;
    arf_init(length);
    separation(length, a, c);
    ratio(out, b, a, c, bits);
    arf_add_ui(out, out, 1, bits, ARF_RND_DOWN);
    arf_div(out, length, out, bits, ARF_RND_DOWN);
    arf_clear(length);
}

/* About -log2 of the relative change in the slope of f across the bracket, from the secants through
 * one end and each of the two readings on the other side; 0 without a third reading. */
static slong straightness(const ebi_bracket *b, slong width, slong bits)
{
    if (b->outer_side < 0) {
        return 0;
    }
    const ebi_reading *inner = b->end + b->outer_side;
    const ebi_reading *opposite = b->end + 1 - b->outer_side;
    arf_t run[2];
    arf_t change;
    arf_init(run[0]);
    arf_init(run[1]);
    arf_init(change);
    secant(run[0], b, opposite, inner, bits);
    secant(run[1], b, opposite, &b->outer, bits);
    arf_sub(change, run[0], run[1], MAG_BITS, ARF_RND_UP);
    arf_div(change, change, run[arf_cmp(run[0], run[1]) > 0], MAG_BITS, ARF_RND_UP);
    const slong agreed = arf_is_zero(change) ? bits : -arf_abs_bound_lt_2exp_si(change);
    separation(change, inner, &b->outer);
    const slong result = ebi_min(agreed + width - depth(b, change), bits);
    arf_clear(run[0]);
    arf_clear(run[1]);
    arf_clear(change);
    return result;
}

static void plan_cut(plan *p, const ebi_bracket *b, slong width)
{
    const slong scale = b->probe->scale;
    const slong bits = ebi_max(b->end[LEFT].accuracy, b->end[RIGHT].accuracy) - width + SPARE_BITS;
    p->near = arf_cmp(b->end[LEFT].determinant, b->end[RIGHT].determinant) > 0;
    const ebi_reading *near = b->end + p->near;
    const ebi_reading *far = b->end + 1 - p->near;
    secant(p->distance, b, near, far, bits);
    /* The zero is off by the bend of f and by the errors of both ends. */
    const slong offset = depth(b, p->distance);
    const slong straight = straightness(b, width, bits);
    const slong noise = ebi_min(near->accuracy, far->accuracy + offset - width);
    p->error_depth = ebi_min(ebi_min(offset + ebi_max(straight, 1), noise) - 1, b->target + 2);
    ebi_arf_step(p->distance, 1, scale - p->error_depth);
    const slong allowed = width + b->stride_bits;
    if ((straight < STRAIGHT || b->fell_short) && depth(b, p->distance) >= allowed) {
        p->error_depth = allowed;
        separation(p->distance, near, far);
        arf_mul_2exp_si(p->distance, p->distance, -b->stride_bits);
    } else if (p->error_depth < width + WORTHWHILE) {
        p->error_depth = width + 1;
        separation(p->distance, near, far);
        arf_mul_2exp_si(p->distance, p->distance, -1);
    }
    /* No finer than the cut is meant. */
    arf_set_round(p->distance, p->distance,
                  ebi_max(p->error_depth - depth(b, p->distance), 0) + SPARE_BITS, ARF_RND_NEAR);
}

/* Takes `reading` as the end on that side, and leaves rubbish in it. */
static void replace_end(ebi_bracket *b, int side, ebi_reading *reading)
{
    b->outer_side = reading->below == b->end[side].below ? side : -1;
    reading_swap(&b->outer, b->end + side);
    reading_swap(b->end + side, reading);
}

/* Hands the indices from the reading's count onward to a new bracket. */
static ebi_bracket *split(ebi_bracket *b, ebi_reading *reading)
{
    ebi_bracket *right = allocate(b->probe, b->target, reading->below, b->stop);
    reading_set(right->end + LEFT, reading);
    reading_set(right->end + RIGHT, b->end + RIGHT);
    right->accuracy = b->accuracy;
    right->stride_bits = b->stride_bits;
    arf_swap(right->fence[RIGHT], b->fence[RIGHT]);
    b->stop = right->first;
    replace_end(b, RIGHT, reading);
    take_stock(right);
    return right;
}

static ebi_reading *ask_to_advance(ebi_bracket *b, slong width)
{
    plan p;
    arf_init(p.distance);
    plan_cut(&p, b, width);
    arf_set(b->next.x, b->end[p.near].x);
    arf_addmul_si(b->next.x, p.distance, p.near == LEFT ? 1 : -1, ARF_PREC_EXACT, ARF_RND_DOWN);
    b->side = p.near;
    b->tried_bits = ebi_max(depth(b, p.distance) - width, 1);
    arf_clear(p.distance);
    return request(b, &b->next, 2 * p.error_depth - width + CUT_GUARD);
}

static ebi_bracket *advance(ebi_bracket *b)
{
    const slong tried = b->tried_bits;
    const slong below = b->next.below;
    b->stride_bits = tried;
    b->fell_short = false;
    if (b->first < below && below < b->stop) {
        return split(b, &b->next);
    }
    const int side = below <= b->first ? LEFT : RIGHT;
    replace_end(b, side, &b->next);
    if (side == b->side) {
        b->stride_bits = ebi_max(tried / 2, 1);
        b->fell_short = tried > 1;
    } else if (b->outer_side == side) {
        b->stride_bits = 2 * tried;
    }
    return NULL;
}

ebi_reading *ebi_bracket_ask(ebi_bracket *bracket)
{
    if (!is_securing(bracket)) {
        bracket->securing[LEFT] = is_coarse(bracket, LEFT);
        bracket->securing[RIGHT] = is_coarse(bracket, RIGHT);
    }
    return is_securing(bracket) ? ask_to_secure(bracket) : ask_to_advance(bracket, bracket->width);
}

ebi_bracket *ebi_bracket_learn(ebi_bracket *bracket)
{
    ebi_bracket *part = NULL;
    if (is_securing(bracket)) {
        learn_of_end(bracket);
    } else {
        part = advance(bracket);
    }
    take_stock(bracket);
    return part;
}
