/* What the commands print, against closed forms. */
#include "cli/shell.h"

/* Eigenvalue k, from 1, of tridiag(-1, 2, -1): 2 - 2 cos(k pi / (n + 1)). */
static void laplacian_value(arb_t value, slong k, slong n)
{
    arb_set_si(value, k);
    arb_div_si(value, value, n + 1, ORACLE_BITS);
    arb_cos_pi(value, value, ORACLE_BITS);
    arb_sub_si(value, value, 1, ORACLE_BITS);
    arb_mul_si(value, value, -2, ORACLE_BITS);
}

static const struct {
    const char *options;
    int first, count, digits;
    bool relative;
} goals[] = {
    {"", 1, 9, 30, true},
    {"--digits 1", 1, 9, 1, true},
    {"--digits 200 --threads 2", 1, 9, 200, true},
    {"--eps 1e-20", 1, 9, 20, false},
    {"--bits 53", 1, 9, 12, false},
    {"--bits 2", 1, 9, 0, false},
    {"--index 4", 4, 1, 30, true},
    {"--index 2:5 --method refine", 2, 4, 30, true},
    {"--lowest 3", 1, 3, 30, true},
    {"--highest 2", 8, 2, 30, true},
    {"--highest 9", 1, 9, 30, true},
    {"--interval 1/2:2.5", 3, 3, 30, true},
    {"--interval 5:", 1, 0, 30, true},
    {"--method ql --reduction schoenhage --multiply strassen --cutoff strassen=1", 1, 9, 30, true},
    {"--method dc --cutoff fmm=1 --digits 20", 1, 9, 20, true},
    {"--method bini-pan", 1, 9, 30, true},
};

TEST_LOOP(printed_eigenvalues_hold_the_truth_and_meet_the_goal, COUNT_OF(goals))
{
    EXPECT(0, "eigball gallery laplacian 9 | eigball eigvals - %s", goals[_i].options);
    ck_assert_str_eq(err, "");
    ck_assert_int_eq(count_lines(out), goals[_i].count);
    arb_t value, norm;
    arb_init(value);
    arb_init(norm);
    laplacian_value(norm, 9, 9);
    arb_mul_si(norm, norm, goals[_i].digits ? 1 : 1000, ORACLE_BITS);
    for (int k = 0; k < goals[_i].count; k++) {
        laplacian_value(value, goals[_i].first + k, 9);
        require_printed(k, value, goals[_i].digits, goals[_i].relative ? value : norm);
    }
    arb_clear(value);
    arb_clear(norm);
}

TEST(the_examples_have_their_known_values)
{
    EXPECT(0, "eigball eigvals examples/wilkinson21.mtx --digits 50 --index 20:21");
    require_digits(0, "[10.746194182903321832289909231600 +/- 1e-30]", 50);
    require_digits(1, "[10.746194182903393431857461257322 +/- 1e-30]", 50);
    EXPECT(0, "eigball eigvals examples/hilbert12.mtx");
    require_digits(0, "[1.0479463979622266919259947617966e-16 +/- 1e-47]", 30);
    EXPECT(0, "eigball cond examples/hilbert12.mtx");
    require_digits(0, "[17132289046970049.625988196559 +/- 1e-12]", 30);
    EXPECT(0, "eigball eigvals examples/complex2.txt");
    require_digits(1, "[6.405124837953327197064861367879550706784 +/- 1e-39]", 30);
}

typedef struct {
    const char *matrix, *command, *printed;
} printing;

static const printing exact[] = {
    {"[0 0; 0 0]", "eigvals -", "0\n0\n"},
    {"[1 2; 2 4]", "eigvals - --index 1", "0\n"},
    {"[2147483648]", "eigvals -", "2147483648\n"},
    {"[1 2; 0 1]", "eigvals - --symmetrize --index 1", "0\n"},
    {"[1 2; 2 4; 3 6]", "svd - --index 2", "0\n"},
    {"[1 2; 2 4; 3 6]", "svd - --lowest 1", "0\n"},
    {"[0 0 0; 0 1 0; 0 0 2]", "svd - --lowest 2 --format csv | cut -d, -f1", "index\n2\n3\n"},
    {"[0 0 0; 0 1 0; 0 0 2]", "svd - --highest 2 --format csv | cut -d, -f1", "index\n1\n2\n"},
    {"[-1 1; 1 -1]", "eig - --highest 1 --vectors V", "0\n"},
    {"[1 2; 2 4]", "cond -", "inf\n"},
    {"[1 2; 2 4]", "inertia -", "0 1 1\n"},
    {"[1 2; 2 4]", "inertia - --shift 5", "1 1 0\n"},
    {"[0.1]", "inertia - --shift 1/10", "0 1 0\n"},
    {"[0.1]", "inertia - --shift 1/10 --as-double", "0 0 1\n"},
    {"[[[1 +/- 0.5]]]", "inertia - --shift 1 --midpoints", "0 1 0\n"},
};

