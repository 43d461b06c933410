/* The entries of a .npy file, decoded from their bits, so that no machine's floats take part. */
#include "io/read/npy.h"

enum { EXTENDED_SIZE = 16 };

typedef enum { FINITE, NOT_FINITE, FOREIGN } verdict;

static uint64_t load(const char *p, slong size, bool big_endian)
{
    uint64_t word = 0;
    for (slong k = 0; k < size; k++) {
        word = word << 8 | (unsigned char)p[big_endian ? k : size - 1 - k];
    }
    return word;
}

/* `top` is the sign and the biased exponent, and `mantissa` has `places` bits after its point. */
static verdict set_float(fmpq_t out, uint64_t top, int exponent_bits, uint64_t mantissa, int places)
{
    const slong ones = (WORD(1) << exponent_bits) - 1;
    const slong biased = (slong)top & ones;
    fmpz_set_ui(fmpq_numref(out), mantissa);
    ebi_scale_integer(out, ebi_max(biased, 1) - ones / 2 - places, 0);
    if (top >> exponent_bits) {
        fmpq_neg(out, out);
    }
    return biased == ones ? NOT_FINITE : FINITE;
}

static verdict decode_ieee(fmpq_t out, uint64_t word, slong size)
{
    const int places = size == 2 ? 10 : size == 4 ? 23 : 52;
    const int exponent_bits = size == 2 ? 5 : size == 4 ? 8 : 11;
    const uint64_t one = UINT64_C(1) << places;
    const bool normal = (word >> places) % (UINT64_C(1) << exponent_bits) != 0;
    return set_float(out, word >> places, exponent_bits, word % one + (normal ? one : 0), places);
}

/* The long double of x86: 80 bits with the leading one stored, then padding of any content. Other
 * machines write IEEE's 128 bits under the same name; round numbers among those would pass for 0.
 */
static verdict decode_extended(fmpq_t out, const char *p)
{
    const uint64_t mantissa = load(p, 8, false);
    const uint64_t top = load(p + 8, 2, false);
    const bool normal = (top & 0x7fff) != 0;
    const bool quadruple = mantissa == 0 && (load(p + 14, 2, false) & 0x7fff) - 0x3f00 < 0x200;
    if (normal != mantissa >> 63 || quadruple) {
        return FOREIGN;
    }
    return set_float(out, top, 15, mantissa, 63);
}

static verdict decode(fmpq_t out, const ebi_npy *head, const char *p, slong size)
{
    if (size == EXTENDED_SIZE) {
        return head->big_endian ? FOREIGN : decode_extended(out, p);
    }
    const uint64_t word = load(p, size, head->big_endian);
    if (head->kind == 'f' || head->kind == 'c') {
        return decode_ieee(out, word, size);
    }
    const uint64_t sign = UINT64_C(1) << (8 * size - 1);
    fmpz_one(fmpq_denref(out));
    fmpz_set_ui(fmpq_numref(out), head->kind == 'b' ? word != 0 : word);
    if (head->kind == 'i' && (word & sign)) {
        fmpz_set_ui(fmpq_numref(out), word - sign);
        fmpz_sub_ui(fmpq_numref(out), fmpq_numref(out), sign);
    }
    return FINITE;
}

static eb_status read_entry(const ebi_npy *head, ebi_reader *r, const char *p, slong i, slong j)
{
    const slong size = head->kind == 'c' ? head->size / 2 : head->size;
    verdict found = decode(r->number.re, head, p, size);
    if (found == FINITE && head->kind == 'c') {
        found = decode(r->number.im, head, p + size, size);
    }
    if (found != FINITE) {
        return ebi_refuse(r, NULL, "entry (%ld, %ld) is not %s", i + 1, j + 1,
                          found == FOREIGN ? "a long double of x86; save it as text" : "finite");
    }
    return ebi_reader_put(r, p, i, j);
}

eb_status ebi_read_npy(ebi_reader *r)
{
    ebi_npy head = {0};
    eb_status status = ebi_npy_head(&head, r);
    if (status != EB_OK) {
        return status;
    }
    const double entries = (double)head.rows * (double)head.cols;
    const double excess = (double)(r->end - head.data) - entries * (double)head.size;
    status = ebi_reader_begin(r, NULL, head.rows, head.cols, excess < 0 ? entries : 0);
    if (status == EB_OK && excess != 0) {
        return ebi_refuse(r, NULL, "the .npy data %s: %ld x %ld entries take %.0f bytes, not %ld",
                          excess < 0 ? "is truncated" : "is too long", head.rows, head.cols,
                          entries * (double)head.size, (slong)(r->end - head.data));
    }
    for (slong k = 0; status == EB_OK && k < head.rows * head.cols; k++) {
        const slong i = head.by_columns ? k % head.rows : k / head.cols;
        const slong j = head.by_columns ? k / head.rows : k % head.cols;
        status = read_entry(&head, r, head.data + k * head.size, i, j);
    }
    return status;
}
