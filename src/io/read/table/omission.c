/* What a layout leaves out: whether it may, and what the user is told of it. */
#include "io/read/pasted/pasted.h"
#include "io/read/table/layout.h"

typedef struct {
    slong numbers, constants; /* as in ebi_survey, in the second pass */
    ebi_cell numbered;        /* the first that holds a number */
    const char *empty;        /* the first row without one */
} labels;

static ebi_layout for_second_pass(const ebi_layout *layout)
{
    ebi_layout copy = *layout;
    copy.second_pass = true;
    return copy;
}

static labels survey_labels(const ebi_layout *layout, ebi_reader *r)
{
    const ebi_layout second = for_second_pass(layout);
    labels s = {0};
    for (const char *line = layout->body; line < layout->end; line = ebi_next_line(line)) {
        ebi_cursor cursor = ebi_cursor_at(&second, line);
        ebi_cell cell = ebi_next_cell(&cursor, r);
        for (slong k = 0; k < layout->indent && cell.kind == EBI_CELL_EMPTY; k++) {
            cell = ebi_next_cell(&cursor, r);
        }
        s.numbers += ebi_is_plain_number(&cell);
        s.constants += cell.kind == EBI_CELL_NUMBER && !ebi_is_plain_number(&cell);
        if (!s.numbered.start && ebi_holds_number(ebi_cell_text(&cell))) {
            s.numbered = cell;
        }
        s.empty = !s.empty && cell.kind == EBI_CELL_EMPTY ? line : s.empty;
    }
    return s;
}

static bool is_all_entries(const ebi_survey *line)
{
    return line->width > line->indent &&
           line->numbers + line->constants == line->width - line->indent;
}

/* A row with a slip in it may be parted otherwise than the last. */
static bool is_row_of_its_own(const ebi_layout *second, const char *line, ebi_reader *r)
{
    ebi_layout own = *second;
    own.delimiter = ebi_find_delimiter(line);
    if (!own.delimiter || own.delimiter == second->delimiter) {
        return false;
    }
    const ebi_survey s = ebi_survey_line(&own, line, r);
    return is_all_entries(&s) && s.numbers > 0 && s.width - s.indent > 1;
}

/* Bare names may head the columns, or label the rows, but one line of them does not do both. */
ebi_omission ebi_find_omission(const ebi_layout *layout, ebi_reader *r)
{
    if (layout->any_label || (!layout->header && !layout->labelled)) {
        return EBI_OMITS_NOTHING;
    }
    const ebi_layout second = for_second_pass(layout);
    const ebi_survey row = ebi_survey_line(&second, layout->body, r);
    slong lines_of_names = 0;
    for (const char *p = layout->start; p < layout->body; p = ebi_next_line(p)) {
        const ebi_survey line = ebi_survey_line(&second, p, r);
        const bool cornerless = layout->labelled && line.width == row.width - 1;
        if (is_all_entries(&line) && line.numbers > 0 && !cornerless &&
            (line.width == row.width || line.width - line.indent > 1)) {
            return EBI_OMITS_ROW;
        }
        if (is_row_of_its_own(&second, p, r)) {
            return EBI_OMITS_ROW;
        }
        lines_of_names += is_all_entries(&line) && line.width == row.width;
    }
    if (lines_of_names > 1) {
        return EBI_OMITS_ROW;
    }
    const labels column = layout->labelled ? survey_labels(layout, r) : (labels){0};
    const bool entries = column.numbers + column.constants == layout->rows;
    return entries && (column.numbers > 0 || lines_of_names > 0) ? EBI_OMITS_COLUMN
                                                                 : EBI_OMITS_NOTHING;
}

/* Whether entries (1, 2) and (2, 1) of a square table without labels are spelled alike. */
static bool starts_symmetric(const ebi_layout *layout, ebi_reader *r)
{
    ebi_cursor cursor = ebi_cursor_at(layout, layout->body);
    for (slong k = 0; k <= layout->indent; k++) {
        ebi_next_cell(&cursor, r);
    }
    const ebi_cell upper = ebi_next_cell(&cursor, r);
    const ebi_cell lower = ebi_first_cell(layout, ebi_next_line(layout->body), r);
    return layout->rows == layout->cols && upper.end - upper.start == lower.end - lower.start &&
           memcmp(upper.start, lower.start, (size_t)(upper.end - upper.start)) == 0;
}

