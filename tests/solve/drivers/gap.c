#include "support/problems.h"

static const char *const values = "-3 0 0 1/3 1000003/3000000 2;";

static test_pencil problem(test_setting *setting, bool definite)
{
    test_pencil p = test_pencil_new(6, values, definite, setting);
    p.a = test_input(p.a, setting);
    p.b = definite ? test_input(p.b, setting) : NULL;
    return p;
}

TEST_LOOP(gaps_are_relative_or_exactly_zero, 2 * TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i / 2);
    test_pencil p = problem(&setting, _i % 2);
    const bool fixed = ctx->goal == EBI_GOAL_BITS;
    arb_ptr gap = ebi_arb_vec(2);
    arb_ptr midpoint = gap + 1;
    REQUIRE_OK(eb_gap(gap, midpoint, p.a, p.b, 4, setting.route, ctx));
    ck_assert(test_holds_entry(gap, "1/1000000;", 0));
    ck_assert(test_holds_entry(midpoint, "2000003/6000000;", 0));
    ck_assert(test_meets_goal(arb_radref(gap), -20) && test_meets_goal(arb_radref(midpoint), -20));
    ck_assert((eb_ctx_stage_count(ctx, "eps-rounds") > 5) == (setting.paper && !fixed));

    const bool open = setting.balls && !fixed;
    REQUIRE_STATUS(eb_gap(gap, midpoint, p.a, p.b, 2, setting.route, ctx),
                   open ? EB_NOT_REACHED : EB_OK);
    ck_assert(arb_contains_zero(gap) && arb_contains_zero(midpoint));
    ck_assert(open || fixed || (arb_is_zero(gap) && arb_is_zero(midpoint)));
    REQUIRE_STATUS(eb_gap(gap, midpoint, p.a, p.b, 6, setting.route, ctx), EB_ERR_INPUT);
    _arb_vec_clear(gap, 2);
    test_pencil_clear(&p);
}

TEST_LOOP(an_irrational_multiple_has_the_gap_zero, 4)
{
    /* Two copies of [1 1; 1 0], interleaved, and a value 10^-60 from the upper pair. */
    eb_exact *a = test_exact("1 0 1 0 0; 0 1 0 1 0; 1 0 0 0 0; 0 1 0 0 0; 0 0 0 0 "
                             "1618033988749894848204586834365638117720309179805762862135449/"
                             "1000000000000000000000000000000000000000000000000000000000000;");
    const eb_route route = _i % 2 ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    REQUIRE_OK(eb_ctx_set_method(ctx, _i / 2 ? EB_METHOD_REFINE : EB_METHOD_AUTO));
    arb_ptr x = ebi_arb_vec(3);
    arb_sqrt_ui(x + 2, 5, TEST_ORACLE_BITS);
    arb_add_ui(x + 2, x + 2, 1, TEST_ORACLE_BITS);
    arb_mul_2exp_si(x + 2, x + 2, -1);
    REQUIRE_OK(eb_gap(x, x + 1, a, NULL, 3, route, ctx));
    ck_assert(arb_is_zero(x) && arb_overlaps(x + 1, x + 2) && arb_rel_accuracy_bits(x + 1) >= 100);
    REQUIRE_OK(eb_gap(x, x + 1, a, NULL, 4, route, ctx));
    ck_assert(arb_is_positive(x) && arb_rel_accuracy_bits(x) >= 100);
    _arb_vec_clear(x, 3);
    eb_exact_free(a);
}

/* The largest eigenvalue of W101+ with an even or an odd eigenvector: the root of the three-term
 * recurrence from the edge to the centre, by bisection in exact sign. */
static void wilkinson_top(arb_t x, bool even)
{
    arb_ptr v = ebi_arb_vec(3);
    arb_set_d(x, 50.75);
    for (slong step = 3; step < 640; step++) {
        arb_zero(v);
        arb_one(v + 1);
        for (slong d = 50; d >= (even ? 0 : 1); d--) {
            arb_sub_si(v + 2, x, d, TEST_ORACLE_BITS);
            arb_mul(v + 2, v + 2, v + 1, TEST_ORACLE_BITS);
            arb_submul_ui(v + 2, v, d ? 1 : 2, TEST_ORACLE_BITS);
            arb_swap(v, v + 1);
            arb_swap(v + 1, v + 2);
        }
        REQUIRE(!arb_contains_zero(v + 1), "the oracle lost its sign");
        arb_set_si(v, arb_is_positive(v + 1) ? -1 : 1);
        arb_mul_2exp_si(v, v, -step);
        arb_add(x, x, v, TEST_ORACLE_BITS);
    }
    arb_add_error_2exp_si(x, -638);
    _arb_vec_clear(v, 3);
}

