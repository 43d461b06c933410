/* NumPy writes "f16" for the long double of any machine:
 *
 *     x87 (x86)              64 bits of significand, sign and exponent, then 6 bytes of anything
 *     binary128 (ARM)        112 bits of significand, then sign and exponent
 *     double-double (POWER)  a double, then its correction
 *
 * Any 16 bytes are a binary128, and the padding of x87 often holds the end of an old double, which
 * looks like the exponent of one. But the converse is a rare accident: what x87 takes for its
 * leading one and its exponent are bits from the middle of a binary128's significand. So the array
 * is x87 if it fits that format far better than chance would, binary128 if it fits no other, and
 * is refused otherwise. */
#include "io/read/binary/array.h"

enum { BIAS = 16383, EXPONENT_MASK = 0x7fff, MOST_SAMPLES = 64, CONVINCING_BITS = 20 };

typedef struct {
    bool not_x87, not_pair; /* some number is no x87; no double-double */
    bool nonzero;           /* as x87 */
    bool padded;            /* some number has bits where binary128 has its exponent */
    double x87_bits; /* -log2 of the chance that random bits fit x87 as well as the samples */
    uint64_t samples[MOST_SAMPLES]; /* distinct normal numbers, by a hash of their 80 bits */
    int sample_count;
} evidence;

static void weigh(evidence *e, uint64_t significand, slong biased)
{
    const uint64_t hash = significand ^ (uint64_t)biased;
    for (int k = 0; k < e->sample_count; k++) {
        if (e->samples[k] == hash) {
            return;
        }
    }
    e->samples[e->sample_count++] = hash;
    /* One bit for the leading one, and more the nearer the exponent is to 0. */
    e->x87_bits += 1 + fmax(log2(BIAS / (8 + fabs((double)(biased - BIAS)))), 0);
}

static void examine(evidence *e, const char *p)
{
    const uint64_t low = ebi_load(p, 8, false);
    const uint64_t high = ebi_load(p + 8, 8, false);
    const slong biased = (slong)(high & EXPONENT_MASK);
    e->not_x87 = e->not_x87 || (biased != 0) != low >> 63;
    e->not_pair = e->not_pair || (high << 1 != 0 && (high << 1 >> 53) + 53 > low << 1 >> 53);
    e->nonzero = e->nonzero || low != 0 || biased != 0;
    e->padded = e->padded || (high >> 48 & EXPONENT_MASK) != 0;
    if (biased != 0 && e->sample_count < MOST_SAMPLES) {
        weigh(e, low, biased);
    }
}

eb_status ebi_settle_long_double(ebi_array *a, ebi_reader *r)
{
    evidence e = {.nonzero = false};
    for (slong k = 0; k < a->count; k++) {
        examine(&e, a->re + k * a->stride);
        if (a->im) {
            examine(&e, a->im + k * a->stride);
        }
    }
    /* As binary128 such an array would lie wholly below 2^-16382. */
    const bool clear = !e.padded && (e.sample_count > 0 || !e.nonzero);
    const bool x87 = !e.not_x87 && (clear || e.x87_bits >= CONVINCING_BITS);
    const bool binary128 = e.not_x87 && e.not_pair && e.padded;
    if (a->big_endian || !(x87 || binary128)) {
        return ebi_refuse(r, NULL,
                          "the entries do not show whether this is the long double of x86, ARM or "
                          "POWER; save the matrix as text");
    }
    if (binary128) {
        ebi_note(r, NULL, "the long doubles are not those of x86, and are read as IEEE binary128");
    } else if (!clear) {
        ebi_note(r, NULL, "going by their exponents, the long doubles are read as those of x86");
    }
    a->kind = x87 ? EBI_ARRAY_X87 : EBI_ARRAY_IEEE;
    return EB_OK;
}
