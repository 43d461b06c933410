#include <math.h>

#include "cli/shell.h"

/* Columns, from 1 as in `cut`. */
enum { ERROR = 6, ORTHOGONALITY, FLOPS, STEPS = 13 };

static const char *field(int line, int column)
{
    REQUIRE(line < count_lines(out), "no line %d after %s", line, last_script);
    const char *at = out;
    for (int k = 0; k < line + column - 1; k++) {
        at += strcspn(at, k < line ? "\n" : ",") + 1;
    }
    return at;
}

/* log2 of a field, in units of 2^-bits; MPFR reads it, as it may lie below the doubles. */
static double lost_bits(int line, int column, slong bits)
{
    MPFR_DECL_INIT(x, 53);
    mpfr_strtofr(x, field(line, column), NULL, 10, MPFR_RNDN);
    mpfr_log2(x, x, MPFR_RNDN);
    return mpfr_get_d(x, MPFR_RNDN) + (double)bits;
}

static const char *const kernels[] = {
    "multiply --family random-general:7,random-complex",
    "qr --family random-general:7,random-general-complex:12",
    "rotate --family random,random-complex",
    "chase --family random,random-complex",
    "halve --family random,random-banded-complex",
    "tridiagonalize --variant q,no-q --reduction schoenhage,householder",
    "bini-pan --family random-tridiagonal,random-banded-complex:1,random",
    "eigvals --family random,random-complex",
    "eigvals --variant vectors --method dc",
    "fmm --variant inverse,inverse-square,log --cutoff fmm=1",
    "arrowhead --variant vectors,values",
    "dc --variant vectors,values",
    "svd --family random-general:6,random-general-complex:12",
    "pencil",
    "pencil --variant given-b --family random-definite",
    "projector --variant sign,vectors",
    "inverse --variant reduction,lu --family random-general-complex",
};

TEST_LOOP(errors_follow_the_precision_below_the_doubles, COUNT_OF(kernels))
{
    EXPECT(0, "eigball-lab sweep %s --n 9 --bits 30,1100", kernels[_i]);
    REQUIRE_IN(out, "kernel,family,n,bits,seed,error,orthogonality,flops,bitops,seconds,");
    ck_assert_int_ge(count_lines(out), 3);
    for (int line = 1; line < count_lines(out); line++) {
        const slong bits = line % 2 ? 30 : 1100;
        const double lost = lost_bits(line, ERROR, bits);
        REQUIRE(lost > -6 && lost < 12, "%.1f bits lost in line %d of %s", lost, line, out);
        ck_assert_double_lt(lost_bits(line, ORTHOGONALITY, bits), 16);
    }
}

/* Bini and Pan's algorithm is exact, and does not round. */
TEST_LOOP(every_kernel_follows_the_rounding, COUNT_OF(kernels))
{
    EXPECT(0,
           "eigball-lab sweep %s --n 9 --bits 30 --rounding nearest,zero,up,down,stochastic >cells;"
           "awk -F, 'NR > 1 && ($6 > 2^-15 || $7 > 2^-12)' cells;"
           "awk -F, 'NR > 1 { seen[$22] = seen[$22] $6 $7 } END { for (m in seen) print seen[m] }' "
           "cells | sort -u | wc -l",
           kernels[_i]);
    ck_assert_str_eq(out, strncmp(kernels[_i], "bini-pan", strlen("bini-pan")) ? "5\n" : "1\n");
}

/* The tolerances are those of eps = 2^-8 at n = 16: deflation drops entries of a graded matrix
 * below eps / 32. */
TEST(the_papers_tolerances_give_an_error_near_their_eps)
{
    EXPECT(
        0,
        "eigball-lab sweep dc --n 16 --bits 110 --family graded:10,laplacian --variant tolerances");
    ck_assert(lost_bits(1, ERROR, 8) < 0 && lost_bits(1, ERROR, 8) > -12);
    /* Where nothing deflates, bisection to eps^4 / (64 n^4 (n + 1)) = 2^-58 decides. */
    ck_assert(lost_bits(2, ERROR, 58) < 10 && lost_bits(2, ERROR, 58) > -10);
    ck_assert_double_lt(fmax(lost_bits(1, ORTHOGONALITY, 110), lost_bits(2, ORTHOGONALITY, 110)),
                        10);
}

/* From eps = 1/2, squaring passes 2^-10 in round 5 and 2^-100 in round 8. */
TEST_LOOP(drivers_square_eps_until_their_goal, 3)
{
    static const char *const drivers[] = {"sigma", "cond", "gap"};
    EXPECT(0, "eigball-lab sweep %s --n 4 --bits 100 --family conditioned:1,conditioned:200",
           drivers[_i]);
    ck_assert_double_le(fmax(lost_bits(1, ERROR, 100), lost_bits(2, ERROR, 100)), 0);
    ck_assert_int_eq(strtol(field(1, STEPS), NULL, 10), 8);
    ck_assert_int_gt(strtol(field(2, STEPS), NULL, 10), 8);
    ck_assert_int_lt(strtol(field(2, STEPS), NULL, 10), 14);
}

