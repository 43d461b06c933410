#include "solve/spectra.h"

static eb_status verify(mag_ptr errors, const char *matrix, const char *values, const char *vectors)
{
    eb_exact *parts[] = {test_exact(matrix), test_exact(values), test_exact(vectors)};
    const eb_status status = eb_verify(errors, parts[0], parts[1], parts[2], ctx);
    for (int k = 0; k < 3; k++) {
        eb_exact_free(parts[k]);
    }
    return status;
}

TEST(one_pair_offered_twice_is_not_proved)
{
    mag_ptr errors = _mag_vec_init(2);
    REQUIRE_STATUS(verify(errors, "1 0; 0 2;", "1 1;", "1 1; 0 0;"), EB_NOT_REACHED);
    ck_assert(mag_is_inf(errors + 1));
    REQUIRE_STATUS(verify(errors, "1 0 0; 0 2 0; 0 0 3;", "1 1;", "1 1; 0 0; 0 0;"),
                   EB_NOT_REACHED);
    ck_assert(mag_is_inf(errors + 1));
    _mag_vec_clear(errors, 2);
}

TEST(the_matrix_of_ones_does_not_mislead)
{
    mag_ptr errors = _mag_vec_init(4);
    REQUIRE_OK(verify(errors, "1 1 1 1; 1 1 1 1; 1 1 1 1; 1 1 1 1;", "1; 1; 1; 1;",
                      "1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1;"));
    ck_assert_double_ge(mag_get_d(errors + 3), 3);
    _mag_vec_clear(errors, 4);
}

TEST(errors_are_sharp_in_any_order_and_scaling)
{
    mag_ptr errors = _mag_vec_init(2);
    REQUIRE_OK(verify(errors, "2 1; 1 2;", "3001/1000 1;", "5 1; 5 -1000001/1000000;"));
    ck_assert(mag_get_d(errors) >= 1e-3 && mag_get_d(errors) < 1.001e-3);
    ck_assert_double_lt(mag_get_d(errors + 1), 1e-11);
    REQUIRE_OK(verify(errors, "2 1; 1 2;", "3001/1000;", "0,7; 0,7;"));
    ck_assert(mag_get_d(errors) >= 1e-3 && mag_get_d(errors) < 1.001e-3);
    REQUIRE_STATUS(verify(errors, "2 1; 1 2;", "1 3;", "1; 1;"), EB_ERR_INPUT);
    _mag_vec_clear(errors, 2);
}
