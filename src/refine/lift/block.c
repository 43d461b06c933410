#include "refine/lift/block.h"

enum {
    CARRY_ROOM = 3,     /* a shift is this much shorter than a plane, so a carry is at most 2^50 */
    ROUNDED_PLANES = 5, /* those that reach a double, before they are carried */
    VECTOR_PLANES = 3,  /* and after */
    OPTIMISM = 3        /* bits by which a step may turn out better than its gain */
};

static double power(slong exponent)
{
    return (double)(WORD(1) << (exponent & 63));
}

/* The most by which the corrections may be multiplied to give a digit. Its product with a plane of
 * A or of Y is at most the product of their lengths, which this keeps to 2^52 for a plane of
 * typical length. Its product with H is at most 2^52 too, and that of Y with the digit of H at most
 * 2^51. */
static double room_for(const double *change, const ebi_lift_block *block,
                       const ebi_lift_shape *shape)
{
    const ebi_lift_loops *loops = shape->loops;
    const slong rows = shape->parts * shape->order;
    const slong last = ebi_lift_entry(block, block->size - 1, block->size - 1);
    const double value = fmax(fabs(block->h[0]), fabs(block->h[last * ebi_lift_planes(shape, 0)]));
    const double most_entry = fmin(power(shape->width - CARRY_ROOM - 1), 0x1p52 / fmax(value, 1));
    const double most_length = power(53 - shape->width) * sqrt(3 / (double)rows);
    double room = power(51 - shape->width) / (double)block->size /
                  loops->largest(block->correction, last + 2);
    for (const double *x = change; x < change + block->size * shape->stride; x += shape->stride) {
        const double square = loops->dot(x, x, rows);
        room = isfinite(square) ? fmin(room, most_length / sqrt(square)) : 0;
        room = fmin(room, most_entry / loops->largest(x, rows));
    }
    return room;
}

bool ebi_block_cut(ebi_lift_block *block, double *change, const ebi_lift_shape *shape)
{
    const ebi_lift_loops *loops = shape->loops;
    const slong rows = shape->parts * shape->order;
    const slong entries = ebi_lift_entry(block, 0, block->size);
    slong most = shape->width - CARRY_ROOM;
    slong place = block->place;
    for (int k = 0; k < EBI_STEP_DIGITS; k++) {
        const double room = room_for(change, block, shape);
        if (room < 2) {
            return false;
        }
        const slong shift = ebi_min(ebi_min(ilogb(fmin(room, 0x1p30)), most), shape->goal - place);
        double largest = 1;
        for (slong j = 0; j < block->size; j++) {
            double *digit = block->digits + (EBI_STEP_DIGITS * j + k) * shape->stride;
            loops->cut(digit, change + j * shape->stride, power(shift), rows);
            largest = k == 0 ? fmax(largest, loops->largest(digit, rows)) : largest;
        }
        loops->cut(block->h_digits + k * entries, block->correction, power(shift), entries);
        block->shift[k] = shift;
        place += shift;
        /* Bits that the correction does not have would make the next one too large. */
        most = ebi_min(most, ebi_max(block->gain + OPTIMISM - ilogb(largest), 0));
    }
    return true;
}

/* Adds v 2^-place to the first `planes` planes of `count` numbers, for integers v and a place above
 * 0. */
static void add_at(double *x, slong planes, const double *v, slong count, slong place,
                   const ebi_lift_shape *shape)
{
    const slong l = (place - 1) / shape->width;
    if (l < planes) {
        shape->loops->add(x + l * count, v, power((l + 1) * shape->width - place), count);
    }
    if (l < planes && l > 0) {
        shape->loops->carry(x + (l - 1) * count, x + l * count, power(shape->width), count);
    }
}

/* Digit k of a step, with the planes of B times it. These begin with an integer part, and without B
 * the digit itself is the only one. */
typedef struct {
    ebi_lift_block *block;
    const ebi_lift_shape *shape;
    const ebi_lift_images *images;
    int k;
    slong planes, kept; /* at place 0, and at the digit's */
    slong b_planes;
} digit;

static double *column_of(double *matrix, const digit *d, slong j, slong l)
{
    return matrix + (j * d->planes + l) * d->shape->stride;
}

static double *digit_of(const digit *d, slong j)
{
    return d->block->digits + (EBI_STEP_DIGITS * j + d->k) * d->shape->stride;
}

static double *b_image_of(const digit *d, slong j, slong p)
{
    return d->shape->b_slices == 0
               ? digit_of(d, j)
               : d->images->b + (EBI_STEP_DIGITS * j + d->k) * d->images->b_height +
                     p * d->shape->stride;
}

