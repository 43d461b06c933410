#include "expression/entry.h"

#include "io/expression/expression.h"

static const struct {
    const char *formula;
    eb_status status;
    const char *cause;
} refused[] = {{"9^9^9^9", EB_ERR_LIMIT, "a power is past the limit of 2^4194304"},
               {"gamma(10^100)", EB_ERR_LIMIT, "gamma an argument past the limit"},
               {"(10^7)!", EB_ERR_LIMIT, "gamma is past the limit"},
               {"exp(exp(exp(9)))", EB_ERR_LIMIT, "exp an argument past the limit"},
               {"zeta(1/2 + 10^20*I)", EB_ERR_LIMIT, "zeta an argument past the limit"},
               {"besselj(10^9, 10^9)", EB_ERR_LIMIT, "besselj an argument past the limit"},
               {"1e9999999", EB_ERR_LIMIT, "has an exponent past the limit"},
               {"1/0", EB_ERR_INPUT, "entry (1, 1) divides by zero"},
               {"1/(i-2*j)", EB_ERR_INPUT, "entry (2, 1) divides by zero"},
               {"0^-1", EB_ERR_INPUT, "divides by zero"},
               {"log(0)", EB_ERR_INPUT, "takes log at a pole"},
               {"gamma(-3)", EB_ERR_INPUT, "takes gamma at a pole"},
               {"tan(pi/2)", EB_ERR_INPUT, "takes tan at a pole"},
               {"zeta(1)", EB_ERR_INPUT, "takes zeta at a pole"},
               {"0/(sqrt(2)*sqrt(3)-sqrt(6))", EB_ERR_INPUT, "is not proved finite"},
               {"0*atanh(1)", EB_ERR_INPUT, "atanh has no finite enclosure"},
               {"max(I, 1)", EB_ERR_INPUT, "needs real numbers"},
               {"exp(I) > 0", EB_ERR_INPUT, "needs real numbers"},
               {"floor(exp(I)*exp(-I)/2)", EB_ERR_INPUT, "proved real"},
               {"gcd(pi, 2)", EB_ERR_INPUT, "rational numbers for gcd"},
               {"", EB_ERR_INPUT, "ends where a number or a name should follow"},
               {"(1+2", EB_ERR_INPUT, "ends where \")\" should follow"},
               {"1 2", EB_ERR_INPUT, "needs an operator at \"2\""},
               {"x+1", EB_ERR_INPUT, "\"x\", which is no known name"},
               {"sinc(1)", EB_ERR_INPUT, "no known function"},
               {"gamma", EB_ERR_INPUT, "needs its arguments"},
               {"sqrt(1, 2)", EB_ERR_INPUT, "does not take that many"},
               {"1j", EB_ERR_INPUT, "two ways"},
               {"1/2pi", EB_ERR_INPUT, "two ways"},
               {"2^2pi", EB_ERR_INPUT, "two ways"},
               {"(i+j)//2", EB_ERR_INPUT, "two ways"},
               {"1 < i < 3", EB_ERR_INPUT, "two ways"},
               {"5!!", EB_ERR_INPUT, "two ways"},
               {"log(8, 2)", EB_ERR_INPUT, "whose base is"}};

TEST_LOOP(a_bad_formula_is_refused_with_its_cause, COUNT_OF(refused))
{
    eb_exact *a = NULL;
    REQUIRE_STATUS(eb_exact_from_formula(&a, 2, 2, refused[_i].formula, ctx), refused[_i].status);
    REQUIRE_MESSAGE(refused[_i].cause);
    ck_assert_ptr_null(a);
}

static eb_status read_repeated(const char *before, const char *after, int count)
{
    char *text = calloc((size_t)count * (strlen(before) + strlen(after)) + sizeof "pi", 1);
    char *end = text;
    for (int k = 0; k <= 2 * count; k++) {
        end = stpcpy(end, k < count ? before : k == count ? "pi" : after);
    }
    eb_exact *a = NULL;
    const eb_status status = read_entry(&a, text);
    eb_exact_free(a);
    free(text);
    return status;
}

TEST(depth_and_size_end_at_their_stated_limits)
{
    REQUIRE_OK(read_repeated("sin(", ")", EB_MAX_EXPRESSION_DEPTH));
    REQUIRE_STATUS(read_repeated("sin(", ")", EB_MAX_EXPRESSION_DEPTH + 1), EB_ERR_LIMIT);
    REQUIRE_STATUS(read_repeated("-", "", 100000), EB_ERR_LIMIT);
    REQUIRE_STATUS(read_repeated("1^", "", 100000), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("nested past the limit");
    REQUIRE_OK(read_repeated("", "+1", EB_MAX_EXPRESSION_SIZE / 2 - 1));
    REQUIRE_STATUS(read_repeated("", "+1", EB_MAX_EXPRESSION_SIZE / 2), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("numbers and operations");
}

/* Each of these uses its argument twice. */
TEST(nested_definitions_take_linear_work)
{
    REQUIRE_OK(read_repeated("cot(1+", ")", 60));
    REQUIRE_OK(read_repeated("mod(", ", 2)", 60));
}

TEST(a_large_formula_is_refused_before_an_entry_is_evaluated)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1000000000));
    REQUIRE_STATUS(eb_exact_from_formula(&a, 100000, 100000, "1/0", ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("MB of memory");
    /* Here the lengths of the entries decide, and the first one has no value. */
    REQUIRE_STATUS(eb_exact_from_formula(&a, 2000, 2000, "gamma(i+j-2)", ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("MB of memory");
}

static const struct {
    const char *text;
    unsigned syntax;
    int length; /* -1 for none */
} spans[] = {{"pi - 1 2", 0, 6},
             {"pi -1", 0, 2},
             {"pi -1", EBI_EXPRESSION_SPACES, 5},
             {"2 pi", 0, 1},
             {"2 Sqrt[2], 1", EBI_EXPRESSION_SPACES, 9},
             {"besselj(0, 1),2", 0, 13},
             {"sqrt(2) % note", 0, 7},
             {"sqrt(2) // note", 0, 7},
             {"sqrt(2)\t+ 1", EBI_EXPRESSION_SPACES, 7},
             {"sqrt(2) +\n1", EBI_EXPRESSION_SPACES | EBI_EXPRESSION_LINES, 11},
             {"(5)", 0, -1},
             {"name", 0, -1}};

TEST_LOOP(an_entry_of_a_file_ends_where_its_surroundings_say, COUNT_OF(spans))
{
    ebi_number x;
    ebi_number_init(&x, 0);
    const char *end = ebi_scan_expression(&x, spans[_i].text, NULL, spans[_i].syntax);
    ck_assert_int_eq(end ? end - spans[_i].text : -1, spans[_i].length);
    ck_assert_int_eq(x.status, EB_OK);
    ebi_number_clear(&x);
}
