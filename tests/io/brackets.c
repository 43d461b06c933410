#include "io/io.h"

#define REAL "1 -2; 3 1/2;"
#define COMPLEX "1 2,-3; 2,3 4;"

TEST(pasted_matrices)
{
    static const example examples[] = {
        {"[[1,-2],[3,0.5]]", REAL},
        {"{{1, -2}, {3, 1/2}}", REAL},
        {"```\n[[1,-2],[3,0.5]]\n```\n", REAL},
        {"[1 -2; 3 .5]", REAL},
        {"[1, -2;\n 3, .5;];\n", REAL},
        {"A = [ % first\n 1 ...\n -2\n 3 .5\n]", REAL},
        {"[[ 1.  -2. ]\n [ 3.   0.5]]\n", REAL},
        {"import numpy as np\nA = np.array([[1,\n -2], # top\n [3, .5],], dtype=float)", REAL},
        {"Matrix([\n[1, -2],\n[3, 1/2]])", REAL},
        {"[(1, -2), (3, .5)]", REAL},
        {"((1, -2), (3, .5))", REAL},
        {"[\n  [\"1\", \"-2\"],\n  [\"3\", \"1/2\"]\n]", REAL},
        {"[1 -2]\n[3 1/2]\n", REAL},
        {"[[1 +/- 0], -2; 3, .5]", REAL},
        {"[[[1 +/- 0], -2], [3, .5]]", REAL},
        {"[1, 2-3i; 2+3i, 4]", COMPLEX},
        {"[1 2 - 3im; 2 + 3im 4]", COMPLEX},
        {"[[(1+0j), (2-3j)], [(2+3j), 4]]", COMPLEX},
        {"[(1+0j) (2-3j); (2+3j) 4]", COMPLEX},
        {"[[1. +0.j 2. -3.j]\n [2. +3.j 4. +0.j]]", COMPLEX},
        {"{{1, 2 - 3 I}, {2 + 3*I, 4}}", COMPLEX},
        {"[1 -2i; 2i 1]", "1 0,-2; 0,2 1;"},
        {"[[1 -2j] [2j 1]]", "1 0,-2; 0,2 1;"},
        {"[1, 2, 3]", "1 2 3;"},
        {"[[5]]", "5;"},
    };
    require_read(examples, COUNT_OF(examples));
    eb_exact *empty = read_text("[]", 0);
    ck_assert(empty->rows == 0 && empty->cols == 0);
    eb_exact_free(empty);
}

TEST(faults_in_brackets)
{
    static const example examples[] = {
        {"[[1,2],\n[2]]", "line 2: row 2 has 1 entry"},
        {"[1 2\n2 1 3]", "line 2: row 2 has 3 entries"},
        {"[[1,2],[2,1]", "truncated"},
        {"[1 2; 2", "truncated"},
        {"[[1,2},[2,1]]", "\"}\" is out of place"},
        {"[1,,2]", "\",\" is out of place"},
        {"[[1;2]]", "\";\" is out of place"},
        {"[[[1]]]", "two levels"},
        {"[1,[2]]", "two levels"},
        {"[[1],2]", "a row in brackets"},
        {"[[1,\nnan]]", "line 2: \"nan\" is not finite"},
        {"[[1,2x]]", "\"2x\" is not a number"},
        {"[1 - ]", "not a number"},
        {"[1,5 2,5; 2,5 1,5]", "ambiguous"},
        {"[[1, ..., 2]]", "left out"},
        {"[1 2; 3 4]'", "follows the matrix"},
        {"[1 2; 3 4]/2", "follows the matrix"},
        {"[[1]]\n[[2]]", "line 2"},
        {"2*[1 2; 3 4]", "line 1"},
        {"inv([1 2; 3 4])", "line 1"},
        {"inv([1,2\n3,4])", "line"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_INPUT);
}
