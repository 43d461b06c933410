/* Lifting where refinement has the IFMA kernel. This is built with its stand-in. */
#include "core/process/blas.h"
#include "refine/pairs.h"

TEST_LOOP(long_entries_are_lifted_less_far_beside_ifma, 2)
{
    eb_mat a = from_gallery("random", 8, 600), d = {0}, x = {0};
    REQUIRE_OK(eb_ctx_set_kernel(ctx, _i ? EB_KERNEL_IFMA : EB_KERNEL_DGEMM));
    REQUIRE_OK(ebi_refine_start(&d, &x, &a, ctx));
    ck_assert(ebi_refine_lift(&d, &x, &a, NULL, EBI_REFINE_BASIS, ctx) == !_i);
    ck_assert(!_i || (ebi_blas_is_outdated() ? x.bits == 53 : x.bits > 100 && x.bits <= 200));
    REQUIRE_OK(ebi_refine(&d, &x, &a, EBI_REFINE_BASIS, ctx));
    require_decomposition(&a, &d, &x);
    clear_pairs(&a, &d, &x);
}
