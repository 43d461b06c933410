/* Counts from a factorization, and the certificate of a few pairs: fed damaged input, and on cases
 * where one bound at a time is attained. */
#include "certify/selection/pairs.h"
#include "factor/dense/factor.h"
#include "solve/enclose/definite.h"
#include "support/inertia.h"

enum { BITS = 320 };

static ebi_inertia_proof *count_at(const ebi_form *form, int side, slong accuracy)
{
    ebi_shifted *f = ebi_shifted_new(form, side);
    ebi_shifted_for_count(f);
    f->most_accuracy = ebi_min(f->most_accuracy, accuracy);
    REQUIRE_OK(ebi_shifted_factor(f, accuracy, false, ctx));
    ebi_inertia_proof *proof = ebi_prove_count(f, ctx);
    ck_assert_ptr_nonnull(proof);
    ebi_shifted_free(f);
    return proof;
}

static void damage(eb_mat *x, slong exponent, uint64_t *seed)
{
    const slong i = ebi_random_range(seed, 0, x->rows - 1);
    const slong j = ebi_random_range(seed, 0, x->cols - 1);
    mpfr_ptr part = x->im && ebi_random(seed) % 2 ? eb_mat_im(x, i, j) : eb_mat_re(x, i, j);
    mpfr_add_d(part, part, ldexp(ebi_random(seed) % 2 ? 1 : -1, (int)exponent), MPFR_RNDN);
}

/* Shifts are on eigenvalues or within the margin of them. Damage goes anywhere in W, to its signs,
 * and to the claim's side and margin. */
TEST_LOOP(damaged_factors_prove_no_false_count, 4)
{
    uint64_t seed = 1 + (uint64_t)_i;
    int proved = 0;
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 1 << 16));
    fmpq_t shift;
    fmpq_init(shift);
    for (int round = 0; round < 120; round++) {
        const slong n = round % 20 ? ebi_random_range(&seed, 1, 6) : 18;
        fmpq *values = test_hard_spectrum(n, &seed);
        test_pencil p =
            test_pencil_with(values, n, _i < 2 || n > 6 ? -1 : 8, (eb_field)(_i % 2), &seed);
        fmpq_set_si(shift, ebi_random_range(&seed, -1, 1), 1);
        fmpq_div_2exp(shift, shift, (ulong)ebi_random_range(&seed, 20, 90));
        fmpq_add(shift, shift, values + ebi_random_range(&seed, 0, n - 1));
        ebi_shifted *f =
            ebi_shifted_new(&(ebi_form){p.a, p.b, shift, false, NULL}, round % 2 ? 1 : -1);
        REQUIRE_OK(ebi_shifted_factor(f, 30, false, ctx));
        const int kind = round / 2 % 6;
        if (kind == 1 || kind == 2) {
            damage(&f->w, kind == 1 ? -f->accuracy + 2 - round % 16 : 0, &seed);
        }
        f->negative[n - 1] ^= kind == 3;
        f->side *= kind == 4 ? -1 : 1;
        f->accuracy -= kind == 5;
        ebi_inertia_proof *proof = ebi_prove_count(f, ctx);
        REQUIRE(proof || kind > 0, "round %d: good factors prove nothing", round);
        slong below = 0;
        slong at = 0;
        for (slong k = 0; k < n; k++) {
            below += fmpq_cmp(values + k, shift) < 0;
            at += fmpq_equal(values + k, shift);
        }
        const slong count = proof ? ebi_inertia_proof_count(proof) : f->side > 0 ? n : 0;
        REQUIRE(f->side > 0 ? below + at <= count : below >= count, "round %d: a false count",
                round);
        proved += proof != NULL;
        ebi_inertia_proof_free(proof);
        ebi_shifted_free(f);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert(proved >= 20 && proved < 100);
    fmpq_clear(shift);
}

static eb_mat working(const char *text, slong bits)
{
    eb_exact *exact = test_exact(text);
    eb_mat out = ebi_mat_new(exact->rows, exact->cols, ebi_exact_field(exact), bits);
    REQUIRE_OK(eb_mat_set_exact(&out, exact, ctx));
    eb_exact_free(exact);
    return out;
}

/* Whether A - 2^-accuracy I = W W* proves the unscaled A positive definite. */
static bool proves_definite(const eb_exact *a, const eb_mat *w, slong accuracy)
{
    slong *scale = ebi_alloc(a->rows, sizeof *scale);
    bool *negative = ebi_alloc(a->rows, sizeof *negative);
    const ebi_factor_claim claim = {&(ebi_form){.a = a}, scale, 1, accuracy, w, negative};
    ebi_inertia_proof *proof = ebi_certify_count(&claim, ctx);
    const bool proved = ebi_proves_definite(proof);
    ebi_inertia_proof_free(proof);
    flint_free(scale);
    flint_free(negative);
    return proved;
}

