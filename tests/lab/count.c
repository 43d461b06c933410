#include "cli/shell.h"

/* Leaves in `both`, for each cell, the flops and bitops of its run, and then those of its model
 * with their basis. */
static void run_and_model(const char *grid)
{
    EXPECT(0,
           "eigball-lab sweep %s --bits 30 | cut -d, -f8,9 >run; eigball-lab count %s --bits 30 | "
           "cut -d, -f6-8 >model;"
           "paste -d, run model | sed 1d >both; test -s both",
           grid, grid);
}

/* The bands are long enough for the model to extrapolate, in the rotations and in the tree. */
static const char *const exact[] = {
    "multiply --n 1:12,21,32 --family random-general,random-general:7",
    "multiply --n 1:6 --multiply classical",
    "multiply --n 1:12 --cutoff strassen=1",
    "qr --n 1:12,21,32 --family random-general,random-general:7",
    "rotate --paper --n 3:10,43 --family random,random-banded:3",
    "chase --paper --n 5:10,43 --family random,random-banded:3",
    "halve --paper --n 3:10,27,32",
    "tridiagonalize --paper --n 1:21,27,32 --variant q,no-q --multiply strassen,classical",
    "tridiagonalize --paper --n 7:14 --cutoff strassen=1",
    "tridiagonalize --paper --n 48,51 --family random-banded:2,random-banded:3 --variant q,no-q",
    "tridiagonalize --paper --n 93 --family random-banded:2,random-banded:7 --variant no-q",
    "tridiagonalize --paper --n 9 --family random-tridiagonal",
    "tridiagonalize --n 1:12 --reduction householder --variant q,no-q",
};

TEST_LOOP(the_model_equals_the_counters_of_runs, COUNT_OF(exact))
{
    run_and_model(exact[_i]);
    EXPECT(0, "awk -F, '$1 != $3 || $2 != $4 || $5 != \"counted\"' both");
    ck_assert_str_eq(out, "");
}

TEST_LOOP(whole_solvers_have_exact_flops_and_close_bitops, 2)
{
    run_and_model(_i ? "pencil --paper --n 13,24" : "eigvals --paper --n 13,24");
    EXPECT(0, "awk -F, '$1 != $3 || $4 < 0.8 * $2 || $4 > 1.25 * $2' both");
    ck_assert_str_eq(out, "");
}

TEST(with_shortcuts_the_model_is_a_little_high_and_says_so)
{
    run_and_model("tridiagonalize --n 19,32,50 --family random,random-banded:3 --variant q,no-q");
    EXPECT(0, "awk -F, '$3 < $1 || $3 > 1.06 * $1 || $5 != \"modelled\"' both");
    ck_assert_str_eq(out, "");
}

TEST_LOOP(fitted_models_are_within_a_factor_of_two, 4)
{
    static const char *const grids[] = {"eigvals --variant vectors", "svd", "projector", "inverse"};
    char grid[64];
    (void)snprintf(grid, sizeof grid, "%s --paper --n %d", grids[_i], _i < 2 ? 48 : 24);
    run_and_model(grid);
    EXPECT(0, "awk -F, '$4 < $2 / 2 || $4 > 2 * $2 || $5 != \"modelled\"' both");
    ck_assert_str_eq(out, "");
}

/* 7^21 - 6 4^20; 2^67 - 2^44, which is past a word; and 2 (2^20)^2.5. */
TEST(large_counts_have_their_closed_forms)
{
    EXPECT(0, "{ eigball-lab count multiply --n 1048576 --cutoff strassen=1;"
              "eigball-lab count multiply --n 4194304 --multiply classical;"
              "eigball-lab count multiply --n 1048576 --omega 2.5; } | grep -v ^kernel | cut -d, "
              "-f6 | xargs");
    ck_assert_str_eq(out, "558539267013517351 147573934997490368512 2251799813685248\n");
}
