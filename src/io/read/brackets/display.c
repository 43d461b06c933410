/* Displays in brackets that would pass for another matrix than they show. */
#include "io/read/brackets/call.h"

/* What a line has between its brackets; start is NULL for any other line. */
static ebi_span inside(const char *line)
{
    const ebi_span text = ebi_rest_of_line(line);
    const bool row = text.end - text.start >= 2 && *text.start == '[' && text.end[-1] == ']';
    return row ? (ebi_span){text.start + 1, text.end - 1} : (ebi_span){0};
}

static bool is_blank(ebi_span text)
{
    return ebi_skip(text.start, " ") >= text.end;
}

/* The bar of a fraction or of a root. */
static bool has_bar(ebi_span text)
{
    for (const char *p = text.start; p < text.end; p++) {
        if (ebi_match(p, "\u2500") || ebi_match(p, "__") || ebi_match(p, "--")) {
            return true;
        }
    }
    return false;
}

/* Exponents stand above blanks. */
static bool interlock(ebi_span upper, ebi_span lower)
{
    const char *p = upper.start;
    const char *q = lower.start;
    while (p < upper.end && q < lower.end && (*p == ' ' || *q == ' ')) {
        p = ebi_next_character(p);
        q = ebi_next_character(q);
    }
    return p == upper.end && q == lower.end;
}

/* SymPy puts a blank row between any two rows, so two lines that touch belong to one. */
bool ebi_is_drawing(const char *p)
{
    bool spaced = false;
    bool touching = false;
    ebi_span above = {0};
    for (ebi_span row; (row = inside(p)).start; p = ebi_next_line(p)) {
        const bool blank = is_blank(row);
        if (has_bar(row) || (!blank && above.start && interlock(above, row))) {
            return true;
        }
        spaced = spaced || blank;
        touching = touching || (!blank && above.start);
        above = blank ? (ebi_span){0} : row;
    }
    return spaced && touching;
}

/* The entry with the most decimals has no padding, and so shows that each entry has two parts. */
bool ebi_is_padded_vector(ebi_reader *r, const char *p)
{
    bool padded = false;
    bool tight = false;
    for (p = ebi_skip(p + 1, " "); *p != ']'; p = ebi_skip(p, " \n")) {
        const char *start = p;
        p = ebi_scan_number(&r->number, p, EBI_SYNTAX_NUMPY);
        if (!p || p[-1] != 'j' || !(r->number.marks & EBI_MARK_POINT) ||
            ebi_scan_real(r->number.re, &r->number, start, 0) == p - 1) {
            return false;
        }
        const bool blank = memchr(start, ' ', (size_t)(p - start)) != NULL;
        padded = padded || blank;
        tight = tight || !blank;
    }
    return padded && tight;
}

bool ebi_may_be_wrapped(const char *p, slong cols)
{
    enum { LINE_WIDTH = 75 };
    const slong length = ebi_line_end(p) - p;
    return p[length] == '\n' && p[length + 1] == ' ' && !p[strcspn(p, ",;")] &&
           length <= LINE_WIDTH && length + length / cols >= LINE_WIDTH;
}