/* With W = 0 and the margin 1, the residual is A - I. Each A is singular or has a singular member.
 */
TEST(a_residual_that_just_reaches_the_margin_proves_nothing)
{
    enum { N = 40 };
    eb_mat zero = ebi_mat_new(N, N, EB_REAL, 64);
    for (int kind = 0; kind < 5; kind++) {
        arb_mat_t balls;
        arb_mat_init(balls, N, N);
        arb_mat_one(balls);
        if (kind < 2) { /* 1/2 times a 2 x 2 block of ones: in the last panel, or across panels */
            const slong other = kind ? 0 : N - 2;
            arb_set_d(arb_mat_entry(balls, other, other), 0.5);
            arb_set_d(arb_mat_entry(balls, N - 1, N - 1), 0.5);
            arb_set_d(arb_mat_entry(balls, other, N - 1), 0.5);
            arb_set_d(arb_mat_entry(balls, N - 1, other), 0.5);
        } else if (kind == 2) {
            mag_one(arb_radref(arb_mat_entry(balls, 3, 3)));
        } else { /* an arrowhead of radii whose norm is 1, in the first row or in the last */
            for (slong i = 1; i <= 16; i++) {
                const slong hub = kind == 3 ? 0 : N - 1;
                mag_set_d(arb_radref(arb_mat_entry(balls, i, hub)), 0.25);
                mag_set_d(arb_radref(arb_mat_entry(balls, hub, i)), 0.25);
            }
        }
        eb_exact *a = NULL;
        REQUIRE_OK(eb_exact_from_arb_mat(&a, balls, ctx));
        REQUIRE(!proves_definite(a, &zero, 0), "kind %d is proved", kind);
        eb_exact_free(a);
        arb_mat_clear(balls);
    }
    eb_mat_clear(&zero);
}

/* [9 3; 3 1] - 2^-80 I rounds to W W* for W = [3 0; 1 0]. So does a matrix that is just off it. */
TEST(a_margin_below_the_rounding_proves_nothing)
{
    eb_mat w = working("3 0; 1 0;", 64);
    eb_exact *a = test_exact("9 3; 3 1;");
    ck_assert(!proves_definite(a, &w, 80));
    eb_exact_free(a);
    eb_mat_clear(&w);
    /* The entries 1 and 1 + 2^-70 round alike, and the rest is exact: I + [1 x; x 1] - I. */
    w = working("1/2 0 0; 0 1 0; 0 1 0;", 64);
    a = test_exact("1/4 0 0; 0 1 1180591620717411303425/1180591620717411303424; "
                   "0 1180591620717411303425/1180591620717411303424 1;");
    ck_assert(!proves_definite(a, &w, 75));
    eb_exact_free(a);
    eb_mat_clear(&w);
}

/* A claim about the indices between two shifts, with everything that it needs. */
typedef struct {
    ebi_definite b, metric;
    ebi_inertia_proof *fence[2];
    slong *scale;
    eb_mat theta, x;
    ebi_enclosure out;
} setting;

static void solve_well(eb_mat *r, const void *factor, eb_ctx *own)
{
    const ebi_shifted *f = factor;
    ebi_mat_scale_rows(r, f->scale, 1);
    ebi_shifted_solve(r, f, own);
    ebi_mat_scale_rows(r, f->scale, 1);
}

static void solve_not_at_all(eb_mat *r, __attribute__((unused)) const void *factor,
                             __attribute__((unused)) eb_ctx *own)
{
    ebi_mat_zero(r);
}

/* A metric below the spectrum for the direction 1, above it for -1, and B for 0. */
static void prepare(setting *s, const eb_exact *a, const eb_exact *b, const fmpq *low,
                    const fmpq *high, const fmpq *metric, int direction)
{
    s->scale = ebi_alloc(a->rows, sizeof *s->scale);
    if (b) {
        REQUIRE_OK(ebi_decide_definite(&s->b, b, "B", 60, ctx));
    }
    if (direction) {
        REQUIRE_OK(ebi_prove_definite(&s->metric, &(ebi_form){a, b, metric, direction < 0, NULL},
                                      60, ctx));
    }
    s->fence[0] = low ? count_at(&(ebi_form){a, b, low, false, NULL}, -1, BITS) : NULL;
    s->fence[1] = high ? count_at(&(ebi_form){a, b, high, false, NULL}, 1, BITS) : NULL;
}

