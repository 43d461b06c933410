/* A matrix is refused as not positive definite only if some member of it, as written, is not. */
#include "support/problems.h"

#define ARRAY(field) "%%MatrixMarket matrix array " field " general\n"
#define COORDINATE "%%MatrixMarket matrix coordinate real general\n"
/* Definite for every real x up to 0.6 in size, but not for x = 0.6i. */
#define TWISTED(x) "1, " x ", 0.5\n" x ", 1, -0.5i\n0.5, 0.5i, 1\n"
/* The other way round. */
#define PLAIN(x) "1, " x ", 0.5\n" x ", 1, 0.5\n0.5, 0.5, 1\n"

/* Frees `b`. Cholesky's factor and the pencil must agree, with and without --symmetrize. */
static void require_verdict(eb_exact *b, bool refused, bool symmetrize)
{
    eb_exact *given = b;
    if (symmetrize) {
        REQUIRE_OK(eb_exact_symmetrize(&b, given, ctx));
        eb_exact_free(given);
    }
    eb_factors factors;
    eb_spectrum spectrum;
    eb_factors_init(&factors);
    eb_spectrum_init(&spectrum);
    const eb_status expected = refused ? EB_ERR_INPUT : EB_NOT_REACHED;
    REQUIRE_STATUS(eb_factor(&factors, b, EB_FACTOR_CHOLESKY, ctx), expected);
    REQUIRE_STATUS(eb_spectrum_solve(&spectrum, b, &(eb_query){.pencil = b}, ctx), expected);
    ck_assert(refused == (strstr(eb_ctx_message(ctx), "is not positive definite") != NULL));
    ck_assert_int_lt(eb_ctx_stage_count(ctx, "attempt"), 16);
    eb_factors_clear(&factors);
    eb_spectrum_clear(&spectrum);
    eb_exact_free(b);
}

static const struct {
    const char *text;
    bool refused, refused_symmetrized;
} files[] = {
    {TWISTED("[0 +/- 0.6]"), false, false},
    {TWISTED("[0 +/- 0.6] + 0i"), false, false},
    {TWISTED("[0 +/- 0.6]i"), true, true},
    {TWISTED("0 + [0 +/- 0.6]i"), true, true},
    {PLAIN("[0 +/- 0.6]"), true, true},
    {PLAIN("[0 +/- 0.6]i"), false, false},
    {"[1 +/- 0.9999999999] 0\n0 1\n", false, false},
    {"1 [0 +/- 0.9999999999]\n[0 +/- 0.9999999999] 1\n", false, false},
    {"[1 +/- 1] 0\n0 1\n", true, true},
    {"[1 +/- 2] 0\n0 1\n", true, true},
    {"[1 +/- 0.8] + [0 +/- 0.8]i, 0\n0, 1\n", false, false},
    {"1 0\n[0 +/- 1.5] 1\n", false, false},
    {"1 [0 +/- 0.1]\n[0 +/- 1.5] 1\n", false, false},
    {"1 [0.9 +/- 0.05]\n[1.2 +/- 0.4] 1\n", false, true},
    {"1 [2 +/- 0.1]\n[2.01 +/- 0.1] 1\n", true, true},
    {ARRAY("real") "% radius: 0.9999999999\n1 1\n1\n", false, false},
    {ARRAY("real") "% radius: 0.5\n1 1\n[1 +/- 0.5]\n", true, true},
    {ARRAY("complex") "1 1\n[1 +/- 0.8] [0 +/- 0.8]\n", false, false},
    {COORDINATE "1 1 2\n1 1 [1 +/- 0.5]\n1 1 [0 +/- 0.4999999999]\n", false, false},
    {COORDINATE "1 1 2\n1 1 [1 +/- 0.5]\n1 1 [0 +/- 0.5]\n", true, true},
    {"%%MatrixMarket matrix array complex symmetric\n2 2\n1 0\n0 [0 +/- 3]\n1 0\n", false, false},
};

TEST_LOOP(a_file_is_refused_only_for_a_member, 2 * COUNT_OF(files))
{
    const char *text = files[_i / 2].text;
    eb_exact *b = NULL;
    REQUIRE_OK(eb_read_memory(&b, text, strlen(text), "B", 0, ctx));
    require_verdict(b, _i % 2 ? files[_i / 2].refused_symmetrized : files[_i / 2].refused, _i % 2);
}

TEST_LOOP(a_box_is_not_refused_for_the_disc_around_it, 2)
{
    acb_mat_t box;
    acb_mat_init(box, 1, 1);
    acb_mat_one(box);
    mag_set_ui_2exp_si(arb_radref(acb_realref(acb_mat_entry(box, 0, 0))), _i ? 4 : 3, -2);
    mag_set_ui(arb_radref(acb_imagref(acb_mat_entry(box, 0, 0))), 5);
    eb_exact *b = NULL;
    REQUIRE_OK(eb_exact_from_acb_mat(&b, box, ctx));
    require_verdict(b, _i, false);
    acb_mat_clear(box);
}

TEST_LOOP(the_builder_tells_discs_from_intervals, 2)
{
    static const slong entries[][4] = {{0, 0, 2, 0}, {1, 1, 2, 0}, {2, 2, 2, 0},
                                       {2, 0, 1, 0}, {0, 2, 1, 0}, {1, 2, 0, -1},
                                       {2, 1, 0, 1}, {0, 1, 0, 0}, {1, 0, 0, 0}};
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, 3, 3, ctx));
    const mag_struct radius = {1, 5 << (MAG_BITS - 3)}; /* 5/4 */
    for (int k = 0; k < COUNT_OF(entries); k++) {
        const slong *e = entries[k];
        const bool ball = e[0] + e[1] == 1;
        REQUIRE_OK(eb_builder_add(builder, e[0], e[1], &(fmpq){e[2], 1},
                                  ball && !_i ? NULL : &(fmpq){e[3], 1}, ball ? &radius : NULL,
                                  ctx));
    }
    require_verdict(eb_builder_finish(builder), _i, false);
}
