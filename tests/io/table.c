#include "io/io.h"

#define CLEAN "3/2 -2; -2 4;"

TEST(tables_as_people_save_them)
{
    static const char *const inputs[] = {
        "1.5 -2\n-2 4\n",
        "  1.5   -2  \n\n\n  -2  4",
        "1.5,-2\n-2,4\n",
        "1.5 , -2 ,\r\n-2,\t4,,\r\n,,\r\n",
        "1.5\t-2\n-2\t4\n",
        "\t1.5\t\t-2\n-2\t4\n",
        "1.5;-2\n-2;4\n",
        "sep=;\n1,5;-2\n-2;4,0\n",
        "1,5\t-2\n-2\t4\n",
        "1,5 -2,0\n-2,0 4,0\n",
        "\"1,5\",\"-2\"\n\"-2\",\"4\"\n",
        "'1.5',=\"-2\"\n\" -2 \",4\n",
        "1.5 -2;\n-2 4;\n",
        "1.5,-2;\n-2,4\n",
        "# made today\n% by me\n1.5 -2 # first, row\n// more\n-2 4 % last; row\n",
        "\ufeff1.5\u00a0\u22122\r\u20132 4\r\x1a",
        "```csv\n\x1b[1;31m1.5\x1b[0m,-2\n-2,4\n```\n",
        "Stiffness\n1.5 -2\n-2 4\n",
        "Run 5 of 7, final\n\n1.5,-2\n-2,4\n",
        "2x2 test matrix\n1.5 -2\n-2 4\n",
        "Title,,\nx [m],y [m]\n1.5,-2\n-2,4\n",
        "a,i\n1.5,-2\n-2,4\n",
        "Gr\xf6\xdf;\"a;b\"\n1.5;-2\n-2;4\n",
        "Na,1.5,-2\n\u03b1,-2,4\n",
        "a,1.5,-2\ni,-2,4\n",
        "name,a,b\n\"a, \"\"x\"\"\",1.5,-2\nb c,-2,4\n",
        "\ta\tb\nrow one\t1.5\t-2\nrow two\t-2\t4\n",
        ",1s,2s\n1s,1.5,-2\n2s,-2,4\n",
        ",a,b\n0,1.5,-2\n1,-2,4\n",
        ",0,1\n0,1.5,-2\n1,-2,4\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1.5,-2\n\"2\",-2,4\n",
        "\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" -2 4\n",
        "     0  1\n0  1.5 -2\n1 -2.0  4\n",
        "     [,1] [,2]\n[1,]  1.5   -2\n[2,] -2.0    4\n",
        "ID,a,b\n1,1.5,-2\n2,-2,4\n",
        ",,1.5,-2\n,,-2,4\n",
        "| a | b |\n|---|---|\n| 1.5 | -2 |\n| -2 | 4 |\n",
        "A =\n\n    1.5000   -2.0000\n   -2.0000    4.0000\n\n",
        "2\u00d72 Matrix{Float64}:\n  1.5  -2.0\n -2.0   4.0\n",
    };
    for (int k = 0; k < COUNT_OF(inputs); k++) {
        require_matrix(read_text(inputs[k], 0), CLEAN, inputs[k]);
    }
}

TEST(tables_of_other_shapes_and_numbers)
{
    static const example examples[] = {
        {"7", "7;"},
        {"values\n1\n2\n3\n", "1; 2; 3;"},
        {"1,5\n2,5\n", "1 5; 2 5;"},
        {"1 2\n3 4\n5 6\n", "1 2; 3 4; 5 6;"},
        {"Test\n1 2\n2 1\n", "1 2; 2 1;"},
        {"1,234;2\n2;1\n", "617/500 2; 2 1;"},
        {"0,-i\ni,0\n", "0 0,-1; 0,1 0;"},
        {"0 -2i\n2i 0\n", "0 0,-2; 0,2 0;"},
        {"1 + 0i   2 - 3i\n2 + 3i   4 + 0i\n", "1 2,-3; 2,3 4;"},
        {" (1+0j)  (2-3j)\n (2+3j)  (4+0j)\n", "1 2,-3; 2,3 4;"},
        {"(1,0) (2,-3)\n(2,3) (4,0)\n", "1 2,-3; 2,3 4;"},
        {"1, 2 -3i\n2 +3i, 4\n", "1 2,-3; 2,3 4;"},
        {"[1 +/- 0] [2 +/- 0]\n[+/- 0] 1/3\n", "1 2; 0 1/3;"},
    };
    require_read(examples, COUNT_OF(examples));
}

