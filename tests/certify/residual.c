/* The dense certificate's bounds one at a time. In a whole enclosure the slack of one would hide
 * another that is rounded the wrong way. */
#include "certify/dense/residual.h"

#include "certify/dense/eigen.h"
#include "support/test.h"

enum { EXACT = 1000 };

static bool is_above(const mag_t bound, const arb_t truth)
{
    arb_t excess;
    arb_init(excess);
    arf_set_mag(arb_midref(excess), bound);
    arb_sub(excess, excess, truth, EXACT);
    const bool result = !arb_is_negative(excess);
    arb_clear(excess);
    return result;
}

static void require_length_below(const mag_t bound, const acb_mat_t column, int round)
{
    arb_t length;
    arb_init(length);
    acb_mat_frobenius_norm(length, column, EXACT);
    REQUIRE(is_above(bound, length), "round %d", round);
    arb_clear(length);
}

/* With A = 0 only d x is rounded, and with d = 0 only A x. */
TEST(residual_bounds_cover_each_rounding)
{
    uint64_t seed = 1;
    int dots = 0;
    for (int round = 0; round < 600; round++) {
        const slong n = 1 + round % 4;
        const eb_field field = (eb_field)(round / 12 % 2);
        eb_mat a = test_random_hermitian(n, field, 100, &seed);
        eb_mat x = test_random_mat(n, 1, field, 100, &seed);
        eb_mat d = test_random_mat(1, 1, EB_REAL, 100, &seed);
        if (round % 3 < 2) {
            ebi_mat_zero(round % 3 ? &a : &d);
        }
        eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_random_range(&seed, 2, 90));
        ebi_residual residual;
        ebi_residual_init(&residual, &a, NULL, &d, &x, certifier.bits, &certifier);

        acb_mat_t matrix, vector, value, adjoint, exact;
        test_acb_from_mat(matrix, &a);
        test_acb_from_mat(vector, &x);
        test_acb_from_mat(value, &d);
        acb_mat_init(adjoint, 1, n);
        acb_mat_conjugate_transpose(adjoint, vector);
        acb_mat_init(exact, n, 1);
        acb_mat_mul(exact, matrix, vector, EXACT);
        acb_mat_mul(vector, vector, value, EXACT);
        acb_mat_sub(exact, exact, vector, EXACT);
        acb_mat_mul(value, adjoint, exact, EXACT);
        require_length_below(residual.norm, exact, round);
        REQUIRE(arb_overlaps(residual.dot, acb_realref(acb_mat_entry(value, 0, 0))), "round %d",
                round);
        dots += arb_is_finite(residual.dot);

        acb_mat_struct *const balls[] = {matrix, vector, value, adjoint, exact};
        for (int k = 0; k < COUNT_OF(balls); k++) {
            acb_mat_clear(balls[k]);
        }
        ebi_residual_clear(&residual);
        eb_mat_clear(&a);
        eb_mat_clear(&x);
        eb_mat_clear(&d);
    }
    ck_assert_int_gt(dots, 400);
}

/* A number in (0, 1) of full length, as a bound and as an exact ball. */
static void random_bound(mag_t bound, arb_t exact, uint64_t *seed)
{
    mag_set_ui_2exp_si(bound, (ulong)ebi_random_range(seed, 1, (1 << 29) - 1), -29);
    arb_zero(exact);
    arf_set_mag(arb_midref(exact), bound);
}

TEST(group_and_vector_radii_are_above_their_formulas)
{
    uint64_t seed = 2;
    arb_ptr t = _arb_vec_init(6);
    arb_ptr residual = t, defect = t + 1, a_error = t + 2, gap = t + 3, rest = t + 4, truth = t + 5;
    mag_ptr bound = _mag_vec_init(3);
    for (int round = 0; round < 2000; round++) {
        ebi_group group = {.first = 0, .end = 2};
        random_bound(&group.residual, residual, &seed);
        random_bound(&group.defect, defect, &seed);
        random_bound(bound, a_error, &seed);
        random_bound(bound + 1, gap, &seed);
        arb_one(rest);
        arb_sub(rest, rest, defect, EXACT);

        ebi_group_set_radius(&group, NULL, bound);
        arb_rsqrt(truth, rest, EXACT);
        arb_mul(truth, truth, residual, EXACT);
        arb_add(truth, truth, a_error, EXACT);
        REQUIRE(is_above(&group.radius, truth), "group, round %d", round);

        ebi_vector_radius(bound + 2, &group, bound + 1);
        arb_sqrt_ui(residual, 2, EXACT);
        arb_mul(truth, truth, residual, EXACT);
        arb_mul(rest, rest, gap, EXACT);
        arb_div(truth, truth, rest, EXACT);
        arb_add(truth, truth, defect, EXACT);
        REQUIRE(is_above(bound + 2, truth), "vectors, round %d", round);
        ebi_group_clear(&group);
    }
    _mag_vec_clear(bound, 3);
    _arb_vec_clear(t, 6);
}

TEST(magnitudes_round_up)
{
    uint64_t seed = 3;
    arb_t exact;
    mag_t bound;
    arb_init(exact);
    mag_init(bound);
    for (int round = 0; round < 200; round++) {
        eb_mat x = test_random_mat(1, 1, EB_REAL, 2 + round, &seed);
        ebi_arb_set_mpfr(exact, x.re);
        arb_abs(exact, exact);
        ebi_mag_set_mpfr(bound, x.re);
        REQUIRE(is_above(bound, exact), "one number, round %d", round);
        eb_mat_bound_norm(bound, &x);
        REQUIRE(is_above(bound, exact), "norm, round %d", round);
        eb_mat_clear(&x);
    }
    arb_clear(exact);
    mag_clear(bound);
}
