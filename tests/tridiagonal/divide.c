#include "tridiagonal/cases.h"

typedef struct {
    tridiagonal_case t;
    eb_mat values, vectors;
} solution;

static solution new_solution(case_kind kind, slong n)
{
    return (solution){case_new(kind, n), ebi_mat_new(n, 1, EB_REAL, ctx->bits),
                      ebi_mat_new(n, n, EB_REAL, ctx->bits)};
}

static void clear_solution(solution *s)
{
    case_clear(&s->t);
    eb_mat_clear(&s->values);
    eb_mat_clear(&s->vectors);
}

static eb_status solve(solution *s, eb_mat *vectors, eb_secular method)
{
    return eb_tridiagonal_dc(&s->values, vectors, &s->t.float_d, &s->t.float_e, method, ctx);
}

static void set_up(slong bits, slong fmm, slong near)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, bits));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "fmm", fmm));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "fmm-near", near));
}

/* The residual and the loss of orthogonality, in the Frobenius norm, within factor n 2^-b. */
static void require_decomposition(const eb_mat *a, const eb_mat *values, const eb_mat *vectors,
                                  double factor)
{
    eb_mat middle = ebi_mat_new(a->rows, a->rows, EB_REAL, values->bits);
    eb_mat diagonal = ebi_mat_diagonal(&middle, 0);
    ebi_mat_set(&diagonal, values, ctx);
    const double allowed = log2(factor * (double)a->rows) - (double)ctx->bits;
    const slong scale = ebi_max(ebi_mat_exponent(values), 0);
    ck_assert_double_le(test_log2_orthogonality(vectors), allowed);
    ck_assert_double_le(test_log2_similarity(a, vectors, &middle), allowed + (double)scale);
    eb_mat_clear(&middle);
}

static void require_solution(const solution *s)
{
    eb_mat a = ebi_mat_new(s->t.n, s->t.n, EB_REAL, 64);
    for (slong offset = 0; offset < 2; offset++) {
        eb_mat diagonal = ebi_mat_diagonal(&a, offset);
        ebi_mat_set(&diagonal, offset ? &s->t.float_e : &s->t.float_d, ctx);
    }
    ebi_mat_mirror_lower(&a, ctx);
    case_require_values(&s->t, &s->values, 8 * s->t.n, ctx->bits, false);
    require_decomposition(&a, &s->values, &s->vectors, 8);
    eb_mat_clear(&a);
}

TEST_LOOP(dc_is_stable, 4 * CASE_KINDS)
{
    static const struct {
        slong n, bits, fmm;
        eb_secular method;
        eb_multiply multiply;
    } runs[] = {{33, 500, 1000, EB_SECULAR_RATIONAL, EB_MULTIPLY_FAST},
                {22, 130, 1, EB_SECULAR_RATIONAL, EB_MULTIPLY_FAST},
                {21, 24, 1, EB_SECULAR_BISECTION, EB_MULTIPLY_CLASSICAL},
                {20, 53, 1000, EB_SECULAR_RATIONAL, EB_MULTIPLY_STRASSEN}};
    const case_kind kind = (case_kind)(_i / 4);
    set_up(runs[_i % 4].bits, runs[_i % 4].fmm, 6);
    REQUIRE_OK(eb_ctx_set_multiply(ctx, runs[_i % 4].multiply));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "strassen", 2));
    solution s = new_solution(kind, runs[_i % 4].n);
    REQUIRE_OK(solve(&s, &s.vectors, runs[_i % 4].method));
    require_solution(&s);
    if (kind == CASE_RANDOM) {
        ck_assert_int_eq(eb_ctx_stage_count(ctx, "fmm translations") > 0, runs[_i % 4].fmm == 1);
    }
    clear_solution(&s);
}

TEST_LOOP(dc_takes_every_small_order, 9)
{
    set_up(53, 1, 1);
    solution s = new_solution(CASE_RANDOM, _i);
    REQUIRE_OK(solve(&s, &s.vectors, EB_SECULAR_RATIONAL));
    if (_i > 0) {
        require_solution(&s);
    }
    ck_assert_int_eq(eb_ctx_stage_count(ctx, "fmm translations") > 0, _i > 2);
    clear_solution(&s);
}

static slong gallery_size(const char *name)
{
    return strcmp(name, "glued-wilkinson") == 0 ? 63 : strcmp(name, "wilkinson") == 0 ? 41 : 16;
}

TEST_LOOP(dc_with_the_fmm_at_every_level_solves_the_gallery, 2)
{
    set_up(_i ? 64 : 24, 1, 4);
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_DC));
    for (size_t k = 0; eb_gallery_name(k); k++) {
        const char *name = eb_gallery_name(k);
        if (strstr(name, "general")) {
            continue; /* not Hermitian */
        }
        const slong n = gallery_size(name);
        const eb_field field = strstr(name, "complex") ? EB_COMPLEX : EB_REAL;
        eb_exact *exact;
        REQUIRE_OK(eb_gallery(&exact, name, n, 1, ctx));
        eb_mat a = ebi_mat_new(n, n, field, ctx->bits);
        eb_mat vectors = ebi_mat_new(n, n, field, ctx->bits);
        eb_mat values = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
        REQUIRE_OK(eb_mat_set_exact(&a, exact, ctx));
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_diagonalize(&values, &vectors, &a, ctx));
        require_decomposition(&a, &values, &vectors, 16);
        /* With two distinct eigenvalues, deflation may leave no arrowhead with two poles. */
        REQUIRE(eb_ctx_stage_count(ctx, "fmm translations") > 0 || strcmp(name, "hadamard") == 0,
                "no expansion for %s", name);
        eb_exact_free(exact);
        eb_mat_clear(&a);
        eb_mat_clear(&vectors);
        eb_mat_clear(&values);
    }
}

