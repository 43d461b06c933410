#include <flint/fmpq_poly.h>

#include "support/test.h"

static eb_exact *make(const char *name, slong n, uint64_t seed)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_gallery(&a, name, n, seed, ctx));
    return a;
}

static void require_matrix(const char *name, slong n, const char *expected)
{
    eb_exact *a = make(name, n, 1);
    eb_exact *b = test_exact(expected);
    REQUIRE(test_exact_equal(a, b), "%s is not %s", name, expected);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(classical_matrices_have_their_entries)
{
    require_matrix("hilbert", 3, "1 1/2 1/3; 1/2 1/3 1/4; 1/3 1/4 1/5;");
    require_matrix("wilkinson", 3, "1 1 0; 1 0 1; 0 1 1;");
    require_matrix("wilkinson", 2, "1/2 1; 1 1/2;");
    require_matrix("glued-wilkinson:2", 3,
                   "1/2 1 0; 1 1/2 1/100000000000000; 0 1/100000000000000 1/2;");
    require_matrix("laplacian", 3, "2 -1 0; -1 2 -1; 0 -1 2;");
    require_matrix("clement:3", 4, "0 433/250 0 0; 433/250 0 2 0; 0 2 0 433/250; 0 0 433/250 0;");
    require_matrix("hadamard", 4, "1 1 1 1; 1 -1 1 -1; 1 1 -1 -1; 1 -1 -1 1;");
    require_matrix("ring", 4, "2 -1 0 -1; -1 2 -1 0; 0 -1 2 -1; -1 0 -1 2;");
    require_matrix("grid", 3, "2 -1 -1; -1 1 0; -1 0 1;");
    require_matrix("stiffness:2", 4, "16 -2 -2 -2; -2 16 -2 -2; -2 -2 16 -2; -2 -2 -2 16;");
    require_matrix("mass", 3, "4 1 0; 1 4 1; 0 1 4;");
    require_matrix("ising", 4, "-1 -1 -1 0; -1 1 0 -1; -1 0 1 -1; 0 -1 -1 -1;");
    require_matrix("moment", 3, "1 1 2; 1 2 6; 2 6 24;");
    require_matrix("moment:2", 3, "2 12 240; 12 240 10080; 240 10080 725760;");
}

/* By the variational principle no basis gives less than the ground state, -1/2. */
TEST(the_hydrogen_pencil_approaches_the_ground_state_from_above)
{
    static const slong sizes[] = {1, 4, 16, 40};
    static const double excess[] = {0.13, 1e-2, 1e-6, 1e-11};
    for (int s = 0; s < COUNT_OF(sizes); s++) {
        eb_exact *a = make("hydrogen:60", sizes[s], 0);
        eb_exact *b = make("hydrogen-overlap:60", sizes[s], 0);
        const eb_query query = {.select = EB_SELECT_INDEX, .count = 1, .pencil = b};
        eb_spectrum lowest;
        eb_spectrum_init(&lowest);
        REQUIRE_OK(eb_spectrum_solve(&lowest, a, &query, ctx));
        arb_mul_2exp_si(lowest.values, lowest.values, 1);
        arb_add_ui(lowest.values, lowest.values, 1, 100);
        ck_assert(arb_is_positive(lowest.values));
        ck_assert_double_lt(arf_get_d(arb_midref(lowest.values), ARF_RND_UP) / 2, excess[s]);
        eb_spectrum_clear(&lowest);
        eb_exact_free(a);
        eb_exact_free(b);
    }
}

/* One Gaussian with a = 1/8 has the energy 3/16 - 1/sqrt(pi). */
TEST_LOOP(the_balls_of_hydrogen_contain_the_entry, 3)
{
    static const char *const names[] = {"hydrogen:1", "hydrogen:7", "hydrogen:100"};
    eb_exact *a = make(names[_i], 1, 0);
    arb_ptr x = ebi_arb_vec(2);
    arb_const_sqrt_pi(x, 500);
    arb_inv(x, x, 500);
    arb_set_d(x + 1, 3.0 / 16);
    arb_sub(x, x + 1, x, 500);
    arb_set_fmpq(x + 1, a->re, 500);
    mag_set(arb_radref(x + 1), a->radius);
    ck_assert(arb_contains(x + 1, x));
    ck_assert_double_le(mag_get_d(a->radius), pow(10, -strtod(strchr(names[_i], ':') + 1, NULL)));
    _arb_vec_clear(x, 2);
    eb_exact_free(a);
}

TEST(every_matrix_is_well_formed)
{
    static const slong sizes[] = {0, 1, 2, 32};
    for (size_t k = 0; eb_gallery_name(k); k++) {
        const char *name = eb_gallery_name(k);
        ck_assert_uint_gt(strlen(eb_gallery_description(k)), 10);
        for (int s = 0; s < COUNT_OF(sizes); s++) {
            const slong n = sizes[s];
            eb_exact *a = make(name, n, 7);
            REQUIRE(a->rows == n && a->cols == n, "%s has the wrong shape", name);
            for (slong e = 0; e < ebi_exact_entries(a); e++) {
                REQUIRE(fmpq_is_canonical(a->re + e), "%s is not in lowest terms", name);
            }
            if (n >= 2) {
                REQUIRE_STATUS(eb_exact_check_hermitian(a, ctx),
                               strstr(name, "general") ? EB_ERR_INPUT : EB_OK);
                ck_assert_int_eq(eb_exact_is_complex(a), strstr(name, "complex") != NULL);
            }
            eb_exact_free(a);
        }
    }
}

/* The constants come from an implementation of the generator in Python's integers. */
TEST(a_seed_gives_the_same_matrix_everywhere)
{
    eb_exact *a = make("random-complex", 20, 42);
    const fmpz scale = 1000000000000000;
    uint64_t checksum = 0;
    fmpq_t x;
    fmpq_init(x);
    for (slong k = 0; k < 2 * ebi_exact_entries(a); k++) {
        fmpq_mul_fmpz(x, (k % 2 ? a->im : a->re) + k / 2, &scale);
        REQUIRE(fmpz_is_one(fmpq_denref(x)) && fmpz_cmpabs(fmpq_numref(x), &scale) < 0,
                "not a decimal of 15 places in (-1, 1)");
        checksum = checksum * 1000003 + (uint64_t)fmpz_get_si(fmpq_numref(x));
    }
    ck_assert_uint_eq(checksum, UINT64_C(17231221744137496678));
    eb_exact *b = make("random-complex", 20, 43);
    ck_assert(!test_exact_equal(a, b));
    fmpq_clear(x);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(shapes_follow_the_parameter)
{
    eb_exact *a = make("random-banded-complex:3", 10, 5);
    eb_exact *b = NULL;
    REQUIRE_OK(eb_gallery_banded(&b, 10, 3, EB_COMPLEX, 5, ctx));
    ck_assert(test_exact_equal(a, b));
    ck_assert_int_eq(eb_exact_bandwidth(a), 3);
    ck_assert_int_eq(ebi_exact_entries(a), 10 + 2 * (9 + 8 + 7));
    eb_exact *wide = make("random-general:7", 3, 5);
    ck_assert(wide->rows == 3 && wide->cols == 7 && ebi_exact_entries(wide) == 21);
    eb_exact *arrow = make("arrowhead", 10, 5);
    ck_assert(ebi_exact_entries(arrow) == 28 && arrow->start[1] == 10);
    eb_exact *graded = make("graded:40", 5, 5);
    ck_assert_double_lt(fabs(fmpq_get_d(graded->re + 24)), 1e-40);
    ck_assert_double_gt(fabs(fmpq_get_d(graded->re + 24)), 1e-44);
    eb_exact_free(a);
    eb_exact_free(b);
    eb_exact_free(wide);
    eb_exact_free(arrow);
    eb_exact_free(graded);
}

TEST_LOOP(spectra_are_as_described, 3)
{
    enum { N = 6 };
    static const char *const names[] = {"clustered:1", "multiple", "conditioned:3"};
    static const slong thousandths[][N] = {{1000, 1001, 1010, 1100, 2000, 2001},
                                           {1000, 1000, 1000, 1000, 2000, 2000},
                                           {1000, 100, 100, 10, 10, 1}};
    eb_exact *a = make(names[_i], N, 3);
    ck_assert_int_eq(ebi_exact_entries(a), N * (slong)N);
    fmpq_mat_t m;
    fmpq_poly_t found;
    fmpq_poly_t expected;
    fmpq_poly_t factor;
    fmpq_mat_init(m, N, N);
    fmpq_poly_init(found);
    fmpq_poly_init(expected);
    fmpq_poly_init(factor);
    for (slong k = 0; k < N * (slong)N; k++) {
        eb_exact_get(fmpq_mat_entry(m, k / N, k % N), NULL, NULL, a, k / N, k % N);
    }
    fmpq_mat_charpoly(found, m);
    fmpq_poly_one(expected);
    fmpq_poly_set_coeff_si(factor, 1, 1000);
    for (slong k = 0; k < N; k++) {
        fmpq_poly_set_coeff_si(factor, 0, -thousandths[_i][k]);
        fmpq_poly_mul(expected, expected, factor);
    }
    fmpq_poly_make_monic(expected, expected);
    ck_assert(fmpq_poly_equal(found, expected));
    fmpq_mat_clear(m);
    fmpq_poly_clear(found);
    fmpq_poly_clear(expected);
    fmpq_poly_clear(factor);
    eb_exact_free(a);
}

TEST(bad_requests_are_refused)
{
    eb_exact *a = NULL;
    REQUIRE_STATUS(eb_gallery(&a, "hilbret", 4, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("hilbret");
    REQUIRE_STATUS(eb_gallery(&a, "hadamard", 6, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "hilbert:2", 4, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "multiple:0", 4, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "multiple:x", 4, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "random", -1, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "laplacian", 1000000000, 0, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_gallery(&a, "clustered", 50000000, 0, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_gallery(&a, "random", 50000000, 0, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_gallery(&a, "moment:0", 4, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_gallery(&a, "moment:10000", 3000, 0, ctx), EB_ERR_LIMIT);
    eb_ctx_cancel(ctx);
    REQUIRE_STATUS(eb_gallery(&a, "clement", 100, 0, ctx), EB_CANCELLED);
    ck_assert_ptr_null(a);
}

TEST(a_band_takes_linear_memory)
{
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 15000000));
    eb_exact *a = make("laplacian", 100000, 0);
    ck_assert_int_eq(ebi_exact_entries(a), 299998);
    eb_exact_free(a);
}
