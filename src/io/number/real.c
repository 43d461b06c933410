/* Real literals: decimals, hexadecimal floats and fractions. */
#include <float.h>

#include "core/decimal.h"
#include "io/number/number.h"

enum {
    FREE_EXPONENT = 1000,    /* smaller exponents add nothing to the file's total */
    HUGE_EXPONENT = 1 << 30, /* where reading an exponent saturates */
    SHORT_TEXT = 128
};

/* The value is the integer that the digits spell, times base^-places, times the exponent's power.
 */
typedef struct {
    const char *start, *end; /* digits, and at most one mark */
    slong digits, places, exponent;
    ulong word; /* the integer, if it is decimal and has at most EBI_WORD_DIGITS digits */
    char mark;
    bool hex, bare_exponent;
} literal;

const char *ebi_reject_number(ebi_number *x, eb_status status, const char *cause, int limit)
{
    x->status = status;
    x->cause = cause;
    x->limit = limit;
    return NULL;
}

static bool is_hex_letter(char c)
{
    return ebi_lower(c) >= 'a' && ebi_lower(c) <= 'f';
}

static const char *scan_digits(literal *l, const char *p)
{
    const char *start = p;
    ulong word = l->word;
    for (; ebi_is_digit(*p) || (l->hex && is_hex_letter(*p)); p++) {
        word = 10 * word + (ulong)(*p - '0');
    }
    l->word = word;
    l->places = l->mark ? p - start : 0;
    l->digits += p - start;
    return p;
}

/* Fortran drops the letter from an exponent of three digits: 1.5-101. */
static bool is_bare_exponent(const char *p)
{
    return (*p == '+' || *p == '-') && ebi_is_digit(p[1]) && ebi_is_digit(p[2]) &&
           ebi_is_digit(p[3]) && !ebi_is_digit(p[4]) && !ebi_is_letter(p[4]) &&
           !ebi_is_one_of(p[4], "./*");
}

bool ebi_is_spaced_exponent(const char *p)
{
    if (p[0] != ' ' || p[1] != 'E') {
        return false;
    }
    const char *digits = p + 2 + (p[2] == '-' || p[2] == '+');
    const char *end = ebi_skip(digits, "0123456789");
    return end > digits && !ebi_is_letter(*end) && !ebi_is_one_of(*end, ".(_");
}

static const char *scan_exponent(literal *l, const char *p)
{
    const char *q = NULL;
    const char *letters = l->hex ? "pP" : l->mark == '.' ? "eEdDqQf" : "eEdDqQ"; /* f is Julia's */
    if (ebi_is_letter(*p) && ebi_is_one_of(*p, letters)) {
        q = p + 1;
    } else if (!l->hex &&
               ((p[0] == '*' && p[1] == '^') || (l->mark == '.' && ebi_is_spaced_exponent(p)))) {
        q = p + 2;
    } else if (!l->hex && l->mark && is_bare_exponent(p)) {
        q = p;
        l->bare_exponent = true;
    } else {
        return p;
    }
    const bool negative = *q == '-';
    q += negative || *q == '+';
    if (!ebi_is_digit(*q)) {
        return p;
    }
    for (; ebi_is_digit(*q); q++) {
        l->exponent = ebi_min(10 * l->exponent + (*q - '0'), HUGE_EXPONENT);
    }
    l->exponent = negative ? -l->exponent : l->exponent;
    return q;
}

static const char *scan_literal(literal *l, const char *p, unsigned syntax)
{
    *l = (literal){.hex = p[0] == '0' && ebi_lower(p[1]) == 'x'};
    l->start = l->hex ? p + 2 : p;
    p = scan_digits(l, l->start);
    if (*p == '.' ||
        (*p == ',' && (syntax & EBI_SYNTAX_COMMA) && l->digits && ebi_is_digit(p[1]))) {
        l->mark = *p;
        p = scan_digits(l, p + 1);
    }
    l->end = p;
    if (*p == '`') {
        p = ebi_skip(p, "`0123456789."); /* Mathematica's precision */
    }
    return l->digits ? scan_exponent(l, p) : NULL;
}

static unsigned mark_of(const literal *l, const char *end)
{
    if (l->mark != ',') {
        return l->mark ? EBI_MARK_POINT : 0;
    }
    const bool group = l->places == 3 && l->digits <= 6 && *l->start != '0' && end == l->end;
    return group ? EBI_MARK_THOUSANDS : EBI_MARK_COMMA;
}

static bool within_limits(ebi_number *x, const literal *l)
{
    const slong exponent = labs(l->exponent);
    const int most = l->hex ? EB_MAX_EXPONENT : EB_MAX_DECIMAL_EXPONENT;
    if (l->digits > EB_MAX_NUMBER_LENGTH) {
        ebi_reject_number(x, EB_ERR_LIMIT, "has more digits than the limit of",
                          EB_MAX_NUMBER_LENGTH);
    } else if (exponent > most) {
        ebi_reject_number(x, EB_ERR_LIMIT, "has an exponent past the limit of", most);
    } else if (exponent > FREE_EXPONENT) {
        /* Digits that are written out have paid for as many places. */
        const slong places = l->hex ? exponent * 3 / 10 : exponent;
        x->exponent_digits += ebi_max(places - l->digits - FREE_EXPONENT, 0);
        if (x->exponent_digits > EB_MAX_EXPONENT_DIGITS) {
            ebi_reject_number(x, EB_ERR_LIMIT,
                              "takes the sum of the file's exponents past the limit of",
                              EB_MAX_EXPONENT_DIGITS);
        }
    }
    return x->status == EB_OK;
}

