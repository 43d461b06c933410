/* Products keep to the memory that a call leaves them. */
#include <malloc.h>

#include "core/process/memory.h"
#include "multiply/oracle.h"

static size_t live, most;

static void *count(void *block)
{
    live += malloc_usable_size(block);
    most = FLINT_MAX(most, live);
    return block;
}

static void *counted_malloc(size_t size)
{
    return count(malloc(size));
}

static void *counted_calloc(size_t number, size_t size)
{
    return count(calloc(number, size));
}

static void counted_free(void *block)
{
    live -= FLINT_MIN(live, malloc_usable_size(block));
    free(block);
}

static void *counted_realloc(void *block, size_t size)
{
    live -= FLINT_MIN(live, malloc_usable_size(block));
    return count(realloc(block, size));
}

static const struct {
    eb_kernel kernel;
    const char *stage;
    slong n, bits;
    size_t limit;
} algorithms[] = {
    {EB_KERNEL_IFMA, "product ifma residues", 44, 1500, 2400000},
    {EB_KERNEL_DGEMM, "product dgemm", 80, 500, 6000000},
    {EB_KERNEL_DGEMM, "product dgemm transforms", 24, 8000, 6000000},
    {EB_KERNEL_FLINT, "product flint", 44, 1500, 2400000},
};

TEST_LOOP(a_product_in_little_memory_is_the_same, 2 * COUNT_OF(algorithms))
{
    const slong n = algorithms[_i / 2].n;
    const slong bits = algorithms[_i / 2].bits;
    const size_t limit = algorithms[_i / 2].limit;
    const eb_field field = _i % 2 ? EB_COMPLEX : EB_REAL;
    test_use_kernel(algorithms[_i / 2].kernel);
    uint64_t seed = 1;
    eb_mat a = test_operand(n, n / 2, field, bits, FILL_RANDOM, &seed);
    eb_mat free_hand = ebi_mat_new(n, n, field, bits);
    eb_mat confined = ebi_mat_new(n, n, field, bits);
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "ifma-digits", 1));
    __flint_set_memory_functions(counted_malloc, counted_calloc, counted_realloc, counted_free);
    ebi_mul(&free_hand, EBI_SET, EB_PLAIN, &a, EB_ADJOINT, &a, ctx);
    const size_t wanted = most;

    REQUIRE_OK(eb_ctx_set_max_memory(ctx, limit));
    const ebi_caller caller = ebi_enter();
    REQUIRE_OK(ebi_check_memory(ctx, (double)limit / 4.0, "the test"));
    const double workspace = ebi_workspace(ctx);
    live = most = 0;
    ebi_mul(&confined, EBI_SET, EB_PLAIN, &a, EB_ADJOINT, &a, ctx);
    REQUIRE_OK(ebi_leave(caller, EB_OK, ctx));

    REQUIRE(most <= workspace && workspace < wanted, "took %zu of %g, wanted %zu", most, workspace,
            wanted);
    ck_assert(test_mat_equal(&confined, &free_hand));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, algorithms[_i / 2].stage), 2);
    eb_mat_clear(&a);
    eb_mat_clear(&free_hand);
    eb_mat_clear(&confined);
}
