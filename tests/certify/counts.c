/* The two slicers, slicing, and the Sturm certificates, against exact characteristic polynomials.
 */
#include "certify/counts/counts.h"
#include "certify/counts/lanes/lanes.h"
#include "certify/sample.h"

/* Every length of the limb arithmetic, at points on and around the eigenvalues. */
TEST_LOOP(cuts_keep_their_error_bound, SHAPES)
{
    uint64_t seed = 10 + (uint64_t)_i;
    ebi_cut cut;
    arf_t determinant;
    ebi_cut_init(&cut);
    arf_init(determinant);
    for (int round = 0; round < 54; round++) {
        const slong accuracy = 8 + 64L * (round / TEST_ENTRY_KINDS);
        sample s;
        ebi_enclosure truth;
        sample_init(&s, _i, ebi_random_range(&seed, 1, 8), round % TEST_ENTRY_KINDS, accuracy + 100,
                    &seed);
        ebi_enclosure_init(&truth, 0, s.slicer.n);
        slice_and_check(&truth, &s);
        for (slong k = 0; k < 4 * truth.count; k++) {
            arf_set_round(cut.x, arb_midref(truth.values + k / 4), accuracy + 80, ARF_RND_NEAR);
            slong reached = ebi_slicer_cut(&cut, determinant, &s.slicer, accuracy);
            if (k % 4) {
                ebi_arf_step(cut.x, k % 2 ? 1 : -1, s.slicer.scale - reached + k % 4 - 2);
                reached = ebi_slicer_cut(&cut, determinant, &s.slicer, accuracy);
            }
            REQUIRE(reached >= accuracy && arf_sgn(determinant) > 0, "a broken promise");
            REQUIRE(mag_cmp_2exp_si(cut.error, s.slicer.scale - reached) <= 0, "a coarse cut");
            check_cut(&cut, &s);
        }
        ebi_enclosure_clear(&truth);
        sample_clear(&s);
    }
    ebi_cut_clear(&cut);
    arf_clear(determinant);
}

static void evaluate(arb_t out, const fmpz_poly_t polynomial, const arf_t x)
{
    arb_zero(out);
    for (slong i = polynomial->length - 1; i >= 0; i--) {
        arb_mul_arf(out, out, x, 900);
        arb_add_fmpz(out, out, polynomial->coeffs + i, 900);
    }
}

/* Away from the eigenvalues a determinant is nearly as accurate as its cut. */
TEST_LOOP(determinants_have_one_constant_at_every_length, SHAPES + 1)
{
    uint64_t seed = 15;
    EBI_ARBS(constant, former, point);
    for (int kind = 0; kind < TEST_ENTRY_KINDS; kind++) {
        sample s;
        sample_init(&s, _i % SHAPES, 7, kind, 800, &seed);
        ebi_slicer_add_lanes(&s.slicer, _i == SHAPES ? ebi_count_batch_plain : NULL);
        for (slong accuracy = 800; accuracy > 20; accuracy -= 40) {
            ebi_cut_request r = {.determinant = arb_midref(constant), accuracy, true};
            ebi_cut_init(&r.cut);
            arf_set_si_2exp_si(r.cut.x, accuracy % 80 ? 1500 + accuracy / 4 : -1600,
                               s.slicer.scale - 11);
            ebi_slicer_cut_many(&r, 1, &s.slicer);
            evaluate(point, s.polynomial, r.cut.x);
            arb_abs(point, point);
            mag_set_ui_2exp_si(arb_radref(constant), 64,
                               arf_abs_bound_lt_2exp_si(r.determinant) - r.accuracy);
            arb_div(constant, constant, point, 900);
            REQUIRE(accuracy == 800 || arb_overlaps(constant, former), "accuracy %ld", accuracy);
            arb_swap(constant, former);
            ebi_cut_clear(&r.cut);
        }
        sample_clear(&s);
    }
}

