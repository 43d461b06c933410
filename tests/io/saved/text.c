/* Octave's text, printed coordinates, Boeing files and eigball's own tables. */
#include "io/saved/saved.h"

#define VARIABLE(name, type) "# name: " name "\n# type: " type "\n"
#define OCTAVE(type) "# Created by Octave\n" VARIABLE("A", type)
#define SHAPE(rows, cols) "# rows: " #rows "\n# columns: " #cols "\n"

TEST(octave_types_are_obeyed)
{
    static const example examples[] = {
        {OCTAVE("matrix") SHAPE(2, 3) " 1 2.5 -3\n 0 4 6\n\n\n", "1 5/2 -3; 0 4 6;"},
        {OCTAVE("global float complex matrix") SHAPE(1, 2) " (1,-2) (0,0.5)\n", "1,-2 0,1/2;"},
        {OCTAVE("bool matrix") SHAPE(2, 1) " 1\n 0\n", "1; 0;"},
        {OCTAVE("int8 matrix") "# ndims: 2\n 2 3\n 1\n 2\n 3\n 4\n 5\n -6\n", "1 3 5; 2 4 -6;"},
        {OCTAVE("sparse matrix") "# nnz: 2\n" SHAPE(3, 2) "2 1 5\n1 2 7\n", "0 7; 5 0; 0 0;"},
        {OCTAVE("sparse complex matrix") "# nnz: 1\n" SHAPE(1, 2) "1 2 (3,4)\n", "0 3,4;"},
        {OCTAVE("sparse bool matrix") "# nnz: 0\n" SHAPE(1, 2), "0 0;"},
        {OCTAVE("diagonal matrix") SHAPE(2, 3) "3\n4\n", "3 0 0; 0 4 0;"},
        {OCTAVE("complex diagonal matrix") SHAPE(2, 2) "(1,0)\n(0,2)\n", "1 0; 0 0,2;"},
        {OCTAVE("permutation matrix") "# size: 3\n# orient: c\n2\n3\n1\n", "0 0 1; 1 0 0; 0 1 0;"},
        {OCTAVE("permutation matrix") "# size: 3\n# orient: r\n2\n3\n1\n", "0 1 0; 0 0 1; 1 0 0;"},
        {OCTAVE("scalar") "2.5\n", "5/2;"},
        {OCTAVE("uint64 scalar") "18446744073709551615\n", "18446744073709551615;"},
        {OCTAVE("bool") "1\n", "1;"},
        {OCTAVE("range") "# base, limit, increment\n1 3 1\n", "1 2 3;"},
        {OCTAVE("double_range") "# base, limit, increment\n2 0.75 -0.5\n", "2 3/2 1;"},
        {OCTAVE("lazy_index") VARIABLE("index_value", "matrix") SHAPE(1, 2) " 1 3\n", "1 3;"},
    };
    require_read(examples, COUNT_OF(examples));
    require_matrix(read_text(OCTAVE("int64 scalar") "9007199254740993\n", EB_READ_AS_DOUBLE),
                   "9007199254740993;", "an integer");
}

