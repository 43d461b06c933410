#include "expression/entry.h"

#include "matrix/computed.h"

static eb_exact *formula(slong n, const char *text)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_formula(&a, n, n, text, ctx));
    return a;
}

/* Entry (row, col) of A, which is freed, is that of the text, to `bits` bits. */
static void require_entry(eb_exact *a, slong row, slong col, const char *text, slong bits)
{
    eb_exact *expected = NULL;
    acb_ptr balls = _acb_vec_init(2);
    REQUIRE_OK(read_entry(&expected, text));
    evaluate_entry(balls, a, row, col, 300);
    evaluate_entry(balls + 1, expected, 0, 0, 900);
    REQUIRE(acb_contains(balls, balls + 1), "the entry is not %s", text);
    ck_assert_int_ge(acb_rel_accuracy_bits(balls), bits);
    _acb_vec_clear(balls, 2);
    eb_exact_free(expected);
    eb_exact_free(a);
}

TEST(i_is_the_row_and_a_rational_formula_is_the_gallerys_matrix)
{
    eb_exact *a = formula(30, "2*gamma(2*(i+j-1))");
    eb_exact *moments = NULL;
    REQUIRE_OK(eb_gallery(&moments, "moment:2", 30, 0, ctx));
    ck_assert(!eb_exact_is_computed(a) && test_exact_equal(a, moments));
    eb_exact_free(a);
    eb_exact_free(moments);
    require_entry(formula(4, "sqrt(i) + I*j^i"), 2, 1, "sqrt(3) + 8I", 298);
}

TEST(equal_forms_are_evaluated_once)
{
    eb_exact *a = formula(20, "gamma((i+j)/41)");
    ck_assert_int_eq(a->computed->count, 39);
    eb_exact_free(a);
}

static const struct {
    const char *formula;
    bool proved;
} mirrors[] = {{"sqrt(i+1/2)*sqrt(j+1/2)", true},
               {"if(i==j, 1, sin(i-j)/(i-j))", true},
               {"exp(-(sqrt(i)-sqrt(j))^2)", true},
               {"exp(I*pi*(i-j)/7) + sqrt(2)", true},
               {"2^(I*(i-j))", true},
               {"I*(log(i+1)-log(j+1))", true},
               {"log(i+1)+log(j+1) if i<j else log((i+1)*(j+1))", false},
               {"exp(I*(i+j))*(i!=j)", false},
               {"exp(I*(i-j))*(i+1/3)", false},
               {"sqrt(-2)*(i!=j)", false},
               {"(-2)^(1/3)*(i!=j)", false},
               {"exp(2I)*exp(-I)^2*(i==j)", false}};

TEST_LOOP(mirrors_are_proved_by_their_form_or_not_at_all, COUNT_OF(mirrors))
{
    eb_exact *a = formula(5, mirrors[_i].formula);
    slong row = -1;
    slong col = -1;
    ck_assert(eb_exact_is_computed(a));
    ck_assert(eb_exact_mirrors_are_proved(&row, &col, a) == mirrors[_i].proved);
    ck_assert(mirrors[_i].proved || (row >= col && col >= 0));
    eb_exact *mended = NULL;
    REQUIRE_OK(eb_exact_symmetrize(&mended, a, ctx));
    REQUIRE_OK(eb_exact_check_hermitian(mended, ctx));
    ck_assert(eb_exact_mirrors_are_proved(NULL, NULL, mended));
    eb_exact_free(mended);
    eb_exact_free(a);
}

TEST(symmetrize_keeps_entries_computed)
{
    eb_exact *a = formula(3, "sqrt(i+2*j) + I*pi*i");
    for (slong k = 0; k < 2; k++) {
        eb_exact *mended = NULL;
        REQUIRE_OK(eb_exact_symmetrize(&mended, a, ctx));
        require_entry(mended, 1, k, k ? "sqrt(6)" : "(2 + sqrt(5) + I*pi)/2", 298);
    }
    eb_exact_free(a);
}

