/* Reading the rows of a table whose layout is known. */
#include "io/read/table/layout.h"

/* The first cell that showed each way of marking decimals. */
typedef struct {
    ebi_cell point, comma, thousands;
} marks;

static ebi_excerpt excerpt(const ebi_cell *cell)
{
    return ebi_quote(ebi_cell_text(cell));
}

static void note_marks(marks *seen, const ebi_cell *cell, unsigned found)
{
    if ((found & EBI_MARK_POINT) && !seen->point.start) {
        seen->point = *cell;
    }
    if ((found & EBI_MARK_COMMA) && !seen->comma.start) {
        seen->comma = *cell;
    }
    if ((found & EBI_MARK_THOUSANDS) && !seen->thousands.start) {
        seen->thousands = *cell;
    }
}

static eb_status check_marks(const marks *seen, const ebi_layout *layout, ebi_reader *r)
{
    const ebi_cell *comma = seen->comma.start ? &seen->comma : &seen->thousands;
    if (!comma->start) {
        return EB_OK;
    }
    if (seen->point.start) {
        return ebi_refuse(r, comma->start,
                          "\"%s\" has a comma but \"%s\" on line %ld has a point; use one decimal "
                          "mark, and no thousands separators",
                          excerpt(comma).text, excerpt(&seen->point).text,
                          ebi_line_number(r, seen->point.start));
    }
    if (!seen->comma.start && layout->delimiter != ';') {
        return ebi_refuse(r, comma->start,
                          "the comma in \"%s\" is ambiguous: it may mark decimals or group "
                          "thousands; write a point, or nothing",
                          excerpt(comma).text);
    }
    if (layout->cols == 1 || (layout->rows == 1 && layout->delimiter == ';')) {
        return ebi_refuse(r, comma->start,
                          "the comma in \"%s\" is ambiguous: it may mark decimals or part entries; "
                          "write a point, or put the matrix in brackets",
                          excerpt(comma).text);
    }
    return EB_OK;
}

static eb_status skip_margin(ebi_cursor *cursor, const ebi_layout *layout, ebi_reader *r)
{
    for (slong k = 0; k < layout->indent; k++) {
        const ebi_cell cell = ebi_next_cell(cursor, r);
        if (cell.kind != EBI_CELL_EMPTY) {
            return ebi_refuse(r, cell.start, "\"%s\" is in a column that is empty in row 1",
                              excerpt(&cell).text);
        }
    }
    if (!layout->labelled) {
        return EB_OK;
    }
    const ebi_cell label = ebi_next_cell(cursor, r);
    if (!layout->any_label && ebi_is_plain_number(&label)) {
        const char *first = ebi_skip(layout->body, " \t,;|");
        return ebi_refuse(r, first,
                          "\"%s\" is not a number, nor a label, as line %ld has none; if this line "
                          "is a title, start it with #",
                          ebi_excerpt_of(first, strcspn(first, " \t,;|\n")).text,
                          ebi_line_number(r, label.start));
    }
    return EB_OK;
}

/* "1-2" may be a range or two numbers that touch, and "1 - 2" three cells with one missing. */
static bool may_be_several_numbers(const ebi_cell *cell)
{
    bool parted = false;
    for (const char *p = cell->start; p < cell->end; p++) {
        if (!ebi_is_one_of(*p, "0123456789.e+-* \t")) {
            return false;
        }
        parted = parted || (p > cell->start && ebi_is_one_of(*p, "- \t") && p[-1] != 'e');
    }
    return parted;
}

static eb_status read_row(marks *seen, const ebi_layout *layout, ebi_entries *e, const char *line,
                          slong i)
{
    ebi_reader *r = e->r;
    ebi_cursor cursor = ebi_cursor_at(layout, line);
    eb_status status = skip_margin(&cursor, layout, r);
    slong j = 0;
    for (ebi_cell cell; status == EB_OK && (cell = ebi_next_cell(&cursor, r)).kind != EBI_CELL_END;
         j++) {
        if (cell.kind == EBI_CELL_EMPTY) {
            return ebi_refuse(r, line, "entry (%ld, %ld) is empty; write 0 for zero", i + 1, j + 1);
        }
        if (cell.kind != EBI_CELL_NUMBER) {
            return ebi_refuse_entry(r, ebi_cell_text(&cell));
        }
        note_marks(seen, &cell, r->number.marks);
        if (layout->second_pass && may_be_several_numbers(&cell) &&
            !(r->number.marks & EBI_MARK_BARE_EXPONENT)) {
            ebi_record_doubt(e, EBI_DOUBT_ARITHMETIC, ebi_cell_text(&cell));
        }
        if (j < layout->cols) {
            status = ebi_entries_put(e, ebi_cell_text(&cell), i, layout->offset + j);
        }
    }
    return status == EB_OK && j != layout->cols ? ebi_refuse_ragged(r, line, i, j, layout->cols)
                                                : status;
}

eb_status ebi_read_rows(const ebi_layout *layout, ebi_entries *e)
{
    marks seen = {0};
    eb_status status = EB_OK;
    const char *line = layout->body;
    for (slong i = 0; status == EB_OK && i < layout->rows; i++, line = ebi_next_line(line)) {
        status = read_row(&seen, layout, e, line, i);
    }
    return status == EB_OK ? check_marks(&seen, layout, e->r) : status;
}
