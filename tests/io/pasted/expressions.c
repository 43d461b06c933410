/* Expressions as the entries of tables and lists. */
#include <math.h>

#include "io/pasted/pasted.h"

#define M "6 2; 2 -3;"

TEST(rational_expressions_are_exact_wherever_they_stand)
{
    static const reading readings[] = {
        {"binomial(4, 2) sqrt(4)\n2^1 -3\n", M, NULL},
        {"binomial(4, 2),abs(-2)\nmax(1, 2), 1 - 2^2\n", M, NULL},
        {"3! 1 + 1/1\n2 -sqrt(9) # last\n", M, NULL},
        {"((1+2)*2) (1+3)/2\n2 -3\n", M, NULL},
        {"name\ta\tb\nx\t2 * 3^1\t2\ny\t2\t1 - 2^2\n", M, NULL},
        {"\"binomial(4,2)\";2\n2,0;-3;\n", M, NULL},
        {"| a | b |\n|---|---|\n| 2*3 | 2 |\n| 2 | -3 |\n", M, NULL},
        {"[(1+2)*2 1 + 1; 2 -sqrt(9)]", M, NULL},
        {"[3!, 2 % first\n 2, 1-4]", M, NULL},
        {"[[(1+2)*2, 2], [2, 1 -2**2]]", M, NULL},
        {"[(3!, 2), (\"1+1\", -3)]", M, NULL},
        {"{{2 Sqrt[9], Binomial[2, 1]}, {2, 1 -\n 2^2}}", M, NULL},
        {"[2*3   2]\n[  2 1 - 4]\n", M, NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

/* The C library's values are good to 1e-15. */
TEST(rows_of_irrational_numbers_are_not_dropped)
{
    const double pi = acos(-1);
    const double e = exp(1);
    const struct {
        const char *input;
        double entries[4];
    } cases[] = {
        {"sqrt(5) sqrt(7)\nsqrt(7) 1\n", {sqrt(5), sqrt(7), sqrt(7), 1}},
        {"sqrt(5),log(2)\n1,2\n", {sqrt(5), log(2), 1, 2}},
        {"sqrt(5) 1\nexp(1) 2\n", {sqrt(5), 1, e, 2}},
        {"1 + sqrt(5)  pi\n1 2\n", {1 + sqrt(5), pi, 1, 2}},
        {"pi 1\n1 pi\n", {pi, 1, 1, pi}},
        {"pi e\ne 1\n", {pi, e, e, 1}},
        {"pi,e\ne,pi\n", {pi, e, e, pi}},
        {"-pi,e\n1,2\n", {-pi, e, 1, 2}},
        {"{{1, Sqrt[5]}, {2 Pi, E}}", {1, sqrt(5), 2 * pi, e}},
        {"Float64[\u03c0 \u221a5; 2\u03c0 1]", {pi, sqrt(5), 2 * pi, 1}},
        {"[1.0 E-1*Pi, 1; 1, 1]", {pi / 10, 1, 1, 1}},
    };
    fmpq_t value;
    fmpq_init(value);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        eb_exact *a = read_text(cases[k].input, 0);
        require_note(cases[k].input, NULL);
        REQUIRE(eb_exact_rows(a) == 2 && eb_exact_cols(a) == 2 && eb_exact_is_computed(a), "%s",
                cases[k].input);
        for (slong n = 0; n < 4; n++) {
            eb_exact_get(value, NULL, NULL, a, n / 2, n % 2);
            ck_assert_double_eq_tol(fmpq_get_d(value), cases[k].entries[n], 1e-14);
        }
        eb_exact_free(a);
    }
    fmpq_clear(value);
}

TEST(slips_and_dates_are_no_arithmetic)
{
    static const example examples[] = {
        {"2020-01-31,1\n2020-02-01,2\n", "\"2020-01-31\" is not a number"},
        {"1/2/2020 1\n1/3/2020 2\n", "\"1/2/2020\" is not a number"},
        {"(5) 1\n1 2\n", "\"(5)\""},
        {"1 000;2\n2;1\n", "thousands"},
        {"1,5 -2,0\n3,0 -4,0\n5,0 -1,0\n", "line 1"},
        {"- 1 2\n1 2\n", "\"- 1\""},
        {"1.2.3 1\n1 2\n", "\"1.2.3\" is not a number"},
        {"[2e 1; 1 2]", "\"2e\" is not a number"},
        {"{{1 000, pi}}", "thousands"},
        {"sqrt(2) sqrtt(3)\nsqrt(3) 1\n", "line 1: \"sqrtt(3)\" has \"sqrtt\", which is no known"},
        {"sqrt(2) sqrt(3) sqrt(5)\n1 2\n2 1\n", "row 2 has 2 entries"},
        {"sqrt(2),sqrt(3)\n1 + pi,\n", "line 1: the entries before line 2"},
        {"1 2\n2 sqrt(2\n", "line 2: \"sqrt(2\""},
        {"1 2\n2 1/(1-1)\n", "line 2: \"1/(1-1)\""},
        {"[[1, 2],\n [2, x^2]]", "line 2: \"x^2\""},
        {"[1 -sqrt(2), 3]", "ambiguous"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}
