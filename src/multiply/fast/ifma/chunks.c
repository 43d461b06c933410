#include "multiply/fast/ifma/chunks.h"

#ifdef EBI_HAVE_IFMA

/* The digits of x + beta at one inner index, `step` apart. Plane 2 is the sum of the others. */
EBI_IFMA_INLINE void pack_entries(ebi_lanes *out, slong step, const ebi_panels *x, slong planes,
                                  slong i, slong l, ebi_lanes unit)
{
    const slong parts = planes == 1 ? 1 : 2;
    ebi_numbers part[2];
#pragma GCC unroll 2
    for (int p = 0; p < parts; p++) {
        const eb_mat a = ebi_mat_plane(&x->from->lines, p);
        ebi_prefetch_numbers(&a, i, l);
        part[p] = ebi_read_numbers(eb_mat_re(&a, i, l), a.row_step, a.rows - i);
        part[p].negative ^= p && x->from->conjugate ? 0xff : 0;
    }
    ebi_lanes carry[3] = {0};
    for (slong left = x->digits; left > 0; unit += (slong)EBI_LANES * EBI_DIGIT) {
        ebi_lanes digit[2][EBI_LANES];
#pragma GCC unroll 2
        for (int p = 0; p < parts; p++) {
            ebi_read_digits(digit[p], part + p, unit);
        }
#pragma GCC unroll 8
        for (slong d = 0; d < EBI_LANES; d++, out += step) {
            const slong beta = --left == 0 ? 1LL << (EBI_DIGIT - 1) : 0;
            ebi_lanes both = ebi_all(0);
#pragma GCC unroll 3
            for (slong p = 0; p < planes; p++) {
                const ebi_lanes value =
                    p < 2 ? ebi_negate_lanes(digit[p][d], part[p].negative) : both;
                const ebi_lanes sum = value + beta + carry[p];
                both += value;
                out[p * x->chunk_size] = sum & EBI_DIGIT_MASK;
                carry[p] = sum >> EBI_DIGIT;
            }
            if (beta) {
                return;
            }
        }
    }
}

/* A digit times 2^51 is half of it in one place, and its last bit at the top of the place below. */
EBI_IFMA_INLINE void correct(ebi_lanes *correction, slong kept, const ebi_lanes *digit, slong step,
                             slong digits, slong length)
{
    memset(correction, 0, (size_t)(kept - digits) * sizeof *correction);
    for (slong d = 0, place = kept - digits; d < digits; d++, place++) {
        ebi_lanes halves = ebi_all(0);
        ebi_lanes odd = ebi_all(0);
        for (slong l = 0; l < length; l++) {
            halves += digit[d * step + l] >> 1;
            odd += digit[d * step + l] & 1;
        }
        correction[place] = halves;
        if (place > 0) {
            correction[place - 1] += odd << (EBI_DIGIT - 1);
        }
    }
}

void ebi_pack_chunk(const ebi_chunking *p, const ebi_panels *x, slong index)
{
    const slong panel = x->first + index / p->chunks;
    const slong c = index % p->chunks;
    if (ebi_chunk_is_zero(p, x, panel, c)) {
        return;
    }
    const slong i = panel * EBI_LANES;
    const slong length = ebi_chunk_length(p, c);
    const slong kept = ebi_kept_digits(&p->cut);
    const slong step = x->left ? length : -length;
    const slong lowest = kept + (x->left ? 0 : (x->digits - 1) * length);
    const ebi_lanes unit = ebi_line_tops(x->from, i) - (x->digits * EBI_DIGIT - p->headroom);
    ebi_lanes *chunk = ebi_chunk(p, x, panel, c);
    /* Copies that the stores below cannot alias. */
    const ebi_operand from = *x->from;
    const ebi_panels shape = {&from, x->left, x->digits, x->planes, x->chunk_size, 0, 0, NULL};
    for (slong l = 0, inner = c * p->length; l < length; l++, inner++) {
        if (shape.planes == 1) {
            pack_entries(chunk + lowest + l, step, &shape, 1, i, inner, unit);
        } else {
            pack_entries(chunk + lowest + l, step, &shape, 3, i, inner, unit);
        }
    }
    for (slong plane = 0; plane < x->planes; plane++, chunk += x->chunk_size) {
        correct(chunk, kept, chunk + lowest, step, x->digits, length);
        chunk[kept - 1] -= x->left ? length << (EBI_DIGIT - 2) : 0;
    }
}

#endif
