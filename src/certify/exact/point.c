#include "certify/exact/point.h"

#include "certify/exact/multiplicity.h"

int ebi_side(const arb_t ball, const fmpq_t point)
{
    if (!arb_is_finite(ball) || arb_contains_fmpq(ball, point)) {
        return 0;
    }
    EBI_ARBS(scaled, numerator);
    arf_mul_fmpz(arb_midref(scaled), arb_midref(ball), fmpq_denref(point), ARF_PREC_EXACT,
                 ARF_RND_DOWN);
    arb_set_fmpz(numerator, fmpq_numref(point));
    return arb_lt(scaled, numerator) ? -1 : 1;
}

/* One ball below the point puts all earlier values there too, and likewise above. */
void ebi_open_indices(slong *below, slong *end, const ebi_enclosure *enclosure, const fmpq_t point)
{
    *below = enclosure->first;
    *end = enclosure->first + enclosure->count;
    for (slong k = 0; k < enclosure->count; k++) {
        const int side = ebi_side(enclosure->values + k, point);
        if (side < 0) {
            *below = enclosure->first + k + 1;
        } else if (side > 0) {
            *end = ebi_min(*end, enclosure->first + k);
        }
    }
}

void ebi_indices_within(slong *first, slong *end, const ebi_enclosure *enclosure, const fmpq *low,
                        const fmpq *high)
{
    slong unused = 0;
    *first = enclosure->first;
    *end = enclosure->first + enclosure->count;
    if (low) {
        ebi_open_indices(first, &unused, enclosure, low);
    }
    if (high) {
        ebi_open_indices(&unused, end, enclosure, high);
    }
    *end = ebi_max(*end, *first);
}

/* Whether every index before `below` is under the point, and every one from `end` on above it. */
static bool covers(const ebi_enclosure *enclosure, slong below, slong end, const fmpq_t point,
                   slong n)
{
    const ebi_fence *under = &enclosure->under;
    const ebi_fence *over = &enclosure->over;
    return (below == 0 || below > enclosure->first ||
            (under->known && fmpq_cmp(under->point, point) <= 0)) &&
           (end == n || end < enclosure->first + enclosure->count ||
            (over->known && fmpq_cmp(point, over->point) <= 0));
}

/* Whether the open balls, which hold the point, are that point alone. */
static bool all_exact(const ebi_enclosure *enclosure, slong below, slong end)
{
    for (slong i = below; i < end; i++) {
        if (!arb_is_exact(enclosure->values + i - enclosure->first)) {
            return false;
        }
    }
    return true;
}

static void add_column(fmpq_t re, fmpq_t im, const eb_exact *a, slong j)
{
    for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
        fmpq_add(re, re, a->re + k);
        if (a->im) {
            fmpq_add(im, im, a->im + k);
        }
    }
}

/* Whether each column of A sums to 0, as in the Laplacian of a graph. */
static bool annihilates_ones(const eb_exact *a)
{
    fmpq_t re;
    fmpq_t im;
    fmpq_init(re);
    fmpq_init(im);
    for (slong j = 0; j < a->cols && fmpq_is_zero(re) && fmpq_is_zero(im); j++) {
        add_column(re, im, a, j);
    }
    const bool zero = fmpq_is_zero(re) && fmpq_is_zero(im);
    fmpq_clear(re);
    fmpq_clear(im);
    return zero;
}

static eb_status find_nullity(ebi_point *point, const eb_exact *a, const eb_exact *b, eb_ctx *ctx)
{
    /* At 0 the nullity is that of A, so B may have radii. */
    const eb_exact *weight = fmpq_is_zero(point->value) ? NULL : b;
    if (point->ranked || a->radius || (weight && weight->radius)) {
        return EB_OK;
    }
    /* One null vector is the whole null space, if only one eigenvalue may be 0. */
    if (point->covered && point->at == 1 && fmpq_is_zero(point->value) && annihilates_ones(a)) {
        point->nullity = 1;
        point->ranked = true;
        return EB_OK;
    }
    const double start = ebi_now();
    eb_ctx exact = ebi_ctx_certifier(ctx, ctx->bits);
    const eb_status status = ebi_nullity(&point->nullity, a, point->value, weight, &exact);
    point->ranked = status == EB_OK;
    ebi_stage(ctx, "exact rank", start);
    return status;
}

eb_status ebi_point_place(ebi_point *point, const ebi_enclosure *enclosure, const eb_exact *a,
                          const eb_exact *b, eb_ctx *ctx)
{
    slong end = 0;
    ebi_open_indices(&point->below, &end, enclosure, point->value);
    point->at = ebi_max(end - point->below, 0);
    point->covered = covers(enclosure, point->below, end, point->value, a->rows);
    point->placed = point->at == 0 || (point->covered && all_exact(enclosure, point->below, end));
    if (point->placed) {
        return EB_OK;
    }
    const eb_status status = find_nullity(point, a, b, ctx);
    point->placed = point->covered && point->ranked && point->at == point->nullity;
    return status;
}

void ebi_point_pin(ebi_enclosure *enclosure, const ebi_point *point, slong bits)
{
    for (slong k = 0; point->placed && k < enclosure->count; k++) {
        const slong index = enclosure->first + k;
        if (index >= point->below && index < point->below + point->at) {
            arb_set_fmpq(enclosure->values + k, point->value, bits);
        }
    }
}
