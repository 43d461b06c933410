#include "multiply/multiply.h"
#include "refine/step.h"

void ebi_half_defect(eb_mat *f, const eb_mat *x, const eb_mat *bx, slong bits, eb_ctx *ctx)
{
    eb_mat defect = ebi_mat_new(x->cols, x->cols, eb_mat_field(x), bits);
    ebi_mat_identity(&defect);
    const ebi_product how = {.op_a = EB_ADJOINT, .update = EBI_SUB, .lower = true};
    ebi_multiply(&defect, x, bx, &how, ctx);
    ebi_mat_set(f, &defect, ctx);
    ebi_mat_mirror_lower(f, ctx);
    ebi_mat_scale_2exp(f, -1);
    eb_mat_clear(&defect);
}

/* X += X (I - X* X) / 2 squares the defect. */
void ebi_orthonormalize(eb_mat *x, eb_ctx *ctx)
{
    enum { MAX_STEPS = 40 };
    const slong guard = ebi_log2_ceil(x->rows) + 4;
    slong known = x->bits;
    for (int step = 0; step < MAX_STEPS && !ebi_cancelled(ctx); step++) {
        const slong bits = ebi_min(2 * known + guard, ctx->bits);
        eb_mat f = ebi_mat_new(x->cols, x->cols, eb_mat_field(x), bits);
        ebi_half_defect(&f, x, x, bits, ctx);
        const slong measured = ebi_min(-ebi_norm_exponent(&f), bits);
        eb_mat next = ebi_mat_copy(x, bits, ctx);
        if (measured >= 1) {
            const ebi_product how = {.update = EBI_ADD,
                                     .accuracy = ebi_min(bits - measured + guard, bits)};
            ebi_multiply(&next, x, &f, &how, ctx);
        }
        eb_mat_clear(&f);
        eb_mat_clear(x);
        *x = next;
        known = ebi_min(2 * measured - 1, bits);
        if (measured < 2 || known >= ctx->bits) {
            break;
        }
    }
    ebi_mat_set_bits(x, ctx->bits, ctx);
}
