#include "io/io.h"

/* GMP reads the digits, so that the check does not rest on the reader under test. */
static void parse_decimal(fmpq_t out, const char *text)
{
    char *digits = calloc(strlen(text) + 1, 1);
    const size_t length = strcspn(text, "e \n");
    slong tens = text[length] == 'e' ? strtol(text + length + 1, NULL, 10) : 0;
    for (size_t k = 0, kept = 0; k < length; k++) {
        if (text[k] == '.') {
            tens -= (slong)(length - k - 1);
        } else {
            digits[kept++] = text[k];
        }
    }
    fmpz_t integer;
    fmpz_init(integer);
    REQUIRE(fmpz_set_str(integer, digits, 10) == 0, "\"%s\" is no decimal", text);
    fmpq_set_si(out, 10, 1);
    fmpq_pow_si(out, out, tens);
    fmpq_mul_fmpz(out, out, integer);
    fmpz_clear(integer);
    free(digits);
}

/* out = |printed - mid| + rad: how far x reaches from the printed midpoint. */
static void reach(fmpq_t out, const char *printed, const arb_t x)
{
    fmpq_t part;
    fmpq_init(part);
    parse_decimal(out, printed);
    arf_get_fmpq(part, arb_midref(x));
    fmpq_sub(out, out, part);
    fmpq_abs(out, out);
    mag_get_fmpq(part, arb_radref(x));
    fmpq_add(out, out, part);
    fmpq_clear(part);
}

static void require_text(const arb_t x, slong digits, const char *expected)
{
    eb_decimal decimal;
    REQUIRE_OK(eb_decimal_init(&decimal, x, &(eb_accuracy){digits, NULL}, ctx));
    ck_assert_str_eq(decimal.text, expected);
    eb_decimal_clear(&decimal);
}

TEST(balls_and_exact_values_are_spelled_plainly)
{
    arb_t x;
    arb_init(x);
    require_text(x, 5, "0");
    arb_set_si(x, 2147483648);
    require_text(x, 3, "2147483648");
    arb_set_d(x, -0.0625);
    require_text(x, 1, "-0.0625");
    arb_ui_pow_ui(x, 10, 400, 2000);
    require_text(x, 30, "1e+400");
    arb_set_d(x, 0x1p-200);
    require_text(x, 3, "[6.223e-61 +/- 1.53e-66]");
    arb_const_pi(x, 100);
    require_text(x, 5, "[3.14159 +/- 2.66e-6]");
    mag_set_ui_2exp_si(arb_radref(x), 1, -7);
    require_text(x, 30, "[3.142 +/- 0.00822]");
    mag_inf(arb_radref(x));
    require_text(x, 3, "[3.142 +/- inf]");
    arb_indeterminate(x);
    require_text(x, 3, "[0 +/- inf]");
    arb_zero(x);
    mag_set_ui_2exp_si(arb_radref(x), 1, -1);
    require_text(x, 3, "[0 +/- 0.5]");
    arb_one(x);
    arb_mul_2exp_si(x, x, WORD(1) << 50);
    require_text(x, 3, "[0 +/- inf]");
    eb_decimal decimal;
    REQUIRE_STATUS(eb_decimal_init(&decimal, x, &(eb_accuracy){-1, NULL}, ctx), EB_ERR_ARGUMENT);
    eb_decimal_clear(&decimal);
    arb_clear(x);
}

static void random_midpoint(arb_t x, slong range, uint64_t *seed)
{
    const slong word = (slong)ebi_random(seed);
    arb_set_si(x, word >> ebi_random_range(seed, 0, 62) | 1);
    arb_pow_ui(x, x, 3, ebi_random_range(seed, 2, 200));
    arb_get_mid_arb(x, x);
    arb_mul_2exp_si(x, x, ebi_random_range(seed, -range, range) - ARF_EXP(arb_midref(x)));
}

