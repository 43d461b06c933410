#include "support/problems.h"

static const char *const values = "-3 0 0 1/3 1003/3000 2;";
static const char *const masks[] = {"0;", "1;", NULL, "1 1 1;", "1 1 1 1;", NULL, "1 1 1 1 1 1;"};

/* X diag(mask) X* for the density matrix; times B for the projector. */
static eb_exact *answer(const test_pencil *p, slong k, eb_projection kind)
{
    eb_exact *density = test_sandwich(p->x, test_diagonal(6, 6, masks[k]), p->x);
    if (kind == EB_DENSITY || !p->b) {
        return density;
    }
    eb_exact *identity = test_diagonal(6, 6, masks[6]);
    eb_exact *projector = test_sandwich(identity, density, p->b);
    eb_exact_free(identity);
    return projector;
}

TEST_LOOP(projectors_hold_the_exact_entries, 3 * TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i / 3);
    test_pencil p = test_pencil_new(6, values, _i % 3 > 0, &setting);
    const eb_projection kind = _i % 3 == 2 ? EB_DENSITY : EB_PROJECTOR;
    const slong k = (const slong[]){4, 3, 4, 0, 1, 4, 6}[_i % 7];
    eb_exact *expected = answer(&p, k, kind);
    p.a = test_input(p.a, &setting);
    p.b = p.b ? test_input(p.b, &setting) : NULL;
    acb_mat_t out;
    mag_t radius;
    acb_mat_init(out, 6, 6);
    mag_init(radius);
    REQUIRE_OK(eb_projector(out, p.a, p.b, k, kind, setting.route, ctx));
    ck_assert(test_holds_matrix(out, expected));
    test_largest_radius(radius, out);
    ck_assert(test_meets_goal(radius, p.b ? 7 : 0));
    ck_assert((eb_ctx_stage_count(ctx, "sign-steps") > 0) == (setting.paper && k % 6 > 0));

    const eb_status status = eb_projector(out, p.a, p.b, 2, kind, setting.route, ctx);
    ck_assert_int_eq(status, setting.balls ? EB_NOT_REACHED : EB_ERR_INPUT);
    if (!setting.balls) {
        REQUIRE_MESSAGE("gap is zero");
    }
    mag_clear(radius);
    acb_mat_clear(out);
    test_pencil_clear(&p);
}

TEST_LOOP(projectors_are_true_at_any_precision_and_for_wide_balls, 4)
{
    test_setting setting = {.field = EB_COMPLEX, .seed = 9};
    test_pencil p = test_pencil_new(6, values, _i % 2, &setting);
    const eb_route route = _i / 2 ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    acb_mat_t out;
    acb_mat_init(out, 6, 6);
    for (slong bits = 2; bits < 50; bits += 1 + bits / 2) {
        eb_exact *balls = test_blurred(p.a, -bits);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 30));
        REQUIRE_STATUS(eb_projector(out, balls, p.b, 3, EB_PROJECTOR, route, ctx), EB_NOT_REACHED);
        ck_assert(test_holds_matrix(out, answer(&p, 3, EB_PROJECTOR)));
        ck_assert(bits < 30 || acb_mat_is_finite(out));
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        const eb_status status = eb_projector(out, p.a, p.b, 3, EB_PROJECTOR, route, ctx);
        ck_assert(status == EB_OK || (status == EB_NOT_REACHED && bits < 30));
        ck_assert(test_holds_matrix(out, answer(&p, 3, EB_PROJECTOR)));
        eb_exact_free(balls);
    }
    acb_mat_clear(out);
    test_pencil_clear(&p);
}

TEST(projector_checks_its_arguments)
{
    eb_exact *a = test_exact("0 1; 1 0;");
    eb_exact *one = test_exact("4;");
    acb_mat_t out, single;
    acb_mat_init(out, 2, 2);
    acb_mat_init(single, 1, 1);
    REQUIRE_STATUS(eb_projector(out, a, NULL, 3, EB_PROJECTOR, EB_ROUTE_AUTO, ctx), EB_ERR_INPUT);
    REQUIRE_STATUS(eb_projector(single, a, NULL, 1, EB_DENSITY, EB_ROUTE_AUTO, ctx),
                   EB_ERR_ARGUMENT);
    for (slong k = 0; k <= 2; k++) {
        REQUIRE_STATUS(eb_projector(out, a, a, k, EB_PROJECTOR, EB_ROUTE_AUTO, ctx), EB_ERR_INPUT);
        REQUIRE_MESSAGE("not positive definite");
    }
    REQUIRE_OK(eb_projector(single, one, one, 1, EB_DENSITY, EB_ROUTE_AUTO, ctx));
    ck_assert(test_holds_matrix(single, test_exact("1/4;")));
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_BINI_PAN));
    REQUIRE_STATUS(eb_projector(out, a, NULL, 1, EB_PROJECTOR, EB_ROUTE_DIRECT, ctx),
                   EB_ERR_ARGUMENT);
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_projector(out, a, NULL, 1, EB_PROJECTOR, EB_ROUTE_AUTO, ctx));
    arb_srcptr corner = acb_realref(acb_mat_entry(out, 1, 0));
    ck_assert(mag_is_inf(arb_radref(corner)));
    ck_assert_double_eq_tol(arf_get_d(arb_midref(corner), ARF_RND_NEAR), -0.5, 1e-15);
    acb_mat_clear(out);
    acb_mat_clear(single);
    eb_exact_free(a);
    eb_exact_free(one);
}
