#include "certify/counts/counts.h"

#include "matrix/probe.h"

/* A cut whose own error is unexpectedly large is repeated further out, at most this often. */
enum { MAX_RETREATS = 4 };

/* Whether the cut bounds the eigenvalue of that index from that side, -1 for below. */
static bool bounds(const ebi_cut *cut, slong index, int side)
{
    return side < 0 ? cut->below <= index : cut->below > index;
}

static int compare_ends(const void *a, const void *b)
{
    return arf_cmp(a, b);
}

/* The k-th smallest entry lies between the k-th smallest lower end and upper end. */
void ebi_certify_diagonal(ebi_enclosure *out, ebi_error *shares, const eb_exact *a, slong bits)
{
    const slong n = a->rows;
    arf_ptr ends = ebi_alloc(2 * n, sizeof *ends);
    EBI_ARBS(entry);
    mag_zero(shares->rounding);
    ebi_exact_bound_radii(shares->radii, a, EBI_HERMITIAN);
    for (slong j = 0; j < n; j++) {
        const slong at = ebi_exact_find(a, j, j);
        if (at >= 0) {
            arb_set_fmpq(entry, a->re + at, bits);
            mag_max(shares->rounding, shares->rounding, arb_radref(entry));
            if (a->radius) {
                arb_add_error_mag(entry, a->radius + at);
            }
            arb_get_lbound_arf(ends + j, entry, bits);
            arb_get_ubound_arf(ends + n + j, entry, bits);
        }
    }
    qsort(ends, (size_t)n, sizeof *ends, compare_ends);
    qsort(ends + n, (size_t)n, sizeof *ends, compare_ends);
    ebi_enclosure_set_ends(out, ends, bits);
    ebi_enclosure_group(out);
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
    EBI_MAGS(reach_below, reach_above, beyond_norm);
    ebi_cut_init(&t.cut);
    arf_init(t.scratch);
    search_side(reach_below, &t, -1, slicer->scale - bits);
    search_side(reach_above, &t, 1, slicer->scale - bits);
    mag_max(arb_radref(ball), reach_below, reach_above);
    /* Whatever the cuts say, no eigenvalue exceeds the norm. */
    arf_get_mag(beyond_norm, arb_midref(ball));
    mag_add(beyond_norm, beyond_norm, slicer->norm);
    mag_min(arb_radref(ball), arb_radref(ball), beyond_norm);
    ebi_cut_clear(&t.cut);
    arf_clear(t.scratch);
}

eb_status ebi_certify_values(ebi_enclosure *out, const ebi_slicer *slicer, const eb_mat *values,
                             slong bits, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong batch = ebi_probe_batch(slicer->work, slicer->accuracy, ctx);
    for (slong k = 0; k < out->count; k++) {
        ebi_arb_set_mpfr(out->values + k, eb_mat_re(values, k, 0));
        mag_inf(arb_radref(out->values + k));
    }
    eb_status status = EB_OK;
    for (slong done = 0; done < out->count && status == EB_OK; done += batch) {
        const slong stop = ebi_min(done + batch, out->count);
        const offer run = {slicer, out->values + done, out->first + done, bits};
        ebi_probe_run(certify_value, &run, stop - done, slicer->work, slicer->accuracy, ctx);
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
