/* The drivers for inverses and factors. */
#include "support/problems.h"

TEST_LOOP(inverses_hold_the_exact_entries, TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i);
    const slong n = 1 + _i % 7;
    eb_exact *u = test_unitary(n, setting.field, &setting.seed);
    eb_exact *v = test_unitary(n, setting.field, &setting.seed);
    eb_exact *a = test_sandwich(u, test_diagonal(n, n, "1/1000 -2 3 1 1 7/3 5;"), v);
    a = test_input(a, &setting);
    acb_mat_t out;
    mag_t radius;
    acb_mat_init(out, n, n);
    mag_init(radius);
    REQUIRE_OK(eb_inverse(out, a, setting.route, ctx));
    ck_assert(test_holds_matrix(
        out, test_sandwich(v, test_diagonal(n, n, "1000 -1/2 1/3 1 1 3/7 1/5;"), u)));
    test_largest_radius(radius, out);
    ck_assert(test_meets_goal(radius, 10));
    ck_assert_str_eq(eb_ctx_used_method(ctx), setting.paper ? "reduction" : "lu");
    mag_clear(radius);
    acb_mat_clear(out);
    eb_exact_free(a);
    eb_exact_free(u);
    eb_exact_free(v);
}

TEST_LOOP(inverse_of_hilbert_at_any_precision, 2)
{
    const eb_route route = _i ? EB_ROUTE_PAPER : EB_ROUTE_DIRECT;
    fmpq_mat_t h, inverse;
    fmpq_mat_init(h, 9, 9);
    fmpq_mat_init(inverse, 9, 9);
    fmpq_mat_hilbert_matrix(h);
    fmpq_mat_inv(inverse, h);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_fmpq_mat(&a, h, NULL, ctx));
    acb_mat_t out;
    acb_mat_init(out, 9, 9);
    for (slong bits = 2; bits < 100; bits += 1 + bits / 2) {
        REQUIRE_OK(eb_ctx_set_goal_bits(ctx, bits));
        const eb_status status = eb_inverse(out, a, route, ctx);
        ck_assert(status == EB_OK || (status == EB_NOT_REACHED && bits < 50));
        ck_assert(acb_mat_contains_fmpq_mat(out, inverse));
        eb_exact *balls = test_blurred(a, -bits);
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 30));
        REQUIRE_STATUS(eb_inverse(out, balls, route, ctx), EB_NOT_REACHED);
        ck_assert(acb_mat_contains_fmpq_mat(out, inverse) && (bits < 50 || acb_mat_is_finite(out)));
        eb_exact_free(balls);
    }
    acb_mat_clear(out);
    eb_exact_free(a);
    fmpq_mat_clear(h);
    fmpq_mat_clear(inverse);
}

