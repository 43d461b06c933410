/* Offered eigenpairs: their exact order, bad ones among good ones, and pencils. */
#include "matrix/scalars.h"
#include "support/problems.h"

#define E60 "000000000000000000000000000000000000000000000000000000000000"

enum { N = 6 };

TEST_LOOP(values_are_ordered_exactly, 2)
{
    /* The second value is the smaller one, by 10^-120. Only the first eigenvalue is near them. */
    eb_exact *a = test_exact("0 0; 0 1;");
    eb_exact *x = test_exact("1 0; 0 1;");
    eb_exact *d = test_exact(_i ? "1/1" E60 "0 1/1" E60 "1;" : "1/1" E60 "0; 1/1" E60 "1;");
    mag_ptr errors = ebi_mag_vec(2);
    REQUIRE_OK(eb_verify(errors, a, d, x, ctx));
    ck_assert(mag_get_d(errors) > 0.99 && mag_get_d(errors + 1) < 1e-40);
    _mag_vec_clear(errors, 2);
    eb_exact_free(a);
    eb_exact_free(x);
    eb_exact_free(d);
}

typedef enum { INTACT, ZERO, REPEATED_VECTOR, REPEATED_PAIR, FAR_OFF, DAMAGES } damage;

/* The first k columns as doubles, with the last of them damaged. */
static eb_exact *offered_vectors(const eb_exact *basis, slong k, damage kind, uint64_t *seed)
{
    eb_mat all = ebi_mat_new(N, N, ebi_exact_field(basis), 53);
    eb_mat noise = test_random_mat(N, 1, eb_mat_field(&all), 53, seed);
    ebi_exact_round(&all, NULL, basis, EBI_GENERAL, ctx);
    const eb_mat first = ebi_mat_columns(&all, 0, 1);
    eb_mat last = ebi_mat_columns(&all, k - 1, 1);
    if (kind == ZERO) {
        ebi_mat_zero(&last);
    } else if (kind != INTACT) {
        ebi_mat_set(&last, kind == FAR_OFF ? &noise : &first, ctx);
    }
    const eb_mat some = ebi_mat_columns(&all, 0, k);
    eb_exact *x = NULL;
    REQUIRE_OK(eb_exact_from_mat(&x, &some, ctx));
    eb_mat_clear(&all);
    eb_mat_clear(&noise);
    return x;
}

TEST_LOOP(a_bad_pair_leaves_the_bounds_of_the_others_sharp, 8 * DAMAGES)
{
    const damage kind = (damage)(_i / 8);
    const slong k = _i & 1 ? N : N - 2;
    test_setting setting = {.field = _i & 2 ? EB_COMPLEX : EB_REAL, .seed = (uint64_t)_i};
    test_pencil p = test_pencil_new(N, "3 -1 2 2 0 7;", _i & 4, &setting);
    double values[N] = {3, -1, 2, 2, 0, 7};
    values[1] += 0x1p-40;
    values[k - 1] = kind == REPEATED_PAIR ? values[0] : values[k - 1];
    eb_exact *d = NULL;
    REQUIRE_OK(eb_exact_from_double(&d, k, 1, values, NULL, ctx));
    eb_exact *x = offered_vectors(p.x, k, kind, &setting.seed);
    mag_ptr errors = ebi_mag_vec(k);
    const eb_status status = eb_verify_pencil(errors, p.a, p.b, d, x, ctx);
    /* A random vector may be independent enough of the others for a bound. */
    const bool bounded = kind == INTACT || (kind == FAR_OFF && !p.b && status == EB_OK);
    REQUIRE_STATUS(status, bounded ? EB_OK : EB_NOT_REACHED);
    for (slong j = 0; j < k; j++) {
        const double error = mag_get_d(errors + j);
        if (j == k - 1 && !bounded) {
            ck_assert(mag_is_inf(errors + j));
        } else {
            ck_assert(j == 1 ? error >= 0x1p-40 && error < 0x1.1p-40 : error < 1e-14);
        }
    }
    _mag_vec_clear(errors, k);
    eb_exact_free(d);
    eb_exact_free(x);
    test_pencil_clear(&p);
}

static eb_status verify(mag_ptr errors, const char *a, const char *b, const char *d, const char *x)
{
    const char *texts[] = {a, b, d, x};
    eb_exact *parts[4] = {NULL};
    for (int k = 0; k < 4; k++) {
        if (texts[k]) {
            REQUIRE_OK(eb_read_memory(parts + k, texts[k], strlen(texts[k]), "", 0, ctx));
        }
    }
    const eb_status status = eb_verify_pencil(errors, parts[0], parts[1], parts[2], parts[3], ctx);
    for (int k = 0; k < 4; k++) {
        eb_exact_free(parts[k]);
    }
    return status;
}

