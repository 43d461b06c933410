#include "matrix/balls/packed.h"
#include "support/test.h"

TEST_LOOP(frobenius_bound_is_tight_at_any_scale, 4)
{
    uint64_t seed = (uint64_t)_i;
    eb_mat a = test_random_mat(7, 5, _i % 2 ? EB_COMPLEX : EB_REAL, 100, &seed);
    ebi_mat_scale_2exp(&a, _i < 2 ? 5000 : -5000);
    acb_mat_t balls;
    arb_t norm, bound;
    test_acb_from_mat(balls, &a);
    arb_init(norm);
    arb_init(bound);
    acb_mat_frobenius_norm(norm, balls, 200);
    eb_mat_bound_frobenius(arb_radref(bound), &a);
    ck_assert(arb_contains(bound, norm));
    arb_div(bound, bound, norm, 64);
    ck_assert_double_lt(mag_get_d(arb_radref(bound)), 1.0001);
    arb_clear(norm);
    arb_clear(bound);
    acb_mat_clear(balls);
    eb_mat_clear(&a);
}

TEST(norm_bound_of_the_identity_and_of_nan)
{
    eb_mat a = ebi_mat_new(9, 9, EB_REAL, 20);
    mag_t bound;
    mag_init(bound);
    ebi_mat_identity(&a);
    eb_mat_bound_norm(bound, &a);
    ck_assert(mag_get_d(bound) >= 1 && mag_get_d(bound) < 1.0001);
    mpfr_set_nan(a.re + 3);
    eb_mat_bound_norm(bound, &a);
    ck_assert(mag_is_inf(bound));
    eb_mat_clear(&a);
}

TEST(sorting_keeps_vectors_with_their_values)
{
    uint64_t seed = 3;
    eb_mat vectors = test_random_mat(3, 20, EB_COMPLEX, 70, &seed);
    const eb_mat rows = ebi_mat_transposed(&vectors);
    eb_mat first_row = ebi_mat_columns(&rows, 0, 1);
    first_row.im = NULL;
    eb_mat values = ebi_mat_copy(&first_row, 70, ctx);
    ebi_mat_sort_pairs(&values, &vectors, ctx);
    ck_assert(test_mat_equal(&values, &first_row));
    for (slong i = 1; i < 20; i++) {
        ck_assert(mpfr_less_p(values.re + i - 1, values.re + i));
    }
    eb_mat_clear(&values);
    eb_mat_clear(&vectors);
}

TEST_LOOP(a_packed_matrix_becomes_the_same_balls, 2)
{
    enum { ROWS = 37, COLS = 5 };
    uint64_t seed = 1;
    eb_mat a = test_random_mat(ROWS, COLS + 2, _i ? EB_COMPLEX : EB_REAL, 64 + 86 * _i, &seed);
    mpfr_set_zero(eb_mat_re(&a, 1, 1), -1);
    mpfr_set_nan(eb_mat_re(&a, 2, 2));
    mpfr_set_ui_2exp(eb_mat_re(&a, 36, 3), 1, MPFR_EMIN_DEFAULT, MPFR_RNDN);
    mag_ptr radius = ebi_mag_vec(COLS);
    mag_set_d(radius + 2, 0.25);
    acb_mat_t expected, found;
    acb_mat_init(expected, ROWS, COLS);
    const eb_mat columns = ebi_mat_columns(&a, 1, COLS);
    ebi_mat_get_balls(expected, &columns, radius, ctx);
    ebi_mat_become_balls(found, &a, 1, COLS, radius, ctx);
    ck_assert(acb_mat_equal(found, expected) && a.re == NULL);
    acb_mat_clear(expected);
    acb_mat_clear(found);
    _mag_vec_clear(radius, COLS);
}
