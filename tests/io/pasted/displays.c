/* Matrices as programs display them. */
#include "io/pasted/pasted.h"

#define M "5 1/4; 1/4 -7;"
#define WHOLE "5 2; 2 -7;"
#define COMPLEX "1 2,-3; 2,3 4;"
#define WIDE "1 2 3; 4 5 6;"

TEST(frames_lose_their_header_and_index)
{
    static const reading readings[] = {
        {"   u  v\n0  9  8\n1  7  6\n2  5  4\n", "9 8; 7 6; 5 4;", "labels"},
        {"   u  v\n0  5  2\n1  2 -7\n", WHOLE, "labels"},
        {"      u   v w\n0  5.00  0.25\n1  0.25 -7.00\n", M, "labels"},
        {"    \u03b1  \u03b2\nk       \n10  5  2\n30  2 -7\n", WHOLE, "labels"},
        {"    u\nk    \n5  10\n", "10;", "labels"},
        {"   0   1  \\\n0   1   2\n\n   2 \n0   3\n", "1 2 3;", "labels"},
        {"     0\n0  1.5\n", "3/2;", "labels"},
        {"   0  1  2\n0  1  2  3\n", "1 2 3;", "labels"},
        {"            u  v\n2020-01-01  5  2\n2020-01-02  2 -7\n", WHOLE, "labels"},
        {"       u      v\n0   True  False\n1  False   True\n", "1 0; 0 1;", "labels"},
        {"  V1 V2\n1  5  2\n2  2 -7\n", WHOLE, "labels"},
        {"   u  v\na  5  2\nb  2 -7\n\n[2 rows x 2 columns]\n", WHOLE, NULL},
        {"0    1.5\n1    2.0\nName: s, dtype: float64\n", "3/2; 2;", "labels"},
        {"   0  1  \\\n0  1  2   \n1  4  5   \n\n   2  \n0  3  \n1  6  \n", WIDE, "labels"},
        {"     [,1] [,2]\n[1,]    1    2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]    6\n", WIDE,
         "labels"},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(matlab_and_octave_displays)
{
    static const reading readings[] = {
        {"B =\n\n   1.0e+02 *\n\n    0.0500    0.0025\n    0.0025   -0.0700\n", M, NULL},
        {"   1.0e-001 *\n 10.0000 + 0.0000i  20.0000 -30.0000i\n", "1 2,-3;", "as MATLAB displays"},
        {"   1.0000 +10.0000i\n  -2.0000 -20.0000i\n", "1,10; -2,-20;", "as MATLAB displays"},
        {"   1.0e+01 *\n 0.1 + 0.0i  0.2 - 0.3i\n 0.2 + 0.3i  0.4 + 0.0i\n", COMPLEX, NULL},
        {"B =\n\nDiagonal Matrix\n\n  1.0e+03 *\n\n   1.5   0\n   0   2.0\n", "1500 0; 0 2000;",
         NULL},
        {"Common scale factor is 100\n0.05 0.02\n0.02 -0.07\n", WHOLE, NULL},
        {"B =\n\n  Columns 1 through 2\n\n 1 2\n 4 5\n\n  Column 3\n\n 3\n 6\n", WIDE, NULL},
        {" Column 1:\n 1\n 4\n Columns 2 and 3:\n 2 3\n 5 6\n", WIDE, NULL},
        {"1.0e+01 *\nColumns 1 through 2\n.1 .2\n.4 .5\nColumn 3\n.3\n.6\n", WIDE, NULL},
        {"Columns 1 through 3\n1 2 3\n4 5 6\n", WIDE, "none follows"},
        {"B =\n  2\u00d72 int8 matrix\n   5   2\n   2  -7\n", WHOLE, NULL},
        {"B = 1.5000 + 2.0000i\n", "3/2,2;", NULL},
        {"int8([5 2;2 -7])", WHOLE, NULL},
        {"[true false]", "1 0;", NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(a_scale_factor_is_applied_before_the_nearest_double_is_taken)
{
    require_matrix(read_text("1.0e-03 *\n100 500\n", EB_READ_AS_DOUBLE),
                   "3602879701896397/36028797018963968 1/2;", "scaled");
}

TEST(julia_displays)
{
    static const reading readings[] = {
        {"2\u00d72 Diagonal{Int64, Vector{Int64}}:\n 5  \u22c5\n \u22c5  7\n", "5 0; 0 7;", NULL},
        {"3\u00d72 Matrix{Int64}:\n 0  1\n 2  3\n 4  5\n", "0 1; 2 3; 4 5;", NULL},
        {"2-element Vector{Rational{Int64}}:\n 1//2\n 3\n", "1/2; 3;", NULL},
        {"Float32[5.0f0 2.5f-1; 0.25 -7]", M, NULL},
        {"julia> B = Rational{BigInt}[5//1 1//4; 1//4 -7//1]", M, NULL},
        {"ComplexF64[1.0 + 0.0im 2.0 - 3.0im; 2.0 + 3.0im 4.0 + 0.0im]", COMPLEX, NULL},
        {"[big\"5\" big\"0.25\"; BigFloat(\"0.25\") -7]", M, NULL},
        {"[1; 2;;]", "1; 2;", NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(pari_displays)
{
    static const reading readings[] = {
        {"[5, 2.500 E-1; 25.0 E-2, -0.70 E1]", M, NULL},
        {"5.0 E0 2.5 E-1\n1 2\n3 4\n", "5 1/4; 1 2; 3 4;", NULL},
        {"%1 = \n[  5 2.5 E-1]\n\n[1/4      -7]\n\n", M, NULL},
        {"%7 = [5, 1/4; 1/4, -7]\n", M, NULL},
        {"[      1 2 - 3*I]\n\n[0.2 E1 + 30.0 E-1*I 4]\n", COMPLEX, NULL},
        {"Mat(5)", "5;", NULL},
        {"[1, 2]~", "1; 2;", NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(mathematica_maple_and_sage)
{
    static const reading readings[] = {
        {"Out[12]= {{5, 1/4}, {1/4, -7}}", M, NULL},
        {"Out[2]//InputForm=\n{{5, 1/4}, {1/4, -7}}", M, NULL},
        {"In[1]:= m = {{5, 1/4}, {1/4, -7}};", M, NULL},
        {"{{5.00\\\n00`20., 0.2\\\n   5`20.}, {2.5*^\\\n-1, -7}}", M, NULL},
        {"{{1, 2 - (6*I)/2}, {2 +\n (9 I)/3, 4}}", COMPLEX, NULL},
        {"{{Rational[1, 2], Complex[2, -3]}}", "1/2 2,-3;", NULL},
        {"M := Matrix(2, 2, [[5, 1/4], [1/4, -7]], datatype = float[8]):", M, NULL},
        {"Matrix([[HFloat(5.), real(1/4 + I)], [2^(-2), -7]], storage = rectangular, shape = [])",
         M, NULL},
        {"Matrix(2, [[5, .25], [.25, -7]])", M, NULL},
        {"sage: matrix(QQ, [[5,1/4],[1/4,-7]], sparse=True)", M, NULL},
        {"matrix(ZZ, 2, 3, [1,2,3,4,5,6])", WIDE, NULL},
        {"matrix(RealField(100), 2, [1,2,3,\n4,5,6])", WIDE, NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(python_displays)
{
    static const reading readings[] = {
        {"[[np.float32(5.0), np.longdouble('0.25')], [np.float64(0.25), np.int8(-7)]]", M, NULL},
        {"[[np.True_, np.complex128(2-3j)], [complex(2, 3), Decimal('4')]]", COMPLEX, NULL},
        {"matrix(\n[['1.0', mpc(real='2.0', imag='-3.0')],\n [mpc('2', '3'), mpf('4.0')]])",
         COMPLEX, NULL},
        {"array([[5, Fraction(1, 4)], [1/4, -7]], dtype=object)", M, NULL},
        {"Out[3]: array([[5, 2], [2, -7]], shape=(2, 2), dtype=int32)", WHOLE, NULL},
        {"array([1. +1.j , 0.5-1.5j])", "1,1 1/2,-3/2;", NULL},
        {"[[Add(Integer(1), Mul(Integer(2), I, I), Pow(Integer(2), Integer(3)))]]", "7;", NULL},
        {"[1  2 - 3\u22c5\u2148]", "1 2,-3;", NULL},
        {"True,True\nFalse,True\nTrue,False\n", "1 1; 0 1; 1 0;", NULL},
        {"[1. +0.j 2.5-3.j]", "1 5/2,-3;", "complex vector"},
        {"Matrix([\n[1, 2 - 6*I/2],\n[2 + 3*I, 4]])", COMPLEX, NULL},
        {"MutableDenseMatrix([[Integer(5), Rational(1, 4)], [Float('0.25', precision=53), -7]])", M,
         NULL},
        {"\u23a1 5   1/4\u23a4\n\u23a2        \u23a5\n\u23a31/4  -7 \u23a6\n", M, NULL},
        {"[   1     2 - 3*I]\n[                ]\n[2 + 3*I     4   ]\n", COMPLEX, NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(the_saved_displays_are_read)
{
    static const example examples[] = {
        {"julia-dots", "2 1 0; 1 2 1; 0 1 2;"},
        {"julia-spaced-fraction", "1 1/2; 3 4;"},
        {"julia-typed", "2 1/2; 1/2 3;"},
        {"maple", "2 1/2; 1/2 3;"},
        {"mathematica-complex", "2 1,3/2; 1,-3/2 3;"},
        {"mathematica-out", "2 1/2; 1/2 3;"},
        {"matlab-columns", "2 1 0 0; 1 2 1 0; 0 1 2 1; 0 0 1 2;"},
        {"matlab-scale", "2000 500; 500 3000;"},
        {"mpmath-list", "2 1/2; 1/2 3;"},
        {"numpy2-list", "1 2; 2 3;"},
        {"pandas", "3 0; 0 4; 0 0;"},
        {"pari-exponent", "2 1/10000000000; 1/10000000000 3;"},
        {"pari-rows", "1/10000000000 1/5000000000; 3 4; 5 6;"},
        {"sage", "2 1/2; 1/2 3;"},
        {"sympy-complex", "2 1,3/2; 1,-3/2 3;"},
    };
    for (int k = 0; k < COUNT_OF(examples); k++) {
        char name[64];
        eb_exact *a = NULL;
        (void)snprintf(name, sizeof name, "saved/%s.txt", examples[k].input);
        REQUIRE_OK(eb_read_file(&a, test_data_path(name), 0, ctx));
        require_matrix(a, examples[k].expected, name);
    }
}

TEST(a_declared_shape_or_type_is_obeyed)
{
    static const example examples[] = {
        {"3\u00d72 Matrix{Float64}:\n 1 2\n 2 1\n",
         "line 1: \"3\u00d72 Matrix{Float64}:\" declares"},
        {"3x3 matrix of forces\n1 2\n2 1\n", "another shape than the 2 by 2"},
        {"2\u00d72 Matrix{Int64}:\n 1 2\n 2 1.5\n", "line 3: \"1.5\" does not fit"},
        {"   u  v\na  5  2\n\n[2 rows x 2 columns]\n", "line 4"},
        {"Matrix(3, 3, [[1, 2], [2, 1]])", "another shape"},
        {"Matrix(2, [[1], [2]])", "another shape"},
        {"matrix(QQ, 2, 2, [1, 2, 3])", "another shape"},
        {"array([[1, 2]], shape=(2, 1))", "another shape"},
        {"matrix(GF(7), [[1, 2], [2, 1]])", "\"GF(7)\" is neither a size nor a type"},
        {"matrix(ZZ, [[1/2]])", "does not fit the declared type ZZ"},
        {"matrix(QQ, [[sqrt(2)]])", "does not fit"},
        {"np.array([[1.5]], dtype=int)", "does not fit"},
        {"np.array([[2]], dtype=np.bool_)", "does not fit"},
        {"Float64[1 2im]", "does not fit"},
        {"int8([127 -128 128])", "\"128\" does not fit"},
        {"uint8([255 -1])", "\"-1\" does not fit"},
        {"[[np.int64(1.5)]]", "does not fit its type"},
        {"[[Fraction(1, 0)]]", "divides by zero"},
        {"Matrix(2, 2, [[1, 2], [3, 4]], shape = symmetric)", "follows the matrix"},
        {"Matrix(2, 2, [[1, 2], [3, 4]], scan = columns)", "follows the matrix"},
        {"1.0e+03 *\n1/2 1\n", "not a decimal"},
        {"1.0e+03 *\n1.0e+03 *\n1 2\n", "line 2"},
        {"Common scale factor is 2.5\n1 2\n", "power of ten"},
        {"Columns 3 through 4\n1 2\n", "where column 1 is next"},
        {"Columns 1 through 2\n1 2\nColumn 4\n3\n", "line 3"},
        {"Columns 1 through 2\n1 2\n4 5\nColumn 3\n3\n", "has 1 rows, but the first has 2"},
        {"Columns 1 through 2\n1 2 3\n", "has 3 entries"},
        {"   0  1  \\\n0  1  2   \n1  4  5   \n", "truncated"},
        {"   0  1  \\\n0  1  2   \n\n   2  \n1  3  \n", "the label \"1\" is not \"0\""},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}

TEST(what_is_recognised_but_not_read_is_named)
{
    static const example examples[] = {
        {"   0  ...  9\n0  1  ...  2\n\n[1 rows x 10 columns]\n", "left out"},
        {"    0\n0   1\n.. ..\n99  2\n", "line 3: the matrix was printed with entries left out"},
        {"9\u00d79 Matrix{Int64}:\n 1  \u2026  2\n \u22ee  \u22f1\n 2     1\n", "left out"},
        {"[[1 2]\n ...\n [3 4]]", "left out"},
        {"{{1, <<7>>, 2}}", "left out"},
        {"\u23a1 2   \u23a4\n\u23a3e   1\u23a6\n", "pprint"},
        {"[ 2   3]\n[e  pi ]\n", "pprint"},
        {"[ 1 ]\n[---]\n[ pi]\n", "pprint"},
        {"[2  1]\n[3  1]\n[    ]\n[1  1]\n", "pprint"},
        {"\u23a11  2 \u21aa\n\u23a2     \u21aa\n\u23a33  4 \u21aa\n", "wrapped"},
        {"[1  2 >\n[     >\n[3  4 >\n", "wrapped"},
        {"\\begin{pmatrix}1 & 2\\\\2 & 1\\end{pmatrix}", "LaTeX"},
        {"ans(:,:,1) =\n1 2\nans(:,:,2) =\n3 4\n", "more than two dimensions"},
        {"c =\n  1\u00d72 cell array\n  {[1]}  {[2]}\n", "cell2mat"},
        {"SparseArray[{{1, 1} -> 2}]", "Normal"},
        {"Matrix(2, 2, {(1, 1) = 2})", "indexed entries"},
        {"[Mod(1, 3), 2]", "residue class"},
        {"[1; 2;; 3; 4]", "starts a column in Julia"},
        {"{{1.0\\\n0, 2},\n{3, x}}", "line 3: \"x\""},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}