void ebi_scale_integer(fmpq_t q, slong twos, slong fives)
{
    fmpz *top = fmpq_numref(q);
    fmpz *bottom = fmpq_denref(q);
    fmpz_one(bottom);
    if (fmpz_is_zero(top)) {
        return;
    }
    const fmpz five = 5;
    if (fives < 0 && fmpz_fdiv_ui(top, 5) == 0) {
        fives += fmpz_remove(top, top, &five);
    }
    fmpz_pow_ui(bottom, &five, (ulong)labs(fives));
    if (fives > 0) {
        fmpz_mul(top, top, bottom);
        fmpz_one(bottom);
    }
    const slong shared = ebi_min((slong)fmpz_val2(top), -twos);
    if (twos >= 0) {
        fmpz_mul_2exp(top, top, (ulong)twos);
    } else {
        fmpz_tdiv_q_2exp(top, top, (ulong)shared);
        fmpz_mul_2exp(bottom, bottom, (ulong)(-twos - shared));
    }
}

/* `text` has no decimal mark, so the caller's locale does not matter. */
static void set_nearest_double(fmpq_t value, ebi_number *x, const char *text)
{
    const double nearest = strtod(text, NULL);
    if (isinf(nearest) || (nearest == 0 && *ebi_skip(text, "0") != 'e')) {
        ebi_reject_number(x, EB_ERR_INPUT, "is outside the range of doubles", 0);
        return;
    }
    int exponent = 0;
    fmpz_set_d(fmpq_numref(value), ldexp(frexp(nearest, &exponent), DBL_MANT_DIG));
    ebi_scale_integer(value, exponent - DBL_MANT_DIG, 0);
}

static void evaluate(fmpq_t value, ebi_number *x, const literal *l, bool as_double)
{
    const slong tens = l->exponent - l->places;
    const bool exact = l->hex || !as_double;
    if (exact && !l->hex && l->digits <= EBI_WORD_DIGITS && tens <= 0 && -tens <= EBI_WORD_DIGITS) {
        ebi_fmpq_set_decimal(value, l->word, -tens);
        return;
    }
    enum { EXPONENT_TEXT = 24 };
    char local[SHORT_TEXT + EXPONENT_TEXT];
    char *text = l->digits < SHORT_TEXT ? local : flint_malloc((size_t)l->digits + EXPONENT_TEXT);
    memcpy(text, l->start, (size_t)(l->digits - l->places));
    memcpy(text + l->digits - l->places, l->end - l->places, (size_t)l->places);
    text[l->digits] = '\0';
    if (exact) {
        fmpz_set_str(fmpq_numref(value), text, l->hex ? 16 : 10);
        ebi_scale_integer(value, l->hex ? l->exponent - 4 * l->places : tens, l->hex ? 0 : tens);
    } else {
        (void)snprintf(text + l->digits, EXPONENT_TEXT, "e%ld", tens);
        set_nearest_double(value, x, text);
    }
    if (text != local) {
        flint_free(text);
    }
}

static const char *scan_unsigned(fmpq_t value, ebi_number *x, const char *p, unsigned syntax,
                                 bool denominator)
{
    literal l;
    p = scan_literal(&l, p, syntax);
    l.exponent += x->tens;
    if (!p || !within_limits(x, &l)) {
        return NULL;
    }
    x->marks |= mark_of(&l, p) | (l.bare_exponent ? EBI_MARK_BARE_EXPONENT : 0U);
    if (x->dry) {
        fmpq_one(value);
        return p;
    }
    evaluate(value, x, &l, (x->flags & EB_READ_AS_DOUBLE) && !denominator && *p != '/');
    return x->status == EB_OK ? p : NULL;
}

/* The denominator of "1 // 2", given the end of the numerator; NULL where a comment is likelier. */
static const char *spaced_denominator(const char *p)
{
    const char *slashes = ebi_match(ebi_skip(p, " "), "//");
    const char *digits = slashes ? ebi_skip(slashes, " ") : NULL;
    if (!digits || !ebi_is_digit(*digits) || digits == p + 2) {
        return NULL;
    }
    const char *end = ebi_skip(digits, "0123456789");
    const char *next = ebi_skip(end, " \t");
    const bool ends_row = *next == '\0' || ebi_is_one_of(*next, "\n,;]");
    return ends_row || (next > end && ebi_is_digit(*ebi_skip(next, "+-. "))) ? digits : NULL;
}

/* Divides by the denominator at p. */
static const char *scan_denominator(fmpq_t value, ebi_number *x, const char *p, unsigned syntax)
{
    const bool negative = *p == '-';
    fmpq_t divisor;
    fmpq_init(divisor);
    p = scan_unsigned(divisor, x, p + negative, syntax, true);
    if (p && fmpq_is_zero(divisor)) {
        p = ebi_reject_number(x, EB_ERR_INPUT, "divides by zero", 0);
    } else if (p) {
        fmpq_div(value, value, divisor);
    }
    if (negative) {
        fmpq_neg(value, value);
    }
    fmpq_clear(divisor);
    return p;
}

const char *ebi_scan_real(fmpq_t value, ebi_number *x, const char *p, unsigned syntax)
{
    const bool negative = *p == '-';
    p = scan_unsigned(value, x, p + (negative || *p == '+'), syntax, false);
    const char *spaced = p && (syntax & EBI_SYNTAX_JULIA) ? spaced_denominator(p) : NULL;
    if (spaced) {
        x->marks |= EBI_MARK_SPACED_FRACTION;
        p = scan_denominator(value, x, spaced, syntax);
    } else if (p && *p == '/') {
        p = scan_denominator(value, x, p + (p[1] == '/' ? 2 : 1), syntax);
    }
    if (p && negative) {
        fmpz_neg(fmpq_numref(value), fmpq_numref(value));
    }
    return p;
}