TEST_LOOP(exact_answers_print_as_plain_numbers, COUNT_OF(exact))
{
    EXPECT(0, "echo '%s' | eigball %s", exact[_i].matrix, exact[_i].command);
    ck_assert_str_eq(out, exact[_i].printed);
}

TEST(singular_values_descend)
{
    EXPECT(0, "echo '[3 0; 4 5; 0 0]' | eigball svd - --digits 35 --route paper");
    require_digits(0, "[6.708203932499369089227521006193828706321855 +/- 1e-42]", 35);
    require_digits(1, "[2.236067977499789696409173668731276235440618 +/- 1e-42]", 35);
}

TEST(a_pencil_divides_by_b)
{
    EXPECT(0, "echo '[3 0; 0 7]' >B; echo '[1 0; 0 -7e-40]' | eigball eigvals - --pencil B");
    require_digits(0, "-1e-40", 30);
    require_digits(1, "[0.3333333333333333333333333333333333333333 +/- 1e-40]", 30);
}

TEST_LOOP(the_midpoint_is_measured_against_the_gap, 2)
{
    /* The eigenvalues are 1/3 -+ 1e-40. */
    EXPECT(0, "echo '[1/3 1e-40; 1e-40 1/3]' | eigball gap - --index 1 %s",
           _i ? "--eps 1e-10" : "--digits 10");
    arb_t gap, third;
    arb_init(gap);
    arb_init(third);
    arb_set_str(gap, "2e-40", ORACLE_BITS);
    arb_set_si(third, 3);
    arb_inv(third, third, ORACLE_BITS);
    require_printed(0, gap, 10, gap);
    require_printed(1, third, 10, gap);
    arb_clear(gap);
    arb_clear(third);
}

TEST(verify_bounds_the_error_of_each_given_value)
{
    EXPECT(0, "echo '[2 1; 1 2]' >A; echo '[3.001 1]' >w; echo '[1 1; 1 -1]' >V;"
              "eigball verify A --values w --vectors V");
    ck_assert_int_eq(count_lines(out), 2);
    char *second = NULL;
    const double first = strtod(out, &second);
    REQUIRE(first >= 1e-3 && first < 1e-2 && strtod(second, NULL) < 1e-2, "%s", out);
    EXPECT(0, "echo '[2 0; 0 2]' >B; eigball verify A --pencil B --values w --vectors V");
    REQUIRE(strtod(out, &second) > 1.5 && strtod(second, NULL) >= 0.5, "%s", out);
}

TEST(a_goal_out_of_reach_gives_true_wider_balls)
{
    EXPECT(3, "echo '[[0.5 +/- 1e-5], 0; 0, 2]' | eigball eigvals - --index 1");
    REQUIRE_IN(err, "the goal is not reached");
    require_digits(0, "0.50000999", 4);
    require_digits(0, "0.49999001", 4);
    EXPECT(3, "eigball eigvals examples/hilbert12.mtx --max-bits 64 --format json");
    REQUIRE_IN(out, "\"status\": \"not-reached\"");
}

TEST(bare_approximations_are_marked)
{
    EXPECT(0, "eigball eig examples/complex2.txt --no-certify --vectors V && cat V");
    REQUIRE_IN(err, "not certified");
    REQUIRE_IN(out, "\n6.40512483795332719706486136");
    REQUIRE_IN(out, "% not certified");
    REQUIRE_IN(out, "% radius: inf");
    REQUIRE(!strstr(out, "+/-"), "%s", out);
    EXPECT(0, "eigball eigvals examples/complex2.txt --no-certify --bits 53 --format csv");
    REQUIRE_IN(out, "\n2,6.4051248379533");
    REQUIRE_IN(out, ",not-certified\n");
}

TEST(json_and_csv_report_clusters_and_status)
{
    EXPECT(0, "eigball gallery hadamard 4 >A; eigball eigvals A --format json --index 2:4");
    REQUIRE_IN(out, "\"status\": \"ok\"");
    REQUIRE_IN(out, "{\"index\": \"2\", \"mid\": \"-");
    REQUIRE_IN(out, "\"clusters\": [{\"first\": \"1\", \"last\": \"2\"}, "
                    "{\"first\": \"3\", \"last\": \"4\"}]\n}\n");
    EXPECT(0, "eigball eigvals A --format csv | cut -d, -f1,4,5");
    ck_assert_str_eq(out, "index,cluster,status\n1,1,ok\n2,1,ok\n3,3,ok\n4,3,ok\n");
    EXPECT(0, "eigball inertia A --format csv");
    ck_assert_str_eq(out, "below,at,above,undecided,status\n2,0,2,0,ok\n");
}

