#include "support/problems.h"

test_setting test_choose_setting(int index)
{
    static const struct {
        eb_method method;
        eb_route route;
    } ways[] = {{EB_METHOD_AUTO, EB_ROUTE_AUTO},
                {EB_METHOD_DC, EB_ROUTE_AUTO},
                {EB_METHOD_QL, EB_ROUTE_DIRECT},
                {EB_METHOD_REFINE, EB_ROUTE_PAPER},
                {EB_METHOD_BINI_PAN, EB_ROUTE_AUTO}};
    const int way = index % 5;
    REQUIRE_OK(eb_ctx_set_method(ctx, ways[way].method));
    mag_t eps;
    mag_init(eps);
    mag_set_ui_2exp_si(eps, 1, -70);
    REQUIRE_OK(index % 3 == 0   ? eb_ctx_set_goal_digits(ctx, 25)
               : index % 3 == 1 ? eb_ctx_set_goal_eps(ctx, eps)
                                : eb_ctx_set_goal_bits(ctx, 100));
    mag_clear(eps);
    return (test_setting){.route = ways[way].route,
                          .paper = way != 0 && way != 2,
                          .vectors = ways[way].method != EB_METHOD_BINI_PAN,
                          .balls = index >= 15 && index % 4 < 2,
                          .field = index % 2 ? EB_COMPLEX : EB_REAL,
                          .seed = (uint64_t)index + 1};
}

bool test_meets_goal(const mag_t radius, slong scale)
{
    mag_t allowed;
    mag_init(allowed);
    mag_set(allowed, &ctx->tolerance);
    mag_mul_2exp_si(allowed, allowed, scale + (ctx->goal == EBI_GOAL_BITS ? 60 : 0));
    const bool met = mag_cmp(radius, allowed) <= 0;
    mag_clear(allowed);
    return met;
}

eb_exact *test_diagonal(slong rows, slong cols, const char *diagonal)
{
    eb_exact *row = test_exact(diagonal);
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, rows, cols, ctx));
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < ebi_min(rows, cols); k++) {
        eb_exact_get(value, NULL, NULL, row, 0, k);
        REQUIRE_OK(eb_builder_add(builder, k, k, value, NULL, NULL, ctx));
    }
    fmpq_clear(value);
    eb_exact_free(row);
    return eb_builder_finish(builder);
}

eb_exact *test_unitary(slong n, eb_field field, uint64_t *seed)
{
    eb_exact *q = NULL;
    fmpq *zeros = _fmpq_vec_init(n);
    eb_exact_free(test_with_spectrum(&q, zeros, n, field, seed));
    _fmpq_vec_clear(zeros, n);
    return q;
}

/* A op(B) */
static eb_exact *multiply(const eb_exact *a, eb_op op, const eb_exact *b)
{
    const slong cols = op == EB_ADJOINT ? b->rows : b->cols;
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, a->rows, cols, ctx));
    fmpq *x = _fmpq_vec_init(6);
    for (slong at = 0; at < a->rows * cols; at++) {
        const slong i = at / cols;
        const slong j = at % cols;
        fmpq_zero(x + 4);
        fmpq_zero(x + 5);
        for (slong k = 0; k < a->cols; k++) {
            eb_exact_get(x, x + 1, NULL, a, i, k);
            eb_exact_get(x + 2, x + 3, NULL, b, op == EB_ADJOINT ? j : k, op == EB_ADJOINT ? k : j);
            if (op == EB_ADJOINT) {
                fmpq_neg(x + 3, x + 3);
            }
            fmpq_addmul(x + 4, x, x + 2);
            fmpq_submul(x + 4, x + 1, x + 3);
            fmpq_addmul(x + 5, x, x + 3);
            fmpq_addmul(x + 5, x + 1, x + 2);
        }
        REQUIRE_OK(eb_builder_add(builder, i, j, x + 4, x + 5, NULL, ctx));
    }
    _fmpq_vec_clear(x, 6);
    return eb_builder_finish(builder);
}

eb_exact *test_sandwich(const eb_exact *left, eb_exact *middle, const eb_exact *right)
{
    eb_exact *half = multiply(left, EB_PLAIN, middle);
    eb_exact *whole = multiply(half, EB_ADJOINT, right);
    eb_exact_free(half);
    eb_exact_free(middle);
    return whole;
}

eb_exact *test_blurred(const eb_exact *a, slong exponent)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, a->rows, a->cols, ctx));
    fmpq *x = _fmpq_vec_init(3);
    mag_t radius;
    mag_init(radius);
    mag_set_ui_2exp_si(radius, 1, exponent);
    for (slong at = 0; at < a->rows * a->cols; at++) {
        const slong i = at / a->cols;
        const slong j = at % a->cols;
        eb_exact_get(x, x + 1, NULL, a, i, j);
        fmpq_set_si(x + 2, (i * j + i + j) % 3 ? 1 : -1, 1);
        fmpq_div_2exp(x + 2, x + 2, (ulong)(1 - exponent));
        fmpq_add(x, x, x + 2);
        REQUIRE_OK(eb_builder_add(builder, i, j, x, a->im ? x + 1 : NULL, radius, ctx));
    }
    mag_clear(radius);
    _fmpq_vec_clear(x, 3);
    return eb_builder_finish(builder);
}