static void certify(setting *s, const eb_exact *a, const eb_exact *b, bool well)
{
    const ebi_selection_claim claim = {{a, b, s->b.proof, s->fence[0], s->fence[1]},
                                       s->metric.proof,
                                       well ? solve_well : solve_not_at_all,
                                       s->metric.proof ? s->metric.factor : s->b.factor,
                                       s->scale,
                                       &s->theta,
                                       &s->x};
    eb_ctx certifier = ebi_ctx_certifier(ctx, s->x.bits);
    ebi_certify_selection(&s->out, &claim, EBI_CERTIFY_VECTORS, NULL, &certifier);
}

static void setting_clear(setting *s)
{
    ebi_definite_clear(&s->b);
    ebi_definite_clear(&s->metric);
    ebi_inertia_proof_free(s->fence[0]);
    ebi_inertia_proof_free(s->fence[1]);
    flint_free(s->scale);
    eb_mat_clear(&s->theta);
    eb_mat_clear(&s->x);
    ebi_enclosure_clear(&s->out);
}

static bool holds(const setting *s, const test_pencil *p, const fmpq *values)
{
    eb_spectrum spectrum = {s->out.first, s->out.count, s->out.values, s->out.cluster,
                            .cluster_end = s->out.first + s->out.count};
    bool true_values = true;
    for (slong k = 0; k < s->out.count; k++) {
        true_values =
            true_values && arb_contains_fmpq(s->out.values + k, values + s->out.first + k);
    }
    acb_mat_init(spectrum.vectors, s->x.rows, s->x.cols);
    ebi_mat_get_balls(spectrum.vectors, &s->x, s->out.vector_radius, ctx);
    const bool true_vectors = test_vectors_hold(&spectrum, p);
    acb_mat_clear(spectrum.vectors);
    return true_values && true_vectors;
}

/* X += 2^exponent times one exact eigenvector, in one column: the worst case of every bound. */
static void mix(eb_mat *x, const eb_mat *exact, slong exponent, uint64_t *seed)
{
    const eb_mat source = ebi_mat_columns(exact, ebi_random_range(seed, 0, exact->cols - 1), 1);
    eb_mat target = ebi_mat_columns(x, ebi_random_range(seed, 0, x->cols - 1), 1);
    eb_mat part = ebi_mat_copy(&source, x->bits, ctx);
    ebi_mat_scale_2exp(&part, exponent);
    ebi_mat_add(&target, &target, &part, ctx);
    eb_mat_clear(&part);
}

/* Neighbours are whole numbers, or 2^-30 apart; a fence stands just short of the next value, where
 * the bounds are sharpest. All three metrics, with B and without. */