TEST(stats_go_to_standard_error)
{
    EXPECT(0, "eigball gallery random 24 | eigball eigvals - --bits 100 --threads 2 --stats");
    ck_assert_int_eq(count_lines(out), 24);
    REQUIRE_IN(err, "method: ql\nkernel: ");
    REQUIRE_IN(err, "bits: 100\nthreads: 2\noperations add: ");
    REQUIRE_IN(err, "\nstage ");
}

TEST(a_seed_fixes_the_matrix_and_threads_change_nothing)
{
    EXPECT(0,
           "eigball gallery random 40 --seed 7 -o A && eigball gallery random 40 --seed 7 | cmp - A"
           " && eigball gallery random 40 >B && eigball eigvals A --threads 1 >a &&"
           "eigball eigvals A --threads 3 | cmp - a && ! eigball eigvals B | cmp -s - a");
}

static const printing wide[] = {
    {"[1e-6000 0 0; 0 2 1; 0 1 2]", "inertia -", "0 0 3\n"},
    {"[1e-6000 1e-3000 0; 1e-3000 2 1; 0 1 2]", "inertia -", "0 0 3\n"},
    {"[0 1e-6000 0; 1e-6000 2 1; 0 1 2]", "inertia -", "1 0 2\n"},
    {"[0 1e-6000 0; 1e-6000 2 1; 0 1 2]", "eigvals - --lowest 1", "e-12001 +/- "},
    {"[0 1e-3000 0; 1e-3000 2 1; 0 1 2]", "svd - --lowest 1", "e-6001 +/- "},
    {"[0 1e-3000 0; 1e-3000 2 1; 0 1 2]", "cond -", "e+6000 +/- "},
    {"[1 1e-6000 0; 1e-6000 1 1e-6000; 0 1e-6000 1]", "gap - --index 1", "e-6000 +/- "},
};

TEST_LOOP(the_default_cap_follows_the_range_of_the_entries, COUNT_OF(wide))
{
    EXPECT(0, "echo '%s' | eigball %s", wide[_i].matrix, wide[_i].command);
    REQUIRE_IN(out, wide[_i].printed);
}

TEST(a_cap_that_is_given_holds_whatever_the_entries)
{
    EXPECT(3, "echo '[0 1e-6000 0; 1e-6000 2 1; 0 1 2]' | eigball inertia - --max-bits 17000");
    REQUIRE_IN(err, "cap of 17000 bits");
}

#define WITH_DEFINITE_A                                                                            \
    "eigball gallery laplacian 3 >A; echo '%s' >B; eigball %s A --pencil B --definite a %s"

TEST(a_semidefinite_b_gives_lines_of_inf)
{
    static const char b[] = "[1 0 0; 0 0 0; 0 0 1]";
    EXPECT(0, WITH_DEFINITE_A, b, "eig", "--vectors V; cat V >&2");
    require_digits(0, "1", 30);
    require_digits(1, "2", 30);
    ck_assert_int_eq(count_lines(out), 3);
    REQUIRE_IN(out, "\ninf\n");
    REQUIRE_IN(err, "A-orthonormal");
    EXPECT(0, WITH_DEFINITE_A, b, "eigvals", "--highest 1");
    require_digits(0, "2", 30);
    EXPECT(0, WITH_DEFINITE_A, b, "eigvals", "--index 3 --format csv");
    ck_assert_str_eq(out, "index,mid,rad,cluster,status\n3,inf,0,3,ok\n");
    EXPECT(0, WITH_DEFINITE_A, b, "eigvals", "--bits 53 --format json");
    REQUIRE_IN(out, "{\"index\": \"3\", \"mid\": \"inf\", \"rad\": \"0\"");
    EXPECT(0, WITH_DEFINITE_A, b, "eigvals", "--no-certify --digits 3 | xargs printf '%.2f '");
    ck_assert_str_eq(out, "1.00 2.00 inf ");
    EXPECT(1, WITH_DEFINITE_A, b, "eigvals", "--highest 3");
    REQUIRE_IN(err, "2 finite eigenvalues");
}

TEST(an_indefinite_b_gives_values_of_both_signs)
{
    EXPECT(0, WITH_DEFINITE_A, "[1 0 0; 0 -1 0; 0 0 1]", "eigvals", "");
    require_digits(0, "[-1.41421356237309504880168872420969807857 +/- 1e-38]", 30);
    require_digits(1, "[1.41421356237309504880168872420969807857 +/- 1e-38]", 30);
    require_digits(2, "2", 30);
}
