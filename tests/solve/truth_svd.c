/* Singular vectors of values at or near 0, against exactly known ones. */
#include "matrix/scalars.h"
#include "support/problems.h"

#define TINY "/100000000000000000000"

static void set_goal(int goal)
{
    EBI_MAGS(eps);
    mag_set_ui_2exp_si(eps, 1, -20);
    REQUIRE_OK(goal == 0   ? eb_ctx_set_goal_eps(ctx, eps)
               : goal == 1 ? eb_ctx_set_goal_digits(ctx, 6)
                           : eb_ctx_set_goal_bits(ctx, goal == 2 ? 40 : 200));
}

/* Whether X Y*, over the columns first .. end - 1 of each, holds that product of P and Q. */
static bool holds_outer(const acb_mat_t x, const acb_mat_t y, const eb_exact *p, const eb_exact *q,
                        slong first, slong end)
{
    char mask[] = "0 0 0 0 0;";
    for (slong j = first; j < end; j++) {
        mask[2 * j] = '1';
    }
    acb_mat_t left, right;
    acb_mat_window_init(left, x, 0, first, acb_mat_nrows(x), end);
    acb_mat_window_init(right, y, 0, first, acb_mat_nrows(y), end);
    const bool holds =
        test_product_holds(EB_PLAIN, left, EB_ADJOINT, right,
                           test_sandwich(p, test_diagonal(p->cols, q->cols, mask), q));
    acb_mat_window_clear(left);
    acb_mat_window_clear(right);
    return holds;
}

/* For A = P diag(values) Q* of that rank. U V* over a cluster of positive values does not depend on
 * the basis. Where zeros share the cluster, its balls must let U have the directions of the rest.
 */
static void require_true_vectors(const eb_svd *svd, const eb_exact *p, const eb_exact *q,
                                 slong rank)
{
    const bool wide = p->rows < q->rows;
    const acb_mat_struct *longer = wide ? svd->right : svd->left;
    const acb_mat_struct *shorter = wide ? svd->left : svd->right;
    for (slong first = 0, end = 0; first < svd->count; first = end) {
        while (end < svd->count && svd->cluster[end] == first) {
            end++;
        }
        ck_assert(holds_outer(shorter, shorter, wide ? p : q, wide ? p : q, first, end));
        if (end <= rank) {
            ck_assert(holds_outer(svd->left, svd->right, p, q, first, end));
        } else if (first < rank) {
            ck_assert(
                mag_cmp_2exp_si(arb_radref(acb_realref(acb_mat_entry(longer, 0, first))), 0) >= 0);
        }
    }
}

TEST_LOOP(vectors_of_tiny_singular_values_are_true, 4 * 5 * 3 * 2)
{
    static const struct {
        const char *values;
        slong rank;
    } spectra[] = {{"1 1/2 1/3 1" TINY ";", 4},
                   {"1 1/2 2" TINY " 1" TINY ";", 4},
                   {"1 1/2 1" TINY " 0;", 3},
                   {"1 1" TINY " 1" TINY " 0;", 3},
                   {"1 1" TINY " 0 0;", 2}};
    const int goal = _i % 4;
    const int spectrum = _i / 4 % 5;
    const int shape = _i / 20 % 3;
    test_setting setting = {.balls = _i >= 60, .seed = (uint64_t)_i};
    setting.field = ebi_random(&setting.seed) % 2 ? EB_COMPLEX : EB_REAL;
    set_goal(goal);
    eb_exact *p = test_unitary(shape == 1 ? 6 : 4, setting.field, &setting.seed);
    eb_exact *q = test_unitary(shape == 2 ? 5 : 4, setting.field, &setting.seed);
    eb_exact *a = test_input(
        test_sandwich(p, test_diagonal(p->rows, q->rows, spectra[spectrum].values), q), &setting);
    eb_svd svd;
    eb_svd_init(&svd);
    const bool open = setting.balls && goal < 2 && spectra[spectrum].rank < 4;
    REQUIRE_STATUS(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true}, ctx),
                   open ? EB_NOT_REACHED : EB_OK);
    require_true_vectors(&svd, p, q, spectra[spectrum].rank);
    EBI_MAGS(radius);
    test_largest_radius(radius, shape == 2 ? svd.left : svd.right);
    ck_assert(goal >= 2 || test_meets_goal(radius, 0));
    test_largest_radius(radius, shape == 2 ? svd.right : svd.left);
    ck_assert(goal >= 2 || open != test_meets_goal(radius, 0));
    eb_svd_clear(&svd);
    eb_exact_free(a);
    eb_exact_free(p);
    eb_exact_free(q);
}

TEST_LOOP(tiny_singular_values_keep_their_signs_and_directions, 2)
{
    eb_exact *a =
        test_exact(_i ? "1 0 0; 0 0 0; 0 2" TINY " 0; 0 0 1" TINY ";" : "1 0; 0 -1" TINY ";");
    set_goal(0);
    eb_svd svd;
    eb_svd_init(&svd);
    REQUIRE_OK(eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true}, ctx));
    ck_assert(test_product_holds(EB_PLAIN, svd.left, EB_ADJOINT, svd.right,
                                 test_exact(_i ? "1 0 0; 0 0 0; 0 1 0; 0 0 1;" : "1 0; 0 -1;")));
    eb_svd_clear(&svd);
    eb_exact_free(a);
}

/* [2 1; 1 2] 2^exponent */
static eb_exact *scaled(slong exponent)
{
    arb_mat_t a;
    arb_mat_init(a, 2, 2);
    arb_mat_ones(a);
    arb_set_ui(arb_mat_entry(a, 0, 0), 2);
    arb_set_ui(arb_mat_entry(a, 1, 1), 2);
    arb_mat_scalar_mul_2exp_si(a, a, exponent);
    eb_exact *out = NULL;
    REQUIRE_OK(eb_exact_from_arb_mat(&out, a, ctx));
    arb_mat_clear(a);
    return out;
}

TEST_LOOP(internal_matrices_do_not_meet_the_limit_on_input, 2)
{
    const slong exponent = _i ? EB_MAX_EXPONENT - 2 : -EB_MAX_EXPONENT;
    eb_exact *a = scaled(exponent);
    eb_exact *b = scaled(_i ? -exponent : -exponent - 2);
    eb_exact *symmetrized = NULL;
    REQUIRE_OK(eb_exact_symmetrize(&symmetrized, a, ctx));
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_QL));
    arb_ptr values = ebi_arb_vec(2);
    REQUIRE_OK(eb_svdvals(values, symmetrized, ctx));
    _arb_vec_scalar_mul_2exp_si(values, values, 2, -exponent);
    ck_assert(arb_contains_si(values, 3) && arb_contains_si(values + 1, 1));
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_spectrum_solve(&spectrum, a, &(eb_query){.pencil = b}, ctx));
    arb_mul_2exp_si(values, spectrum.values, _i ? -2 * exponent : -2 * exponent - 2);
    ck_assert(arb_contains_si(values, 1));
    eb_spectrum_clear(&spectrum);
    _arb_vec_clear(values, 2);
    eb_exact_free(a);
    eb_exact_free(b);
    eb_exact_free(symmetrized);
}