TEST_LOOP(damaged_pairs_give_true_balls_and_good_ones_narrow_balls, 12)
{
    const int direction = _i % 3 - 1;
    uint64_t seed = 50 + (uint64_t)_i;
    fmpq *point = _fmpq_vec_init(4);
    int finite = 0;
    for (int round = 0; round < 48; round++) {
        const slong n = ebi_random_range(&seed, 2, 6);
        const slong first = ebi_random_range(&seed, 0, n - 1);
        const slong count = ebi_random_range(&seed, 1, ebi_min(n - first, 3));
        fmpq *values = _fmpq_vec_init(n);
        for (slong i = 0; i < n; i++) {
            const bool close = i > first && i < first + count && round % 3 == 0;
            fmpq_set_si(values + i, close ? round % 2 : ebi_random_range(&seed, 1, 3),
                        close ? 1 << 30 : 1);
            fmpq_add(values + i, values + i, values + ebi_max(i - 1, 0));
        }
        test_pencil p = test_pencil_with(values, n, _i / 3 % 2 ? 6 : -1, (eb_field)(_i / 6), &seed);
        fmpq_set_si(point + 3, 1, 1024);
        fmpq_add(point, values + ebi_max(first - 1, 0), point + 3);
        fmpq_sub(point + 1, values + ebi_min(first + count, n - 1), point + 3);
        fmpq_set_si(point + 3, -direction, round % 4 ? 3 : 64);
        fmpq_add(point + 2, values + (direction < 0 ? n - 1 : 0), point + 3);
        setting s = {0};
        prepare(&s, p.a, p.b, first > 0 ? point : NULL, first + count < n ? point + 1 : NULL,
                point + 2, direction);
        eb_mat exact = ebi_mat_new(n, n, (eb_field)(_i / 6), BITS);
        REQUIRE_OK(eb_mat_set_exact(&exact, p.x, ctx));
        const eb_mat wanted = ebi_mat_columns(&exact, first, count);
        s.x = ebi_mat_copy(&wanted, BITS, ctx);
        s.theta = ebi_mat_new(count, 1, EB_REAL, BITS);
        for (slong k = 0; k < count; k++) {
            ebi_round_fmpq(s.theta.re + k, values + first + k);
        }
        const int kind = round / 3 % 8;
        for (int k = 0; k < kind % 4; k++) {
            mix(&s.x, &exact, kind == 7 ? 1 : -ebi_random_range(&seed, 3, 32), &seed);
        }
        if (kind >= 4 && kind < 7) {
            damage(&s.theta, -ebi_random_range(&seed, 2, 32), &seed);
        }
        if (kind == 2 || kind == 4) {
            ebi_mat_scale_2exp(&s.x, round % 2 ? 2 : -2);
        }
        certify(&s, p.a, p.b, kind == 0 || round % 5);
        REQUIRE(s.out.first == first && s.out.count == count, "round %d: other indices", round);
        REQUIRE(holds(&s, &p, values), "round %d: a false ball", round);
        REQUIRE(kind > 0 || (mag_cmp_2exp_si(arb_radref(s.out.values), -120) < 0 &&
                             mag_cmp_2exp_si(s.out.vector_radius, -60) < 0),
                "round %d: good pairs get radii of %g and %g", round,
                mag_get_d(arb_radref(s.out.values)), mag_get_d(s.out.vector_radius));
        finite += arb_is_finite(s.out.values);
        eb_mat_clear(&exact);
        setting_clear(&s);
        test_pencil_clear(&p);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(finite, 24);
    _fmpq_vec_clear(point, 4);
}

/* diag(1, 2, 3, 4) between 3/2 and 7/2: each of these offers pairs that miss 2 or 3. */
TEST_LOOP(pairs_that_miss_an_eigenvalue_prove_nothing, 5)
{
    static const char *const offers[][2] = {{"2; 2;", "0 0; 1 1; 0 0; 0 0;"},
                                            {"1; 2;", "1 0; 0 1; 0 0; 0 0;"},
                                            {"3; 4;", "0 0; 0 0; 1 0; 0 1;"},
                                            {"3; 2;", "0 0; 0 1; 1 0; 0 0;"},
                                            {"2;", "0; 1; 0; 0;"}};
    eb_exact *a = test_diagonal(4, 4, "1 2 3 4;");
    setting s = {.theta = working(offers[_i][0], BITS), .x = working(offers[_i][1], BITS)};
    prepare(&s, a, NULL, &(fmpq){3, 2}, &(fmpq){7, 2}, NULL, 0);
    certify(&s, a, NULL, true);
    ck_assert(s.out.first == 1 && s.out.count == 2);
    ck_assert(!arb_is_finite(s.out.values) && !arb_is_finite(s.out.values + 1));
    setting_clear(&s);
    eb_exact_free(a);
}

TEST(a_count_fences_only_its_own_side_of_its_own_pencil)
{
    eb_exact *a = test_diagonal(3, 3, "1 2 3;");
    eb_exact *b = test_diagonal(3, 3, "1 -1 1;");
    ebi_inertia_proof *under = count_at(&(ebi_form){a, NULL, &(fmpq){3, 2}, false, NULL}, -1, 30);
    ebi_inertia_proof *over = count_at(&(ebi_form){a, NULL, &(fmpq){5, 2}, false, NULL}, 1, 30);
    ebi_inertia_proof *of_b = count_at(&(ebi_form){.a = b}, 1, 30);
    ebi_enclosure out = {0};
    ck_assert(ebi_fence_in(&out, &(ebi_fencing){a, .under = under, .over = over}));
    ck_assert(out.first == 1 && out.count == 1 && fmpq_equal(out.over.point, &(fmpq){5, 2}));
    ck_assert(!ebi_fence_in(&out, &(ebi_fencing){a, .under = over}));
    ck_assert(!ebi_fence_in(&out, &(ebi_fencing){b, .under = under}));
    ck_assert(!ebi_fence_in(&out, &(ebi_fencing){a, b, .b_definite = of_b}));
    ck_assert(out.count == 3 && !out.under.known);
    ebi_enclosure_move(&out, 2, 2);
    ebi_fence_also(&out, &(ebi_fencing){a, .under = under});
    ebi_enclosure_move(&out, 1, 1);
    ck_assert(!out.under.known);
    ebi_fence_also(&out, &(ebi_fencing){a, .under = under, .over = over});
    ck_assert(out.under.known && !out.over.known);
    ebi_enclosure_move(&out, 2, 2);
    ebi_fence_also(&out, &(ebi_fencing){a, .under = under, .over = over});
    ck_assert(!out.under.known && out.over.known);
    ebi_enclosure_clear(&out);
    ebi_inertia_proof_free(under);
    ebi_inertia_proof_free(over);
    ebi_inertia_proof_free(of_b);
    eb_exact_free(a);
    eb_exact_free(b);
}

static eb_exact *ball_of_one(double mid, double radius)
{
    arb_mat_t ball;
    arb_mat_init(ball, 1, 1);
    arb_set_d(arb_mat_entry(ball, 0, 0), mid);
    mag_set_d(arb_radref(arb_mat_entry(ball, 0, 0)), radius);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_arb_mat(&a, ball, ctx));
    arb_mat_clear(ball);
    return a;
}

