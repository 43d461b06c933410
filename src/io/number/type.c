#include "io/number/type.h"

const char *ebi_name_end(const char *p)
{
    while (ebi_is_letter(*p) || ebi_is_digit(*p) || *p == '_') {
        p++;
    }
    return p;
}

bool ebi_find_type(ebi_type *type, const char *name, const char *end)
{
    static const char *const truths[] = {"bool", "bool_", "boolean", "logical", "bitmatrix", NULL};
    static const char *const naturals[] = {"uint", "unsigned", "uintc", "ubyte", NULL};
    static const char *const integers[] = {"int",  "int_",     "intc", "intp", "integer", "bigint",
                                           "long", "longlong", "mpz",  "zz",   NULL};
    static const char *const rationals[] = {"rational", "fraction", "mpq", "qq", NULL};
    static const char *const reals[] = {
        "float", "float_", "bigfloat", "bfloat", "hfloat", "longdouble", "half", "real", "decimal",
        "mpf",   "mpfr",   "rr",       "rdf",    "rbf",    "realfield",  "aa",   NULL};
    /* MATLAB's single and double may be complex. */
    static const char *const others[] = {
        "complex", "complexf", "cdouble", "clongdouble", "mpc",    "cc",  "cdf",
        "cbf",     "qqbar",    "sr",      "single",      "double", "big", "complexfield",
        "any",     "number",   "union",   "object",      NULL};
    enum { MOST_WIDTH_DIGITS = 4 };
    const char *width = end;
    while (width > name && end - width < MOST_WIDTH_DIGITS && ebi_is_digit(width[-1])) {
        width--;
    }
    const size_t length = (size_t)(width - name);
    const slong bits = width < end ? strtol(width, NULL, 10) : 0;
    if (ebi_find_word(name, length, truths) >= 0) {
        *type = (ebi_type){EBI_TYPE_INTEGER, true, 1};
    } else if (ebi_find_word(name, length, naturals) >= 0) {
        *type = (ebi_type){EBI_TYPE_INTEGER, true, bits};
    } else if (ebi_find_word(name, length, integers) >= 0) {
        *type = (ebi_type){EBI_TYPE_INTEGER, false, bits};
    } else if (ebi_find_word(name, length, rationals) >= 0) {
        *type = (ebi_type){.domain = EBI_TYPE_RATIONAL};
    } else if (ebi_find_word(name, length, reals) >= 0) {
        *type = (ebi_type){.domain = EBI_TYPE_REAL};
    } else if (ebi_find_word(name, length, others) >= 0) {
        *type = (ebi_type){.domain = EBI_TYPE_COMPLEX};
    } else {
        return false;
    }
    return true;
}

static bool has_room(const ebi_type *type, const fmpz_t n)
{
    if (fmpz_sgn(n) >= 0) {
        return type->bits == 0 || (slong)fmpz_bits(n) + !type->natural <= type->bits;
    }
    const slong bits = (slong)fmpz_bits(n);
    const bool power_of_two = (slong)fmpz_val2(n) == bits - 1;
    return !type->natural && (type->bits == 0 || bits + !power_of_two <= type->bits);
}

bool ebi_type_holds(const ebi_type *type, const ebi_number *x)
{
    if (x->dry || type->domain == EBI_TYPE_COMPLEX) {
        return true;
    }
    if (x->marks & EBI_MARK_COMPUTED) {
        return type->domain == EBI_TYPE_REAL;
    }
    if (!fmpq_is_zero(x->im)) {
        return false;
    }
    return type->domain != EBI_TYPE_INTEGER ||
           (fmpz_is_one(fmpq_denref(x->re)) && has_room(type, fmpq_numref(x->re)));
}

static const char *scan_truth(ebi_number *x, const char *name, const char *end)
{
    static const char *const words[] = {"false", "true", "false_", "true_", NULL};
    const int k = ebi_find_word(name, (size_t)(end - name), words);
    if (k < 0) {
        return NULL;
    }
    ebi_scan_number(x, k % 2 ? "1" : "0", 0);
    return end;
}