TEST(octave_data_must_fit_its_head)
{
    static const example examples[] = {
        {OCTAVE("matrix") SHAPE(2, 2) " 1 2\n", "truncated"},
        {OCTAVE("matrix") SHAPE(1, 2) " 1 2\n 3 4\n", "line 7: more data"},
        {OCTAVE("matrix") SHAPE(2, 2) " 1 2 3 4\n", "line 6: the line has more"},
        {OCTAVE("matrix") SHAPE(1, 2) " 1\n 2\n", "fewer"},
        {OCTAVE("matrix") " 1 2\n", "sizes"},
        {OCTAVE("matrix") SHAPE(1, 1) " (1,2)\n", "the type is matrix"},
        {OCTAVE("matrix") SHAPE(1, 1) " NA\n", "not finite"},
        {OCTAVE("matrix") "# ndims: 3\n 1 1 2\n 1\n 2\n", "more than two dimensions"},
        {OCTAVE("int8 scalar") "1.5\n", "the type is int8 scalar"},
        {OCTAVE("sparse matrix") "# nnz: 1\n" SHAPE(2, 2) "3 1 5\n", "no index from 1 to 2"},
        {OCTAVE("sparse matrix") "# nnz: 2\n" SHAPE(2, 2) "1 1 5\n1 1 5\n", "given twice"},
        {OCTAVE("permutation matrix") "# size: 2\n# orient: c\n1\n1\n", "repeats 1"},
        {OCTAVE("permutation matrix") "# size: 2\n2\n1\n", "orient"},
        {OCTAVE("range") "# base, limit, increment\n0 1 0.10000000000000001\n", "rounds"},
        {OCTAVE("string") "# elements: 1\n# length: 3\n1 2\n", "type \"string\""},
        {OCTAVE("cell") SHAPE(1, 1) VARIABLE("<cell-element>", "scalar") "1\n", "type \"cell\""},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

#define ROW(name, entries) VARIABLE(name, "matrix") SHAPE(1, 2) entries "\n\n\n"
#define CELL                                                                                       \
    VARIABLE("c", "cell") SHAPE(1, 2) ROW("<cell-element>", "5 6") ROW("<cell-element>", "7 8")
#define STRUCT VARIABLE("S", "scalar struct") "# ndims: 2\n 1 1\n# length: 2\n" CELL ROW("K", "3 4")

TEST(one_of_several_variables_is_read_only_if_it_is_plain_which)
{
    require_matrix(read_text(VARIABLE("n", "scalar") "2\n" CELL ROW("A", "1 2"), 0), "1 2;", "A");
    require_latest_note("of the variables n, c, A, only A is read");
    require_matrix(read_text(STRUCT, 0), "3 4;", "a field");
    require_latest_note("only S.K");
    static const char both[] = ROW("A", "1 2") STRUCT;
    require_bytes_refused(both, strlen(both), EB_ERR_INPUT, "several matrices (A, S.K); name one");
    require_matrix(read_named(both, strlen(both), "S.K"), "3 4;", "S.K");
    require_matrix(read_named(both, strlen(both), "A"), "1 2;", "A");
    ck_assert_ptr_null(eb_read_note(ctx, 0));
    ck_assert_ptr_null(read_named(both, strlen(both), "B"));
    REQUIRE_MESSAGE("no variable B; the file holds A, S.c, S.K");
    ck_assert_ptr_null(read_named("1 2\n", 4, "A"));
    REQUIRE_MESSAGE("only MAT, .npz and Octave files");
}

#define SCIPY(count, shape)                                                                        \
    "<COOrdinate sparse array of dtype 'float64'\n\twith " count " and shape " shape ">\n"         \
    "  Coords\tValues\n"

TEST(printed_coordinates_keep_their_base_and_shape)
{
    static const example examples[] = {
        {SCIPY("2 stored elements", "(3, 2)") "  (1, 1)\t2.0\n  (1, 0)\t(1-2j)\n",
         "0 0; 1,-2 2; 0 0;"},
        {SCIPY("2 stored elements", "(1, 1)") "  (0, 0)  2\n  (0, 0)  3\n", "5;"},
        {SCIPY("0 stored elements", "(1, 2)"), "0 0;"},
        {SCIPY("3 stored elements (2 diagonals)", "(2, 2)") "  (1, 0)\t4\n", "0 0; 4 0;"},
        {">>> print(A)\n  (1, 1)\tTrue\n  (1, 0)\tFalse\n", "0 0; 0 1;"},
        {"  (0, 1)    5\n", "0 5;"},
        {"  (0, 0)\t2,\n  (1, 1)\t3,\n", "2 0; 0 3;"},
        {"A =\n\n   (2,1)        3\n   (1,2)      0.5000 - 1.0000i\n", "0 1/2,-1; 3 0;"},
        {"A =\n  2\u00d73 sparse double matrix (1 nonzero)\n   1.0e+03 *\n   (1,2)   2.5\n",
         "0 2500 0; 0 0 0;"},
        {"A =\n   All zero sparse: 2\u00d71\n", "0; 0;"},
        {"Compressed Column Sparse (rows = 2, cols = 2, nnz = 1 [25%])\n\n  (1, 2) -> -2\n",
         "0 -2; 0 0;"},
        {"2\u00d72 SparseMatrixCSC{Rational{Int64},Int64} with 1 stored entry:\n  [2, 1]  =  "
         "1//2\n",
         "0 0; 1/2 0;"},
        /* Tables of complex pairs are no coordinates. */
        {"(1,2) (3,4)\n(5,6) (7,8)\n", "1,2 3,4; 5,6 7,8;"},
        {"(2,0) 1\n1 (3,0)\n", "2 1; 1 3;"},
    };
    require_read(examples, COUNT_OF(examples));
    require_matrix(read_text("  (0, 0)\t2.0\n  (2, 1)\t1\n", 0), "2 0; 0 0; 0 1;", "no head");
    require_latest_note("make it 3 x 2");
}

TEST(printed_coordinates_that_are_not_whole_are_refused)
{
    static const example examples[] = {
        {"  (0, 0)\t1.0\n  :\t:\n  (99, 99)\t1.0\n",
         "line 2: the matrix was printed with entries left"},
        {"  [1, 1]  =  1.0\n  \u22ee\n  [9, 9]  =  1.0\n", "entries left out"},
        {"99\u00d799 SparseMatrixCSC{Float64, Int64} with 99 stored entries:\n\u23a1\u2811\u2884\n",
         "entries left out"},
        {"<2x2 sparse matrix of type 'float64'\n\twith 4 stored elements in COOrdinate format>\n",
         "entries left out"},
        {SCIPY("2 stored elements", "(2, 2)") "  (0, 0)\t1\n", "declares 2 entries, but 1"},
        {SCIPY("1 stored elements", "(2, 2)") "  (0, 2)\t1\n", "outside the 2 x 2"},
        {"  (1, 1)  2\n  (2, 2)  3\n", "from 0 or from 1"},
        {"  (1,1)  2\n  (0,1)  3\n", "start at 1"},
        {"  (1,1)  2\n  (2,2)  3\n  (1,1)  2\n",
         "line 3: the entry in row 1 and column 1 is given"},
        {"  (0, 0)\tnan\n", "not finite"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

#define BOEING(type, formats) "Title 1\n  3  1  1  1  0\n" type "\n" formats "\n"
#define SINGLE(format) BOEING("RUA 1 1 1 0", "(2I2) (2I2) " format) " 1 2\n 1\n"

TEST(boeing_files_follow_their_fortran_formats)
{
    static const example examples[] = {
        {BOEING("RSA 2 2 3 0",
                "(2I1)(16I1)(1P,2D9.2)") "13\n4\n122\n 2.00D+00-5.00D-01\n 3.00D+00\n",
         "2 -1/2; -1/2 3;"},
        {BOEING("CHA 2 2 1 0", "(3I2) (3I2) (2(1X,F4.1))") " 1 2 2\n 2\n  1.5 -2.0\n",
         "0 3/2,2; 3/2,-2 0;"},
        {BOEING("CSA 2 2 1 0", "(3I2) (3I2) (2F4.1)") " 1 2 2\n 2\n 1.0 2.0\n", "0 1,2; 1,2 0;"},
        {"\n 3 1 1 1\niza 2 2 1 0\n(8I3) (8I3) (8I3)\n1 2 2\n2\n-7\n", "0 7; -7 0;"},
        {"# title\n 2 1 1 0\npra 3 1 2 0\n(8I3) (8I3)\n  1  3\n  3  1\n", "1; 0; 1;"},
        /* SciPy's fields are one narrower than it declares. */
        {BOEING("RUA 2 1 2 0", "(2I2) (2I2) (3E9.1)") " 1 3\n 1 2\n 1.0E+00-2.0E-01\n", "1; -1/5;"},
        {SINGLE("(1P4F8.2)") "   25.00\n", "5/2;"},
        {SINGLE("(-1P,4F8.2)") "   25.00\n", "250;"},
        {SINGLE("(4(2PE8.1))") "25.0E-01\n", "5/2;"},
        {SINGLE("(4ES8.1E3)") " 2.5+001\n", "25;"},
        {SINGLE("(4e8.1)") " 2.5E 02\n", "250;"},
        {SINGLE("(4F8.2)") "     250\n", "5/2;"},
    };
    require_read(examples, COUNT_OF(examples));
    require_latest_note("has no point");
    require_matrix(read_text("T\n4 1 1 1 1\nRUA 1 1 1 0\n(2I2) (2I2) (1F4.1) (1F4.1)\nF 1 0\n"
                             " 1 2\n 1\n 2.0\n 9.0\n",
                             0),
                   "2;", "with a right-hand side");
    require_latest_note("line 9: the right-hand sides are left out");
}

TEST(boeing_faults_name_the_cause)
{
    static const example examples[] = {
        {BOEING("RSE 2 1 2 3", "(2I2) (2I2) (3F4.1)"), "elemental"},
        {BOEING("QUA 2 2 2 0", "(2I2) (2I2)"), "another file"},
        {BOEING("RSA 2 3 2 0", "(2I2) (2I2) (3F4.1)"), "2 x 3"},
        {SINGLE("(I2,F4.1)"), "Fortran format"},
        {SINGLE("(1E12.4)"), "truncated"},
        {SINGLE("(1E12.4)") "  2.5000", "truncated"},
        {SINGLE("(1F4.1)") " 1.0\n 2.0\n", "line 8: more data"},
        {SINGLE("(2F4.1)") " 1.0 2.0\n", "line 7: the line does not hold"},
        {SINGLE("(1F4.1)") " NaN\n", "not finite"},
        {SINGLE("(1F4.1)") "****\n", "not a number"},
        {BOEING("IUA 1 1 1 0", "(2I2) (2I2) (1I4)") " 1 2\n 1\n 1.5\n", "integer"},
        {BOEING("PUA 1 1 1 0", "(2I2) (2I2)") " 0 1\n 1\n", "pointers"},
        {BOEING("PUA 1 1 1 0", "(2I2) (2I2)") " 1 2\n 2\n", "row index 2"},
        {BOEING("PSA 2 2 2 0", "(3I2) (2I2)") " 1 2 3\n 2 1\n", "both triangles"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

#define CSV "index,mid,rad,cluster,status\n"
#define JSON(status, values)                                                                       \
    "{\"values\":[" values                                                                         \
    "],\"message\":\"a \\\"b\\\", {\",\"command\":\"eig\",\"status\":\"" status "\"}"

TEST(tables_of_results_read_back_as_balls)
{
    static const example balls[] = {
        {CSV "1,-1.5,0.25,1,ok\n2,3,0,2,ok\n", NULL},
        {"\"index\";\"mid\";\"rad\";\"status\"\r\n1;-1,5;0,25;ok\r\n2;\"3\";0;ok\r\n", NULL},
        {"status,mine,rad,mid\nok,7,0.25,-1.5\nok,8,0,3\n", NULL},
        {JSON("ok", "{\"rad\":\"0.25\",\"mid\":\"-1.5\"},\n {\"mid\": 3, \"rad\": 0}"), NULL},
    };
    for (int k = 0; k < COUNT_OF(balls); k++) {
        eb_exact *a = read_text(balls[k].input, 0);
        ck_assert(mag_cmp_2exp_si(a->radius, -2) == 0 && mag_is_zero(a->radius + 1));
        eb_exact_free(a);
        require_matrix(read_text(balls[k].input, EB_READ_MIDPOINTS), "-3/2; 3;", balls[k].input);
    }
    static const example examples[] = {
        {CSV "1,2,inf,1,not-certified\n", "2;"},
        {JSON("not-certified", "{\"mid\":\"2\",\"rad\":\"inf\"}"), "2;"},
        {"below,at,above,undecided,status\n1,0,2,0,ok\n", "1 0 2 0;"},
        {"index,bound,status\n1,2.5e-1,ok\n", "1/4;"},
    };
    require_read(examples, COUNT_OF(examples));
    static const example faults[] = {
        {CSV "1,2,inf,1,not-reached\n", "not proved"},
        {CSV "1,inf,0,1,ok\n", "not finite"},
        {CSV "1,2,0\n", "cells"},
        {CSV, "no values"},
        {JSON("ok", "{\"mid\":\"2\"}"), "lacks a field"},
        {JSON("ok", "{\"mid\":\"2\",\"rad\":\"0\""), "damaged"},
        {JSON("ok", "{\"bound\":\"2\"}") "\n{}", "follows"},
    };
    require_refused(faults, COUNT_OF(faults), EB_ERR_INPUT);
}

TEST(formats_that_are_not_read_are_named)
{
    static const example examples[] = {
        {"\x89HDF\r\n", "HDF5"},           {"\x80\x04\x95", "pickle"},
        {"PAR1\x15\x04", "Parquet"},       {"RDX3\nX\n", "RData"},
        {"Octave-1-L", "Octave's binary"}, {"HDF5-based Julia Data Format, version 0.1.1", "JLD2"},
        {"BZh11AY&SY", "bzip2"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

#define MARKET(words) "%%MatrixMarket matrix array " words "\n"

TEST(market_entries_may_be_expressions)
{
    require_matrix(read_text(MARKET("complex general") "2 1\n2^3 -1/2^2\n1 + 2 * 3 sqrt(4)\n", 0),
                   "8,-1/4; 7,2;", "rational expressions");
    /* [0, r - i; r + i, 0] with r = sqrt(3) has the entry of modulus 2. */
    eb_exact *a = read_text(MARKET("complex hermitian") "2 2\n0 0\nsqrt(3) 1\n0 0\n", 0);
    acb_mat_t balls;
    arb_t modulus;
    arb_init(modulus);
    test_acb_from_exact(balls, a, 64);
    acb_abs(modulus, acb_mat_entry(balls, 0, 1), 64);
    ck_assert(eb_exact_is_computed(a) && arb_contains_si(modulus, 2) &&
              arb_rel_accuracy_bits(modulus) > 40);
    ck_assert(arb_contains_si(acb_imagref(acb_mat_entry(balls, 0, 1)), -1));
    acb_mat_clear(balls);
    arb_clear(modulus);
    eb_exact_free(a);
    static const example faults[] = {
        {MARKET("real general") "1 1\nsqrt(-2)\n", "says real"},
        {MARKET("integer general") "1 1\npi\n", "says integer"},
        {MARKET("unsigned-integer general") "1 1\n-1\n", "says unsigned-integer"},
        {MARKET("complex general") "1 1\npi\n", "imaginary part is missing"},
        {MARKET("complex general") "1 1\n1 log(-2)\n", "itself complex"},
        {MARKET("real general") "1 1\npi -1\n", "follows"},
        {MARKET("real general") "1 1\n1/(1-1)\n", "line 3"},
        {MARKET("real general") "% radius: 0.5\n1 1\npi\n", "radius"},
    };
    require_refused(faults, COUNT_OF(faults), EB_ERR_INPUT);
}

TEST(market_notes_what_contradicts_or_precedes_its_banner)
{
    require_matrix(read_text("Run 5\n" MARKET("real general") "1 1\n2\n", 0), "2;", "a title");
    require_latest_note("line 1: the text from here");
    require_matrix(read_text(MARKET("complex hermitian") "1 1\n2 1\n", 0), "2,1;", "a diagonal");
    require_latest_note("is not real");
}

TEST(the_saved_reference_files_read_rightly)
{
    static const example files[] = {
        {"saved/octave-sparse.txt", "2 1; 1 2;"},
        {"saved/octave-diagonal.txt", "3 0; 0 4;"},
        {"saved/scipy-sparse.txt", "2 1/2; 1/2 3;"},
        {"saved/sparse.npz", "2 1/2; 1/2 3;"},
        {"saved/harwell-boeing.rsa", "2 1/2; 1/2 3;"},
#ifdef EBI_MATIO
        {"saved/dense.mat", "2 1; 1 2;"},
#endif
    };
    eb_exact *a = NULL;
    for (int k = 0; k < COUNT_OF(files); k++) {
        REQUIRE_OK(eb_read_file(&a, test_data_path(files[k].input), 0, ctx));
        require_matrix(a, files[k].expected, files[k].input);
    }
    REQUIRE_STATUS(eb_read_file(&a, test_data_path("saved/binary128.npy"), 0, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("long double");
}
