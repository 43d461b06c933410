/* Printed balls. */
#include "certify/sharp/sharp.h"
#include "io/number/print.h"

TEST(the_error_of_a_rounded_midpoint_is_rounded_up)
{
    uint64_t seed = 1;
    EBI_ARBS(x, printed);
    EBI_MAGS(tolerance);
    OWNED(ebi_rounder_clear) ebi_rounder rounder;
    ebi_rounder_init(&rounder);
    for (int round = 0; round < 500; round++) {
        OWNED(eb_mat_clear) eb_mat number = test_random_mat(1, 1, EB_REAL, 100, &seed);
        ebi_arb_set_mpfr(x, number.re);
        mag_set_ui_2exp_si(tolerance, 1, -(round % 40));
        ebi_text text = {0};
        ebi_print_rounded(&text, arb_radref(x), arb_midref(x), tolerance, &rounder);
        REQUIRE(arb_set_str(printed, text.data, 300) == 0 && arb_contains(x, printed), "%s",
                text.data);
        flint_free(text.data);
    }
}

/* The radius that a file gives to the entry whose two parts are that ball. */
static double written_radius(const char *part, double absolute)
{
    ENCLOSURE(e, 0, part);
    acb_mat_t a;
    acb_mat_init(a, 1, 1);
    acb_set_arb_arb(acb_mat_entry(a, 0, 0), e.values, e.values);
    EBI_MAGS(allowed);
    mag_set_d(allowed, absolute);
    char text[200] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    REQUIRE_OK(eb_write_balls(stream, "A", a, NULL, &(eb_accuracy){0, allowed}, ctx));
    ck_assert_int_eq(fclose(stream), 0);
    acb_mat_clear(a);
    const char *line = strstr(text, "radius: ");
    return line ? strtod(line + strlen("radius: "), NULL) : 0;
}

TEST(the_radius_line_covers_both_parts_at_once)
{
    ck_assert_double_ge(written_radius("[0 +/- 1]", 0), sqrt(2));
    /* Both parts are rounded to 0, in steps of 0.1. */
    ck_assert_double_ge(written_radius("0.04999", 4 * 0.0502), sqrt(2) * 0.04999);
}
