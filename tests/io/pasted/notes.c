/* Nothing with a number in it is left out, and no second reading passed over, without a note. */
#include "io/pasted/pasted.h"

#define M "5 2; 2 7;"

void require_note(const char *input, const char *note)
{
    size_t k = 0;
    while (note && eb_read_note(ctx, k) && !strstr(eb_read_note(ctx, k), note)) {
        k++;
    }
    REQUIRE(!eb_read_note(ctx, k) == !note, "%.200s\nleft the note \"%s\", not \"%s\"", input,
            eb_read_note(ctx, 0) ? eb_read_note(ctx, 0) : "", note ? note : "");
}

void require_readings(const reading *readings, int count)
{
    for (const reading *r = readings; r < readings + count; r++) {
        eb_exact *a = read_text(r->input, 0);
        require_note(r->input, r->note);
        require_matrix(a, r->expected, r->input);
    }
}

TEST(what_is_left_out_is_noted_if_it_holds_a_number)
{
    static const reading readings[] = {
        {"Run 5 of 7\n5 2\n2 7\n", M, "text: line 1: \"Run 5 of 7\" is left out"},
        {"Title\nn=2\nseed=4\n5 2\n2 7\n", M, "line 2: 2 lines that hold numbers"},
        {"weights 1 2\n[5 2; 2 7]", M, "\"weights 1 2\" is left out"},
        {"run 3 = [5 2; 2 7]", M, "as the name of the matrix"},
        {",0,1\n0,5,2\n1,2,7\n", M, "\",0,1\" is left out"},
        {",a,b\n10,5,2\n20,2,7\n", M, "line 2: the first column, with \"10\", is left out"},
        {"id,a,b\n1,5,2\n2,2,7\n", M, "the first column"},
        {"a,5,2\nt=0.5,2,7\n", M, "line 2: the first column, with \"t=0.5\""},
        {"Stiffness\nV1,V2\n5,2\n2,7\n", M, NULL},
        {"# run 5\nrow1,5,2\nrow2,2,7 % of 9\n", M, NULL},
        {"A1 = [5 2; 2 7]", M, NULL},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(of_two_readings_the_one_taken_is_noted)
{
    static const reading readings[] = {
        {"pi,e\n5,2\n2,7\n", M, "is read as a header"},
        {"pi,5,2\ne,2,7\n", M, "is read as labels"},
        {"pi,e\n5,sqrt(4)\n2,7\n", M, "is read as a header"},
        {"5 2 // 3\n2 7\n", M, "line 1: \"// 3\" is read as a comment"},
        {"5 2!/2\n2 7\n", M, "\"!/2\" is read as a comment"},
        {"[5 4 // 2;\n2 7]", M, "\"4 // 2\" is read as a fraction"},
        {"[10 // 2 2\n2 7]", M, "as a fraction"},
        {"5 3-1\n2 7\n", M, "\"3-1\" is read as arithmetic"},
        {"0.5+001 sqrt(4)\n2 7\n", M, "Fortran"},
        {"5 \u22c5\n\u22c5 7\n", "5 0; 0 7;", "as a zero"},
        {"[5, 2,\n 2, 7]", M, "each line is read as a row"},
        {"{{5, 2}, {2, 7}} // Inverse", M, "is not applied"},
        {"x y\n0 3 0\n1 0 4\n2 0 0\n", "0 3 0; 1 0 4; 2 0 0;", "may label the rows"},
        {"k,x\n10,5\n30,2\n", "10 5; 30 2;", "may label the rows"},
        {"E-1,E-2\n5,2\n2,7\n", M, "is left out"},
        {"array([5, 2,\n       2, 7])", "5 2 2 7;", "read as one list"},
        {"0,1,2\n5,2,0\n2,7,0\n", "0 1 2; 5 2 0; 2 7 0;", "may number the columns"},
        {"0\n0.5\n", "0; 1/2;", "may number the columns"},
        {",,x,y\na,0,5,2\nb,1,2,7\n", "0 5 2; 1 2 7;", "has no name"},
        {",a,a\n,0,1\nx,5,2\n", "0 1; 5 2;", "has no label"},
        {"sqrt(4) sqrt(9)\n5 2\n2 7\n", "2 3; 5 2; 2 7;", "not as a header"},
        {"sqrt(4),5,2\nsqrt(9),2,7\n", "2 5 2; 3 2 7;", "not as labels"},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(literals_and_comments_keep_their_meaning)
{
    static const reading readings[] = {
        {"1.5-001 1/2j\n7//2 1\n", "3/20 0,1/2; 7/2 1;", NULL},
        {"2 -3i\n3i 2\n", "2 0,-3; 0,3 2;", NULL},
        {"1.0000 -10.0000i\n10.0000i 1.0000\n", "1 0,-10; 0,10 1;", NULL},
        {"1.0000 -2.0000i\n", "1 0,-2;", NULL},
        {"number(1),number(2)\n5,2\n2,7\n", M, "is left out"},
        {"[2 -3i; 3i 2]", "2 0,-3; 0,3 2;", NULL},
        {"[1.5 -2.5j]", "3/2 0,-5/2;", NULL},
        {"{{5 2}, {2 7}}", M, NULL},
        {"5 2! first\n2 7!second\n", M, NULL},
        {"[5 2 // first row\n 2 7] // MatrixForm", M, NULL},
        {"[[5, 2], # a \\\n [2, 7]]", M, NULL},
        {"[5 2;; 2 7]", M, NULL},
        {"x,log(2)\n5,2\n2,7\n", M, "is left out"},
        {",1-2,3-4\n1-2,5,2\n3-4,2,7\n", M, "is left out"},
        {",a,b\n2020-01-01,5,2\n2020-01-02,2,7\n", M, "labels"},
        {"My matrix\n0 1 2\n1 0 3\n2 3 0\n", "0 1 2; 1 0 3; 2 3 0;", NULL},
        {"E e- pi\n-5 2 7\n", "-5 2 7;", NULL},
        {"a,b\n1,2\n2,1\n", "1 2; 2 1;", NULL},
        {"array([5,\n 2,\n 7])", "5; 2; 7;", NULL},
        {"  0  1\n  1  2 #c\n", "0 1; 1 2;", NULL},
        {"log(2) log(3)\nx 5 2\ny 2 7\n", M, "is left out"},
        {"  A\nStiffness\n5 2\n2 7\n", M, NULL},
        {"E-1 E-2\n5 2\n2 7\n", M, "is left out"},
        {"0 1\n1 0\n", "0 1; 1 0;", NULL},
        {"  X\n0 1\n1 0\n", "0 1; 1 0;", "may label the rows"},
        {"Column 2\n5 2 7\n", "5 2 7;", "is left out"},
        {"2x2 block matrix\n5\n", "5;", "is left out"},
    };
    require_readings(readings, COUNT_OF(readings));
}

TEST(notes_are_those_of_the_latest_read)
{
    eb_exact_free(read_text("Run 5\n1 2 3\n", 0));
    ck_assert_ptr_nonnull(eb_read_note(ctx, 0));
    ck_assert_ptr_null(eb_read_note(ctx, 1));
    eb_exact *a = NULL;
    REQUIRE_STATUS(eb_read_memory(&a, "Run 5\n1 2 3\n1 2 x", 17, "text", 0, ctx), EB_ERR_INPUT);
    ck_assert_ptr_null(eb_read_note(ctx, 0));
}
