#include "io/read/reader.h"

#include <stdarg.h>

#include "core/notes.h"
#include "io/read/distinct.h"

enum { POLL_INTERVAL = 1 << 12, MEMORY_INTERVAL = 1 << 14, BYTES_PER_ENTRY = 64 };

eb_status ebi_refuse(ebi_reader *r, const char *at, const char *format, ...)
{
    char message[512] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    r->fault = at;
    return ebi_fail(r->ctx, EB_ERR_INPUT, "%s", message);
}

eb_status ebi_refuse_number(ebi_reader *r, const char *at, const char *end)
{
    r->fault = at;
    return ebi_explain_number(&r->number, at, (size_t)(end - at), r->ctx);
}

eb_status ebi_refuse_ragged(ebi_reader *r, const char *at, slong row, slong count, slong cols)
{
    return ebi_refuse(r, at, "row %ld has %ld %s, but row 1 has %ld", row + 1, count,
                      count == 1 ? "entry" : "entries", cols);
}

void ebi_note(ebi_reader *r, const char *at, const char *format, ...)
{
    char note[512] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    if (at) {
        ebi_notes_add(r->ctx, "%s: line %ld: %s", r->name, ebi_line_number(r, at), note);
    } else {
        ebi_notes_add(r->ctx, "%s: %s", r->name, note);
    }
}

void ebi_note_preamble(ebi_reader *r, const char *start)
{
    for (const char *p = ebi_content_line(r->start); *p && ebi_line_end(p) < start;
         p = ebi_next_line(p)) {
        if (ebi_is_digit(p[strcspn(p, "0123456789\n")])) {
            ebi_note(r, p, "the text from here to the header is left out");
            return;
        }
    }
}

slong ebi_line_number(const ebi_reader *r, const char *at)
{
    slong line = 1;
    for (const char *p = r->start; p < at; p++) {
        line += *p == '\n';
    }
    return line;
}

/* The text and the entries are held together. */
static eb_status check_memory(ebi_reader *r, double entries)
{
    entries *= r->matrix.mirror == EBI_MIRROR_NONE ? 1 : 2;
    return ebi_check_memory(r->ctx, ebi_reader_held(r) + BYTES_PER_ENTRY * entries,
                            "the input matrix");
}

eb_status ebi_reader_begin(ebi_reader *r, const char *at, slong rows, slong cols, double entries)
{
    r->seen = 0;
    r->number.dry = false;
    r->number.exponent_digits = 0;
    eb_status status = ebi_collect_begin(&r->matrix, rows, cols, r->ctx);
    status = status == EB_OK ? check_memory(r, entries) : status;
    r->fault = status == EB_OK ? NULL : at;
    return status;
}

/* A ball need only allow the symmetry. */
static void check_diagonal(ebi_reader *r, const char *at, slong i)
{
    const ebi_number *x = &r->number;
    const bool skew = r->matrix.mirror == EBI_MIRROR_NEGATED;
    if (mag_is_zero(x->extent.radius) && (!fmpq_is_zero(x->im) || (skew && !fmpq_is_zero(x->re)))) {
        r->odd_diagonal = true;
        ebi_note(
            r, at,
            "the header says %s, but entry (%ld, %ld) is not %s; the diagonal is read as written",
            skew ? "skew-symmetric" : "hermitian", i + 1, i + 1, skew ? "zero" : "real");
    }
}

eb_status ebi_reader_put(ebi_reader *r, const char *at, slong i, slong j)
{
    ebi_collector *c = &r->matrix;
    const bool tied = c->mirror == EBI_MIRROR_NEGATED || c->mirror == EBI_MIRROR_CONJUGATE;
    if (tied && i == j && !r->odd_diagonal) {
        check_diagonal(r, at, i);
    }
    if (r->distinct) {
        ebi_record_position(r, at, i, j);
    }
    eb_status status = ebi_collect(c, i, j, &r->number, r->ctx);
    if (status == EB_OK && ++r->seen % MEMORY_INTERVAL == 0) {
        status = check_memory(r, (double)(c->count + c->built));
    }
    if (status == EB_OK && (r->seen % POLL_INTERVAL == 0 || ebi_cancelled(r->ctx))) {
        status = ebi_poll(r->ctx, "read", (double)(at - r->start) / (double)(r->end - r->start));
    }
    r->fault = status == EB_OK ? NULL : at;
    return status;
}

const char *ebi_line_end(const char *p)
{
    return *p == '\n' ? p : p + strcspn(p, "\n");
}

/* A spreadsheet's #N/A is an entry, not a comment. */
static bool starts_comment(const char *p)
{
    if (*p == '#') {
        const char *end = ebi_skip(p + 1, "ADEFILMNRUV/0!?");
        return !ebi_is_not_finite(p, (size_t)(end - p));
    }
    return *p == '%' || *p == '!' || ebi_match(p, "//") || ebi_match(p, "```");
}

bool ebi_at_line_end(const char *p)
{
    const char *next = ebi_skip(p, " \t");
    if (*next == '\n' || *next == '\0') {
        return true;
    }
    /* In "5%" and "5 %" the sign belongs to the number. */
    if (*next == '%' || *next == '!') {
        return !ebi_is_one_of(*ebi_skip(next + 1, " "), "\n\t,;|+-0123456789") &&
               *ebi_skip(next + 1, " ") != '\0';
    }
    return starts_comment(next);
}

const char *ebi_content_line(const char *p)
{
    while (*p) {
        /* Spreadsheets write an empty row as its delimiters, and may quote a comment. */
        const char *first = ebi_skip(p, " \t,;\"");
        if (*first && *first != '\n' && !starts_comment(ebi_skip(ebi_skip(p, " \t"), "\""))) {
            break;
        }
        p = ebi_line_end(first);
        p += *p == '\n';
    }
    return p;
}

const char *ebi_next_line(const char *p)
{
    p = ebi_line_end(p);
    return ebi_content_line(p + (*p == '\n'));
}
