/* The operators. Where the systems give one spelling two meanings, it is refused.
 *
 *     expression = or ["?" expression ":" expression | "if" or "else" expression]
 *     or         = and {("||" | "or") and}
 *     and        = not {("&&" | "and") not}
 *     not        = "not" not | sum [("==" | "!=" | "<" | "<=" | ">" | ">=") sum]
 *     sum        = product {("+" | "-") product}
 *     product    = unary {["*" | "/" | "%"] unary}
 *     unary      = ("+" | "-" | root sign) unary | primary ["!"] [("^" | "**") unary]           */
#include <stdarg.h>

#include "io/expression/parser.h"

int ebi_parser_fail(ebi_parser *s, eb_status status, const char *format, ...)
{
    if (!*s->tree->cause) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(s->tree->cause, sizeof s->tree->cause, format, arguments);
        va_end(arguments);
        s->tree->status = status;
    }
    return EBI_NO_TERM;
}

int ebi_parser_expect(ebi_parser *s, const char *what)
{
    size_t length = 0;
    while (length <= sizeof(ebi_excerpt) && ebi_parser_peek(s, s->p + length) != '\0' &&
           s->p[length] != '\n') {
        length++;
    }
    return length == 0 ? ebi_parser_fail(s, EB_OK, "ends where %s should follow", what)
                       : ebi_parser_fail(s, EB_OK, "needs %s at \"%s\"", what,
                                         ebi_excerpt_of(s->p, length).text);
}

int ebi_parser_add(ebi_parser *s, ebi_outline_kind kind, ebi_op op, const int of[EBI_MAX_ARITY])
{
    const int term = *s->tree->cause ? EBI_NO_TERM : ebi_outline_add(s->tree, kind, op, of);
    return term != EBI_NO_TERM
               ? term
               : ebi_parser_fail(s, EB_ERR_LIMIT, "is past the limit of %d numbers and operations",
                                 EB_MAX_EXPRESSION_SIZE);
}

int ebi_parser_define(ebi_parser *s, const char *definition, const int of[EBI_MAX_ARITY])
{
    static const int none[EBI_MAX_ARITY] = {EBI_NO_TERM, EBI_NO_TERM, EBI_NO_TERM};
    ebi_parser inner = {s->tree, s->number, definition, .syntax = EBI_EXPRESSION_ALONE,
                        .bound = of ? of : none};
    return *s->tree->cause ? EBI_NO_TERM : ebi_parse_expression(&inner);
}

static int operate(ebi_parser *s, ebi_op op, int x, int y)
{
    return ebi_parser_add(s, EBI_TERM_OPERATION, op, (const int[]){x, y, EBI_NO_TERM});
}

static int define(ebi_parser *s, const char *definition, int x, int y)
{
    return ebi_parser_define(s, definition, (const int[]){x, y, EBI_NO_TERM});
}

static int negate(ebi_parser *s, int x)
{
    return ebi_parser_add(s, EBI_TERM_NEGATION, EBI_OP_CONSTANT,
                          (const int[]){x, EBI_NO_TERM, EBI_NO_TERM});
}

/* Whether the signs of a file, such as those of comments, have no meaning here. */
static bool is_enclosed(const ebi_parser *s)
{
    return s->brackets > 0 || (s->syntax & EBI_EXPRESSION_ALONE);
}

static bool spaces_are_free(const ebi_parser *s)
{
    return is_enclosed(s) || (s->syntax & EBI_EXPRESSION_SPACES);
}

static bool sees(const ebi_parser *s, const char *text)
{
    return ebi_parser_match(s, ebi_parser_spaces(s, s->p), text) != NULL;
}

/* Moves past the operator and its spaces, if it comes next. */
static bool take(ebi_parser *s, const char *text)
{
    const char *start = ebi_parser_spaces(s, s->p);
    const char *end = *s->tree->cause ? NULL : ebi_parser_match(s, start, text);
    if (!end || (ebi_is_letter(*text) && ebi_parser_name_end(s, start) != end)) {
        return false;
    }
    const char *next = ebi_parser_spaces(s, end);
    if (!spaces_are_free(s) && start > s->p && next == end && ebi_is_one_of(*text, "+-")) {
        return false; /* the sign of the next entry */
    }
    s->p = next;
    return true;
}