TEST_LOOP(slicing_survives_wrong_guesses, SHAPES)
{
    uint64_t seed = 20 + (uint64_t)_i;
    for (int round = 0; round < 60; round++) {
        sample s;
        ebi_enclosure part;
        const slong accuracy = ebi_random_range(&seed, 8, 200);
        sample_init(&s, _i, ebi_random_range(&seed, 1, 8), round % TEST_ENTRY_KINDS, accuracy,
                    &seed);
        const slong first = ebi_random_range(&seed, 0, s.slicer.n - 1);
        ebi_enclosure_init(&part, first, ebi_random_range(&seed, 0, s.slicer.n - first));
        for (slong k = 0; k < part.count; k++) {
            if (ebi_random(&seed) % 4) {
                arb_set_si(part.values + k, ebi_random_range(&seed, -3, 3));
                const slong exponent = ebi_random_range(&seed, -100, 2);
                mag_set_ui_2exp_si(arb_radref(part.values + k), ebi_random(&seed) % 2, exponent);
            }
        }
        slice_and_check(&part, &s);
        slice_and_check(&part, &s);
        ebi_enclosure_clear(&part);
        sample_clear(&s);
    }
}

/* A slicer whose cuts report the count in its data, with the error 1/4. */
static slong cut_as_told(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    cut->below = *(const slong *)slicer->data;
    mag_set_ui_2exp_si(cut->error, 1, -2);
    arf_one(determinant);
    return accuracy;
}

TEST(a_ledger_believes_the_counts_and_not_the_solver)
{
    const slong counts[][2] = {{3, 4}, {1, 7}, {4, 4}, {3, 3}};
    for (int k = 0; k < COUNT_OF(counts); k++) {
        slong told = 0;
        const ebi_slicer slicer = {
            .n = 8, .scale = 4, .accuracy = 53, .cut = cut_as_told, .data = &told};
        ebi_enclosure out;
        ebi_probe probe;
        ebi_reading reading = {.accuracy = 53, .index = -1};
        ebi_enclosure_init(&out, 3, 1);
        ebi_ledger *ledger = ebi_ledger_open(&probe, &slicer, &out, 53);
        for (int side = 0; side < 2; side++) {
            told = counts[k][side];
            arf_set_si(reading.x, side);
            probe.read(probe.owner, &(ebi_reading *){&reading}, 1);
            ck_assert_int_eq(reading.below, told);
            reading.below = 3 + side;
        }
        ebi_ledger_close(&out, ledger);
        ck_assert(arb_is_finite(out.values) == (k < 2));
        if (k < 2) { /* [-1/4, 5/4] */
            ck_assert(arf_get_d(arb_midref(out.values), ARF_RND_NEAR) == 0.5);
            const double radius = mag_get_d(arb_radref(out.values));
            ck_assert(radius >= 0.75 && radius < 0.7501);
        }
        ebi_enclosure_clear(&out);
    }
}

static void damage(mpfr_ptr value, const ebi_enclosure *truth, slong k, slong scale, uint64_t *seed)
{
    const slong kind = ebi_random_range(seed, 0, 4);
    const slong source = kind == 0 ? ebi_random_range(seed, 0, truth->count - 1) : k;
    arf_t x;
    arf_init(x);
    arf_set(x, arb_midref(truth->values + source));
    if (kind > 1) {
        ebi_arf_step(x, kind % 2 ? 1 : -1, scale + ebi_random_range(seed, -150, 10));
    }
    arf_get_mpfr(value, x, MPFR_RNDN);
    arf_clear(x);
}

