#include "cli/shell.h"

#define MATRICES "eigball gallery random 12 -o A; eigball gallery random-definite 12 -o B;"

static double tally(const char *name)
{
    const char *at = strstr(err, name);
    REQUIRE(at, "no %s in %s", name, err);
    return strtod(at + strlen(name), NULL);
}

/* The lines of `out` overlap those that the default method prints for `question`. */
static void require_default_values(const char *question, int count)
{
    arb_ptr balls = _arb_vec_init(count + 1);
    for (int k = 0; k < count; k++) {
        printed_ball(balls + k, k);
    }
    EXPECT(0, "eigball %s", question);
    for (int k = 0; k < count; k++) {
        printed_ball(balls + count, k);
        ck_assert(arb_overlaps(balls + k, balls + count));
    }
    _arb_vec_clear(balls, count + 1);
}

static const struct {
    const char *question, *method;
    int lines;
} questions[] = {
    {"eigvals A", "bini-pan", 12},
    {"eig A --vectors V", "dc", 12},
    {"eigvals A --pencil B", "bini-pan", 12},
    {"eig A --pencil B --vectors V", "dc", 12},
    {"svd A", "bini-pan", 12},
    {"svd A --left U", "dc", 12},
    {"cond A", "bini-pan", 1},
    {"gap A --index 6", "bini-pan", 0},
    {"projector A --index 6 -o P", "bini-pan", 0},
};

TEST_LOOP(paper_runs_the_published_algorithms, COUNT_OF(questions) * 2)
{
    const int k = _i / 2;
    EXPECT(0, MATRICES "eigball %s --paper --stats %s", questions[k].question,
           _i % 2 ? "--bits 40 --rounding up" : "--digits 8");
    char method[32];
    (void)snprintf(method, sizeof method, "method: %s\n", questions[k].method);
    REQUIRE_IN(err, method);
    REQUIRE_IN(err, "tally product strassen");
    REQUIRE_IN(err, "stage qr");
    require_default_values(questions[k].question, questions[k].lines);
}

TEST(paper_takes_no_shortcut_unless_one_is_named)
{
    EXPECT(0, MATRICES "eigball eig A --vectors V --paper --bits 40 --no-certify --stats");
    /* Halvings to blocks of 6, 3, 2 and 1 rows. Six rotations of the last act on one row, and do
     * nothing. */
    ck_assert_double_eq(tally("tally block rotations: ") - 6,
                        strtod(strstr(strstr(err, "stage qr"), " in ") + 4, NULL));
    ck_assert_double_gt(tally("tally secular evaluations: "), 30 * tally("tally secular roots: "));
    ck_assert_double_gt(tally("tally fmm translations: "), 0);
    EXPECT(0, "eigball eigvals A --paper --bits 40 --no-certify --stats --method ql --multiply "
              "classical --cutoff rotation=12");
    REQUIRE_IN(err, "method: ql");
    ck_assert(!strstr(err, "strassen") && !strstr(err, "stage qr"));
}

static const char *const arrowheads[] = {"[1 2 3 4; 2 5 0 0; 3 0 6 0; 4 0 0 7]",
                                         "[5 0 2i 0; 0 6 3 0; -2i 3 1 1+i; 0 0 1-i 7]",
                                         "[1 0 0 0; 0 1 0 -2; 0 0 1 0; 0 -2 0 1]"};

TEST_LOOP(dc_does_not_reduce_an_arrowhead, COUNT_OF(arrowheads) * 4)
{
    EXPECT(0, "echo '%s' >A; eigball %s A --method dc --stats %s", arrowheads[_i / 4],
           _i % 2 ? "eig --vectors V" : "eigvals", _i % 4 < 2 ? "" : "--bits 40");
    REQUIRE_IN(err, "stage arrowhead");
    ck_assert_ptr_null(strstr(err, "schoenhage"));
    require_default_values("eigvals A", 4);
    EXPECT(0, "eigball eigvals A --method dc --reduction schoenhage --stats");
    REQUIRE_IN(err, "stage schoenhage");
}

TEST(a_run_with_longer_numbers_says_so)
{
    EXPECT(0, MATRICES "eigball eigvals A --bits 30 --multiply fast");
    REQUIRE_IN(err, "fast carries more than b bits");
    EXPECT(0, "eigball eigvals A --bits 30 --method refine");
    REQUIRE_IN(err, "starts in double precision");
    EXPECT(0, "eigball eigvals A --bits 30 --paper");
    REQUIRE_IN(err, "exact integers");
    EXPECT(0, "eigball eigvals A --bits 30 --rounding zero; eigball eigvals A --multiply fast");
    ck_assert_str_eq(err, "");
    EXPECT(2, "eigball eigvals A --rounding zero");
    REQUIRE_IN(err, "--rounding needs --bits");
    EXPECT(2, "eigball eigvals A --bits 30 --rounding zero --method refine");
    REQUIRE_IN(err, "does not apply to --method refine");
}
