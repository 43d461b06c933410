/* examples/recheck.c on what the command writes, whole and damaged. */
#include "cli/shell.h"

#define RECHECK "\"$EIGBALL_BUILD/examples/recheck\" A values V"
#define SOLVE "%s >A && eigball eig A --vectors V --threads 1 --digits %d >values"

static const char *const matrices[] = {
    "eigball gallery random 9", "eigball gallery random-complex 6", "eigball gallery multiple:3 7",
    "eigball gallery clustered 8", "eigball gallery graded 6",
    "eigball gallery random-banded-complex:1 9", "cat examples/hilbert12.mtx",
    "cat examples/wilkinson21.mtx", "eigball gallery laplacian 1",
    /* The eigenvalues 0, 0 and 3; and a zero matrix, whose vectors are exact. */
    "printf '%s\\n' '%%MatrixMarket matrix array integer symmetric' '3 3' 1 1 1 1 1 1",
    "printf '%s\\n' '%%MatrixMarket matrix coordinate real general' '2 2 0'"};

TEST_LOOP(recheck_confirms_what_eig_wrote, 2 * COUNT_OF(matrices))
{
    EXPECT(0, SOLVE " && " RECHECK, matrices[_i / 2], _i % 2 ? 40 : 5);
    REQUIRE_IN(out, "proved: each of the");
    REQUIRE_IN(out, "proved: orthonormal eigenvectors");
}

/* A file, a sed script that damages it, and the exit status. Entries of V start on line 5. */
static const struct {
    const char *file, *edit;
    int status;
    const char *verdict;
} damages[] = {
    {"values", "2s/[0-4] +/7 +/;t;2s/[5-9] +/2 +/", 1, "false: ball 2"},
    {"values", "1{h;d};2G", 1, "false: ball 1"},
    {"values", "2h;3g", 1, "false: ball 3"},
    {"values", "3s/e-/e-9/", 1, "false: ball 3"},
    {"values", "1s/\\[\\(.*\\) +.*/\\1/", 1, "false: ball 1"},
    {"V", "5h;6,7H;8,9d;10g", 1, "no orthonormal"},    /* a repeated vector */
    {"V", "5{h;d};6,7{H;d};10G", 1, "no orthonormal"}, /* swapped vectors */
    {"V", "9s/[0-4]\\(.\\)\\( \\|$\\)/7\\1\\2/;t;9s/.\\(.\\)\\( \\|$\\)/2\\1\\2/", 1,
     "no orthonormal"},
    {"V", "/radius/s/e-.*/e-14/", 1, "no orthonormal"},
    {"V", "/radius/d", 2, "with a radius"},
    {"V", "/radius/s/: .*/: inf/", 2, "a number"},
    {"V", "$d", 2, "an entry"},
    {"values", "$d", 2, "a value for each row"},
    {"values", "$p", 2, "the end of the file"},
    {"values", "1s/]//", 2, "a ball"},
    {"values", "1s/\\./,/", 2, "a number"},
    {"A", "1a% radius: 1e-99", 2, "an exact Hermitian matrix"},
    {"A", "1a%Radius:1e-99", 2, "% radius: R"},
    {"A", "1s/[a-z]*$/skew-symmetric/", 2, "another kind"},
    {"A", "$s/^[^ ]*/1\\/0/", 2, "a number"},
};

TEST_LOOP(recheck_catches_damage, 2 * COUNT_OF(damages))
{
    EXPECT(0, SOLVE, _i % 2 ? "eigball gallery random-complex 3" : "eigball gallery random 3", 10);
    EXPECT(damages[_i / 2].status, "sed -i '%s' %s && " RECHECK, damages[_i / 2].edit,
           damages[_i / 2].file);
    REQUIRE_IN(out, damages[_i / 2].verdict);
}

TEST(recheck_does_not_take_a_cluster_for_eigenvectors)
{
    EXPECT(0, SOLVE, "eigball gallery multiple:2 4", 10);
    EXPECT(1, "cp V whole; sed /cluster/d whole >V; " RECHECK);
    REQUIRE_IN(out, "values 1 to 2 are equal");
    EXPECT(1, "sed '11,14d;7h;8,10H;10G' whole >V; " RECHECK); /* one vector twice */
    REQUIRE_IN(out, "no orthonormal");
}

TEST(recheck_refuses_a_matrix_that_is_not_hermitian)
{
    EXPECT(0, SOLVE, "eigball gallery random 3", 10);
    EXPECT(2, "eigball gallery random-general 3 >A; " RECHECK);
    REQUIRE_IN(out, "an exact Hermitian matrix");
}