/* True whatever it is fed, and no wider than it promises. */
TEST(sturm_certificate_of_damaged_values)
{
    uint64_t seed = 30;
    const slong precisions[] = {2, 3, 11, 24, 51, 52, 53, 115, 200, 500};
    arb_t error;
    mag_t allowed;
    arb_init(error);
    mag_init(allowed);
    for (int round = 0; round < 200; round++) {
        const slong bits = precisions[round / TEST_ENTRY_KINDS % COUNT_OF(precisions)];
        sample s;
        ebi_enclosure truth;
        sample_init(&s, TRIDIAGONAL, ebi_random_range(&seed, 1, 8), round % TEST_ENTRY_KINDS,
                    bits + 30, &seed);
        const slong n = s.slicer.n;
        ebi_enclosure_init(&truth, 0, n);
        slice_and_check(&truth, &s);
        const slong first = round % 2 ? ebi_random_range(&seed, 0, n) : 0;
        eb_mat values = ebi_mat_new(n - first, 1, EB_REAL, bits);
        for (slong k = first; k < n; k++) {
            damage(values.re + k - first, &truth, k, s.slicer.scale, &seed);
        }
        arb_ptr balls = ebi_arb_vec(n);
        REQUIRE_OK(eb_ctx_set_bits(ctx, bits));
        REQUIRE_OK(eb_sturm_certify(balls + first, &values, first, &s.d, &s.joints, ctx));
        for (slong k = first; k < n; k++) {
            REQUIRE(test_encloses(balls + k, k, s.polynomial, n), "false ball, round %d", round);
            ebi_arb_set_mpfr(error, values.re + k - first);
            REQUIRE(arf_equal(arb_midref(error), arb_midref(balls + k)), "the midpoint moved");
            arb_sub(error, error, truth.values + k, 64);
            arb_get_mag(allowed, error);
            mag_mul_ui(allowed, allowed, 3);
            REQUIRE(mag_cmp(arb_radref(balls + k), allowed) <= 0 ||
                        mag_cmp_2exp_si(arb_radref(balls + k), s.slicer.scale - bits + 1) <= 0,
                    "wide ball, round %d", round);
        }
        _arb_vec_clear(balls, n);
        eb_mat_clear(&values);
        ebi_enclosure_clear(&truth);
        sample_clear(&s);
    }
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "sturm"), 0);
    arb_clear(error);
    mag_clear(allowed);
}

TEST(sturm_count_and_bad_arguments)
{
    eb_exact *a = test_laplacian(5); /* 2 - sqrt 3, 1, 2, 3, 2 + sqrt 3 */
    eb_mat d;
    eb_mat e;
    ebi_exact_split(&d, &e, a, EBI_NO_HUB, 10);
    MPFR_DECL_INIT(x, 53);
    const struct {
        double x;
        slong below, above;
    } cases[] = {{-1e300, 0, 5}, {0, 0, 5}, {1, 1, 3}, {2, 2, 2}, {2 + 1e-14, 3, 2}, {9, 5, 0}};
    slong below = 0;
    slong above = 0;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        mpfr_set_d(x, cases[k].x, MPFR_RNDN);
        REQUIRE_OK(eb_sturm_count(&below, &above, &d, &e, x, ctx));
        ck_assert(below == cases[k].below && above == cases[k].above);
    }
    ck_assert_uint_eq(eb_ctx_flops(ctx), 0);
    REQUIRE_STATUS(eb_sturm_count(&below, &above, &d, &d, x, ctx), EB_ERR_ARGUMENT);
    arb_ptr balls = ebi_arb_vec(5);
    REQUIRE_STATUS(eb_sturm_certify(balls, &d, 1, &d, &e, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("out of range");
    mpfr_set_nan(e.re);
    REQUIRE_STATUS(eb_sturm_certify(balls, &d, 0, &d, &e, ctx), EB_ERR_INPUT);
    ck_assert(!arb_is_finite(balls));
    ebi_mat_zero(&d);
    ebi_mat_zero(&e);
    mpfr_set_d(x, 1e-300, MPFR_RNDN);
    REQUIRE_OK(eb_sturm_count(&below, &above, &d, &e, x, ctx));
    ck_assert(below == 5 && above == 0);
    const eb_mat empty = eb_mat_view(&d, 0, 0, 0, 1);
    REQUIRE_OK(eb_sturm_count(&below, &above, &empty, &empty, x, ctx));
    REQUIRE_OK(eb_sturm_certify(balls, &empty, 0, &empty, &empty, ctx));
    _arb_vec_clear(balls, 5);
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_exact_free(a);
}
