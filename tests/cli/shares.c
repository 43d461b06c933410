#include "cli/shell.h"

#define W "examples/wilkinson21.mtx"
#define SHARE "eigball eigvals " W " --parts P --shard "

/* At so few digits the midpoints agree, and the radii are those of printing. */
TEST_LOOP(merge_prints_what_the_whole_command_would, 5)
{
    static const char *const commands[] = {
        "eig examples/wilkinson21.mtx --digits 5",
        "eigvals 'formula:6:sqrt(i+j)+(i==j)' --eps 1e-6 --highest 4",
        "eig A --pencil B --definite a --digits 5", "eigvals A --interval 2:9 --digits 5",
        "eigvals A --interval 9:"};
    const bool vectors = strncmp(commands[_i], "eig ", 4) == 0;
    EXPECT(0,
           "echo '[2 -1 0; -1 2 -1; 0 -1 2]' >A; echo '[1 0 0; 0 0 0; 0 0 1]' >B;"
           "for i in 1 2 3 4; do eigball %s --shard $i/4 --parts deep/P || exit; done;"
           "eigball %s %s --format json >whole && eigball merge deep/P %s --format json >merged &&"
           "for f in whole merged; do grep -v -e method -e bits $f |"
           "sed 's/\"rad\": \"[^\"]*e[^\"]*\"//' >$f.txt; done && diff whole.txt merged.txt &&"
           "{ test ! -e V || test \"$(grep '^%%' V | grep -v radius)\" = "
           "\"$(grep '^%%' U | grep -v radius)\"; }",
           commands[_i], commands[_i], vectors ? "--vectors V" : "", vectors ? "--vectors U" : "");
    ck_assert_str_eq(out, "");
    ck_assert_str_eq(err, "");
}

TEST(each_bad_part_is_named_with_a_command_that_makes_it_again)
{
    EXPECT(1,
           "cp " W " \"it's \\$A\"; P='my parts;'; for i in 1 2 3 4 5 6 7; do "
           "eigball eig \"it's \\$A\" --digits=9 --cutoff band=2 --shard $i/7 --parts \"$P\"; done;"
           "rm \"$P/1-of-7.part\"; truncate -s -9 \"$P/2-of-7.part\";"
           "eigball eig " W " --shard 3/7 --parts \"$P\";"
           "eigball eig examples/hilbert12.mtx --digits 9 --shard 4/7 --parts \"$P\";"
           "mkdir away && cd away && eigball merge \"../$P\" --vectors V 2>said;"
           "status=$?; cat said >&2; test ! -e V && exit $status");
    ck_assert_str_eq(out, "");
    REQUIRE_IN(err, "has replaced a part of another job");
    REQUIRE_IN(err, "1-of-7.part is missing; run: eigball eig '");
    REQUIRE_IN(err, "2-of-7.part is damaged");
    REQUIRE_IN(err, "3-of-7.part is foreign: it has another goal");
    REQUIRE_IN(err, "4-of-7.part is foreign: it has another input");
    REQUIRE_IN(err, "--digits 9 --cutoff 'band=2' --shard 4/7 --parts '../my parts;'\n");
    EXPECT(0, "cd away && sed -n 's/.*; run: //p' said | sh && eigball merge ../my* --vectors V");
    ck_assert_int_eq(count_lines(out), 21);
    require_digits(20, "[10.74619418290339343186 +/- 1e-20]", 9);
}

/* Once it runs out of room while it writes, and once it is killed while it solves. */
TEST_LOOP(after_a_share_is_killed_a_rerun_solves_only_that_one, 3)
{
    static const char *const names[] = {"multiple", "clustered", "glued-wilkinson:3"};
    EXPECT(0,
           "eigball gallery %s 9 >A; set -- eigball eig A --digits 300 --parts P --shard;"
           "\"$@\" 1/3 && \"$@\" 3/3 && cp -r P before || exit;"
           "(ulimit -f 1; \"$@\" 2/3) && exit 9; \"$@\" 2/3 --digits 999999 & sleep 0.1;"
           "kill -9 $!; wait; ! eigball merge P && diff -r -x '.*' before P &&"
           "for i in 1 2 3; do \"$@\" $i/3 || exit; done; eigball merge P --vectors V",
           names[_i]);
    REQUIRE_IN(err, "2-of-3.part is missing");
    REQUIRE_IN(err, "share 1/3 in P is finished already\neigball: share 3/3 in P is finished");
    static const char *const fifth[] = {"2", "2", "[1 +/- 2e-14]"};
    require_digits(4, fifth[_i], 300);
}

