/* The default cap on the precision, for input whose entries differ widely in size. */
#include "core/process/memory.h"
#include "matrix/exact/bytes.h"
#include "solve/loop/precision.h"

/* A value can lie below the norm by twice the range of the entries, as in [1 e; e 0], and a Gramian
 * doubles that again. */
enum { BITS_PER_BIT_OF_RANGE = 4 };

slong ebi_range_bits(const eb_exact *a)
{
    slong least = WORD_MAX;
    slong largest = WORD_MIN;
    for (int plane = 0; a && plane < (a->im ? 2 : 1); plane++) {
        const fmpq *parts = plane ? a->im : a->re;
        for (const fmpq *x = parts; x < parts + ebi_exact_entries(a); x++) {
            if (!fmpq_is_zero(x)) {
                const slong size =
                    (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
                least = ebi_min(least, size);
                largest = ebi_max(largest, size);
            }
        }
    }
    return least < largest ? largest - least : 0;
}

eb_ctx ebi_ctx_for_input(const eb_ctx *ctx, const eb_exact *a, const eb_exact *b)
{
    eb_ctx copy =
        ebi_ctx_holding(ctx, ctx->max_memory ? ebi_exact_bytes(a) + ebi_exact_bytes(b) : 0);
    if (!ctx->max_bits) {
        const slong range = ebi_range_bits(a) + ebi_range_bits(b);
        const slong cap = BITS_PER_BIT_OF_RANGE * range + 8 * ctx->goal_bits;
        copy.max_bits = ebi_max(ebi_ctx_max_bits(ctx), ebi_min(cap, EB_MAX_BITS));
    }
    return copy;
}
