/* Plain text, CSV and TSV: one row a line. */
#include "io/read/table/layout.h"

/* The first cell that showed each way of marking decimals. */
typedef struct {
    ebi_cell point, comma, thousands;
} marks;

static ebi_excerpt excerpt(const ebi_cell *cell)
{
    return ebi_excerpt_of(cell->start, (size_t)(cell->end - cell->start));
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
    if (!layout->any_label && label.kind == EBI_CELL_NUMBER && !ebi_is_letter(*label.start)) {
        const char *first = ebi_skip(layout->body, " \t,;|");
        return ebi_refuse(r, first,
                          "\"%s\" is not a number, nor a label, as line %ld has none; if this line "
                          "is a title, start it with #",
                          ebi_excerpt_of(first, strcspn(first, " \t,;|\n")).text,
                          ebi_line_number(r, label.start));
    }
    return EB_OK;
}

static eb_status read_row(marks *seen, const ebi_layout *layout, ebi_reader *r, const char *line,
                          slong i)
{
    ebi_cursor cursor = {line, line, layout->delimiter};
    eb_status status = skip_margin(&cursor, layout, r);
    slong j = 0;
    for (ebi_cell cell; status == EB_OK && (cell = ebi_next_cell(&cursor, r)).kind != EBI_CELL_END;
         j++) {
        if (cell.kind == EBI_CELL_EMPTY) {
            return ebi_refuse(r, line, "entry (%ld, %ld) is empty; write 0 for zero", i + 1, j + 1);
        }
        if (cell.kind != EBI_CELL_NUMBER) {
            return ebi_refuse_number(r, cell.start, cell.end);
        }
        note_marks(seen, &cell, r->number.marks);
        status = j < layout->cols ? ebi_reader_put(r, line, i, j) : EB_OK;
    }
    return status == EB_OK && j != layout->cols ? ebi_refuse_ragged(r, line, i, j, layout->cols)
                                                : status;
}

static eb_status read_rows(const ebi_layout *layout, ebi_reader *r)
{
    marks seen = {0};
    if (layout->cols <= 0) {
        return ebi_refuse(r, layout->body, "the row holds no numbers");
    }
    eb_status status = ebi_reader_begin(r, NULL, layout->rows, layout->cols, 0);
    const char *line = layout->body;
    for (slong i = 0; status == EB_OK && i < layout->rows; i++, line = ebi_next_line(line)) {
        status = read_row(&seen, layout, r, line, i);
    }
    return status == EB_OK ? check_marks(&seen, layout, r) : status;
}

/* Tabs may only align, and commas be decimal, in a table parted by blanks. That is the lesser
 * reading, so it must give a bare square matrix. */
static bool may_be_parted_by_blanks(ebi_layout *layout, ebi_reader *r, const char *model)
{
    return ebi_find_layout(layout, r, model, ' ') == EB_OK && !layout->labelled &&
           layout->rows == layout->cols && layout->rows > 1;
}

eb_status ebi_read_table(ebi_reader *r)
{
    char delimiter = '\0';
    const char *model = ebi_model_line(&delimiter, r->start);
    if (!model) {
        return ebi_refuse(r, NULL, "the input is empty: it holds no matrix");
    }
    ebi_layout layout;
    eb_status status = ebi_find_layout(&layout, r, model, delimiter);
    status = status == EB_OK ? read_rows(&layout, r) : status;
    if (status != EB_ERR_INPUT || !ebi_is_one_of(delimiter, ",\t")) {
        return status;
    }
    char message[512] = "";
    const char *fault = r->fault;
    (void)snprintf(message, sizeof message, "%s", eb_ctx_message(r->ctx));
    status = may_be_parted_by_blanks(&layout, r, model) ? read_rows(&layout, r) : status;
    return status == EB_ERR_INPUT ? ebi_refuse(r, fault, "%s", message) : status;
}