eb_exact *test_input(eb_exact *a, const test_setting *setting)
{
    if (!setting->balls) {
        return a;
    }
    eb_exact *balls = test_blurred(a, -150);
    eb_exact_free(a);
    return balls;
}

/* With G = U D V*, the pencil is (G diag(values) G*, G G*) and X = U D^-1 V*. */
test_pencil test_pencil_new(slong n, const char *values, bool definite, test_setting *setting)
{
    static const char *const scales[2][2] = {
        {"1 1 1 1 1 1 1 1;", "1 1 1 1 1 1 1 1;"},
        {"1 10 1/10 3 1/2 2 1 5;", "1 1/10 10 1/3 2 1/2 1 1/5;"}};
    eb_exact *u = test_unitary(n, setting->field, &setting->seed);
    eb_exact *v = test_unitary(n, setting->field, &setting->seed);
    eb_exact *g = test_sandwich(u, test_diagonal(n, n, scales[definite][0]), v);
    const test_pencil pencil = {test_sandwich(g, test_diagonal(n, n, values), g),
                                definite ? multiply(g, EB_ADJOINT, g) : NULL,
                                test_sandwich(u, test_diagonal(n, n, scales[definite][1]), v)};
    eb_exact_free(u);
    eb_exact_free(v);
    eb_exact_free(g);
    return pencil;
}

void test_pencil_clear(test_pencil *pencil)
{
    eb_exact_free(pencil->a);
    eb_exact_free(pencil->b);
    eb_exact_free(pencil->x);
}

bool test_holds_entry(const arb_t ball, const char *row, slong k)
{
    eb_exact *entries = test_exact(row);
    fmpq_t value;
    fmpq_init(value);
    eb_exact_get(value, NULL, NULL, entries, 0, k);
    const bool holds = arb_contains_fmpq(ball, value);
    fmpq_clear(value);
    eb_exact_free(entries);
    return holds;
}

bool test_holds_matrix(const acb_mat_t balls, eb_exact *exact)
{
    bool holds = acb_mat_nrows(balls) == exact->rows && acb_mat_ncols(balls) == exact->cols;
    fmpq *x = _fmpq_vec_init(2);
    for (slong at = 0; holds && at < exact->rows * exact->cols; at++) {
        acb_srcptr ball = acb_mat_entry(balls, at / exact->cols, at % exact->cols);
        eb_exact_get(x, x + 1, NULL, exact, at / exact->cols, at % exact->cols);
        holds =
            arb_contains_fmpq(acb_realref(ball), x) && arb_contains_fmpq(acb_imagref(ball), x + 1);
    }
    _fmpq_vec_clear(x, 2);
    eb_exact_free(exact);
    return holds;
}

static void apply(acb_mat_t out, eb_op op, const acb_mat_t a)
{
    if (op == EB_ADJOINT) {
        acb_mat_init(out, acb_mat_ncols(a), acb_mat_nrows(a));
        acb_mat_conjugate_transpose(out, a);
    } else {
        acb_mat_init(out, acb_mat_nrows(a), acb_mat_ncols(a));
        acb_mat_set(out, a);
    }
}

bool test_product_holds(eb_op op_l, const acb_mat_t left, eb_op op_r, const acb_mat_t right,
                        eb_exact *exact)
{
    acb_mat_t l, r, product;
    apply(l, op_l, left);
    apply(r, op_r, right);
    acb_mat_init(product, acb_mat_nrows(l), acb_mat_ncols(r));
    acb_mat_mul_classical(product, l, r, TEST_ORACLE_BITS);
    const bool holds = test_holds_matrix(product, exact);
    acb_mat_clear(l);
    acb_mat_clear(r);
    acb_mat_clear(product);
    return holds;
}

void test_largest_radius(mag_t out, const acb_mat_t balls)
{
    mag_zero(out);
    for (slong i = 0; i < acb_mat_nrows(balls); i++) {
        for (slong j = 0; j < acb_mat_ncols(balls); j++) {
            mag_max(out, out, arb_radref(acb_realref(acb_mat_entry(balls, i, j))));
            mag_max(out, out, arb_radref(acb_imagref(acb_mat_entry(balls, i, j))));
        }
    }
}

eb_exact *test_data_matrix(const char *name)
{
    const char *path = test_data_path(name);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_file(&a, path, 0, ctx));
    return a;
}

void test_require_reference(arb_srcptr values, slong count, bool descending, const char *name)
{
    slong expected = 0;
    arb_ptr reference = test_read_reference(test_data_path(name), &expected);
    ck_assert_int_eq(count, expected);
    for (slong k = 0; k < count; k++) {
        arb_srcptr value = values + (descending ? count - 1 - k : k);
        REQUIRE(arb_overlaps(value, reference + k), "%s: value %ld is wrong", name, k);
        REQUIRE(arb_is_zero(reference + k) ? arb_is_zero(value)
                                           : arb_rel_accuracy_bits(value) >= 166,
                "%s: value %ld is too wide", name, k);
    }
    _arb_vec_clear(reference, count);
}
