/* Which rows and columns of a table hold the matrix. */
#ifndef EBI_IO_READ_TABLE_LAYOUT_H
#define EBI_IO_READ_TABLE_LAYOUT_H

#include "io/read/table/cell.h"

typedef struct {
    char delimiter;
    bool second_pass;
    bool shaped;            /* its shape is declared, which settles what would be ambiguous */
    const char *cramped;    /* the first "1.0000 -20.0000i" that is one entry, or NULL */
    const char *start;      /* of its titles, or else of its rows */
    const char *header;     /* the last title or header, or NULL */
    const char *body, *end; /* the first row, and the line after the last */
    slong indent;           /* empty columns on the left */
    bool labelled;          /* a column of labels follows them */
    bool any_label;         /* the header vouches for that column, so a label may be a number */
    slong rows, cols;
    slong offset; /* columns of the matrix that earlier blocks hold */
} ebi_layout;

typedef struct {
    const char *line;
    slong width, indent; /* cells, and the empty ones that come first */
    ebi_cell first;      /* the cell after those */
    ebi_cell last;
    slong numbers, words;
    slong constants; /* numbers that are bare names, which count as neither */
    slong quoted;
    slong run;         /* the most numbers in a row */
    slong counts_from; /* 0 or 1 if its numbers are plain integers counting from there; else -1 */
} ebi_survey;

static inline ebi_cursor ebi_cursor_at(const ebi_layout *layout, const char *line)
{
    return (ebi_cursor){line, line, layout->delimiter, layout->second_pass,
                        layout->cramped != NULL};
}

ebi_survey ebi_survey_line(const ebi_layout *layout, const char *line, ebi_reader *r);
/* The first cell that is not empty. */
ebi_cell ebi_first_cell(const ebi_layout *layout, const char *line, ebi_reader *r);
/* The value of a cell of digits alone; else -1. */
slong ebi_ordinal_of(const ebi_cell *cell);
/* Where the first column counts the rows, from 0 or 1; else -1. */
slong ebi_rows_count_from(const ebi_layout *layout, ebi_reader *r);
/* The number of words of a row after its first, if the header is blank above the first and has a
 * word that ends above the end of each other one, or is indented and numbers them; else 0. */
slong ebi_aligned_columns(const char *header, const char *row);

/* Reads the lines before and after a table that declare its shape, type or scale. Sets the layout's
 * start, body and end to what is left, and `shaped`, `any_label` and `cramped`. */
eb_status ebi_read_display(ebi_layout *layout, ebi_declared *declared, ebi_reader *r);

/* The last line that holds a digit, which stands for all rows, and their delimiter; NULL if the
 * text is blank. */
const char *ebi_model_line(char *delimiter, ebi_span text);
/* Completes a layout that has its delimiter and what ebi_read_display sets. EB_ERR_INPUT where it
 * is ambiguous. */
eb_status ebi_find_layout(ebi_layout *layout, ebi_reader *r, const char *model);

/* Refuses a layout with a second likely reading, given the last heading and the first and last
 * rows. */
eb_status ebi_check_layout(const ebi_layout *layout, const ebi_survey *header,
                           const ebi_survey *first, const ebi_survey *last, ebi_reader *r);

/* What a layout leaves out, though it is plainly part of the matrix. */
typedef enum { EBI_OMITS_NOTHING, EBI_OMITS_ROW, EBI_OMITS_COLUMN } ebi_omission;

ebi_omission ebi_find_omission(const ebi_layout *layout, ebi_reader *r);
/* Leaves the notes on a layout that was read. `mended` is what the first pass omitted. */
void ebi_note_layout(const ebi_layout *layout, ebi_omission mended, const ebi_entries *e);

/* Collects the rows into a matrix that was begun. */
eb_status ebi_read_rows(const ebi_layout *layout, ebi_entries *e);

/* The first heading, if the table is wrapped into blocks of columns; else NULL. */
const char *ebi_find_blocks(const ebi_layout *whole);
eb_status ebi_read_blocks(const ebi_layout *whole, const char *heading, ebi_entries *e);

#endif
