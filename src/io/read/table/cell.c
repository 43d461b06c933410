#include "io/read/table/cell.h"

static const char *blanks_of(char delimiter)
{
    return delimiter == '\t' ? " " : " \t";
}

/* A row may close with a semicolon, as in a script, or with delimiters. */
static bool closes_row(const char *p)
{
    return ebi_at_line_end(ebi_skip(p, " \t,;|"));
}

static bool ends_cell(const char *p, char delimiter)
{
    if (delimiter == ' ') {
        return *p == ' ' || *p == '\t' || closes_row(p);
    }
    return *ebi_skip(p, blanks_of(delimiter)) == delimiter || closes_row(p);
}

/* The quote that closes the one at p, where two in a row stand for one; else NULL. */
static const char *closing_quote(const char *p)
{
    const char quote = *p;
    for (p++; *p && *p != '\n'; p++) {
        if (*p == quote && p[1] != quote) {
            return p;
        }
        p += *p == quote;
    }
    return NULL;
}

/* Past punctuation, and the UTF-8 of symbols such as currencies. */
static const char *skip_symbols(const char *p, const char *end)
{
    while (p < end && !ebi_is_letter(*p) && !ebi_is_digit(*p) &&
           ((unsigned char)*p <= 0xc2 || (unsigned char)*p == 0xe2)) {
        p++;
    }
    return p;
}

/* R's [1,] and [,1]. */
static bool is_subscript(const ebi_cell *cell)
{
    return *cell->start == '[' && ebi_skip(cell->start, "[0123456789,]") == cell->end &&
           (cell->start[1] == ',' || ebi_match(cell->end - 2, ",]"));
}

static ebi_cell_kind kind_of_text(const ebi_cell *cell, const ebi_reader *r)
{
    const char *first = skip_symbols(cell->start, cell->end);
    if (cell->start == cell->end) {
        return EBI_CELL_EMPTY;
    }
    if (cell->end - cell->start > 2 && is_subscript(cell)) {
        return EBI_CELL_WORD;
    }
    const bool numeric = first >= cell->end || ebi_is_digit(*first) || r->number.status != EB_OK;
    return numeric || ebi_is_not_finite(cell->start, (size_t)(cell->end - cell->start))
               ? EBI_CELL_BROKEN
               : EBI_CELL_WORD;
}

static void trim(ebi_cell *cell)
{
    while (cell->end > cell->start && ebi_is_one_of(cell->end[-1], " \t")) {
        cell->end--;
    }
}

static ebi_cell quoted_cell(const char *open, const char *close, bool second_pass, ebi_reader *r)
{
    ebi_cell cell = {.start = ebi_skip(open + 1, " \t"), .end = close, .quoted = true};
    trim(&cell);
    const unsigned syntax = EBI_SYNTAX_COMMA | EBI_SYNTAX_SPACES | EBI_SYNTAX_PAIR;
    const bool number = ebi_scan_number(&r->number, cell.start, syntax) == cell.end ||
                        (second_pass && ebi_scan_compound(r, ebi_cell_text(&cell)));
    cell.kind = number ? EBI_CELL_NUMBER : kind_of_text(&cell, r);
    return cell;
}

/* The end of the second pass's entry at `start`, given that of the literal there, if any. */
static const char *compound_end(const char *start, const char *literal, char delimiter)
{
    const char stops[] = {';', delimiter, '\0'};
    const ebi_parting parting = {delimiter == ' ' ? ",;|" : stops, delimiter == ' ', true};
    return ebi_entry_end(start, literal ? literal : start, &parting);
}

static ebi_cell bare_cell(const char *p, const ebi_cursor *cursor, ebi_reader *r)
{
    const char delimiter = cursor->delimiter;
    const bool second_pass = cursor->second_pass;
    const unsigned syntax = EBI_SYNTAX_PAIR | (delimiter == ',' ? 0 : EBI_SYNTAX_COMMA) |
                            (delimiter == ' ' && !cursor->joined ? 0 : EBI_SYNTAX_SPACES);
    ebi_cell cell = {EBI_CELL_NUMBER, p, ebi_scan_number(&r->number, p, syntax), false};
    const char *end = second_pass ? compound_end(p, cell.end, delimiter) : cell.end;
    const bool ended = end && end > p && ends_cell(end, delimiter);
    if (ended && (end == cell.end || ebi_scan_compound(r, (ebi_span){p, end}))) {
        cell.end = end;
        return cell;
    }
    end = second_pass && end ? end : p;
    cell.end = end + strcspn(end, (const char[]){'\n', delimiter, delimiter == ' ' ? '\t' : 0, 0});
    trim(&cell);
    cell.kind = kind_of_text(&cell, r);
    return cell;
}

ebi_cell ebi_next_cell(ebi_cursor *cursor, ebi_reader *r)
{
    const char delimiter = cursor->delimiter;
    const char *p = ebi_skip(cursor->at, blanks_of(delimiter));
    if (p >= cursor->full) {
        cursor->full = ebi_skip(p, " \t,;|");
        if (ebi_at_line_end(cursor->full)) {
            cursor->full = p;
            return (ebi_cell){EBI_CELL_END, p, p, false};
        }
    }
    const char *open = p + (p[0] == '=' && p[1] == '"'); /* a spreadsheet's way to keep digits */
    const char *close = *open == '"' || *open == '\'' ? closing_quote(open) : NULL;
    const bool quoted = close && ends_cell(close + 1, delimiter);
    const ebi_cell cell =
        quoted ? quoted_cell(open, close, cursor->second_pass, r) : bare_cell(p, cursor, r);
    p = ebi_skip(quoted ? close + 1 : cell.end, blanks_of(delimiter));
    cursor->at = p + (*p == delimiter);
    return cell;
}

char ebi_find_delimiter(const char *line)
{
    static const char by_rank[] = ";|\t, ";
    size_t best = sizeof by_rank - 1;
    size_t pending = best; /* a delimiter counts once something follows it */
    slong depth = 0;
    bool quoted = false;
    for (const char *p = ebi_skip(line, " \t"); *p && *p != '\n'; p++) {
        const bool outside = !quoted && depth == 0;
        if (outside && ebi_is_one_of(*p, by_rank)) {
            const bool padding = *p == '\t' && p[-1] == ',';
            const size_t rank = (size_t)(strchr(by_rank, padding ? ' ' : *p) - by_rank);
            pending = rank < pending ? rank : pending;
            continue;
        }
        if (outside && ebi_at_line_end(p)) {
            break;
        }
        best = pending;
        quoted = quoted != (*p == '"');
        depth += quoted ? 0 : ebi_is_one_of(*p, "([") - (depth > 0 && ebi_is_one_of(*p, ")]"));
    }
    return by_rank[best];
}
