#include "certify/counts/counts.h"

/* A cut whose own error is unexpectedly large is repeated further out, at most this often. */
enum { MAX_RETREATS = 4 };

/* Whether the cut bounds the eigenvalue of that index from that side, -1 for below. */
static bool bounds(const ebi_cut *cut, slong index, int side)
{
    return side < 0 ? cut->below <= index : cut->below > index;
}

/* end = x + side error, rounded outward; infinite if the cut is no bound for that index. */
static void get_end(arf_t end, const ebi_cut *cut, slong index, int side, slong bits)
{
    if (bounds(cut, index, side)) {
        arf_set_mag(end, cut->error);
    } else {
        arf_pos_inf(end);
    }
    if (side < 0) {
        arf_sub(end, cut->x, end, bits, ARF_RND_FLOOR);
    } else {
        arf_add(end, cut->x, end, bits, ARF_RND_CEIL);
    }
}

static arf_ptr new_ends(slong count)
{
    return ebi_alloc(2 * count, sizeof(arf_struct));
}

/* Makes balls of the lower ends ends[k] and the upper ends ends[count + k], and frees those. */
static void set_from_ends(ebi_enclosure *out, arf_ptr ends, slong bits)
{
    for (slong k = 0; k < out->count; k++) {
        arf_ptr low = ends + k;
        arf_ptr high = ends + out->count + k;
        if (arf_is_finite(low) && arf_is_finite(high)) {
            arb_set_interval_arf(out->values + k, low, high, bits);
        } else {
            arb_zero_pm_inf(out->values + k);
        }
        arf_clear(low);
        arf_clear(high);
    }
    flint_free(ends);
}

void ebi_certify_cuts(ebi_enclosure *out, const ebi_cut *cuts, slong bits)
{
    const slong count = out->count;
    arf_ptr low = new_ends(count);
    arf_ptr high = low + count;
    /* Eigenvalues ascend, so each inherits its neighbours' bounds, and the midpoints ascend too. */
    for (slong k = 0; k < count; k++) {
        const slong j = count - 1 - k;
        get_end(low + k, cuts + 2 * k, out->first + k, -1, bits);
        get_end(high + j, cuts + 2 * j + 1, out->first + j, 1, bits);
        if (k > 0) {
            arf_max(low + k, low + k, low + k - 1);
            arf_min(high + j, high + j, high + j + 1);
        }
    }
    set_from_ends(out, low, bits);
}

static int compare_ends(const void *a, const void *b)
{
    return arf_cmp(a, b);
}

/* The k-th smallest entry lies between the k-th smallest lower end and upper end. */
void ebi_certify_diagonal(ebi_enclosure *out, const eb_exact *a, slong bits)
{
    const slong n = a->rows;
    arf_ptr ends = new_ends(n);
    arb_t entry;
    arb_init(entry);
    for (slong j = 0; j < n; j++) {
        const slong at = ebi_exact_find(a, j, j);
        if (at >= 0) {
            arb_set_fmpq(entry, a->re + at, bits);
            if (a->radius) {
                arb_add_error_mag(entry, a->radius + at);
            }
            arb_get_lbound_arf(ends + j, entry, bits);
            arb_get_ubound_arf(ends + n + j, entry, bits);
        }
    }
    arb_clear(entry);
    qsort(ends, (size_t)n, sizeof *ends, compare_ends);
    qsort(ends + n, (size_t)n, sizeof *ends, compare_ends);
    set_from_ends(out, ends, bits);
}

typedef struct {
    const ebi_slicer *slicer;
    slong index;
    slong bits;
    arb_ptr ball;
    ebi_cut cut;
    arf_t scratch;
} trial;

/* Cuts at the midpoint + side 2^exponent. If that bounds the eigenvalue, sets `reach` to how far
 * from the midpoint the bound can lie. */
static bool try_side(mag_t reach, trial *t, int side, slong exponent)
{
    /* Rounding keeps a midpoint far from the cut's own size from making it long. */
    const slong precision = t->bits + 2L * MAG_BITS;
    arf_set_si_2exp_si(t->cut.x, side, exponent);
    arf_add(t->cut.x, t->cut.x, arb_midref(t->ball), precision, ARF_RND_NEAR);
    ebi_slicer_cut(&t->cut, t->scratch, t->slicer, t->slicer->scale - exponent + 3);
    if (!bounds(&t->cut, t->index, side)) {
        return false;
    }
    arf_sub(t->scratch, t->cut.x, arb_midref(t->ball), MAG_BITS, ARF_RND_UP);
    arf_get_mag(reach, t->scratch);
    mag_add(reach, reach, t->cut.error);
    return true;
}

