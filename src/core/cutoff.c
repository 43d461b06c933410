#include "core/cutoff.h"

#include "core/context.h"

/* docs/performance.md says what each one means and how it was measured. */
static const struct {
    const char *name;
    slong value;
} table[EBI_CUTOFF_COUNT] = {
    /* clang-format off */
    [EBI_CUTOFF_STRASSEN] = {"strassen", 16},
    [EBI_CUTOFF_IFMA_DIGITS] = {"ifma-digits", 500},
    [EBI_CUTOFF_BAND] = {"band", 16},
    [EBI_CUTOFF_BAND_COUNTS] = {"band-counts", 96},
    [EBI_CUTOFF_FEW_VECTORS] = {"few-vectors", 4},
    [EBI_CUTOFF_GRADED] = {"graded", 64},
    [EBI_CUTOFF_QL_BLOCK] = {"ql-block", 24},
    [EBI_CUTOFF_FMM] = {"fmm", 160},
    [EBI_CUTOFF_FMM_NEAR] = {"fmm-near", 64},
    [EBI_CUTOFF_HORNER] = {"horner", 32},
    [EBI_CUTOFF_PANEL] = {"panel", 8},
    [EBI_CUTOFF_REFLECTIONS] = {"reflections", 32},
    [EBI_CUTOFF_ROTATION] = {"rotation", 8},
    [EBI_CUTOFF_CHASE] = {"chase", 4},
    [EBI_CUTOFF_FIXED] = {"fixed", 24},
    [EBI_CUTOFF_SELECTION] = {"selection", 8},
    [EBI_CUTOFF_SELECTION_BITS] = {"selection-bits", 128},
    [EBI_CUTOFF_SPARSE] = {"sparse", 128},
    [EBI_CUTOFF_VECTOR_BITS] = {"vector-bits", 512},
    [EBI_CUTOFF_LIFT] = {"lift", 8},
    /* clang-format on */
};

void ebi_cutoff_defaults(slong cutoff[EBI_CUTOFF_COUNT])
{
    for (size_t i = 0; i < EBI_CUTOFF_COUNT; i++) {
        cutoff[i] = table[i].value;
    }
}

void eb_ctx_set_paper(eb_ctx *ctx, bool paper)
{
    /* Strassen's own algorithm ends on blocks of a fixed order, too. */
    static const slong published[EBI_CUTOFF_COUNT] = {[EBI_CUTOFF_STRASSEN] = 4,
                                                      [EBI_CUTOFF_ROTATION] = 1,
                                                      [EBI_CUTOFF_HORNER] = 1,
                                                      [EBI_CUTOFF_FMM] = 1};
    ctx->paper = paper;
    for (size_t i = 0; i < EBI_CUTOFF_COUNT; i++) {
        if (published[i]) {
            ctx->cutoff[i] = paper ? published[i] : table[i].value;
        }
    }
}

const char *eb_cutoff_name(size_t index)
{
    return index < EBI_CUTOFF_COUNT ? table[index].name : NULL;
}

static size_t find(const char *name)
{
    size_t i = 0;
    while (i < EBI_CUTOFF_COUNT && strcmp(name, table[i].name) != 0) {
        i++;
    }
    return i;
}

slong eb_ctx_cutoff(const eb_ctx *ctx, const char *name)
{
    return find(name) < EBI_CUTOFF_COUNT ? ctx->cutoff[find(name)] : 0;
}

eb_status eb_ctx_set_cutoff(eb_ctx *ctx, const char *name, slong value)
{
    if (value < 1) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a cutoff must be at least 1, not %ld", value);
    }
    if (find(name) == EBI_CUTOFF_COUNT) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no cutoff named \"%s\"", name);
    }
    ctx->cutoff[find(name)] = value;
    return EB_OK;
}
