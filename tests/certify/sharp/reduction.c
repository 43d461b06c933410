/* Reductions, with their transforms and by rotations. */
#include "certify/reduction/input.h"
#include "certify/sharp/sharp.h"

#define NEAR_ONE "0x1.00000004p0" /* 1 + 2^-30, which 10 bits do not see */

TEST(a_reduction_covers_what_rounding_hides)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, 10));
    EXACT(a, NEAR_ONE);
    MAT(near, NEAR_ONE);
    MAT(one, "1");
    const eb_mat none = eb_mat_view(&one, 0, 0, 0, 1);
    EBI_MAGS(distance);
    ebi_certify_reduction(distance, &near, &one, &one, ctx);
    REQUIRE_COVERS(distance, 0x1p-30);
    ebi_certify_reduction(distance, &one, &one, &near, ctx);
    REQUIRE_COVERS(distance, 0x1p-30);
    ebi_distance_through_q(distance, a, &one, &none, &one, ctx);
    REQUIRE_COVERS(distance, 0x1p-30);

    EBI_MAGS(rounding);
    mag_set_d(rounding, 0x1p-30);
    const eb_band band = eb_band_view(&one);
    ebi_rotation_check check = {.finished = true};
    ebi_distance_by_rotations(distance, a, &one, &none, &band, rounding, &check, 0);
    REQUIRE_COVERS(distance, 0x1p-30);
}

TEST_LOOP(a_failed_reduction_is_as_far_as_the_norms_add_up, 2)
{
    EXACT(a, _i ? "[0 0; 0 0]" : "[-3 0; 0 -3]");
    MAT(d, _i ? "[0; 0]" : "[1; 0]");
    MAT(e, _i ? "1" : "0");
    MAT(q, "[0 0; 0 0]");
    EBI_MAGS(distance);
    ebi_distance_through_q(distance, a, &d, &e, &q, ctx);
    REQUIRE_COVERS(distance, _i ? 1 : 4);
}

TEST(a_given_reduction_reaches_the_ends_of_intervals)
{
    static const struct {
        const char *a, *q, *t;
        double residual, orthogonality;
    } cases[] = {{"[1 +/- 0.5]", "1", "1", 1, 0},
                 {"1", "[1 +/- 0.5]", "1", 1.25, 1.25},
                 {"1", "1", "[1 +/- 0.5]", 0.5, 0},
                 {"1", "1", "3", 2, 0},
                 {"1", "0.5", "8", 1, 0.75}};
    EBI_MAGS(residual, orthogonality);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        EXACT(a, cases[k].a);
        EXACT(q, cases[k].q);
        EXACT(t, cases[k].t);
        ebi_certify_given_reduction(residual, orthogonality, a, q, t, ctx);
        REQUIRE_COVERS(residual, cases[k].residual);
        REQUIRE_COVERS(orthogonality, cases[k].orthogonality);
    }
}

TEST(an_exact_reduction_leaves_room_for_printing)
{
    EXACT(a, "1");
    EBI_MAGS(exact);
    for (slong bits = 10; bits < 30; bits++) {
        OWNED(eb_tridiagonalization_clear)
        eb_tridiagonalization result = {.d = read_mat("1", bits),
                                        .e = ebi_mat_new(0, 1, EB_REAL, bits),
                                        .q = read_mat("1", bits)};
        const double move = pow(10, 1 - (double)ebi_reduction_digits(1, bits));
        SHARES(with_q);
        SHARES(without_q);
        ebi_certify_with_q(&result, &with_q, a, ctx);
        REQUIRE_COVERS(result.orthogonality, 2 * move);
        REQUIRE_COVERS(result.residual, 3 * move);
        ebi_certify_without_q(&result, &without_q, a, exact);
        REQUIRE_COVERS(result.residual, move);
    }
}

/* Row 1 is "rotated" by Q, which takes the entry to its left to `after`. */
TEST_LOOP(a_block_rotation_covers_rounding_and_shrinking, 2)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, 10));
    MAT(before, _i ? "[0 0; 1 0]" : "[0 0; " NEAR_ONE " 0]");
    MAT(after, _i ? "[0 0; 0.5 0]" : "[0 0; 1 0]");
    MAT(q, _i ? "0.5" : "1");
    const eb_band bands[] = {eb_band_view(&before), eb_band_view(&after)};
    const ebi_window window = {0, 1, 2, 2};
    ebi_rotation_check check = {.ctx = ctx};
    ebi_check_before(&check, bands, window);
    ebi_check_after(&check, bands + 1, window, &q);
    REQUIRE_COVERS(check.sum, _i ? 0.5 : 0x1p-30);
}

/* No input attains these bounds, so they are held against the theorems. */
TEST(counted_rotations_have_the_stated_errors)
{
    EBI_MAGS(distance);
    for (slong bits = 9; bits <= 10; bits++) {
        OWNED(eb_mat_clear) eb_mat one = read_mat("1", bits);
        const eb_band band = eb_band_view(&one);
        ebi_certify_rotations(distance, &(ebi_rotation_check){.finished = true}, &band, 20);
        REQUIRE_COVERS(distance, bits < 10 ? HUGE_VAL : pow(1 + 96.0 / 1024, 20) - 1);
    }
    OWNED(eb_band_clear) eb_band complex = ebi_band_new(3, 2, EB_COMPLEX, 128);
    ebi_rotation_check check = {0};
    ebi_check_fixed(&check, &complex, 2, -128, 100);
    REQUIRE_COVERS(check.sum, 100 * (4 + 8) * 4 * (2 + 5) * 0x1p-128);
}