TEST_LOOP(computed_exact_and_ball_entries_at_one_position_add_up, 2)
{
    eb_builder *builder = NULL;
    mag_t radius;
    mag_init(radius);
    mag_set_ui_2exp_si(radius, (ulong)_i, -200);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 300));
    REQUIRE_OK(eb_builder_new(&builder, 2, 2, ctx));
    REQUIRE_OK(eb_builder_add_expression(builder, 1, 0, "pi", ctx));
    REQUIRE_OK(eb_builder_add(builder, 1, 0, &(fmpq){1, 3}, NULL, radius, ctx));
    REQUIRE_OK(eb_builder_add_expression(builder, 1, 0, "-sqrt(2)", ctx));
    REQUIRE_STATUS(eb_builder_add_expression(builder, 2, 0, "pi", ctx), EB_ERR_INPUT);
    eb_exact *a = eb_builder_finish(builder);
    ck_assert(ebi_exact_has_given_radii(a) == _i);
    require_entry(a, 1, 0, _i ? "pi + 1/3 - sqrt(2) + 2^-200" : "pi + 1/3 - sqrt(2)",
                  _i ? 190 : 298);
}

TEST(a_kernels_copy_has_its_own_precision)
{
    eb_exact *a = formula(2, "sqrt(2) * (abs(i-j) < 2)");
    eb_mat dense = ebi_mat_new(2, 2, EB_REAL, 500);
    eb_band band;
    MPFR_DECL_INIT(root, 500);
    mpfr_sqrt_ui(root, 2, MPFR_RNDN);
    REQUIRE_OK(eb_band_init(&band, 2, 1, EB_REAL, 500, ctx));
    REQUIRE_OK(eb_mat_set_exact(&dense, a, ctx));
    ck_assert(mpfr_equal_p(eb_mat_re(&dense, 1, 0), root));
    REQUIRE_OK(eb_band_set_exact(&band, a, ctx));
    ck_assert(mpfr_equal_p(eb_mat_re(&band.lower, 1, 0), root));
    eb_exact_free(a);
    a = formula(2, "sqrt(2)*sqrt(3) == sqrt(6)");
    REQUIRE_STATUS(eb_mat_set_exact(&dense, a, ctx), EB_NOT_REACHED);
    eb_band_clear(&band);
    eb_mat_clear(&dense);
    eb_exact_free(a);
}

typedef struct {
    slong fails_above, upper_calls;
} record;

/* 1/3 on the diagonal, and exp(i (row - col)) beside it, which takes twice the bits that it gives.
 */
static eb_entry_kind wave(acb_t ball, fmpq_t re, fmpq_t im, slong row, slong col, slong bits,
                          void *user)
{
    record *r = user;
    r->upper_calls += row < col;
    if (row == col) {
        fmpq_set_si(re, 1, 3);
        fmpq_zero(im);
        return EB_ENTRY_EXACT;
    }
    acb_set_si_si(ball, 0, row - col);
    acb_exp(ball, ball, bits / 2);
    return bits > r->fails_above ? EB_ENTRY_FAILED : EB_ENTRY_BALL;
}

TEST_LOOP(a_function_is_asked_for_the_bits_that_it_needs, 2)
{
    record r = {WORD_MAX, 0};
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_function(&a, 3, 3, wave, &r, _i ? EB_FUNCTION_HERMITIAN : 0, ctx));
    ck_assert(eb_exact_mirrors_are_proved(NULL, NULL, a) == _i);
    mag_t radius;
    mag_init(radius);
    eb_exact_get(NULL, NULL, radius, a, 1, 1);
    ck_assert(mag_is_zero(radius));
    require_entry(a, 0, 2, "exp(-2I)", 298);
    ck_assert((r.upper_calls == 0) == _i);
}

TEST(a_function_that_fails_ends_the_call_that_asked)
{
    record r = {0, 0};
    eb_exact *a = NULL;
    arb_ptr values = _arb_vec_init(3);
    REQUIRE_STATUS(eb_exact_from_function(&a, 3, 3, wave, &r, 0, ctx), EB_ERR_INPUT);
    r.fails_above = 300;
    REQUIRE_OK(eb_exact_from_function(&a, 3, 3, wave, &r, 0, ctx));
    REQUIRE_STATUS(eb_eigvals(values, a, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("entry (2, 1) is unknown: its function failed");
    _arb_vec_clear(values, 3);
    eb_exact_free(a);
}
