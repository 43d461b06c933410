#include "cli/shell.h"

TEST(a_formula_stands_for_a_for_b_and_for_offered_pairs)
{
    EXPECT(0, "eigball eigvals 'formula:100:2*gamma(2*(i+j-1))' --lowest 1 --digits 15");
    require_digits(0, "0.2739730482242114 +/- 1e-16", 15);
    EXPECT(0, "eigball eigvals 'formula:2:sqrt(8)*(i!=j)' --pencil 'formula:2:sqrt(2)*(i==j)'");
    require_digits(0, "-2", 30);
    ck_assert_str_eq(err, "");
    EXPECT(0, "eigball verify formula:1:pi --values formula:1:22/7 --vectors formula:1:e");
    REQUIRE_IN(out, "1.27e-03");
    EXPECT(0, "eigball eigvals 'formula:2:pi*i*(i!=j)' --symmetrize --digits 40");
    require_digits(1, "4.71238898038468985769396507491925432629575409906 +/- 1e-46", 40);
}

TEST(what_cannot_be_proved_of_a_formula_is_said)
{
    EXPECT(0, "eigball eigvals 'formula:2:if(i<j, sqrt(8), 2*sqrt(2))*(i!=j)'");
    REQUIRE_IN(err, "entry (2, 1) is not proved to match its mirror");
    EXPECT(3, "eigball eigvals formula:2:pi");
    REQUIRE_IN(err, "computed entries; --eps");
    EXPECT(0, "eigball eigvals formula:2:pi --eps 1e-30");
}

TEST(a_bad_formula_gets_its_exit_status)
{
    EXPECT(2, "eigball eigvals formula:i+j");
    REQUIRE_IN(err, "formula:N:EXPR");
    EXPECT(1, "eigball eigvals formula:2:1/0");
    EXPECT(4, "eigball eigvals 'formula:2:9^9^9^9'");
    EXPECT(4, "eigball eigvals formula:99999999999999999999999:1");
    EXPECT(4, "eigball eigvals formula:100000:pi --max-memory 1G");
}