TEST_LOOP(top_gap_of_wilkinson_101, 2)
{
    fmpq_mat_t w;
    fmpq_mat_init(w, 101, 101);
    for (slong i = 0; i < 101; i++) {
        fmpq_set_si(fmpq_mat_entry(w, i, i), labs(i - 50), 1);
        if (i > 0) {
            fmpq_one(fmpq_mat_entry(w, i, i - 1));
            fmpq_one(fmpq_mat_entry(w, i - 1, i));
        }
    }
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_fmpq_mat(&a, w, NULL, ctx));
    arb_ptr x = ebi_arb_vec(4);
    wilkinson_top(x + 2, true);
    wilkinson_top(x + 3, false);
    arb_sub(x + 2, x + 2, x + 3, TEST_ORACLE_BITS);
    REQUIRE_OK(eb_gap(x, x + 1, a, NULL, 100, _i ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT, ctx));
    ck_assert(arb_overlaps(x, x + 2));
    ck_assert(arb_rel_accuracy_bits(x) >= 100 && arb_rel_accuracy_bits(x + 2) >= 150);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 200));
    REQUIRE_STATUS(eb_gap(x, x + 1, a, NULL, 100, EB_ROUTE_AUTO, ctx), EB_NOT_REACHED);
    ck_assert(arb_contains(x, x + 2));
    _arb_vec_clear(x, 4);
    eb_exact_free(a);
    fmpq_mat_clear(w);
}

static bool counts_are(eb_inertia_counts c, slong below, slong at, slong above, slong undecided)
{
    return c.below == below && c.at == at && c.above == above && c.undecided == undecided;
}

TEST_LOOP(inertia_counts_exactly, TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i);
    test_pencil p = problem(&setting, _i % 7 < 4);
    const eb_status on_a_value = setting.balls ? EB_NOT_REACHED : EB_OK;
    eb_inertia_counts c;
    REQUIRE_STATUS(eb_inertia(&c, p.a, p.b, NULL, ctx), on_a_value);
    ck_assert(setting.balls ? counts_are(c, 1, 0, 3, 2) : counts_are(c, 1, 2, 3, 0));
    REQUIRE_STATUS(eb_inertia(&c, p.a, p.b, &(fmpq){1, 3}, ctx), on_a_value);
    ck_assert(counts_are(c, 3, !setting.balls, 2, setting.balls));
    REQUIRE_OK(eb_inertia(&c, p.a, p.b, &(fmpq){-1, WORD(1) << 60}, ctx));
    ck_assert(counts_are(c, 1, 0, 5, 0));
    REQUIRE_OK(eb_inertia(&c, p.a, p.b, &(fmpq){7, 1}, ctx));
    ck_assert(counts_are(c, 6, 0, 0, 0));
    test_pencil_clear(&p);
}

TEST(inertia_and_gap_of_small_band_matrices)
{
    eb_exact *a = test_exact("2 -1 0; -1 2 -1; 0 -1 2;");
    eb_exact *empty = test_exact("");
    eb_inertia_counts c;
    REQUIRE_OK(eb_inertia(&c, a, NULL, &(fmpq){2, 1}, ctx));
    ck_assert(counts_are(c, 1, 1, 1, 0));
    REQUIRE_OK(eb_inertia(&c, empty, empty, NULL, ctx));
    ck_assert(counts_are(c, 0, 0, 0, 0));
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_inertia(&c, a, NULL, &(fmpq){3, 1}, ctx));
    ck_assert(counts_are(c, 2, 0, 1, 0));
    arb_ptr x = ebi_arb_vec(2);
    REQUIRE_OK(eb_gap(x, x + 1, a, NULL, 1, EB_ROUTE_PAPER, ctx));
    ck_assert(mag_is_inf(arb_radref(x)));
    ck_assert_double_eq_tol(arf_get_d(arb_midref(x), ARF_RND_NEAR), sqrt(2), 1e-15);
    _arb_vec_clear(x, 2);
    eb_exact_free(a);
    eb_exact_free(empty);
}
