#include "cli/shell.h"

#define SWEEP "eigball-lab sweep qr --family random,hilbert --n 3:5 --bits 20,70 --seeds 2"
#define UNTIMED "cut -d, -f1-9,11-"

static void require_same(const char *file)
{
    EXPECT(0, UNTIMED " plain >a; " UNTIMED " %s >b; diff a b >&2", file);
}

/* The sweep prints more than a pipe holds, so it cannot finish while its reader sleeps. */
TEST(a_killed_sweep_resumes)
{
    static const char sweep[] = "eigball-lab sweep multiply --n 2 --bits 2:900";
    EXPECT(0,
           "%s >plain; mkfifo pipe; %s --out kept >pipe & "
           "{ read -r _; read -r _; read -r _; kill -KILL $!; wait $!; } <pipe; test $? = 137",
           sweep, sweep);
    EXPECT(0, "cp kept before; wc -l <kept");
    ck_assert(strtol(out, NULL, 10) >= 3 && strtol(out, NULL, 10) < 900);
    EXPECT(0, "%s --out kept >resumed; head -n \"$(wc -l <before)\" resumed | cmp - before", sweep);
    REQUIRE_IN(err, "of the 899 cells");
    require_same("resumed");
    require_same("kept");
}

TEST(shards_merge_into_the_plain_run)
{
    EXPECT(0, SWEEP " >plain; for i in 1 2 3 4 5; do " SWEEP " --shard $i/5 >part$i; done;"
                    "cat part? | wc -l; eigball-lab merge part5 part? --out merged");
    ck_assert_str_eq(out, "29\n");
    require_same("merged");
    EXPECT(0, "cat part? plain | eigball-lab merge - >joined");
    require_same("joined");
}

static const struct {
    const char *filter, *message;
    int good;
} damages[] = {
    {"sed '5s/,70,/,71,/'", "line 5 is damaged", 23},
    {"sed '1s/bits/bots/'", "line 1 is damaged", 24},
    {"sed '7s/.$//'", "line 7 is damaged", 23},
    {"sed '3{N;s/\\n/#/}'", "line 3 is damaged", 24},
    {"sed '9s/^qr,hilbert/@@\"@/' | tr @ '\\000'", "line 9 is damaged", 23},
    {"sed '2,14s/e-/e+/'", "so are 3 more lines", 11},
};

TEST_LOOP(damage_is_named_and_loses_no_good_cell, COUNT_OF(damages))
{
    EXPECT(0, SWEEP " >plain; cat plain | %s >bad; cp bad copy", damages[_i].filter);
    EXPECT(1, SWEEP " --out bad");
    REQUIRE_IN(err, damages[_i].message);
    EXPECT(1, "cmp bad copy && eigball-lab merge bad --out bad");
    REQUIRE_IN(err, damages[_i].message);
    EXPECT(0, "grep -c -x -F -f plain bad; " SWEEP " --out bad >resumed");
    ck_assert_int_eq(strtol(out, NULL, 10), 1 + damages[_i].good);
    require_same("resumed");
}

TEST_LOOP(a_file_cut_anywhere_resumes, 4)
{
    static const int kept[] = {0, 10, -30, -1};
    EXPECT(0, SWEEP " >plain; head -c %d plain >cut; " SWEEP " --out cut", kept[_i]);
    require_same("cut");
}

TEST(other_files_are_left_alone)
{
    EXPECT(1, "printf '1 2' >A; " SWEEP " --out A");
    REQUIRE_IN(err, "A is not a results file");
    EXPECT(1, SWEEP " | sed '3s/,1,\\(........\\)$/,more,3,\\1/' >later; cp later copy;"
                    "eigball-lab merge later --out later");
    REQUIRE_IN(err, "format 3; this version reads up to 2");
    EXPECT(1, SWEEP " --out later");
    EXPECT(0, "cmp later copy && cat A");
    ck_assert_str_eq(out, "1 2");
    EXPECT(1, "flock busy " SWEEP " --out busy");
    REQUIRE_IN(err, "in use by another run");
}

TEST(other_settings_or_another_matrix_are_other_cells)
{
    EXPECT(0, "run() { eigball-lab sweep qr --matrix A --bits 9 --out kept \"$@\" >last; };"
              "echo '[1 2; 3 4]' >A; run; run --cutoff strassen=1 --cutoff strassen=04;"
              "wc -l <kept; run --cutoff strassen=1; run --multiply fast;"
              "echo '[1 2; 3 5]' >A; run; wc -l <kept");
    ck_assert_str_eq(out, "2\n5\n");
}

/* Version 1.0.0 wrote this file. Every later version must read it: never write it again. */
TEST(format_1_still_opens)
{
    EXPECT(0, "cp \"$SOURCE/tests/lab/format-1.csv\" old; eigball-lab merge old | cmp - old");
    EXPECT(0, "sed 's/$/\\r/' old | eigball-lab merge - | cmp - old");
    EXPECT(0, "eigball-lab sweep qr --n 4 --bits 24,2000 --out old >new; grep -c -x -F -f new old");
    ck_assert_str_eq(out, "3\n");
    REQUIRE_IN(err, "old has 2 of the 2 cells");
}

#define OLD_SWEEP "eigball-lab sweep dc --n 5,9 --bits 24 --variant values,vectors --seeds 2"

/* Version 1.0.0 wrote this file too, as the first of two shards. */
TEST(a_shard_of_format_1_resumes_and_merges)
{
    EXPECT(0, "cp \"$SOURCE/tests/lab/format-1-shard.csv\" old; cp old kept;" OLD_SWEEP
              " --out kept >resumed;"
              "grep -c -x -F -f old resumed; wc -l <kept");
    REQUIRE_IN(err, "kept has 4 of the 8 cells");
    ck_assert_str_eq(out, "5\n9\n");
    /* The release's errors and counts are still those of a fresh run. */
    EXPECT(0, OLD_SWEEP " | cut -d, -f1-9 >a;" OLD_SWEEP
                        " --shard 2/2 | eigball-lab merge old - | cut -d, -f1-9 | diff a - >&2");
}

TEST(format_1_resumes_and_merges_into_format_2)
{
    EXPECT(0, "cp \"$SOURCE/tests/lab/format-1-shard.csv\" old; cp old kept;" OLD_SWEEP
              " --rounding nearest,up --out kept >plain; head -n 5 kept | cmp - old");
    REQUIRE_IN(err, "kept has 4 of the 16 cells");
    EXPECT(
        0,
        "eigball-lab merge old kept plain | cmp - plain && grep -c ',1.0.0,nearest,no,2,' plain");
    ck_assert_int_ge(strtol(out, NULL, 10), 4);
    ck_assert_str_eq(err, "");
    EXPECT(0, OLD_SWEEP " --out kept | grep -c -x -F -f old");
    REQUIRE_IN(err, "kept has 8 of the 8 cells");
    ck_assert_str_eq(out, "5\n");
}