/* [1 +- 1/8] over 1/64 is 64 +- 8, and 1 over [1/64 +- 1/512] reaches 512/7. */
TEST_LOOP(radii_weigh_as_the_pencil_makes_them, 2)
{
    eb_exact *a = ball_of_one(1, _i ? 0 : 0.125);
    eb_exact *b = ball_of_one(1.0 / 64, _i ? 1.0 / 512 : 0);
    setting s = {.theta = working("64;", BITS), .x = working("8;", BITS)};
    prepare(&s, a, b, NULL, NULL, NULL, 0);
    certify(&s, a, b, true);
    ck_assert(arb_is_finite(s.out.values));
    ck_assert(arb_contains_fmpq(s.out.values, _i ? &(fmpq){512, 7} : &(fmpq){72, 1}));
    ck_assert(arb_contains_fmpq(s.out.values, _i ? &(fmpq){512, 9} : &(fmpq){56, 1}));
    setting_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* With W = 0 and the margin 1, a form is proved definite if it is within 1 of 1. Each of these is
 * 1 +- 1 at the full radius: 2 - 4 [1/4 +- 1/4], and [1/16 +- 1/16] under the scale 4. */
TEST_LOOP(radii_count_with_their_shift_and_their_scale, 4)
{
    const bool scaled = _i / 2;
    const bool narrow = _i % 2;
    const double share = narrow ? 0.75 : 1;
    eb_exact *a = scaled ? ball_of_one(0.0625, 0.0625 * share) : ball_of_one(2, 0);
    eb_exact *b = scaled ? NULL : ball_of_one(0.25, 0.25 * share);
    eb_mat zero = ebi_mat_new(1, 1, EB_REAL, 64);
    const ebi_form form = {a, b, .shift = &(fmpq){scaled ? 0 : 4, 1}};
    const ebi_factor_claim claim = {&form, &(slong){scaled ? 2 : 0}, 1, 0, &zero, &(bool){false}};
    ebi_inertia_proof *proof = ebi_certify_count(&claim, ctx);
    ck_assert(ebi_proves_definite(proof) == narrow);
    ebi_inertia_proof_free(proof);
    eb_mat_clear(&zero);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* At least 0 eigenvalues of [-1] are negative. */
TEST(a_count_of_none_from_below_proves_no_definiteness)
{
    eb_exact *a = test_exact("-1;");
    eb_mat zero = ebi_mat_new(1, 1, EB_REAL, 64);
    const ebi_factor_claim claim = {&(ebi_form){.a = a}, &(slong){0}, -1, 0, &zero, &(bool){false}};
    ebi_inertia_proof *proof = ebi_certify_count(&claim, ctx);
    ck_assert(proof && ebi_inertia_proof_count(proof) == 0 && !ebi_proves_definite(proof));
    ebi_inertia_proof_free(proof);
    eb_mat_clear(&zero);
    eb_exact_free(a);
}

/* At 24 bits 1/3 rounds to theta, so only the bound on that rounding keeps it in the ball. */
TEST(the_rounding_of_the_matrix_is_in_the_ball)
{
    eb_exact *a = test_exact("1/3;");
    setting s = {.theta = working("1/3;", 24), .x = working("1;", 24)};
    prepare(&s, a, NULL, NULL, NULL, NULL, 0);
    certify(&s, a, NULL, true);
    ck_assert(arb_is_finite(s.out.values) && arb_contains_fmpq(s.out.values, &(fmpq){1, 3}));
    setting_clear(&s);
    eb_exact_free(a);
}
