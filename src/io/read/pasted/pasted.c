/* Choosing between a table and lists, and undoing what a display did to them. */
#include "io/read/pasted/pasted.h"

#include "io/bytes.h"

const char *ebi_skip_prompt(const char *p)
{
    slong count = 0;
    const char *name = ebi_match(p, "out") ? ebi_match(p, "out") : ebi_match(p, "in");
    const char *end = ebi_scan_count(&count, name ? ebi_match(ebi_skip(name, " "), "[") : NULL);
    if (end && *end == ']') {
        end = ebi_match(end, "]//") ? ebi_name_end(end + 3) : end + 1;
        return ebi_is_one_of(*end, ":=") ? ebi_skip(end, ":= \t") : p;
    }
    end = ebi_scan_count(&count, ebi_match(p, "%"));
    if (end && ebi_match(end, " = ")) {
        return ebi_skip(end, "= ");
    }
    end = ebi_match(p, "julia>") ? ebi_match(p, "julia>") : ebi_match(p, ">>");
    return end ? ebi_skip(end, "> ") : p;
}

bool ebi_note_titles(const ebi_entries *e, const char *start, const char *end)
{
    ebi_reader *r = e->r;
    ebi_span first = {0};
    slong count = 0;
    for (const char *line = ebi_content_line(start); line < end; line = ebi_next_line(line)) {
        const ebi_span text = ebi_rest_of_line(line);
        const bool obeyed = text.end == e->declared.shape.end || text.end == e->declared.scale.end;
        if (!obeyed && !ebi_at_line_end(ebi_skip_prompt(text.start)) && ebi_holds_number(text) &&
            count++ == 0) {
            first = text;
        }
    }
    if (count == 1) {
        ebi_note(r, first.start, "\"%s\" is left out as a title or header", ebi_quote(first).text);
    } else if (count > 1) {
        ebi_note(r, first.start,
                 "%ld lines that hold numbers are left out as titles or headers, from \"%s\" on",
                 count, ebi_quote(first).text);
    }
    return count > 0;
}

static eb_status read_as_it_is(ebi_reader *r)
{
    return ebi_find_brackets(r->start) ? ebi_read_brackets(r) : ebi_read_table(r);
}

/* SymPy draws tall brackets in pieces, each of three bytes: U+23A1 to U+23A3 on the left, and the
 * next three on the right. */
static bool straighten_brackets(char *text)
{
    bool changed = false;
    for (char *p = text; (p = strstr(p, "\xe2\x8e")) != NULL; p++) {
        const int piece = (unsigned char)p[2] - 0xa1;
        if (piece >= 0 && piece < 6) {
            p[0] = p[2] = ' ';
            p[1] = piece < 3 ? '[' : ']';
            changed = true;
        }
    }
    return changed;
}

/* Mathematica and Maple break a long number with a backslash. The line ends that go are put back
 * after the next comma, and blanks keep the length, so that messages name the right lines. */
static bool join_broken_lines(char *text)
{
    char *out = text;
    slong line_ends = 0;
    bool changed = false;
    bool in_comment = false;
    for (const char *p = text; *p;) {
        if (p[0] == '\\' && p[1] == '\n' && !in_comment) {
            p = ebi_skip(p + 2, " ");
            line_ends++;
            changed = true;
            continue;
        }
        in_comment = *p != '\n' && (in_comment || ebi_is_one_of(*p, "#%") || ebi_match(p, "//"));
        const bool comma = *p == ',' && !in_comment;
        *out++ = *p++;
        for (; (comma || !*p) && out < p; out++) {
            *out = line_ends > 0 ? '\n' : ' ';
            line_ends -= line_ends > 0;
        }
    }
    memset(out, ' ', strlen(out));
    return changed;
}

/* In a flat list a line end parts rows, so it may not move. */
static bool may_join_lines(const char *text)
{
    const char *opener = ebi_find_brackets(text);
    return opener && ebi_is_one_of(*ebi_skip(opener + 1, " \n\\"), "[{") && strstr(opener, "\\\n");
}

/* Reads a copy of the same length, in which places are those of the text. */
static eb_status read_rewritten(ebi_reader *r, bool (*rewrite)(char *))
{
    const char *start = r->start;
    const size_t size = (size_t)(r->end - start);
    ebi_bytes copy = {0};
    eb_status status = ebi_check_memory(r->ctx, 2.0 * (double)size, "the input matrix");
    status = status == EB_OK ? ebi_bytes_append(&copy, start, size, r->ctx) : status;
    if (status == EB_OK && rewrite(copy.data)) {
        r->start = copy.data;
        r->end = copy.data + size;
        r->fault = NULL;
        status = read_as_it_is(r);
        r->fault = r->fault ? start + (r->fault - copy.data) : NULL;
        r->start = start;
        r->end = start + size;
    } else if (status == EB_OK) {
        status = EB_ERR_INPUT;
    }
    ebi_bytes_clear(&copy);
    return status;
}

eb_status ebi_read_pasted(ebi_reader *r)
{
    eb_status status = read_as_it_is(r);
    if (status == EB_ERR_INPUT && strstr(r->start, "\u23a1")) {
        status = read_rewritten(r, straighten_brackets);
    } else if (status == EB_ERR_INPUT && may_join_lines(r->start)) {
        status = read_rewritten(r, join_broken_lines);
    }
    return status == EB_ERR_INPUT ? ebi_name_unread(r) : status;
}
