/* Counts: what is made of cuts that use up their errors, and the errors of the three slicers. */
#include "certify/counts/counts.h"
#include "certify/counts/ledger.h"
#include "certify/counts/proxy.h"
#include "certify/sharp/sharp.h"
#include "matrix/shape.h"

enum { N = 4 };

/* The eigenvalues are least + k. Cuts count them moved by `shift`, and admit that error. */
typedef struct {
    double least, shift;
} spectrum;

static slong cut_shifted(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    const spectrum *s = slicer->data;
    cut->below = 0;
    while (cut->below < N && arf_cmp_d(cut->x, s->least + (double)cut->below + s->shift) > 0) {
        cut->below++;
    }
    mag_set_d(cut->error, fabs(s->shift));
    arf_one(determinant);
    return accuracy;
}

static ebi_slicer shifted_slicer(spectrum *s, uint64_t *seed)
{
    *s = (spectrum){-2 + 0x1p-40 * (double)(ebi_random(seed) >> 24),
                    ebi_random(seed) % 2 ? 0.25 : -0.25};
    ebi_slicer slicer = {.n = N, .scale = 3, .accuracy = 53, .cut = cut_shifted, .data = s};
    mag_set_ui(slicer.norm, 2);
    return slicer;
}

TEST(a_ledger_survives_cuts_that_use_up_their_errors)
{
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        spectrum s;
        const ebi_slicer slicer = shifted_slicer(&s, &seed);
        ENCLOSURE(e, 1, "0 0");
        ebi_probe probe;
        ebi_reading reading = {.accuracy = 53, .index = -1};
        ebi_ledger *ledger = ebi_ledger_open(&probe, &slicer, &e, 12);
        for (int k = 0; k < N; k++) {
            for (int side = -1; side <= 1; side += 2) {
                arf_set_d(reading.x, s.least + k + s.shift + side * 0x1p-24);
                probe.read(probe.owner, &(ebi_reading *){&reading}, 1);
            }
        }
        ebi_ledger_close(&e, ledger);
        REQUIRE(holds(e.values, s.least + 1) && holds(e.values + 1, s.least + 2) &&
                    mag_get_d(arb_radref(e.values)) < 0.26,
                "round %d", round);
    }
}

TEST(checked_values_and_places_survive_such_cuts)
{
    uint64_t seed = 2;
    EBI_ARBS(point);
    EBI_MAGS(distance);
    mag_set_ui(distance, 1);
    for (int round = 0; round < 200; round++) {
        spectrum s;
        const ebi_slicer slicer = shifted_slicer(&s, &seed);
        const double offsets[] = {s.shift, 0.6, -0.6, 100, -100};
        ENCLOSURE(e, round % N, "0");
        MAT(value, "0");
        const double truth = s.least + (double)e.first;
        mpfr_set_d(value.re, truth + offsets[round % 5], MPFR_RNDN);
        REQUIRE_OK(ebi_certify_values(&e, &slicer, &value, 40, ctx));
        REQUIRE(holds(e.values, truth), "round %d", round);

        /* Moved by the distance, this eigenvalue passes the point. */
        arb_set_d(point, truth + 0.99);
        ck_assert_int_le(ebi_certify_index(&slicer, point, distance, -1), e.first);
        arb_set_d(point, truth - 0.99);
        ck_assert_int_gt(ebi_certify_index(&slicer, point, distance, 1), e.first);
    }
}

TEST(a_diagonal_matrix_reaches_the_ends_of_its_entries)
{
    EXACT(a, "[1 +/- 3] 0\n0 [2 +/- 0.5]");
    ENCLOSURE(e, 0, "0 0");
    SHARES(shares);
    ebi_certify_diagonal(&e, &shares, a, 53);
    ck_assert(holds(e.values, -2) && holds(e.values, 2.5) && holds(e.values + 1, 4));
}

TEST_LOOP(a_proxy_is_as_far_from_the_input_as_its_errors, 2)
{
    EXACT(a, _i == 0 ? "1/3" : "[1 +/- 0.25]");
    MAT(d, "1.5");
    const eb_mat none = eb_mat_view(&d, 0, 0, 0, 1);
    EBI_MAGS(half);
    mag_set_d(half, 0.5);
    OWNED(ebi_proxy_clear) ebi_proxy proxy = {0};
    if (_i == 0) {
        ebi_proxy_rounded(&proxy, a, EBI_NO_HUB, 8);
    } else {
        ebi_proxy_reduced(&proxy, a, &d, &none, half, 53);
    }
    ENCLOSURE(e, 0, "0");
    SHARES(shares);
    ebi_proxy_transfer(&e, &shares, &proxy);
    REQUIRE_COVERS(arb_radref(e.values), _i == 0 ? 0x1p-73 / 3 : 0.75);
}

