#include "support/rounding.h"

#include "certify/reduction/reduction.h"
#include "reduce/reduce.h"

static double log2_mag(const mag_t x)
{
    return log2(mag_get_d(x));
}

TEST_LOOP(reduction_bound_covers_a_damaged_reduction, 2)
{
    const eb_field field = test_use_setting(16 + _i);
    eb_ctx certifier = ebi_ctx_certifier(ctx, 80);
    uint64_t seed = 1;
    eb_mat a = test_random_hermitian(9, field, 53, &seed);
    eb_mat d = ebi_mat_new(9, 1, EB_REAL, 53);
    eb_mat e = ebi_mat_new(8, 1, EB_REAL, 53);
    eb_mat q = ebi_mat_new(9, 9, field, 53);
    REQUIRE_OK(eb_reduce(&d, &e, &q, &a, ctx));
    eb_mat t = ebi_mat_tridiagonal(&d, &e, ctx);
    mag_t distance;
    mag_init(distance);
    ebi_certify_reduction(distance, &a, &q, &t, &certifier);
    ck_assert_double_lt(log2_mag(distance), 8 - 53);

    /* Every eigenvalue of T moves by 2^-20, and a shrunken Q must not hide that. */
    MPFR_DECL_INIT(shift, 2);
    mpfr_set_ui_2exp(shift, 1, -20, MPFR_RNDN);
    ebi_mat_shift(&t, shift, ctx);
    for (int halvings = 0; halvings < 6; halvings++) {
        ebi_certify_reduction(distance, &a, &q, &t, &certifier);
        ck_assert_double_ge(log2_mag(distance), -20.001);
        ck_assert(halvings > 0 || log2_mag(distance) < -18);
        ebi_mat_scale_2exp(&q, -1);
    }
    ebi_mat_zero(&q);
    ebi_certify_reduction(distance, &a, &q, &t, &certifier);
    ck_assert(mag_is_inf(distance));
    mag_clear(distance);
    eb_mat_clear(&a);
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_mat_clear(&q);
    eb_mat_clear(&t);
}

/* Entries (row, col) of a window of the rows 4 .. 7, and one outside it. */
static const slong damaged[][2] = {{5, 2}, {6, 5}, {7, 7}, {9, 6}, {5, 0}};

TEST_LOOP(rotation_check_sees_damage_anywhere, 6)
{
    test_use_setting(17);
    eb_ctx certifier = ebi_ctx_certifier(ctx, 80);
    uint64_t seed = 2;
    eb_mat full = test_random_band(12, 2, EB_COMPLEX, &seed);
    eb_mat q = ebi_mat_new(4, 4, EB_COMPLEX, 53);
    eb_band a = eb_band_view(&full);
    const ebi_window window = {2, 4, 8, 12};
    ebi_rotation_check check = {.ctx = &certifier};
    mpfr_ptr entry = _i < 5 ? eb_mat_re(&full, damaged[_i][0], damaged[_i][1]) : NULL;
    if (_i == 4) {
        mpfr_set_ui(entry, 1, MPFR_RNDN);
    }
    ebi_check_before(&check, &a, window);
    REQUIRE_STATUS(eb_rotate(&q, &a, 2, 2, ctx), _i == 4 ? EB_ERR_INPUT : EB_OK);
    if (_i < 4) {
        mpfr_add_d(entry, entry, 0x1p-20, MPFR_RNDN);
    }
    ebi_check_after(&check, &a, window, &q);
    if (_i < 4) {
        ck_assert_double_eq_tol(log2_mag(check.sum), -19, 1.001);
    } else {
        ck_assert(_i == 4 ? mag_is_inf(check.sum) : log2_mag(check.sum) < 8 - 53);
    }
    mag_t distance;
    mag_init(distance);
    ebi_certify_rotations(distance, &check, &a, 0);
    ck_assert_msg(mag_is_inf(distance), "an unfinished reduction proves nothing");
    mag_clear(distance);
    eb_mat_clear(&full);
    eb_mat_clear(&q);
}

TEST(rotation_check_compares_the_real_form)
{
    eb_exact *exact = test_exact("1 3,-4 0; 3,4 2 -1; 0 -1 3;");
    eb_band a = ebi_band_new(3, 2, EB_COMPLEX, 53);
    eb_mat d = ebi_mat_new(3, 1, EB_REAL, 53);
    eb_mat e = ebi_mat_new(2, 1, EB_REAL, 53);
    REQUIRE_OK(eb_band_set_exact(&a, exact, ctx));
    REQUIRE_OK(eb_reduce_band(&d, &e, NULL, &a, ctx));
    mpfr_ptr const changed[] = {NULL, d.re + 1, e.re, eb_mat_re(&a.lower, 2, 0)};
    const double expected[] = {0, 1, 3};
    mag_t distance;
    mag_init(distance);
    for (int k = 0; k < COUNT_OF(changed); k++) {
        if (changed[k]) {
            mpfr_add_ui(changed[k], changed[k], 1, MPFR_RNDN);
        }
        ebi_rotation_check check = {.ctx = ctx};
        ebi_check_finish(&check, &a, &d, &e);
        ebi_certify_rotations(distance, &check, &a, 0);
        ck_assert(k < 3 ? fabs(mag_get_d(distance) - expected[k]) < 1e-6 : mag_is_inf(distance));
    }
    mag_clear(distance);
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    eb_band_clear(&a);
    eb_exact_free(exact);
}

TEST(fixed_point_bound_needs_its_range)
{
    eb_band a = ebi_band_new(3, 2, EB_REAL, 128);
    mpfr_set_ui(a.lower.re, 3, MPFR_RNDN);
    for (slong scale = 2; scale <= 3; scale++) {
        ebi_rotation_check check = {0};
        ebi_check_fixed(&check, &a, 2, scale - 128, 9);
        /* Ten times (4 + 8) 14 units, 5 to load, and 2 to unload. */
        ck_assert(scale == 2 ? mag_is_inf(check.sum)
                             : fabs(ldexp(mag_get_d(check.sum), 125) - 1687) < 0.01);
    }
    eb_band_clear(&a);
}

/* The bound that is only counted, against the measured error of the very same rotation. */
TEST_LOOP(plane_rotation_stays_within_its_bound, 2)
{
    const eb_field field = test_use_setting(_i);
    eb_ctx certifier = ebi_ctx_certifier(ctx, 60);
    uint64_t seed = 3;
    eb_mat q = ebi_mat_new(2, 2, field, ctx->bits);
    mag_ptr bound = ebi_mag_vec(1);
    for (int trial = 0; trial < 200; trial++) {
        eb_mat full = test_random_band(5, 2, field, &seed);
        eb_band a = eb_band_view(&full);
        ebi_rotation_check counted = {.finished = true};
        ebi_rotation_check measured = {.ctx = &certifier};
        ebi_certify_rotations(bound, &counted, &a, 1);
        ebi_check_before(&measured, &a, (ebi_window){0, 1, 3, 5});
        REQUIRE_OK(eb_rotate(&q, &a, 1, 1, ctx));
        ebi_check_after(&measured, &a, (ebi_window){0, 1, 3, 5}, &q);
        REQUIRE(mag_cmp(measured.sum, bound) < 0, "trial %d exceeds the bound", trial);
        eb_mat_clear(&full);
    }
    _mag_vec_clear(bound, 1);
    eb_mat_clear(&q);
}
