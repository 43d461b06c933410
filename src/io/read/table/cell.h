/* The cells of one line of a table. */
#ifndef EBI_IO_READ_TABLE_CELL_H
#define EBI_IO_READ_TABLE_CELL_H

#include "io/read/pasted/entry.h"

typedef enum {
    EBI_CELL_END, /* of the line; empty cells before it do not count */
    EBI_CELL_EMPTY,
    EBI_CELL_NUMBER, /* in r->number; in the second pass it may be an expression */
    EBI_CELL_WORD,   /* starts as no number does */
    EBI_CELL_BROKEN  /* starts as a number does, or is nan or the like */
} ebi_cell_kind;

typedef struct {
    ebi_cell_kind kind;
    const char *start, *end; /* without quotes and blanks */
    bool quoted;
} ebi_cell;

static inline ebi_span ebi_cell_text(const ebi_cell *cell)
{
    return (ebi_span){cell->start, cell->end};
}

/* Alone, i and pi are as likely names as numbers. */
static inline bool ebi_is_plain_number(const ebi_cell *cell)
{
    return cell->kind == EBI_CELL_NUMBER && !ebi_is_bare_name(ebi_cell_text(cell));
}

typedef struct {
    const char *at;
    const char *full; /* the line is known to hold something up to here */
    char delimiter;   /* ' ' for runs of blanks */
    bool second_pass;
    bool joined; /* "2 -3i" is one cell even where blanks part them */
} ebi_cursor;

ebi_cell ebi_next_cell(ebi_cursor *cursor, ebi_reader *r);

/* The delimiter of a line that has several cells; else '\0'. */
char ebi_find_delimiter(const char *line);

#endif
