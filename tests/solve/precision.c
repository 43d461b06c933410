#include "solve/loop/precision.h"

#include "support/test.h"

static eb_status needs_bits(void *state, slong *deficit, eb_ctx *run)
{
    *deficit = run->bits >= *(slong *)state ? 0 : EBI_DEFICIT_UNKNOWN;
    return EB_OK;
}

TEST(precision_doubles_until_the_goal_or_the_cap)
{
    slong needed = 800;
    REQUIRE_OK(ebi_raise_precision(needs_bits, &needed, 128 - ctx->goal_bits, ctx));
    ck_assert_int_eq(eb_ctx_used_bits(ctx), 1024);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "attempt"), 4);
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 700));
    REQUIRE_STATUS(ebi_raise_precision(needs_bits, &needed, 0, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("700 bits");
}