TEST_LOOP(dc_on_a_matrix_that_is_tridiagonal_takes_no_cubic_step, 2)
{
    const slong n = 40;
    const eb_field field = (eb_field)_i;
    uint64_t seed = 2;
    eb_mat a = test_random_hermitian(n, field, ctx->bits, &seed);
    for (slong offset = 1; offset < n; offset++) {
        eb_mat diagonal = ebi_mat_diagonal(&a, offset);
        ebi_mat_scale_2exp(&diagonal, -48); /* so that nearly all of it deflates */
        if (offset > 1) {
            ebi_mat_zero(&diagonal);
        }
    }
    ebi_mat_mirror_lower(&a, ctx);
    eb_mat values = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    eb_mat vectors = ebi_mat_new(n, n, field, ctx->bits);
    REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_DC));
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_diagonalize(&values, &vectors, &a, ctx));
    ck_assert_uint_lt(eb_ctx_flops(ctx), n * n * n);
    require_decomposition(&a, &values, &vectors, 8);
    eb_mat_clear(&a);
    eb_mat_clear(&values);
    eb_mat_clear(&vectors);
}

TEST_LOOP(dc_ends_with_finite_numbers_at_a_few_bits, 9)
{
    set_up(2 + _i, _i % 3 ? 1 : 1000, 1);
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_CLASSICAL));
    for (case_kind kind = 0; kind < CASE_KINDS; kind++) {
        solution s = new_solution(kind, 19);
        REQUIRE_OK(solve(&s, &s.vectors, (eb_secular)(kind % 2)));
        REQUIRE_OK(ebi_mat_check_finite(&s.vectors, "Q", ctx));
        case_require_values(&s.t, &s.values, 8 * s.t.n, ctx->bits, false);
        clear_solution(&s);
    }
}

TEST(dc_carries_the_first_and_last_rows)
{
    const slong n = 37;
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_CLASSICAL));
    solution s = new_solution(CASE_WILKINSON, n);
    eb_mat ends = ebi_mat_new(2, n, EB_REAL, ctx->bits);
    eb_mat values = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    REQUIRE_OK(solve(&s, &s.vectors, EB_SECULAR_RATIONAL));
    REQUIRE_OK(eb_tridiagonal_dc_ends(&values, &ends, &s.t.float_d, &s.t.float_e, 0, ctx));
    eb_mat expected = eb_mat_view(&s.vectors, 0, 0, 2, n);
    expected.row_step = n - 1;
    ck_assert(test_mat_equal(&ends, &expected));
    REQUIRE_OK(solve(&s, NULL, EB_SECULAR_RATIONAL));
    ck_assert(test_mat_equal(&values, &s.values));
    eb_mat_clear(&ends);
    eb_mat_clear(&values);
    clear_solution(&s);
}

TEST_LOOP(dc_does_not_depend_on_the_threads, 2)
{
    set_up(64, _i ? 20 : 1000, 4);
    solution one = new_solution(CASE_ZERO_DIAGONAL, 70);
    solution three = new_solution(CASE_ZERO_DIAGONAL, 70);
    REQUIRE_OK(solve(&one, &one.vectors, EB_SECULAR_RATIONAL));
    const uint64_t flops = eb_ctx_flops(ctx);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 3));
    REQUIRE_OK(solve(&three, &three.vectors, EB_SECULAR_RATIONAL));
    ck_assert(test_mat_equal(&one.values, &three.values));
    ck_assert(test_mat_equal(&one.vectors, &three.vectors));
    ck_assert_uint_eq(eb_ctx_flops(ctx), 2 * flops);
    clear_solution(&one);
    clear_solution(&three);
}

/* Direct summation takes four times as many for each doubling. */
TEST(dc_values_take_nearly_linear_operations)
{
    set_up(32, 60, 40);
    double flops[2];
    for (int k = 0; k < 2; k++) {
        solution s = {.t = case_new(CASE_ZERO_DIAGONAL, 400 << k)};
        s.values = ebi_mat_new(s.t.n, 1, EB_REAL, ctx->bits);
        eb_ctx_reset(ctx);
        REQUIRE_OK(solve(&s, NULL, EB_SECULAR_RATIONAL));
        flops[k] = (double)eb_ctx_flops(ctx);
        clear_solution(&s);
    }
    ck_assert_double_lt(flops[1] / flops[0], 2.7);
}

static bool stop_half_way(const char *stage, double fraction, void *user)
{
    (void)stage;
    (void)user;
    return fraction < 0.5;
}

TEST(dc_checks_its_arguments_and_can_be_cancelled)
{
    solution s = new_solution(CASE_RANDOM, 20);
    REQUIRE_STATUS(solve(&s, &s.values, EB_SECULAR_RATIONAL), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("eigenvectors");
    REQUIRE_STATUS(solve(&s, NULL, (eb_secular)3), EB_ERR_ARGUMENT);
    eb_ctx_set_progress(ctx, stop_half_way, NULL);
    REQUIRE_STATUS(solve(&s, &s.vectors, EB_SECULAR_RATIONAL), EB_CANCELLED);
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1000));
    REQUIRE_STATUS(solve(&s, NULL, EB_SECULAR_RATIONAL), EB_ERR_LIMIT);
    mpfr_set_nan(s.t.float_e.re);
    REQUIRE_STATUS(solve(&s, NULL, EB_SECULAR_RATIONAL), EB_ERR_INPUT);
    clear_solution(&s);
}