/* An exact literal, perhaps in quotes, and perhaps after `key`. */
static const char *scan_argument(ebi_number *x, const char *p, const char *key)
{
    p = ebi_skip(p, " \n");
    p = ebi_match(p, key) ? ebi_match(p, key) : p;
    const char quote = (char)(ebi_is_one_of(*p, "\"'") ? *p : '\0');
    p = ebi_scan_number(x, p + (quote != '\0'), EBI_SYNTAX_SPACES);
    p = p && quote ? ebi_match(p, (const char[]){quote, '\0'}) : p;
    return p && mag_is_zero(x->extent.radius) ? p : NULL;
}

/* x holds the real part or the numerator; the other one is at p. */
static const char *scan_second(ebi_number *x, const char *p, bool fraction)
{
    if (x->marks & EBI_MARK_COMPLEX) {
        return NULL;
    }
    fmpq_t first;
    fmpq_init(first);
    fmpq_swap(first, x->re);
    p = scan_argument(x, p, fraction ? "denominator=" : "imag=");
    if (!p || (x->marks & EBI_MARK_COMPLEX)) {
        p = NULL;
    } else if (!fraction) {
        fmpq_swap(x->im, x->re);
        fmpq_swap(x->re, first);
        x->marks |= EBI_MARK_COMPLEX;
    } else if (fmpq_is_zero(x->re)) {
        p = ebi_reject_number(x, EB_ERR_INPUT, "divides by zero", 0);
    } else {
        fmpq_div(x->re, first, x->re);
    }
    fmpq_clear(first);
    return p;
}

static const char *scan_arguments(ebi_number *x, const char *name, const char *p,
                                  const ebi_type *type)
{
    const bool fraction = type->domain == EBI_TYPE_RATIONAL;
    p = scan_argument(x, p, fraction ? "numerator=" : "real=");
    if (p && ebi_match(p, ", precision=")) {
        p = ebi_skip(ebi_match(p, ", precision="), "0123456789");
    } else if (p && *p == ',' &&
               (fraction || ebi_match(name, "mpc") || ebi_match(name, "complex"))) {
        p = scan_second(x, p + 1, fraction);
    }
    return p;
}

const char *ebi_scan_typed(ebi_number *x, const char *p)
{
    static const char *const modules[] = {"np",      "numpy",     "mp",    "mpmath", "sympy",
                                          "decimal", "fractions", "gmpy2", NULL};
    const char *end = ebi_name_end(p);
    if (*end == '.' && ebi_find_word(p, (size_t)(end - p), modules) >= 0) {
        p = end + 1;
        end = ebi_name_end(p);
    }
    static const char *const other_meanings[] = {"any", "number", "union", "object", "half", "real",
                                                 "aa",  "cc",     "rr",    "sr",     NULL};
    if (ebi_find_word(p, (size_t)(end - p), other_meanings) >= 0) {
        return NULL;
    }
    ebi_type type = {0};
    const bool scalar_matrix = end - p == 3 && strncmp(p, "Mat", 3) == 0; /* PARI's 1 by 1 */
    if (!ebi_is_one_of(*end, "([\"") || !(scalar_matrix || ebi_find_type(&type, p, end))) {
        return scan_truth(x, p, end);
    }
    const unsigned flags = x->flags;
    const bool exact = type.domain == EBI_TYPE_RATIONAL || type.domain == EBI_TYPE_INTEGER;
    x->flags &= exact ? ~(unsigned)EB_READ_AS_DOUBLE : ~0U;
    if (*end == '"') {
        p = scan_argument(x, end, "");
    } else {
        p = scan_arguments(x, p, end + 1, &type);
        p = p ? ebi_match(ebi_skip(p, " "), *end == '(' ? ")" : "]") : NULL;
    }
    x->flags = flags;
    return p && !ebi_type_holds(&type, x)
               ? ebi_reject_number(x, EB_ERR_INPUT, "does not fit its type", 0)
               : p;
}
