#include "support/rounding.h"

#include "solve/enclose/tridiagonal_form.h"

/* 2 - 2 cos(k pi / (n + 1)) are the eigenvalues of L = tridiag(-1, 2, -1), so L^power / 3 has a
 * known spectrum and bandwidth `power`. A complex one is turned by the unitary diag(i^k). */
static eb_exact *laplacian_power(slong n, slong power, eb_field field)
{
    fmpz_mat_t l;
    fmpz_mat_init(l, n, n);
    for (slong k = 0; k < n * n; k++) {
        const slong offset = labs(k / n - k % n);
        fmpz_set_si(fmpz_mat_entry(l, k / n, k % n), offset == 0 ? 2 : -(offset == 1));
    }
    fmpz_mat_pow(l, l, (ulong)power);
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    fmpq *part = _fmpq_vec_init(2);
    for (slong k = 0; k < n * n; k++) {
        const slong turn = field == EB_COMPLEX ? (k / n - k % n) & 3 : 0;
        fmpq_set_si(part, turn < 2 ? 1 : -1, 3);
        fmpq_mul_fmpz(part, part, fmpz_mat_entry(l, k / n, k % n));
        REQUIRE_OK(
            eb_builder_add(builder, k / n, k % n, part + turn % 2, part + 1 - turn % 2, NULL, ctx));
    }
    _fmpq_vec_clear(part, 2);
    fmpz_mat_clear(l);
    return eb_builder_finish(builder);
}

/* The number of eigenvalues of T below x, by pivots in ample precision. */
static slong count_below(const eb_mat *d, const eb_mat *e, const arb_t x)
{
    arb_ptr pivot = ebi_arb_vec(2);
    arb_ptr entry = pivot + 1;
    slong count = 0;
    for (slong i = 0; i < d->rows; i++) {
        if (i > 0) {
            ebi_arb_set_mpfr(entry, e->re + i - 1);
            arb_sqr(entry, entry, 600);
            arb_div(pivot, entry, pivot, 600);
        }
        ebi_arb_set_mpfr(entry, d->re + i);
        arb_sub(pivot, entry, pivot, 600);
        arb_sub(pivot, pivot, x, 600);
        REQUIRE(!arb_contains_zero(pivot), "the oracle cannot tell");
        count += arb_is_negative(pivot);
    }
    _arb_vec_clear(pivot, 2);
    return count;
}

static void require_spectrum(const eb_mat *d, const eb_mat *e, const mag_t distance, slong power)
{
    arb_ptr value = ebi_arb_vec(3);
    arb_ptr radius = value + 1;
    arb_ptr end = value + 2;
    arf_set_mag(arb_midref(radius), distance);
    for (slong k = 0; k < d->rows; k++) {
        arb_set_si(value, k + 1);
        arb_div_si(value, value, 2 * (d->rows + 1), 600);
        arb_sin_pi(value, value, 600);
        arb_mul_2exp_si(value, value, 1);
        arb_pow_ui(value, value, (ulong)(2 * power), 600);
        arb_div_ui(value, value, 3, 600);
        arb_sub(end, value, radius, 600);
        REQUIRE(count_below(d, e, end) <= k, "eigenvalue %ld is too low", k);
        arb_add(end, value, radius, 600);
        REQUIRE(count_below(d, e, end) > k, "eigenvalue %ld is too high", k);
    }
    _arb_vec_clear(value, 3);
}