TEST(the_error_and_the_counts_are_the_true_ones)
{
    /* 3 x 3 rounds to 8 at two bits. */
    EXPECT(0, "echo 3 | eigball-lab sweep multiply --matrix - --bits 2,4 | cut -d, -f6");
    ck_assert_str_eq(out, "error\n1.111e-01\n0\n");
    EXPECT(0, "eigball-lab sweep multiply --n 8 --bits 53 --multiply classical,strassen");
    ck_assert_int_eq(strtol(field(1, FLOPS), NULL, 10), 2 * 512 - 64);
    ck_assert_int_eq(strtol(field(2, FLOPS), NULL, 10), 7 * (2 * 64 - 16) + 18 * 16);
}

TEST(lists_take_ranges_and_come_sorted)
{
    EXPECT(0, "eigball-lab sweep multiply --bits 8 --n 9,1:2,4:9:2,2:9:x1.5 | cut -d, -f3 | xargs");
    ck_assert_str_eq(out, "n 1 2 3 4 5 6 7 8 9\n");
}

TEST(a_problem_without_an_answer_is_a_row)
{
    EXPECT(0, "echo '[1 1; 1 1]' >A; eigball-lab sweep inverse --matrix A --bits 20;"
              "eigball-lab sweep cond --matrix A --bits 20");
    REQUIRE_IN(out, "inverse,file:A,2,20,1,inf,");
    REQUIRE_IN(out, ",undefined,");
    EXPECT(3, "eigball-lab minbits inverse --variant lu --matrix A --eps 0.001 --max-bits 99");
    REQUIRE_IN(out, "inverse,file:A,2,1.000e-03,inf,");
}

TEST(minbits_finds_where_a_sweep_crosses_eps)
{
    EXPECT(0, "eigball-lab minbits qr --n 4,8 --eps 1e-9,1e-400");
    REQUIRE_IN(err, " log2(n) + (1.00 +/- ");
    const slong bits = strtol(field(4, 5), NULL, 10);
    EXPECT(0, "eigball-lab sweep qr --n 8 --bits %ld:%ld", bits - 1, bits);
    for (int line = 1; line <= 2; line++) {
        const double worst = fmax(lost_bits(line, ERROR, 0), lost_bits(line, ORTHOGONALITY, 0));
        ck_assert((worst <= -400 * log2(10)) == (line == 2));
    }
}

static const struct {
    const char *line;
    int status;
    const char *message;
} mistakes[] = {
    {"sweep tridiagonalise", 2, "did you mean 'tridiagonalize'"},
    {"sweep qr --bist 4", 2, "did you mean '--bits'"},
    {"sweep qr --family hilbrt", 2, "did you mean 'hilbert'"},
    {"sweep dc --variant vector", 2, "did you mean 'vectors'"},
    {"sweep qr --method dc", 2, "--method does not apply to qr"},
    {"sweep qr --bits 1", 2, "--bits must be at least 2"},
    {"sweep qr --bits 99999999", 4, "past the limit"},
    {"sweep qr --n 8,,9", 2, "needs a whole number"},
    {"sweep qr --n 8:4", 2, "empty range"},
    {"sweep qr --n 4:8:x1", 2, "factor above 1"},
    {"sweep qr --n 1:9999999", 4, "more than 100000 values"},
    {"sweep qr --n 1:9999 --bits 2:9999", 4, "past the limit"},
    {"sweep chase --n 4", 2, "--n must be at least 5"},
    {"sweep qr --shard 0/2", 2, "at least 1"},
    {"sweep qr --shard 3/2", 2, "from 1 to N"},
    {"sweep qr --matrix absent", 1, "absent"},
    {"sweep qr --matrix A --family random", 2, "not both"},
    {"sweep eigvals --family random-general", 1, "Hermitian"},
    {"sweep qr --n 2 >/dev/full", 1, "standard output"},
    {"sweep qr --rounding zeros", 2, "did you mean 'zero'"},
    {"sweep qr --rounding up --multiply fast", 2, "does not apply to --multiply fast"},
    {"count dc", 2, "depends on its data"},
    {"count qr --family hilbert", 2, "no model on hilbert"},
    {"count qr --multiply fast", 2, "no model for a product"},
    {"count eigvals --method ql", 2, "no model for a method"},
    {"count qr --omega 1.5", 2, "from 2 to 3"},
    {"count qr --n 20000000", 4, "past the limit"},
    {"worst qr --n 4", 2, "needs -o FILE"},
    {"worst qr --n 4,8 -o W", 2, "one value"},
    {"worst gap -o W", 2, "raises its own precision"},
    {"minbits qr --eps 2", 2, "between 0 and 1"},
    {"minbits gap", 2, "raises its own precision"},
    {"claims --quick", 2, "needs -o DIR"},
    {"claims --only qr-eror --out d", 2, "did you mean 'qr-error'"},
    {"merge", 2, "needs FILE"},
    {"plot /dev/null", 1, "no cell"},
};

TEST_LOOP(mistakes_are_named, COUNT_OF(mistakes))
{
    EXPECT(mistakes[_i].status, "eigball-lab %s", mistakes[_i].line);
    REQUIRE_IN(err, mistakes[_i].message);
}
