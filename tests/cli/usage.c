#include "cli/shell.h"

#define W "examples/wilkinson21.mtx"

typedef struct {
    int status;
    const char *script, *message;
} refusal;

static const refusal refusals[] = {
    {2, "eigball", "a command is missing"},
    {2, "eigball eigvls " W, "did you mean 'eigvals'"},
    {2, "eigball xyzzy", "The choices are eigvals, eig, merge, svd"},
    {2, "eigball eigvals", "needs a matrix file"},
    {2, "eigball eigvals " W " " W, "unexpected argument"},
    {2, "eigball eigvals " W " --digts 5", "did you mean '--digits'"},
    {2, "eigball -digits 5 eigvals " W, "did you mean '--digits'"},
    {2, "eigball eigvals " W " --sym", "did you mean '--symmetrize'"},
    {2, "eigball eigvals " W " --method binipan", "did you mean 'bini-pan'"},
    {2, "eigball eigvals " W " --shift 1", "--shift does not apply to eigvals"},
    {2, "eigball svd " W " --pencil " W, "--pencil does not apply to svd"},
    {2, "eigball eigvals " W " --digits", "--digits needs a value"},
    {2, "eigball eig " W " --vectors --stats", "--vectors needs a value"},
    {2, "eigball eigvals " W " --stats=1", "--stats takes no value"},
    {2, "eigball eigvals " W " --digits 5x", "whole number"},
    {2, "eigball eigvals " W " --digits 0", "at least 1"},
    {2, "eigball eigvals " W " --bits 1", "at least 2"},
    {2, "eigball eigvals " W " --eps -1e-9", "above 0"},
    {2, "eigball eigvals " W " --eps nan", "--eps"},
    {2, "eigball eigvals " W " --eps 1e-9 --bits 53", "not both"},
    {2, "eigball eigvals " W " --index 1 --interval 0:1", "not both"},
    {2, "eigball eigvals " W " --lowest 1 --index 1", "not both"},
    {2, "eigball eigvals " W " --highest 1 --interval 0:1", "not both"},
    {2, "eigball svd " W " --highest 1 --lowest 1", "not both"},
    {2, "eigball eigvals " W " --lowest 0", "at least 1"},
    {2, "eigball svd " W " --highest 1:2", "whole number"},
    {1, "eigball eigvals " W " --highest 22", "--highest 22 is out of range: there are 21"},
    {1, "eigball svd " W " --lowest 22", "--lowest 22 is out of range"},
    {2, "eigball eigvals " W " --definite a", "needs --pencil"},
    {2, "eigball eigvals " W " --pencil " W " --definite c", "a, b"},
    {2, "eigball inertia " W " --pencil " W " --definite a", "--definite"},
    {1, "eigball eigvals " W " --pencil " W, "use --definite a"},
    {1, "eigball eigvals " W " --pencil " W " --definite a", "A of the pencil is not positive"},
    {2, "eigball eigvals " W " --index 3:2", "ends before it starts"},
    {2, "eigball eigvals " W " --interval 1:-1", "ends before it starts"},
    {2, "eigball eigvals " W " --interval 1", "LO:HI"},
    {2, "eigball eigvals " W " --threads -1", "--threads"},
    {2, "eigball eigvals " W " --max-memory lots", "500M"},
    {2, "eigball eigvals " W " --cutoff strasen=1", "did you mean 'strassen'"},
    {2, "eigball eigvals " W " --cutoff strassen", "NAME=VALUE"},
    {2, "EIGBALL_KERNEL=abacus eigball eigvals " W, "abacus"},
    {2, "eigball eig " W, "eig needs --vectors FILE"},
    {2, "eigball eig " W " --vectors - --format json", "standard output"},
    {2, "eigball eigvals - --pencil - <" W, "only one matrix"},
    {2, "eigball gap " W " --index 1:2", "whole number"},
    {2, "eigball inverse " W, "inverse needs -o FILE"},
    {2, "eigball factor qz " W " -o F", "unknown factorization"},
    {2, "eigball gallery hilbret 4", "did you mean 'hilbert'"},
    {2, "eigball gallery random 4 --seed -1", "--seed"},

    {1, "eigball eigvals absent.mtx", "absent.mtx"},
    {1, "eigball eigvals examples", "examples"},
    {1, "eigball eigvals -", "standard input"},
    {1, "echo '[1 2; 3 4]' >A; eigball eigvals A", "A: the matrix is not Hermitian: entry (2, 1)"},
    {1, "echo '[1 2; 2.001 4]' | eigball gap - --index 1", "--symmetrize"},
    {1, "echo '[1 2; 3 4]' >B; eigball eigvals examples/complex2.txt --pencil B", "B: the matrix"},
    {1, "echo '[1 2 3; 3 4 5]' | eigball eigvals -", "not square"},
    {1, "echo '[1 2 3; 3 4 5]' | eigball inverse - -o Y", "not square"},
    {1, "printf '1 0\\n0 nan\\n' >A; eigball eigvals A", "A: line 2"},
    {1, "head -n 20 " W " >A; eigball eigvals A", "A:"},
    {1, "eigball eigvals " W " --index 22", "there are 21 values"},
    {1, "eigball eigvals " W " --index 0:3", "out of range"},
    {1, "eigball svd " W " --index 1:99999999999999999999", "out of range"},
    {1, "eigball gap " W " --index 21", "21"},
    {1, "eigball eigvals " W " --pencil examples/hilbert12.mtx", "sizes differ"},
    {1, "eigball eigvals " W " --pencil " W, "positive definite"},
    {1, "eigball eig " W " --vectors absent/V", "absent/V"},
    {1, "eigball verify " W " --values " W " --vectors " W, "row or column"},
    {1, "echo '[1 2; 2 4]' | eigball inverse - -o Y", "singular"},
    {1, "echo '[1 0; 0 1]' | eigball projector - --index 1 -o Y", "gap"},
    {1, "eigball factor cholesky " W " -o F", "positive definite"},
};