/* Through Q, by counted plane rotations, and by observed block rotations. */
TEST_LOOP(tridiagonal_form_keeps_the_spectrum, 12)
{
    static const slong bits[] = {2, 9, 14, 24, 128};
    const int way = _i / 4;
    const slong power = _i == 4 || _i == 5 ? 3 : 5;
    eb_exact *a = laplacian_power(18, power, _i % 2 ? EB_COMPLEX : EB_REAL);
    const bool schoenhage = _i % 4 >= 2 || way == 2;
    REQUIRE_OK(
        eb_ctx_set_reduction(ctx, schoenhage ? EB_REDUCTION_SCHOENHAGE : EB_REDUCTION_HOUSEHOLDER));
    REQUIRE_OK(eb_ctx_set_multiply(ctx, _i % 3 ? EB_MULTIPLY_FAST : EB_MULTIPLY_CLASSICAL));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "chase", way == 0 ? 8 : 2));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "rotation", way < 2 ? 8 : _i % 4 + 1));
    ck_assert(ebi_tridiagonal_form_is_banded(a, ctx) == (way > 0));
    mag_t distance;
    mag_init(distance);
    for (int k = 0; k < COUNT_OF(bits); k++) {
        eb_mat d, e;
        REQUIRE_OK(eb_ctx_set_bits(ctx, bits[k]));
        REQUIRE_OK(ebi_tridiagonal_form(&d, &e, distance, a, ctx));
        ck_assert(mag_is_finite(distance));
        require_spectrum(&d, &e, distance, power);
        eb_mat_clear(&d);
        eb_mat_clear(&e);
    }
    const slong guard = ebi_tridiagonal_form_guard_bits(a, ctx);
    ck_assert_int_lt(mag_cmp_2exp_si(distance, 2 * power - 2 + guard - 128), 0);
    ck_assert((eb_ctx_stage_count(ctx, "certify reduction") > 0) == (way == 0));
    ck_assert((eb_ctx_stage_count(ctx, "qr") > 0) == (way == 2));
    const bool fixed = _i % 3 != 0 && _i >= 2 && _i != 8;
    ck_assert((eb_ctx_stage_count(ctx, "fixed-point rotations") > 0) == fixed);
    mag_clear(distance);
    eb_exact_free(a);
}

TEST_LOOP(certificate_of_a_reduction_is_off_the_counters, 2)
{
    eb_exact *a = laplacian_power(12, 7, EB_COMPLEX);
    REQUIRE_OK(eb_ctx_set_reduction(ctx, _i ? EB_REDUCTION_SCHOENHAGE : EB_REDUCTION_HOUSEHOLDER));
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 40));
    eb_tridiagonalization r;
    eb_tridiagonalization_init(&r);
    REQUIRE_OK(eb_tridiagonalize(&r, a, false, ctx));
    ck_assert(r.d.bits == 40 && r.q.rows == 0 && mag_cmp_2exp_si(r.residual, -30) < 0);
    const uint64_t flops = eb_ctx_flops(ctx);
    eb_ctx_reset(ctx);
    eb_ctx_set_certify(ctx, false);
    REQUIRE_OK(eb_tridiagonalize(&r, a, false, ctx));
    ck_assert(mag_is_inf(r.residual) && mag_is_inf(r.orthogonality));
    ck_assert_uint_eq(eb_ctx_flops(ctx), flops);
    eb_tridiagonalization_clear(&r);
    eb_exact_free(a);
}

TEST(narrow_band_is_tridiagonalized_in_band_memory)
{
    eb_exact *a = laplacian_power(80, 2, EB_REAL);
    eb_tridiagonalization r;
    eb_tridiagonalization_init(&r);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 150000));
    REQUIRE_STATUS(eb_tridiagonalize(&r, a, true, ctx), EB_ERR_LIMIT);
    for (int schoenhage = 0; schoenhage < 2; schoenhage++) {
        REQUIRE_OK(eb_ctx_set_method(ctx, schoenhage ? EB_METHOD_DC : EB_METHOD_QL));
        REQUIRE_OK(eb_tridiagonalize(&r, a, false, ctx));
        ck_assert(mag_is_zero(r.orthogonality) && mag_get_d(r.residual) < 1e-30);
    }
    ck_assert(eb_ctx_stage_count(ctx, "givens") == 1 && eb_ctx_stage_count(ctx, "halve") == 1);
    eb_tridiagonalization_clear(&r);
    eb_exact_free(a);
}

/* The worst that printing may do: every number moves up by 10^(1 - digits) times `size`. */
static eb_mat as_printed(const eb_mat *a, slong digits, double size)
{
    eb_mat moved = ebi_mat_copy(a, 400, ctx);
    for (slong k = 0; k < a->rows * a->cols * ebi_mat_planes(a); k++) {
        mpfr_add_d(moved.re + k, moved.re + k, size * pow(10, (double)(1 - digits)), MPFR_RNDN);
    }
    return moved;
}

