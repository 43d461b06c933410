/* Sparse products and orders. */
#include "matrix/scalars.h"
#include "matrix/sparse/order.h"
#include "matrix/sparse/product.h"
#include "matrix/sparse/terms.h"
#include "support/test.h"

enum { ORACLE_BITS = 600 };

static eb_exact *general(slong rows, slong cols, bool complex, uint64_t seed)
{
    char name[64];
    eb_exact *a = NULL;
    (void)snprintf(name, sizeof name, "random-general%s:%ld", complex ? "-complex" : "", cols);
    REQUIRE_OK(eb_gallery(&a, name, rows, seed, ctx));
    return a;
}

static void take_adjoint(acb_mat_t a)
{
    acb_mat_t adjoint;
    acb_mat_init(adjoint, acb_mat_ncols(a), acb_mat_nrows(a));
    acb_mat_conjugate_transpose(adjoint, a);
    acb_mat_swap(a, adjoint);
    acb_mat_clear(adjoint);
}

/* Plain, adjoint and Hermitian; the last reads the lower triangle of a matrix that is not. Then a
 * complex matrix times a real vector, into a complex and into a real one. */
TEST_LOOP(a_sparse_product_is_within_its_error, 8)
{
    uint64_t seed = 1;
    const int kind = _i / 2 % 3;
    eb_exact *a = general(5, kind == 2 ? 5 : 3, _i % 2 || _i == 6, 3);
    acb_mat_t full, x_balls, truth, found;
    test_acb_from_exact(full, a, ORACLE_BITS);
    for (slong i = 0; kind == 2 && i < 5; i++) {
        arb_zero(acb_imagref(acb_mat_entry(full, i, i)));
        for (slong j = 0; j < i; j++) {
            acb_conj(acb_mat_entry(full, j, i), acb_mat_entry(full, i, j));
        }
    }
    if (kind == 1) {
        take_adjoint(full);
    }
    ebi_sparse rows = ebi_sparse_new(a, kind == 2 ? EBI_HERMITIAN : EBI_GENERAL,
                                     kind == 1 ? EB_ADJOINT : EB_PLAIN, 100);
    eb_mat x = test_random_mat(rows.cols, 1, (eb_field)(_i < 6 && _i % 2), 200, &seed);
    eb_mat out = ebi_mat_new(rows.rows, 1, (eb_field)(_i % 2), _i < 2 ? 60 : 200);
    EBI_MAGS(error);
    ebi_sparse_multiply(&out, error, &rows, &x, ctx);
    test_acb_from_mat(x_balls, &x);
    test_acb_from_mat(found, &out);
    acb_mat_init(truth, rows.rows, 1);
    acb_mat_mul(truth, full, x_balls, ORACLE_BITS);
    const double distance = test_log2_distance(found, truth);
    ck_assert(distance <= log2(mag_get_d(error)) + 1e-3 && log2(mag_get_d(error)) < distance + 8);
    ebi_sparse_image(acb_mat_entry(found, 0, 0), &rows, &x, ctx);
    ck_assert(acb_mat_contains(found, truth));
    acb_mat_clear(full);
    acb_mat_clear(x_balls);
    acb_mat_clear(truth);
    acb_mat_clear(found);
    eb_mat_clear(&x);
    eb_mat_clear(&out);
    ebi_sparse_clear(&rows);
    eb_exact_free(a);
}

TEST(the_exact_gramian_is_of_the_shorter_side)
{
    static const char *const cases[][2] = {
        {"1 2; 0 1/3; 4 0;", "17 2; 2 37/9;"},
        {"1 0,1; 0 1; 0 0;", "1 0,1; 0,-1 2;"},
        {"1 0,1 0; 0 1 2;", "2 0,1; 0,-1 5;"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        eb_exact *a = test_exact(cases[k][0]);
        eb_exact *expected = test_exact(cases[k][1]);
        eb_exact *gramian = NULL;
        REQUIRE_OK(ebi_exact_gramian(&gramian, a, ctx));
        REQUIRE(test_exact_equal(gramian, expected), "case %d", k);
        eb_exact_free(a);
        eb_exact_free(expected);
        eb_exact_free(gramian);
    }
}

/* A ring fills one entry for each vertex but three, in any order without waste. The natural order
 * of the grid would fill about n^(5/3). */
TEST(orders_predict_a_small_fill_and_leave_the_random_numbers_alone)
{
    eb_exact *a = NULL;
    ebi_order order;
    REQUIRE_OK(eb_gallery(&a, "ring", 100, 0, ctx));
    REQUIRE_OK(ebi_order_find(&order, 100, &(ebi_pattern){a->start, a->row}, 1, ctx));
    ck_assert(ebi_is_permutation(order.place, 100) && !order.nested);
    ck_assert_double_eq(order.fill, 197);
    ebi_order_clear(&order);
    eb_exact_free(a);
    srandom(7);
    const long next = random();
    srandom(7);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "sparse", 1));
    REQUIRE_OK(eb_gallery(&a, "grid:3", 4096, 0, ctx));
    REQUIRE_OK(ebi_order_find(&order, 4096, &(ebi_pattern){a->start, a->row}, 1, ctx));
    ck_assert(ebi_is_permutation(order.place, 4096) && order.nested);
    ck_assert_double_lt(order.fill, 4096.0 * 256 / 3);
    ck_assert_int_eq(random(), next);
    ebi_order_clear(&order);
    eb_exact_free(a);
}
