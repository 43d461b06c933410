/* Tables that would read without a fault, but perhaps not as they were meant. */
#include "io/read/table/layout.h"

/* pandas numbers the columns from 0 when they have no names. */
static bool numbers_the_columns(const ebi_layout *layout, const ebi_survey *first)
{
    return !layout->any_label && layout->cols > 1 && layout->rows == layout->cols + 1 &&
           first->numbers == layout->cols &&
           (first->counts_from == 0 || (first->counts_from == 1 && layout->labelled));
}

static bool numbers_the_rows(const ebi_layout *layout, ebi_reader *r)
{
    return layout->header && !layout->labelled && layout->rows > 1 &&
           layout->cols == layout->rows + 1 && ebi_rows_count_from(layout, r) >= 0;
}

static bool names_a_summary(const ebi_cell *cell)
{
    static const char *const names[] = {"total", "totals",  "grand total", "sum",
                                        "mean",  "average", NULL};
    return cell->kind == EBI_CELL_WORD &&
           ebi_find_word(cell->start, (size_t)(cell->end - cell->start), names) >= 0;
}

static bool lacks_last_column(const ebi_layout *layout, const ebi_survey *header,
                              const ebi_survey *first)
{
    const char *rest = first->last.end ? ebi_skip(first->last.end, "\"' ") : "";
    return layout->delimiter != ' ' && *rest == layout->delimiter && header->width > first->width;
}

/* "rows columns entries", then as many lines that start with an index. */
static bool lists_coordinates(const ebi_layout *layout, const ebi_survey *first,
                              const ebi_survey *last)
{
    const slong index = ebi_ordinal_of(&last->first);
    return layout->delimiter == ' ' && !layout->labelled && layout->cols == 3 && layout->rows > 3 &&
           ebi_ordinal_of(&first->last) == layout->rows - 1 && index >= 1 &&
           index <= ebi_ordinal_of(&first->first);
}

eb_status ebi_check_layout(const ebi_layout *layout, const ebi_survey *header,
                           const ebi_survey *first, const ebi_survey *last, ebi_reader *r)
{
    if (numbers_the_columns(layout, first)) {
        return ebi_refuse(r, layout->body,
                          "it is ambiguous whether this row numbers the columns; if so start it "
                          "with #, and if not put the matrix in brackets");
    }
    if (numbers_the_rows(layout, r)) {
        return ebi_refuse(r, layout->body,
                          "it is ambiguous whether the first column numbers the rows; if so name "
                          "it \"index\" in the header, and if not start the header with #");
    }
    const bool summary_row = layout->labelled && names_a_summary(&last->first);
    if (summary_row || (header->width == first->width && names_a_summary(&header->last))) {
        return ebi_refuse(r, summary_row ? last->first.start : header->last.start,
                          "it is ambiguous whether the last %s is a total or part of the matrix; "
                          "remove it, or rename it",
                          summary_row ? "row" : "column");
    }
    if (lacks_last_column(layout, header, first)) {
        return ebi_refuse(r, layout->body, "entry (1, %ld) is empty; write 0 for zero",
                          layout->cols + 1);
    }
    if (lists_coordinates(layout, first, last)) {
        return ebi_refuse(r, layout->body,
                          "it is ambiguous whether this is Matrix Market without its banner; if so "
                          "add the banner, and if not put the matrix in brackets");
    }
    return EB_OK;
}
