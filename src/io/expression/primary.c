/* Literals, names and calls. */
#include "io/expression/parser.h"

#define DIGITS "0123456789"

static bool is_name_character(char c)
{
    return ebi_is_letter(c) || ebi_is_digit(c) || c == '_';
}

const char *ebi_parser_name_end(const ebi_parser *s, const char *p)
{
    const char *symbol = ebi_parser_match(s, p, "\u03c0");
    symbol = symbol ? symbol : ebi_parser_match(s, p, "\u212f");
    symbol = symbol ? symbol : ebi_parser_match(s, p, "\u2148");
    const char first = ebi_parser_peek(s, p);
    if (symbol || !(ebi_is_letter(first) || (s->bound && first == '_'))) {
        return symbol ? symbol : p;
    }
    while (is_name_character(ebi_parser_peek(s, p)) ||
           (ebi_parser_peek(s, p) == '.' && ebi_is_letter(ebi_parser_peek(s, p + 1)))) {
        p++;
    }
    return p;
}

/* The end of an exponent at p that starts with `mark`; else NULL. */
static const char *exponent_end(const ebi_parser *s, const char *p, const char *mark)
{
    p = ebi_parser_match(s, p, mark);
    p = p && ebi_is_one_of(ebi_parser_peek(s, p), "+-") ? p + 1 : p;
    return p && ebi_is_digit(ebi_parser_peek(s, p)) ? ebi_parser_skip(s, p, DIGITS) : NULL;
}

/* A decimal alone: the fractions and the bare exponents of entries are operations here. PARI prints
 * 1.0 E-10, with a space. */
static const char *decimal_end(const ebi_parser *s, const char *p)
{
    p = ebi_parser_skip(s, p, DIGITS);
    const bool point = ebi_parser_peek(s, p) == '.';
    p = point ? ebi_parser_skip(s, p + 1, DIGITS) : p;
    p = ebi_parser_peek(s, p) == '`' ? ebi_parser_skip(s, p, "`." DIGITS) : p;
    const char *end = exponent_end(s, p, "e");
    end = end ? end : exponent_end(s, p, "E");
    end = end ? end : exponent_end(s, p, "*^");
    end = end || !point ? end : exponent_end(s, p, " E");
    return end ? end : p;
}

/* Julia's 7//2 is one number. Python's floor division is spelled alike, so nothing else is read. */
static const char *literal_end(const ebi_parser *s, const char *p)
{
    const char *below = ebi_parser_match(s, ebi_parser_skip(s, p, DIGITS), "//");
    const bool fraction = below && !(s->syntax & EBI_EXPRESSION_INDICES) &&
                          ebi_is_digit(ebi_parser_peek(s, below)) &&
                          decimal_end(s, below) == ebi_parser_skip(s, below, DIGITS);
    const char *end = decimal_end(s, fraction ? below : p);
    const char *next = ebi_parser_spaces(s, end);
    const bool binds = ebi_parser_match(s, next, "^") || ebi_parser_match(s, next, "**") ||
                       ebi_parser_match(s, end, "!") || ebi_parser_name_end(s, end) > end;
    return fraction && binds ? below - 2 : end;
}

static int parse_literal(ebi_parser *s)
{
    ebi_number *x = s->number;
    const char *end = literal_end(s, s->p);
    const int term = ebi_parser_add(s, EBI_TERM_NUMBER, EBI_OP_CONSTANT, NULL);
    if (term == EBI_NO_TERM) {
        return term;
    }
    char *text = ebi_alloc(end - s->p + 1, 1);
    char *last = text;
    for (const char *p = s->p; p < end; p++) {
        *last = *p;
        last += *p != ' ';
    }
    const bool read = ebi_scan_real(s->tree->term[term].value.factor, x, text, 0) == last;
    flint_free(text);
    if (x->status != EB_OK) {
        return x->limit ? ebi_parser_fail(s, x->status, "%s %d", x->cause, x->limit)
                        : ebi_parser_fail(s, x->status, "%s", x->cause);
    }
    s->p = read ? end : s->p;
    return read ? term : ebi_parser_expect(s, "a number");
}

static bool is_word(const char *p, size_t length, const char *word)
{
    return length == strlen(word) && memcmp(p, word, length) == 0;
}

static int refuse_name(ebi_parser *s, const char *p, size_t length, const char *fault)
{
    return ebi_parser_fail(s, EB_OK, "has \"%s\", which %s", ebi_excerpt_of(p, length).text, fault);
}

