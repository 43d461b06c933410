/* The proved secant, fed by a slicer whose cuts use up their errors. */
#include "certify/counts/ledger.h"
#include "certify/sharp/sharp.h"

enum { N = 9, SCALE = 3 };

/* Eigenvalue `index` is 0, the earlier ones are all `under`, and the later ones all `over`. The
 * next cut admits the size of `shift` as its error, and moves them all by it. */
typedef struct {
    slong index;
    double under, over, shift;
} spectrum;

static slong cut_exactly(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    const spectrum *s = slicer->data;
    EBI_ARBS(factor);
    cut->below = 0;
    arf_one(determinant);
    for (slong k = 0; k < N; k++) {
        arb_set_d(factor, (k < s->index ? s->under : k > s->index ? s->over : 0) + s->shift);
        arb_sub_arf(factor, factor, cut->x, SHARP_BITS);
        cut->below += arb_is_negative(factor);
        arf_mul(determinant, determinant, arb_midref(factor), SHARP_BITS, ARF_RND_NEAR);
    }
    arf_abs(determinant, determinant);
    mag_set_d(cut->error, fabs(s->shift));
    return accuracy;
}

static void read_at(const ebi_probe *probe, spectrum *s, double x, double shift, slong index)
{
    ebi_reading reading = {.accuracy = 53, .index = index};
    s->shift = shift;
    arf_set_d(reading.x, x);
    probe->read(probe->owner, &(ebi_reading *){&reading}, 1);
    arf_clear(reading.x);
    arf_clear(reading.determinant);
}

typedef struct {
    double x, shift;
} point;

/* The radius of the ball for 0 from two cuts, which must hold it. With `fenced`, further cuts bound
 * the neighbours tightly. The enclosure has only that index, or with `whole` all. */
static double radius_from(spectrum s, point left, point right, bool fenced, bool whole)
{
    const ebi_slicer slicer = {
        .n = N, .scale = SCALE, .accuracy = 53, .cut = cut_exactly, .data = &s};
    OWNED(ebi_enclosure_clear) ebi_enclosure e;
    ebi_enclosure_init(&e, whole ? 0 : s.index, whole ? N : 1);
    ebi_probe probe;
    ebi_ledger *ledger = ebi_ledger_open(&probe, &slicer, &e, 100);
    read_at(&probe, &s, left.x, left.shift, s.index);
    read_at(&probe, &s, right.x, right.shift, s.index);
    if (fenced) {
        read_at(&probe, &s, s.under + 0x1p-40, 0, -1);
        read_at(&probe, &s, s.over - 0x1p-40, 0, -1);
    }
    /* Cuts with other counts are of no use to the secant. */
    read_at(&probe, &s, s.under - 0.5, 0, s.index > 0 ? s.index : -1);
    read_at(&probe, &s, s.over + 0.5, 0, s.index < N - 1 ? s.index : -1);
    ebi_ledger_close(&e, ledger);
    arb_srcptr ball = e.values + s.index - e.first;
    REQUIRE(holds(ball, 0), "a false ball from %g and %g", left.x, right.x);
    return mag_get_d(arb_radref(ball));
}

/* All other eigenvalues lie on one side, as close as is known. The secant misses by 8/9 of what
 * they can bend it, and the bound is twice that. */
TEST_LOOP(a_secant_allows_for_the_bend_of_all_other_values, 4)
{
    const spectrum s = {_i % 2 ? N - 1 : 0, -0x1p-4, 0x1p-4, 0};
    for (int side = 0; side < 2; side++) {
        const double radius = radius_from(s, (point){side ? -0x1p-20 : -0x1p-30, 0},
                                          (point){side ? 0x1p-30 : 0x1p-20, 0}, true, _i / 2);
        REQUIRE(fabs(radius / (2 * N * 0x1p-46) - 1) < 0.01, "radius %g", radius);
    }
}

TEST(a_secant_allows_for_the_error_of_each_cut)
{
    const spectrum s = {4, -1, 1, 0};
    for (int sign = -1; sign <= 1; sign += 2) {
        const double error = sign * 0x1p-35;
        /* The near cut's error counts in full, and the far one's by the ratio of the distances. */
        ck_assert(radius_from(s, (point){-0x1p-32, error}, (point){0x1p-28, 0}, true, true) <
                  0x1p-34);
        ck_assert(radius_from(s, (point){-0x1p-28, 0}, (point){0x1p-32, error}, true, true) <
                  0x1p-34);
        ck_assert(radius_from(s, (point){-0x1p-32, 0}, (point){0x1p-28, error}, true, true) <
                  0x1p-38);
        ck_assert(radius_from(s, (point){-0x1p-28, error}, (point){0x1p-32, 0}, true, true) <
                  0x1p-38);
    }
}

/* One reading stands twice in a batch, so the second determinant overwrites the first there. */
TEST(a_secant_takes_no_determinant_from_the_solver)
{
    spectrum s = {0, -1, 1, 0x1p-60};
    const ebi_slicer slicer = {
        .n = N, .scale = SCALE, .accuracy = 53, .cut = cut_exactly, .data = &s};
    OWNED(ebi_enclosure_clear) ebi_enclosure e;
    ebi_enclosure_init(&e, 0, 1);
    ebi_probe probe;
    ebi_ledger *ledger = ebi_ledger_open(&probe, &slicer, &e, 100);
    ebi_reading reading = {.accuracy = 53};
    arf_set_d(reading.x, 0x1p-20);
    probe.read(probe.owner, (ebi_reading *[]){&reading, &reading}, 2);
    arf_clear(reading.x);
    arf_clear(reading.determinant);
    read_at(&probe, &s, -0x1p-20, 0, 0);
    read_at(&probe, &s, 0.5, 0, -1);
    ebi_ledger_close(&e, ledger);
    ck_assert(holds(e.values, 0) && mag_cmp_2exp_si(arb_radref(e.values), -30) < 0);
}

TEST_LOOP(a_secant_proves_nothing_beside_neighbours_that_are_near_or_unknown, 2)
{
    for (slong index = 0; index < N; index += N - 1) {
        const spectrum near = {index, -0x1.2p-20, 0x1.2p-20, 0};
        ck_assert(radius_from(near, (point){-0x1p-20, 0}, (point){0x1p-20, 0}, true, _i) >=
                  0x1p-20);
        ck_assert(radius_from(near, (point){-0x1p-20, 0}, (point){0x1p-20, 0}, false, _i) >=
                  0x1p-20);
        const spectrum nearer = {index, -0x1p-16, 0x1p-16, 0};
        ck_assert(radius_from(nearer, (point){-0x1p-20, 0}, (point){0x1p-30, 0}, true, _i) >=
                  0x1p-21);
    }
}