static int descend(ebi_parser *s, int (*step)(ebi_parser *))
{
    if (s->depth > EB_MAX_EXPRESSION_DEPTH) {
        return ebi_parser_fail(s, EB_ERR_LIMIT, "is nested past the limit of %d levels",
                               EB_MAX_EXPRESSION_DEPTH);
    }
    s->depth++;
    const int term = *s->tree->cause ? EBI_NO_TERM : step(s);
    s->depth--;
    return term;
}

/* Whether a factor starts at p with no operator before it. */
static bool starts_factor(const ebi_parser *s, const char *p)
{
    static const char *const words[] = {"if", "else", "and", "or"};
    const char *end = ebi_parser_name_end(s, p);
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (ebi_parser_match(s, p, words[k]) == end) {
            return false;
        }
    }
    return end > p || ebi_parser_peek(s, p) == '(' || ebi_parser_match(s, p, "\u221a");
}

static int refuse_ambiguity(ebi_parser *s, const char *what)
{
    return ebi_parser_fail(s, EB_ERR_INPUT, "can be read in two ways: %s", what);
}

static int parse_unary(ebi_parser *s)
{
    if (take(s, "-")) {
        return negate(s, descend(s, parse_unary));
    }
    if (take(s, "+")) {
        return descend(s, parse_unary);
    }
    if (take(s, "\u221a")) {
        const int root = operate(s, EBI_OP_SQRT, descend(s, parse_unary), EBI_NO_TERM);
        return starts_factor(s, s->p)
                   ? refuse_ambiguity(s, "put what is under the root in parentheses")
                   : root;
    }
    int term = ebi_parse_primary(s);
    if (ebi_parser_match(s, s->p, "!!")) {
        return refuse_ambiguity(s, "write factorial for each !");
    }
    if (ebi_parser_match(s, s->p, "!") &&
        (!ebi_parser_match(s, s->p, "!=") || ebi_parser_match(s, s->p, "!=="))) {
        s->p++;
        term = define(s, "gamma(x+1)", term, EBI_NO_TERM);
    }
    if (take(s, "^") || take(s, "**")) {
        term = operate(s, EBI_OP_POW, term, descend(s, parse_unary));
        if (starts_factor(s, s->p)) {
            return refuse_ambiguity(s, "put * or parentheses after the exponent");
        }
    }
    return term;
}

/* A factor that follows with no operator, as in Julia's 2pi and Mathematica's 2 Pi. */
static int parse_juxtaposed(ebi_parser *s, bool after_divisor)
{
    const char *next = ebi_parser_spaces(s, s->p);
    const bool tight = next == s->p;
    const bool unit =
        tight && ebi_is_one_of(*next, "ij") && ebi_parser_name_end(s, next) == next + 1;
    if (tight && after_divisor) {
        return refuse_ambiguity(s, "put * or parentheses after the divisor");
    }
    if (unit && (s->syntax & EBI_EXPRESSION_INDICES)) {
        return refuse_ambiguity(s,
                                "write 2*i or 2*j for an index, and 2*I for an imaginary number");
    }
    if (unit && (ebi_parser_match(s, ebi_parser_spaces(s, next + 1), "^") ||
                 ebi_parser_match(s, ebi_parser_spaces(s, next + 1), "**"))) {
        return refuse_ambiguity(s, "put the imaginary base of the power in parentheses");
    }
    s->p = next;
    return parse_unary(s);
}

static int parse_product(ebi_parser *s)
{
    int term = parse_unary(s);
    for (bool divided = false; term != EBI_NO_TERM;) {
        const char *next = spaces_are_free(s) ? ebi_parser_spaces(s, s->p) : s->p;
        const bool after_divisor = divided;
        divided = false;
        if (sees(s, "//")) {
            return is_enclosed(s) || ebi_parser_match(s, s->p, "//")
                       ? refuse_ambiguity(s, "for // write / or floor(x/y)")
                       : term;
        }
        if (take(s, "*") || take(s, "\u22c5")) {
            term = operate(s, EBI_OP_MUL, term, parse_unary(s));
        } else if (take(s, "/")) {
            term = operate(s, EBI_OP_DIV, term, parse_unary(s));
            divided = true;
        } else if (is_enclosed(s) && take(s, "%")) {
            term = define(s, "mod(x,y)", term, parse_unary(s));
            divided = true;
        } else if (starts_factor(s, next)) {
            term = operate(s, EBI_OP_MUL, term, parse_juxtaposed(s, after_divisor));
        } else {
            break;
        }
    }
    return term;
}

