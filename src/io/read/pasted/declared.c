/* Collecting entries as the text declares them, and telling of those with a second reading. */
#include "io/read/pasted/entry.h"

bool ebi_declare_type(ebi_declared *declared, ebi_span text)
{
    for (const char *p = text.start; p < text.end;) {
        const char *end = ebi_name_end(p);
        if (ebi_find_type(&declared->type, p, end)) {
            declared->type_name = (ebi_span){p, end};
            return true;
        }
        p = end > p ? end : p + 1;
    }
    return false;
}

void ebi_record_doubt(ebi_entries *e, ebi_doubt kind, ebi_span text)
{
    if (!e->doubt[kind].start) {
        e->doubt[kind] = text;
    }
}

eb_status ebi_entries_begin(ebi_entries *e, slong rows, slong cols)
{
    const ebi_declared *d = &e->declared;
    if (d->shape.start &&
        ((d->rows >= 0 && d->rows != rows) || (d->cols >= 0 && d->cols != cols))) {
        return ebi_refuse(
            e->r, d->shape.start,
            "\"%s\" declares another shape than the %ld by %ld entries that are given",
            ebi_quote(d->shape).text, rows, cols);
    }
    e->r->number.tens = d->tens;
    return ebi_reader_begin(e->r, NULL, rows, cols, 0);
}

/* The scanner scales the decimals that it meets, which is right for these alone. */
static bool is_made_of_decimals(ebi_span text)
{
    for (const char *p = text.start; p < text.end; p++) {
        const bool after_digit = p > text.start && ebi_is_digit(p[-1]);
        if (!ebi_is_one_of(*p, after_digit ? "0123456789.+- ei" : "0123456789.+- ")) {
            return false;
        }
    }
    return true;
}

/* A comment that could go on with the number before it. */
static bool could_be_arithmetic(const char *p)
{
    const char *slashes = ebi_match(ebi_skip(p, " \t"), "//");
    return slashes ? ebi_is_digit(*ebi_skip(slashes, " \t-"))
                   : *p == '!' && ebi_is_one_of(*ebi_skip(p + 1, " "), "*/^!)]}");
}

static void record_doubts(ebi_entries *e, ebi_span text)
{
    const unsigned marks = e->r->number.marks;
    if (ebi_is_one_of(*text.end, " \t!") && could_be_arithmetic(text.end) &&
        !e->doubt[EBI_DOUBT_COMMENT].start) {
        ebi_record_doubt(e, EBI_DOUBT_COMMENT, ebi_rest_of_line(text.end));
    }
    if (marks & EBI_MARK_SPACED_FRACTION) {
        ebi_record_doubt(e, EBI_DOUBT_FRACTION, text);
    }
    if (e->second_pass && (marks & EBI_MARK_BARE_EXPONENT)) {
        ebi_record_doubt(e, EBI_DOUBT_EXPONENT, text);
    }
    if (e->second_pass && !e->declared.shape.start && ebi_match(text.start, "\u22c5")) {
        ebi_record_doubt(e, EBI_DOUBT_DOT, text);
    }
}

eb_status ebi_entries_put(ebi_entries *e, ebi_span text, slong i, slong j)
{
    const ebi_declared *d = &e->declared;
    if (d->type_name.start && !ebi_type_holds(&d->type, &e->r->number)) {
        return ebi_refuse(e->r, text.start, "\"%s\" does not fit the declared type %s",
                          ebi_quote(text).text, ebi_quote(d->type_name).text);
    }
    if (d->scale.start && !is_made_of_decimals(text)) {
        return ebi_refuse(e->r, text.start, "\"%s\" is not a decimal, as it must be under \"%s\"",
                          ebi_quote(text).text, ebi_quote(d->scale).text);
    }
    record_doubts(e, text);
    return ebi_reader_put(e->r, text.start, i, j);
}

void ebi_entries_end(const ebi_entries *e)
{
    static const char *const readings[EBI_DOUBT_COUNT] = {
        [EBI_DOUBT_COMMENT] = "a comment, not as part of the number before it",
        [EBI_DOUBT_FRACTION] = "a fraction, not as a number and a comment",
        [EBI_DOUBT_ARITHMETIC] = "arithmetic that gives one entry",
        [EBI_DOUBT_EXPONENT] = "a number with Fortran's exponent, not as a sum or difference",
        [EBI_DOUBT_DOT] = "a zero, as Julia prints it, not as a product",
    };
    for (int k = 0; k < EBI_DOUBT_COUNT; k++) {
        if (e->doubt[k].start) {
            ebi_note(e->r, e->doubt[k].start, "\"%s\" is read as %s", ebi_quote(e->doubt[k]).text,
                     readings[k]);
        }
    }
}
