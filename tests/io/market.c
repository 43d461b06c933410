#include "io/io.h"

#define ARRAY "%%MatrixMarket matrix array "
#define COORDINATE "%%MatrixMarket matrix coordinate "

TEST(market_layouts_fields_and_symmetries)
{
    static const example examples[] = {
        {ARRAY "real general\n2 3\n1\n2\n.3\n4/6\n0\n-6e1\n", "1 3/10 0; 2 2/3 -60;"},
        {ARRAY "integer symmetric\n2 2\n1\n2147483648\n3", "1 2147483648; 2147483648 3;"},
        {ARRAY "complex hermitian\n2 2\n1 0\n2 3\n4 0\n", "1 2,-3; 2,3 4;"},
        {ARRAY "complex symmetric\n2 2\n1 0\n2+3i\n4 -1\n", "1 2,3; 2,3 4,-1;"},
        {ARRAY "complex skew-symmetric\n2 2\n2 3\n", "0 -2,-3; 2,3 0;"},
        {ARRAY "double skew-symmetric\n1 1\n", "0;"},
        {COORDINATE "pattern symmetric\n2 2 2\n2 1\n2 2\n", "0 1; 1 1;"},
        {COORDINATE "complex hermitian\n2 2 1\n1 2 5 7\n", "0 5,7; 5,-7 0;"},
        {COORDINATE "real symmetric\n3 3 2\n1 2 5\n3 2 7\n", "0 5 0; 5 0 7; 0 7 0;"},
        {COORDINATE "real symmetric\n2 2 4\n2 1 .1\n2 1 .2\n1 1 1\n1 1 -1\n", "0 3/10; 3/10 0;"},
        {COORDINATE "real general\n1 1 1\n1.0e+00\t1.0 5 % five\n% end\n", "5;"},
        {COORDINATE "real general\n2 2 3\n2 1 1\n1 1 2\n1 2 3\n", "2 3; 1 0;"},
        {COORDINATE "real skew-symmetric\n3 3 2\n3 1 1\n2 1 2\n", "0 -2 -1; 2 0 0; 1 0 0;"},
        {COORDINATE "real general\n1 1 5\n1 1 1/2\n1 1 1/3\n1 1 1e20\n1 1 1/6\n1 1 -1e20\n", "1;"},
        {COORDINATE "real general\n2 1 0\n", "0; 0;"},
        {"A title\n\n%%MATRIXMARKET MATRIX ARRAY REAL GENERAL\r\n\r\n1 1\r\n1.5D-1\r\n", "3/20;"},
    };
    require_read(examples, COUNT_OF(examples));
    eb_exact *empty = read_text(ARRAY "real symmetric\n0 0\n", 0);
    ck_assert(empty->rows == 0 && empty->cols == 0);
    eb_exact_free(empty);
}

