/* Telling titles, headers and labels from the matrix. A line or column is left out only on evidence
 * that it is no data with a slip in it; docs/formats.md, "Tables", lists the rules. */
#include "io/read/table/layout.h"

#include "io/read/pasted/pasted.h"

static bool starts_as_number(const char *line)
{
    return ebi_is_digit(*ebi_skip(line, " \t\"+-."));
}

const char *ebi_model_line(char *delimiter, ebi_span text)
{
    const char *model = NULL;
    const char *before = NULL;
    for (const char *line = text.start; line < text.end; line = ebi_next_line(line)) {
        if (ebi_is_digit(line[strcspn(line, "0123456789\n")]) || !model) {
            before = model && starts_as_number(model) ? model : NULL;
            model = line;
        }
    }
    /* A last line of one cell may be a row that was cut short. */
    *delimiter = '\0';
    for (const char *const *line = (const char *const[]){model, before, NULL}; *line && !*delimiter;
         line++) {
        *delimiter = ebi_find_delimiter(*line);
    }
    if (!*delimiter) {
        *delimiter = ' ';
    }
    return model;
}

static bool is_rule(const char *line)
{
    const char *end = ebi_skip(line, "-=_+|: \t");
    return end - line >= 3 && ebi_at_line_end(end);
}

/* Names for the columns of a labelled table, under an empty corner or none. */
static bool vouches_for_labels(const ebi_survey *line, const ebi_survey *row, char delimiter)
{
    const slong names = line->width - line->indent;
    const bool counting =
        line->counts_from >= 0 && line->numbers == names && (names > 1 || line->counts_from == 0);
    if (names == 0 || names != row->width - row->indent - 1) {
        return false;
    }
    if (line->indent > row->indent) {
        return counting || (line->numbers == 0 && (line->words > 0 || names > 1));
    }
    /* R quotes names and labels but no numbers; pandas prints its names above the columns. */
    const bool as_r = line->quoted == names && row->quoted == 1 && row->first.quoted;
    const bool as_pandas = counting && line->counts_from == 0 && names > 1 && delimiter == ' ' &&
                           ebi_ordinal_of(&row->first) > 0;
    return as_r || as_pandas;
}

/* pandas and R print each name flush right above its column, and nothing above the labels. One name
 * may be a title, so the labels must then have a name, or be those that pandas gives by default. */
static bool heads_a_frame(const ebi_layout *layout, const ebi_survey *line, const ebi_survey *row,
                          ebi_reader *r)
{
    const slong columns = layout->delimiter == ' ' ? ebi_aligned_columns(line->line, row->line) : 0;
    if (columns == 0 || (line->words == 0 && line->constants == 0 && line->counts_from != 0)) {
        return false;
    }
    ebi_layout below = *layout;
    below.body = ebi_next_line(line->line);
    const ebi_survey next = ebi_survey_line(layout, below.body, r);
    const bool named_index = next.width == 1 && next.words == 1;
    return columns > 1 || row->first.kind != EBI_CELL_NUMBER ||
           (ebi_match(row->first.end, "  ") &&
            (named_index || ebi_rows_count_from(&below, r) == 0));
}

static bool is_heading(const ebi_survey *line, const ebi_survey *row, char delimiter)
{
    const bool labelled = row->first.kind == EBI_CELL_WORD;
    const bool starts_with_word = line->first.kind == EBI_CELL_WORD;
    const slong words = line->words - (labelled && starts_with_word);
    if (line->words == 0 || line->numbers == 0) {
        /* A label followed by nan alone is a row. */
        return words > 0 || (line->words > 0 && line->width != row->width);
    }
    if (line->run >= row->width - row->indent - labelled) {
        return false; /* a whole row, with words around it */
    }
    if (line->width == row->width) {
        return delimiter == ' ' && words > line->numbers;
    }
    return words > 0 && (starts_with_word || words >= line->numbers);
}

static bool names_an_index(const ebi_survey *header, const ebi_survey *row)
{
    static const char *const names[] = {"id",   "index", "idx",  "row",        "no", "no.",
                                        "name", "label", "node", "unnamed: 0", NULL};
    const ebi_cell *corner = &header->first;
    return header->words > 0 && header->width == row->width &&
           ebi_find_word(corner->start, (size_t)(corner->end - corner->start), names) >= 0;
}

/* Moves layout->body past the headings; returns the last of them. */
static ebi_survey skip_headings(ebi_layout *layout, const ebi_survey *row, const char *model,
                                ebi_reader *r)
{
    ebi_survey header = {0};
    for (slong k = 0; layout->body < model; k++, layout->body = ebi_next_line(layout->body)) {
        const ebi_survey line = ebi_survey_line(layout, layout->body, r);
        if (is_rule(layout->body)) {
            continue;
        }
        if (!layout->any_label &&
            (vouches_for_labels(&line, row, layout->delimiter) ||
             (k < EBI_MOST_TITLE_LINES && heads_a_frame(layout, &line, row, r)))) {
            layout->any_label = true;
        } else if (!is_heading(&line, row, layout->delimiter)) {
            break;
        }
        header = line;
    }
    return header;
}

/* In the second pass "pi,e" is a row, unless the matrix is square without it. */
static bool names_the_columns(const ebi_layout *layout, const ebi_survey *row,
                              const ebi_survey *last)
{
    return layout->second_pass && row->constants == row->width && last->numbers > 0 &&
           layout->rows == row->width + 1;
}

eb_status ebi_find_layout(ebi_layout *layout, ebi_reader *r, const char *model)
{
    r->number.dry = true;
    r->number.exponent_digits = 0;
    const ebi_survey last = ebi_survey_line(layout, model, r);
    ebi_survey header = skip_headings(layout, &last, model, r);
    ebi_survey row = ebi_survey_line(layout, layout->body, r);
    for (const char *line = layout->body; line < layout->end; line = ebi_next_line(line)) {
        layout->rows++;
    }
    if (!header.line && names_the_columns(layout, &row, &last)) {
        header = row;
        layout->body = ebi_next_line(layout->body);
        layout->rows--;
        row = ebi_survey_line(layout, layout->body, r);
    }
    layout->header = header.line;
    if (layout->any_label && header.numbers > 0 && row.first.kind == EBI_CELL_NUMBER &&
        ebi_rows_count_from(layout, r) < 0) {
        return ebi_refuse(
            r, header.first.start,
            "this row is one entry short, or is a header over labels that are numbers "
            "out of order");
    }
    layout->any_label =
        layout->any_label || (names_an_index(&header, &row) && ebi_rows_count_from(layout, r) >= 0);
    layout->indent = ebi_min(row.indent, last.indent);
    layout->labelled =
        layout->any_label || (row.first.kind == EBI_CELL_WORD && row.width > row.indent + 1 &&
                              (layout->rows > 1 || header.width == row.width));
    layout->cols = row.width - layout->indent - layout->labelled;
    return layout->shaped ? EB_OK : ebi_check_layout(layout, &header, &row, &last, r);
}