static int apply_name(ebi_parser *s, const ebi_name *name, const int of[EBI_MAX_ARITY])
{
    return name->definition ? ebi_parser_define(s, name->definition, of)
                            : ebi_parser_add(s, EBI_TERM_OPERATION, name->op, of);
}

static int parse_constant(ebi_parser *s, const char *p, size_t length)
{
    const bool row = is_word(p, length, "i");
    const bool column = is_word(p, length, "j");
    if (s->bound && length == 1 && *p >= 'x' && *p <= 'z') {
        return s->bound[*p - 'x'];
    }
    if ((row || column) && (s->syntax & EBI_EXPRESSION_INDICES)) {
        return ebi_parser_add(s, row ? EBI_TERM_ROW : EBI_TERM_COLUMN, EBI_OP_CONSTANT, NULL);
    }
    if (row || column || is_word(p, length, "I") || is_word(p, length, "im")) {
        const int unit = ebi_parser_add(s, EBI_TERM_NUMBER, EBI_OP_CONSTANT, NULL);
        if (unit != EBI_NO_TERM) {
            ebi_value_set_si(&s->tree->term[unit].value, 0, 1);
        }
        return unit;
    }
    const ebi_name *name = ebi_find_name(p, length, 0);
    if (name) {
        return apply_name(s, name, NULL);
    }
    return refuse_name(s, p, length,
                       ebi_find_name(p, length, -1) ? "needs its arguments in brackets"
                                                    : "is no known name");
}

/* From the bracket or comma at s->p. */
static int parse_inside(ebi_parser *s)
{
    s->brackets++;
    s->p = ebi_parser_spaces(s, s->p + 1);
    const int term = ebi_parse_expression(s);
    s->p = ebi_parser_spaces(s, s->p);
    s->brackets--;
    return term;
}

static int close_bracket(ebi_parser *s, char opener, int term)
{
    if (ebi_parser_peek(s, s->p) != (opener == '(' ? ')' : ']')) {
        return ebi_parser_expect(s, opener == '(' ? "\")\"" : "\"]\"");
    }
    s->p++;
    return term;
}

/* min, max, gcd, lcm and SymPy's Add and Mul take any number of arguments, two at a time. */
static int parse_call(ebi_parser *s, const char *p, size_t length)
{
    static const char *const repeating[] = {"min", "max", "gcd", "lcm", "add", "mul", NULL};
    const char opener = *s->p;
    int of[EBI_MAX_ARITY] = {EBI_NO_TERM, EBI_NO_TERM, EBI_NO_TERM};
    int count = 0;
    if (!ebi_find_name(p, length, -1)) {
        return refuse_name(s, p, length, "is no known function");
    }
    do {
        if (count == 2 && ebi_find_word(p, length, repeating) >= 0) {
            of[0] = apply_name(s, ebi_find_name(p, length, count--), of);
        }
        of[count++] = parse_inside(s);
    } while (!*s->tree->cause && count < EBI_MAX_ARITY && ebi_parser_peek(s, s->p) == ',');
    const ebi_name *name = ebi_find_name(p, length, count);
    if (close_bracket(s, opener, 0) == EBI_NO_TERM || !name) {
        return refuse_name(s, p, length, "does not take that many arguments");
    }
    if (name->op == EBI_OP_LOG_BASE && opener == '(') {
        return ebi_parser_fail(s, EB_ERR_INPUT,
                               "has log(a, b), whose base is b in Python and a in Julia: write "
                               "log(x)/log(base)");
    }
    return apply_name(s, name, of);
}

int ebi_parse_primary(ebi_parser *s)
{
    const char first = ebi_parser_peek(s, s->p);
    if (first == '(') {
        return close_bracket(s, first, parse_inside(s));
    }
    if (ebi_is_digit(first) || first == '.') {
        return parse_literal(s);
    }
    const char *name = s->p;
    s->p = ebi_parser_name_end(s, name);
    if (s->p == name) {
        return ebi_parser_expect(s, "a number or a name");
    }
    while (ebi_module_prefix(name, (size_t)(s->p - name)) > 0) {
        name += ebi_module_prefix(name, (size_t)(s->p - name));
    }
    const bool call = ebi_is_one_of(ebi_parser_peek(s, s->p), "([");
    return (call ? parse_call : parse_constant)(s, name, (size_t)(s->p - name));
}
