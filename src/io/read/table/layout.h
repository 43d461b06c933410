/* Which rows and columns of a table hold the matrix. */
#ifndef EBI_IO_READ_TABLE_LAYOUT_H
#define EBI_IO_READ_TABLE_LAYOUT_H

#include "io/read/table/cell.h"

typedef struct {
    char delimiter;
    const char *body; /* the first row */
    bool headed;      /* a title or header precedes it */
    slong indent;     /* empty columns on the left */
    bool labelled;    /* a column of labels follows them */
    bool any_label;   /* the header vouches for that column, so a label may be a number */
    slong rows, cols;
} ebi_layout;

typedef struct {
    slong width, indent; /* cells, and the empty ones that come first */
    ebi_cell first;      /* the cell after those */
    ebi_cell last;
    slong numbers, words;
    slong quoted;
    slong run;         /* the most numbers in a row */
    slong counts_from; /* 0 or 1 if its numbers are plain integers counting from there; else -1 */
} ebi_survey;

ebi_survey ebi_survey_line(const char *line, char delimiter, ebi_reader *r);
/* The value of a cell of digits alone; else -1. */
slong ebi_ordinal_of(const ebi_cell *cell);
/* Where the first column counts the rows, from 0 or 1; else -1. */
slong ebi_rows_count_from(const ebi_layout *layout, ebi_reader *r);

/* The last line that holds a digit, which stands for all rows, and their delimiter; NULL if the
 * text is blank. */
const char *ebi_model_line(char *delimiter, const char *text);
/* EB_ERR_INPUT where the layout is ambiguous. */
eb_status ebi_find_layout(ebi_layout *layout, ebi_reader *r, const char *model, char delimiter);

/* Refuses a layout with a second likely reading, given the last heading and the first and last
 * rows. */
eb_status ebi_check_layout(const ebi_layout *layout, const ebi_survey *header,
                           const ebi_survey *first, const ebi_survey *last, ebi_reader *r);

#endif
