/* Numbers as text and as doubles. */
#include "request/result.h"
#include "support/test.h"

static void require_text(char *text, const char *expected)
{
    ck_assert_pstr_eq(text, expected);
    eb_text_free(text);
}

TEST(balls_come_as_exact_text_and_as_the_nearest_doubles)
{
    eb_balls balls = {.field = EB_COMPLEX};
    acb_mat_init(balls.entries, 1, 3);
    acb_set_d_d(acb_mat_entry(balls.entries, 0, 0), -0.75, 40);
    mag_set_ui_2exp_si(arb_radref(acb_realref(acb_mat_entry(balls.entries, 0, 0))), 31, -70);
    arb_pos_inf(acb_realref(acb_mat_entry(balls.entries, 0, 1)));
    acb_indeterminate(acb_mat_entry(balls.entries, 0, 2));
    require_text(eb_balls_get_text(&balls, 0, 0), "-0x3p-2 0x1fp-70 0x5p3 0x0p0");
    require_text(eb_balls_get_text(&balls, 0, 1), "inf 0x0p0 0x0p0 0x0p0");
    require_text(eb_balls_get_text(&balls, 0, 2), "0x0p0 inf 0x0p0 inf");
    require_text(eb_balls_get_text(&balls, 1, 0), NULL);
    double re[3];
    double im[3];
    REQUIRE_OK(eb_balls_get_doubles(re, im, &balls, ctx));
    ck_assert(re[0] == -0.75 && im[0] == 40 && isinf(re[1]) && isnan(re[2]));
    balls.field = EB_REAL;
    require_text(eb_balls_get_text(&balls, 0, 2), "0x0p0 inf 0x0p0 0x0p0");
    acb_mat_clear(balls.entries);
}

TEST(an_exact_matrix_comes_as_text_that_reads_back)
{
    eb_exact *a = test_exact("-1/3,17 0;");
    eb_exact *copy = NULL;
    char *text = NULL;
    REQUIRE_OK(eb_write_text(&text, a, ctx));
    REQUIRE_OK(eb_read_memory(&copy, text, strlen(text), "text", 0, ctx));
    require_text(eb_exact_get_text(copy, 0, 0), "-0x1/0x3 0x0p0 0x11/0x1 0x0p0");
    require_text(eb_exact_get_text(copy, 0, -1), NULL);
    eb_text_free(text);
    eb_exact_free(a);
    eb_exact_free(copy);
}

TEST(a_formatted_ball_holds_the_given_one)
{
    char *text = NULL;
    REQUIRE_OK(eb_format_ball(&text, "0x3p-2", 0, ctx));
    require_text(text, "0.75");
    REQUIRE_OK(eb_format_ball(&text, "[1/3 +/- 1e-40]", 5, ctx));
    require_text(text, "[0.333333 +/- 3.34e-7]");
    REQUIRE_STATUS(eb_format_ball(&text, "2i", 5, ctx), EB_ERR_INPUT);
    REQUIRE_STATUS(eb_format_ball(&text, "2", -1, ctx), EB_ERR_ARGUMENT);
    ck_assert(!text);
}

TEST(doubles_at_one_position_add_up_exactly)
{
    const slong rows[] = {1, 1, 0};
    const slong cols[] = {0, 0, 1};
    const double re[] = {1, 0x1p-80, INFINITY};
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, 2, 2, ctx));
    REQUIRE_STATUS(eb_builder_add_doubles(builder, 3, rows, cols, re, NULL, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("(1, 2) is not finite");
    eb_exact *a = eb_builder_finish(builder);
    eb_thread_cleanup();
    require_text(eb_exact_get_text(a, 1, 0),
                 "0x100000000000000000001/0x100000000000000000000 0x0p0 0x0/0x1 0x0p0");
    eb_exact_free(a);
}

TEST(an_entry_from_text_is_exact_or_a_ball_that_holds_it)
{
    acb_t ball;
    acb_t root;
    fmpq *parts = _fmpq_vec_init(2);
    acb_init(ball);
    acb_init(root);
    arb_sqrt_ui(acb_imagref(root), 2, 1000);
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, "2^-1 + 3*I", 99, ctx) == EB_ENTRY_EXACT);
    ck_assert(fmpq_get_d(parts) == 0.5 && fmpq_get_d(parts + 1) == 3);
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, "0x1p-1 + 0x3*I", 9, ctx) ==
              EB_ENTRY_EXACT);
    ck_assert(fmpq_get_d(parts) == 0.5 && fmpq_get_d(parts + 1) == 3);
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, "sqrt(-2)", 300, ctx) == EB_ENTRY_BALL);
    ck_assert(acb_contains(ball, root) && acb_rel_accuracy_bits(ball) > 290);
    acb_zero(ball);
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, "[1/2 +/- 1/2]", 9, ctx) == EB_ENTRY_BALL);
    ck_assert(acb_is_real(ball) && acb_contains_zero(ball));
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, NULL, 9, ctx) == EB_ENTRY_BALL);
    ck_assert(!acb_is_finite(ball));
    ck_assert(eb_entry_from_text(ball, parts, parts + 1, "1 +/- 1 2", 9, ctx) == EB_ENTRY_FAILED);
    REQUIRE_MESSAGE("not a number");
    acb_clear(ball);
    acb_clear(root);
    _fmpq_vec_clear(parts, 2);
}

TEST(an_eps_from_text_is_rounded_down_and_must_be_positive)
{
    REQUIRE_OK(eb_ctx_set_goal_eps_text(ctx, "1/3"));
    const double quarter = mag_get_d(&ctx->tolerance);
    ck_assert(ctx->goal == EBI_GOAL_EPS && quarter < 1.0 / 12 && quarter > 0.9999 / 12);
    REQUIRE_STATUS(eb_ctx_set_goal_eps_text(ctx, "-1/3"), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_ctx_set_goal_eps_text(ctx, "small"), EB_ERR_INPUT);
}

TEST(stages_are_read_without_their_struct)
{
    ebi_stage(ctx, "step", ebi_now() - 2);
    ck_assert_str_eq(eb_ctx_stage_name(ctx, 0), "step");
    ck_assert(eb_ctx_stage_seconds(ctx, 0) >= 2);
    ck_assert(!eb_ctx_stage_name(ctx, 1) && eb_ctx_stage_seconds(ctx, 1) == 0);
}
