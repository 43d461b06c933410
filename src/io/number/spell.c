/* Spelling exact decimals and fractions. */
#include "io/number/number.h"
#include "io/number/print.h"

/* Past these counts of zeros an exponent is written. */
enum { LEADING_ZEROS = 4, TRAILING_ZEROS = 20, LARGEST_BITS = 1000000 };

/* Room for `more` characters and a NUL; returns where they go. */
static char *reserve(ebi_text *text, size_t more)
{
    if (text->size + more >= text->capacity) {
        text->capacity = 2 * (text->size + more) + 32;
        text->data = flint_realloc(text->data, text->capacity);
    }
    return text->data + text->size;
}

void ebi_text_add(ebi_text *text, const char *string)
{
    const size_t length = strlen(string);
    memcpy(reserve(text, length), string, length + 1);
    text->size += length;
}

void ebi_text_add_integer(ebi_text *text, const fmpz_t n)
{
    if (COEFF_IS_MPZ(*n)) {
        text->size += strlen(fmpz_get_str(reserve(text, fmpz_sizeinbase(n, 10) + 2), 10, n));
        return;
    }
    char word[24] = "";
    char *p = word + sizeof word - 1;
    slong rest = labs(*n);
    do {
        *--p = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (*n < 0) {
        *--p = '-';
    }
    ebi_text_add(text, p);
}

static void insert(ebi_text *text, size_t at, char c, slong count)
{
    reserve(text, (size_t)count);
    memmove(text->data + at + count, text->data + at, text->size - at + 1);
    memset(text->data + at, c, (size_t)count);
    text->size += (size_t)count;
}

void ebi_text_add_decimal(ebi_text *text, const fmpz_t digits, slong tens, bool exact)
{
    const size_t first = text->size + (fmpz_sgn(digits) < 0);
    ebi_text_add_integer(text, digits);
    if (fmpz_is_zero(digits)) {
        return;
    }
    for (; exact && text->data[text->size - 1] == '0'; tens++) {
        text->data[--text->size] = '\0';
    }
    const slong count = (slong)(text->size - first);
    const slong whole = count + tens; /* digits before the point */
    if (tens == 0 || (tens > 0 && tens <= TRAILING_ZEROS && exact)) {
        insert(text, text->size, '0', tens);
    } else if (tens < 0 && whole >= -LEADING_ZEROS) {
        insert(text, first, '0', ebi_max(1 - whole, 0));
        insert(text, first + (size_t)ebi_max(whole, 1), '.', 1);
    } else {
        const fmpz exponent = whole - 1;
        insert(text, first + 1, '.', count > 1);
        ebi_text_add(text, exponent < 0 ? "e" : "e+");
        ebi_text_add_integer(text, &exponent);
    }
}

bool ebi_fraction_to_decimal(fmpz_t digits, slong *tens, const fmpq_t q)
{
    const fmpz five = 5;
    fmpq_t scaled;
    fmpq_init(scaled);
    const slong twos = (slong)fmpz_val2(fmpq_denref(q));
    fmpz_tdiv_q_2exp(digits, fmpq_denref(q), (ulong)twos);
    const slong fives = fmpz_remove(digits, digits, &five);
    const bool decimal = fmpz_is_one(digits);
    if (decimal) {
        *tens = -ebi_max(twos, fives);
        fmpz_set(fmpq_numref(scaled), fmpq_numref(q));
        ebi_scale_integer(scaled, -*tens - twos, -*tens - fives);
        fmpz_swap(digits, fmpq_numref(scaled));
    }
    fmpq_clear(scaled);
    return decimal;
}

/* Longer ones could be past the limits of reading once they are decimals. */
static bool is_moderate(const fmpq_t q)
{
    return fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q)) <= LARGEST_BITS;
}

bool ebi_needs_slash(const fmpq_t q)
{
    const fmpz five = 5;
    fmpz_t rest;
    fmpz_init(rest);
    fmpz_tdiv_q_2exp(rest, fmpq_denref(q), fmpz_val2(fmpq_denref(q)));
    fmpz_remove(rest, rest, &five);
    const bool decimal = fmpz_is_one(fmpq_denref(q)) || (fmpz_is_one(rest) && is_moderate(q));
    fmpz_clear(rest);
    return !decimal;
}

void ebi_text_add_fraction(ebi_text *text, const fmpq_t q)
{
    fmpz_t digits;
    fmpz_init(digits);
    slong tens = 0;
    if (is_moderate(q) && ebi_fraction_to_decimal(digits, &tens, q)) {
        ebi_text_add_decimal(text, digits, tens, true);
    } else {
        ebi_text_add_integer(text, fmpq_numref(q));
        if (!fmpz_is_one(fmpq_denref(q))) {
            ebi_text_add(text, "/");
            ebi_text_add_integer(text, fmpq_denref(q));
        }
    }
    fmpz_clear(digits);
}