static int parse_sum(ebi_parser *s)
{
    int term = parse_product(s);
    while (!sees(s, "+/-")) {
        if (take(s, "+")) {
            term = operate(s, EBI_OP_ADD, term, parse_product(s));
        } else if (take(s, "-")) {
            term = operate(s, EBI_OP_ADD, term, negate(s, parse_product(s)));
        } else {
            break;
        }
    }
    return term;
}

/* The definition of the comparison that comes next, or NULL. */
static const char *take_comparison(ebi_parser *s)
{
    static const char *const comparisons[][2] = {
        {"==", "_zero(x-y)"},       {"!=", "1-_zero(x-y)"},  {"<=", "1-_positive(x-y)"},
        {">=", "1-_positive(y-x)"}, {"<", "_positive(y-x)"}, {">", "_positive(x-y)"}};
    for (size_t k = 0; k < sizeof comparisons / sizeof *comparisons; k++) {
        if (take(s, comparisons[k][0])) {
            return comparisons[k][1];
        }
    }
    return NULL;
}

static int parse_not(ebi_parser *s)
{
    if (take(s, "not")) {
        return operate(s, EBI_OP_IS_ZERO, descend(s, parse_not), EBI_NO_TERM);
    }
    int term = parse_sum(s);
    const char *comparison = take_comparison(s);
    if (comparison) {
        term = define(s, comparison, term, parse_sum(s));
    }
    return take_comparison(s) ? refuse_ambiguity(s, "join two comparisons with &&") : term;
}

static int parse_and(ebi_parser *s)
{
    int term = parse_not(s);
    while (take(s, "&&") || take(s, "and")) {
        term = define(s, "if(x,y!=0,0)", term, parse_not(s));
    }
    return term;
}

static int parse_or(ebi_parser *s)
{
    int term = parse_and(s);
    while (take(s, "||") || take(s, "or")) {
        term = define(s, "if(x,1,y!=0)", term, parse_and(s));
    }
    return term;
}

static int parse_choice(ebi_parser *s)
{
    int of[EBI_MAX_ARITY] = {parse_or(s)};
    const bool python = take(s, "if");
    if (!python && !take(s, "?")) {
        return of[0];
    }
    of[1] = python ? of[0] : ebi_parse_expression(s);
    of[0] = python ? parse_or(s) : of[0];
    if (!take(s, python ? "else" : ":")) {
        return ebi_parser_expect(s, python ? "\"else\"" : "\":\"");
    }
    of[2] = ebi_parse_expression(s);
    return ebi_parser_add(s, EBI_TERM_OPERATION, EBI_OP_IF, of);
}

int ebi_parse_expression(ebi_parser *s)
{
    return descend(s, is_enclosed(s) ? parse_choice : parse_sum);
}

const char *ebi_outline_parse(ebi_outline *tree, ebi_number *x, const char *p, const char *end,
                              unsigned syntax)
{
    ebi_parser s = {tree, x, p, end, .syntax = syntax};
    tree->count = 0;
    tree->status = x->status = EB_OK;
    tree->cause[0] = '\0';
    s.p = ebi_parser_spaces(&s, p);
    const bool opens = ebi_parser_peek(&s, s.p) == '(';
    tree->root = ebi_parse_expression(&s);
    /* Accountants write negative numbers so. */
    if (opens && tree->count == 1 && tree->term->kind == EBI_TERM_NUMBER &&
        fmpq_is_zero(tree->term->value.factor + 1) && !(syntax & EBI_EXPRESSION_ALONE)) {
        ebi_parser_fail(&s, EB_OK, "is a number in parentheses, which may mean a negative one");
    }
    return *tree->cause ? NULL : s.p;
}

eb_status ebi_outline_parse_text(ebi_outline *tree, const char *text, unsigned syntax, eb_ctx *ctx)
{
    ebi_number x;
    ebi_number_init(&x, 0);
    ebi_parser s = {tree, .syntax = syntax | EBI_EXPRESSION_ALONE};
    s.p = ebi_outline_parse(tree, &x, text, NULL, s.syntax);
    s.p = s.p ? ebi_parser_spaces(&s, s.p) : NULL;
    if (s.p && *s.p != '\0') {
        ebi_parser_expect(&s, "an operator");
    }
    ebi_number_clear(&x);
    return *tree->cause
               ? ebi_fail(ctx, tree->status == EB_OK ? EB_ERR_INPUT : tree->status, "\"%s\" %s",
                          ebi_excerpt_of(text, strlen(text)).text, tree->cause)
               : EB_OK;
}