TEST_LOOP(refusals_name_their_cause, COUNT_OF(refusals))
{
    EXPECT(refusals[_i].status, "%s", refusals[_i].script);
    REQUIRE_IN(err, refusals[_i].message);
    ck_assert_str_eq(out, "");
    EXPECT(1, "ls -A | grep -vx -e A -e B -e examples");
}

TEST(options_take_every_spelling)
{
    EXPECT(0, "eigball eigvals " W " --digits 9 --interval -2:1 >a && test -s a &&"
              "eigball --digits=9 eigvals --interval=-inf:1 -- " W " | cmp - a &&"
              "eigball eigvals - --digits 50 --digits 9 --interval :2/2 <" W " | cmp - a");
}

TEST(every_command_has_help_whose_example_runs)
{
    EXPECT(0,
           "eigball eig examples/hilbert12.mtx --vectors vectors.mtx >values.txt &&"
           "eigball eig examples/hilbert12.mtx --shard 1/1 --parts parts &&"
           "for command in $(eigball --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\).*/\\1/p');"
           "do eigball $command --help | grep \"^  eigball $command \" >example &&"
           "sh example >result && echo $command || exit; done");
    ck_assert_int_eq(count_lines(out), 13);
    EXPECT(0, "eigball help gap; eigball --version");
    REQUIRE_IN(out, "Usage: eigball gap A --index K");
    REQUIRE_IN(out, eb_version());
}

TEST(the_docs_have_every_command_and_option)
{
    EXPECT(
        0,
        "eigball --manual | tr -d '\\\\' |"
        "sed -n 's/^fBeigball &\\([a-z]*\\).*/\\1/p; s/^fB&\\(-., \\)*\\(--[a-z-]*[a-z]\\)[ "
        "f].*/\\2/p' |"
        "while read -r word; do echo \"$word\";"
        "grep -q -e \"\\`$word[ \\`]\" \"$SOURCE/docs/commands.md\" || echo \"$word\" >&2; done");
    ck_assert_int_gt(count_lines(out), 40);
    ck_assert_str_eq(err, "");
}