/* Finds the least exponent from `least` on whose cut bounds the eigenvalue, by doubling strides and
 * then bisection. Past the scale, it leaves `reach` infinite. */
static void search_side(mag_t reach, trial *t, int side, slong least)
{
    slong failed = least - 1;
    slong passed = least;
    mag_inf(reach);
    for (slong stride = 1; !try_side(reach, t, side, passed); stride *= 2) {
        if (passed > t->slicer->scale) {
            return;
        }
        failed = passed;
        passed = ebi_min(passed + stride, t->slicer->scale + 1);
    }
    while (passed - failed > 1) {
        const slong middle = failed + (passed - failed) / 2;
        *(try_side(reach, t, side, middle) ? &passed : &failed) = middle;
    }
}

/* A run of balls whose midpoints are set. */
typedef struct {
    const ebi_slicer *slicer;
    arb_ptr balls;
    slong first;
    slong bits;
} offer;

static void certify_value(slong k, const void *data, __attribute__((unused)) eb_ctx *ctx)
{
    const offer *run = data;
    const ebi_slicer *slicer = run->slicer;
    const slong bits = run->bits;
    arb_ptr ball = run->balls + k;
    trial t = {.slicer = slicer, .index = run->first + k, .bits = bits, .ball = ball};
    mag_t reach[2];
    ebi_cut_init(&t.cut);
    arf_init(t.scratch);
    for (int side = 0; side < 2; side++) {
        mag_init(reach[side]);
        search_side(reach[side], &t, 2 * side - 1, slicer->scale - bits);
    }
    /* Whatever the cuts say, no eigenvalue exceeds the norm. */
    mag_max(reach[0], reach[0], reach[1]);
    arf_get_mag(reach[1], arb_midref(ball));
    mag_add(reach[1], reach[1], slicer->norm);
    mag_min(arb_radref(ball), reach[0], reach[1]);
    mag_clear(reach[0]);
    mag_clear(reach[1]);
    ebi_cut_clear(&t.cut);
    arf_clear(t.scratch);
}

eb_status ebi_certify_values(ebi_enclosure *out, const ebi_slicer *slicer, const eb_mat *values,
                             slong bits, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong batch = ebi_slicer_batch(slicer, ctx);
    for (slong k = 0; k < out->count; k++) {
        ebi_arb_set_mpfr(out->values + k, eb_mat_re(values, k, 0));
        mag_inf(arb_radref(out->values + k));
    }
    eb_status status = EB_OK;
    for (slong done = 0; done < out->count && status == EB_OK; done += batch) {
        const slong stop = ebi_min(done + batch, out->count);
        const offer run = {slicer, out->values + done, out->first + done, bits};
        ebi_slicer_run(slicer, certify_value, &run, stop - done, ctx);
        status = ebi_poll(ctx, "sturm", (double)stop / (double)out->count);
    }
    ebi_stage(ctx, "sturm", start);
    return status;
}

slong ebi_certify_index(const ebi_slicer *slicer, const arb_t point, const mag_t distance, int side)
{
    const slong precision = slicer->accuracy + MAG_BITS;
    slong index = side < 0 ? 0 : slicer->n;
    ebi_cut cut;
    arb_t wide;
    arf_t determinant;
    mag_t allowed;
    ebi_cut_init(&cut);
    arb_init(wide);
    arf_init(determinant);
    mag_init(allowed);
    /* A zero matrix has no scale, and needs no cut. */
    if (mag_is_zero(slicer->norm)) {
        arb_set(wide, point);
        arb_add_error_mag(wide, distance);
        index = arb_is_positive(wide) ? slicer->n : arb_is_negative(wide) ? 0 : index;
        mag_inf(allowed);
    } else {
        mag_set_ui_2exp_si(allowed, 1, slicer->scale - slicer->accuracy + 1);
    }
    for (int retreat = 0; retreat < MAX_RETREATS && mag_is_finite(allowed); retreat++) {
        arb_set(wide, point);
        arb_add_error_mag(wide, distance);
        arb_add_error_mag(wide, allowed);
        (side < 0 ? arb_get_lbound_arf : arb_get_ubound_arf)(cut.x, wide, precision);
        ebi_slicer_cut(&cut, determinant, slicer, slicer->accuracy);
        if (mag_cmp(cut.error, allowed) < 0) {
            index = cut.below;
            break;
        }
        mag_mul_2exp_si(allowed, cut.error, 2);
    }
    ebi_cut_clear(&cut);
    arb_clear(wide);
    arf_clear(determinant);
    mag_clear(allowed);
    return index;
}