TEST(tables_are_never_misread)
{
    static const example examples[] = {
        {"", "empty"},
        {"\n# nothing\n", "empty"},
        {"| ", "line 1: the row holds no numbers"},
        {"a,5,2\nb,2,5\nTotal,7,7\n", "line 3: it is ambiguous whether the last row"},
        {"a,b,sum\n5,2,7\n2,5,7\n", "line 1: it is ambiguous whether the last column"},
        {"a,b,c\n5,2,\n2,5,\n", "line 2: entry (1, 3) is empty"},
        {"2 2 3\n1 1 5\n2 1 6\n2 2 7\n", "without its banner"},
        {"1 2\n1 2 3\n", "line 2: row 2 has 3 entries"},
        {"0 1\n0 2 3\n", "line 2: row 2 has 3 entries"},
        {"| a|\n|\n 1 | 2 |\n", "line 2: the row holds no numbers"},
        {"hello\n", "line 1: \"hello\" is not a number"},
        {"1 2\n2\n", "line 2: row 2 has 1 entry, but row 1 has 2"},
        {"1,2\n3\n", "line 2: row 2 has 1 entry"},
        {"1,2\n3\n4\n", "line 1"},
        {"1;2\n3\n", "line 2: row 2 has 1 entry"},
        {"2\n1 2\n2 1\n", "line 2: row 2 has 2 entries"},
        {"1,,2\n3,,4\n", "entry (1, 2) is empty"},
        {",2\n2,1\n", "line 1: entry (1, 1) is empty"},
        {",1,2\n1,5,6\n7,6,5\n", "line 1"},
        {"1,2\n,1\n", "line 2: entry (2, 1) is empty"},
        {"\t1\t2\n5\t\t3\n2\t3\t\n", "line"},
        {"x,2\n2,1\n", "line 1: \"x\" is not a number, nor a label"},
        {"x 2\n", "\"x\" is not a number"},
        {"1,x\n2,1\n", "line 1: \"x\" is not a number"},
        {"1,2\nx,1\n", "line 2: \"x\" is not a number"},
        {"1e,2e\n1,2\n2,1\n", "line 1: \"1e\""},
        {"1 2 first row\n3 4\n5 6\n", "line 1: \"first\""},
        {"A = 1 2\n3 4\n5 6\n", "line 1"},
        {"[1 +/- inf] 2\n3 4\n5 6\n", "line 1"},
        {"<1,2\n<2,1\n", "line 1"},
        {"1 2\n2 1\nend\n", "line 3: \"end\""},
        {"nan nan\n1 2\n2 1\n", "line 1: \"nan\" is not finite"},
        {"inf,1\ninf,2\n", "line 1: \"inf\" is not finite"},
        {"a,NA,NA\nb,1,2\n", "line 1: \"NA\" is not finite"},
        {"1,2\n#N/A,1\n2,1\n", "line 2: \"#N/A\" is not finite"},
        {"1,5 %\n2,5 %\n", "\"5 %\" is not a number"},
        {"$1,2\n$2,1\n", "\"$1\" is not a number"},
        {"\u20ac1,2\n\u20ac2,1\n", "line 1"},
        {"1.234,5;2\n2.345,5;1\n", "thousands"},
        {"1.234;2,5\n2,5;1\n", "one decimal mark"},
        {"\"1,234\",2\n2,1\n", "ambiguous"},
        {"1\u00a0234 5\n2\u00a0345 6\n", "thousands"},
        {"1,2;2,1\n", "ambiguous"},
        {"\"1,2\"\n\"2,1\"\n", "ambiguous"},
        {"0,1\n5,2\n2,5\n", "numbers the columns"},
        {"key,a,b\n1,5,2\n2,2,5\n", "numbers the rows"},
        {"2.5 *\n1 2\n2 1\n", "line 1: \"2.5 *\""},
        {"1 ... 2\n2 ... 1\n", "left out"},
        {"PK\x03\x04", "zip"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
    require_bytes_refused("1 2\n\0\n", 6, EB_ERR_INPUT, "binary");
}

/* Width 2 or 4, either byte order, with and without a mark. */
TEST_LOOP(wide_encodings, 8)
{
    static const uint32_t text[] = {0xfeff, '1', ',', '5', ';', 0x2212, '2', '\r',
                                    '\n',   '-', '2', ';', '4', '\r',   '\n'};
    const size_t width = _i & 1 ? 4 : 2;
    unsigned char bytes[sizeof text];
    size_t size = 0;
    for (int k = _i & 2 ? 0 : 1; k < COUNT_OF(text); k++) {
        for (size_t b = 0; b < width; b++) {
            bytes[size++] = (unsigned char)(text[k] >> 8 * (_i & 4 ? width - 1 - b : b));
        }
    }
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_memory(&a, bytes, size, "text", 0, ctx));
    require_matrix(a, CLEAN, "wide text");
    require_bytes_refused(bytes, size - 1, EB_ERR_INPUT, "truncated");
}