TEST(an_interval_keeps_the_values_at_its_ends)
{
    EXACT(a, "[1 0 0; 0 2 0; 0 0 3]");
    OWNED(ebi_proxy_clear) ebi_proxy proxy = {0};
    ebi_proxy_rounded(&proxy, a, EBI_NO_HUB, 53);
    ENCLOSURE(e, 0, "0");
    ebi_proxy_select(&e, &proxy, &(fmpq){2, 1}, &(fmpq){2, 1});
    ck_assert(e.first == 1 && e.count == 1);
}

/* Returns the count, and sets the error. */
static slong cut_at(double *error, const ebi_slicer *slicer, double x, double offset, slong bits)
{
    OWNED(ebi_cut_clear) ebi_cut cut;
    EBI_ARBS(scratch);
    ebi_cut_init(&cut);
    arf_set_d(cut.x, x);
    arf_set_d(arb_midref(scratch), offset);
    arf_add(cut.x, cut.x, arb_midref(scratch), ARF_PREC_EXACT, ARF_RND_DOWN);
    ebi_slicer_cut(&cut, arb_midref(scratch), slicer, bits);
    *error = mag_get_d(cut.error);
    return cut.below;
}

/* No input attains these errors, so they are held against the theorems. */
TEST(counts_on_one_limb_have_the_stated_errors)
{
    MAT(d, "[1; 1; 1; 1; 1]");
    MAT(joints, "[1; 1; 1; 1]");
    for (int arrowhead = 0; arrowhead < 2; arrowhead++) {
        OWNED(ebi_slicer_clear) ebi_slicer slicer;
        (arrowhead ? ebi_slicer_arrowhead : ebi_slicer_tridiagonal)(&slicer, &d, &joints, 8);
        double error = 0;
        cut_at(&error, &slicer, 0.5, 0, 8);
        ck_assert(error == ldexp(1, (int)slicer.scale + (arrowhead ? 10 + 3 : 9) - 64));
        ck_assert(ldexp(1, (int)slicer.scale - 1) >= (arrowhead ? 3 : 1 + sqrt(3)));
    }
}

TEST_LOOP(a_pole_at_the_point_leaves_the_secular_function_its_sign, 2)
{
    /* The eigenvalues are 1/2, about 2, and one 10^-5 above 1/2 or 10^-4 below it. */
    MAT(d, "[1; 0.5; 1.5]");
    MAT(z, _i ? "[0; 0.7072]" : "[0; 0.7071]");
    OWNED(ebi_slicer_clear) ebi_slicer slicer;
    ebi_slicer_arrowhead(&slicer, &d, &z, 8);
    double error = 0;
    for (int step = -100; step <= 100; step++) {
        const slong below = cut_at(&error, &slicer, 0.5, step * 0x1p-58, 8);
        REQUIRE(below == _i || below == _i + 1, "step %d", step);
    }
}

TEST_LOOP(a_long_arrowhead_keeps_its_accuracy, 2)
{
    enum { POLES = 400 };
    const double shaft = _i ? 1 : 1.0 / 16;
    OWNED(eb_mat_clear) eb_mat d = ebi_mat_new(POLES + 1, 1, EB_REAL, 53);
    OWNED(eb_mat_clear) eb_mat z = ebi_mat_new(POLES, 1, EB_REAL, 53);
    for (slong k = 0; k < POLES; k++) {
        mpfr_set_ui(d.re + k + 1, 1, MPFR_RNDN);
        mpfr_set_d(z.re + k, shaft, MPFR_RNDN);
    }
    OWNED(ebi_slicer_clear) ebi_slicer slicer;
    ebi_slicer_arrowhead(&slicer, &d, &z, 8);
    const double least = (1 - sqrt(1 + 4 * POLES * shaft * shaft)) / 2;
    REQUIRE_COVERS(slicer.norm, 1 - least);
    double error = 0;
    ck_assert_int_eq(cut_at(&error, &slicer, least, -0x1p-32, 8), 0);
    ck_assert_int_eq(cut_at(&error, &slicer, least, 0x1p-32, 8), 1);
}