TEST(inverse_refuses_what_has_none)
{
    eb_exact *singular = test_exact("1/3 0,1/7; 0,-1/7 3/49;");
    eb_exact *wide = test_exact("1 2;");
    acb_mat_t out;
    acb_mat_init(out, 2, 2);
    REQUIRE_STATUS(eb_inverse(out, singular, EB_ROUTE_PAPER, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("singular");
    REQUIRE_STATUS(eb_inverse(out, wide, EB_ROUTE_AUTO, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("not square");
    acb_mat_clear(out);
    eb_exact_free(singular);
    eb_exact_free(wide);
}

/* The factor as a reader of its printed digits sees it. */
static void read_printed(acb_mat_t out, const eb_mat *x, slong digits)
{
    acb_mat_init(out, x->rows, x->cols);
    for (slong at = 0; at < x->rows * x->cols * ebi_mat_planes(x); at++) {
        const slong i = at % x->rows;
        const slong j = at / x->rows % x->cols;
        acb_ptr entry = acb_mat_entry(out, i, j);
        char text[256];
        mpfr_snprintf(text, sizeof text, "%.*Re", (int)digits - 1, x->re + at);
        arb_set_str(at < x->rows * x->cols ? acb_realref(entry) : acb_imagref(entry), text,
                    TEST_ORACLE_BITS);
    }
}

/* Each column of a matrix is a lower bound on its 2-norm, and |A| is 3. */
static void require_columns_within(const acb_mat_t a, const mag_t bound, ulong norm)
{
    mag_ptr sum = ebi_mag_vec(2);
    for (slong j = 0; j < acb_mat_ncols(a); j++) {
        mag_zero(sum);
        for (slong i = 0; i < acb_mat_nrows(a); i++) {
            acb_get_mag_lower(sum + 1, acb_mat_entry(a, i, j));
            mag_hypot(sum, sum, sum + 1);
        }
        mag_mul_ui(sum + 1, bound, norm);
        REQUIRE(mag_cmp(sum, sum + 1) <= 0, "column %ld is longer than the bound", j);
    }
    _mag_vec_clear(sum, 2);
}

static void require_bounds(const eb_factors *f, const eb_exact *a, eb_factorization kind)
{
    acb_mat_t left, right, product, exact;
    read_printed(left, &f->left, f->digits);
    read_printed(right, &f->right, f->digits);
    test_acb_from_exact(exact, a, TEST_ORACLE_BITS);
    acb_mat_init(product, a->rows, a->cols);
    acb_mat_mul(product, left, right, TEST_ORACLE_BITS);
    for (slong at = 0; at < a->rows * a->cols; at++) {
        const slong i = at / a->cols;
        const slong j = at % a->cols;
        acb_ptr entry = acb_mat_entry(product, i, j);
        acb_sub(entry, entry, acb_mat_entry(exact, f->row[i], j), TEST_ORACLE_BITS);
        REQUIRE(i <= j || i >= f->right.rows || acb_is_zero(acb_mat_entry(right, i, j)),
                "the right factor is not triangular");
    }
    require_columns_within(product, f->residual, 3);
    if (kind == EB_FACTOR_QR) {
        ck_assert(test_log2_orthogonality(&f->left) <= log2(3 * mag_get_d(f->orthogonality)));
    }
    acb_mat_clear(left);
    acb_mat_clear(right);
    acb_mat_clear(product);
    acb_mat_clear(exact);
}

TEST_LOOP(factor_bounds_hold_for_the_printed_factors, TEST_SETTINGS)
{
    test_setting setting = test_choose_setting(_i);
    const eb_factorization kind = (eb_factorization)(_i / 3 % 3);
    const bool hermitian = kind == EB_FACTOR_CHOLESKY;
    const slong m = 1 + _i % 7;
    const slong n = hermitian ? m : 1 + _i % 5;
    eb_exact *u = test_unitary(m, setting.field, &setting.seed);
    eb_exact *v = test_unitary(n, setting.field, &setting.seed);
    const char *values = hermitian ? "3 1/100000 2 1 1 1/3 2;" : "3 1/100000 0 1 0;";
    eb_exact *a = test_sandwich(u, test_diagonal(m, n, values), hermitian ? u : v);
    eb_exact *balls = test_blurred(a, -150);
    eb_factors f;
    eb_factors_init(&f);
    REQUIRE_OK(eb_factor(&f, setting.balls ? balls : a, kind, ctx));
    ck_assert(test_meets_goal(f.residual, 0) && test_meets_goal(f.orthogonality, 0));
    require_bounds(&f, a, kind);
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 2 + _i));
    const eb_status status = eb_factor(&f, a, kind, ctx);
    ck_assert(status == EB_OK || (status == EB_NOT_REACHED && hermitian));
    require_bounds(&f, a, kind);
    eb_factors_clear(&f);
    eb_exact_free(a);
    eb_exact_free(balls);
    eb_exact_free(u);
    eb_exact_free(v);
}

TEST_LOOP(factors_of_degenerate_matrices, 3)
{
    const eb_factorization kind = (eb_factorization)_i;
    static const char *const texts[] = {"", "0 0; 0 0;", "0 1; 1 0;", "1 2; 3 4;", "1 1; 1 1;"};
    eb_factors f;
    eb_factors_init(&f);
    for (int k = 0; k < COUNT_OF(texts); k++) {
        eb_exact *a = test_exact(texts[k]);
        const bool refused = k > 0 && kind == EB_FACTOR_CHOLESKY;
        REQUIRE_STATUS(eb_factor(&f, a, kind, ctx), refused ? EB_ERR_INPUT : EB_OK);
        ck_assert(refused || (k < 2 ? mag_is_zero(f.residual) : test_meets_goal(f.residual, 0)));
        eb_exact_free(a);
    }
    eb_factors_clear(&f);
}
