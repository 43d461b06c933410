/* Sturm counts in lanes: the twin in plain C against exact polynomials, and each variant that this
 * CPU can run against the twin. */
#include "certify/counts/lanes/lanes.h"

#include <fenv.h>

#include "certify/sample.h"
#include "certify/sharp/sharp.h"

/* More than a batch, and no multiple of a vector. */
enum { POINTS = EBI_BATCH_POINTS + 3 };

typedef struct {
    ebi_cut_request request[POINTS];
    arf_struct determinant[POINTS];
} cuts;

static void cuts_clear(cuts *c)
{
    for (int k = 0; k < POINTS; k++) {
        ebi_cut_clear(&c->request[k].cut);
        arf_clear(c->determinant + k);
    }
}

/* A sample with lanes, and its eigenvalues to more bits than they have. */
typedef struct {
    sample s;
    ebi_enclosure truth;
    slong accuracy;
} trial;

/* The rounds take each kind of entries with each number of digits. */
enum { ROUNDS = EBI_MOST_DIGITS * TEST_ENTRY_KINDS };

static trial trial_for(int round, uint64_t *seed)
{
    trial t = {.accuracy = 35 + 47 * (round / TEST_ENTRY_KINDS)};
    const slong n = ebi_random_range(seed, 1, 7);
    sample_init(&t.s, TRIDIAGONAL, n, round % TEST_ENTRY_KINDS, t.accuracy + 60, seed);
    ebi_enclosure_init(&t.truth, 0, n);
    slice_and_check(&t.truth, &t.s);
    ebi_slicer_clear(&t.s.slicer);
    ebi_slicer_tridiagonal(&t.s.slicer, &t.s.d, &t.s.joints, t.accuracy);
    ebi_slicer_add_lanes(&t.s.slicer, ebi_count_batch_plain);
    return t;
}

static void trial_clear(trial *t)
{
    ebi_enclosure_clear(&t->truth);
    sample_clear(&t->s);
}

/* Points on the eigenvalues and on the diagonal entries, where minors vanish, and at every distance
 * from them. */
static void choose_points(cuts *c, const trial *t, uint64_t seed)
{
    const sample *s = &t->s;
    const slong accuracy = t->accuracy;
    for (int k = 0; k < POINTS; k++) {
        ebi_cut_request *r = c->request + k;
        *r = (ebi_cut_request){.determinant = c->determinant + k, accuracy, true};
        ebi_cut_init(&r->cut);
        arf_init(r->determinant);
        const slong index = ebi_random_range(&seed, 0, s->slicer.n - 1);
        arf_set(r->cut.x, arb_midref(t->truth.values + index));
        if (k % 5 == 0) {
            arf_set_mpfr(r->cut.x, s->d.re + index);
        }
        const slong depth = k % 3 == 1 ? ebi_random_range(&seed, 3, accuracy)
                                       : accuracy + ebi_random_range(&seed, -3, 50);
        if (k % 3) {
            ebi_arf_step(r->cut.x, k % 2 ? 1 : -1, s->slicer.scale - depth);
        }
    }
}

TEST(cuts_in_lanes_keep_their_error_bound)
{
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        OWNED(trial_clear) trial t = trial_for(round, &seed);
        OWNED(cuts_clear) cuts c;
        choose_points(&c, &t, ebi_random(&seed));
        ck_assert_int_eq(ebi_slicer_cut_many(c.request, POINTS, &t.s.slicer), POINTS);
        for (const ebi_cut_request *r = c.request; r < c.request + POINTS; r++) {
            REQUIRE(r->accuracy >= t.accuracy && r->accuracy <= t.s.slicer.accuracy &&
                        arf_sgn(r->determinant) > 0 &&
                        mag_cmp_2exp_si(r->cut.error, t.s.slicer.scale - r->accuracy) == 0,
                    "a broken promise in round %d", round);
            check_cut(&r->cut, &t.s);
        }
    }
}

static void require_same(const cuts *a, const cuts *b)
{
    for (int k = 0; k < POINTS; k++) {
        REQUIRE(a->request[k].cut.below == b->request[k].cut.below &&
                    arf_equal(a->determinant + k, b->determinant + k),
                "point %d differs", k);
    }
}