static bool first_column_ascends(const ebi_layout *layout, ebi_reader *r)
{
    slong previous = -1;
    for (const char *line = layout->body; line < layout->end; line = ebi_next_line(line)) {
        const ebi_cell cell = ebi_first_cell(layout, line, r);
        if (ebi_ordinal_of(&cell) <= previous) {
            return false;
        }
        previous = ebi_ordinal_of(&cell);
    }
    return true;
}

/* An index ascends if it has a name, and else counts the rows. */
static bool may_label_the_rows(const ebi_layout *layout, const ebi_survey *header, ebi_reader *r)
{
    if (layout->labelled || layout->cols < 2 || header->width + 1 < layout->cols) {
        return false;
    }
    if (ebi_aligned_columns(layout->header, layout->body) > 0) {
        return true;
    }
    const bool indexed = header->width == layout->indent + layout->cols
                             ? first_column_ascends(layout, r)
                             : layout->rows > 1 && ebi_rows_count_from(layout, r) >= 0;
    return indexed && (layout->rows == 1 || !starts_symmetric(layout, r));
}

static void note_header(const ebi_layout *layout, const ebi_entries *e)
{
    ebi_reader *r = e->r;
    const bool noted = ebi_note_titles(e, r->start, layout->body);
    if (!layout->header) {
        return;
    }
    const ebi_layout second = for_second_pass(layout);
    const ebi_survey header = ebi_survey_line(&second, layout->header, r);
    if (!noted && is_all_entries(&header) && header.width - header.indent >= layout->cols) {
        ebi_note(r, layout->header, "\"%s\" is read as a header, not as a row of constants",
                 ebi_quote(ebi_rest_of_line(layout->header)).text);
    }
    if (header.indent > layout->indent + layout->labelled &&
        header.width == layout->indent + layout->labelled + layout->cols) {
        ebi_note(r, layout->header,
                 "column 1 of the matrix has no name, but is read as entries, not as labels");
    } else if (may_label_the_rows(layout, &header, r)) {
        ebi_note(r, layout->body,
                 "the first column may label the rows, but is read as entries; if it holds labels, "
                 "leave its name in the header empty");
    }
}

static void note_labels(const ebi_layout *layout, ebi_reader *r)
{
    const labels column = survey_labels(layout, r);
    if (column.numbered.start) {
        ebi_note(r, column.numbered.start,
                 "the first column, with \"%s\", is left out as the labels of the rows",
                 ebi_quote(ebi_cell_text(&column.numbered)).text);
    } else if (column.constants == layout->rows) {
        ebi_note(r, layout->body, "the first column is read as labels, not as constants");
    }
    if (column.empty) {
        ebi_note(r, column.empty, "this line has no label, but is read as a row, not as a header");
    }
}

/* pandas heads columns without names by 0, 1, ... A Hermitian matrix that starts so has 1 below the
 * 0, and a column of values that starts with 0 is common unless decimals follow. */
static bool may_number_the_columns(const ebi_layout *layout, ebi_reader *r)
{
    if (layout->header || layout->labelled || layout->shaped || layout->rows < 2) {
        return false;
    }
    const ebi_cell corner = ebi_first_cell(layout, layout->body, r);
    if (ebi_ordinal_of(&corner) != 0) {
        return false;
    }
    const ebi_survey first = ebi_survey_line(layout, layout->body, r);
    const ebi_cell below = ebi_first_cell(layout, ebi_next_line(layout->body), r);
    return first.counts_from == 0 && first.numbers == layout->cols &&
           (layout->cols > 1 ? ebi_ordinal_of(&below) != 1
                             : *below.start != '[' && (r->number.marks & EBI_MARK_POINT));
}

void ebi_note_layout(const ebi_layout *layout, ebi_omission mended, const ebi_entries *e)
{
    ebi_reader *r = e->r;
    r->number.dry = true;
    r->number.exponent_digits = 0;
    note_header(layout, e);
    if (layout->labelled) {
        note_labels(layout, r);
    }
    if (may_number_the_columns(layout, r)) {
        ebi_note(
            r, layout->body,
            "this row may number the columns, but is read as entries; if it is a header, start "
            "it with #");
    }
    /* A square matrix is reason enough. */
    if (mended != EBI_OMITS_NOTHING && layout->rows != layout->cols) {
        ebi_note(r, layout->body, "the expressions of the first %s are read as entries, not as %s",
                 mended == EBI_OMITS_ROW ? "row" : "column",
                 mended == EBI_OMITS_ROW ? "a header" : "labels");
    }
}