TEST_LOOP(tridiagonalization_meets_its_goal_as_printed, 4)
{
    uint64_t seed = (uint64_t)_i;
    REQUIRE_OK(eb_ctx_set_method(ctx, _i / 2 ? EB_METHOD_DC : EB_METHOD_AUTO));
    eb_tridiagonalization r;
    eb_tridiagonalization_init(&r);
    fmpq *values = _fmpq_vec_init(11);
    for (slong n = 1; n <= 11; n += n < 3 ? 1 : 4) {
        for (slong k = 0; k < n; k++) {
            fmpq_set_si(values + k, k == 0 ? -7 : k % 3, 7);
        }
        eb_exact *a = test_with_spectrum(NULL, values, n, _i % 2 ? EB_COMPLEX : EB_REAL, &seed);
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_tridiagonalize(&r, a, true, ctx));
        ck_assert(mag_get_d(r.residual) < 1e-30 && mag_get_d(r.orthogonality) < 1e-30);
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 1);

        /* |A| = 1, and a Frobenius norm is at most sqrt(n) times the 2-norm. */
        eb_mat whole = ebi_mat_new(n, n, eb_mat_field(&r.q), 400);
        REQUIRE_OK(eb_mat_set_exact(&whole, a, ctx));
        eb_mat d = as_printed(&r.d, r.digits, 1.0 / 3);
        eb_mat e = as_printed(&r.e, r.digits, 1.0 / 3);
        eb_mat q = as_printed(&r.q, r.digits, 0.99);
        eb_mat t = ebi_mat_tridiagonal(&d, &e, ctx);
        ck_assert(test_log2_similarity(&whole, &q, &t) < log2(sqrt(n) * mag_get_d(r.residual)));
        ck_assert(test_log2_orthogonality(&q) < log2(sqrt(n) * mag_get_d(r.orthogonality)));
        eb_mat *const held[] = {&whole, &d, &e, &q, &t};
        for (int k = 0; k < COUNT_OF(held); k++) {
            eb_mat_clear(held[k]);
        }
        eb_exact_free(a);
    }
    _fmpq_vec_clear(values, 11);
    eb_tridiagonalization_clear(&r);
}

TEST(tridiagonalization_of_edge_cases)
{
    static const char *const text[] = {"", "0;", "0 0 0; 0 0 0; 0 0 0;", "1 2; 3 4;"};
    eb_tridiagonalization r;
    eb_tridiagonalization_init(&r);
    for (int k = 0; k < 2 * COUNT_OF(text); k++) {
        eb_exact *a = test_exact(text[k / 2]);
        REQUIRE_STATUS(eb_tridiagonalize(&r, a, k % 2, ctx), k < 6 ? EB_OK : EB_ERR_INPUT);
        ck_assert(k < 6 ? mag_is_zero(r.residual) : mag_is_inf(r.residual));
        eb_exact_free(a);
    }
    arb_mat_t balls;
    arb_mat_init(balls, 3, 3);
    arb_mat_ones(balls);
    arb_add_error_2exp_si(arb_mat_entry(balls, 1, 1), -40);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_arb_mat(&a, balls, ctx));
    REQUIRE_STATUS(eb_tridiagonalize(&r, a, true, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("radii");
    ck_assert(mag_get_d(r.residual) >= 0x1p-40 / 3 && mag_get_d(r.residual) < 0x1p-39);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 10));
    REQUIRE_OK(eb_tridiagonalize(&r, a, true, ctx));
    eb_exact_free(a);
    arb_mat_clear(balls);
    eb_tridiagonalization_clear(&r);
}

TEST(offered_tridiagonalization_is_verified)
{
    eb_exact *a = test_exact("1 3 4; 3 2 0; 4 0 2;");
    eb_exact *q = test_exact("1 0 0; 0 3/5 4/5; 0 4/5 -3/5;");
    eb_exact *t = test_exact("1 5 0; 5 2 0; 0 0 2;");
    eb_exact *wrong = test_exact("1 5 0; 5 2 0; 0 0 3;");
    mag_ptr bound = ebi_mag_vec(2);
    REQUIRE_OK(eb_verify_tridiagonalization(bound, bound + 1, a, q, t, ctx));
    ck_assert(mag_get_d(bound) < 1e-40 && mag_get_d(bound + 1) < 1e-40);
    /* |A| = (3 + sqrt(101)) / 2 = 6.52, and the residual is 1. */
    REQUIRE_OK(eb_verify_tridiagonalization(bound, bound + 1, a, q, wrong, ctx));
    ck_assert(mag_get_d(bound) > 1 / 6.53 && mag_get_d(bound) < 0.3);
    REQUIRE_OK(eb_verify_tridiagonalization(bound, bound + 1, a, t, t, ctx));
    ck_assert(mag_get_d(bound + 1) > 6.52 * 6.52 - 1);
    REQUIRE_STATUS(eb_verify_tridiagonalization(bound, bound + 1, a, q, a, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("tridiagonal");
    _mag_vec_clear(bound, 2);
    eb_exact_free(a);
    eb_exact_free(q);
    eb_exact_free(t);
    eb_exact_free(wrong);
}
