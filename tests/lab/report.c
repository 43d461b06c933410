#include "cli/shell.h"

static void need_gnuplot(void)
{
    if (run("command -v gnuplot") != 0) {
        test_skip("gnuplot is not installed");
    }
}

TEST(names_stay_text)
{
    need_gnuplot();
    static const char name[] = "=1,\"<b>&'`x`@y_^\n\xffLABTEXT0é";
    setenv("NAME", name, 1);
    EXPECT(0, "echo '[2 1; 1 3]' >\"$NAME\"; eigball-lab sweep qr --matrix \"$NAME\" --out cells");
    ck_assert_int_eq(count_lines(out), 4);
    REQUIRE_IN(out, "\nqr,\"file:=1,\"\"<b>&'`x`@y_^\\x0a\\xffLABTEXT0é\",2,24,");
    EXPECT(0, "eigball-lab merge cells | cmp - cells");

    static const char escaped[] = "file:=1,&#34;&#60;b&#62;&#38;&#39;`x`@y_^\\x0a\\xffLABTEXT0é<";
    EXPECT(0, "eigball-lab plot cells");
    REQUIRE_IN(out, escaped);
    EXPECT(0, "eigball-lab plot cells --y flops --out page.html; cat page.html");
    REQUIRE_IN(strstr(out, "<h1>"), "&#60;b&#62;");
    REQUIRE_IN(strstr(out, "<svg"), escaped);
    ck_assert_ptr_null(strstr(out, "<b>"));
}

TEST(a_plot_reaches_below_the_doubles)
{
    need_gnuplot();
    EXPECT(0, "eigball-lab sweep qr --n 3,4 --bits 2000:4000:1000 | eigball-lab plot -");
    REQUIRE_IN(out, ">-1000<");
    REQUIRE_IN(out, ">n = 4<");
}

/* At two bits, 3 x 3 has the error 1/9. An axis spans a factor of 4 about a lone value, so one of
 * its labels tells the value. */
TEST_LOOP(each_axis_shows_its_column, 3)
{
    need_gnuplot();
    static const char *const axes[][2] = {
        {"error", ">-1<"}, {"loss", ">0.25<"}, {"used_bits", ">4<"}};
    EXPECT(0, "echo 3 | eigball-lab sweep multiply --matrix - --bits 2 | eigball-lab plot - --y %s",
           axes[_i][0]);
    REQUIRE_IN(out, axes[_i][1]);
}

TEST(a_report_has_verdicts_plots_and_its_cells)
{
    need_gnuplot();
    static const char claims[] = "eigball-lab claims --only product-cost,gap-rounds --out a/b";
    EXPECT(1, "mkdir bin; ln -s \"$(command -v eigball-lab)\" bin; PATH=bin %s", claims);
    REQUIRE_IN(err, "plots need gnuplot");
    EXPECT(0, "cp a/b/cells.csv cells; test -s a/b/report.html && %s && cmp cells a/b/cells.csv",
           claims);
    REQUIRE_IN(out, "gap-rounds        consistent");
    /* The classical product is cubic, so it does break Strassen's bound. */
    EXPECT(0, "cat a/b/claims.csv; test -s a/b/plots/gap-rounds.svg");
    REQUIRE_IN(out, ",classical,control,inconsistent,");
    ck_assert_ptr_null(strstr(out, "product-cost,inconsistent"));
    EXPECT(0, "grep -c '<svg' a/b/report.html; ! grep -E '<script|src=|LABTEXT' a/b/report.html");
    ck_assert_str_eq(out, "3\n"); /* the runs of gap-rounds are timed too */
}

TEST(the_cubic_evaluation_fails_the_claim_on_bini_pan)
{
    EXPECT(0, "eigball-lab claims --only bini-pan-n,product-error --out d; cat d/claims.csv");
    REQUIRE_IN(out, ",remainder trees,claim,consistent,");
    REQUIRE_IN(out, ",Horner's rule,control,inconsistent,");
    REQUIRE_IN(out, "; worst on random-definite\n");
}

TEST(the_docs_have_every_command_option_and_kernel)
{
    EXPECT(0, "eigball-lab --manual | tr -d '\\\\' | sed -n '/^.SH COMMANDS/,/^.SH OPTIONS/"
              "s/^fBeigball-lab &\\([a-z]*\\).*/\\1/p; s/^&\\(--[a-z-]*\\)$/\\1/p;"
              "/^.SH KERNELS/,/^.SH ENV/s/^fB&\\(.*\\)fR/\\1/p' | while read -r word; do "
              "echo \"$word\"; grep -q -e \"\\`$word[ \\`]\" \"$SOURCE/docs/lab.md\" ||"
              "echo \"$word\" >&2; done");
    ck_assert_int_gt(count_lines(out), 50);
    ck_assert_str_eq(err, "");
}