/* The twin takes one point at a time, and the variant all of them, in another rounding mode. */
TEST(no_bit_depends_on_the_variant_the_company_or_the_rounding_mode)
{
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        OWNED(trial_clear) trial t = trial_for(round, &seed);
        OWNED(cuts_clear) cuts alone;
        choose_points(&alone, &t, seed);
        for (int k = 0; k < POINTS; k++) {
            ebi_slicer_cut_many(alone.request + k, 1, &t.s.slicer);
        }
        for (slong vector_bits = 64; vector_bits <= 512; vector_bits *= 2) {
            REQUIRE_OK(eb_ctx_set_cutoff(ctx, "vector-bits", vector_bits));
            t.s.slicer.counter = ebi_best_counter(ctx);
            if (t.s.slicer.counter) {
                OWNED(cuts_clear) cuts together;
                choose_points(&together, &t, seed);
                fesetround(modes[round % 4]);
                ebi_slicer_cut_many(together.request, POINTS, &t.s.slicer);
                const int left = fegetround();
                fesetround(FE_TONEAREST);
                ck_assert_int_eq(left, modes[round % 4]);
                require_same(&alone, &together);
            }
        }
    }
}

/* Just enough values to be in company. */
TEST(slicing_in_lanes_reaches_its_target)
{
    uint64_t seed = 3;
    for (int round = 0; round < 2 * TEST_ENTRY_KINDS; round++) {
        const slong n = EBI_SLICE_PEERS + 2;
        sample s;
        sample_init(&s, TRIDIAGONAL, n, round % TEST_ENTRY_KINDS, 40 + 12L * round, &seed);
        ebi_slicer_add_lanes(&s.slicer, ebi_count_batch_plain);
        OWNED(ebi_enclosure_clear) ebi_enclosure part;
        ebi_enclosure_init(&part, round % 3, EBI_SLICE_PEERS);
        slice_and_check(&part, &s);
        sample_clear(&s);
    }
    ck_assert_uint_gt(2 * eb_ctx_stage_count(ctx, "cut in lanes"), eb_ctx_stage_count(ctx, "cut"));
}

/* No input attains the error, so it is held against the theorem, and so is the bias. In units of
 * 2^(scale + 2) = 32 the square is 2^-10 and its weight 2^-5. */
TEST(counts_in_lanes_have_the_stated_error_and_bias)
{
    MAT(d, "[0; 0]");
    MAT(joint, "1");
    const struct {
        slong offered, asked, length, digit_bits, accuracy;
    } cases[] = {{183, 8, 1, 49, 41},    {183, 100, 3, 49, 137}, {183, 183, 4, 49, 183},
                 {247, 150, 4, 48, 182}, {375, 365, 8, 47, 365}, {900, 740, 16, 47, 740}};
    EBI_ARBS(determinant, expected);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        OWNED(ebi_slicer_clear) ebi_slicer slicer;
        ebi_slicer_tridiagonal(&slicer, &d, &joint, cases[k].offered);
        ebi_slicer_add_lanes(&slicer, ebi_count_batch_plain);
        ebi_cut_request r = {.determinant = arb_midref(determinant), cases[k].asked, true};
        ebi_cut_init(&r.cut);
        ck_assert_int_eq(ebi_slicer_cut_many(&r, 1, &slicer), 1);
        ck_assert(slicer.scale == 3 && r.cut.below == 1);
        ck_assert(mag_cmp_2exp_si(r.cut.error, 3 - cases[k].accuracy) == 0);
        /* The excess over the square, in ulps times the weight. */
        arb_set_d(expected, 0x1p-10);
        arb_sub(determinant, determinant, expected, 900);
        arb_mul_2exp_si(determinant, determinant, cases[k].length * cases[k].digit_bits + 5);
        const double excess = arf_get_d(arb_midref(determinant), ARF_RND_NEAR);
        REQUIRE(fabs(excess - (double)(8 * cases[k].length + 4)) <= 2, "excess %g", excess);
        ebi_cut_clear(&r.cut);
    }
}
