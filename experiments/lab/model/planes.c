/* Plane rotations skip zeros, so their cost follows the pattern of the matrix. */
#include "cost.h"

static const lab_cost full_pair = {2, 4, 0};
/* The cosine and the sine; and the diagonal block, as four full pairs. */
static const lab_cost setup = {1 + 4 * 2, 2 + 4 * 4, 3};

static bool *at(lab_pattern a, slong i, slong j)
{
    return a.entry + i + j * a.n;
}

lab_pattern lab_pattern_band(slong n, slong bandwidth)
{
    const lab_pattern a = {flint_malloc((size_t)(n * n) * sizeof(bool)), n};
    for (slong k = 0; k < n * n; k++) {
        a.entry[k] = FLINT_ABS(k % n - k / n) <= bandwidth;
    }
    return a;
}

/* Where the cosine is zero, the two change places. */
static void rotate_pair(lab_cost *sum, bool *x, bool *y, bool exchange)
{
    const bool had_x = *x;
    const bool had_y = *y;
    lab_charge(sum, had_x && had_y ? full_pair : (lab_cost){0, 2, 0}, had_x || had_y);
    *x = had_y || (had_x && !exchange);
    *y = had_x || (had_y && !exchange);
}

/* Zeroes the entry (row, col) against the one above it. */
static void rotate_plane(lab_cost *sum, lab_pattern a, lab_pattern q, lab_window w, slong row,
                         slong col)
{
    const bool exchange = a.entry && !*at(a, row - 1, col);
    lab_charge(sum, setup, 1);
    for (slong i = 0; i < q.n; i++) {
        rotate_pair(sum, at(q, i, row - 1 - w.first), at(q, i, row - w.first), exchange);
    }
    if (!a.entry) {
        lab_charge(sum, full_pair, w.end - col - 3);
        return;
    }
    *at(a, row - 1, col) = true;
    *at(a, row, col) = false;
    for (slong j = col + 1; j < row - 1; j++) {
        rotate_pair(sum, at(a, row - 1, j), at(a, row, j), exchange);
    }
    for (slong i = row + 1; i < w.end; i++) {
        rotate_pair(sum, at(a, i, row - 1), at(a, i, row), exchange);
    }
}

void lab_cost_planes(lab_cost *sum, lab_pattern a, lab_window w, bool with_q)
{
    const slong order = w.last - w.first;
    const lab_pattern q = with_q ? lab_pattern_band(order, 0) : (lab_pattern){0};
    for (slong k = 0; k < FLINT_MIN(w.first - w.left, order); k++) {
        for (slong row = w.last - 1; row > w.first + k; row--) {
            if (!a.entry || *at(a, row, w.left + k)) {
                rotate_plane(sum, a, q, w, row, w.left + k);
            }
        }
    }
    flint_free(q.entry);
}
