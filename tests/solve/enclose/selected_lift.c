/* Lifting, in a selection. */
#include "solve/spectra.h"
#include "support/inertia.h"

static eb_exact *named_or_formula(const char *text, slong n)
{
    eb_exact *a = NULL;
    if (text && strchr(text, '(')) {
        REQUIRE_OK(eb_exact_from_formula(&a, n, n, text, ctx));
    }
    return a || !text ? a : gallery(text, n);
}

static bool stop_halfway(const char *stage, double fraction, void *user)
{
    (void)user;
    return strcmp(stage, "refine") != 0 || fraction < 0.5;
}

/* A selection is one panel, however long it takes. */
TEST(the_progress_callback_cancels_within_a_panel)
{
    eb_exact *a = gallery("random", 24);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 900));
    eb_ctx_set_progress(ctx, stop_halfway, NULL);
    REQUIRE_STATUS(eb_spectrum_solve(&s, a, &(eb_query){EB_SELECT_HIGHEST, .count = 1}, ctx),
                   EB_CANCELLED);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "lift steps"), 10);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
}

/* Steps of Newton's method would make up for a lifting that stalls, so there must be none. */
TEST_LOOP(lifting_alone_brings_a_selection_to_its_goal, 9)
{
    static const struct {
        const char *a, *b;
        slong n, count, digits;
    } cases[] = {{"random", NULL, 24, 3, 900},
                 {"random-complex", NULL, 24, 3, 100},
                 {"multiple:3", NULL, 24, 3, 100},
                 {"clustered:13", NULL, 32, 4, 100},
                 {"1/(i*j+1/7)+(i==j)*i", NULL, 24, 2, 100},
                 {"sin(i*j)*10^90", NULL, 24, 2, 100},
                 {"random", "random-definite", 24, 3, 100},
                 {"random", "((i==j)*30+exp(I*(i-j))/abs(i+j))*3^(i+j)/3^24", 8, 1, 60},
                 {"random", NULL, 270, 2, 20}};
    eb_exact *a = named_or_formula(cases[_i].a, cases[_i].n);
    eb_exact *b = named_or_formula(cases[_i].b, cases[_i].n);
    const eb_query query = {EB_SELECT_HIGHEST, .count = cases[_i].count, .vectors = true,
                            .pencil = b};
    eb_spectrum lifted[2], plain;
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, cases[_i].digits));
    for (int k = 0; k < 2; k++) {
        eb_spectrum_init(lifted + k);
        REQUIRE_OK(eb_ctx_set_threads(ctx, 1 + 2 * k));
        REQUIRE_OK(eb_spectrum_solve(lifted + k, a, &query, ctx));
    }
    ck_assert(acb_mat_equal(lifted[0].vectors, lifted[1].vectors));
    ck_assert_str_eq(eb_ctx_used_method(ctx), "selection");
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "lift steps"), 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "selection steps"), 0);
    if (!b && !eb_exact_is_computed(a)) {
        require_eigenvectors(a, lifted, ctx->goal_bits - 2);
    }

    eb_spectrum_init(&plain);
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "lift", 1000));
    REQUIRE_OK(eb_spectrum_solve(&plain, a, &query, ctx));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "lift steps"), 0);
    for (slong k = 0; k < plain.count; k++) {
        ck_assert(arb_overlaps(plain.values + k, lifted->values + k));
    }
    eb_spectrum_clear(&plain);
    eb_spectrum_clear(lifted);
    eb_spectrum_clear(lifted + 1);
    eb_exact_free(a);
    eb_exact_free(b);
}
