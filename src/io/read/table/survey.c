/* What a line of a table, or its first column, is made of. */
#include "io/read/table/layout.h"

slong ebi_ordinal_of(const ebi_cell *cell)
{
    const bool plain = cell->kind == EBI_CELL_NUMBER && cell->end - cell->start < 10 &&
                       ebi_skip(cell->start, "0123456789") == cell->end;
    return plain ? strtol(cell->start, NULL, 10) : -1;
}

/* Follows a sequence whose term k is `cell`. */
static slong keep_counting(slong origin, slong k, const ebi_cell *cell)
{
    const slong value = ebi_ordinal_of(cell);
    if (k == 0) {
        return value <= 1 ? value : -1;
    }
    return origin >= 0 && value == origin + k ? origin : -1;
}

ebi_survey ebi_survey_line(const ebi_layout *layout, const char *line, ebi_reader *r)
{
    ebi_survey s = {.line = line, .counts_from = -1};
    ebi_cursor cursor = ebi_cursor_at(layout, line);
    slong run = 0;
    for (ebi_cell cell; (cell = ebi_next_cell(&cursor, r)).kind != EBI_CELL_END; s.width++) {
        if (s.width == s.indent) {
            s.first = cell;
            s.indent += cell.kind == EBI_CELL_EMPTY;
        }
        if (ebi_is_plain_number(&cell)) {
            s.counts_from = keep_counting(s.counts_from, s.numbers++, &cell);
        } else {
            s.constants += cell.kind == EBI_CELL_NUMBER;
        }
        s.words += cell.kind == EBI_CELL_WORD;
        run = cell.kind == EBI_CELL_NUMBER ? run + 1 : 0;
        s.run = ebi_max(s.run, run);
        s.last = cell;
        s.quoted += cell.quoted;
    }
    return s;
}

ebi_cell ebi_first_cell(const ebi_layout *layout, const char *line, ebi_reader *r)
{
    ebi_cursor cursor = ebi_cursor_at(layout, line);
    ebi_cell cell = ebi_next_cell(&cursor, r);
    while (cell.kind == EBI_CELL_EMPTY) {
        cell = ebi_next_cell(&cursor, r);
    }
    return cell;
}

slong ebi_rows_count_from(const ebi_layout *layout, ebi_reader *r)
{
    slong origin = 0;
    const char *line = layout->body;
    for (slong i = 0; origin >= 0 && line < layout->end; i++, line = ebi_next_line(line)) {
        const ebi_cell cell = ebi_first_cell(layout, line, r);
        origin = keep_counting(origin, i, &cell);
    }
    return origin;
}

static bool is_ink(char c)
{
    return c != ' ' && c != '\n' && c != '\0';
}

static slong count_flush_names(const char *header, const char *row)
{
    slong words = 0;
    for (; *row && *row != '\n';
         row = ebi_next_character(row), header = ebi_next_character(header)) {
        const bool ends_word = is_ink(*row) && !is_ink(*ebi_next_character(row));
        const bool ends_name = is_ink(*header) && !is_ink(*ebi_next_character(header));
        if (*row == '\t' || (words == 0 ? *header != ' ' : ends_word && !ends_name)) {
            return 0;
        }
        words += ends_word;
    }
    return is_ink(*ebi_skip(header, " \\")) ? 0 : ebi_max(words - 1, 0);
}

/* pandas pads the numbers of its columns on the right, so these need not be flush. */
static slong count_numbered_columns(const char *header, const char *row)
{
    const char *label = ebi_skip(row, " ");
    const char *label_end = label + strcspn(label, " \n");
    if (ebi_skip(header, " ") - header <= label_end - row) {
        return 0;
    }
    slong count = 0;
    row = label_end;
    for (slong first = 0, number = 0; !ebi_at_line_end(row); count++) {
        row = ebi_skip(row, " ");
        header = *header == ' ' ? ebi_scan_count(&number, ebi_skip(header, " ")) : NULL;
        first = count == 0 ? number : first;
        if (!header || number != first + count) {
            return 0;
        }
        row += strcspn(row, " \n");
    }
    return is_ink(*ebi_skip(header, " \\")) ? 0 : count;
}

slong ebi_aligned_columns(const char *header, const char *row)
{
    const slong flush = count_flush_names(header, row);
    return flush > 0 || *header != ' ' ? flush : count_numbered_columns(header, row);
}
