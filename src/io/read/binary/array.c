/* Entries are decoded from their bits, so that no machine's floats take part. */
#include "io/read/binary/array.h"

/* The numerator of `out` holds the significand, which has `places` bits after its point. `top` is
 * the sign and the biased exponent. Returns whether the number is finite. */
static bool scale_float(fmpq_t out, uint64_t top, int exponent_bits, int places)
{
    const slong ones = (WORD(1) << exponent_bits) - 1;
    const slong biased = (slong)top & ones;
    ebi_scale_integer(out, ebi_max(biased, 1) - ones / 2 - places, 0);
    if (top >> exponent_bits) {
        fmpq_neg(out, out);
    }
    return biased != ones;
}

/* binary128 is little-endian here, and its first word is the end of its significand. */
static bool decode_ieee(fmpq_t out, const char *p, slong size, bool big_endian)
{
    const bool wide = size == 16;
    const uint64_t word = wide ? ebi_load(p + 8, 8, false) : ebi_load(p, size, big_endian);
    const int places = size == 2 ? 10 : size == 4 ? 23 : size == 8 ? 52 : 48;
    const int exponent_bits = size == 2 ? 5 : size == 4 ? 8 : size == 8 ? 11 : 15;
    const uint64_t one = UINT64_C(1) << places;
    const bool normal = (word >> places) % (UINT64_C(1) << exponent_bits) != 0;
    fmpz *significand = fmpq_numref(out);
    fmpz_set_ui(significand, word % one + (normal ? one : 0));
    if (wide) {
        fmpz_mul_2exp(significand, significand, 64);
        fmpz_add_ui(significand, significand, ebi_load(p, 8, false));
    }
    return scale_float(out, word >> places, exponent_bits, places + (wide ? 64 : 0));
}

static bool decode(fmpq_t out, const ebi_array *a, const char *p)
{
    if (a->kind == EBI_ARRAY_IEEE) {
        return decode_ieee(out, p, a->size, a->big_endian);
    }
    if (a->kind == EBI_ARRAY_X87) {
        fmpz_set_ui(fmpq_numref(out), ebi_load(p, 8, false));
        return scale_float(out, ebi_load(p + 8, 2, false), 15, 63);
    }
    const uint64_t word = ebi_load(p, a->size, a->big_endian);
    const uint64_t sign = UINT64_C(1) << (8 * a->size - 1);
    fmpz_one(fmpq_denref(out));
    fmpz_set_ui(fmpq_numref(out), a->kind == EBI_ARRAY_BOOLEAN ? word != 0 : word);
    if (a->kind == EBI_ARRAY_SIGNED && (word & sign)) {
        fmpz_set_ui(fmpq_numref(out), word - sign);
        fmpz_sub_ui(fmpq_numref(out), fmpq_numref(out), sign);
    }
    return true;
}

bool ebi_array_integer(slong *out, const ebi_array *a, slong k)
{
    fmpq_t value;
    fmpq_init(value);
    const bool whole = !a->im && decode(value, a, a->re + k * a->stride) &&
                       fmpz_is_one(fmpq_denref(value)) && fmpz_bits(fmpq_numref(value)) <= 61;
    *out = whole ? fmpz_get_si(fmpq_numref(value)) : 0;
    fmpq_clear(value);
    return whole;
}

slong ebi_array_index(const ebi_array *a, slong k)
{
    slong index = 0;
    return ebi_array_integer(&index, a, k) && index >= 0 ? index : -1;
}

eb_status ebi_array_put(ebi_reader *r, const ebi_array *a, slong k, slong i, slong j)
{
    if (i < 0 || j < 0 || i >= r->matrix.rows || j >= r->matrix.cols) {
        return ebi_refuse(r, NULL, "stored entry %ld is outside the %ld x %ld matrix", k + 1,
                          r->matrix.rows, r->matrix.cols);
    }
    if (!decode(r->number.re, a, a->re + k * a->stride) ||
        (a->im && !decode(r->number.im, a, a->im + k * a->stride))) {
        return ebi_refuse(r, NULL, "entry (%ld, %ld) is not finite", i + 1, j + 1);
    }
    /* The array may have been unpacked elsewhere; this place only tells the progress. */
    const double done = (double)k / (double)a->count;
    return ebi_reader_put(r, r->start + (slong)(done * (double)(r->end - r->start)), i, j);
}