TEST(an_ill_conditioned_pencil_gets_sharp_bounds)
{
    /* The eigenvalues are 1 and 10^80, and (1, 0) and (-1, 1) are their vectors. */
    const char *b = "[1 1; 1 1." E60 "00000000000000000001]";
    mag_ptr errors = ebi_mag_vec(2);
    REQUIRE_OK(verify(errors, "[1 1; 1 2]", b, "[1.000000001]", "[1; 1e-16]"));
    ck_assert(mag_get_d(errors) >= 1e-9 && mag_get_d(errors) < 1.001e-9);
    REQUIRE_OK(verify(errors, "[1 1; 1 2]", b, "[1.1e80 1]", "[-1 1; 1 1e-16]"));
    ck_assert(mag_get_d(errors) >= 1e79 && mag_get_d(errors) < 1.001e79);
    ck_assert_double_lt(mag_get_d(errors + 1), 1e-30);
    _mag_vec_clear(errors, 2);
}

TEST(verify_answers_for_every_member_of_a_ball)
{
    mag_ptr errors = ebi_mag_vec(2);
    REQUIRE_OK(verify(errors, "[1 +/- 0.1]", "0.01", "100", "1"));
    ck_assert(mag_get_d(errors) >= 10 && mag_get_d(errors) < 11);
    REQUIRE_OK(verify(errors, "[1 +/- 0.25] 0\n0 5", NULL, "[1 +/- 0.5]", "[1; 0]"));
    ck_assert(mag_get_d(errors) >= 0.75 && mag_get_d(errors) < 0.76);
    REQUIRE_OK(verify(errors, "[1 +/- 0.25]", NULL, "[1 +/- 0.5]", "1"));
    ck_assert(mag_get_d(errors) >= 0.75 && mag_get_d(errors) < 0.76);
    _mag_vec_clear(errors, 2);
}

TEST(verify_gives_each_value_an_eigenvalue_of_its_own)
{
    const char *a = "[1 0 0; 0 2 0; 0 0 9]";
    mag_ptr errors = ebi_mag_vec(2);
    REQUIRE_OK(verify(errors, a, "[1 0 0; 0 1 0; 0 0 1]", "[1 1]", "[1 1; 1 -1; 0 0]"));
    ck_assert_double_ge(fmax(mag_get_d(errors), mag_get_d(errors + 1)), 1);
    REQUIRE_STATUS(verify(errors, a, NULL, "[1 2]", "[0 0; 0 0; 0 0]"), EB_NOT_REACHED);
    ck_assert(mag_is_inf(errors) && mag_is_inf(errors + 1));
    _mag_vec_clear(errors, 2);
}

TEST(a_poor_pair_keeps_a_bound_and_widens_no_other)
{
    const char *a = "[1 0 0; 0 1.001 0; 0 0 5]";
    mag_ptr errors = ebi_mag_vec(3);
    REQUIRE_OK(verify(errors, a, NULL, "[1 1.001]", "[1 0; 0 1; 0 0.01]"));
    ck_assert(mag_get_d(errors) < 1e-30 && mag_get_d(errors + 1) < 1e-30);
    REQUIRE_OK(verify(errors, a, NULL, "[1 1.001 5]", "[1 0 0; 0 1 0; 0 0.01 1]"));
    ck_assert(mag_get_d(errors) < 1e-30 && mag_get_d(errors + 1) < 1e-30);
    /* The poor value is nearest to the eigenvalue of the good one. */
    REQUIRE_OK(verify(errors, a, NULL, "[0.5 1]", "[0 1; 1 0; 0 0]"));
    ck_assert(mag_get_d(errors) >= 0.501 && mag_get_d(errors + 1) < 1e-30);
    _mag_vec_clear(errors, 3);
}

TEST(verify_refuses_b_as_eig_does)
{
    EBI_MAGS(error);
    REQUIRE_STATUS(verify(error, "[1 0; 0 1]", "[1 2; 2 1]", "1", "[1; 0]"), EB_ERR_INPUT);
    REQUIRE_MESSAGE("not positive definite");
    REQUIRE_STATUS(verify(error, "[1 0; 0 1]", "1", "1", "[1; 0]"), EB_ERR_INPUT);
    REQUIRE_STATUS(verify(error, "1", "[1 +/- 0.9999999999]", "1", "1"), EB_NOT_REACHED);
    REQUIRE_MESSAGE("not proved positive definite");
    ck_assert(mag_is_inf(error));
}
