#include "multiply/oracle.h"

TEST(product_refuses_bad_arguments)
{
    eb_mat a = ebi_mat_new(2, 3, EB_COMPLEX, 53);
    eb_mat c = ebi_mat_new(2, 2, EB_REAL, 53);
    REQUIRE_STATUS(eb_mul(&c, EB_PLAIN, &a, EB_PLAIN, &a, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("2 x 3 by 2 x 3");
    REQUIRE_STATUS(eb_mul(&c, EB_ADJOINT, &a, EB_PLAIN, &a, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("must be 3 x 3");
    REQUIRE_STATUS(eb_mul(&c, EB_PLAIN, &a, EB_ADJOINT, &a, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("must be complex");
    REQUIRE_STATUS(eb_mul(&c, EB_PLAIN, &c, EB_PLAIN, &c, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("shares");
    REQUIRE_STATUS(eb_mul(&c, (eb_op)2, &a, EB_PLAIN, &a, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_ctx_set_kernel(ctx, (eb_kernel)9), EB_ERR_ARGUMENT);
    const eb_mat real = ebi_mat_plane(&a, 0);
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100));
    REQUIRE_STATUS(eb_mul(&c, EB_PLAIN, &real, EB_ADJOINT, &real, ctx), EB_ERR_LIMIT);
    eb_mat_clear(&a);
    eb_mat_clear(&c);
}

/* Multiplies n x n matrices, and returns the name of the kernel's stage. */
static const char *chosen(slong n, slong bits, fill kind)
{
    uint64_t seed = 1;
    eb_mat a = test_operand(n, n, EB_REAL, bits, kind, &seed);
    eb_mat c = ebi_mat_new(n, n, EB_REAL, bits);
    eb_ctx_reset(ctx);
    REQUIRE_OK(eb_mul(&c, EB_PLAIN, &a, EB_PLAIN, &a, ctx));
    ck_assert_uint_eq(eb_ctx_flops(ctx), (uint64_t)(n * n * (2 * n - 1)));
    eb_mat_clear(&a);
    eb_mat_clear(&c);
    size_t last = 0;
    while (eb_ctx_stage(ctx, last + 1)) {
        last++;
    }
    return eb_ctx_stage(ctx, last)->name;
}

/* The variable is read once, so these tests rely on running in a process of their own. */
TEST(dispatch_follows_the_operands)
{
    const bool ifma = eb_kernel_available(EB_KERNEL_IFMA);
    unsetenv("EIGBALL_KERNEL");
    ck_assert_str_eq(chosen(1, 256, FILL_RANDOM), "product scalar");
    ck_assert_str_eq(chosen(64, 256, FILL_RANDOM), ifma ? "product ifma" : "product dgemm");
    ck_assert_str_eq(chosen(8, 16384, FILL_RANDOM),
                     ifma ? "product ifma residues" : "product dgemm transforms");
}

TEST(cost_follows_the_real_lengths)
{
    enum { N = 64 };
    test_use_kernel(EB_KERNEL_IFMA);
    (void)chosen(N, 256, FILL_RANDOM);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "ifma multiply-adds"), 25UL * N * N * N);
    (void)chosen(N, 256, FILL_INTEGERS);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "ifma multiply-adds"), 2UL * N * N * N);
}

TEST(environment_names_the_kernel)
{
    setenv("EIGBALL_KERNEL", "flint", 1);
    ck_assert_str_eq(chosen(3, 64, FILL_RANDOM), "product flint");
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_DGEMM));
    ck_assert_str_eq(chosen(3, 64, FILL_RANDOM), "product dgemm");
}

TEST(unknown_kernel_is_reported)
{
    setenv("EIGBALL_KERNEL", "abacus", 1);
    REQUIRE_STATUS(eb_kernel_check(ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("\"abacus\"");
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_SCALAR));
    REQUIRE_OK(eb_kernel_check(ctx));
}