/* Radii go up to a quarter of the goal, which is by turns relative, absolute and not told. */
TEST(a_printed_ball_holds_the_ball_and_meets_the_goal)
{
    uint64_t seed = 2;
    fmpq *q = _fmpq_vec_init(3);
    arb_ptr x = ebi_arb_vec(2);
    mag_t goal;
    mag_init(goal);
    for (int trial = 0; trial < 6000; trial++) {
        const slong digits = ebi_random_range(&seed, 1, 70);
        random_midpoint(x, trial % 2 ? 40 : 3000, &seed);
        arb_ui_pow_ui(x + 1, 10, (ulong)digits, 64);
        arb_div(x + 1, x, x + 1, 64);
        arb_get_mag_lower(goal, x + 1);
        mag_mul_2exp_si(arb_radref(x), goal, trial % 4 ? -2 : -ebi_random_range(&seed, 2, 300));
        if (trial % 5 == 0) {
            mag_zero(arb_radref(x));
        }
        const eb_accuracy ways[] = {{digits, NULL}, {0, goal}, {0, NULL}};
        eb_decimal decimal;
        REQUIRE_OK(eb_decimal_init(&decimal, x, ways + trial % 3, ctx));
        reach(q, decimal.mid, x);
        parse_decimal(q + 1, decimal.rad);
        mag_get_fmpq(q + 2, goal);
        REQUIRE(fmpq_cmp(q, q + 1) <= 0, "%s misses its ball", decimal.text);
        REQUIRE(fmpq_cmp(q + 1, q + 2) <= 0, "%s misses its goal", decimal.text);
        REQUIRE(trial % 3 == 2 || (slong)strlen(decimal.mid) < digits + 45, "%s is too long",
                decimal.mid);
        eb_decimal_clear(&decimal);
    }
    mag_clear(goal);
    _arb_vec_clear(x, 2);
    _fmpq_vec_clear(q, 3);
}

static char *exact_text(const eb_exact *a, const char *comment, unsigned flags)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE_OK(eb_write_exact(stream, "text", a, comment, flags, ctx));
    (void)fclose(stream);
    return text;
}

static void require_round_trip(eb_exact *a)
{
    for (unsigned flags = 0; flags <= EB_WRITE_ARRAY; flags++) {
        char *text = exact_text(a, NULL, flags);
        eb_exact *b = read_text(text, 0);
        REQUIRE(test_exact_equal(a, b), "%.500s\ndoes not read back", text);
        eb_exact_free(b);
        free(text);
    }
    eb_exact_free(a);
}

TEST(exact_matrices_read_back)
{
    for (size_t k = 0; eb_gallery_name(k); k++) {
        for (slong n = 0; n <= 32; n = n ? 32 * n : 1) {
            eb_exact *a = NULL;
            REQUIRE_OK(eb_gallery(&a, eb_gallery_name(k), n, 1, ctx));
            require_round_trip(a);
        }
    }
    require_round_trip(read_text("%%MatrixMarket matrix array complex general\n2 2\n"
                                 "1e-400 0x1p-1100000\n[1 +/- .1] 1\n[1 +/- .3] -1\n-1e30 -1/7\n",
                                 0));
}

TEST(the_layout_follows_the_structure)
{
    eb_exact *sparse = test_exact("0 0 1/3,1; 0 -1/8 0; 1/3,-1 0 0;");
    eb_exact *dense = test_exact("1 200; 3 0;");
    char *text = exact_text(sparse, "two\nlines", 0);
    ck_assert_str_eq(text,
                     "%%MatrixMarket matrix coordinate extended-complex hermitian\n% two\n% lines\n"
                     "3 3 2\n3 1 1/3 -1\n2 2 -0.125 0\n");
    free(text);
    text = exact_text(dense, NULL, 0);
    ck_assert_str_eq(text, "%%MatrixMarket matrix array real general\n2 2\n1\n3\n200\n0\n");
    free(text);
    eb_exact_free(sparse);
    eb_exact_free(dense);
}

TEST(what_other_programs_would_misread_has_the_field_extended)
{
    static const example examples[] = {
        {"1/8 -3e300\n", " real "},
        {"1 1e-400\n", " real "},
        {"1 0.1i\n", " complex "},
        {"1 1/3\n", " extended "},
        {"1 -1e400\n", " extended "},
        {"0 1e-400\n", " extended "},
        {"1 [2 +/- 1]\n", " extended "},
        {"1 0x1p-1100000\n", " extended "},
        {"1 1+1/3i\n", " extended-complex "},
    };
    for (int k = 0; k < COUNT_OF(examples); k++) {
        eb_exact *a = read_text(examples[k].input, 0);
        char *text = exact_text(a, NULL, 0);
        REQUIRE(strstr(text, examples[k].expected), "%s gave %.80s", examples[k].input, text);
        free(text);
        require_round_trip(a);
    }
    /* Release 1.0 wrote all these under "real". */
    require_matrix(
        read_text("%%MatrixMarket matrix array real symmetric\n% radius: 0\n2 2\n1\n1/2\n1/3\n", 0),
        "1 1/2; 1/2 1/3;", "an old file");
}

static char *decimals_text(eb_exact *a, slong digits)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE_OK(eb_write_decimals(stream, "text", a, NULL, digits, ctx));
    (void)fclose(stream);
    eb_exact_free(a);
    return text;
}

