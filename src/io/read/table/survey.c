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

ebi_survey ebi_survey_line(const char *line, char delimiter, ebi_reader *r)
{
    ebi_survey s = {.counts_from = -1};
    ebi_cursor cursor = {line, line, delimiter};
    slong run = 0;
    for (ebi_cell cell; (cell = ebi_next_cell(&cursor, r)).kind != EBI_CELL_END; s.width++) {
        if (s.width == s.indent) {
            s.first = cell;
            s.indent += cell.kind == EBI_CELL_EMPTY;
        }
        /* Alone, i and j are as likely names as numbers. */
        if (cell.kind == EBI_CELL_NUMBER && !ebi_is_letter(*cell.start)) {
            s.counts_from = keep_counting(s.counts_from, s.numbers++, &cell);
        }
        s.words += cell.kind == EBI_CELL_WORD;
        run = cell.kind == EBI_CELL_NUMBER ? run + 1 : 0;
        s.run = ebi_max(s.run, run);
        s.last = cell;
        s.quoted += cell.quoted;
    }
    return s;
}

slong ebi_rows_count_from(const ebi_layout *layout, ebi_reader *r)
{
    slong origin = 0;
    const char *line = layout->body;
    for (slong i = 0; origin >= 0 && *line; i++, line = ebi_next_line(line)) {
        ebi_cursor cursor = {line, line, layout->delimiter};
        ebi_cell cell = ebi_next_cell(&cursor, r);
        while (cell.kind == EBI_CELL_EMPTY) {
            cell = ebi_next_cell(&cursor, r);
        }
        origin = keep_counting(origin, i, &cell);
    }
    return origin;
}