/* Carries B times the digit into short planes, and adds it to Y. */
static void add_to_y(const digit *d, slong j)
{
    const ebi_lift_shape *shape = d->shape;
    memset(b_image_of(d, j, 0), 0, (size_t)shape->stride * sizeof(double));
    for (slong p = d->b_planes - 1; p >= 0; p--) {
        if (p > 0) {
            shape->loops->carry(b_image_of(d, j, p - 1), b_image_of(d, j, p), power(shape->width),
                                shape->stride);
        }
        add_at(column_of(d->block->y, d, j, 0), d->planes, b_image_of(d, j, p), shape->stride,
               d->block->place + p * shape->width, shape);
    }
}

/* r -= u (re + i im). */
static void subtract(double *r, const double *u, double re, double im, const ebi_lift_shape *shape)
{
    if (re != 0) {
        shape->loops->add(r, u, -re, shape->stride);
    }
    if (im != 0) {
        shape->loops->add(r, u + shape->order, im, shape->order);
        shape->loops->add(r + shape->order, u, -im, shape->order);
    }
}

/* The two parts of x* y; the second only if `imaginary`. */
static void inner(double *out, const double *x, const double *y, bool imaginary,
                  const ebi_lift_shape *shape)
{
    const slong n = shape->order;
    out[0] = shape->loops->dot(x, y, shape->stride);
    out[1] = imaginary && shape->parts == 2
                 ? shape->loops->dot(x, y + n, n) - shape->loops->dot(x + n, y, n)
                 : 0;
}

/* Plane l of column j of the residual moves to the new place, and gains A z - (B z) H - Y e for the
 * digits z of X and e of H. Y has its digit already, and H has not. Sets column j of z* Y. */
static void update_plane(const digit *d, slong j, slong l, double *carry, double *products)
{
    const ebi_lift_block *block = d->block;
    const ebi_lift_shape *shape = d->shape;
    const double *changes = block->h_digits + d->k * ebi_lift_entry(block, 0, block->size);
    const bool has_y = (l + 1 - d->b_planes) * shape->width < block->place;
    const slong own = ebi_lift_entry(block, j, j);
    const ebi_plane_update u = {
        column_of(block->residual, d, j, l),
        carry,
        l < ebi_min(shape->a_slices, d->kept)
            ? d->images->a + (EBI_STEP_DIGITS * j + d->k) * d->images->a_height + l * shape->stride
            : shape->zeros,
        b_image_of(d, j, 0),
        has_y ? column_of(block->y, d, j, l) : shape->zeros,
        digit_of(d, j),
        power(block->shift[d->k]),
        block->h[own * d->planes + l],
        changes[own],
        power(shape->width),
        l == 0};
    products[own] = shape->loops->update(&u, shape->stride);
    for (slong i = 0; i < block->size; i++) {
        const slong e = ebi_lift_entry(block, i, j);
        const double *h = block->h + e * d->planes;
        for (slong p = i == j; p < ebi_min(d->b_planes, l + 1); p++) {
            subtract(u.r, b_image_of(d, i, p), h[l - p], h[d->planes + l - p], shape);
        }
        if (i != j && has_y) {
            subtract(u.r, column_of(block->y, d, i, l), changes[e], changes[e + 1], shape);
            inner(products + e, digit_of(d, i), u.y, true, shape);
        } else if (i != j) {
            products[e] = products[e + 1] = 0;
        }
    }
}

/* Plane l of the defect moves likewise, and gains the Hermitian part of z* Y. */
static void update_defect(const digit *d, slong l, const double *products, double *carry)
{
    const ebi_lift_block *block = d->block;
    const double base = power(d->shape->width);
    const double factor = power(block->shift[d->k]);
    for (slong j = 0; j < block->size; j++) {
        for (slong i = 0; i < block->size; i++) {
            for (slong part = 0; part < (i == j ? 1 : d->shape->parts); part++) {
                const slong e = ebi_lift_entry(block, i, j) + part;
                const double mirror = products[ebi_lift_entry(block, j, i) + part];
                double *plane = block->defect + e * d->planes + l;
                const double excess = l > 0 ? ebi_round_to(*plane * factor, base) : 0;
                *plane = (*plane * factor - excess) +
                         (products[e] + (part ? -mirror : mirror)) / 2 + carry[e];
                carry[e] = excess / base;
            }
        }
    }
}