TEST(decimals_are_rounded_to_nearest_and_say_so)
{
    static const example examples[] = {
        {"1/3 -2/3 1/8 12345 0.99951 0.9994 1/7000000\n",
         "real general\n% rounded to 3 significant digits; results for this file hold for the "
         "rounded "
         "matrix\n1 7\n0.333\n-0.667\n0.125\n12300\n1\n0.999\n1.43e-7\n"},
        {"[1/3 +/- 0.25]\n", "from values within 0.25 of the true ones"},
        {"%%MatrixMarket matrix array complex general\n1 1\npi -sqrt(2)\n", "\n3.14 -1.41\n"},
        {"1e400\n", " extended "},
    };
    for (int k = 0; k < COUNT_OF(examples); k++) {
        char *text = decimals_text(read_text(examples[k].input, 0), 3);
        REQUIRE(strstr(text, examples[k].expected), "%s gave %s", examples[k].input, text);
        free(text);
    }
}

static char *balls_text(const acb_mat_t a, const eb_accuracy *accuracy)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE_OK(eb_write_balls(stream, "text", a, NULL, accuracy, ctx));
    (void)fclose(stream);
    return text;
}

TEST_LOOP(the_radius_line_bounds_every_entry, 12)
{
    enum { ROWS = 4, COLS = 3, DIGITS = 20 };
    const bool complex = _i % 2;
    uint64_t seed = (uint64_t)_i;
    acb_mat_t a;
    mag_t goal;
    acb_mat_init(a, ROWS, COLS);
    mag_init(goal);
    mag_set_d_lower(goal, 0x1p-22 * 1e-20); /* 10^-DIGITS times the least entry */
    for (slong k = 0; k < (slong)ROWS * COLS << complex; k++) {
        acb_ptr z = acb_mat_entry(a, k % ROWS, k / ROWS % COLS);
        arb_ptr x = k < (slong)ROWS * COLS ? acb_realref(z) : acb_imagref(z);
        random_midpoint(x, 20, &seed);
        if (_i % 3) {
            mag_mul_2exp_si(arb_radref(x), goal, -2);
        }
    }
    char *text = balls_text(a, &(eb_accuracy){0, goal});
    ck_assert(strstr(text, complex ? "array complex general\n" : "array real general\n"));
    fmpq *q = _fmpq_vec_init(4);
    const char *line = strstr(text, "% radius: ");
    parse_decimal(q, line + strlen("% radius: "));
    mag_get_fmpq(q + 1, goal);
    ck_assert_int_le(fmpq_cmp(q, q + 1), 0);
    line = strchr(line, '\n') + 1;
    for (slong k = 0; k < (slong)ROWS * COLS; k++) {
        acb_srcptr z = acb_mat_entry(a, k % ROWS, k / ROWS);
        line = strchr(line, '\n') + 1;
        reach(q + 1, line, acb_realref(z));
        reach(q + 2, complex ? strchr(line, ' ') + 1 : "0", acb_imagref(z));
        fmpq_mul(q + 3, q, q);
        fmpq_submul(q + 3, q + 1, q + 1);
        fmpq_submul(q + 3, q + 2, q + 2);
        REQUIRE(fmpq_sgn(q + 3) >= 0, "entry %ld is past the radius in\n%s", k, text);
    }
    free(text);
    _fmpq_vec_clear(q, 4);
    acb_mat_clear(a);
    mag_clear(goal);
}

TEST(balls_past_the_range_of_doubles_have_the_field_extended)
{
    acb_mat_t a;
    acb_mat_init(a, 1, 1);
    for (slong exponent = -2000; exponent <= 2000; exponent += 1000) {
        acb_one(acb_mat_entry(a, 0, 0));
        acb_mat_scalar_mul_2exp_si(a, a, exponent);
        char *text = balls_text(a, &(eb_accuracy){3, NULL});
        ck_assert(strstr(text, labs(exponent) > 1000 ? " extended " : " real "));
        free(text);
    }
    acb_mat_clear(a);
}

TEST(exact_small_and_unproved_entries_in_one_file)
{
    acb_mat_t a;
    acb_mat_init(a, 2, 1);
    acb_set_d(acb_mat_entry(a, 0, 0), 0.5);
    char *text = balls_text(a, &(eb_accuracy){3, NULL});
    ck_assert_str_eq(text, "%%MatrixMarket matrix array real general\n% radius: 0\n2 1\n0.5\n0\n");
    free(text);
    acb_set_d(acb_mat_entry(a, 1, 0), 0x1p-200);
    text = balls_text(a, &(eb_accuracy){3, NULL});
    ck_assert(strstr(text, "% radius: 1.56e-64\n2 1\n0.5\n6.223e-61\n"));
    free(text);
    mag_inf(arb_radref(acb_realref(acb_mat_entry(a, 0, 0))));
    text = balls_text(a, &(eb_accuracy){3, NULL});
    ck_assert(strstr(text, "% radius: inf\n2 1\n0.5000\n6.223e-61\n"));
    free(text);
    acb_mat_clear(a);
}
