/* Where an entry ends, and whether it is one. */
#include "io/read/pasted/entry.h"

#include "io/expression/expression.h"

ebi_span ebi_rest_of_line(const char *p)
{
    ebi_span line = {ebi_skip(p, " \t"), ebi_line_end(p)};
    while (line.end > line.start && ebi_is_one_of(line.end[-1], " \t")) {
        line.end--;
    }
    return line;
}

bool ebi_holds_number(ebi_span text)
{
    for (const char *p = text.start; p < text.end;
         p = ebi_is_letter(*p) ? ebi_name_end(p) : p + 1) {
        if (ebi_is_digit(*p)) {
            return true;
        }
    }
    return false;
}

const char *ebi_scan_count(slong *count, const char *p)
{
    enum { MOST_DIGITS = 9 };
    const char *end = p ? ebi_skip(p, "0123456789") : NULL;
    if (end == p || end - p > MOST_DIGITS) {
        return NULL;
    }
    *count = strtol(p, NULL, 10);
    return end;
}

/* Whether the blanks from p to `next` lie within an entry: "1 + pi" is one and "1 +pi" two. The
 * sign of "Na+" is a label's. */
static bool joins(const char *start, const char *p, const char *next)
{
    const char *point = p - 1;
    while (point > start && ebi_is_digit(*point)) {
        point--;
    }
    const bool charge = p - start > 1 && ebi_is_letter(p[-2]);
    return ebi_is_one_of(p[-1], charge ? "*/^" : "+-*/^") || ebi_is_one_of(*next, "*/^") ||
           (ebi_is_one_of(*next, "+-") && ebi_is_one_of(next[1], " \t")) ||
           (*point == '.' && ebi_is_spaced_exponent(p));
}

/* Right after an operand, ! is a factorial and // a division. */
static bool starts_comment(const char *start, const char *p)
{
    const bool apart = p == start || ebi_is_one_of(p[-1], " \t\n");
    return (ebi_is_one_of(*p, "#%") || (apart && ebi_is_one_of(*p, "!/`"))) && ebi_at_line_end(p);
}

const char *ebi_entry_end(const char *start, const char *from, const ebi_parting *parting)
{
    const char *end = from;
    slong depth = 0;
    for (const char *p = from; *p && !(*p == '\n' && parting->lines);) {
        if (depth == 0 && (ebi_is_one_of(*p, parting->stops) || starts_comment(start, p))) {
            break;
        }
        if (!ebi_is_one_of(*p, " \t\n")) {
            depth += ebi_is_one_of(*p, "([{") - (depth > 0 && ebi_is_one_of(*p, ")]}"));
            end = ++p;
        } else if (depth > 0 || !parting->blanks) {
            p++;
        } else if (p > start && joins(start, p, ebi_skip(p, " \t"))) {
            p = ebi_skip(p + 1, " \t");
        } else {
            break;
        }
    }
    return end;
}

static bool is_date(ebi_span text)
{
    const char *first = ebi_skip(text.start, "0123456789");
    if (first == text.start || !ebi_is_one_of(*first, "-/") || !ebi_is_digit(first[1])) {
        return false;
    }
    const char *second = ebi_skip(first + 1, "0123456789");
    return second < text.end && *second == *first && ebi_is_digit(second[1]) &&
           ebi_skip(second + 1, "0123456789") == text.end;
}

/* What is likelier to be a slip, a date or an accountant's negative number than arithmetic:
 * "1 000", "1 -2", "- 2", "1.2.3", "1e", "2020-01-31", "(5)". */
static bool is_garbled(ebi_span text)
{
    const char *p = text.start;
    if (*p == '(') {
        return ebi_skip(p + 1, "0123456789., ") == text.end - 1;
    }
    bool marked = false;
    bool garbled = is_date(text) || (ebi_is_one_of(*p, "+-") && ebi_is_one_of(p[1], " \t"));
    for (; p < text.end; p++) {
        if (!ebi_is_one_of(*p, "0123456789.+-/eE \t\n")) {
            return false;
        }
        const bool after_digit = p > text.start && (ebi_is_digit(p[-1]) || p[-1] == '.');
        if (after_digit && ebi_is_one_of(*p, "eE \t\n")) {
            const char *next = ebi_is_letter(*p) ? p + 1 : ebi_skip(p, " \t\n");
            next += next < text.end && ebi_is_one_of(*next, "+-");
            const bool numeral = next < text.end && (ebi_is_digit(*next) || *next == '.');
            garbled = garbled || numeral != ebi_is_letter(*p);
        }
        garbled = garbled || (marked && *p == '.');
        marked = *p == '.' || (marked && ebi_is_digit(*p));
    }
    return garbled;
}

bool ebi_scan_compound(ebi_reader *r, ebi_span text)
{
    ebi_number *x = &r->number;
    if (x->status != EB_OK || text.start == text.end) {
        return false;
    }
    if (ebi_match(text.start, "\u22c5") == text.end) {
        return ebi_scan_number(x, "0", 0) != NULL;
    }
    if (ebi_scan_typed(x, text.start) == text.end) {
        return true;
    }
    if (x->status != EB_OK || is_garbled(text) ||
        ebi_is_not_finite(text.start, (size_t)(text.end - text.start))) {
        return false;
    }
    if (strncmp(text.start, "Mod(", 4) == 0) {
        return ebi_reject_number(x, EB_ERR_INPUT, "is a residue class of PARI, not a number", 0);
    }
    const unsigned syntax = EBI_EXPRESSION_SPACES | EBI_EXPRESSION_LINES;
    return ebi_scan_expression(x, text.start, text.end, syntax) == text.end;
}

bool ebi_is_bare_name(ebi_span text)
{
    const char *p = text.start;
    while (p < text.end && ebi_is_letter(*p)) {
        p++;
    }
    const bool numbered = p == text.start + 1 && *text.start <= 'Z' && *p == '-' &&
                          ebi_skip(p + 1, "0123456789") == text.end;
    return p == text.end || numbered || ebi_match(text.start, "\u03c0") == text.end;
}

eb_status ebi_refuse_entry(ebi_reader *r, ebi_span text)
{
    const ebi_number *x = &r->number;
    const size_t length = (size_t)(text.end - text.start);
    /* A plain word or a slip in a literal is better explained as no number. */
    if (x->status == EB_OK && x->cause && strcspn(text.start, "([*^") < length && length > 1) {
        return ebi_refuse(r, text.start, "\"%s\" %s", ebi_quote(text).text,
                          *x->cause ? x->cause : "is neither a number nor an expression");
    }
    return ebi_refuse_number(r, text.start, text.end);
}