TEST(auto_takes_the_share_from_the_scheduler)
{
#define ARRAY                                                                                      \
    "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=4 SLURM_ARRAY_TASK_COUNT"
#define AUTO                                                                                       \
    "env -i \"PATH=$PATH\" \"LD_LIBRARY_PATH=$LD_LIBRARY_PATH\" %s " SHARE "auto && ls P && rm "   \
    "-r P"
    static const char *const cases[][2] = {
        {"PMI_RANK=0 PMI_SIZE=2", "1-of-2"},
        {"SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3", "2-of-3"},
        {"SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 OMPI_COMM_WORLD_RANK=4 OMPI_COMM_WORLD_SIZE=6",
         "5-of-6"},
        {ARRAY "=4 SLURM_PROCID=0 SLURM_NTASKS=2", "3-of-4"},
        {ARRAY "=4 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "6-of-8"},
        {"SLURM_PROCID=0 SLURM_NTASKS=2", "neither by mpirun"},
        {ARRAY "=3", "does not tell the number of shares"},
        {"PMI_RANK=2 PMI_SIZE=2", "PMI_RANK is not below"},
        {"PMI_RANK=-1 PMI_SIZE=2", "no count"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        const bool named = strstr(cases[k][1], "-of-");
        EXPECT(named ? 0 : 2, AUTO, cases[k][0]);
        REQUIRE_IN(named ? out : err, cases[k][1]);
    }
}

TEST(mistakes_with_shares_name_their_cause)
{
    static const struct {
        int status;
        const char *script, *message;
    } cases[] = {
        {2, "eigball eig " W " --shard 1/2", "--shard needs --parts"},
        {2, "eigball eig " W " --parts P", "--parts needs --shard"},
        {2, SHARE "0/2", "1 <= I <= N"},
        {2, SHARE "3/2", "1 <= I <= N"},
        {2, SHARE "1/2x", "1 <= I <= N"},
        {4, SHARE "1/99999999999999999999", "past the limit"},
        {2, SHARE "1/2 --bits 53", "not both"},
        {2, SHARE "1/2 --no-certify", "not both"},
        {2, "eigball eig " W " --shard 1/2 --parts P --vectors V", "give --vectors to merge"},
        {1, "eigball eig " W " --shard 1/2 --parts " W "/P", "cannot make the directory"},
        {1, "eigball merge P", "cannot read P"},
        {1, "eigball merge .", "holds no part"},
        {2, "eigball merge P --digits 9", "does not apply"},
        {1, SHARE "1/1 && eigball merge P --vectors V", "values alone"},
        {1, "echo >P/1-of-1.part; eigball merge P", "run --shard 1/1 again"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        EXPECT(cases[k].status, "%s", cases[k].script);
        REQUIRE_IN(err, cases[k].message);
        ck_assert_str_eq(out, "");
    }
}

/* They hold 1, 2, inf and the A-orthonormal vectors of tridiag(-1, 2, -1) with B = diag(1, 0, 1).
 */
TEST(parts_of_format_1_still_open_and_belong_to_their_job)
{
    EXPECT(0, "cp -r \"$SOURCE/tests/cli/format-1\" P && chmod -R u+w P &&"
              "echo '[2 -1 0; -1 2 -1; 0 -1 2]' >A && echo '[1 0 0; 0 0 0; 0 0 1]' >B &&"
              "eigball eig A --pencil B --definite a --digits 20 --shard 2/2 --parts P &&"
              "eigball merge P --vectors V");
    REQUIRE_IN(err, "finished already");
    require_digits(0, "1", 20);
    require_digits(1, "2", 20);
    REQUIRE_IN(out, "\ninf\n");
    acb_mat_t v;
    read_balls(v, "V");
    acb_ptr entry = acb_mat_entry(v, 0, 1);
    acb_abs(acb_realref(entry), entry, ORACLE_BITS);
    acb_mul_2exp_si(entry, entry, 1);
    ck_assert(arb_contains_si(acb_realref(entry), 1) && acb_rel_accuracy_bits(entry) > 60);
    acb_mat_clear(v);
}