/* That counted z* B z 2^-place twice. Its entries are long, so each goes in two halves. */
static void take_square(const digit *d, slong i, slong j, slong p)
{
    const ebi_lift_shape *shape = d->shape;
    const slong place = d->block->place + p * shape->width + 1;
    double square[2];
    inner(square, digit_of(d, i), b_image_of(d, j, p), i != j, shape);
    for (int part = 0; part < shape->parts; part++) {
        double *defect = d->block->defect + (ebi_lift_entry(d->block, i, j) + part) * d->planes;
        const double high =
            place > shape->width ? ebi_round_to(square[part], power(shape->width)) : 0;
        add_at(defect, d->kept, &(double){high - square[part]}, 1, place, shape);
        if (high != 0) {
            add_at(defect, d->kept, &(double){-high / power(shape->width)}, 1, place - shape->width,
                   shape);
        }
    }
}

static void update(const digit *d, double *carry)
{
    const ebi_lift_block *block = d->block;
    const ebi_lift_shape *shape = d->shape;
    const slong entries = ebi_lift_entry(block, 0, block->size);
    double *products = block->correction;
    double *defect_carry = products + entries;
    memset(carry, 0, (size_t)(block->size * shape->stride) * sizeof *carry);
    memset(defect_carry, 0, (size_t)entries * sizeof *carry);
    for (slong l = ebi_lift_planes(shape, block->place - block->shift[d->k]) - 1; l >= 0; l--) {
        for (slong j = 0; j < block->size; j++) {
            update_plane(d, j, l, carry + j * shape->stride, products);
        }
        update_defect(d, l, products, defect_carry);
    }
    /* A half of it reaches one plane further than the whole. */
    const slong reach = (d->kept + 1) * shape->width - block->place;
    for (slong p = 0; p < d->b_planes && p * shape->width < reach; p++) {
        for (slong e = 0; e < block->size * block->size; e++) {
            take_square(d, e % block->size, e / block->size, p);
        }
    }
}

static void round_planes(double *out, const double *x, slong count, slong planes,
                         const ebi_lift_shape *shape)
{
    double unit = 1;
    memset(out, 0, (size_t)count * sizeof *out);
    for (slong l = 0; l < ebi_min(planes, ROUNDED_PLANES); l++) {
        unit /= power(shape->width);
        shape->loops->add(out, x + l * count, unit, count);
    }
}

double ebi_block_defect(const ebi_lift_block *block, slong e, const ebi_lift_shape *shape)
{
    double defect = 0;
    round_planes(&defect, block->defect + e * ebi_lift_planes(shape, 0), 1,
                 ebi_lift_planes(shape, block->place), shape);
    return defect;
}

/* Rounds the residual, and moves its part along Y into the correction of H. LAPACK's vectors are
 * only near X, and a narrow gap would magnify what they see of that part. The digits serve as
 * scratch. */
static void round_residual(double *rounded, const digit *d)
{
    const ebi_lift_block *block = d->block;
    const ebi_lift_shape *shape = d->shape;
    const slong stride = shape->stride;
    for (slong j = 0; j < block->size; j++) {
        round_planes(rounded + j * stride, column_of(block->residual, d, j, 0), stride, d->kept,
                     shape);
    }
    double *x = block->digits;
    double *y = block->y == block->x ? x : x + stride;
    for (slong i = 0; i < block->size; i++) {
        round_planes(x, column_of(block->x, d, i, 0), stride, ebi_min(d->planes, VECTOR_PLANES),
                     shape);
        if (y != x) {
            round_planes(y, column_of(block->y, d, i, 0), stride, ebi_min(d->planes, VECTOR_PLANES),
                         shape);
        }
        for (slong j = 0; j < block->size; j++) {
            double *along = block->correction + ebi_lift_entry(block, i, j);
            inner(along, x, rounded + j * stride, i != j, shape);
            along[0] /= shape->square;
            along[1] /= shape->square;
            subtract(rounded + j * stride, y, along[0], along[1], shape);
        }
    }
}

void ebi_block_add(ebi_lift_block *block, double *rounded, const ebi_lift_images *images,
                   const ebi_lift_shape *shape)
{
    const slong entries = ebi_lift_entry(block, 0, block->size);
    digit d = {block, shape, images, .planes = ebi_lift_planes(shape, 0)};
    for (; d.k < EBI_STEP_DIGITS; d.k++) {
        block->place += block->shift[d.k];
        d.kept = ebi_lift_planes(shape, block->place);
        d.b_planes = ebi_min(shape->b_slices, d.kept) + 1;
        for (slong j = 0; j < block->size; j++) {
            add_at(column_of(block->x, &d, j, 0), d.planes, digit_of(&d, j), shape->stride,
                   block->place, shape);
            if (images && shape->b_slices > 0) {
                add_to_y(&d, j);
            }
        }
        if (images) {
            update(&d, rounded);
        }
        for (slong e = 0; e < entries; e++) {
            add_at(block->h + e * d.planes, d.planes, block->h_digits + d.k * entries + e, 1,
                   block->place, shape);
        }
    }
    if (images) {
        round_residual(rounded, &d);
    }
}