TEST(market_faults_name_line_and_cause)
{
    static const example examples[] = {
        {"%%MatrixMarket tensor array real general\n", "line 1: the Matrix Market banner has \"t"},
        {"%%MatrixMarkt matrix coordinate real general\n1 1 1\n1 1 1\n", "\"MatrixMarkt\""},
        {ARRAY "real\n1 1\n1\n", "general, symmetric"},
        {ARRAY "real general twice\n1 1\n1\n", "a word too many"},
        {ARRAY "pattern general\n1 1\n", "coordinate"},
        {ARRAY "real general\n% nothing\n", "truncated"},
        {ARRAY "real general\n1 1 1\n1\n", "line 2: the line of sizes"},
        {ARRAY "real general\n-1 1\n", "whole number"},
        {ARRAY "real symmetric\n2 3\n", "not square"},
        {ARRAY "real general\n2 2\n1\n2\n3\n", "line 5: the file is truncated: it ends after 3 of"},
        {ARRAY "real symmetric\n2 2\n1\n2\n2\n1\n", "line 6: more entries"},
        {ARRAY "real general\n2 2\n1 2\n3 4\n", "line 3: \"2\" follows"},
        {ARRAY "real general\n1 1\n\nNaN\n", "line 4: \"NaN\" is not finite"},
        {ARRAY "complex general\n1 1\n1 -inf\n", "line 3: \"-inf\" is not finite"},
        {ARRAY "real general\n1 1\n[1 +/- inf]\n", "not finite"},
        {ARRAY "real general\n1 1\n1,5\n", "\"1,5\" is not a number"},
        {ARRAY "real general\n1 1\n2i\n", "says real"},
        {ARRAY "integer general\n1 1\n1.5\n", "says integer"},
        {ARRAY "complex general\n1 1\n1\n", "the imaginary part is missing"},
        {COORDINATE "real general\n2 2\n", "the count of entries is missing"},
        {COORDINATE "real general\n2 2 1\n1 1\n", "line 3: the value is missing"},
        {COORDINATE "real general\n2 2 1\n3 1 1\n", "line 3: entry (3, 1) lies outside"},
        {COORDINATE "real general\n2 2 1\n0 1 1\n", "indices start at 1"},
        {COORDINATE "real general\n2 2 1\n1 99999999999999999999 1\n", "outside"},
        {COORDINATE "real general\n2 2 1\n1.5 1 1\n", "whole number"},
        {COORDINATE "pattern general\n2 2 1\n1 1 7\n", "says pattern"},
        {COORDINATE "real symmetric\n2 2 3\n2 1 5\n1 1 1\n1 2 5\n",
         "line 5: a symmetric file gives both (1, 2) and, on line 3, (2, 1)"},
        {COORDINATE "real symmetric\n2 2 2\n1 2 0\n2 1 5\n", "gives both"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

TEST(a_radius_line_makes_balls)
{
    static const char text[] = ARRAY "real general\n% radius: 0.25\n2 1\n0\n[1 +/- 0.5]\n";
    eb_exact *a = read_text(text, 0);
    ck_assert_double_ge(mag_get_d(a->radius), 0.25);
    ck_assert_double_ge(mag_get_d(a->radius + 1), 0.75);
    ck_assert_double_lt(mag_get_d(a->radius + 1), 0.7501);
    ck_assert(!eb_exact_is_complex(a));
    eb_exact_free(a);
    a = read_text(ARRAY "complex general\n% radius: 0.25\n1 1\n1 0\n", 0);
    ck_assert(eb_exact_is_complex(a) && eb_exact_has_radii(a));
    eb_exact_free(a);
    require_matrix(read_text(text, EB_READ_MIDPOINTS), "0; 1;", text);
    static const example comments[] = {
        {ARRAY "real general\n% radius: inf\n1 1\n3\n", "3;"},
        {ARRAY "real general\n% radius: 5 km\n1 1\n3\n", "3;"},
        {COORDINATE "real general\n% radius: 5\n1 1 1\n1 1 3\n", "3;"},
    };
    require_read(comments, COUNT_OF(comments));
}

#define EYE "1 0 0; 0 1 0; 0 0 1;"
#define NIST "1 0 0 6 0; 0 21/2 0 0 0; 0 0 3/200 0 0; 0 501/2 0 -280 833/25; 0 0 0 0 12;"
#define BORDER(corner) "0 0 10; 0 0 20; 10 20 " corner ";"
#define COMPLEX_BORDER(corner) "0 0 10,-1; 0 0 20,-2; 10,1 20,2 " corner ";"
#define SKEW_BORDER(corner) "0 0 -10; 0 0 -20; 10 20 " corner ";"

/* Names of files, and the matrix that each spells. */
TEST(the_reference_formats_read_rightly)
{
    static const example groups[] = {
        {"2col_array", "10 20; 11 21; 12 22;"},
        {"array_hermitian array_hermitian_general", "1 22,-1 33,-1; 22,1 2 44,-1; 33,1 44,1 3;"},
        {"array_skew-symmetric array_skew-symmetric_general", "0 -22 -33; 22 0 -44; 33 44 0;"},
        {"array_symmetric array_symmetric_general", "1 22 33; 22 2 44; 33 44 3;"},
        {"coordinate_hermitian_real_row coordinate_hermitian_real_row_general "
         "coordinate_hermitian_real_row_general_zero coordinate_symmetric_row "
         "coordinate_symmetric_row_general coordinate_symmetric_row_general_zero "
         "matrix_coordinate_real_symmetric",
         BORDER("30")},
        {"coordinate_hermitian_real_row_general_dup coordinate_symmetric_row_general_dup",
         BORDER("60")},
        {"coordinate_hermitian_row coordinate_hermitian_row_general "
         "coordinate_hermitian_row_general_zero",
         COMPLEX_BORDER("30")},
        {"coordinate_hermitian_row_general_dup", COMPLEX_BORDER("60")},
        {"matrix_coordinate_complex_hermitian", COMPLEX_BORDER("30,3")},
        {"coordinate_pattern_symmetric_row coordinate_pattern_symmetric_row_general "
         "coordinate_pattern_symmetric_row_general_dup "
         "coordinate_pattern_symmetric_row_general_zero",
         "0 0 1; 0 0 1; 1 1 0;"},
        {"matrix_coordinate_pattern_symmetric", "0 0 1; 0 0 1; 1 1 1;"},
        {"coordinate_skew_symmetric_row coordinate_skew_symmetric_row_general "
         "coordinate_skew_symmetric_row_general_dup coordinate_skew_symmetric_row_general_zero",
         SKEW_BORDER("0")},
        {"matrix_coordinate_real_skew-symmetric", SKEW_BORDER("30")},
        {"eye3 eye3_array eye3_complex eye3_pattern matrix_coordinate_complex_general "
         "matrix_coordinate_integer_general matrix_coordinate_pattern_general "
         "matrix_coordinate_real_general permissive_banner_leading_spaces_eye3 "
         "permissive_banner_one_percent_eye3 windows_newlines",
         EYE},
        {"kepner_gilbert_graph", "0 0 0 1 0 0 0; 1 0 0 0 0 0 0; 0 0 0 1 0 1 1; 1 0 0 0 0 0 1;"
                                 "0 1 0 0 0 0 1; 0 0 1 0 1 0 0; 0 1 0 0 0 0 0;"},
        {"matrix_array_complex_general matrix_array_integer_general matrix_array_real_general",
         "1 11; 2 22; 3 33;"},
        {"nist_ex1 nist_ex1_freeformat nist_ex1_more_freeformat "
         "windows_lineendings_nist_ex1_more_freeformat",
         NIST},
        {"permissive_lines_indented", "1;"},
        {"row_3by4", "1 2 3 4; 0 0 0 0; 0 0 0 0;"},
        {"longdouble_array longdouble_coordinate longcomplex_array longcomplex_coordinate", NULL},
    };
    fmpq_t huge;
    fmpq_init(huge);
    fmpq_set_si(huge, 10, 1);
    fmpq_pow_si(huge, huge, 310);
    int files = 0;
    for (int g = 0; g < COUNT_OF(groups); g++) {
        for (const char *p = groups[g].input; *p; p += strspn(p, " "), files++) {
            char name[128];
            const int length = (int)strcspn(p, " ");
            (void)snprintf(name, sizeof name, "format/%.*s.mtx", length, p);
            p += length;
            const char *path = test_data_path(name);
            eb_exact *a = NULL;
            REQUIRE_OK(eb_read_file(&a, path, 0, ctx));
            if (groups[g].expected) {
                require_matrix(a, groups[g].expected, name);
                continue;
            }
            ck_assert(a->rows == 1 && a->cols == 1 && fmpq_equal(a->re, huge));
            ck_assert(strstr(name, "complex") ? fmpq_equal(a->im, huge) : !a->im);
            eb_exact_free(a);
        }
    }
    ck_assert_int_eq(files, 56);
    fmpq_clear(huge);
}
