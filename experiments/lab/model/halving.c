/* Schoenhage's reduction: the rotations of each halving, and the tree that multiplies them into Q.
 */
#include "cost.h"

/* Beyond this many periods, the ends of the band no longer feel each other. */
enum { SETTLED = 8 };

/* A part of a halving of order n, which goes by runs of `sweeps` sweeps. */
typedef void (*part)(lab_cost *sum, const lab_halving *h, slong n, slong sweeps);

/* A part is a double sum over the band, so on orders a period apart its cost is a quadratic. Three
 * small orders give it. */
static void extrapolate(lab_cost *sum, part cost, const lab_halving *h, slong n, slong sweeps)
{
    const slong period = 2 * sweeps * h->block;
    const lab_integer k = n / period - SETTLED;
    if (k <= 2) {
        cost(sum, h, n, sweeps);
        return;
    }
    const lab_integer lagrange[] = {(k - 1) * (k - 2) / 2, -k * (k - 2), k * (k - 1) / 2};
    for (slong i = 0; i < 3; i++) {
        lab_cost sample = {0};
        cost(&sample, h, n % period + (SETTLED + i) * period, sweeps);
        lab_charge(sum, sample, lagrange[i]);
    }
}

/* R or R' on the block rows i and i + 1. */
static void rotate(lab_cost *sum, const lab_halving *h, lab_pattern a, slong i, bool bulge)
{
    const slong s = h->block;
    const lab_window w = {(i - 1 - bulge) * s, i * s, FLINT_MIN((i + 2) * s, a.n),
                          FLINT_MIN((i + 4) * s, a.n)};
    const slong order = w.last - w.first;
    if (order <= h->model->rotation) {
        lab_cost_planes(sum, a, w, h->with_q);
        return;
    }
    lab_cost_qr(sum, h->model, order, w.first - w.left, order);
    lab_cost_product(sum, h->model, w.end - w.first, order, order, LAB_SET);
    lab_cost_product(sum, h->model, order, order, order, LAB_LOWER);
}

/* Zeros are followed where every rotation is by planes. */
static lab_pattern pattern_of(const lab_halving *h, slong n)
{
    return FLINT_MIN(2 * h->block, n - h->block) <= h->model->rotation &&
                   h->block <= LAB_MAX_PLANE_ROWS
               ? lab_pattern_band(n, h->bandwidth)
               : (lab_pattern){NULL, n};
}

void lab_cost_rotation(lab_cost *sum, const lab_halving *h, slong n, bool bulge)
{
    const lab_pattern a = pattern_of(h, FLINT_MIN(n, 7 * h->block));
    lab_cost before = {0};
    rotate(bulge ? &before : sum, h, a, 1, false);
    if (bulge) {
        rotate(sum, h, a, 3, true);
    }
    flint_free(a.entry);
}

static void rotations(lab_cost *sum, const lab_halving *h, slong n, slong sweeps)
{
    const lab_pattern a = pattern_of(h, n);
    for (slong i = 1; i * h->block < n; i += sweeps) {
        for (slong j = i; j * h->block < n; j += 2) {
            rotate(sum, h, a, j, j > i);
        }
    }
    flint_free(a.entry);
}

/* A product of sweeps: from column `start` on, panels of `width` columns whose entries lie within
 * `reach` rows of their diagonal block. */
typedef struct {
    slong start, width, reach, n;
} staircase;

static staircase product_of(const lab_halving *h, slong n, slong before, slong sweeps)
{
    const slong s = h->block;
    return (staircase){(before + 1) * s, FLINT_MAX(sweeps, 2) * s, sweeps > 1 ? sweeps * s : 0, n};
}

/* Of the panel that holds column j: where its columns end, and where its rows begin and end. */
typedef struct {
    slong end, top, bottom;
} panel;

static panel panel_at(staircase s, slong j)
{
    const slong first = j - (j - s.start) % s.width;
    const slong end = FLINT_MIN(first + s.width, s.n);
    return (panel){end, FLINT_MAX(first - s.reach, s.start), FLINT_MIN(end + s.reach, s.n)};
}

static void multiply(lab_cost *sum, const lab_model *model, staircase out, staircase l, staircase r)
{
    for (slong j = r.start; j < out.n;) {
        const panel target = panel_at(out, j);
        const panel right = panel_at(r, j);
        const slong columns = FLINT_MIN(target.end, right.end) - j;
        for (slong k = right.top; k < right.bottom; k = panel_at(l, k).end) {
            const panel left = panel_at(l, k);
            const slong rows =
                FLINT_MIN(left.bottom, target.bottom) - FLINT_MAX(left.top, target.top);
            lab_cost_product(sum, model, FLINT_MAX(rows, 0), FLINT_MIN(left.end, right.bottom) - k,
                             columns, LAB_UPDATE);
        }
        j += columns;
    }
}

/* Joins `left` sweeps, after the first `before`, with the `right` ones that follow. */
static void join(lab_cost *sum, const lab_halving *h, slong n, slong before, slong left,
                 slong right)
{
    multiply(sum, h->model, product_of(h, n, before, left + right), product_of(h, n, before, left),
             product_of(h, n, before + left, right));
}

static void tree_level(lab_cost *sum, const lab_halving *h, slong n, slong sweeps)
{
    for (slong before = 0; before + 2 * sweeps <= (n - 1) / h->block; before += 2 * sweeps) {
        join(sum, h, n, before, sweeps, sweeps);
    }
}

/* Equal subtrees are joined first, and then those left over, from the smallest. */
static void tree(lab_cost *sum, const lab_halving *h, slong n)
{
    const slong all = (n - 1) / h->block;
    for (slong sweeps = 1; sweeps <= all; sweeps *= 2) {
        extrapolate(sum, tree_level, h, n, sweeps);
        const slong rest = all % sweeps;
        if ((all & sweeps) && rest) {
            join(sum, h, n, all - rest - sweeps, sweeps, rest);
        }
    }
    const staircase whole = {0, n, 0, n};
    multiply(sum, h->model, whole, whole, product_of(h, n, 0, all));
}

void lab_cost_halving(lab_cost *sum, const lab_halving *h, slong n)
{
    if (h->bandwidth > 1) {
        extrapolate(sum, rotations, h, n, 1);
    }
    if (h->bandwidth > 1 && h->with_q) {
        tree(sum, h, n);
    }
}

void lab_cost_schoenhage(lab_cost *sum, lab_model *model, slong n, slong bandwidth, bool with_q)
{
    for (; bandwidth > 1; bandwidth = (bandwidth + 1) / 2) {
        lab_cost_halving(sum, &(lab_halving){model, bandwidth, (bandwidth + 1) / 2, with_q}, n);
    }
}
