/* What the parsers of all formats share. */
#ifndef EBI_IO_READ_READER_H
#define EBI_IO_READ_READER_H

#include "io/read/collect.h"

typedef struct {
    const char *name;        /* of the input, for messages */
    const char *variable;    /* that the user named in it, or NULL */
    const char *start, *end; /* the content; *end is NUL */
    const char *fault;       /* where the message applies; NULL for the whole file */
    ebi_number number;       /* the entry being read */
    ebi_collector matrix;
    slong seen;        /* entries, with the zeros */
    double unpacked;   /* bytes that are held beside the content */
    bool odd_diagonal; /* it has been noted that the diagonal contradicts the symmetry */
    bool distinct;     /* a position may be given only once; see distinct.h */
    struct ebi_position *positions;
    slong position_capacity;
    eb_ctx *ctx;
} ebi_reader;

/* Records a message about the line that holds `at`; returns EB_ERR_INPUT. */
eb_status ebi_refuse(ebi_reader *r, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The same for text at which the scanner failed; the status may be EB_ERR_LIMIT. */
eb_status ebi_refuse_number(ebi_reader *r, const char *at, const char *end);
/* The same for a row of `count` entries. */
eb_status ebi_refuse_ragged(ebi_reader *r, const char *at, slong row, slong count, slong cols);
/* Tells the user, through eb_read_note, of a guess or an omission at the line that holds `at`; NULL
 * is the whole file. A read that fails leaves no notes. */
void ebi_note(ebi_reader *r, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Notes a line before `start` that has a digit and is no comment. */
void ebi_note_preamble(ebi_reader *r, const char *start);
slong ebi_line_number(const ebi_reader *r, const char *at);

/* The bytes in use, apart from the entries. */
static inline double ebi_reader_held(const ebi_reader *r)
{
    return (double)(r->end - r->start) + r->unpacked;
}

/* Starts the matrix, and ends a dry scan or an earlier attempt. `entries` is how many are sure to
 * be stored. */
eb_status ebi_reader_begin(ebi_reader *r, const char *at, slong rows, slong cols, double entries);
/* Collects r->number at (i, j); polls, and watches memory. Notes a diagonal entry that
 * contradicts the symmetry. */
eb_status ebi_reader_put(ebi_reader *r, const char *at, slong i, slong j);

/* The \n or NUL that ends the line. */
const char *ebi_line_end(const char *p);
/* Whether only blanks or a comment are left of the line. */
bool ebi_at_line_end(const char *p);
/* The start of the first line from p on that is neither blank nor a comment; else the NUL. */
const char *ebi_content_line(const char *p);
/* The same, after the line that holds p. */
const char *ebi_next_line(const char *p);

/* Each format: where its data starts, or NULL if the content is something else; and its parser. */
const char *ebi_find_market(const char *text);
eb_status ebi_read_market(ebi_reader *r, const char *banner);
eb_status ebi_read_pasted(ebi_reader *r); /* a table, or bracketed lists */

#endif
